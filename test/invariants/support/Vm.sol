// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @dev The cheatcodes that these tests use.
interface Vm {
    function envString(string calldata name) external view returns (string memory);
    function parseJsonBytes(string calldata json, string calldata key) external pure returns (bytes memory);
    function readFile(string calldata path) external view returns (string memory);
    function chainId(uint256 id) external;
    function deal(address account, uint256 balance) external;
    function prank(address caller) external;
    function warp(uint256 time) external;
    function writeLine(string calldata path, string calldata line) external;
}

Vm constant VM = Vm(address(uint160(uint256(keccak256("hevm cheat code")))));

/// @dev Deploys a contract from its Hardhat artifact.
function deployArtifact(string memory path, bytes memory args) returns (address deployed) {
    bytes memory code = bytes.concat(VM.parseJsonBytes(VM.readFile(path), ".bytecode"), args);
    assembly ("memory-safe") {
        deployed := create(0, add(code, 32), mload(code))
    }
    require(deployed != address(0), path);
}
