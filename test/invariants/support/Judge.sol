// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {VM} from "./Vm.sol";

/// @dev Holds each call to a model's prediction, both ways. The model first raises its objections, each of which begins
/// with the name of an invariant in SECURITY.md. The call must then succeed if, and only if, there are none.
abstract contract Judge {
    string[] private _objections;
    string private _tally = VM.envString("TALLY");

    function _objectIf(bool holds, string memory objection) internal {
        if (holds) _objections.push(objection);
    }

    /// @dev A refusal is tallied only if it had one cause, since only then does it show that this cause is checked.
    function _judge(string memory action, bool succeeded) internal returns (bool) {
        if (_objections.length == 0) require(succeeded, string.concat("Live: ", action, " was refused"));
        else require(!succeeded, string.concat(_objections[0], ", yet ", action, " succeeded"));

        if (succeeded) _reached(action);
        if (_objections.length == 1) _reached(string.concat(action, " refused. ", _objections[0]));
        delete _objections;
        return succeeded;
    }

    /// @dev In a file, because the fuzzer rolls the chain back after each run.
    function _reached(string memory path) internal {
        VM.writeLine(_tally, path);
    }
}
