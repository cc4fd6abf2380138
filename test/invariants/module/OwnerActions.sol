// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {World} from "./World.sol";

/// @dev Changes of the rules. Now and then someone other than the Safe tries one.
abstract contract OwnerActions is World {
    bool private _wasReset;

    function _changeAnyRule() internal {
        uint256 roll = _below(20);
        if (roll < 2) _setRoute(_anyRoute());
        else if (roll < 6) _setLimit(_anyRoute(), _below(ASSETS));
        else if (roll < 7) _removeLimit(_likelyLighter(), _below(ASSETS));
        else if (roll < 9) _moveLimit(_likelyLighter(), _below(ASSETS), _anyRoute());
        else if (roll < 11) _setDelay([0, 1 hours, 1 days, 30 days, 30 days + 1][_below(5)]);
        else if (roll < 13) _setListed("setPayee", _rules.payees);
        else if (roll < 14) _setListed("setGuardian", _rules.guardians);
        else if (roll < 15) _setListed("setSubmitter", _rules.submitters);
        else if (roll < 16) _setOnlyPayees(_oneIn(2));
        else if (roll < 17) _setOpen(_oneIn(2));
        else if (roll < 18) _carrySpent();
        else if (roll < 19) _restart();
        else if (_oneIn(2)) _switchModule();
        else _startAfresh();
    }

    /// @dev A reset, and then enough rules for there to be something to approve.
    function _startAfresh() internal {
        if (_change("reset", abi.encodeCall(_module.reset, ()))) {
            _rulesBeforeReset = _rules;
            delete _rules;
            (_wasReset, _isPaused) = (true, false);
            if (_hadRoute) _applyRestart();
        }
        _setRoute(1);
        _setDelay(1 hours);
        for (uint256 asset = 0; asset < ASSETS; ++asset) _setLimit(2, asset);
        _setOnlyPayees(_oneIn(2));
        for (uint256 i = 0; i < PEOPLE; ++i) _setListed("setPayee", _rules.payees);
        if (_oneIn(2)) _carrySpent();
    }

    function _restart() internal {
        if (_change("restart", abi.encodeCall(_module.restart, ()))) _applyRestart();
    }

    /// @dev As in Safe's own app, with no restart or reset.
    function _switchModule() internal {
        bytes memory data =
            _isEnabled
                ? abi.encodeWithSignature("disableModule(address,address)", address(1), _module)
                : abi.encodeWithSignature("enableModule(address)", _module);
        if (_judge("switch", _asSafe(_safe, data))) _isEnabled = !_isEnabled;
    }

    function _cancel(Request storage request) internal {
        _predictSpend(request);
        if (_change("cancel", abi.encodeCall(_module.cancel, (bytes32(request.route), _nonceOf(request)))))
            _spent[request.route][_nonceOf(request)] = "cancelled";
    }

    function _setRoute(uint256 route) private {
        _objectIf(route == UNKNOWN_ROUTE, "Rules: the route is unknown");
        _objectIf(_budget(route, 0).exists || _budget(route, 1).exists, "Limits: the main route would have one");
        if (!_change("setRoute", abi.encodeCall(_module.setRoute, (bytes32(route))))) return;
        if (_rules.main != 0 && _rules.main != route) ++_epochs[_rules.main];
        (_rules.main, _hadRoute) = (route, true);
    }

    function _setLimit(uint256 route, uint256 asset) private {
        uint128 amount = uint128(10 * _below(12));
        uint48 period = _oneIn(15) ? 0 : [1 days, 7 days, 90 days][_below(3)];
        _predictLighterRole(route);
        _objectIf(period == 0, "Limits: the period is empty");
        bytes memory data = abi.encodeCall(_module.setLimit, (bytes32(route), _assetAddress(asset), amount, period));
        if (!_change("setLimit", data)) return;
        Budget storage budget = _budget(route, asset);
        if (!budget.exists) budget.start = block.timestamp;
        (budget.exists, budget.amount, budget.period, _hadRoute) = (true, amount, period, true);
    }

    function _removeLimit(uint256 route, uint256 asset) private {
        _objectIf(!_budget(route, asset).exists, "Limits: the route has none");
        if (_change("removeLimit", abi.encodeCall(_module.removeLimit, (bytes32(route), _assetAddress(asset)))))
            _dropBudget(route, asset);
    }

    function _moveLimit(uint256 route, uint256 asset, uint256 heir) private {
        _predictLighterRole(heir);
        _objectIf(!_budget(route, asset).exists, "Limits: the route has none");
        _objectIf(_budget(heir, asset).exists, "Limits: the heir has one");
        bytes memory data = abi.encodeCall(_module.moveLimit, (bytes32(route), _assetAddress(asset), bytes32(heir)));
        if (!_change("moveLimit", data)) return;
        _rules.budgets[heir][asset] = _rules.budgets[route][asset];
        _dropBudget(route, asset);
    }

    function _carrySpent() private {
        _objectIf(!_wasReset, "Limits: there is nothing to carry");
        if (!_change("carrySpent", abi.encodeCall(_module.carrySpent, (_module)))) return;
        for (uint256 route = 1; route < UNKNOWN_ROUTE; ++route) {
            for (uint256 asset = 0; asset < ASSETS; ++asset) {
                Budget memory earlier = _asOfNow(_rulesBeforeReset.budgets[route][asset]);
                Budget storage budget = _budget(route, asset);
                if (!earlier.exists || !budget.exists || earlier.period != budget.period) continue;
                _reached("carrySpent into a limit");
                budget.start = earlier.start;
                if (earlier.spent > budget.spent) budget.spent = earlier.spent;
            }
        }
    }

    function _setDelay(uint256 delay) private {
        _objectIf(delay > 30 days, "Wait: it is over 30 days");
        if (_change("setDelay", abi.encodeCall(_module.setDelay, (delay)))) _rules.delay = delay;
    }

    function _setListed(string memory setter, bool[PEOPLE] storage list) private {
        (uint256 person, bool allowed) = (_below(PEOPLE), !_oneIn(3));
        if (_change(setter, abi.encodeWithSignature(string.concat(setter, "(address,bool)"), _person(person), allowed)))
            list[person] = allowed;
    }

    function _setOnlyPayees(bool isOn) private {
        if (_change("setOnlyPayees", abi.encodeCall(_module.setOnlyPayees, (isOn)))) _rules.onlyPayees = isOn;
    }

    function _setOpen(bool isOpen) private {
        if (_change("setOpen", abi.encodeCall(_module.setOpen, (isOpen)))) _rules.isOpen = isOpen;
    }

    /// @dev Route 2 gets limits after each reset.
    function _likelyLighter() private returns (uint256) {
        return _oneIn(2) ? 2 : _anyRoute();
    }

    function _predictLighterRole(uint256 route) private {
        _objectIf(route == UNKNOWN_ROUTE, "Rules: the route is unknown");
        _objectIf(route == _rules.main, "Limits: the main route would have one");
    }

    function _dropBudget(uint256 route, uint256 asset) private {
        delete _rules.budgets[route][asset];
        ++_epochs[route];
    }

    function _change(string memory action, bytes memory data) private returns (bool) {
        bool isImpostor = _oneIn(7);
        _objectIf(isImpostor, "Rules: the caller is not the Safe");
        return _judge(action, isImpostor ? _asPerson(_below(PEOPLE), data) : _asSafe(address(_module), data));
    }
}
