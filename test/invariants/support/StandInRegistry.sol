// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @dev Real signatures are too dear to fuzz with. This accepts what a handler has marked as signed, and nothing else.
contract StandInRegistry {
    mapping(bytes32 routeId => bool) private _isPublished;
    mapping(bytes32 routeId => mapping(bytes32 digest => bool)) public isSigned;

    function publish(bytes32 routeId) external {
        _isPublished[routeId] = true;
    }

    /// @dev Taking a mark away stands for revoking a key that signed.
    function mark(bytes32 routeId, bytes32 digest, bool signed) external {
        isSigned[routeId][digest] = signed;
    }

    function verify(bytes32 routeId, bytes32 digest, bytes calldata) external view returns (bool) {
        return isSigned[routeId][digest];
    }

    function getRoute(bytes32 routeId) external view returns (bytes32[] memory, bytes memory, bool active) {
        return (new bytes32[](0), "", _isPublished[routeId]);
    }
}
