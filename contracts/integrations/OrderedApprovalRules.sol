// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IOrderedRegistry} from "../IOrderedRegistry.sol";
import {CancelRule} from "./CancelRule.sol";
import {OrderedApprovals} from "./OrderedApprovals.sol";

/// @title Every check that `OrderedApprovals` and `OrderedApprovalsUpgradeable` make
/// @notice The two differ only in where they keep their state.
/// @dev It is a library, and raises the plain base's own errors and events, because Solidity cannot name an inherited one
/// through its heir. With a common base, `OrderedApprovals.NotApproved.selector` would not compile.
library OrderedApprovalRules {
    bytes32 internal constant CANCELLATION = keccak256("Cancellation(uint256 nonce,uint256 deadline)");

    /// @dev Checks the deadline, and spends the nonce on a digest that the caller must then verify.
    function spend(
        mapping(bytes32 => mapping(uint256 => uint256)) storage nonces,
        bytes32 routeId,
        bytes32 digest,
        uint256 nonce,
        uint256 deadline
    ) internal {
        checkDeadline(deadline);
        _mark(nonces, routeId, nonce);
        emit OrderedApprovals.ApprovalUsed(routeId, nonce, digest);
    }

    /// @dev Spends the nonce on nothing. It reverts if it comes too late, so that the caller knows.
    function cancel(
        mapping(bytes32 => mapping(uint256 => uint256)) storage nonces,
        bytes32 routeId,
        uint256 nonce
    ) internal {
        _mark(nonces, routeId, nonce);
        emit OrderedApprovals.ApprovalCancelled(routeId, nonce);
    }

    function isUsed(
        mapping(bytes32 => mapping(uint256 => uint256)) storage nonces,
        bytes32 routeId,
        uint256 nonce
    ) internal view returns (bool) {
        return nonces[routeId][nonce >> 8] & _bitOf(nonce) != 0;
    }

    function checkDeadline(uint256 deadline) internal view {
        // solhint-disable-next-line not-rely-on-time
        if (block.timestamp > deadline) revert OrderedApprovals.ApprovalExpired(deadline);
    }

    function checkSignature(
        IOrderedRegistry registry,
        bytes32 routeId,
        bytes32 digest,
        bytes calldata signature
    ) internal view {
        if (!registry.verify(routeId, digest, signature)) revert OrderedApprovals.NotApproved(routeId);
    }

    function checkFolded(
        IOrderedRegistry registry,
        bytes32 routeId,
        bytes32[] memory digests,
        bytes calldata folded
    ) internal view {
        if (!registry.verifyBatch(routeId, digests, folded)) revert OrderedApprovals.NotApproved(routeId);
    }

    /// @dev Reverts unless the caller controls this key, and the route cannot do without it.
    function checkCanceller(IOrderedRegistry registry, bytes32 routeId, bytes32 keyId) internal view {
        (, address controller, ) = registry.getKey(keyId);
        if (controller != msg.sender || !CancelRule.canBlock(registry, routeId, keyId))
            revert OrderedApprovals.NotRouteController(routeId, msg.sender);
    }

    /// @dev Room for a batch's digests. Reverts unless each struct has its terms.
    function newDigests(uint256 structs, uint256 terms) internal pure returns (bytes32[] memory) {
        if (structs != terms) revert OrderedApprovals.BatchLengthMismatch(structs, terms);
        return new bytes32[](structs);
    }

    function structHash(
        bytes32 typeHash,
        bytes memory fields,
        uint256 nonce,
        uint256 deadline
    ) internal pure returns (bytes32) {
        return keccak256(abi.encodePacked(typeHash, fields, nonce, deadline));
    }

    function _mark(
        mapping(bytes32 => mapping(uint256 => uint256)) storage nonces,
        bytes32 routeId,
        uint256 nonce
    ) private {
        if (isUsed(nonces, routeId, nonce)) revert OrderedApprovals.NonceAlreadyUsed(routeId, nonce);
        nonces[routeId][nonce >> 8] |= _bitOf(nonce);
    }

    function _bitOf(uint256 nonce) private pure returns (uint256) {
        return 1 << (nonce & 0xff);
    }
}
