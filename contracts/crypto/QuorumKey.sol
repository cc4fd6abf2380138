// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ByteOps} from "../utils/ByteOps.sol";
import {CodeStore} from "../utils/CodeStore.sol";
import {Bls12381} from "./Bls12381.sol";
import {Parameters} from "./Parameters.sol";
import {Quorums} from "./Quorums.sol";

/// @title The prepared key, `K1 ‖ U + K2`, of those who signed on a quorum route
/// @notice `K1 = Σ V_j1` and `K2 = Σ s(j)·V_j2` over the signers, where `s(j)` is key `j`'s step, from 1. A route stores
/// a base, which presumes that everyone signs in each step that needs more than half of its keys, and nobody elsewhere.
/// A verifier subtracts the absent from it and adds the other signers, so it reads at most half of any step's keys.
/// @dev `sources` has 20 bytes for each key: the `CodeStore` whose data starts with its certified `V1 ‖ V2`.
/// See `Quorums` for `shape`, and for sets of keys.
library QuorumKey {
    using ByteOps for bytes;

    /// @dev The running sums of `_adjust`, and room for the key that it is adding.
    struct Sums {
        bytes k1;
        bytes tail;
        bytes key;
    }

    uint256 internal constant SOURCE_SIZE = 20;

    uint256 private constant POINT = Bls12381.G2_SIZE;

    /// @notice The base to store with a route. Either of its points may be infinity.
    function base(bytes memory params, bytes memory shape, bytes memory sources) internal view returns (bytes memory) {
        bytes memory nobody = bytes.concat(new bytes(POINT), Parameters.pointU(params));
        return _adjust(nobody, shape, sources, _presumed(shape), 0);
    }

    /// @notice The prepared key of `signers`.
    /// @param hashOfU `keccak256(U)`.
    /// @return complete Whether they are exactly each step's quorum, and neither `K1` nor `K2` is zero.
    function forSigners(
        bytes memory baseKey,
        bytes memory shape,
        bytes memory sources,
        uint256 signers,
        bytes32 hashOfU
    ) internal view returns (bool complete, bytes memory preparedKey) {
        if (!Quorums.isComplete(shape, signers)) return (false, "");
        uint256 presumed = _presumed(shape);
        preparedKey = _adjust(baseKey, shape, sources, signers & ~presumed, presumed & ~signers);
        // A zero K1 drops the message from the equation, and a zero K2 the order. A point has one encoding, so K2 is
        // zero exactly when U + K2 has the bytes of U. U + K2 itself may be zero.
        complete = !Bls12381.isG2Zero(preparedKey, 0) && keccak256(preparedKey.slice(POINT, POINT)) != hashOfU;
    }

    /// @dev The keys of the steps that need more than half of theirs.
    function _presumed(bytes memory shape) private pure returns (uint256 set) {
        unchecked {
            for (uint256 i = shape.length / Quorums.STEP_SIZE; i > 0; --i) {
                (uint256 quorum, uint256 size) = Quorums.stepAt(shape, i - 1);
                set <<= size;
                if (2 * quorum > size) set |= Quorums.firstKeys(size);
            }
        }
    }

    /// @dev A prepared key with one set of keys added to it, and another taken out.
    function _adjust(
        bytes memory preparedKey,
        bytes memory shape,
        bytes memory sources,
        uint256 added,
        uint256 removed
    ) private view returns (bytes memory) {
        Sums memory sums = Sums(preparedKey.slice(0, POINT), new bytes(POINT), ByteOps.allocate(2 * POINT));
        bytes memory second = preparedKey.slice(POINT, POINT);
        uint256 first = sources.length / SOURCE_SIZE;
        // From the last step down, `tail` holds the V2 of this step and the later ones. Adding it at each step counts
        // those of step s exactly s times.
        for (uint256 i = shape.length / Quorums.STEP_SIZE; i > 0; --i) {
            (, uint256 size) = Quorums.stepAt(shape, i - 1);
            first -= size;
            _add(sums, sources, first, (added >> first) & Quorums.firstKeys(size));
            _subtract(sums, sources, first, (removed >> first) & Quorums.firstKeys(size));
            Bls12381.g2AddInto(second, sums.tail, 0);
        }
        return bytes.concat(sums.k1, second);
    }

    /// @dev Adds key `first + i` for each bit `i` of `set`.
    function _add(Sums memory sums, bytes memory sources, uint256 first, uint256 set) private view {
        unchecked {
            for (uint256 offset = first * SOURCE_SIZE; set != 0; offset += SOURCE_SIZE) {
                if (set & 1 != 0) {
                    CodeStore.readInto(address(uint160(sources.readUint(offset, SOURCE_SIZE))), 0, sums.key);
                    Bls12381.g2AddInto(sums.k1, sums.key, 0);
                    Bls12381.g2AddInto(sums.tail, sums.key, POINT);
                }
                set >>= 1;
            }
        }
    }

    /// @dev No precompile subtracts, but `S − P = −(−S + P)`.
    function _subtract(Sums memory sums, bytes memory sources, uint256 first, uint256 set) private view {
        if (set == 0) return;
        Bls12381.g2Negate(sums.k1);
        Bls12381.g2Negate(sums.tail);
        _add(sums, sources, first, set);
        Bls12381.g2Negate(sums.k1);
        Bls12381.g2Negate(sums.tail);
    }
}
