// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";

/// @title How Safe 1.3.0 and 1.4.1 ask a contract owner for its signature
/// @notice They call `isValidSignature(bytes data, bytes signature)`, from a draft of ERC-1271. This reads such a call
/// as the hash and the signature that Safe 1.5 would pass, so that one approval works on all three. Only 1.3.0
/// cannot tell a transaction from a message whose bytes are that same Safe's preimage of it.
///
///     For             1.3.0 passes         1.4.1 passes
///     a transaction   SafeTx's preimage    SafeTx's preimage
///     a message       the bare message     SafeMessage's preimage
library LegacySafeCall {
    /// @dev The call's selector, which is also its answer to a valid signature.
    bytes4 internal constant SELECTOR = bytes4(keccak256("isValidSignature(bytes,bytes)"));

    bytes32 private constant DOMAIN = keccak256("EIP712Domain(uint256 chainId,address verifyingContract)");
    bytes32 private constant SAFE_MESSAGE = keccak256("SafeMessage(bytes message)");

    /// @notice Reverts for malformed arguments.
    /// @param arguments The calldata after the selector.
    function read(
        address caller,
        bytes calldata arguments
    ) internal view returns (bytes32 hash, bytes calldata signature) {
        return (_hashOf(caller, _argument(arguments, 0)), _argument(arguments, 1));
    }

    function _hashOf(address caller, bytes calldata data) private view returns (bytes32) {
        bytes32 domain = keccak256(abi.encode(DOMAIN, block.chainid, caller));
        bool namesCaller = data.length == 66 && bytes2(data) == 0x1901 && bytes32(data[2:34]) == domain;
        if (namesCaller || !_passesBareMessages(caller)) return keccak256(data);
        // A bare message names no Safe. Taken as it is, its approval would hold for every Safe with this owner.
        return MessageHashUtils.toTypedDataHash(domain, keccak256(abi.encode(SAFE_MESSAGE, keccak256(data))));
    }

    /// @dev A caller that lies about its version changes only the answer that it gets itself.
    function _passesBareMessages(address caller) private view returns (bool) {
        // solhint-disable-next-line avoid-low-level-calls
        (bool ok, bytes memory version) = caller.staticcall(abi.encodeWithSignature("VERSION()"));
        return ok && keccak256(version) == keccak256(abi.encode("1.3.0"));
    }

    /// @dev `abi.decode` would give memory, and ERC-7739 takes calldata. Each slice checks its bounds.
    function _argument(bytes calldata arguments, uint256 index) private pure returns (bytes calldata) {
        bytes calldata tail = arguments[abi.decode(arguments[32 * index:], (uint256)):];
        return tail[32:][:abi.decode(tail, (uint256))];
    }
}
