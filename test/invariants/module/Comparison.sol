// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Limit} from "../../../contracts/safe/Limits.sol";
import {QueueEntry} from "../../../contracts/safe/Safeguards.sol";
import {World} from "./World.sol";

/// @dev Holds what the module and the Safe report to the model.
abstract contract Comparison is World {
    function compare() external view {
        require(_module.isPaused() == _isPaused, "Pause: isPaused differs");
        for (uint256 route = 1; route <= UNKNOWN_ROUTE; ++route)
            require(_module.epochOf(bytes32(route)) == _epochs[route], "Epoch: epochOf differs");
        _compareNonces();
        _compareRules();
        _compareLimits();
        _compareQueue();
        _compareBalances(_safe, _funds);
        for (uint256 person = 0; person < PEOPLE; ++person) _compareBalances(_person(person), _received[person]);
    }

    /// @dev Those of the requests that a step can have touched.
    function _compareNonces() private view {
        for (uint256 back = 1; back <= RECENT; ++back) {
            if (back <= _requests.length) _compareNonce(_requests[_requests.length - back]);
            if (back <= _queue.length) _compareNonce(_queue[_queue.length - back]);
        }
    }

    function _compareNonce(Request storage request) private view {
        require(
            _module.isNonceUsed(bytes32(request.route), _nonceOf(request)) == _isSpent(request),
            "Once: isNonceUsed differs"
        );
    }

    function _compareRules() private view {
        require(_module.route() == bytes32(_rules.main), "Rules: the main route differs");
        require(_module.delay() == _rules.delay, "Rules: the delay differs");
        require(_module.isOpen() == _rules.isOpen, "Rules: isOpen differs");
        require(_module.onlyPayees() == _rules.onlyPayees, "Rules: onlyPayees differs");
        require(_isSame(_module.submitters(), _rules.submitters), "Rules: the submitters differ");
        require(_isSame(_module.guardians(), _rules.guardians), "Rules: the guardians differ");
        require(_isSame(_module.payees(), _rules.payees), "Rules: the payees differ");
    }

    function _compareLimits() private view {
        Limit[] memory limits = _module.limits();
        Budget[ASSETS][UNKNOWN_ROUTE + 1] memory reported;
        for (uint256 i = 0; i < limits.length; ++i) {
            Limit memory limit = limits[i];
            Budget[ASSETS] memory ofRoute = reported[uint256(limit.routeId)];
            uint256 asset = limit.token == address(0) ? 0 : 1;
            require(!ofRoute[asset].exists, "Limits: one is listed twice");
            ofRoute[asset] = Budget(true, limit.amount, limit.period, limit.periodStart, limit.spent);
        }
        for (uint256 route = 1; route <= UNKNOWN_ROUTE; ++route) {
            for (uint256 asset = 0; asset < ASSETS; ++asset) {
                bytes32 expected = keccak256(abi.encode(_asOfNow(_rules.budgets[route][asset])));
                require(keccak256(abi.encode(reported[route][asset])) == expected, "Limits: one differs");
            }
        }
    }

    function _compareQueue() private view {
        QueueEntry[] memory entries = _module.queued(0, type(uint256).max);
        uint256 found;
        for (uint256 i = 0; i < _queue.length; ++i) {
            Request storage request = _queue[i];
            if (!_isLive(request)) continue;
            require(found < entries.length, "Wait: the queue hides an approval");
            QueueEntry memory entry = entries[found++];
            require(
                entry.routeId == bytes32(request.route) &&
                    entry.nonce == _nonceOf(request) &&
                    entry.digest == request.digest &&
                    entry.queuedAt == _queuedAt[request.route][request.digest],
                "Wait: an entry of the queue differs"
            );
        }
        require(found == entries.length, "Wait: the queue lists a dead approval");
    }

    function _compareBalances(address holder, uint256[ASSETS] storage expected) private view {
        require(holder.balance == expected[0] && _token.balanceOf(holder) == expected[1], "Whole: a balance differs");
    }

    function _isSame(address[] memory list, bool[PEOPLE] storage expected) private pure returns (bool) {
        bool[PEOPLE] memory listed;
        for (uint256 i = 0; i < list.length; ++i) {
            uint256 person = uint160(list[i]) - uint160(_person(0));
            if (listed[person]) return false;
            listed[person] = true;
        }
        return keccak256(abi.encode(listed)) == keccak256(abi.encode(expected));
    }
}
