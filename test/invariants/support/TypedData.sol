// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

// EIP-712, written out, so that the contracts' own hashing is under test.
import {Call} from "../../../contracts/safe/SafeCalls.sol";

string constant CALL = "Call(address to,uint256 value,bytes data)";

function hashOf(Call[] memory calls) pure returns (bytes32) {
    bytes32[] memory hashes = new bytes32[](calls.length);
    for (uint256 i = 0; i < calls.length; ++i)
        hashes[i] = keccak256(
            abi.encode(keccak256(bytes(CALL)), calls[i].to, calls[i].value, keccak256(calls[i].data))
        );
    return keccak256(abi.encodePacked(hashes));
}

function typedDigest(bytes memory name, address verifier, bytes32 message) view returns (bytes32) {
    bytes32 typeHash = keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
    bytes32 domain = keccak256(abi.encode(typeHash, keccak256(name), keccak256("1"), block.chainid, verifier));
    return keccak256(abi.encodePacked(hex"1901", domain, message));
}
