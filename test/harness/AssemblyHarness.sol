// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Bls12381} from "../../contracts/crypto/Bls12381.sol";
import {Equation} from "../../contracts/crypto/Equation.sol";
import {Hashes} from "../../contracts/crypto/Hashes.sol";
import {KeySums} from "../../contracts/crypto/KeySums.sol";
import {Parameters} from "../../contracts/crypto/Parameters.sol";
import {ISafe} from "../../contracts/safe/ISafe.sol";
import {Call, SafeCalls} from "../../contracts/safe/SafeCalls.sol";
import {ByteOps} from "../../contracts/utils/ByteOps.sol";
import {CodeStore} from "../../contracts/utils/CodeStore.sol";

abstract contract DirtyMemory {
    /// @dev Fills the scratch space and the unallocated memory with junk, before and after the call.
    modifier dirty() {
        _soil();
        _;
        _soil();
    }

    function _soil() private pure {
        assembly ("memory-safe") {
            mstore(0, not(0))
            mstore(32, not(0))
            for {
                let i := 0
            } lt(i, 2048) {
                i := add(i, 32)
            } {
                mstore(add(mload(0x40), i), not(0))
            }
        }
    }
}

/// @dev Runs each function that has assembly on dirty memory, and returns its result beside a plain Solidity version's.
contract AssemblyHarness is DirtyMemory {
    function slice(
        bytes calldata data,
        uint256 start,
        uint256 length
    ) external pure returns (bytes memory, bytes memory) {
        return (_slice(data, start, length), data[start:start + length]);
    }

    function copy(
        bytes calldata target,
        uint256 offset,
        bytes calldata source,
        uint256 start,
        uint256 length
    ) external pure returns (bytes memory ours, bytes memory plain) {
        ours = target;
        ByteOps.copy(ours, offset, source, start, length);
        plain = bytes.concat(target[:offset], source[start:start + length], target[offset + length:]);
    }

    function readWord(bytes calldata data, uint256 offset) external pure returns (uint256, uint256) {
        return (ByteOps.readWord(data, offset), uint256(bytes32(data[offset:offset + 32])));
    }

    function writeWord(
        bytes calldata data,
        uint256 offset,
        uint256 value
    ) external pure returns (bytes memory ours, bytes memory plain) {
        ours = data;
        ByteOps.writeWord(ours, offset, value);
        plain = abi.encodePacked(data[:offset], value, data[offset + 32:]);
    }

    function readUint(
        bytes calldata data,
        uint256 offset,
        uint256 size
    ) external pure returns (uint256 ours, uint256 plain) {
        ours = ByteOps.readUint(data, offset, size);
        for (uint256 i = 0; i < size; ++i) plain = 256 * plain + uint8(data[offset + i]);
    }

    function writeUint(
        bytes calldata data,
        uint256 offset,
        uint256 size,
        uint256 value
    ) external pure dirty returns (bytes memory ours, bytes memory plain) {
        ours = data;
        ByteOps.writeUint(ours, offset, size, value);
        plain = data;
        for (uint256 i = 0; i < size; ++i) plain[offset + size - 1 - i] = bytes1(uint8(value >> (8 * i)));
    }

    function hashRange(bytes calldata data, uint256 start, uint256 length) external pure returns (bytes32, bytes32) {
        return (ByteOps.hashRange(data, start, length), keccak256(data[start:start + length]));
    }

    function toMemory(bytes32[] calldata words) external pure returns (bytes memory, bytes memory) {
        return (abi.encode(_toMemory(words)), abi.encode(words));
    }

    function batchRootOf(
        bytes32 route,
        bytes32[] memory digests,
        bytes memory folded,
        uint256 size,
        bytes memory signers
    ) external pure dirty returns (bytes32 ours, bytes32 plain) {
        ours = Hashes.batchRootOf(route, digests, folded, size, signers);
        bytes memory points = ByteOps.slice(folded, 0, size);
        plain = keccak256(abi.encodePacked(keccak256("ordered-multisig/v1/batch"), route, digests, points, signers));
    }

    /// @dev Each key is a step of its own, and bit `j` of `negated` subtracts key `j`. The plain version is two MSMs.
    function keySums(
        bytes calldata prepared,
        bytes[] calldata keys,
        uint256 negated
    ) external returns (bytes memory ours, bytes memory plain) {
        ours = _keySums(prepared, keys, negated);
        bytes memory first = abi.encodePacked(prepared[:256], uint256(1));
        bytes memory second = abi.encodePacked(prepared[256:], uint256(1));
        for (uint256 j = 0; j < keys.length; ++j) {
            uint256 sign = (negated >> j) & 1 == 0 ? 1 : Bls12381.R - 1;
            first = abi.encodePacked(first, keys[j][:256], sign);
            second = abi.encodePacked(second, keys[j][256:], mulmod(sign, j + 1, Bls12381.R));
        }
        (, first) = address(0x0e).staticcall(first);
        (, second) = address(0x0e).staticcall(second);
        plain = bytes.concat(first, second);
    }

    function standardParameters() external pure returns (bytes memory) {
        return Parameters.STANDARD;
    }

    function allocate(uint256 length) external pure returns (uint256) {
        return ByteOps.allocate(length).length;
    }

    function isG1Zero(bytes calldata data, uint256 offset) external pure returns (bool, bool) {
        return (Bls12381.isG1Zero(data, offset), keccak256(data[offset:offset + 128]) == keccak256(new bytes(128)));
    }

    function setG1Term(
        bytes calldata terms,
        uint256 i,
        bytes calldata points,
        uint256 scalar
    ) external pure returns (bytes memory ours, bytes memory plain) {
        ours = terms;
        Bls12381.setG1Term(ours, i, points, scalar);
        plain = abi.encodePacked(points[128 * i:128 * (i + 1)], scalar);
        plain = bytes.concat(terms[:160 * i], plain, terms[160 * (i + 1):]);
    }

    function message(bytes32 route, bytes32 digest) external pure dirty returns (uint256 ours, uint256 plain) {
        ours = Hashes.message(route, digest);
        plain =
            1 +
            (uint256(keccak256(abi.encode(keccak256("ordered-multisig/v1/message"), route, digest))) %
                (Bls12381.R - 1));
    }

    function batchWeight(bytes32 root, uint256 index) external pure dirty returns (uint256, uint256) {
        return (Hashes.batchWeight(root, index), 1 + (uint256(keccak256(abi.encode(root, index))) >> 128));
    }

    function g2Msm(bytes memory terms) external view dirty returns (bytes memory ours, bytes memory plain) {
        (, ours) = Bls12381.g2Msm(terms);
        (, plain) = address(0x0e).staticcall(terms);
    }

    function pairingInput(
        bytes calldata signature,
        bytes[3] memory g2
    ) external pure returns (bytes memory ours, bytes memory plain) {
        ours = _pairingInput(signature, g2);
        plain = bytes.concat(signature[:128], g2[0], signature[128:256]);
        plain = bytes.concat(plain, g2[1], signature[256:], g2[2]);
    }

    function g2AddInto(
        bytes calldata sum,
        bytes calldata source,
        uint256 offset
    ) external view returns (bytes memory ours, bytes memory plain) {
        ours = _g2AddInto(sum, source, offset);
        (, plain) = address(0x0d).staticcall(bytes.concat(sum, source[offset:offset + 256]));
    }

    function store(bytes calldata data, uint256 start, uint256 length) external returns (bytes memory, bytes memory) {
        address pointer = CodeStore.write(data);
        require(keccak256(pointer.code) == keccak256(bytes.concat(hex"00", data)), "code");
        return (_read(pointer, start, length), data[start:start + length]);
    }

    function _slice(bytes memory data, uint256 start, uint256 length) private pure dirty returns (bytes memory part) {
        part = ByteOps.slice(data, start, length);
        uint256 padding;
        assembly ("memory-safe") {
            if mod(length, 32) {
                padding := shl(mul(8, mod(length, 32)), mload(add(add(part, 32), and(length, not(31)))))
            }
        }
        require(padding == 0, "padding");
    }

    function _toMemory(bytes32[] calldata words) private pure dirty returns (bytes32[] memory) {
        return ByteOps.toMemory(words);
    }

    function _keySums(
        bytes memory prepared,
        bytes[] calldata keys,
        uint256 negated
    ) private dirty returns (bytes memory) {
        uint256[41] memory sums = KeySums.start(prepared);
        for (uint256 j = keys.length; j > 0; --j) {
            KeySums.load(sums, CodeStore.write(keys[j - 1]));
            if ((negated >> (j - 1)) & 1 != 0) KeySums.negate(sums);
            KeySums.addKey(sums);
            KeySums.addTail(sums);
        }
        KeySums.finish(sums, prepared);
        return prepared;
    }

    function _pairingInput(bytes memory signature, bytes[3] memory g2) private pure dirty returns (bytes memory) {
        return Equation.pairingInput(signature, g2[0], g2[1], g2[2]);
    }

    function _g2AddInto(
        bytes memory sum,
        bytes memory source,
        uint256 offset
    ) private view dirty returns (bytes memory) {
        Bls12381.g2AddInto(sum, source, offset);
        return sum;
    }

    function _read(address pointer, uint256 start, uint256 length) private view dirty returns (bytes memory) {
        return CodeStore.read(pointer, start, length);
    }
}

/// @dev Stands in for a Safe. Its result is the very bytes that it was asked, and a call with an odd value has failed.
contract EchoingSafe {
    error Refused(uint256 value);

    fallback(bytes calldata question) external returns (bytes memory) {
        uint256 value = uint256(bytes32(question[36:68]));
        if (value == 404) revert Refused(value);
        return abi.encode(value % 2 == 0, question);
    }
}

/// @dev The same for `SafeCalls`.
contract SafeCallsHarness is DirtyMemory {
    ISafe private immutable _echo = ISafe(address(new EchoingSafe()));

    function fieldsOfNth(Call[] calldata calls) external pure returns (bytes memory ours, bytes memory plain) {
        for (uint256 i = 0; i < calls.length; ++i) {
            (address to, uint256 value, bytes calldata data) = SafeCalls.fieldsOf(SafeCalls.nth(calls, i));
            ours = abi.encode(ours, to, value, data);
            plain = abi.encode(plain, calls[i].to, calls[i].value, calls[i].data);
        }
    }

    function hash(Call[] calldata calls) external pure returns (bytes32, bytes32) {
        bytes memory hashes;
        bytes32 typeHash = keccak256("Call(address to,uint256 value,bytes data)");
        for (uint256 i = 0; i < calls.length; ++i) {
            bytes32 one = keccak256(abi.encode(typeHash, calls[i].to, calls[i].value, keccak256(calls[i].data)));
            hashes = bytes.concat(hashes, one);
        }
        return (_hash(calls), keccak256(hashes));
    }

    function throughSafe(
        address to,
        uint256 value,
        bytes calldata data
    ) external returns (bytes memory ours, bytes memory plain) {
        (bool ok, bytes memory result) = _throughSafe(_echo, to, value, data);
        ours = abi.encode(ok, result);
        (ok, result) = _echo.execTransactionFromModuleReturnData(to, value, data, 0);
        plain = abi.encode(ok, result);
    }

    function ask(ISafe safe, uint256 value) external {
        _throughSafe(safe, address(0), value, msg.data[:0]);
    }

    /// @dev `_isTrue` is private, so this sees whether a token's answer is refused. An empty one is not.
    function isTrue(bytes calldata answer, uint256 length) external view returns (bool ours, bool plain) {
        try this.checkAnswer(hex"a9059cbb", answer, length) {
            ours = true;
        } catch {}
        plain = length == 0 || uint256(bytes32(answer[:length])) == 1;
    }

    /// @dev It cuts the answer short, and leaves the rest of it lying behind.
    function checkAnswer(bytes calldata data, bytes memory answer, uint256 length) external view dirty {
        assembly ("memory-safe") {
            mstore(answer, length)
        }
        SafeCalls.checkOutcome(0, address(this), data, true, answer);
    }

    /// @dev The hash of the calls, and what a Safe is asked for each, with none of the compiler's checks.
    function hashAndRun(Call[] calldata calls) external returns (bytes32 hashed, bytes[] memory questions) {
        (hashed, questions) = (_hash(calls), new bytes[](calls.length));
        for (uint256 i = 0; i < calls.length; ++i) {
            (address to, uint256 value, bytes calldata data) = SafeCalls.fieldsOf(SafeCalls.nth(calls, i));
            (, questions[i]) = _throughSafe(_echo, to, value, data);
        }
    }

    /// @dev The calls as the module's checks read them: each field through the compiler.
    function read(Call[] calldata calls) external pure returns (Call[] memory list) {
        list = new Call[](calls.length);
        for (uint256 i = 0; i < calls.length; ++i) {
            Call calldata call = SafeCalls.nth(calls, i);
            list[i] = Call(call.to, call.value, call.data);
        }
    }

    /// @dev The calls as the `Queued` event encodes them.
    function encode(Call[] calldata calls) external pure returns (bytes memory) {
        return abi.encode(calls);
    }

    function _hash(Call[] calldata calls) private pure dirty returns (bytes32) {
        return SafeCalls.hash(calls);
    }

    function _throughSafe(
        ISafe safe,
        address to,
        uint256 value,
        bytes calldata data
    ) private dirty returns (bool, bytes memory) {
        return SafeCalls.throughSafe(safe, to, value, data);
    }
}
