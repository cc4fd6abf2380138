// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {AbstractSigner} from "@openzeppelin/contracts/utils/cryptography/signers/AbstractSigner.sol";
import {IOrderedRegistry} from "../IOrderedRegistry.sol";
import {RegistryChecks} from "./RegistryChecks.sol";

/// @title An OpenZeppelin signer whose signature is a route's approval
/// @notice The route may be plain, or have a quorum at each step.
/// @dev It binds the hash to nothing. One route may stand behind many accounts, so combine this with ERC-7739, as
/// `OrderedAccount` does, or check only hashes that already name the account and the chain.
abstract contract SignerOrderedRoute is AbstractSigner {
    IOrderedRegistry private immutable _registry;
    bytes32 private _routeId;

    /// @notice This route now signs.
    event RouteSet(bytes32 indexed routeId);

    constructor(IOrderedRegistry registry_, bytes32 routeId_) {
        _registry = RegistryChecks.deployed(registry_);
        _setRoute(routeId_);
    }

    /// @notice The registry that checks the signatures.
    function registry() public view virtual returns (IOrderedRegistry) {
        return _registry;
    }

    /// @notice The route that signs.
    function routeId() public view returns (bytes32) {
        return _routeId;
    }

    /// @dev Changes the route, with no check of the caller. Reverts for an unknown or inactive one.
    function _setRoute(bytes32 routeId_) internal {
        _routeId = RegistryChecks.live(_registry, routeId_);
        emit RouteSet(routeId_);
    }

    /// @inheritdoc AbstractSigner
    function _rawSignatureValidation(
        bytes32 hash,
        bytes calldata signature
    ) internal view virtual override returns (bool) {
        return _registry.verify(_routeId, hash, signature);
    }
}
