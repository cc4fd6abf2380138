// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title A registry of certified keys and of routes, which verifies ordered approvals
/// @notice A plain route is an ordered list of keys. An approval is one 384-byte signature, made by all of them in turn,
/// on a 32-byte digest. A registry may also hold the quorum routes of `IOrderedQuorumRegistry`.
/// Anyone may submit keys and routes, so a route means something only to a caller that chose its id.
/// Points are in EIP-2537's encoding.
/// @dev Besides the errors here, calls can revert with those of `OrderedSignature`, `Bls12381` and `CodeStore`.
interface IOrderedRegistry {
    /// @notice A key proved possession and was stored.
    event KeyRegistered(bytes32 indexed keyId, address indexed controller);

    /// @notice A key was revoked, and with it every signature that it is part of.
    event KeyRevoked(bytes32 indexed keyId);

    /// @notice A plain route was aggregated and stored.
    event RouteCreated(bytes32 indexed routeId, bytes32[] keyIds);

    /// @notice A route was checked against the keys revoked so far, and found active.
    event RouteRefreshed(bytes32 indexed routeId);

    /// @notice The parameters are not well formed.
    error InvalidParams();

    /// @notice The proof of possession does not hold, or it or the key is malformed.
    error InvalidProof(bytes32 keyId);

    /// @notice No such key is registered.
    error UnknownKey(bytes32 keyId);

    /// @notice The key is revoked.
    error RevokedKey(bytes32 keyId);

    /// @notice Only a key's controller may revoke it.
    error NotController(bytes32 keyId, address caller);

    /// @notice No such route has been created.
    error UnknownRoute(bytes32 routeId);

    /// @notice The route holds a revoked key that it cannot do without.
    error InactiveRoute(bytes32 routeId);

    /// @notice Checks a key's proof of possession, and stores the key. Repeating it changes nothing.
    /// @dev Reverts for a bad proof and for a revoked key.
    /// @param publicKey `V1 ‖ V2`, 512 bytes.
    /// @param controller Who may revoke the key; zero means nobody. The proof covers it, so a sender cannot change it.
    /// @param proof `c ‖ s1 ‖ s2`, 96 bytes, made for the purpose "approval" and this registry's parameters.
    function registerKey(
        bytes calldata publicKey,
        address controller,
        bytes calldata proof
    ) external returns (bytes32 keyId);

    /// @notice Revokes a key for good, in this registry only. That stops every plain route that holds it, and a quorum
    /// route once a step has too few keys left. For the key's controller alone. Repeating it changes nothing.
    function revokeKey(bytes32 keyId) external;

    /// @notice Aggregates 1 to 256 registered keys in signing order, and stores the result. Repeating it changes nothing.
    /// @dev Reverts for an unknown, revoked or repeated key, and for keys that cancel each other out.
    function createRoute(bytes32[] calldata keyIds) external returns (bytes32 routeId);

    /// @notice Restores a route's flat price. After any revocation `verify` reads a slot for each block of 256
    /// registrations that holds one of the route's keys, until someone calls this. Open to anyone.
    /// @dev Reverts for an unknown or inactive route. A quorum route that has lost keys and is still active remembers which:
    /// their signatures stay false, and its flat price is one slot higher.
    function refreshRoute(bytes32 routeId) external;

    /// @notice The id of the parameters, to which every key here is bound.
    function paramsId() external view returns (bytes32);

    /// @notice The parameters, `X1 ‖ X2 ‖ U`.
    function params() external view returns (bytes memory);

    /// @notice A registered key. Reverts for an unknown id.
    function getKey(bytes32 keyId) external view returns (bytes memory publicKey, address controller, bool revoked);

    /// @notice The proof that a key was registered with, so that a signer can check it without trusting a node.
    /// Reverts for an unknown id.
    function getProof(bytes32 keyId) external view returns (bytes memory proof);

    /// @notice A route. Reverts for an unknown id.
    /// @return keyIds The keys, in signing order. Empty for a quorum route, where not all of them sign: see `getSteps`.
    /// @return aggregateKey `K1 ‖ K2`. Empty for a quorum route.
    /// @return active False once a step has fewer unrevoked keys than its quorum: on a plain route, once any is revoked.
    function getRoute(
        bytes32 routeId
    ) external view returns (bytes32[] memory keyIds, bytes memory aggregateKey, bool active);

    /// @notice Whether each step of the route signed the digest, in order. False for any bad signature, for one that names
    /// a revoked key, and for an unknown or inactive route. With too little gas it reverts: a valid signature never reads
    /// as false.
    /// @dev Anyone can re-randomise a signature. Guard against replay by the digest, never by the signature's bytes.
    /// @param signature `A ‖ B ‖ C`, 384 bytes. On a quorum route the word `signers` follows, which makes 416.
    function verify(bytes32 routeId, bytes32 digest, bytes calldata signature) external view returns (bool);

    /// @notice `verify`, for 1 to 512 approvals on one route that were folded together. False for any other count.
    /// @dev A digest may be listed twice, so use each only once. See the `FoldedBatch` library.
    /// @param folded `A_0 ‖ … ‖ A_(k−1) ‖ B ‖ C`, 128 bytes each. The hints `S1 ‖ S2` may follow, if the registry is an
    /// `IOrderedQuorumRegistry`. On a quorum route the last word is `signers`, which all the members share.
    function verifyBatch(
        bytes32 routeId,
        bytes32[] calldata digests,
        bytes calldata folded
    ) external view returns (bool);
}
