// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

// Everything here also compiles against `contracts/safe/` as commit b00118d released it.
import {IOrderedRegistry} from "../../contracts/IOrderedRegistry.sol";
import {AddressList} from "../../contracts/safe/AddressList.sol";
import {ISafe} from "../../contracts/safe/ISafe.sol";
import {Limit, Limits} from "../../contracts/safe/Limits.sol";
import {OrderedSafeModule} from "../../contracts/safe/OrderedSafeModule.sol";
import {Call, SafeCalls} from "../../contracts/safe/SafeCalls.sol";

/// @dev An heir with a rule of its own.
contract ModuleHeir is OrderedSafeModule {
    constructor(IOrderedRegistry registry_) OrderedSafeModule(registry_) {}

    function cancelTwo(uint256 nonce) external onlySafe {
        _cancelApproval(_routeFor(0), nonce);
        _cancelApproval(route, nonce + 1);
        emit RouteSet(route);
    }

    function _checkCanceller(bytes32, bytes32) internal view override {
        if (!isOpen || !maySubmit(msg.sender)) revert NotTheSafe(safe());
    }
}

contract ModuleUser {
    function submit(
        OrderedSafeModule implementation,
        Call[] calldata calls,
        OrderedSafeModule.SignedApproval calldata approval
    ) external returns (Limit[] memory) {
        OrderedSafeModule module = OrderedSafeModule(implementation.createFor(msg.sender));
        if (bytes4(module.simulate(module.route(), calls)) != OrderedSafeModule.Rehearsed.selector)
            revert OrderedSafeModule.NotTheSafe(msg.sender);
        module.execute(module.route(), calls, "", approval);
        return module.limits();
    }
}

/// @dev A module of one's own, made of the libraries.
contract LibraryUser {
    Limit[] private _limits;
    address[] private _members;

    function pay(ISafe safe, Call[] calldata calls) external returns (bytes32) {
        require(AddressList.contains(_members, msg.sender), SafeCalls.NotATransfer(0));
        (address token, uint256 amount) = SafeCalls.readTransfer(calls[0], 0);
        Limits.spend(_limits, 0, token, amount);
        SafeCalls.checkTarget(safe, calls[0].to, 0);
        SafeCalls.run(safe, calls[0], 0);
        return SafeCalls.hash(calls);
    }

    function configure(address token) external returns (Limit[] memory, uint256) {
        AddressList.remove(_members, msg.sender);
        AddressList.add(_members, msg.sender);
        Limits.ensureNone(_limits, 0);
        Limits.set(_limits, 0, token, 1, 1);
        Limits.move(_limits, 0, token, "next");
        Limits.remove(_limits, "next", token);
        return (Limits.all(_limits), Limits.MAX_COUNT);
    }
}

/// @dev It stops compiling if the interface gains a function.
contract MockSafe is ISafe {
    mapping(address module => bool isEnabled) public isModuleEnabled;
    mapping(address account => bool isListed) public isOwner;

    function execTransactionFromModuleReturnData(
        address to,
        uint256 value,
        bytes calldata data,
        uint8
    ) external returns (bool, bytes memory) {
        return to.call{value: value}(data);
    }

    function getStorageAt(uint256, uint256 length) external pure returns (bytes memory) {
        return new bytes(32 * length);
    }
}
