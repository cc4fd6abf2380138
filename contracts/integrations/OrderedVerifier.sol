// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC7913SignatureVerifier} from "@openzeppelin/contracts/interfaces/IERC7913.sol";
import {IOrderedRegistry} from "../IOrderedRegistry.sol";
import {RegistryChecks} from "./RegistryChecks.sol";

/// @title An ERC-7913 verifier whose key is a route id
/// @notice The signer `verifier ‖ routeId` works in OpenZeppelin's `SignatureChecker` and `MultiSignerERC7913`. One
/// verifier serves every route of its registry, plain or with quorums. A route counts as one signer, whoever signed on it.
/// @dev Like any ERC-7913 verifier, it checks the hash as given. The caller binds it to an account and a chain.
contract OrderedVerifier is IERC7913SignatureVerifier {
    /// @notice The registry that checks the signatures.
    IOrderedRegistry public immutable registry;

    constructor(IOrderedRegistry registry_) {
        registry = RegistryChecks.deployed(registry_);
    }

    /// @inheritdoc IERC7913SignatureVerifier
    function verify(bytes calldata key, bytes32 hash, bytes calldata signature) external view returns (bytes4) {
        // The cast would cut a longer key short, and one route could then count as several signers.
        bool valid = key.length == 32 && registry.verify(bytes32(key), hash, signature);
        return valid ? IERC7913SignatureVerifier.verify.selector : bytes4(0xffffffff);
    }
}
