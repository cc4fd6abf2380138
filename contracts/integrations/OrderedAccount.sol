// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC1271} from "@openzeppelin/contracts/interfaces/IERC1271.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {ERC7739} from "@openzeppelin/contracts/utils/cryptography/signers/draft-ERC7739.sol";
import {IOrderedRegistry} from "../IOrderedRegistry.sol";
import {LegacySafeCall} from "./LegacySafeCall.sol";
import {SignerOrderedRoute} from "./SignerOrderedRoute.sol";

/// @title An ERC-1271 account that signs when a route approves
/// @notice Make it an owner of a Safe, or a signer of any contract that accepts ERC-1271. ERC-7739 nests each message
/// under this account's address, so an approval does not carry over to another account on the same route.
/// @dev It only signs: it makes no calls, so assets sent to it may be stuck, and its route never changes. ERC-1271 keeps
/// no state, so replay protection is up to the contract that asks. It stops for good once a step of its route has lost too
/// many keys, which on a plain route is one. So whatever it guards needs a way to replace it without its signature.
contract OrderedAccount is ERC7739, SignerOrderedRoute {
    constructor(
        IOrderedRegistry registry_,
        bytes32 routeId_
    ) EIP712("OrderedAccount", "1") SignerOrderedRoute(registry_, routeId_) {}

    /// @notice Answers `isValidSignature(bytes,bytes)`, which Safe 1.3.0 and 1.4.1 call, and reverts for all else.
    /// @dev As a function it would be an overload, and ethers could not tell which `isValidSignature` a caller means.
    /// It is not payable, so that ETH is refused and a plain `address` converts to this type.
    // solhint-disable-next-line payable-fallback, no-complex-fallback
    fallback(bytes calldata input) external virtual returns (bytes memory) {
        // With no data, as from a contract that has no fallback: callers that probe for a function expect that.
        // solhint-disable-next-line reason-string, gas-custom-errors
        if (msg.sig != LegacySafeCall.SELECTOR) revert();
        (bytes32 hash, bytes calldata signature) = LegacySafeCall.read(msg.sender, input[4:]);
        bool valid = isValidSignature(hash, signature) == IERC1271.isValidSignature.selector;
        return abi.encode(valid ? LegacySafeCall.SELECTOR : bytes4(0xffffffff));
    }
}
