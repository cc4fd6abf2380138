// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @dev Draws all of a step's choices from the fuzzer's one number, so that a handler can weight them.
abstract contract Dice {
    bytes32 private _state;

    function _stir(uint256 seed) internal {
        _state = keccak256(abi.encode(_state, seed));
    }

    function _below(uint256 bound) internal returns (uint256) {
        _stir(0);
        return uint256(_state) % bound;
    }

    function _oneIn(uint256 odds) internal returns (bool) {
        return _below(odds) == 0;
    }
}
