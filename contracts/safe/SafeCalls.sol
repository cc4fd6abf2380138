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

    /// @notice The call at `index`, counted from 0, is to the Safe, the module or the zero address.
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

    /// @notice Has the Safe make the call, and reverts unless it worked.
    function run(ISafe safe, Call calldata call, uint256 index) internal {
        // The Safe and the module each take a call from the Safe as the owners' word.
        if (call.to == address(safe) || call.to == address(this) || call.to == address(0))
            revert ForbiddenTarget(index, call.to);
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

    function _returnsSuccess(bytes4 selector) private pure returns (bool) {
        return
            selector == IERC20.transfer.selector ||
            selector == IERC20.transferFrom.selector ||
            selector == IERC20.approve.selector;
    }

    function _isTrue(bytes memory result) private pure returns (bool) {
        return result.length >= 32 && uint256(bytes32(result)) == 1;
    }
}
