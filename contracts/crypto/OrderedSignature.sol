// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ByteOps} from "../utils/ByteOps.sol";
import {Bls12381} from "./Bls12381.sol";
import {Equation} from "./Equation.sol";
import {Keys} from "./Keys.sol";
import {Parameters} from "./Parameters.sol";

/// @title The ordered multi-signature of Tezuka and Tanaka (arXiv:2509.17709)
/// @notice `K1 = Σ V_i1` and `K2 = Σ i·V_i2`; a signature on `m` is valid for `Q = U + m·K1 + K2`.
/// The caller answers for key certification: aggregate only keys that passed `Possession.verify`, under parameters
/// that passed `Parameters.isWellFormed`. Anyone can re-randomise a signature, so never use its bytes as an id.
/// @dev Under `Parameters.STANDARD`, or any whose secrets are known, the message must be `Hashes.message` of a route and a
/// digest. Otherwise anyone can turn a signature on `(m, 1)` into one on `(2m, 2)`. This library cannot tell.
library OrderedSignature {
    using ByteOps for bytes;

    /// @dev The size of a public key, of an aggregate key and of a prepared key: two G2 points.
    uint256 internal constant KEY_SIZE = 512;

    /// @notice A list holds 1 to 256 keys.
    error InvalidSignerCount(uint256 count);

    /// @notice A key is 512 bytes long.
    error InvalidKeyLength(uint256 length);

    /// @notice The key at `index`, counted from 0, has the same points as an earlier one.
    error RepeatedKey(uint256 index);

    /// @notice The keys cancel each other out, so their signature would prove nothing.
    error CancellingKeys();

    /// @notice Sums certified keys, in their order, to `K1 ‖ K2`.
    function aggregate(bytes[] memory publicKeys) internal view returns (bytes memory) {
        checkSignerCount(publicKeys.length);
        checkDistinct(publicKeys);

        bytes memory k1 = new bytes(Bls12381.G2_SIZE);
        bytes memory k2 = new bytes(Bls12381.G2_SIZE);
        bytes memory tail = new bytes(Bls12381.G2_SIZE);
        // From the last key down, `tail` holds V_i2 + … + V_n2. Adding it at each step counts V_i2 exactly i times.
        for (uint256 i = publicKeys.length; i > 0;) {
            bytes memory key = publicKeys[--i];
            if (key.length != KEY_SIZE) revert InvalidKeyLength(key.length);
            Bls12381.g2AddInto(k1, key, 0);
            Bls12381.g2AddInto(tail, key, Bls12381.G2_SIZE);
            Bls12381.g2AddInto(k2, tail, 0);
        }
        if (Bls12381.isG2Zero(k1, 0) || Bls12381.isG2Zero(k2, 0)) revert CancellingKeys();
        return bytes.concat(k1, k2);
    }

    /// @notice Whether the list behind `aggregateKey` signed `message`, in order. False for any malformed input.
    /// @param message A scalar from 1 to r − 1.
    function verify(
        bytes memory params,
        bytes memory aggregateKey,
        uint256 message,
        bytes memory signature
    ) internal view returns (bool) {
        if (params.length != Parameters.SIZE || Keys.countPoints(aggregateKey, 2) != 2) return false;
        // Additions would let a point outside the subgroup through. An MSM checks each one.
        (bool ok, bytes memory base) = Bls12381.g2Msm(
            abi.encodePacked(Parameters.pointU(params), uint256(1), _second(aggregateKey), uint256(1))
        );
        return ok && verifyPrepared(bytes.concat(_first(aggregateKey), base), message, signature);
    }

    /// @notice `K1 ‖ U + K2`: the form to store when one list verifies many signatures.
    /// @param aggregateKey A result of `aggregate`. Its points are not checked again.
    function prepare(bytes memory params, bytes memory aggregateKey) internal view returns (bytes memory) {
        bytes memory base = Parameters.pointU(params);
        Bls12381.g2AddInto(base, aggregateKey, Bls12381.G2_SIZE);
        return bytes.concat(_first(aggregateKey), base);
    }

    /// @notice Takes a result of `prepare` back to `K1 ‖ K2`.
    function unprepare(bytes memory params, bytes memory preparedKey) internal view returns (bytes memory) {
        (, bytes memory k2) = Bls12381.g2Msm(abi.encodePacked(Parameters.pointU(params), Bls12381.R - 1));
        Bls12381.g2AddInto(k2, preparedKey, Bls12381.G2_SIZE);
        return bytes.concat(_first(preparedKey), k2);
    }

    /// @notice `verify`, at its lowest cost: one multiplication, one addition and three pairings.
    /// @param preparedKey A result of `prepare`.
    function verifyPrepared(
        bytes memory preparedKey,
        uint256 message,
        bytes memory signature
    ) internal view returns (bool) {
        // The precompile reduces scalars, so a signature on m would pass for m + r too.
        if (message == 0 || message >= Bls12381.R) return false;
        bytes memory term = preparedKey.slice(0, Bls12381.G2_TERM_SIZE);
        term.writeWord(Bls12381.G2_SIZE, message);
        (bool ok, bytes memory q) = Bls12381.g2Msm(term);
        if (!ok) return false;
        Bls12381.g2AddInto(q, preparedKey, Bls12381.G2_SIZE);
        return Equation.holds(signature, q);
    }

    /// @notice Reverts unless a list may have this many keys.
    function checkSignerCount(uint256 count) internal pure {
        if (count == 0 || count > Keys.MAX_SIGNERS) revert InvalidSignerCount(count);
    }

    /// @notice Reverts if two keys have the same points: one secret would fill both places.
    function checkDistinct(bytes[] memory publicKeys) internal pure {
        (bool repeated, uint256 index) = Keys.findRepeat(publicKeys);
        if (repeated) revert RepeatedKey(index);
    }

    function _first(bytes memory key) private pure returns (bytes memory) {
        return key.slice(0, Bls12381.G2_SIZE);
    }

    function _second(bytes memory key) private pure returns (bytes memory) {
        return key.slice(Bls12381.G2_SIZE, Bls12381.G2_SIZE);
    }
}
