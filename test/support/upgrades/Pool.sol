// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Initializable} from "@openzeppelin/contracts/proxy/utils/Initializable.sol";
import {UUPSUpgradeable} from "@openzeppelin/contracts/proxy/utils/UUPSUpgradeable.sol";

/// @dev A live contract that knows nothing of approvals. Its state is in the first slots, where a new base would go.
contract Pool is Initializable, UUPSUpgradeable {
    address public owner;
    uint256 public fee;
    mapping(address holder => uint256) public shares;

    error NotOwner();

    modifier onlyOwner() {
        if (msg.sender != owner) revert NotOwner();
        _;
    }

    /// @custom:oz-upgrades-unsafe-allow constructor
    constructor() {
        _disableInitializers();
    }

    function initialize(uint256 fee_) external initializer {
        (owner, fee, shares[msg.sender]) = (msg.sender, fee_, 1000);
    }

    function _authorizeUpgrade(address) internal override onlyOwner {}
}
