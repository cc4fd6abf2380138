// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Bounds-checked reads and writes inside `bytes memory`
/// @dev In memory a `bytes` value is `| length (32) | data |`, and the variable points at the length.
library ByteOps {
    /// @notice A read or write would pass the end of a value.
    error OutOfBounds();

    /// @dev Like `new bytes(length)`, without the cost of clearing it: the caller must write every byte. Only the
    /// padding of the last word is cleared.
    ///
    ///     | length (32) | whatever was there | zeros, up to a word | ← the new free memory pointer
    function allocate(uint256 length) internal pure returns (bytes memory data) {
        if (length > type(uint32).max) revert OutOfBounds();
        assembly ("memory-safe") {
            data := mload(0x40)
            mstore(data, length)
            mstore(add(add(data, 32), length), 0)
            mstore(0x40, add(data, and(add(length, 63), not(31))))
        }
    }

    /// @dev Copies `length` bytes from `source[start:]` over `target[offset:]`.
    function copy(
        bytes memory target,
        uint256 offset,
        bytes memory source,
        uint256 start,
        uint256 length
    ) internal pure {
        checkRange(target, offset, length);
        checkRange(source, start, length);
        assembly ("memory-safe") {
            mcopy(add(add(target, 32), offset), add(add(source, 32), start), length)
        }
    }

    /// @dev `data[start:start + length]`, as a new value.
    function slice(bytes memory data, uint256 start, uint256 length) internal pure returns (bytes memory part) {
        checkRange(data, start, length);
        part = allocate(length);
        assembly ("memory-safe") {
            mcopy(add(part, 32), add(add(data, 32), start), length)
        }
    }

    /// @dev `keccak256(data[start:start + length])`, without a copy.
    function hashRange(bytes memory data, uint256 start, uint256 length) internal pure returns (bytes32 hash) {
        checkRange(data, start, length);
        assembly ("memory-safe") {
            hash := keccak256(add(add(data, 32), start), length)
        }
    }

    /// @dev `words` in memory, in one copy. The compiler's own conversion goes word by word.
    ///
    ///     | count (32) | words (32 each) |
    function toMemory(bytes32[] calldata words) internal pure returns (bytes32[] memory result) {
        bytes memory buffer = allocate(32 * words.length);
        assembly ("memory-safe") {
            result := buffer
            mstore(result, words.length)
            calldatacopy(add(result, 32), words.offset, mul(32, words.length))
        }
    }

    /// @dev The big-endian word at `data[offset:]`.
    function readWord(bytes memory data, uint256 offset) internal pure returns (uint256 value) {
        checkRange(data, offset, 32);
        assembly ("memory-safe") {
            value := mload(add(add(data, 32), offset))
        }
    }

    /// @dev Writes a big-endian word over `data[offset:]`.
    function writeWord(bytes memory data, uint256 offset, uint256 value) internal pure {
        checkRange(data, offset, 32);
        assembly ("memory-safe") {
            mstore(add(add(data, 32), offset), value)
        }
    }

    /// @dev The big-endian number in `data[offset:offset + size]`, for a size of at most 32. Of the word that is loaded:
    ///
    ///     | the number (size) | shifted out |
    function readUint(bytes memory data, uint256 offset, uint256 size) internal pure returns (uint256 value) {
        checkRange(data, offset, size);
        assembly ("memory-safe") {
            value := shr(sub(256, mul(8, size)), mload(add(add(data, 32), offset)))
        }
    }

    /// @dev Writes the low `size` bytes of `value`, at most 32, over `data[offset:]`. They pass through the scratch space:
    ///
    ///     | dropped | copied (size) |
    function writeUint(bytes memory data, uint256 offset, uint256 size, uint256 value) internal pure {
        checkRange(data, offset, size);
        assembly ("memory-safe") {
            mstore(0, value)
            mcopy(add(add(data, 32), offset), sub(32, size), size)
        }
    }

    /// @dev Reverts unless `data[start:start + length]` exists.
    function checkRange(bytes memory data, uint256 start, uint256 length) internal pure {
        bytes4 selector = OutOfBounds.selector;
        // In assembly it is small enough for the compiler to inline. If the subtraction wraps, the first test has failed.
        assembly ("memory-safe") {
            if or(gt(start, mload(data)), gt(length, sub(mload(data), start))) {
                mstore(0, selector)
                revert(0, 4)
            }
        }
    }
}
