// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {IOrderedRegistry} from "../IOrderedRegistry.sol";
// A file that imports this one whole may rely on the name.
// solhint-disable-next-line no-unused-import
import {CancelRule} from "./CancelRule.sol";
import {OrderedApprovalRules} from "./OrderedApprovalRules.sol";
import {RegistryChecks} from "./RegistryChecks.sol";

/// @title A base for contracts that act on ordered approvals
/// @notice Inherit it, say in `_routeFor` who approves what, and call `_useApproval` before you act. An approval is bound
/// to this chain and this contract, expires, can be cancelled, and works once.
///
/// Every type that you have approved must end in `uint256 nonce,uint256 deadline`. This contract appends their values:
///
///     bytes32 constant SHIP = keccak256("Ship(uint256 order,uint256 nonce,uint256 deadline)");
///     _useApproval(SHIP, abi.encode(order), approval);
///
/// @dev Nonces may be used in any order. Each route has its own, so that one route cannot spend those of another, such
/// as the route that is about to replace it. Consecutive nonces share a storage slot, and so cost less.
///
/// **It takes three storage slots, so adding it to a live proxy moves that contract's state.** Use
/// `OrderedApprovalsUpgradeable` there. A proxy that has this base already must keep it, or it forgets its spent nonces.
abstract contract OrderedApprovals is EIP712 {
    struct SignedApproval {
        uint256 nonce;
        /// @dev The last second at which the approval works, as a Unix time.
        uint256 deadline;
        bytes signature;
    }

    struct ApprovalTerms {
        uint256 nonce;
        uint256 deadline;
    }

    /// @dev Approvals of one type, folded together. Each keeps its own nonce and deadline. On a quorum route, all have
    /// the same signers.
    struct SignedBatch {
        ApprovalTerms[] terms;
        bytes folded;
    }

    IOrderedRegistry private immutable _registry;

    mapping(bytes32 routeId => mapping(uint256 word => uint256 bits)) private _usedNonces;

    /// @notice An approval of this EIP-712 digest was accepted, and its nonce spent.
    event ApprovalUsed(bytes32 indexed routeId, uint256 indexed nonce, bytes32 digest);

    /// @notice A nonce was spent without acting on it.
    event ApprovalCancelled(bytes32 indexed routeId, uint256 indexed nonce);

    /// @notice The deadline has passed.
    error ApprovalExpired(uint256 deadline);

    /// @notice The nonce was already used or cancelled.
    error NonceAlreadyUsed(bytes32 routeId, uint256 nonce);

    /// @notice The route did not sign this in order, a key that signed is revoked, or the route is unknown.
    error NotApproved(bytes32 routeId);

    /// @notice A batch must have one nonce and deadline for each struct.
    error BatchLengthMismatch(uint256 structs, uint256 terms);

    /// @notice The caller does not control that key, or the key is not one that the route needs for every approval.
    error NotRouteController(bytes32 routeId, address caller);

    constructor(IOrderedRegistry registry_) {
        _registry = RegistryChecks.deployed(registry_);
    }

    /// @notice Cancels whatever the route has approved, or will approve, under this nonce.
    /// @dev Open to the controller of a key that could block the route anyway: any key of a plain route, and on a quorum
    /// route a key whose step needs all of its keys. Override `_checkCanceller` for another rule.
    /// @param keyId The caller's key on the route.
    function cancelApproval(bytes32 routeId, uint256 nonce, bytes32 keyId) external {
        _checkCanceller(routeId, keyId);
        _cancelApproval(routeId, nonce);
    }

    /// @notice Cancels a nonce on the route's own approval of `Cancellation(uint256 nonce,uint256 deadline)`. Anyone may
    /// submit it, for either kind of route.
    /// @dev The cancellation and what it cancels share the nonce, so whichever lands first wins. It spends only that route's
    /// nonce, so it asks neither `_routeFor` nor `_checkCanceller`. Override it to forbid this.
    /// Give no type of your own that name and those fields.
    function cancelByApproval(bytes32 routeId, SignedApproval calldata approval) external virtual {
        OrderedApprovalRules.checkDeadline(approval.deadline);
        _cancelApproval(routeId, approval.nonce);
        bytes32 digest = approvalDigest(OrderedApprovalRules.CANCELLATION, "", approval.nonce, approval.deadline);
        OrderedApprovalRules.checkSignature(_registry, routeId, digest, approval.signature);
    }

    /// @notice The registry that checks this contract's approvals.
    function registry() public view virtual returns (IOrderedRegistry) {
        return _registry;
    }

    /// @notice Whether the route's nonce has been used or cancelled.
    function isNonceUsed(bytes32 routeId, uint256 nonce) public view returns (bool) {
        return OrderedApprovalRules.isUsed(_usedNonces, routeId, nonce);
    }

    /// @notice The EIP-712 digest that a route signs to approve a struct for this contract, on this chain.
    /// @param typeHash The EIP-712 type hash, `nonce` and `deadline` included.
    /// @param fields `abi.encode` of the fields before those two, with strings, bytes, arrays and structs hashed first.
    function approvalDigest(
        bytes32 typeHash,
        bytes memory fields,
        uint256 nonce,
        uint256 deadline
    ) public view returns (bytes32) {
        return _hashTypedDataV4(OrderedApprovalRules.structHash(typeHash, fields, nonce, deadline));
    }

    /// @dev Reverts unless the route approved this struct, and spends the approval. If your function reverts later, the
    /// approval is not spent. See `approvalDigest` for `typeHash` and `fields`.
    function _useApproval(bytes32 typeHash, bytes memory fields, SignedApproval calldata approval) internal {
        _useApprovalOf(_routeFor(typeHash), typeHash, fields, approval);
    }

    /// @dev `_useApproval`, where one of several routes may approve. **Anyone can create a route**, so check that this
    /// one is allowed to.
    function _useApprovalOf(
        bytes32 routeId,
        bytes32 typeHash,
        bytes memory fields,
        SignedApproval calldata approval
    ) internal {
        bytes32 digest = _spend(routeId, typeHash, fields, approval.nonce, approval.deadline);
        OrderedApprovalRules.checkSignature(_registry, routeId, digest, approval.signature);
    }

    /// @dev `_useApproval` for 1 to 512 structs of one type, all or none. A struct that is listed twice finds its nonce
    /// spent the second time. Fewer than 512 may fit in a transaction: see docs/performance.md.
    function _useApprovals(bytes32 typeHash, bytes[] memory fields, SignedBatch calldata batch) internal {
        bytes32[] memory digests = OrderedApprovalRules.newDigests(fields.length, batch.terms.length);
        bytes32 routeId = _routeFor(typeHash);
        for (uint256 i = 0; i < fields.length; ++i) {
            ApprovalTerms calldata terms = batch.terms[i];
            digests[i] = _spend(routeId, typeHash, fields[i], terms.nonce, terms.deadline);
        }
        OrderedApprovalRules.checkFolded(_registry, routeId, digests, batch.folded);
    }

    /// @dev Cancels a nonce, with no check of the caller. It reverts if it comes too late, so that the caller knows.
    function _cancelApproval(bytes32 routeId, uint256 nonce) internal {
        OrderedApprovalRules.cancel(_usedNonces, routeId, nonce);
    }

    /// @dev The route that must approve structs of this type. Read it from your own state: anyone can create a route.
    /// A route stops for good once a step has lost too many keys, and a plain route can spare none. So let a second route
    /// replace it, as `Treasury` does.
    function _routeFor(bytes32 typeHash) internal view virtual returns (bytes32 routeId);

    /// @dev Reverts unless the caller may cancel the route's approvals.
    function _checkCanceller(bytes32 routeId, bytes32 keyId) internal view virtual {
        OrderedApprovalRules.checkCanceller(_registry, routeId, keyId);
    }

    /// @dev Checks the deadline, spends the nonce, and gives the digest that the caller must then verify.
    function _spend(
        bytes32 routeId,
        bytes32 typeHash,
        bytes memory fields,
        uint256 nonce,
        uint256 deadline
    ) private returns (bytes32 digest) {
        digest = approvalDigest(typeHash, fields, nonce, deadline);
        OrderedApprovalRules.spend(_usedNonces, routeId, digest, nonce, deadline);
    }
}
