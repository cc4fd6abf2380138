// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IOrderedQuorumRegistry} from "../IOrderedQuorumRegistry.sol";
import {IOrderedRegistry} from "../IOrderedRegistry.sol";

/// @title Which keys may cancel a route's approvals alone
/// @notice Only those that could block them anyway. Any other member could veto everything, its own removal too.
library CancelRule {
    /// @notice Whether every approval of the route needs this key. Reverts for an unknown route.
    /// @dev It does not ask whether the key is revoked: revoking such a key stops the route for good, which leaves nothing
    /// to cancel. And a key that the route can spare gains no right when others of its step are revoked.
    function canBlock(IOrderedRegistry registry, bytes32 routeId, bytes32 keyId) internal view returns (bool) {
        (bytes32[] memory keyIds, , ) = registry.getRoute(routeId);
        // Only a quorum route names no key, so a registry without `getSteps` is never asked for them.
        if (keyIds.length != 0) return _contains(keyIds, keyId);

        IOrderedQuorumRegistry.Step[] memory steps = IOrderedQuorumRegistry(address(registry)).getSteps(routeId);
        for (uint256 i = 0; i < steps.length; ++i) {
            if (_contains(steps[i].keyIds, keyId)) return steps[i].quorum == steps[i].keyIds.length;
        }
        return false;
    }

    function _contains(bytes32[] memory keyIds, bytes32 keyId) private pure returns (bool) {
        for (uint256 i = 0; i < keyIds.length; ++i) {
            if (keyIds[i] == keyId) return true;
        }
        return false;
    }
}
