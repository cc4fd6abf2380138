// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import { EIP712 } from '@openzeppelin/contracts/utils/cryptography/EIP712.sol';
import { OrderedApprovals } from 'ordered-multisig/contracts/integrations/OrderedApprovals.sol';
import { IOrderedRegistry } from 'ordered-multisig/contracts/IOrderedRegistry.sol';

contract Warehouse is OrderedApprovals {
  bytes32 private constant SHIP = keccak256('Ship(uint256 order,uint256 nonce,uint256 deadline)');
  bytes32 public immutable route;
  mapping(uint256 order => bool) public shipped;

  constructor(
    IOrderedRegistry registry_,
    bytes32 route_
  ) EIP712('Warehouse', '1') OrderedApprovals(registry_) {
    route = route_;
  }

  function ship(uint256 order, SignedApproval calldata approval) external {
    _useApproval(SHIP, abi.encode(order), approval);
    shipped[order] = true;
  }

  function _routeFor(bytes32) internal view override returns (bytes32) {
    return route;
  }
}
