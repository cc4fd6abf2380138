// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Bls12381} from "../crypto/Bls12381.sol";
import {Generators} from "../crypto/Generators.sol";
import {Hashes} from "../crypto/Hashes.sol";
import {Parameters} from "../crypto/Parameters.sol";
import {Quorums} from "../crypto/Quorums.sol";
import {OrderedApprovals} from "../integrations/OrderedApprovals.sol";
import {IOrderedQuorumRegistry} from "../IOrderedQuorumRegistry.sol";
import {OrderedRegistry} from "../OrderedRegistry.sol";
import {ByteOps} from "../utils/ByteOps.sol";

/// @title Routes and approvals for Solidity tests
/// @notice **FOR TESTS ONLY. Every secret here is public, so anyone can sign for these routes.**
///
/// Inherit it in a test contract. It deploys the real registry, and uses no cheatcode:
///
///     bytes32 route = makeRoute(3);
///     Shop shop = new Shop(orderedRegistry, route);
///     shop.ship(42, makeApproval(shop, route, "Ship(uint256 order,uint256 nonce,uint256 deadline)", abi.encode(42)));
///
/// A route's keys are numbered from 0 through all its steps, and bit `j` of a word `signers` stands for key `j`.
/// The test contract is the controller of every key.
/// @dev Whoever knows all the secrets can sign in one go. Under the standard parameters, and with every nonce `t` at 1,
/// a signature is `G ‖ a·G ‖ b·G`, where `(a, b) = (1, 1) + Σ (m·y_j1 + s(j)·y_j2)` over the signers.
abstract contract OrderedTesting {
    /// @dev Two scalars, which stand for the point `commit(a, b) = b·H − a·D`.
    struct SecretPair {
        uint256 a;
        uint256 b;
    }

    /// @notice A new registry, with the standard parameters.
    IOrderedQuorumRegistry internal immutable orderedRegistry = new OrderedRegistry(Parameters.STANDARD);

    mapping(bytes32 keyId => uint256 seed) private _seeds;
    uint256 private _lastSeed;
    uint256 private _lastNonce;

    /// @notice The route has no key with this number.
    error NoSuchTestKey(bytes32 routeId, uint256 index);

    /// @notice A plain route of `size` new keys, who all sign in turn.
    function makeRoute(uint256 size) internal returns (bytes32 routeId) {
        return orderedRegistry.createRoute(_registerTestKeys(size));
    }

    /// @notice A route of one step, in which `quorum` of `size` new keys sign.
    function makeQuorumRoute(uint256 quorum, uint256 size) internal returns (bytes32 routeId) {
        return _appendTestStep(new IOrderedQuorumRegistry.Step[](0), quorum, size);
    }

    /// @notice Another route: the steps of this one, with the same keys, and then `quorum` of `size` new keys.
    function withStep(bytes32 routeId, uint256 quorum, uint256 size) internal returns (bytes32 longerRouteId) {
        return _appendTestStep(orderedRegistry.getSteps(routeId), quorum, size);
    }

    /// @notice The id of a route's key, for `orderedRegistry.revokeKey` and `cancelApproval`.
    function keyIdOf(bytes32 routeId, uint256 index) internal view returns (bytes32 keyId) {
        IOrderedQuorumRegistry.Step[] memory steps = orderedRegistry.getSteps(routeId);
        uint256 rest = index;
        for (uint256 s = 0; s < steps.length; ++s) {
            if (rest < steps[s].keyIds.length) return steps[s].keyIds[rest];
            rest -= steps[s].keyIds.length;
        }
        revert NoSuchTestKey(routeId, index);
    }

    /// @notice An approval with a new nonce, which never expires. The first keys of each step sign, revoked or not.
    /// @param typeString The EIP-712 type, ending in `uint256 nonce,uint256 deadline)`. Write it out in the test, as your
    /// signers' requests will have it: a contract that hashes another one then fails with `NotApproved`.
    /// @param fields As for `OrderedApprovals.approvalDigest`.
    function makeApproval(
        OrderedApprovals target,
        bytes32 routeId,
        string memory typeString,
        bytes memory fields
    ) internal returns (OrderedApprovals.SignedApproval memory) {
        return makeApproval(target, routeId, typeString, fields, _firstTestSigners(routeId));
    }

    /// @notice The same, signed by exactly these keys, whether or not the route accepts them.
    function makeApproval(
        OrderedApprovals target,
        bytes32 routeId,
        string memory typeString,
        bytes memory fields,
        uint256 signers
    ) internal returns (OrderedApprovals.SignedApproval memory approval) {
        approval.nonce = ++_lastNonce;
        approval.deadline = type(uint256).max;
        bytes32 digest = target.approvalDigest(keccak256(bytes(typeString)), fields, approval.nonce, approval.deadline);
        approval.signature = makeSignature(routeId, digest, signers);
    }

    /// @notice What `makeApproval` gives for each of `fields`, folded into one batch.
    function makeBatch(
        OrderedApprovals target,
        bytes32 routeId,
        string memory typeString,
        bytes[] memory fields
    ) internal returns (OrderedApprovals.SignedBatch memory batch) {
        batch.terms = new OrderedApprovals.ApprovalTerms[](fields.length);
        bytes32[] memory digests = new bytes32[](fields.length);
        for (uint256 i = 0; i < fields.length; ++i) {
            batch.terms[i] = OrderedApprovals.ApprovalTerms(++_lastNonce, type(uint256).max);
            digests[i] = target.approvalDigest(keccak256(bytes(typeString)), fields[i], _lastNonce, type(uint256).max);
        }
        batch.folded = _foldTestSignatures(routeId, digests, _firstTestSigners(routeId));
    }

    /// @notice A signature on any digest, for `orderedRegistry.verify`. The first keys of each step sign.
    function makeSignature(bytes32 routeId, bytes32 digest) internal view returns (bytes memory) {
        return makeSignature(routeId, digest, _firstTestSigners(routeId));
    }

    /// @notice The same, signed by exactly these keys, whether or not the route accepts them.
    function makeSignature(bytes32 routeId, bytes32 digest, uint256 signers) internal view returns (bytes memory) {
        (SecretPair[2] memory key, bytes memory suffix) = _sumTestSecrets(routeId, signers);
        SecretPair memory sum = _signTestMessage(key, Hashes.message(routeId, digest));
        return bytes.concat(Generators.G, _timesG(sum.a), _timesG(sum.b), suffix);
    }

    function _appendTestStep(
        IOrderedQuorumRegistry.Step[] memory first,
        uint256 quorum,
        uint256 size
    ) private returns (bytes32) {
        IOrderedQuorumRegistry.Step[] memory steps = new IOrderedQuorumRegistry.Step[](first.length + 1);
        for (uint256 s = 0; s < first.length; ++s) steps[s] = first[s];
        steps[first.length] = IOrderedQuorumRegistry.Step(quorum, _registerTestKeys(size));
        return orderedRegistry.createQuorumRoute(steps);
    }

    function _registerTestKeys(uint256 count) private returns (bytes32[] memory keyIds) {
        keyIds = new bytes32[](count);
        for (uint256 j = 0; j < count; ++j) {
            uint256 seed = ++_lastSeed;
            bytes memory publicKey = bytes.concat(_commitTo(_testSecret(seed, 1)), _commitTo(_testSecret(seed, 2)));
            keyIds[j] = orderedRegistry.registerKey(publicKey, address(this), _proveTestKey(seed, publicKey));
            _seeds[keyIds[j]] = seed;
        }
    }

    /// @dev `c ‖ s1 ‖ s2`, where `s = k + c·y_1 + c²·y_2`.
    function _proveTestKey(uint256 seed, bytes memory publicKey) private view returns (bytes memory) {
        bytes32 keyId = Hashes.keyId("approval", orderedRegistry.paramsId(), address(this), publicKey);
        SecretPair memory s = _testSecret(seed, 0);
        uint256 c = Hashes.toScalar(
            keccak256(abi.encodePacked(keccak256("ordered-multisig/v1/possession"), keyId, _commitTo(s)))
        );
        _addMultiple(s, c, _testSecret(seed, 1));
        _addMultiple(s, mulmod(c, c, Bls12381.R), _testSecret(seed, 2));
        return abi.encode(c, s.a, s.b);
    }

    function _firstTestSigners(bytes32 routeId) private view returns (uint256 signers) {
        IOrderedQuorumRegistry.Step[] memory steps = orderedRegistry.getSteps(routeId);
        uint256 j = 0;
        for (uint256 s = 0; s < steps.length; ++s) {
            signers |= Quorums.firstKeys(steps[s].quorum) << j;
            j += steps[s].keyIds.length;
        }
    }

    /// @return key The secrets behind the signers' `K1` and `K2`.
    /// @return suffix What ends their signature: the word `signers` on a quorum route, and nothing on a plain one.
    function _sumTestSecrets(
        bytes32 routeId,
        uint256 signers
    ) private view returns (SecretPair[2] memory key, bytes memory suffix) {
        IOrderedQuorumRegistry.Step[] memory steps = orderedRegistry.getSteps(routeId);
        uint256 j = 0;
        for (uint256 s = 0; s < steps.length; ++s) {
            for (uint256 i = 0; i < steps[s].keyIds.length; ++i) {
                if ((signers >> j) & 1 == 1) {
                    uint256 seed = _seeds[steps[s].keyIds[i]];
                    _addMultiple(key[0], 1, _testSecret(seed, 1));
                    _addMultiple(key[1], s + 1, _testSecret(seed, 2));
                }
                ++j;
            }
        }
        // A plain route's signature does not name its signers, so a stray bit would pass unnoticed.
        if (signers >> j != 0) {
            while ((signers >> j) & 1 == 0) ++j;
            revert NoSuchTestKey(routeId, j);
        }
        if (j != steps.length) suffix = abi.encode(signers);
    }

    /// @dev `G ‖ … ‖ G ‖ B ‖ C`, where `B` and `C` are the weighted sums of the members' own.
    function _foldTestSignatures(
        bytes32 routeId,
        bytes32[] memory digests,
        uint256 signers
    ) private view returns (bytes memory) {
        (SecretPair[2] memory key, bytes memory suffix) = _sumTestSecrets(routeId, signers);
        bytes memory points = new bytes(digests.length * Bls12381.G1_SIZE);
        for (uint256 i = 0; i < digests.length; ++i) {
            ByteOps.copy(points, i * Bls12381.G1_SIZE, Generators.G, 0, Bls12381.G1_SIZE);
        }
        bytes32 root = Hashes.batchRootOf(routeId, digests, points, points.length, suffix);
        SecretPair memory sum;
        for (uint256 i = 0; i < digests.length; ++i) {
            uint256 m = Hashes.message(routeId, digests[i]);
            _addMultiple(sum, Hashes.batchWeight(root, i), _signTestMessage(key, m));
        }
        return bytes.concat(points, _timesG(sum.a), _timesG(sum.b), suffix);
    }

    // These two multiply fixed points, which the precompiles never refuse.
    function _timesG(uint256 scalar) private view returns (bytes memory point) {
        (, point) = Bls12381.g1Msm(abi.encodePacked(Generators.G, scalar));
    }

    function _commitTo(SecretPair memory y) private view returns (bytes memory point) {
        (, point) = Bls12381.g2Msm(abi.encodePacked(Generators.H, y.b, Generators.D, Bls12381.R - y.a));
    }

    /// @dev The secret behind `U + m·K1 + K2`, which is also that behind a signature's `B` and `C`.
    function _signTestMessage(SecretPair[2] memory key, uint256 m) private pure returns (SecretPair memory sum) {
        sum = SecretPair(1, 1);
        _addMultiple(sum, m, key[0]);
        _addMultiple(sum, 1, key[1]);
    }

    /// @dev Pairs 1 and 2 are a key's secret, and pair 0 is the nonce of its proof.
    function _testSecret(uint256 seed, uint256 pair) private pure returns (SecretPair memory) {
        bytes32 hash = keccak256(abi.encode("ordered-multisig public test secret", seed, pair));
        return SecretPair(Hashes.toScalar(hash), Hashes.toScalar(keccak256(abi.encode(hash))));
    }

    /// @dev `sum += k·y`.
    function _addMultiple(SecretPair memory sum, uint256 k, SecretPair memory y) private pure {
        sum.a = addmod(sum.a, mulmod(k, y.a, Bls12381.R), Bls12381.R);
        sum.b = addmod(sum.b, mulmod(k, y.b, Bls12381.R), Bls12381.R);
    }
}
