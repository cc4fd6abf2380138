// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {OrderedExecutor} from "../../../contracts/executor/OrderedExecutor.sol";
import {OrderedApprovals} from "../../../contracts/integrations/OrderedApprovals.sol";
import {Dice} from "../support/Dice.sol";
import {VM} from "../support/Vm.sol";
import {World} from "./World.sol";

/// @dev What the fuzzer calls. Most requests are sound, and each choice has a small chance of being at fault.
contract Handler is World, Dice {
    /// @dev A step acts on one of the last few requests.
    uint256 private constant RECENT = 4;

    /// @dev The first two executors have the same routes, so that only its address keeps an approval from the other.
    function start() external {
        VM.warp(1_800_000_000);
        for (uint256 route = 1; route < UNKNOWN_ROUTE; ++route) _registry.publish(bytes32(route));
        for (uint256 salt = 0; salt < 2; ++salt) _create(_implementation, 1, 2, salt);
        _draft();
    }

    function step(uint256 seed) external {
        _stir(seed);
        uint256 roll = _below(100);
        if (roll < 50) _submit(_draft());
        else if (roll < 57) _draft();
        else if (roll < 72) _submit(_recent());
        else if (roll < 79) _submit(_vary(_draft()));
        else if (roll < 81) _submitOnAnotherChain(_draft());
        else if (roll < 85) _submitAtDeadline(_draft());
        else if (roll < 90) _cancel(_draft());
        else if (roll < 93) _simulate(_recent());
        else if (roll < 95) _initialize();
        else _create(_oneIn(2) ? _implementation : _anyExecutor(), _anyRoute(), _anyRoute(), 0);
    }

    /// @dev Holds what the contracts report to the model, wherever a step can have changed it.
    function compare() external view {
        _compare(_executors[0]);
        _compare(_executors[1]);
        _compare(_executors[_executors.length - 1]);
        _compareBalances(PAYEE, _paid);
        Request memory last = _requests[_requests.length - 1];
        for (uint256 route = 1; route <= UNKNOWN_ROUTE; ++route) {
            bool isSpent = bytes(_accounts[last.executor].spent[route][_nonceOf(last)]).length != 0;
            require(
                _at(last.executor).isNonceUsed(bytes32(route), _nonceOf(last)) == isSpent,
                "Once: isNonceUsed differs"
            );
        }
    }

    function _draft() private returns (Request storage request) {
        request = _requests.push();
        request.executor = _anyExecutor();
        request.action = _oneIn(2) ? Action.Execute : Action(1 + _below(3));
        uint256 route = _routeFor(request.executor, request.action);
        request.signer = _oneIn(5) ? _anyRoute() : route;
        request.epoch = _accounts[request.executor].epochs[route];
        if (_oneIn(8)) request.epoch = _oneIn(2) || request.epoch == 0 ? request.epoch + 1 : request.epoch - 1;
        request.gasFloor = _oneIn(6) ? [GAS / 2, GAS + 1][_below(2)] : 0;
        // Serials cross the edge of a storage word, and now and then two requests share one.
        request.serial = 240 + _requests.length - (_oneIn(5) ? 1 : 0);
        request.deadline = block.timestamp + 1 days;
        request.newRoute = _anyRoute();
        for (uint256 left = _oneIn(30) ? 0 : 1 + _below(3); left > 0; --left) {
            Item memory item = Item(_oneIn(8) ? Kind(1 + _below(2)) : Kind.Transfer, _below(ASSETS), _below(100));
            if (_oneIn(20)) item.amount = _accounts[request.executor].funds[item.asset] + 1;
            request.items.push(item);
        }
        _sign(request, !_oneIn(20));
    }

    /// @dev The same signature, for another executor, another function, or other arguments.
    function _vary(Request memory request) private returns (Request memory) {
        if (_oneIn(2)) request.executor = _anyExecutor();
        else if (_oneIn(2)) request.action = Action(_below(4));
        else if (request.action != Action.Execute) request.newRoute = _anyRoute();
        else if (request.items.length != 0) ++request.items[0].amount;
        return request;
    }

    function _submit(Request memory request) private {
        _predict(request);
        if (_judge(_nameOf(request.action), _send(request.executor, _dataOf(request)))) _apply(request);
    }

    function _submitOnAnotherChain(Request memory request) private {
        VM.chainId(1);
        _submit(request);
        VM.chainId(31337);
    }

    function _submitAtDeadline(Request memory request) private {
        VM.warp(request.deadline + _below(2));
        _submit(request);
    }

    /// @dev By any route's approval, which must spend only that route's nonce.
    function _cancel(Request memory request) private {
        (uint256 route, bool isSigned) = (_oneIn(3) ? _anyRoute() : request.signer, !_oneIn(5));
        bytes memory head = abi.encode(keccak256("Cancellation(uint256 nonce,uint256 deadline)"));
        _registry.mark(bytes32(route), _digestOf(request, head), isSigned);
        mapping(uint256 => string) storage spent = _accounts[request.executor].spent[route];
        _objectIf(!isSigned, "Signed: nobody signed just this");
        _objectIf(bytes(spent[_nonceOf(request)]).length != 0, "Once: its nonce is spent");
        bytes memory data = abi.encodeCall(OrderedApprovals.cancelByApproval, (bytes32(route), _termsOf(request)));
        if (_judge("cancelByApproval", _send(request.executor, data))) spent[_nonceOf(request)] = "cancelled";
        _submit(request);
    }

    /// @dev Anyone may, with no signature. The model stays as it is, so the executor must too.
    function _simulate(Request memory request) private {
        _judge("simulate", _send(request.executor, abi.encodeCall(OrderedExecutor.simulate, (_callsOf(request)))));
    }

    function _initialize() private {
        address target = _oneIn(2) ? _implementation : _anyExecutor();
        _objectIf(true, "Genuine: only create gives first routes");
        bytes memory data = abi.encodeCall(OrderedExecutor.initialize, (bytes32(uint256(3)), bytes32(uint256(4))));
        _judge("initialize", _send(target, data));
    }

    function _create(address through, uint256 main, uint256 recovery, uint256 salt) private {
        bytes32 seed = keccak256(abi.encode(main, recovery, salt));
        address executor = Clones.predictDeterministicAddress(_implementation, seed, _implementation);
        _predictRoutes(main, recovery);
        bytes memory data = abi.encodeCall(OrderedExecutor.create, (bytes32(main), bytes32(recovery), bytes32(salt)));
        if (!_judge("create", _send(through, data))) return;
        require(executor.code.length != 0, "Genuine: it is not where its routes put it");

        Account storage account = _accounts[executor];
        if (account.main != 0) return _reached("create of one that is there");
        (account.main, account.recovery, account.funds) = (main, recovery, [uint256(1e6), 1e6]);
        _executors.push(executor);
        VM.deal(executor, account.funds[0]);
        _token.mint(executor, account.funds[1]);
    }

    function _compare(address executor) private view {
        Account storage account = _accounts[executor];
        require(_at(_implementation).isExecutor(executor), "Genuine: isExecutor differs");
        require(_at(executor).route() == bytes32(account.main), "Roles: the main route differs");
        require(_at(executor).recoveryRoute() == bytes32(account.recovery), "Roles: the recovery route differs");
        for (uint256 route = 1; route <= UNKNOWN_ROUTE; ++route)
            require(_at(executor).epochOf(bytes32(route)) == account.epochs[route], "Epoch: epochOf differs");
        _compareBalances(executor, account.funds);
    }

    function _compareBalances(address holder, uint256[ASSETS] storage expected) private view {
        require(holder.balance == expected[0] && _token.balanceOf(holder) == expected[1], "Whole: a balance differs");
    }

    function _recent() private returns (Request storage) {
        return _requests[_requests.length - 1 - _below(_requests.length < RECENT ? _requests.length : RECENT)];
    }

    function _anyExecutor() private returns (address) {
        return _executors[_oneIn(5) ? _executors.length - 1 : _below(2)];
    }

    function _anyRoute() private returns (uint256) {
        return _oneIn(10) ? UNKNOWN_ROUTE : 1 + _below(UNKNOWN_ROUTE - 1);
    }
}
