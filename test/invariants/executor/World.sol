// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OrderedExecutor} from "../../../contracts/executor/OrderedExecutor.sol";
import {OrderedApprovals} from "../../../contracts/integrations/OrderedApprovals.sol";
import {Call} from "../../../contracts/safe/SafeCalls.sol";
import {TestToken} from "../../harness/Counterparts.sol";
import {StandInRegistry} from "../support/StandInRegistry.sol";
import {CALL, hashOf, typedDigest} from "../support/TypedData.sol";
import {deployArtifact, VM} from "../support/Vm.sol";
import {Model} from "./Model.sol";

/// @dev The contracts behind the model, and its requests as they are signed and sent.
abstract contract World is Model {
    address internal constant PAYEE = address(0x10000);
    string private constant MEMO = "Vote 12";

    StandInRegistry internal immutable _registry = new StandInRegistry();
    TestToken internal immutable _token = new TestToken();
    address internal immutable _implementation = deployArtifact(VM.envString("ARTIFACT"), abi.encode(_registry));

    /// @dev An executor calls this. It comes back with a sound request, or a rehearsal, and reverts unless that works.
    function callBack(uint256 choice) external {
        Request memory request;
        request.executor = msg.sender;
        request.action = Action(choice % 4);
        request.signer = _routeFor(msg.sender, request.action);
        request.newRoute = request.signer;
        request.epoch = _accounts[msg.sender].epochs[request.signer];
        request.deadline = block.timestamp;
        request.items = new Item[](1);
        _sign(request, true);
        if (choice % 5 != 0) return require(_send(msg.sender, _dataOf(request)));
        require(bytes4(_at(msg.sender).simulate(_callsOf(request))) == OrderedExecutor.Rehearsed.selector);
    }

    function _sign(Request memory request, bool isSigned) internal {
        _registry.mark(bytes32(request.signer), _digestOf(request), isSigned);
    }

    function _hasSigned(uint256 route, Request memory request) internal view override returns (bool) {
        return _registry.isSigned(bytes32(route), _digestOf(request));
    }

    function _send(address to, bytes memory data) internal returns (bool succeeded) {
        (succeeded, ) = to.call{gas: GAS}(data);
    }

    function _dataOf(Request memory request) internal view returns (bytes memory) {
        if (request.action == Action.Execute)
            return abi.encodeCall(OrderedExecutor.execute, (_callsOf(request), MEMO, _termsOf(request)));
        string memory signature = string.concat(_nameOf(request.action), "(bytes32,(uint256,uint256,bytes))");
        return abi.encodeWithSignature(signature, request.newRoute, _termsOf(request));
    }

    /// @dev Each of these would succeed if the executor had no rule against it, funds allowing.
    function _callsOf(Request memory request) internal view returns (Call[] memory calls) {
        calls = new Call[](request.items.length);
        for (uint256 i = 0; i < calls.length; ++i) {
            Item memory item = request.items[i];
            if (item.kind == Kind.CallToItself) calls[i] = Call(request.executor, 0, "");
            else if (item.kind == Kind.CallBack)
                calls[i] = Call(address(this), 0, abi.encodeCall(this.callBack, (item.amount)));
            else if (item.asset == 0) calls[i] = Call(PAYEE, item.amount, "");
            else calls[i] = Call(address(_token), 0, abi.encodeCall(_token.transfer, (PAYEE, item.amount)));
        }
    }

    function _termsOf(Request memory request) internal pure returns (OrderedApprovals.SignedApproval memory) {
        return OrderedApprovals.SignedApproval(_nonceOf(request), request.deadline, "");
    }

    /// @param head The hash of a type, and its fields before the nonce and the deadline.
    function _digestOf(Request memory request, bytes memory head) internal view returns (bytes32) {
        bytes32 message = keccak256(abi.encodePacked(head, _nonceOf(request), request.deadline));
        return typedDigest("OrderedExecutor", request.executor, message);
    }

    function _nameOf(Action action) internal pure returns (string memory) {
        return ["execute", "replaceRoute", "recoverRoute", "replaceRecoveryRoute"][uint256(action)];
    }

    function _at(address executor) internal pure returns (OrderedExecutor) {
        return OrderedExecutor(payable(executor));
    }

    function _digestOf(Request memory request) private view returns (bytes32) {
        bytes32 typeHash;
        if (request.action == Action.Execute) {
            typeHash = keccak256(
                abi.encodePacked("ExecutorCalls(Call[] calls,string memo,uint256 nonce,uint256 deadline)", CALL)
            );
            return _digestOf(request, abi.encode(typeHash, hashOf(_callsOf(request)), keccak256(bytes(MEMO))));
        }
        string memory name = ["ReplaceRoute", "RecoverRoute", "ReplaceRecoveryRoute"][uint256(request.action) - 1];
        typeHash = keccak256(abi.encodePacked(name, "(bytes32 newRoute,uint256 nonce,uint256 deadline)"));
        return _digestOf(request, abi.encode(typeHash, request.newRoute));
    }
}
