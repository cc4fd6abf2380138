// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OrderedApprovals} from "../../../contracts/integrations/OrderedApprovals.sol";
import {Call} from "../../../contracts/safe/SafeCalls.sol";
import {CALL, hashOf, typedDigest} from "../support/TypedData.sol";
import {World} from "./World.sol";

/// @dev Making, signing and submitting requests. Most are sound, and each choice has a small chance of being at fault.
abstract contract RouteActions is World {
    string private constant MEMO = "Invoice 42";

    function _draft() internal returns (Request storage request) {
        request = _requests.push();
        request.route = _oneIn(2) && _rules.main != 0 ? _rules.main : _routeWithBudget();
        request.epoch = _epochs[request.route] + (_oneIn(15) ? 1 : 0);
        request.gasFloor = _oneIn(6) ? [GAS / 2, GAS + 1][_below(2)] : 0;
        // Serials cross the edge of a storage word, and now and then two requests share one.
        request.serial = 240 + _requests.length - (_oneIn(10) ? 1 : 0);
        request.deadline = _oneIn(3) ? type(uint256).max : block.timestamp + [1 hours, 2 days, 40 days][_below(3)];
        uint256 count =
            _oneIn(30)
                ? 0
                : _oneIn(3)
                    ? 2 + _below(2)
                    : 1;
        for (uint256 i = 0; i < count; ++i) request.items.push(_anyItem(request.route));
        request.digest = _digestOf(request);
        _mark(request, !_oneIn(20));
    }

    /// @dev A copy of a request for another route, or with another amount. Half of them are signed.
    function _vary(Request storage original) internal returns (Request storage request) {
        _requests.push(original);
        request = _requests[_requests.length - 1];
        if (request.items.length == 0 || _oneIn(2)) request.route = _anyRoute();
        else ++request.items[0].amount;
        request.digest = _digestOf(request);
        _mark(request, _oneIn(2));
    }

    /// @dev Signs a request, or revokes a key that signed it. That holds for its copies too.
    function _mark(Request storage request, bool isSigned) internal {
        _registry.mark(bytes32(request.route), request.digest, isSigned);
    }

    function _submitToQueue(Request storage request) internal {
        uint256 caller = _anyCaller();
        _predictQueue(request, caller, _isSigned(request));
        bytes memory data = abi.encodeCall(
            _module.queue,
            (bytes32(request.route), _callsOf(request), MEMO, _termsOf(request))
        );
        if (_judge("queue", _asPerson(caller, data))) _applyQueue(request);
    }

    function _execute(Request storage request) internal {
        uint256 caller = _anyCaller();
        _predictExecute(request, caller, _isSigned(request));
        bytes memory data = abi.encodeCall(
            _module.execute,
            (bytes32(request.route), _callsOf(request), MEMO, _termsOf(request))
        );
        if (_judge("execute", _asPerson(caller, data))) _applyExecute(request);
    }

    /// @dev Anyone may, with no signature. The model stays as it is, so the module must too.
    function _simulate(Request storage request) internal {
        _judge(
            "simulate",
            _asPerson(_below(PEOPLE), abi.encodeCall(_module.simulate, (bytes32(request.route), _callsOf(request))))
        );
    }

    function _anyCaller() internal returns (uint256) {
        return _oneIn(5) ? _below(PEOPLE) : OWNER;
    }

    function _routeWithBudget() private returns (uint256 route) {
        for (uint256 tries = 0; tries < 6; ++tries) {
            route = _anyRoute();
            if (_budget(route, _below(ASSETS)).exists) break;
        }
    }

    function _anyItem(uint256 route) private returns (Item memory item) {
        item = Item(_oneIn(6) ? Kind(1 + _below(4)) : Kind.Transfer, _below(ASSETS), _below(PEOPLE), 1 + _below(25));
        Budget storage budget = _budget(route, item.asset);
        // All that is left of the limit, or one more.
        if (budget.amount > budget.spent && _oneIn(4)) item.amount = budget.amount - budget.spent + _below(2);
        else if (_oneIn(8)) item.amount = _oneIn(2) ? 0 : _funds[item.asset] + 1;
    }

    function _isSigned(Request storage request) private view returns (bool) {
        return _registry.isSigned(bytes32(request.route), request.digest);
    }

    function _callsOf(Request storage request) private view returns (Call[] memory calls) {
        calls = new Call[](request.items.length);
        for (uint256 i = 0; i < calls.length; ++i) calls[i] = _callOf(request.items[i]);
    }

    /// @dev Each of these would succeed if the Safe made it, funds allowing.
    function _callOf(Item storage item) private view returns (Call memory) {
        address payee = _person(item.payee);
        bytes memory approve = abi.encodeCall(_token.approve, (payee, item.amount));
        if (item.kind == Kind.Allowance) return Call(address(_token), 0, approve);
        if (item.kind == Kind.CallToHandler) return Call(address(_handler), 0, approve);
        if (item.kind == Kind.CallToModule) return Call(address(_module), 0, abi.encodeCall(_module.setDelay, (0)));
        if (item.kind == Kind.CallToSafe)
            return Call(_safe, 0, abi.encodeWithSignature("enableModule(address)", payee));
        if (item.asset == 0) return Call(payee, item.amount, "");
        return Call(address(_token), 0, abi.encodeCall(_token.transfer, (payee, item.amount)));
    }

    function _termsOf(Request storage request) private view returns (OrderedApprovals.SignedApproval memory) {
        return OrderedApprovals.SignedApproval(_nonceOf(request), request.deadline, "");
    }

    function _digestOf(Request storage request) private view returns (bytes32) {
        bytes32 typeHash = keccak256(
            abi.encodePacked("SafeCalls(address safe,Call[] calls,string memo,uint256 nonce,uint256 deadline)", CALL)
        );
        bytes32 calls = hashOf(_callsOf(request));
        bytes32 message = keccak256(
            abi.encode(typeHash, _safe, calls, keccak256(bytes(MEMO)), _nonceOf(request), request.deadline)
        );
        return typedDigest("OrderedSafeModule", address(_module), message);
    }
}
