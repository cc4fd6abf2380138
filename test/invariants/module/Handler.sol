// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {VM} from "../support/Vm.sol";
import {Comparison} from "./Comparison.sol";
import {OwnerActions} from "./OwnerActions.sol";
import {RouteActions} from "./RouteActions.sol";

/// @dev What the fuzzer calls. Each step is one move by the routes, the guardians, the owners or the clock.
contract Handler is OwnerActions, RouteActions, Comparison {
    function start(string calldata release, string calldata name) external {
        _stir(uint256(keccak256(bytes(release))));
        VM.warp(1_800_000_000);
        _build(release, name);
        _startAfresh();
        _switchModule();
        _draft();
    }

    function step(uint256 seed) external {
        _stir(seed);
        // Little can happen during a pause, or while the module is off, so neither lasts long.
        if (_isPaused && _oneIn(5)) return _restart();
        if (!_isEnabled && _oneIn(5)) return _switchModule();

        uint256 roll = _below(100);
        if (roll < 30) _submit(_draft());
        else if (roll < 34) _submit(_vary(_recent()));
        else if (roll < 39) _submitToQueue(_recent());
        else if (roll < 55) _execute(_recent());
        else if (roll < 69) _waitAndExecute(_recent());
        else if (roll < 73) _veto(_oneIn(3) ? _draft() : _recent());
        else if (roll < 75) _pause();
        else if (roll < 77) _cancel(_recent());
        else if (roll < 78) _mark(_recent(), false);
        else if (roll < 80) _simulate(_recent());
        else _changeAnyRule();
    }

    /// @dev Mostly in the way that the rules ask for.
    function _submit(Request storage request) private {
        bool mustWait = request.route == _rules.main && _rules.delay != 0;
        if (mustWait != _oneIn(8)) _submitToQueue(request);
        else _execute(request);
    }

    /// @dev Goes to within a second of the end of the request's wait, of its deadline, or of its limit's period.
    function _waitAndExecute(Request storage request) private {
        Budget storage budget = _budget(request.route, _below(ASSETS));
        uint256 edge =
            budget.exists ? budget.start + budget.period : _queuedAt[request.route][request.digest] + _rules.delay;
        if (_oneIn(4) && request.deadline != type(uint256).max) edge = request.deadline;
        if (edge > block.timestamp) VM.warp(edge - 1 + _below(3));
        _execute(request);
    }

    function _veto(Request storage request) private {
        uint256 caller = _below(PEOPLE);
        _predictGuardian(caller);
        _predictEpoch(request);
        _predictSpend(request);
        if (
            !_judge(
                "veto",
                _asPerson(caller, abi.encodeCall(_module.veto, (bytes32(request.route), _nonceOf(request))))
            )
        ) return;
        _spent[request.route][_nonceOf(request)] = "vetoed";
        if (_queuedAt[request.route][request.digest] != 0) _reached("veto of a queued approval");
        // Left to chance, few would be tried again.
        if (_oneIn(3)) _veto(request);
        if (_oneIn(2)) _submit(request);
        else _waitAndExecute(request);
    }

    function _pause() private {
        uint256 caller = _below(PEOPLE);
        _predictGuardian(caller);
        if (_judge("pause", _asPerson(caller, abi.encodeCall(_module.pause, ())))) _isPaused = true;
    }

    function _recent() private returns (Request storage) {
        Request[] storage list = _queue.length != 0 && _oneIn(2) ? _queue : _requests;
        return list[list.length - 1 - _below(list.length < RECENT ? list.length : RECENT)];
    }
}
