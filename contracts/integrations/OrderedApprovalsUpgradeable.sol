// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712Upgradeable} from "@openzeppelin/contracts-upgradeable/utils/cryptography/EIP712Upgradeable.sol";
import {IOrderedRegistry} from "../IOrderedRegistry.sol";
import {OrderedApprovalRules} from "./OrderedApprovalRules.sol";
import {OrderedApprovals} from "./OrderedApprovals.sol";
import {RegistryChecks} from "./RegistryChecks.sol";

/// @title `OrderedApprovals`, for a contract behind a proxy
/// @notice Each member works as its namesake there does, and is documented there. The state is kept as ERC-7201 has it, so
/// adding this base by an upgrade moves nothing. Call both initializers, unless your contract has its domain already:
///
///     __EIP712_init("Warehouse", "1");
///     __OrderedApprovals_init(registry);
///
/// In an upgrade, call them from a `reinitializer` within `upgradeToAndCall`, or a stranger could choose the registry. Its
/// structs, errors and events are the plain base's, so that `OrderedTesting` serves both. Name them through it, as in
/// `OrderedApprovals.SignedApproval`.
abstract contract OrderedApprovalsUpgradeable is EIP712Upgradeable {
    /// @custom:storage-location erc7201:ordered-multisig.storage.OrderedApprovals
    struct OrderedApprovalsStorage {
        IOrderedRegistry registry;
        mapping(bytes32 routeId => mapping(uint256 word => uint256 bits)) usedNonces;
    }

    // keccak256(abi.encode(uint256(keccak256("ordered-multisig.storage.OrderedApprovals")) - 1)) & ~bytes32(uint256(0xff))
    bytes32 private constant STORAGE_LOCATION = 0x6b9cb526daee44f2be60a5a4194f5c267159168b6f0cefdc519ccc93d3223200;

    function cancelApproval(bytes32 routeId, uint256 nonce, bytes32 keyId) external {
        _checkCanceller(routeId, keyId);
        _cancelApproval(routeId, nonce);
    }

    function cancelByApproval(bytes32 routeId, OrderedApprovals.SignedApproval calldata approval) external virtual {
        OrderedApprovalRules.checkDeadline(approval.deadline);
        _cancelApproval(routeId, approval.nonce);
        bytes32 digest = approvalDigest(OrderedApprovalRules.CANCELLATION, "", approval.nonce, approval.deadline);
        OrderedApprovalRules.checkSignature(_approvals().registry, routeId, digest, approval.signature);
    }

    function registry() public view virtual returns (IOrderedRegistry) {
        return _approvals().registry;
    }

    function isNonceUsed(bytes32 routeId, uint256 nonce) public view returns (bool) {
        return OrderedApprovalRules.isUsed(_approvals().usedNonces, routeId, nonce);
    }

    function approvalDigest(
        bytes32 typeHash,
        bytes memory fields,
        uint256 nonce,
        uint256 deadline
    ) public view returns (bytes32) {
        return _hashTypedDataV4(OrderedApprovalRules.structHash(typeHash, fields, nonce, deadline));
    }

    /// @dev Until this has run, no approval is accepted.
    // solhint-disable-next-line func-name-mixedcase
    function __OrderedApprovals_init(IOrderedRegistry registry_) internal onlyInitializing {
        _approvals().registry = RegistryChecks.deployed(registry_);
    }

    function _useApproval(
        bytes32 typeHash,
        bytes memory fields,
        OrderedApprovals.SignedApproval calldata approval
    ) internal {
        _useApprovalOf(_routeFor(typeHash), typeHash, fields, approval);
    }

    function _useApprovalOf(
        bytes32 routeId,
        bytes32 typeHash,
        bytes memory fields,
        OrderedApprovals.SignedApproval calldata approval
    ) internal {
        bytes32 digest = _spend(routeId, typeHash, fields, approval.nonce, approval.deadline);
        OrderedApprovalRules.checkSignature(_approvals().registry, routeId, digest, approval.signature);
    }

    function _useApprovals(
        bytes32 typeHash,
        bytes[] memory fields,
        OrderedApprovals.SignedBatch calldata batch
    ) internal {
        bytes32[] memory digests = OrderedApprovalRules.newDigests(fields.length, batch.terms.length);
        bytes32 routeId = _routeFor(typeHash);
        for (uint256 i = 0; i < fields.length; ++i) {
            OrderedApprovals.ApprovalTerms calldata terms = batch.terms[i];
            digests[i] = _spend(routeId, typeHash, fields[i], terms.nonce, terms.deadline);
        }
        OrderedApprovalRules.checkFolded(_approvals().registry, routeId, digests, batch.folded);
    }

    function _cancelApproval(bytes32 routeId, uint256 nonce) internal {
        OrderedApprovalRules.cancel(_approvals().usedNonces, routeId, nonce);
    }

    function _routeFor(bytes32 typeHash) internal view virtual returns (bytes32 routeId);

    function _checkCanceller(bytes32 routeId, bytes32 keyId) internal view virtual {
        OrderedApprovalRules.checkCanceller(_approvals().registry, routeId, keyId);
    }

    function _spend(
        bytes32 routeId,
        bytes32 typeHash,
        bytes memory fields,
        uint256 nonce,
        uint256 deadline
    ) private returns (bytes32 digest) {
        digest = approvalDigest(typeHash, fields, nonce, deadline);
        OrderedApprovalRules.spend(_approvals().usedNonces, routeId, digest, nonce, deadline);
    }

    function _approvals() private pure returns (OrderedApprovalsStorage storage $) {
        assembly ("memory-safe") {
            $.slot := STORAGE_LOCATION
        }
    }
}
