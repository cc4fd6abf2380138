// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ByteOps} from "../utils/ByteOps.sol";
import {Bls12381} from "./Bls12381.sol";

/// @title The protocol's identifiers and hashes to a scalar
/// @notice Every hash starts with its own tag, `keccak256("ordered-multisig/v1/" + name)`.
library Hashes {
    /// @notice The id of the parameters `X1 ‖ X2 ‖ U`.
    function paramsId(bytes memory params) internal pure returns (bytes32) {
        return keccak256(abi.encodePacked(keccak256("ordered-multisig/v1/params"), params));
    }

    /// @notice The id of a key, which binds it to one purpose, one set of parameters and one controller.
    /// @param purpose "sas", "oms" or "approval".
    function keyId(
        string memory purpose,
        bytes32 params,
        address controller,
        bytes memory publicKey
    ) internal pure returns (bytes32) {
        bytes32 tag = keccak256(abi.encodePacked("ordered-multisig/v1/key/", purpose));
        return keccak256(bytes.concat(abi.encode(tag, params, controller), publicKey));
    }

    /// @notice The id of an ordered list of keys.
    function routeId(bytes32[] memory keyIds) internal pure returns (bytes32) {
        return keccak256(abi.encodePacked(keccak256("ordered-multisig/v1/route"), keyIds));
    }

    /// @notice The id of a route that has a step of several keys.
    /// @param steps For each step, as words: its quorum, its number of keys, and their ids.
    function quorumRouteId(bytes memory steps) internal pure returns (bytes32) {
        return keccak256(abi.encodePacked(keccak256("ordered-multisig/v1/quorum-route"), steps));
    }

    /// @notice The message that a route signs to approve a digest.
    /// @dev A half-made signature is valid for the shorter list, so the message names the whole route.
    function message(bytes32 route, bytes32 digest) internal pure returns (uint256) {
        bytes32 tag = keccak256("ordered-multisig/v1/message");
        bytes32 hash;
        // Past the free memory pointer, so that a batch allocates nothing: | tag | route | digest |
        assembly ("memory-safe") {
            let input := mload(0x40)
            mstore(input, tag)
            mstore(add(input, 32), route)
            mstore(add(input, 64), digest)
            hash := keccak256(input, 96)
        }
        return toScalar(hash);
    }

    /// @notice What a folded batch's weights are drawn from.
    /// @param points Each member's `A`, in order.
    function batchRoot(bytes32 route, bytes32[] memory digests, bytes memory points) internal pure returns (bytes32) {
        return batchRootOf(route, digests, points, points.length, "");
    }

    /// @notice `batchRoot`, for either kind of route.
    /// @param size How many bytes at the start of `folded` are the members' `A`.
    /// @param signers That word on a quorum route, and empty on a plain one.
    function batchRootOf(
        bytes32 route,
        bytes32[] memory digests,
        bytes memory folded,
        uint256 size,
        bytes memory signers
    ) internal pure returns (bytes32 root) {
        ByteOps.checkRange(folded, 0, size);
        bytes32 tag = keccak256("ordered-multisig/v1/batch");
        // Past the free memory pointer, where the MSM's terms will lie: | tag | route | digests | points | signers |
        assembly ("memory-safe") {
            let input := mload(0x40)
            mstore(input, tag)
            mstore(add(input, 32), route)
            let end := add(input, 64)
            mcopy(end, add(digests, 32), mul(32, mload(digests)))
            end := add(end, mul(32, mload(digests)))
            mcopy(end, add(folded, 32), size)
            end := add(end, size)
            mcopy(end, add(signers, 32), mload(signers))
            root := keccak256(input, sub(add(end, mload(signers)), input))
        }
    }

    /// @notice The weight of member `index`, counted from 0: from 1 to 2^128.
    function batchWeight(bytes32 root, uint256 index) internal pure returns (uint256 weight) {
        // In the scratch space: | root | index |
        assembly ("memory-safe") {
            mstore(0, root)
            mstore(32, index)
            weight := add(1, shr(128, keccak256(0, 64)))
        }
    }

    /// @notice `ρ`, which joins the checks of a batch's two hints into one.
    /// @param hints `S1 ‖ S2`. Whoever knew `ρ` before choosing either could make their errors cancel.
    function hintChallenge(bytes32 root, bytes memory hints) internal pure returns (uint256) {
        return toScalar(keccak256(abi.encodePacked(keccak256("ordered-multisig/v1/hints"), root, hints)));
    }

    /// @notice Maps a hash to a scalar from 1 to r − 1.
    function toScalar(bytes32 hash) internal pure returns (uint256) {
        unchecked {
            return 1 + (uint256(hash) % (Bls12381.R - 1));
        }
    }
}
