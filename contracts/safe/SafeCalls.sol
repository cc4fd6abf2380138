// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {ISafe} from "./ISafe.sol";

/// @notice One call from the Safe. It has no field by which to ask for a delegatecall.
struct Call {
    address to;
    uint256 value;
    bytes data;
}

/// @title Hashing, reading and making the calls that a route approves
library SafeCalls {
    bytes32 private constant CALL = keccak256("Call(address to,uint256 value,bytes data)");
    uint8 private constant PLAIN_CALL = 0;

    // Where a Safe keeps these addresses. It has no getters for them.
    bytes32 private constant HANDLER_SLOT = keccak256("fallback_manager.handler.address");
    bytes32 private constant GUARD_SLOT = keccak256("guard_manager.guard.address");
    bytes32 private constant MODULE_GUARD_SLOT = keccak256("module_manager.module_guard.address");

    /// @notice The call at `index`, counted from 0, is to the zero address, the Safe, or one of its modules, guards or
    /// its fallback handler.
    error ForbiddenTarget(uint256 index, address to);

    /// @notice The call has data, and its target has no code. It would succeed, and do nothing.
    error NoCode(uint256 index, address to);

    /// @notice The call reverted.
    error CallFailed(uint256 index, bytes reason);

    /// @notice A token answered a transfer or an approval with something other than `true`.
    error TokenRefused(uint256 index, address token);

    /// @notice A route with a limit may only transfer.
    error NotATransfer(uint256 index);

    /// @notice The calls as EIP-712 hashes a `Call[]`.
    function hash(Call[] calldata calls) internal pure returns (bytes32) {
        bytes32[] memory hashes = new bytes32[](calls.length);
        for (uint256 i = 0; i < calls.length; ++i) {
            hashes[i] = keccak256(abi.encode(CALL, calls[i].to, calls[i].value, keccak256(calls[i].data)));
        }
        return keccak256(abi.encodePacked(hashes));
    }

    /// @notice What a call moves. Reverts unless it is a bare payment, or exactly an ERC-20 `transfer`.
    /// @return token Zero for the native coin.
    function readTransfer(Call calldata call, uint256 index) internal pure returns (address token, uint256 amount) {
        if (call.data.length == 0) return (address(0), call.value);
        if (call.value != 0 || call.data.length != 68 || bytes4(call.data) != IERC20.transfer.selector)
            revert NotATransfer(index);
        (, amount) = abi.decode(call.data[4:], (address, uint256));
        return (call.to, amount);
    }

    /// @notice Reverts for a target that is part of the Safe. Each takes a call from the Safe as the owners' word.
    function checkTarget(ISafe safe, address to, uint256 index) internal view {
        if (to == address(safe) || to == address(this) || to == address(0) || _isAttached(safe, to))
            revert ForbiddenTarget(index, to);
    }

    /// @notice Has the Safe make a call whose target has been checked, and reverts unless it worked.
    function run(ISafe safe, Call calldata call, uint256 index) internal {
        if (call.data.length != 0 && call.to.code.length == 0) revert NoCode(index, call.to);

        (bool ok, bytes memory result) = safe.execTransactionFromModuleReturnData(
            call.to,
            call.value,
            call.data,
            PLAIN_CALL
        );
        if (!ok) revert CallFailed(index, result);
        // Some tokens return nothing when they succeed, and some return false when they fail.
        if (result.length != 0 && _returnsSuccess(bytes4(call.data)) && !_isTrue(result))
            revert TokenRefused(index, call.to);
    }

    /// @dev An address without code has no settings to change, which spares most payees these reads.
    function _isAttached(ISafe safe, address to) private view returns (bool) {
        if (to.code.length == 0) return false;
        return
            safe.isModuleEnabled(to) ||
            to == _addressAt(safe, HANDLER_SLOT) ||
            to == _addressAt(safe, GUARD_SLOT) ||
            to == _addressAt(safe, MODULE_GUARD_SLOT);
    }

    function _addressAt(ISafe safe, bytes32 slot) private view returns (address) {
        return abi.decode(safe.getStorageAt(uint256(slot), 1), (address));
    }

    function _returnsSuccess(bytes4 selector) private pure returns (bool) {
        return
            selector == IERC20.transfer.selector ||
            selector == IERC20.transferFrom.selector ||
            selector == IERC20.approve.selector;
    }

    function _isTrue(bytes memory result) private pure returns (bool) {
        return uint256(bytes32(result)) == 1;
    }
}
