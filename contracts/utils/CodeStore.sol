// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ByteOps} from "./ByteOps.sol";

/// @title Write-once data, kept as the code of a contract
/// @dev A word of code costs under a third of a storage slot to write, and 3 gas to read.
library CodeStore {
    /// @notice The data could not be deployed: it is too long, or gas ran out.
    error StoreFailed();

    /// @dev Deploys `STOP ‖ data`. The STOP keeps the data from ever running. The creation code is:
    ///
    ///     61 size   PUSH2 size     80   DUP1     60 0a   PUSH1 10     5f   PUSH0
    ///     39        CODECOPY       5f   PUSH0    f3      RETURN       00   STOP, then the data
    function write(bytes memory data) internal returns (address pointer) {
        if (data.length >= type(uint16).max) revert StoreFailed();
        bytes memory code = abi.encodePacked(hex"61", uint16(data.length + 1), hex"80600a5f395ff300", data);
        assembly ("memory-safe") {
            pointer := create(0, add(code, 32), mload(code))
        }
        if (pointer == address(0)) revert StoreFailed();
    }

    /// @dev `data[start:start + length]`. The caller knows the layout; past the end it would read zeros.
    function read(address pointer, uint256 start, uint256 length) internal view returns (bytes memory data) {
        data = ByteOps.allocate(length);
        assembly ("memory-safe") {
            extcodecopy(pointer, add(data, 32), add(start, 1), length)
        }
    }
}
