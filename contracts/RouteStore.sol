// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OrderedSignature} from "./crypto/OrderedSignature.sol";
import {QuorumKey} from "./crypto/QuorumKey.sol";
import {Quorums} from "./crypto/Quorums.sol";
import {Revocations} from "./Revocations.sol";
import {ByteOps} from "./utils/ByteOps.sol";
import {CodeStore} from "./utils/CodeStore.sol";

/// @title Where each part of a route is kept
/// @notice What never changes is one `CodeStore`. The last three parts are for quorum routes only:
///
///     | key (512) | watch list (37 a word) | key ids (32 each) | shape (2 a step) | sources (20 each) | places (2 each) |
///
/// The key is a plain route's prepared key, or a quorum route's base. The largest route has 256 keys in 256 words and 255
/// steps. It takes 24,319 bytes with the STOP, and a contract may have 24,576.
/// @dev Part of `OrderedRegistry`. See `Revocations`, `Quorums` and `QuorumKey` for the parts. Offsets are sums of 16-bit
/// counts, so they cannot overflow.
library RouteStore {
    using CodeStore for address;

    /// @dev All but the last field share one slot.
    struct Route {
        /// @dev Zero for an unknown route.
        address data;
        /// @dev The count of revocations when the route was last found active, and `revoked` was brought up to date.
        uint48 checkedAt;
        uint16 size;
        uint16 words;
        /// @dev Zero for a plain route. Any other has a step of two keys or more, and so at most 255 steps.
        uint8 steps;
        /// @dev Whether `revoked` is not zero, which spares most routes a read of its slot.
        bool holdsRevoked;
        /// @dev The keys of a quorum route that were revoked by then, with bit `j` for key `j`.
        uint256 revoked;
    }

    /// @dev What a route takes from its keys, in their order.
    struct Members {
        bytes32[] keyIds;
        bytes[] publicKeys;
        uint256[] numbers;
        bytes sources;
    }

    uint256 private constant KEY_SIZE = OrderedSignature.KEY_SIZE;

    /// @dev Stores a new route, none of whose keys is revoked.
    /// @param shape Empty for a plain route.
    function write(
        Route storage route,
        bytes memory key,
        Members memory members,
        bytes memory shape,
        uint48 revocations
    ) internal {
        (bytes memory list, uint256[] memory entries) = Revocations.watch(members.numbers);
        bytes memory data = abi.encodePacked(key, list, members.keyIds);
        if (shape.length != 0) {
            data = bytes.concat(data, shape, members.sources, Revocations.placesOf(members.numbers, entries));
        }
        route.data = CodeStore.write(data);
        route.checkedAt = revocations;
        route.size = uint16(members.keyIds.length);
        route.words = uint16(list.length / Revocations.ENTRY_SIZE);
        route.steps = uint8(shape.length / Quorums.STEP_SIZE);
    }

    /// @dev It takes `Route.data`, which `verify` has already read.
    function keyAt(address data) internal view returns (bytes memory) {
        return data.read(0, KEY_SIZE);
    }

    function watchList(Route storage route) internal view returns (bytes memory) {
        unchecked {
            return route.data.read(KEY_SIZE, Revocations.ENTRY_SIZE * route.words);
        }
    }

    function keyIds(Route storage route) internal view returns (bytes32[] memory ids) {
        ids = new bytes32[](route.size);
        unchecked {
            bytes memory packed = route.data.read(KEY_SIZE + Revocations.ENTRY_SIZE * route.words, 32 * ids.length);
            for (uint256 i = 0; i < ids.length; ++i) ids[i] = bytes32(ByteOps.readWord(packed, 32 * i));
        }
    }

    /// @dev A plain route's shape is empty, and its sources mean nothing.
    function shapeAndSources(Route storage route) internal view returns (bytes memory shape, bytes memory sources) {
        (address data, uint256 size, uint256 words, uint256 steps) = (route.data, route.size, route.words, route.steps);
        unchecked {
            uint256 offset = _shapeOffset(size, words);
            shape = data.read(offset, Quorums.STEP_SIZE * steps);
            sources = data.read(offset + shape.length, QuorumKey.SOURCE_SIZE * size);
        }
    }

    function places(Route storage route) internal view returns (bytes memory) {
        (uint256 size, uint256 steps) = (route.size, route.steps);
        unchecked {
            uint256 offset = _shapeOffset(size, route.words) + Quorums.STEP_SIZE * steps + QuorumKey.SOURCE_SIZE * size;
            return route.data.read(offset, Revocations.PLACE_SIZE * size);
        }
    }

    function _shapeOffset(uint256 size, uint256 words) private pure returns (uint256) {
        unchecked {
            return KEY_SIZE + Revocations.ENTRY_SIZE * words + 32 * size;
        }
    }
}
