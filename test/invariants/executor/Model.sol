// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Judge} from "../support/Judge.sol";

/// @dev The executor's rules, written plainly. Routes are small numbers, and an asset is 0 for ETH or 1 for the token.
abstract contract Model is Judge {
    /// @dev The routes from 1 up to this one are published, and it is not.
    uint256 internal constant UNKNOWN_ROUTE = 5;
    uint256 internal constant ASSETS = 2;
    /// @dev What each transaction is given.
    uint256 internal constant GAS = 3_000_000;

    enum Action {
        Execute,
        ReplaceRoute,
        RecoverRoute,
        ReplaceRecoveryRoute
    }

    enum Kind {
        Transfer,
        CallToItself,
        CallBack
    }

    struct Item {
        Kind kind;
        uint256 asset;
        uint256 amount;
    }

    struct Request {
        address executor;
        Action action;
        Item[] items;
        uint256 newRoute;
        uint256 signer;
        uint256 epoch;
        uint256 gasFloor;
        uint256 serial;
        uint256 deadline;
    }

    struct Account {
        uint256 main;
        uint256 recovery;
        uint256[UNKNOWN_ROUTE + 1] epochs;
        uint256[ASSETS] funds;
        mapping(uint256 route => mapping(uint256 nonce => string how)) spent;
    }

    address[] internal _executors;
    mapping(address executor => Account) internal _accounts;
    Request[] internal _requests;
    uint256[ASSETS] internal _paid;

    /// @dev Whether the route has signed just this, for this executor on this chain.
    function _hasSigned(uint256 route, Request memory request) internal view virtual returns (bool);

    function _predict(Request memory request) internal {
        Account storage account = _accounts[request.executor];
        uint256 route = _routeFor(request.executor, request.action);
        if (!_hasSigned(route, request)) {
            if (!_hasSigned(request.signer, request)) _objectIf(true, "Signed: nobody signed just this");
            else if (request.signer == account.main) _objectIf(true, "Roles: the main route signed it");
            else if (request.signer == account.recovery) _objectIf(true, "Roles: the recovery route signed it");
            else _objectIf(true, "Roles: a route with no role signed it");
        }
        _objectIf(block.timestamp > request.deadline, "Signed: it has expired");
        _objectIf(request.epoch < account.epochs[route], "Epoch: it is of an earlier one");
        _objectIf(request.epoch > account.epochs[route], "Epoch: it is of a later one");
        string storage how = account.spent[route][_nonceOf(request)];
        _objectIf(bytes(how).length != 0, string.concat("Once: its nonce was ", how));

        if (request.action == Action.Execute) _predictCalls(request);
        else if (request.action == Action.ReplaceRecoveryRoute) _predictRoutes(account.main, request.newRoute);
        else _predictRoutes(request.newRoute, account.recovery);
    }

    function _predictRoutes(uint256 main, uint256 recovery) internal {
        _objectIf(main == recovery, "Roles: one route would have both");
        _objectIf(main == UNKNOWN_ROUTE || recovery == UNKNOWN_ROUTE, "Roles: a new route cannot sign");
    }

    function _apply(Request memory request) internal {
        Account storage account = _accounts[request.executor];
        account.spent[_routeFor(request.executor, request.action)][_nonceOf(request)] = "used";
        if (request.action == Action.Execute) {
            for (uint256 i = 0; i < request.items.length; ++i) {
                Item memory item = request.items[i];
                account.funds[item.asset] -= item.amount;
                _paid[item.asset] += item.amount;
            }
        } else if (request.action == Action.ReplaceRecoveryRoute) {
            ++account.epochs[account.recovery];
            account.recovery = request.newRoute;
        } else {
            ++account.epochs[account.main];
            account.main = request.newRoute;
        }
    }

    function _routeFor(address executor, Action action) internal view returns (uint256) {
        return action <= Action.ReplaceRoute ? _accounts[executor].main : _accounts[executor].recovery;
    }

    function _nonceOf(Request memory request) internal pure returns (uint256) {
        return request.epoch * 2 ** 192 + request.gasFloor * 2 ** 128 + request.serial;
    }

    function _predictCalls(Request memory request) private {
        _objectIf(request.items.length == 0, "Whole: it has no calls");
        _objectIf(request.gasFloor > GAS, "Whole: there is too little gas");
        uint256[ASSETS] memory left = _accounts[request.executor].funds;
        for (uint256 i = 0; i < request.items.length; ++i) {
            Item memory item = request.items[i];
            if (item.kind == Kind.CallToItself) _objectIf(true, "Alone: it calls the executor");
            else if (item.kind == Kind.CallBack) _objectIf(true, "Alone: a call comes back");
            else if (item.amount > left[item.asset]) _objectIf(true, "Whole: a call fails");
            else left[item.asset] -= item.amount;
        }
    }
}
