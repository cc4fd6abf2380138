// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {OrderedApprovals} from "../../contracts/integrations/OrderedApprovals.sol";
import {OrderedTesting} from "../../contracts/testing/OrderedTesting.sol";

/// @dev Hands what `OrderedTesting` makes to TypeScript. It is its own target.
contract TestingProbe is OrderedTesting, OrderedApprovals {
    string private constant SHIP = "Ship(uint256 order,uint256 nonce,uint256 deadline)";

    bytes32 public plain;
    bytes32 public quorum;

    constructor() EIP712("Probe", "1") OrderedApprovals(orderedRegistry) {}

    function makeRoutes() external {
        plain = makeRoute(2);
        quorum = withStep(makeQuorumRoute(1, 2), 2, 3);
    }

    function approve(bytes32 route, uint256 order, uint256 signers) external returns (SignedApproval memory) {
        return makeApproval(this, route, SHIP, abi.encode(order), signers);
    }

    function approveAll(bytes32 route, bytes[] memory orders) external returns (SignedBatch memory) {
        return makeBatch(this, route, SHIP, orders);
    }

    function _routeFor(bytes32) internal view override returns (bytes32) {
        return plain;
    }
}
