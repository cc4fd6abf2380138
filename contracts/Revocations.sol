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
        /// @dev The number of the next key.
        uint48 next;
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
        return self.next++;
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
                if (self.words[list.readUint(offset, INDEX_SIZE)] & list.readWord(offset + INDEX_SIZE) != 0) return true;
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

    /// @dev The watch list and the places of the keys with these numbers.
    function watch(uint256[] memory numbers) internal pure returns (bytes memory list, bytes memory places) {
        list = new bytes(numbers.length * ENTRY_SIZE);
        places = new bytes(numbers.length * PLACE_SIZE);
        // A hash table from a word's index to its entry plus one. It is never more than half full.
        uint256[] memory table = new uint256[](2 * numbers.length);
        uint256 entries = 0;
        unchecked {
            for (uint256 j = 0; j < numbers.length; ++j) {
                uint256 slot = _slotOf(table, list, numbers[j] >> 8);
                if (table[slot] == 0) table[slot] = ++entries;
                uint256 entry = table[slot] - 1;
                _mark(list, entry * ENTRY_SIZE, numbers[j]);
                places.writeUint(j * PLACE_SIZE, PLACE_SIZE, (entry << 8) | (numbers[j] & 0xff));
            }
            list = list.slice(0, entries * ENTRY_SIZE);
        }
    }

    /// @dev The slot of the table that holds this word, or else the free one where it belongs.
    function _slotOf(uint256[] memory table, bytes memory list, uint256 index) private pure returns (uint256 slot) {
        unchecked {
            slot = uint256(keccak256(abi.encode(index))) % table.length;
            while (table[slot] != 0 && list.readUint((table[slot] - 1) * ENTRY_SIZE, INDEX_SIZE) != index) {
                slot = (slot + 1) % table.length;
            }
        }
    }

    /// @dev Puts a key in the entry at `offset`.
    function _mark(bytes memory list, uint256 offset, uint256 number) private pure {
        list.writeUint(offset, INDEX_SIZE, number >> 8);
        unchecked {
            list.writeWord(offset + INDEX_SIZE, list.readWord(offset + INDEX_SIZE) | (1 << (number & 0xff)));
        }
    }
}
