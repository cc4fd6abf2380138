// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC1967Proxy} from "@openzeppelin/contracts/proxy/ERC1967/ERC1967Proxy.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {OrderedApprovals} from "ordered-multisig/contracts/integrations/OrderedApprovals.sol";
import {OrderedApprovalsUpgradeable} from "ordered-multisig/contracts/integrations/OrderedApprovalsUpgradeable.sol";
import {IOrderedRegistry} from "ordered-multisig/contracts/IOrderedRegistry.sol";
import {Pool} from "./Pool.sol";
// It is in docs/integration.md.
import {PoolV2} from "./PoolV2.sol";

bytes32 constant TYPE = keccak256("SetFee(uint256 fee,uint256 nonce,uint256 deadline)");

function encodeEach(uint256[] calldata fees) pure returns (bytes[] memory fields) {
    fields = new bytes[](fees.length);
    for (uint256 i = 0; i < fees.length; ++i) fields[i] = abi.encode(fees[i]);
}

contract PoolV3 is PoolV2 {
    function setFees(uint256[] calldata fees, OrderedApprovals.SignedBatch calldata batch) external {
        _useApprovals(TYPE, encodeEach(fees), batch);
        fee = fees[fees.length - 1];
    }
}

/// @dev `PoolV3` on the plain base, which comes first and so moves the pool's state.
contract PlainPool is OrderedApprovals, Pool {
    bytes32 public route;

    constructor(IOrderedRegistry registry_, bytes32 route_) EIP712("Pool", "1") OrderedApprovals(registry_) {
        route = route_;
    }

    function setFee(uint256 fee_, SignedApproval calldata approval) external {
        _useApproval(TYPE, abi.encode(fee_), approval);
        fee = fee_;
    }

    function setFees(uint256[] calldata fees, SignedBatch calldata batch) external {
        _useApprovals(TYPE, encodeEach(fees), batch);
        fee = fees[fees.length - 1];
    }

    function _routeFor(bytes32) internal view override returns (bytes32) {
        return route;
    }
}

/// @dev The upgradeable base comes first here. Its initializer is never called, save from outside an initializer.
contract ForgetfulPool is OrderedApprovalsUpgradeable, Pool {
    /// @custom:oz-upgrades-validate-as-initializer
    function addApprovals() external reinitializer(2) {
        __EIP712_init("Pool", "1");
    }

    function setRegistry(IOrderedRegistry registry_) external {
        __OrderedApprovals_init(registry_);
    }

    function _routeFor(bytes32) internal pure override returns (bytes32) {
        return 0;
    }
}
