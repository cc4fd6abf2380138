// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Judge} from "../support/Judge.sol";

/// @dev The module's rules, as plainly as they can be put. It shares no code with the module, and never asks it anything.
/// Routes, assets and people are small numbers.
abstract contract Model is Judge {
    enum Kind {
        Transfer,
        Allowance,
        CallToModule,
        CallToSafe,
        CallToHandler
    }

    /// @dev One call of a request.
    struct Item {
        Kind kind;
        uint256 asset;
        uint256 payee;
        uint256 amount;
    }

    struct Request {
        uint256 route;
        uint256 epoch;
        uint256 gasFloor;
        uint256 serial;
        uint256 deadline;
        Item[] items;
        bytes32 digest;
    }

    struct Budget {
        bool exists;
        uint256 amount;
        uint256 period;
        uint256 start;
        uint256 spent;
    }

    /// @dev Routes count from 1, and this one was never published.
    uint256 internal constant UNKNOWN_ROUTE = 5;
    /// @dev Asset 0 is ETH, and 1 is a token.
    uint256 internal constant ASSETS = 2;
    uint256 internal constant PEOPLE = 4;
    /// @dev The person who owns the Safe.
    uint256 internal constant OWNER = 0;
    /// @dev What each submission is sent with.
    uint256 internal constant GAS = 3_000_000;

    struct Rules {
        uint256 main;
        uint256 delay;
        bool isOpen;
        bool onlyPayees;
        bool[PEOPLE] submitters;
        bool[PEOPLE] guardians;
        bool[PEOPLE] payees;
        Budget[ASSETS][UNKNOWN_ROUTE + 1] budgets;
    }

    Rules internal _rules;
    Rules internal _rulesBeforeReset;
    bool internal _isEnabled;
    bool internal _isPaused;
    bool internal _hadRoute;
    uint256[UNKNOWN_ROUTE + 1] internal _epochs;
    uint256[ASSETS] internal _funds;
    uint256[ASSETS][PEOPLE] internal _received;

    Request[] internal _requests;
    /// @dev The requests that were ever queued, in order.
    Request[] internal _queue;
    mapping(uint256 route => mapping(bytes32 digest => uint256 time)) internal _queuedAt;
    /// @dev How each nonce was spent: "used", "vetoed" or "cancelled".
    mapping(uint256 route => mapping(uint256 nonce => string how)) internal _spent;

    function _predictQueue(Request storage request, uint256 caller, bool isSigned) internal {
        _predictSubmission(request, caller, isSigned);
        _objectIf(request.route != _rules.main, "Wait: it is not the main route");
        _objectIf(_rules.delay == 0, "Wait: there is no delay");
        _objectIf(request.deadline < block.timestamp + _rules.delay, "Wait: it would expire first");
        _objectIf(_queuedAt[request.route][request.digest] != 0, "Wait: it is queued already");
    }

    function _applyQueue(Request storage request) internal {
        _queuedAt[request.route][request.digest] = block.timestamp;
        _queue.push(request);
    }

    function _predictExecute(Request storage request, uint256 caller, bool isSigned) internal {
        _predictSubmission(request, caller, isSigned);
        _objectIf(block.timestamp > request.deadline, "Signed: it has expired");
        _objectIf(request.gasFloor > GAS, "Whole: there is too little gas");
        bool isMain = request.route == _rules.main;
        if (isMain && _rules.delay != 0) {
            uint256 since = _queuedAt[request.route][request.digest];
            _objectIf(since == 0, "Wait: it is not queued");
            _objectIf(since != 0 && block.timestamp < since + _rules.delay, "Wait: it is early");
        }

        uint256[ASSETS] memory totals;
        for (uint256 i = 0; i < request.items.length; ++i) {
            Item storage item = request.items[i];
            _objectIf(item.kind >= Kind.CallToModule, "Rules: it calls a part of the Safe");
            if (item.kind == Kind.Transfer) totals[item.asset] += item.amount;
            if (!isMain) _predictLighter(request.route, item, totals[item.asset]);
        }
        _objectIf(totals[0] > _funds[0] || totals[1] > _funds[1], "Whole: a call fails");
    }

    function _applyExecute(Request storage request) internal {
        _spent[request.route][_nonceOf(request)] = "used";
        bool isMain = request.route == _rules.main;
        for (uint256 i = 0; i < request.items.length; ++i) {
            Item storage item = request.items[i];
            if (item.kind != Kind.Transfer) continue;
            _funds[item.asset] -= item.amount;
            _received[item.payee][item.asset] += item.amount;
            if (!isMain) _budget(request.route, item.asset).spent += item.amount;
        }
        if (isMain) _reached(_rules.delay == 0 ? "execute with no delay" : "execute after a wait");
        else _reached(_rules.onlyPayees ? "execute to listed payees" : "execute within a limit");
    }

    function _predictSpend(Request storage request) internal {
        string storage how = _spent[request.route][_nonceOf(request)];
        _objectIf(bytes(how).length != 0, string.concat("Once: its nonce was ", how));
    }

    function _predictEpoch(Request storage request) internal {
        _objectIf(request.epoch < _epochs[request.route], "Epoch: it is of an earlier one");
        _objectIf(request.epoch > _epochs[request.route], "Epoch: it is of a later one");
    }

    function _predictGuardian(uint256 caller) internal {
        _objectIf(caller != OWNER && !_rules.guardians[caller], "Rules: the caller is no guardian");
    }

    function _applyRestart() internal {
        _isPaused = false;
        for (uint256 route = 0; route <= UNKNOWN_ROUTE; ++route) ++_epochs[route];
    }

    /// @dev A limit, with its period brought up to the present.
    function _budget(uint256 route, uint256 asset) internal returns (Budget storage budget) {
        budget = _rules.budgets[route][asset];
        _rules.budgets[route][asset] = _asOfNow(budget);
    }

    function _asOfNow(Budget memory budget) internal view returns (Budget memory) {
        while (budget.exists && block.timestamp >= budget.start + budget.period) {
            budget.start += budget.period;
            budget.spent = 0;
        }
        return budget;
    }

    function _isLive(Request storage request) internal view returns (bool) {
        return block.timestamp <= request.deadline && request.epoch == _epochs[request.route] && !_isSpent(request);
    }

    function _isSpent(Request storage request) internal view returns (bool) {
        return bytes(_spent[request.route][_nonceOf(request)]).length != 0;
    }

    function _nonceOf(Request storage request) internal view returns (uint256) {
        return request.epoch * 2 ** 192 + request.gasFloor * 2 ** 128 + request.serial;
    }

    function _predictSubmission(Request storage request, uint256 caller, bool isSigned) private {
        _objectIf(!isSigned, "Signed: the route did not sign it");
        _objectIf(
            caller != OWNER && !_rules.isOpen && !_rules.submitters[caller],
            "Signed: the caller is no submitter"
        );
        _predictSpend(request);
        _predictEpoch(request);
        _objectIf(_isPaused, "Pause: it is paused");
        _objectIf(!_isEnabled, "Pause: it is switched off");
        _objectIf(request.items.length == 0, "Whole: it has no calls");
    }

    /// @param total What the request has moved of the item's asset, up to and with this item.
    function _predictLighter(uint256 route, Item storage item, uint256 total) private {
        _objectIf(item.kind != Kind.Transfer, "Limits: it is no transfer");
        if (item.kind != Kind.Transfer) return;
        Budget storage budget = _budget(route, item.asset);
        _objectIf(!budget.exists, "Limits: the route has none");
        _objectIf(budget.exists && budget.spent + total > budget.amount, "Limits: it is over the limit");
        _objectIf(item.amount == 0, "Limits: it moves nothing");
        _objectIf(_rules.onlyPayees && !_rules.payees[item.payee], "Limits: the payee is not listed");
    }
}
