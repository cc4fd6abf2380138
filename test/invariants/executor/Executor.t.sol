// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Invariants} from "../support/Invariants.sol";
import {Handler} from "./Handler.sol";

contract ExecutorInvariants is Invariants {
    function setUp() external {
        _handler = address(new Handler());
        Handler(_handler).start();
    }
}
