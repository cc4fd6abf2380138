// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title What the module asks of a Safe
/// @notice It is the same in 1.3.0, 1.4.1 and 1.5.
interface ISafe {
    /// @notice Makes the Safe send a call, if the caller is one of its modules.
    /// @param operation 0 for a call, and 1 for a delegatecall.
    function execTransactionFromModuleReturnData(
        address to,
        uint256 value,
        bytes calldata data,
        uint8 operation
    ) external returns (bool success, bytes memory returnData);

    /// @notice `length` words of the Safe's storage, from the slot `offset`.
    function getStorageAt(uint256 offset, uint256 length) external view returns (bytes memory);

    function isModuleEnabled(address module) external view returns (bool);

    function isOwner(address owner) external view returns (bool);
}
