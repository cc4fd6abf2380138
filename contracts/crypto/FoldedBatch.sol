// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ByteOps} from "../utils/ByteOps.sol";
import {Bls12381} from "./Bls12381.sol";
import {Generators} from "./Generators.sol";
import {Hashes} from "./Hashes.sol";

/// @title Many approvals on one route, for the price of four pairings
/// @notice Anyone can fold signatures `(A_i, B_i, C_i)` to `A_0 ‖ … ‖ A_(k−1) ‖ B ‖ C`, where `B = Σ w_i·B_i`,
/// `C = Σ w_i·C_i`, and the weights `w_i` are hashed from the route, the digests and every `A_i`. The result is valid when
/// no `A_i` is zero and
///
///     e(Σ w_i·A_i, U + K2) · e(Σ w_i·m_i·A_i, K1) · e(B, D) = e(C, H)
///
/// That shows that each digest was approved. A digest may be listed twice, so the caller must use each only once.
///
/// A batch may carry the two sums after `C`, as hints `S1 ‖ S2`. Checking them takes one MSM, where computing them takes two.
/// @dev It hashes each message itself, so `Parameters.STANDARD` is safe here if `routeId` is the id of the key's route.
library FoldedBatch {
    using ByteOps for bytes;

    uint256 internal constant MAX_SIZE = 512;

    uint256 private constant POINT = Bls12381.G1_SIZE;
    uint256 private constant TERM = Bls12381.G1_TERM_SIZE;

    /// @notice Whether the route approved each of 1 to 512 digests. False for any malformed input.
    /// @param preparedKey The result of `OrderedSignature.prepare` for that route.
    /// @param folded `A_0 ‖ … ‖ A_(k−1) ‖ B ‖ C`, with or without `S1 ‖ S2`.
    function verify(
        bytes memory preparedKey,
        bytes32 routeId,
        bytes32[] memory digests,
        bytes memory folded
    ) internal view returns (bool valid) {
        return verifySignedBy(preparedKey, routeId, digests, folded, "");
    }

    /// @notice `verify`, for either kind of route.
    /// @param preparedKey On a quorum route, the key of `signers`. The caller has checked that they are complete.
    /// @param folded As for `verify`: without `signers`.
    /// @param signers That word on a quorum route, and empty on a plain one.
    function verifySignedBy(
        bytes memory preparedKey,
        bytes32 routeId,
        bytes32[] memory digests,
        bytes memory folded,
        bytes memory signers
    ) internal view returns (bool) {
        if (digests.length == 0 || digests.length > MAX_SIZE) return false;
        uint256 end = digests.length * POINT;
        if (folded.length != end + 2 * POINT && folded.length != end + 4 * POINT) return false;

        bytes32 root = Hashes.batchRootOf(routeId, digests, folded, end, signers);
        (bool ok, bytes memory sums) = folded.length == end + 2 * POINT
            ? _computeSums(root, routeId, digests, folded)
            : _checkHints(root, routeId, digests, folded);
        return ok && _holds(preparedKey, sums, folded.slice(end, 2 * POINT));
    }

    /// @dev The equation, for `S1 ‖ S2` and `B ‖ C`.
    function _holds(bytes memory preparedKey, bytes memory sums, bytes memory bc) private view returns (bool valid) {
        bytes memory pairs = ByteOps.allocate(4 * Bls12381.PAIR_SIZE);
        _setPair(pairs, 0, sums, 0, preparedKey, Bls12381.G2_SIZE);
        _setPair(pairs, 1, sums, POINT, preparedKey, 0);
        _setPair(pairs, 2, bc, 0, Generators.D, 0);
        _setPair(pairs, 3, bc, POINT, Generators.MINUS_H, 0);
        (, valid) = Bls12381.pairing(pairs);
    }

    /// @dev `Σ w_i·A_i ‖ Σ w_i·m_i·A_i`. The two MSMs have the same points, and so share one buffer.
    function _computeSums(
        bytes32 root,
        bytes32 routeId,
        bytes32[] memory digests,
        bytes memory folded
    ) private view returns (bool, bytes memory) {
        bytes memory terms = ByteOps.allocate(digests.length * TERM);
        // There are at most 512 members, so no offset can overflow.
        unchecked {
            for (uint256 i = 0; i < digests.length; ++i) {
                // A member at infinity adds nothing to either sum, so its digest would pass unsigned.
                if (Bls12381.isG1Zero(folded, i * POINT)) return (false, "");
                Bls12381.setG1Term(terms, i, folded, Hashes.batchWeight(root, i));
            }
            (bool ok, bytes memory byWeight) = Bls12381.g1Msm(terms);
            if (!ok) return (false, "");

            for (uint256 i = 0; i < digests.length; ++i) {
                uint256 scalar = Hashes.message(routeId, digests[i]);
                scalar = mulmod(scalar, terms.readWord(i * TERM + POINT), Bls12381.R);
                terms.writeWord(i * TERM + POINT, scalar);
            }
            bytes memory byMessage;
            (ok, byMessage) = Bls12381.g1Msm(terms);
            return (ok, bytes.concat(byWeight, byMessage));
        }
    }

    /// @dev Whether `Σ w_i·(1 + ρ·m_i)·A_i − ρ·S2 = S1`. The pairing sees only the hints, so nothing else ties it to the
    /// members and the digests. The MSM checks `S2` for the subgroup, and `S1` must be the very bytes of its result.
    function _checkHints(
        bytes32 root,
        bytes32 routeId,
        bytes32[] memory digests,
        bytes memory folded
    ) private view returns (bool ok, bytes memory hints) {
        // There are at most 512 members, and each scalar is below r, so nothing can overflow.
        unchecked {
            hints = folded.slice((digests.length + 2) * POINT, 2 * POINT);
            uint256 rho = Hashes.hintChallenge(root, hints);
            bytes memory terms = ByteOps.allocate((digests.length + 1) * TERM);
            for (uint256 i = 0; i < digests.length; ++i) {
                // As without hints, a member at infinity would pass unsigned.
                if (Bls12381.isG1Zero(folded, i * POINT)) return (false, "");
                uint256 scalar = Hashes.message(routeId, digests[i]);
                scalar = 1 + mulmod(rho, scalar, Bls12381.R);
                scalar = mulmod(Hashes.batchWeight(root, i), scalar, Bls12381.R);
                Bls12381.setG1Term(terms, i, folded, scalar);
            }
            terms.copy(digests.length * TERM, hints, POINT, POINT);
            terms.writeWord(digests.length * TERM + POINT, Bls12381.R - rho);

            bytes memory sum;
            (ok, sum) = Bls12381.g1Msm(terms);
            ok = ok && keccak256(sum) == hints.hashRange(0, POINT);
        }
    }

    /// @dev Makes pair `index` from the points at `g1[g1Offset:]` and `g2[g2Offset:]`.
    function _setPair(
        bytes memory pairs,
        uint256 index,
        bytes memory g1,
        uint256 g1Offset,
        bytes memory g2,
        uint256 g2Offset
    ) private pure {
        pairs.copy(index * Bls12381.PAIR_SIZE, g1, g1Offset, POINT);
        pairs.copy(index * Bls12381.PAIR_SIZE + POINT, g2, g2Offset, Bls12381.G2_SIZE);
    }
}
