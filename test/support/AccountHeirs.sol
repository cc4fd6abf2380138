// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OrderedAccount} from "../../contracts/integrations/OrderedAccount.sol";
import {IOrderedRegistry} from "../../contracts/IOrderedRegistry.sol";

/// @dev An heir that takes ETH, and answers older Safes by itself.
contract AccountHeir is OrderedAccount {
    constructor(IOrderedRegistry registry_, bytes32 routeId_) OrderedAccount(registry_, routeId_) {}

    receive() external payable {}

    function isValidSignature(bytes calldata data, bytes calldata signature) external view returns (bytes4) {
        return isValidSignature(keccak256(data), signature) == 0x1626ba7e ? bytes4(0x20c13b0b) : bytes4(0);
    }
}

contract AccountUser {
    function selectorOf(address account) external pure returns (bytes4) {
        return OrderedAccount(account).isValidSignature.selector;
    }
}
