// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ByteOps} from "../utils/ByteOps.sol";
import {Bls12381} from "./Bls12381.sol";

/// @title Running sums of stored keys
/// @dev G2ADD takes two points that lie side by side. In this layout those of each addition already do, so none is copied:
///
///     0    256  512  768    1024     1280
///     | K1 | V1 | V2 | tail | U + K2 | whether tail has a key (32) |
///
/// `V1 ‖ V2` is the key in hand. The array's size is fixed, so no access needs a check. G2ADD skips the subgroup check
/// and is not capped, so every point must be a certified key or a sum of them. It takes and gives infinity like any other.
library KeySums {
    address private constant G2_ADD = address(0x0d);

    uint256 private constant HAS_TAIL = 40;

    /// @dev The modulus `p` of the coordinates, as the two words that EIP-2537 gives each of them.
    uint256 private constant P_HIGH = 0x1a0111ea397fe69a4b1ba7b6434bacd7;
    uint256 private constant P_LOW = 0x64774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaab;

    /// @dev Starts from `K1 ‖ U + K2`, with `tail` at infinity.
    function start(bytes memory preparedKey) internal pure returns (uint256[41] memory sums) {
        ByteOps.checkRange(preparedKey, 0, 512);
        assembly ("memory-safe") {
            mcopy(sums, add(preparedKey, 32), 256)
            mcopy(add(sums, 1024), add(preparedKey, 288), 256)
        }
    }

    /// @dev Takes in hand the key with which a `CodeStore`'s data starts, after its STOP.
    function load(uint256[41] memory sums, address source) internal view {
        assembly ("memory-safe") {
            extcodecopy(source, add(sums, 256), 1, 512)
        }
    }

    /// @dev Negates the key in hand. No precompile subtracts, and multiplying by `r − 1` would cost 45,000 gas. Each half
    /// of a point's `y` becomes `p − y`, except that zero stays zero. The high word pays the low word's borrow:
    ///
    ///     0         128               192               256
    ///     | x (128) | y.c0: high, low | y.c1: high, low |
    function negate(uint256[41] memory sums) internal pure {
        assembly ("memory-safe") {
            function flip(half) {
                let high := mload(half)
                let low := mload(add(half, 32))
                if or(high, low) {
                    mstore(half, sub(sub(P_HIGH, high), gt(low, P_LOW)))
                    mstore(add(half, 32), sub(P_LOW, low))
                }
            }
            flip(add(sums, 384))
            flip(add(sums, 448))
            flip(add(sums, 640))
            flip(add(sums, 704))
        }
    }

    /// @dev Adds `V1` to `K1`, and `V2` to `tail`. The first `V2` is only copied there.
    function addKey(uint256[41] memory sums) internal view {
        _add(sums, 0, 0);
        if (sums[HAS_TAIL] != 0) return _add(sums, 512, 768);
        sums[HAS_TAIL] = 1;
        assembly ("memory-safe") {
            mcopy(add(sums, 768), add(sums, 512), 256)
        }
    }

    /// @dev Adds `tail` to `U + K2`.
    function addTail(uint256[41] memory sums) internal view {
        if (sums[HAS_TAIL] != 0) _add(sums, 768, 1024);
    }

    /// @dev Writes `K1 ‖ U + K2` over a prepared key.
    function finish(uint256[41] memory sums, bytes memory preparedKey) internal pure {
        ByteOps.checkRange(preparedKey, 0, 512);
        assembly ("memory-safe") {
            mcopy(add(preparedKey, 32), sums, 256)
            mcopy(add(preparedKey, 288), add(sums, 1024), 256)
        }
    }

    /// @dev Adds the two points at `from`, and puts the sum at `to`. Good input fails only for want of gas.
    function _add(uint256[41] memory sums, uint256 from, uint256 to) private view {
        address precompile = G2_ADD;
        bool ok;
        uint256 size;
        assembly ("memory-safe") {
            ok := staticcall(gas(), precompile, add(sums, from), 512, add(sums, to), 256)
            size := returndatasize()
        }
        if (!ok) revert Bls12381.InsufficientGas();
        if (size != 256) revert Bls12381.EIP2537Unavailable();
    }
}
