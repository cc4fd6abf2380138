// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ByteOps} from "./utils/ByteOps.sol";

/// @title Which keys are revoked, as a bitmap
/// @notice Keys are numbered as they register, and key `n` is bit `n % 256` of word `n / 256`. A route keeps a watch
/// list, with an entry for each word that holds one of its keys, so checking the route reads each such word once:
///
///     | index of the word (5) | mask of the route's keys in it (32) |
///
/// To tell which of its keys are revoked, a route also keeps each key's place:
///
///     | entry of the watch list (1) | bit of that word (1) |
///
/// @dev Part of `OrderedRegistry`. A route has at most 256 keys, so no offset here can overflow.
library Revocations {
    using ByteOps for bytes;

    struct State {
        /// @dev The number of the latest key.
        uint48 latest;
        /// @dev How many keys have been revoked. Raising it puts every route in doubt at once, however many there are.
        uint48 count;
        mapping(uint256 index => uint256 bits) words;
    }

    uint256 internal constant ENTRY_SIZE = INDEX_SIZE + 32;
    uint256 internal constant PLACE_SIZE = 2;

    /// @dev A key's number is 6 bytes, of which the last is its bit.
    uint256 private constant INDEX_SIZE = 5;

    /// @dev Gives a new key its number.
    function enrol(State storage self) internal returns (uint48 number) {
        return ++self.latest;
    }

    /// @dev Revokes a key that is not yet revoked.
    function revoke(State storage self, uint256 number) internal {
        self.words[number >> 8] |= 1 << (number & 0xff);
        ++self.count;
    }

    function isRevoked(State storage self, uint256 number) internal view returns (bool) {
        return (self.words[number >> 8] >> (number & 0xff)) & 1 != 0;
    }

    /// @dev Whether any key of a watch list is revoked.
    function anyRevoked(State storage self, bytes memory list) internal view returns (bool) {
        unchecked {
            for (uint256 offset = 0; offset < list.length; offset += ENTRY_SIZE) {
                if (self.words[list.readUint(offset, INDEX_SIZE)] & list.readWord(offset + INDEX_SIZE) != 0)
                    return true;
            }
        }
        return false;
    }

    /// @dev The revoked keys of a route, with bit `j` for its key `j`.
    function whichRevoked(
        State storage self,
        bytes memory list,
        bytes memory places
    ) internal view returns (uint256 set) {
        unchecked {
            for (uint256 j = 0; j < places.length / PLACE_SIZE; ++j) {
                uint256 place = places.readUint(j * PLACE_SIZE, PLACE_SIZE);
                uint256 word = self.words[list.readUint((place >> 8) * ENTRY_SIZE, INDEX_SIZE)];
                set |= ((word >> (place & 0xff)) & 1) << j;
            }
        }
    }

    /// @dev The watch list of the keys with these numbers, and for each key its entry there.
    function watch(uint256[] memory numbers) internal pure returns (bytes memory list, uint256[] memory entries) {
        entries = new uint256[](numbers.length);
        // For each entry, the index of its word and its mask.
        uint256[] memory indexes = new uint256[](numbers.length);
        uint256[] memory masks = new uint256[](numbers.length);
        // A hash table from a word's index to its entry plus one. It is never more than half full.
        uint256[] memory table = new uint256[](2 * numbers.length);
        uint256 size = 0;
        uint256 entry = 0;
        unchecked {
            for (uint256 j = 0; j < numbers.length; ++j) {
                uint256 number = numbers[j];
                // Keys that registered together share a word, and need no search.
                if (j == 0 || indexes[entry] != number >> 8) {
                    uint256 slot = _slotOf(table, indexes, number >> 8);
                    if (table[slot] == 0) table[slot] = ++size;
                    entry = table[slot] - 1;
                    indexes[entry] = number >> 8;
                }
                masks[entry] |= 1 << (number & 0xff);
                entries[j] = entry;
            }
        }
        list = _pack(indexes, masks, size);
    }

    /// @dev The places of the keys with these numbers, from the entries that `watch` gave them.
    function placesOf(uint256[] memory numbers, uint256[] memory entries) internal pure returns (bytes memory places) {
        places = new bytes(numbers.length * PLACE_SIZE);
        unchecked {
            for (uint256 j = 0; j < numbers.length; ++j) {
                places.writeUint(j * PLACE_SIZE, PLACE_SIZE, (entries[j] << 8) | (numbers[j] & 0xff));
            }
        }
    }

    /// @dev The slot of the table that holds this word, or else the free one where it belongs.
    function _slotOf(
        uint256[] memory table,
        uint256[] memory indexes,
        uint256 index
    ) private pure returns (uint256 slot) {
        slot = uint256(keccak256(abi.encode(index))) % table.length;
        while (table[slot] != 0 && indexes[table[slot] - 1] != index) slot = (slot + 1) % table.length;
    }

    function _pack(
        uint256[] memory indexes,
        uint256[] memory masks,
        uint256 size
    ) private pure returns (bytes memory list) {
        list = new bytes(size * ENTRY_SIZE);
        for (uint256 entry = 0; entry < size; ++entry) {
            list.writeUint(entry * ENTRY_SIZE, INDEX_SIZE, indexes[entry]);
            list.writeWord(entry * ENTRY_SIZE + INDEX_SIZE, masks[entry]);
        }
    }
}
