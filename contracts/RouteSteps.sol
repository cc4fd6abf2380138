// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Hashes} from "./crypto/Hashes.sol";
import {OrderedSignature} from "./crypto/OrderedSignature.sol";
import {Quorums} from "./crypto/Quorums.sol";
import {IOrderedQuorumRegistry} from "./IOrderedQuorumRegistry.sol";
import {ByteOps} from "./utils/ByteOps.sol";

/// @title Between a list of steps, and the key ids and shape that a route keeps
/// @dev Part of `OrderedRegistry`. See `Quorums` for the shape.
library RouteSteps {
    /// @dev Reverts unless every quorum can be met, and there are 1 to 256 keys.
    function flatten(
        IOrderedQuorumRegistry.Step[] calldata steps
    ) internal pure returns (bytes32[] memory keyIds, bytes memory shape) {
        uint256 count = 0;
        for (uint256 i = 0; i < steps.length; ++i) count += steps[i].keyIds.length;
        OrderedSignature.checkSignerCount(count);

        keyIds = new bytes32[](count);
        shape = new bytes(Quorums.STEP_SIZE * steps.length);
        count = 0;
        for (uint256 i = 0; i < steps.length; ++i) {
            bytes32[] calldata ids = steps[i].keyIds;
            uint256 quorum = steps[i].quorum;
            if (quorum == 0 || quorum > ids.length) revert IOrderedQuorumRegistry.InvalidQuorum(i, quorum, ids.length);
            Quorums.setStep(shape, i, quorum, ids.length);
            for (uint256 j = 0; j < ids.length; ++j) keyIds[count + j] = ids[j];
            count += ids.length;
        }
    }

    /// @dev The inverse of `flatten`. An empty shape stands for steps of one key.
    function expand(
        bytes32[] memory keyIds,
        bytes memory shape
    ) internal pure returns (IOrderedQuorumRegistry.Step[] memory steps) {
        // Zero bytes are a step with one key and a quorum of one.
        if (shape.length == 0) shape = new bytes(Quorums.STEP_SIZE * keyIds.length);
        steps = new IOrderedQuorumRegistry.Step[](shape.length / Quorums.STEP_SIZE);
        uint256 next = 0;
        for (uint256 i = 0; i < steps.length; ++i) {
            (uint256 quorum, uint256 size) = Quorums.stepAt(shape, i);
            bytes32[] memory ids = new bytes32[](size);
            for (uint256 j = 0; j < size; ++j) ids[j] = keyIds[next + j];
            next += size;
            steps[i] = IOrderedQuorumRegistry.Step(quorum, ids);
        }
    }

    /// @dev The id of the quorum route that `flatten` gave.
    function routeId(bytes32[] memory keyIds, bytes memory shape) internal pure returns (bytes32) {
        unchecked {
            uint256 steps = shape.length / Quorums.STEP_SIZE;
            bytes memory words = ByteOps.allocate(32 * (2 * steps + keyIds.length));
            uint256 next = 0;
            for (uint256 i = 0; i < steps; ++i) {
                (uint256 quorum, uint256 size) = Quorums.stepAt(shape, i);
                ByteOps.writeWord(words, 32 * (2 * i + next), quorum);
                ByteOps.writeWord(words, 32 * (2 * i + next + 1), size);
                for (; size > 0; --size) {
                    ByteOps.writeWord(words, 32 * (2 * i + next + 2), uint256(keyIds[next]));
                    ++next;
                }
            }
            return Hashes.quorumRouteId(words);
        }
    }
}
