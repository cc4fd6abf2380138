// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {FoldedBatch} from "../../contracts/crypto/FoldedBatch.sol";
import {Hashes} from "../../contracts/crypto/Hashes.sol";
import {OrderedSignature} from "../../contracts/crypto/OrderedSignature.sol";
import {OrderedApprovals} from "../../contracts/integrations/OrderedApprovals.sol";
import {IOrderedRegistry} from "../../contracts/IOrderedRegistry.sol";
import {OrderedTesting} from "../../contracts/testing/OrderedTesting.sol";

/// @dev Adds up approved amounts, under whichever type string it is given.
contract Tally is OrderedApprovals {
    bytes32 private immutable _route;
    bytes32 private immutable _typeHash;
    uint256 public total;

    constructor(
        IOrderedRegistry registry_,
        bytes32 route,
        string memory typeString
    ) EIP712("Tally", "1") OrderedApprovals(registry_) {
        _route = route;
        _typeHash = keccak256(bytes(typeString));
    }

    function add(uint256 amount, SignedApproval calldata approval) external {
        _useApproval(_typeHash, abi.encode(amount), approval);
        total += amount;
    }

    function addAll(bytes[] calldata amounts, SignedBatch calldata batch) external {
        _useApprovals(_typeHash, amounts, batch);
        for (uint256 i = 0; i < amounts.length; ++i) total += abi.decode(amounts[i], (uint256));
    }

    function _routeFor(bytes32) internal view override returns (bytes32) {
        return _route;
    }
}

contract OrderedTestingTest is OrderedTesting {
    string private constant ADD = "Add(uint256 amount,uint256 nonce,uint256 deadline)";

    // Made before any constructor runs, as a test may well do.
    bytes32 private plain = makeRoute(3);
    /// @dev One of keys 0 and 1, and then two of keys 2, 3 and 4.
    bytes32 private quorum = withStep(makeQuorumRoute(1, 2), 2, 3);
    Tally private onPlain = new Tally(orderedRegistry, plain, ADD);
    Tally private onQuorum = new Tally(orderedRegistry, quorum, ADD);

    function test_ApprovesAgainAndAgainOnEitherKindOfRoute() public {
        for (uint256 amount = 1; amount <= 2; ++amount) {
            onPlain.add(amount, makeApproval(onPlain, plain, ADD, abi.encode(amount)));
            onQuorum.add(amount, makeApproval(onQuorum, quorum, ADD, abi.encode(amount)));
        }
        require(onPlain.total() == 3 && onQuorum.total() == 3);
    }

    function test_CatchesAContractWithAnotherTypeString() public {
        Tally wrong = new Tally(orderedRegistry, plain, "Add(uint256 amount, uint256 nonce, uint256 deadline)");
        require(!_accepts(wrong, makeApproval(wrong, plain, ADD, abi.encode(1))));
    }

    function test_GivesEachRouteKeysOfItsOwn() public {
        require(!_accepts(onPlain, makeApproval(onPlain, makeRoute(3), ADD, abi.encode(1))));
    }

    function test_OnlyAllTheKeysOfAPlainRouteApprove() public {
        for (uint256 signers = 0; signers < 8; ++signers) {
            require(_accepts(onPlain, makeApproval(onPlain, plain, ADD, abi.encode(1), signers)) == (signers == 7));
        }
    }

    function test_OnlyTheQuorumOfEachStepApproves() public {
        for (uint256 signers = 0; signers < 32; ++signers) {
            (uint256 first, uint256 second) = (signers & 3, signers >> 2);
            bool complete = (first == 1 || first == 2) && (second == 3 || second == 5 || second == 6);
            require(_accepts(onQuorum, makeApproval(onQuorum, quorum, ADD, abi.encode(1), signers)) == complete);
        }
    }

    function test_FoldsBatches() public {
        bytes[] memory amounts = new bytes[](3);
        for (uint256 i = 0; i < 3; ++i) amounts[i] = abi.encode(10 ** i);
        onPlain.addAll(amounts, makeBatch(onPlain, plain, ADD, amounts));
        onQuorum.addAll(amounts, makeBatch(onQuorum, quorum, ADD, amounts));
        require(onPlain.total() == 111 && onQuorum.total() == 111);
    }

    function test_FoldsBatchesThatTheStatelessLibraryAccepts() public {
        bytes[] memory amounts = new bytes[](2);
        OrderedApprovals.SignedBatch memory batch = makeBatch(onPlain, plain, ADD, amounts);
        bytes32[] memory digests = new bytes32[](2);
        for (uint256 i = 0; i < 2; ++i)
            digests[i] = onPlain.approvalDigest(
                keccak256(bytes(ADD)),
                "",
                batch.terms[i].nonce,
                batch.terms[i].deadline
            );
        (, bytes memory aggregateKey, ) = orderedRegistry.getRoute(plain);
        bytes memory key = OrderedSignature.prepare(orderedRegistry.params(), aggregateKey);
        require(FoldedBatch.verify(key, plain, digests, batch.folded));
        require(!FoldedBatch.verify(key, quorum, digests, batch.folded));
    }

    function testFuzz_HashesABatchsRoot(bytes32[] memory digests, bytes memory points) public view {
        bytes memory preimage = abi.encodePacked(keccak256("ordered-multisig/v1/batch"), plain, digests, points);
        require(Hashes.batchRoot(plain, digests, points) == keccak256(preimage));
    }

    function test_RevokesAKey() public {
        orderedRegistry.revokeKey(keyIdOf(quorum, 2));
        require(!_accepts(onQuorum, makeApproval(onQuorum, quorum, ADD, abi.encode(1))));
        require(_accepts(onQuorum, makeApproval(onQuorum, quorum, ADD, abi.encode(1), 1 | (1 << 3) | (1 << 4))));
    }

    function test_CancelsAsAKeysController() public {
        onPlain.cancelApproval(plain, 7, keyIdOf(plain, 1));
        require(onPlain.isNonceUsed(plain, 7));
    }

    function test_RefusesAKeyPastTheLast() public view {
        bytes32 expected = keccak256(abi.encodeWithSelector(NoSuchTestKey.selector, plain, 4));
        (, bytes memory reason) = address(this).staticcall(abi.encodeCall(this.signPlain, (7 | (1 << 4))));
        require(keccak256(reason) == expected);
        (, reason) = address(this).staticcall(abi.encodeCall(this.plainKey, (4)));
        require(keccak256(reason) == expected);
    }

    function testFuzz_SignsAnyDigest(bytes32 digest) public view {
        bytes memory signature = makeSignature(quorum, digest);
        require(orderedRegistry.verify(quorum, digest, signature));
        require(!orderedRegistry.verify(quorum, ~digest, signature));
    }

    function signPlain(uint256 signers) external view returns (bytes memory) {
        return makeSignature(plain, 0, signers);
    }

    function plainKey(uint256 index) external view returns (bytes32) {
        return keyIdOf(plain, index);
    }

    /// @dev False only for `NotApproved`, so that no other failure passes for a refusal.
    function _accepts(Tally tally, OrderedApprovals.SignedApproval memory approval) private returns (bool) {
        try tally.add(1, approval) {
            return true;
        } catch (bytes memory reason) {
            require(bytes4(reason) == OrderedApprovals.NotApproved.selector);
            return false;
        }
    }
}
