// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Time} from "@openzeppelin/contracts/utils/types/Time.sol";

/// @notice A route may transfer up to `amount` of `token` in each period.
struct Limit {
    bytes32 routeId;
    /// @dev Zero for the native coin.
    address token;
    /// @dev In seconds. Periods follow each other without a gap, from when the limit was first set.
    uint48 period;
    /// @dev When the period began in which `spent` was spent.
    uint48 periodStart;
    uint128 amount;
    uint128 spent;
}

/// @title A short list of limits, with at most one for a route and a token
/// @dev A list, so that the rules in force can be read without logs. Nothing carries over to the next period, so a route
/// can move twice its amount in the moments around the end of one.
library Limits {
    uint256 internal constant MAX_COUNT = 32;

    /// @notice The route has no limit for this token, so it may not move it.
    error NoLimit(bytes32 routeId, address token);

    /// @notice The transfer is more than the route has left until `resetsAt`.
    error LimitExceeded(address token, uint256 amount, uint256 remaining, uint256 resetsAt);

    /// @notice A period is at least a second long, and has begun.
    error InvalidPeriod();

    /// @notice There are 32 limits already.
    error TooManyLimits();

    /// @notice The route already has a limit for this token.
    error LimitExists(bytes32 routeId, address token);

    /// @dev Adds or changes a limit. A change keeps what was spent in this period, so that lowering one frees nothing.
    /// A new length counts from the start of this period, so a shorter one may end it at once.
    function set(Limit[] storage limits, bytes32 routeId, address token, uint128 amount, uint48 period) internal {
        if (period == 0) revert InvalidPeriod();
        uint256 index = _find(limits, routeId, token);
        if (index == limits.length) {
            if (index == MAX_COUNT) revert TooManyLimits();
            limits.push(Limit(routeId, token, period, Time.timestamp(), amount, 0));
        } else {
            Limit memory limit = _current(limits[index]);
            (limit.amount, limit.period) = (amount, period);
            limits[index] = limit;
        }
    }

    function remove(Limit[] storage limits, bytes32 routeId, address token) internal {
        uint256 index = _known(limits, routeId, token);
        limits[index] = limits[limits.length - 1];
        limits.pop();
    }

    /// @dev Hands a limit to another route, with what has been spent of it.
    function move(Limit[] storage limits, bytes32 routeId, address token, bytes32 newRouteId) internal {
        if (_find(limits, newRouteId, token) != limits.length) revert LimitExists(newRouteId, token);
        limits[_known(limits, routeId, token)].routeId = newRouteId;
    }

    /// @dev Takes over what was spent of the same limit elsewhere, if there is one here with the same period. What was
    /// spent here still counts, if it is more.
    function carry(Limit[] storage limits, Limit memory earlier) internal {
        uint256 index = _find(limits, earlier.routeId, earlier.token);
        if (index == limits.length || limits[index].period != earlier.period) return;
        if (earlier.periodStart > Time.timestamp()) revert InvalidPeriod();
        uint128 spent = _current(limits[index]).spent;
        (limits[index].periodStart, limits[index].spent) = (
            earlier.periodStart,
            earlier.spent > spent ? earlier.spent : spent
        );
    }

    function spend(Limit[] storage limits, bytes32 routeId, address token, uint256 amount) internal {
        Limit storage stored = limits[_known(limits, routeId, token)];
        Limit memory limit = _current(stored);
        uint256 remaining = limit.amount > limit.spent ? limit.amount - limit.spent : 0;
        if (amount > remaining)
            revert LimitExceeded(token, amount, remaining, uint256(limit.periodStart) + limit.period);
        (stored.periodStart, stored.spent) = (limit.periodStart, limit.spent + uint128(amount));
    }

    /// @dev Reverts if the route has a limit for any token.
    function ensureNone(Limit[] storage limits, bytes32 routeId) internal view {
        for (uint256 i = 0; i < limits.length; ++i) {
            if (limits[i].routeId == routeId) revert LimitExists(routeId, limits[i].token);
        }
    }

    /// @dev Each as it stands now.
    function all(Limit[] storage limits) internal view returns (Limit[] memory list) {
        list = new Limit[](limits.length);
        for (uint256 i = 0; i < list.length; ++i) list[i] = _current(limits[i]);
    }

    /// @dev A copy, brought forward to the present period.
    function _current(Limit storage stored) private view returns (Limit memory limit) {
        limit = stored;
        uint48 elapsed = Time.timestamp() - limit.periodStart;
        if (elapsed >= limit.period) {
            limit.periodStart += elapsed - (elapsed % limit.period);
            limit.spent = 0;
        }
    }

    function _known(Limit[] storage limits, bytes32 routeId, address token) private view returns (uint256 index) {
        index = _find(limits, routeId, token);
        if (index == limits.length) revert NoLimit(routeId, token);
    }

    /// @dev The index, or the length if there is none.
    function _find(Limit[] storage limits, bytes32 routeId, address token) private view returns (uint256 index) {
        while (index < limits.length && (limits[index].routeId != routeId || limits[index].token != token)) ++index;
    }
}
