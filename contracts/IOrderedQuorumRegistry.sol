// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IOrderedRegistry} from "./IOrderedRegistry.sol";

/// @title A registry whose routes may have a quorum at each step
/// @notice A quorum route is a list of steps, such as "any clerk, then two of three managers". Its keys are numbered
/// from 0 through all the steps. Its signature ends in one more word, `signers`, whose bit `j` says that key `j` signed.
/// That word must name exactly the quorum of each step, and no revoked key. It shows no order inside a step.
/// @dev `verify` and `verifyBatch` take both kinds of route, so most contracts need only `IOrderedRegistry`.
interface IOrderedQuorumRegistry is IOrderedRegistry {
    struct Step {
        /// @dev How many of the keys sign: from 1 to all of them.
        uint256 quorum;
        bytes32[] keyIds;
    }

    /// @notice A route that has a step of several keys was stored.
    event QuorumRouteCreated(bytes32 indexed routeId, Step[] steps);

    /// @notice The step at `index`, counted from 0, has a quorum of zero, or of more than its `size` keys.
    error InvalidQuorum(uint256 index, uint256 quorum, uint256 size);

    /// @notice Stores a route of steps, with 1 to 256 registered keys in all. Repeating it changes nothing. If every step
    /// has one key, this is `createRoute`: it gives that id, and emits `RouteCreated`.
    /// @dev Reverts for a bad quorum, and for an unknown, revoked or repeated key. Whether the keys of a quorum route
    /// cancel each other out depends on who signs, so that is judged at verification.
    function createQuorumRoute(Step[] calldata steps) external returns (bytes32 routeId);

    /// @notice A route's steps. Each step of a plain route has one key. Reverts for an unknown id.
    function getSteps(bytes32 routeId) external view returns (Step[] memory);

    /// @notice 2. A registry without this function has no quorum routes, and reads a batch with hints as false.
    function version() external pure returns (uint256);
}
