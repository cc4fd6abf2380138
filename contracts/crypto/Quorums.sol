// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ByteOps} from "../utils/ByteOps.sol";

/// @title The steps of a quorum route, and sets of its keys
/// @notice A set is a word whose bit `j` stands for key `j`. A shape gives two bytes to each step, in order:
///
///     | quorum − 1 | size − 1 |
///
/// @dev The caller answers for the shape: no quorum above its size, and at most 256 keys. So no sum here can overflow.
library Quorums {
    uint256 internal constant STEP_SIZE = 2;

    /// @notice The quorum and the number of keys of the step at `index`, counted from 0.
    function stepAt(bytes memory shape, uint256 index) internal pure returns (uint256 quorum, uint256 size) {
        unchecked {
            uint256 step = ByteOps.readUint(shape, STEP_SIZE * index, STEP_SIZE);
            return ((step >> 8) + 1, (step & 0xff) + 1);
        }
    }

    /// @notice Writes the step at `index`, for `1 ≤ quorum ≤ size ≤ 256`.
    function setStep(bytes memory shape, uint256 index, uint256 quorum, uint256 size) internal pure {
        unchecked {
            ByteOps.writeUint(shape, STEP_SIZE * index, STEP_SIZE, ((quorum - 1) << 8) | (size - 1));
        }
    }

    /// @notice Whether every step still has its quorum without the keys in `lost`.
    function survives(bytes memory shape, uint256 lost) internal pure returns (bool) {
        for (uint256 i = 0; lost != 0; ++i) {
            (uint256 quorum, uint256 size) = stepAt(shape, i);
            if (count(lost & firstKeys(size)) > size - quorum) return false;
            lost >>= size;
        }
        return true;
    }

    /// @notice The set of keys 0 to `size − 1`.
    function firstKeys(uint256 size) internal pure returns (uint256) {
        return ~(type(uint256).max << size);
    }

    /// @notice How many keys a set has.
    function count(uint256 set) internal pure returns (uint256 size) {
        unchecked {
            // Each turn clears the lowest bit.
            for (; set != 0; set &= set - 1) ++size;
        }
    }
}
