// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OrderedApprovals} from "ordered-multisig/contracts/integrations/OrderedApprovals.sol";
import {OrderedTesting} from "ordered-multisig/contracts/testing/OrderedTesting.sol";
import {Warehouse} from "../contracts/Warehouse.sol";

/// @dev The part of forge-std's `Vm` that these tests use. It has no current npm package.
interface Vm {
    function expectRevert(bytes calldata reason) external;

    function prank(address sender) external;

    function warp(uint256 timestamp) external;
}

/// @dev The helper beside the cheatcodes, as most Foundry tests will have it. The guide supplies the rest of this project.
contract CheatcodesTest is OrderedTesting {
    Vm private constant vm = Vm(address(uint160(uint256(keccak256("hevm cheat code")))));
    string private constant SHIP = "Ship(uint256 order,uint256 nonce,uint256 deadline)";

    bytes32 private route;
    Warehouse private warehouse;

    function setUp() public {
        route = makeQuorumRoute(2, 3);
        warehouse = new Warehouse(orderedRegistry, route, makeRoute(1));
    }

    function testFuzz_AnyoneSubmitsWhatExactlyTwoSigned(uint256 order, uint8 choice, address sender) public {
        uint256 signers = choice % 8;
        OrderedApprovals.SignedApproval memory approval = makeApproval(
            warehouse,
            route,
            SHIP,
            abi.encode(order),
            signers
        );
        bool complete = signers == 3 || signers == 5 || signers == 6;
        if (!complete) vm.expectRevert(abi.encodeWithSelector(OrderedApprovals.NotApproved.selector, route));
        vm.prank(sender);
        warehouse.ship(order, approval);
        require(warehouse.shipped(order) == complete);
    }

    function test_SignsADeadlineOfOnesOwn() public {
        bytes32 digest = warehouse.approvalDigest(keccak256(bytes(SHIP)), abi.encode(42), 7, 1000);
        OrderedApprovals.SignedApproval memory approval = OrderedApprovals.SignedApproval(
            7,
            1000,
            makeSignature(route, digest)
        );
        vm.warp(1001);
        vm.expectRevert(abi.encodeWithSelector(OrderedApprovals.ApprovalExpired.selector, 1000));
        warehouse.ship(42, approval);
        vm.warp(1000);
        warehouse.ship(42, approval);
        require(warehouse.shipped(42));
    }
}
