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

    /// @notice `calls[index]`, for an index in range.
    /// @dev This and `fieldsOf` leave out the compiler's checks of the encoding, on which a payroll would spend much
    /// gas. Calls are hashed and made through these same two, so however they are encoded, what runs is what was signed.
    /// All else reads a call through the compiler, which gives the same fields or reverts.
    ///
    ///     calls: | the offset of each call, from here (32 each) | the calls |
    function nth(Call[] calldata calls, uint256 index) internal pure returns (Call calldata one) {
        assembly ("memory-safe") {
            one := add(calls.offset, calldataload(add(calls.offset, shl(5, index))))
        }
    }

    /// @notice `(one.to, one.value, one.data)`. It clears the bits above the address, so assembly can use that as it is.
    /// @dev A call in calldata is:
    ///
    ///     | to (32) | value (32) | the offset of the length, from the start (32) | length (32) | data |
    function fieldsOf(Call calldata one) internal pure returns (address to, uint256 value, bytes calldata data) {
        assembly ("memory-safe") {
            to := shr(96, shl(96, calldataload(one)))
            value := calldataload(add(one, 32))
            let length := add(one, calldataload(add(one, 64)))
            data.offset := add(length, 32)
            data.length := calldataload(length)
        }
    }

    /// @notice The calls as EIP-712 hashes a `Call[]`.
    /// @dev Each call is hashed in the free memory behind the list of hashes, and nothing is allocated for it:
    ///
    ///     | count (32) | a hash for each call (32 each) | the data, and then over it: CALL, to, value, its hash (32 each) |
    function hash(Call[] calldata calls) internal pure returns (bytes32 result) {
        (bytes32 typeHash, bytes32[] memory hashes) = (CALL, new bytes32[](calls.length));
        for (uint256 i = 0; i < calls.length; ++i) {
            (address to, uint256 value, bytes calldata data) = fieldsOf(nth(calls, i));
            assembly ("memory-safe") {
                let free := mload(0x40)
                calldatacopy(free, data.offset, data.length)
                mstore(add(free, 96), keccak256(free, data.length))
                mstore(free, typeHash)
                mstore(add(free, 32), to)
                mstore(add(free, 64), value)
                mstore(add(add(hashes, 32), shl(5, i)), keccak256(free, 128))
            }
        }
        assembly ("memory-safe") {
            result := keccak256(add(hashes, 32), shl(5, calls.length))
        }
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

    /// @notice Whom a call pays, once `readTransfer` has taken it.
    function payeeOf(Call calldata call) internal pure returns (address) {
        return call.data.length == 0 ? call.to : abi.decode(call.data[4:], (address));
    }

    /// @notice Reverts for a target that is part of the Safe. Each takes a call from the Safe as the owners' word.
    function checkTarget(ISafe safe, address to, uint256 index) internal view {
        if (to == address(safe) || to == address(this) || to == address(0) || _isAttached(safe, to))
            revert ForbiddenTarget(index, to);
    }

    /// @notice Has the Safe make a call whose target has been checked, and reverts unless it worked.
    function run(ISafe safe, Call calldata call, uint256 index) internal {
        (address to, uint256 value, bytes calldata data) = fieldsOf(call);
        (bool ok, bytes memory result) = throughSafe(safe, to, value, data);
        // A token's `true` is the usual answer, and needs no more thought. A precompile that gives it is sent
        // no value, and has done nothing.
        if (!ok || value != 0 || !_isTrue(result)) checkOutcome(index, to, data, ok, result);
    }

    /// @notice Reverts unless a call that has been made did its work.
    function checkOutcome(uint256 index, address to, bytes calldata data, bool ok, bytes memory result) internal view {
        if (!ok) revert CallFailed(index, result);
        if (data.length != 0 && to.code.length == 0) revert NoCode(index, to);
        // Some tokens return nothing when they succeed, and some return false when they fail.
        if (result.length != 0 && !_isTrue(result) && _returnsSuccess(bytes4(data))) revert TokenRefused(index, to);
    }

    /// @notice `safe.execTransactionFromModuleReturnData(to, value, data, 0)`, without the cost of the compiler's
    /// own encoding and decoding. The 0 asks for a plain call.
    /// @dev From the free memory pointer on, it writes the question, and then over that the answer, which it keeps:
    ///
    ///     | selector (4) | to (32) | value (32) | 128 (32) | 0 (32) | length (32) | data | zeros, up to a word |
    ///     | ok (32) | 64 (32) | length (32) | result | ← the new free memory pointer
    function throughSafe(
        ISafe safe,
        address to,
        uint256 value,
        bytes calldata data
    ) internal returns (bool ok, bytes memory result) {
        bytes4 selector = ISafe.execTransactionFromModuleReturnData.selector;
        assembly ("memory-safe") {
            let start := mload(0x40)
            mstore(start, selector)
            mstore(add(start, 4), shr(96, shl(96, to)))
            mstore(add(start, 36), value)
            mstore(add(start, 68), 128)
            mstore(add(start, 100), 0)
            mstore(add(start, 132), data.length)
            calldatacopy(add(start, 164), data.offset, data.length)
            mstore(add(add(start, 164), data.length), 0)
            ok := call(gas(), safe, 0, start, add(164, and(add(data.length, 31), not(31))), 0, 0)

            returndatacopy(start, 0, returndatasize())
            // A Safe's answer has at least three words. An address without code gives none.
            if or(iszero(ok), lt(returndatasize(), 96)) {
                revert(start, returndatasize())
            }
            ok := eq(mload(start), 1)
            result := add(start, 64)
            mstore(0x40, add(start, returndatasize()))
        }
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

    /// @dev `uint256(bytes32(result)) == 1`
    function _isTrue(bytes memory result) private pure returns (bool isTrue) {
        assembly ("memory-safe") {
            isTrue := and(gt(mload(result), 31), eq(mload(add(result, 32)), 1))
        }
    }
}
