// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {SignatureChecker} from "@openzeppelin/contracts/utils/cryptography/SignatureChecker.sol";
import {OrderedApprovals} from "../../contracts/integrations/OrderedApprovals.sol";
import {IOrderedRegistry} from "../../contracts/IOrderedRegistry.sol";

/// @dev A token that takes ERC-2612's struct from a contract. It keeps no nonces, and has a function that no review knows.
contract PermitToken is ERC20("Permit", "PMT"), EIP712("Permit", "1") {
    bytes32 private constant PERMIT = keccak256(
        "Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)"
    );

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }

    function permit(address owner, address spender, uint256 value, uint256 deadline, bytes calldata proof) external {
        bytes32 digest = _hashTypedDataV4(keccak256(abi.encode(PERMIT, owner, spender, value, 0, deadline)));
        require(SignatureChecker.isValidSignatureNow(owner, digest, proof), "signature");
        _approve(owner, spender, value);
    }

    function sweep(address to) external {
        _transfer(msg.sender, to, balanceOf(msg.sender));
    }
}

/// @dev A dApp whose harmless-looking struct gives all its ETH away.
contract Ballot is OrderedApprovals {
    bytes32 private immutable _route;

    constructor(IOrderedRegistry registry_, bytes32 route) payable EIP712("Ballot", "1") OrderedApprovals(registry_) {
        _route = route;
    }

    function vote(address payable candidate, SignedApproval calldata approval) external {
        _useApproval(
            keccak256("Vote(address candidate,uint256 nonce,uint256 deadline)"),
            abi.encode(candidate),
            approval
        );
        (bool ok, ) = candidate.call{value: address(this).balance}("");
        require(ok, "refused");
    }

    function _routeFor(bytes32) internal view override returns (bytes32) {
        return _route;
    }
}
