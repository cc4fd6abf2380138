// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

interface IHandler {
    function step(uint256 seed) external;
    function compare() external view;
}

/// @dev The invariants of SECURITY.md. The handler judges each call, and the state is compared after each step.
abstract contract Invariants {
    struct FuzzSelector {
        address addr;
        bytes4[] selectors;
    }

    address internal _handler;

    function invariant_AgreesWithTheModel() external view {
        IHandler(_handler).compare();
    }

    function targetContracts() external view returns (address[] memory targets) {
        targets = new address[](1);
        targets[0] = _handler;
    }

    function targetSelectors() external view returns (FuzzSelector[] memory targets) {
        targets = new FuzzSelector[](1);
        targets[0] = FuzzSelector(_handler, new bytes4[](1));
        targets[0].selectors[0] = IHandler.step.selector;
    }
}
