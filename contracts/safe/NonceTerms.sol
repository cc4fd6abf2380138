// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title The two terms that the nonce of a list of calls carries
/// @notice They are signed with it, and need no field of their own:
///
///     | epoch (64 bits) | gas (64 bits) | serial (128 bits) |
///
/// A nonce below 2^128 means epoch 0 and no floor of gas.
library NonceTerms {
    /// @notice The approval is for another epoch than its route is in. An earlier epoch never comes back.
    error WrongEpoch(uint256 signed, uint256 present);

    /// @notice Less gas is left for the calls than the route asked for.
    error TooLittleGas(uint256 needed);

    function epochIn(uint256 nonce) internal pure returns (uint256) {
        return nonce >> 192;
    }

    /// @notice Reverts unless the nonce is of this epoch.
    function checkEpoch(uint256 nonce, uint256 present) internal pure {
        if (epochIn(nonce) != present) revert WrongEpoch(epochIn(nonce), present);
    }

    /// @notice Reverts unless the nonce's gas is left. Otherwise whoever submits could starve a callee that catches
    /// failures, and so spend the approval with its work undone.
    function checkGas(uint256 nonce) internal view {
        uint256 needed = uint64(nonce >> 128);
        if (gasleft() < needed) revert TooLittleGas(needed);
    }
}
