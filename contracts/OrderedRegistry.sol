// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {FoldedBatch} from "./crypto/FoldedBatch.sol";
import {Hashes} from "./crypto/Hashes.sol";
import {OrderedSignature} from "./crypto/OrderedSignature.sol";
import {Parameters} from "./crypto/Parameters.sol";
import {Possession} from "./crypto/Possession.sol";
import {QuorumKey} from "./crypto/QuorumKey.sol";
import {Quorums} from "./crypto/Quorums.sol";
import {IOrderedQuorumRegistry} from "./IOrderedQuorumRegistry.sol";
import {IOrderedRegistry} from "./IOrderedRegistry.sol";
import {Revocations} from "./Revocations.sol";
import {RouteSteps} from "./RouteSteps.sol";
import {RouteStore} from "./RouteStore.sol";
import {ByteOps} from "./utils/ByteOps.sol";
import {CodeStore} from "./utils/CodeStore.sol";

/// @title The registry of keys and routes
/// @notice It has no owner and no upgrade path, and calls nothing but the precompiles. See `IOrderedRegistry` and
/// `IOrderedQuorumRegistry`.
contract OrderedRegistry is IOrderedQuorumRegistry {
    using CodeStore for address;
    using Revocations for Revocations.State;
    using RouteStore for RouteStore.Route;

    struct Key {
        /// @dev Holds `| public key (512) | proof (96) | controller (20) |`. Zero for an unknown key.
        address data;
        /// @dev Its bit among the revocations.
        uint48 number;
    }

    string private constant PURPOSE = "approval";
    uint256 private constant KEY_SIZE = OrderedSignature.KEY_SIZE;
    uint256 private constant PROOF_SIZE = Possession.PROOF_SIZE;

    bytes32 private immutable _paramsId;
    address private immutable _paramsData;
    bytes32 private immutable _hashOfU;

    Revocations.State private _revocations;
    mapping(bytes32 keyId => Key key) private _keys;
    mapping(bytes32 routeId => RouteStore.Route route) private _routes;

    /// @notice Reverts with `EIP2537Unavailable` on a chain without the precompiles.
    /// @param params_ `X1 ‖ X2 ‖ U`, either `Parameters.STANDARD` or from a setup.
    constructor(bytes memory params_) {
        if (!Parameters.isWellFormed(params_)) revert InvalidParams();
        _paramsId = Hashes.paramsId(params_);
        _paramsData = CodeStore.write(params_);
        _hashOfU = keccak256(Parameters.pointU(params_));
        // One number goes unused, so that the first key does not pay to open the counter's slot.
        _revocations.enrol();
    }

    /// @inheritdoc IOrderedRegistry
    function registerKey(
        bytes calldata publicKey,
        address controller,
        bytes calldata proof
    ) external returns (bytes32 keyId) {
        if (publicKey.length != KEY_SIZE) revert OrderedSignature.InvalidKeyLength(publicKey.length);
        keyId = Hashes.keyId(PURPOSE, _paramsId, controller, publicKey);
        Key storage key = _keys[keyId];
        if (key.data != address(0) && _revocations.isRevoked(key.number)) revert RevokedKey(keyId);
        if (!Possession.verify(PURPOSE, _paramsId, controller, publicKey, proof)) revert InvalidProof(keyId);
        if (key.data != address(0)) return keyId;

        _keys[keyId] = Key(CodeStore.write(abi.encodePacked(publicKey, proof, controller)), _revocations.enrol());
        emit KeyRegistered(keyId, controller);
    }

    /// @inheritdoc IOrderedRegistry
    function revokeKey(bytes32 keyId) external {
        Key storage key = _knownKey(keyId);
        if (msg.sender != _controllerOf(key)) revert NotController(keyId, msg.sender);
        if (_revocations.isRevoked(key.number)) return;

        _revocations.revoke(key.number);
        emit KeyRevoked(keyId);
    }

    /// @inheritdoc IOrderedRegistry
    function createRoute(bytes32[] calldata keyIds) external returns (bytes32 routeId) {
        OrderedSignature.checkSignerCount(keyIds.length);
        return _createPlainRoute(ByteOps.toMemory(keyIds));
    }

    /// @inheritdoc IOrderedQuorumRegistry
    function createQuorumRoute(Step[] calldata steps) external returns (bytes32 routeId) {
        (bytes32[] memory keyIds, bytes memory shape) = RouteSteps.flatten(steps);
        if (keyIds.length == steps.length) return _createPlainRoute(keyIds);

        RouteStore.Members memory members = _liveMembers(keyIds);
        routeId = RouteSteps.routeId(keyIds, shape);
        if (_routes[routeId].data != address(0)) return routeId;

        OrderedSignature.checkDistinct(members.publicKeys);
        _routes[routeId].write(QuorumKey.base(params(), shape, members.sources), members, shape, _revocations.count);
        emit QuorumRouteCreated(routeId, RouteSteps.expand(keyIds, shape));
    }

    /// @inheritdoc IOrderedRegistry
    function refreshRoute(bytes32 routeId) external {
        RouteStore.Route storage route = _knownRoute(routeId);
        if (route.checkedAt == _revocations.count) return;
        (bool active, uint256 revoked) = _status(route);
        if (!active) revert InactiveRoute(routeId);

        route.checkedAt = _revocations.count;
        if (revoked != 0) {
            route.holdsRevoked = true;
            route.revoked = revoked;
        }
        emit RouteRefreshed(routeId);
    }

    /// @inheritdoc IOrderedRegistry
    function verify(bytes32 routeId, bytes32 digest, bytes calldata signature) external view returns (bool) {
        (bool ok, bytes memory key, bytes calldata points) = _keyFor(routeId, signature);
        return ok && OrderedSignature.verifyPrepared(key, Hashes.message(routeId, digest), points);
    }

    /// @inheritdoc IOrderedRegistry
    function verifyBatch(
        bytes32 routeId,
        bytes32[] calldata digests,
        bytes calldata folded
    ) external view returns (bool) {
        (bool ok, bytes memory key, bytes calldata points) = _keyFor(routeId, folded);
        return
            ok && FoldedBatch.verifySignedBy(key, routeId, ByteOps.toMemory(digests), points, folded[points.length:]);
    }

    /// @inheritdoc IOrderedRegistry
    function getKey(bytes32 keyId) external view returns (bytes memory publicKey, address controller, bool revoked) {
        Key storage key = _knownKey(keyId);
        return (key.data.read(0, KEY_SIZE), _controllerOf(key), _revocations.isRevoked(key.number));
    }

    /// @inheritdoc IOrderedRegistry
    function getProof(bytes32 keyId) external view returns (bytes memory proof) {
        return _knownKey(keyId).data.read(KEY_SIZE, PROOF_SIZE);
    }

    /// @inheritdoc IOrderedRegistry
    function getRoute(
        bytes32 routeId
    ) external view returns (bytes32[] memory keyIds, bytes memory aggregateKey, bool active) {
        RouteStore.Route storage route = _knownRoute(routeId);
        (active, ) = _status(route);
        // Callers take these ids to mean "all of them signed" and "any of them may cancel". A quorum route means neither.
        if (route.steps == 0) {
            keyIds = route.keyIds();
            aggregateKey = OrderedSignature.unprepare(params(), RouteStore.keyAt(route.data));
        }
    }

    /// @inheritdoc IOrderedQuorumRegistry
    function getSteps(bytes32 routeId) external view returns (Step[] memory) {
        RouteStore.Route storage route = _knownRoute(routeId);
        (bytes memory shape, ) = route.shapeAndSources();
        return RouteSteps.expand(route.keyIds(), shape);
    }

    /// @inheritdoc IOrderedRegistry
    function paramsId() external view returns (bytes32) {
        return _paramsId;
    }

    /// @inheritdoc IOrderedQuorumRegistry
    function version() external pure returns (uint256) {
        return 2;
    }

    /// @inheritdoc IOrderedRegistry
    function params() public view returns (bytes memory) {
        return _paramsData.read(0, Parameters.SIZE);
    }

    function _createPlainRoute(bytes32[] memory keyIds) private returns (bytes32 routeId) {
        RouteStore.Members memory members = _liveMembers(keyIds);
        routeId = Hashes.routeId(keyIds);
        if (_routes[routeId].data != address(0)) return routeId;

        bytes memory key = OrderedSignature.prepare(params(), OrderedSignature.aggregate(members.publicKeys));
        _routes[routeId].write(key, members, "", _revocations.count);
        emit RouteCreated(routeId, keyIds);
    }

    /// @dev Reverts for an unknown or revoked key.
    function _liveMembers(bytes32[] memory keyIds) private view returns (RouteStore.Members memory) {
        bytes[] memory publicKeys = new bytes[](keyIds.length);
        uint256[] memory numbers = new uint256[](keyIds.length);
        bytes memory sources = ByteOps.allocate(QuorumKey.SOURCE_SIZE * keyIds.length);
        for (uint256 j = 0; j < keyIds.length; ++j) {
            Key storage key = _keys[keyIds[j]];
            (address data, uint256 number) = (key.data, key.number);
            if (data == address(0)) revert UnknownKey(keyIds[j]);
            if (_revocations.isRevoked(number)) revert RevokedKey(keyIds[j]);
            publicKeys[j] = data.read(0, KEY_SIZE);
            numbers[j] = number;
            // There are at most 256 keys.
            unchecked {
                ByteOps.writeUint(sources, QuorumKey.SOURCE_SIZE * j, QuorumKey.SOURCE_SIZE, uint160(data));
            }
        }
        return RouteStore.Members(keyIds, publicKeys, numbers, sources);
    }

    /// @dev The prepared key that a signature, or a batch, must satisfy.
    /// @return ok Whether the route exists, and those who are said to have signed are complete and not revoked.
    /// @return key `K1 ‖ U + K2`, over those who signed.
    /// @return points The signature without the word `signers`, which ends it on a quorum route.
    function _keyFor(
        bytes32 routeId,
        bytes calldata signature
    ) private view returns (bool ok, bytes memory key, bytes calldata points) {
        RouteStore.Route storage route = _routes[routeId];
        (address data, uint256 steps, bool holdsRevoked) = (route.data, route.steps, route.holdsRevoked);
        // The flat price: the route held no revoked key when it was last checked, and none has been revoked since.
        bool clean = route.checkedAt == _revocations.count && !holdsRevoked;
        points = signature;
        // An unknown route would read as the all-zero key, for which anyone can make a signature.
        if (data == address(0)) return (false, key, points);
        key = RouteStore.keyAt(data);
        if (steps == 0) return (clean || _isIntact(route), key, points);

        if (signature.length < 32) return (false, key, points);
        points = signature[:signature.length - 32];
        ok = _selectSigners(route, key, uint256(bytes32(signature[points.length:])), clean);
    }

    /// @dev Turns a quorum route's base into the key of `signers`. If they are complete and unrevoked, it is active.
    function _selectSigners(
        RouteStore.Route storage route,
        bytes memory key,
        uint256 signers,
        bool clean
    ) private view returns (bool) {
        if (!clean && signers & _revokedKeys(route) != 0) return false;
        (bytes memory shape, bytes memory sources) = route.shapeAndSources();
        return QuorumKey.select(key, shape, sources, signers, _hashOfU);
    }

    /// @return active Whether every step still has its quorum of unrevoked keys.
    /// @return revoked The revoked keys, if it is a quorum route.
    function _status(RouteStore.Route storage route) private view returns (bool active, uint256 revoked) {
        if (route.steps == 0) return (route.checkedAt == _revocations.count || _isIntact(route), 0);
        revoked = _revokedKeys(route);
        (bytes memory shape, ) = route.shapeAndSources();
        active = Quorums.survives(shape, revoked);
    }

    /// @dev Whether the bitmap shows none of the route's keys as revoked.
    function _isIntact(RouteStore.Route storage route) private view returns (bool) {
        return !_revocations.anyRevoked(route.watchList());
    }

    /// @dev The revoked keys of a quorum route, with bit `j` for key `j`. It reads the bitmap only when in doubt.
    function _revokedKeys(RouteStore.Route storage route) private view returns (uint256) {
        if (route.checkedAt == _revocations.count) return route.holdsRevoked ? route.revoked : 0;
        bytes memory list = route.watchList();
        return _revocations.anyRevoked(list) ? _revocations.whichRevoked(list, route.places()) : 0;
    }

    function _knownKey(bytes32 keyId) private view returns (Key storage key) {
        key = _keys[keyId];
        if (key.data == address(0)) revert UnknownKey(keyId);
    }

    function _knownRoute(bytes32 routeId) private view returns (RouteStore.Route storage route) {
        route = _routes[routeId];
        if (route.data == address(0)) revert UnknownRoute(routeId);
    }

    function _controllerOf(Key storage key) private view returns (address) {
        return address(bytes20(key.data.read(KEY_SIZE + PROOF_SIZE, 20)));
    }
}
