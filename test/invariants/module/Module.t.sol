// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Invariants} from "../support/Invariants.sol";
import {Handler} from "./Handler.sol";

abstract contract ModuleInvariants is Invariants {
    function _start(string memory release, string memory name) internal {
        _handler = address(new Handler());
        Handler(_handler).start(release, name);
    }
}

contract ModuleOnSafe130 is ModuleInvariants {
    function setUp() external {
        _start("safe-1.3.0", "GnosisSafe");
    }
}

contract ModuleOnSafe141 is ModuleInvariants {
    function setUp() external {
        _start("safe-1.4.1", "Safe");
    }
}

contract ModuleOnSafe150 is ModuleInvariants {
    function setUp() external {
        _start("@safe-global/safe-smart-account", "Safe");
    }
}
