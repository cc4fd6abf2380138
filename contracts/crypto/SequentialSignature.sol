// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Bls12381} from "./Bls12381.sol";
import {Equation} from "./Equation.sol";
import {Keys} from "./Keys.sol";
import {Parameters} from "./Parameters.sol";

/// @title SAS, the sequential aggregate signature of Tezuka and Tanaka (arXiv:2509.17709)
/// @notice A signature is valid for `Q = U + Σ_i Σ_j m_ij·V_ij`. The sum commutes, so this shows who signed what, and
/// not in which order. The caller answers for key certification: pass only keys that passed `Possession.verify` for the
/// purpose "sas", under parameters that passed `Parameters.isWellFormed`. Anyone can re-randomise a signature, so never
/// use its bytes as an id.
/// @dev Never use it under `Parameters.STANDARD`, or any whose secrets are known: anyone could then turn a signature on
/// `m` into one on `2m`. This library cannot tell.
library SequentialSignature {
    /// @notice Whether each key signed its message. False for any malformed input.
    /// @dev The gas grows with the number of points, so long lists of long keys do not fit in a transaction.
    /// @param publicKeys 1 to 256 distinct keys, all of one length ℓ from 1 to 32.
    /// @param messages For each key, ℓ scalars from 1 to r − 1.
    function verify(
        bytes memory params,
        bytes[] memory publicKeys,
        uint256[][] memory messages,
        bytes memory signature
    ) internal view returns (bool) {
        if (params.length != Parameters.SIZE || !_isList(publicKeys, messages)) return false;

        bytes memory terms = new bytes((1 + messages.length * messages[0].length) * Bls12381.G2_TERM_SIZE);
        Keys.setTerm(terms, 0, Parameters.pointU(params), 0, 1);
        uint256 index = 0;
        for (uint256 i = 0; i < messages.length; ++i) {
            for (uint256 j = 0; j < messages[i].length; ++j) {
                // Zero would name a signer who signed nothing, and the precompile reads m + r as m.
                if (messages[i][j] == 0 || messages[i][j] >= Bls12381.R) return false;
                Keys.setTerm(terms, ++index, publicKeys[i], j, messages[i][j]);
            }
        }
        (bool ok, bytes memory q) = Bls12381.g2Msm(terms);
        return ok && Equation.holds(signature, q);
    }

    function _isList(bytes[] memory publicKeys, uint256[][] memory messages) private pure returns (bool) {
        if (publicKeys.length == 0 || publicKeys.length > Keys.MAX_SIGNERS || publicKeys.length != messages.length)
            return false;
        uint256 length = messages[0].length;
        if (length == 0) return false;
        for (uint256 i = 0; i < publicKeys.length; ++i) {
            if (messages[i].length != length || Keys.countPoints(publicKeys[i], Keys.MAX_LENGTH) != length)
                return false;
        }
        // The paper's verifier allows a repeated key, which lets anyone split a signed m into m' + m''.
        (bool repeated, ) = Keys.findRepeat(publicKeys);
        return !repeated;
    }
}
