// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @dev A token that answers every call with the bytes that it was deployed with, and counts the calls.
contract AnsweringToken {
    bytes private _answer;
    uint256 public calls;

    constructor(bytes memory answer) {
        _answer = answer;
    }

    fallback(bytes calldata) external returns (bytes memory) {
        ++calls;
        return _answer;
    }
}

/// @dev A payee that makes one call when it is paid, and keeps the answer.
contract CallingPayee {
    address private immutable _target;
    bytes private _data;
    bytes public answer;

    constructor(address target, bytes memory data) {
        (_target, _data) = (target, data);
    }

    receive() external payable {
        (, answer) = _target.call(_data);
    }
}
