// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ByteOps} from "../utils/ByteOps.sol";
import {Bls12381} from "./Bls12381.sol";
import {KeySums} from "./KeySums.sol";
import {Parameters} from "./Parameters.sol";
import {Quorums} from "./Quorums.sol";

/// @title The prepared key, `K1 ‖ U + K2`, of those who signed on a quorum route
/// @notice `K1 = Σ V_j1` and `K2 = Σ s(j)·V_j2` over the signers, where `s(j)` is key `j`'s step, from 1. A route stores
/// a base, which presumes that everyone signs in each step that needs more than half of its keys, and nobody elsewhere.
/// A verifier subtracts the absent from it and adds the other signers, so it reads at most half of any step's keys.
/// @dev `sources` has 20 bytes for each key: the `CodeStore` whose data starts with its certified `V1 ‖ V2`.
/// See `Quorums` for `shape`, and for sets of keys. Steps are taken from the last down, so that the `tail` of `KeySums`
/// holds the `V2` of this step and the later ones. Adding it at each step counts those of step `s` exactly `s` times.
library QuorumKey {
    using ByteOps for bytes;
    using KeySums for uint256[41];

    uint256 internal constant SOURCE_SIZE = 20;

    uint256 private constant POINT = Bls12381.G2_SIZE;

    /// @notice The base to store with a route. Either of its points may be infinity.
    function base(
        bytes memory params,
        bytes memory shape,
        bytes memory sources
    ) internal view returns (bytes memory key) {
        key = bytes.concat(new bytes(POINT), Parameters.pointU(params));
        uint256[41] memory sums = KeySums.start(key);
        uint256 first = sources.length / SOURCE_SIZE;
        for (uint256 s = shape.length / Quorums.STEP_SIZE; s > 0; --s) {
            (uint256 quorum, uint256 size) = Quorums.stepAt(shape, s - 1);
            first -= size;
            if (_presumesAll(quorum, size)) _addKeys(sums, sources, first, Quorums.firstKeys(size), false);
            sums.addTail();
        }
        sums.finish(key);
    }

    /// @notice Turns a route's base into the prepared key of `signers`, in place.
    /// @param hashOfU `keccak256(U)`.
    /// @return Whether they are exactly each step's quorum, and neither `K1` nor `K2` is zero. If not, do not use the key.
    function select(
        bytes memory key,
        bytes memory shape,
        bytes memory sources,
        uint256 signers,
        bytes32 hashOfU
    ) internal view returns (bool) {
        uint256[41] memory sums = KeySums.start(key);
        if (!_addSigners(sums, shape, sources, signers)) return false;
        sums.finish(key);
        // A zero K1 drops the message from the equation, and a zero K2 the order. A point has one encoding, so K2 is
        // zero exactly when U + K2 has the bytes of U. U + K2 itself may be zero.
        return !Bls12381.isG2Zero(key, 0) && key.hashRange(POINT, POINT) != hashOfU;
    }

    /// @dev False unless `signers` has exactly the quorum of each step, and no other bit. Any subset's signature satisfies
    /// the equation for that subset, so this count is what makes a quorum.
    function _addSigners(
        uint256[41] memory sums,
        bytes memory shape,
        bytes memory sources,
        uint256 signers
    ) private view returns (bool) {
        // The shape counts exactly the keys of `sources`, so nothing can wrap.
        unchecked {
            uint256 first = sources.length / SOURCE_SIZE;
            if (signers >> first != 0) return false;
            for (uint256 s = shape.length / Quorums.STEP_SIZE; s > 0; --s) {
                (uint256 quorum, uint256 size) = Quorums.stepAt(shape, s - 1);
                first -= size;
                bool subtract = _presumesAll(quorum, size);
                // The step's absent keys, or else its signers.
                uint256 set = ((subtract ? ~signers : signers) >> first) & Quorums.firstKeys(size);
                if (Quorums.count(set) != (subtract ? size - quorum : quorum)) return false;
                _addKeys(sums, sources, first, set, subtract);
                sums.addTail();
            }
        }
        return true;
    }

    /// @dev Adds key `first + i`, or its negation, for each bit `i` of `set`.
    function _addKeys(
        uint256[41] memory sums,
        bytes memory sources,
        uint256 first,
        uint256 set,
        bool negated
    ) private view {
        unchecked {
            for (uint256 j = first; set != 0; ++j) {
                for (; set & 1 == 0; ++j) set >>= 1;
                sums.load(address(uint160(sources.readUint(j * SOURCE_SIZE, SOURCE_SIZE))));
                if (negated) sums.negate();
                sums.addKey();
                set >>= 1;
            }
        }
    }

    function _presumesAll(uint256 quorum, uint256 size) private pure returns (bool) {
        return quorum > size / 2;
    }
}
