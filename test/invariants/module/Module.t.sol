// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Handler} from "./Handler.sol";

/// @dev The invariants of SECURITY.md. The handler judges each call, and the state is compared after each step.
abstract contract ModuleInvariants {
    struct FuzzSelector {
        address addr;
        bytes4[] selectors;
    }

    Handler internal immutable _handler = new Handler();

    function invariant_AgreesWithTheModel() external view {
        _handler.compare();
    }

    function targetContracts() external view returns (address[] memory targets) {
        targets = new address[](1);
        targets[0] = address(_handler);
    }

    function targetSelectors() external view returns (FuzzSelector[] memory targets) {
        targets = new FuzzSelector[](1);
        targets[0] = FuzzSelector(address(_handler), new bytes4[](1));
        targets[0].selectors[0] = Handler.step.selector;
    }
}

contract ModuleOnSafe130 is ModuleInvariants {
    function setUp() external {
        _handler.start("safe-1.3.0", "GnosisSafe");
    }
}

contract ModuleOnSafe141 is ModuleInvariants {
    function setUp() external {
        _handler.start("safe-1.4.1", "Safe");
    }
}

contract ModuleOnSafe150 is ModuleInvariants {
    function setUp() external {
        _handler.start("@safe-global/safe-smart-account", "Safe");
    }
}
