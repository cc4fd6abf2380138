// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC1967Proxy} from "@openzeppelin/contracts/proxy/ERC1967/ERC1967Proxy.sol";
import {OrderedApprovals} from "ordered-multisig/contracts/integrations/OrderedApprovals.sol";
import {OrderedTesting} from "ordered-multisig/contracts/testing/OrderedTesting.sol";
import {Pool} from "../contracts/Pool.sol";
import {PoolV2} from "../contracts/PoolV2.sol";

contract PoolTest is OrderedTesting {
    string private constant SET_FEE = "SetFee(uint256 fee,uint256 nonce,uint256 deadline)";

    function test_SetsItsFeeAfterTheUpgrade() public {
        bytes32 route = makeQuorumRoute(2, 3);
        PoolV2 pool = PoolV2(address(new ERC1967Proxy(address(new Pool()), abi.encodeCall(Pool.initialize, (5)))));
        pool.upgradeToAndCall(address(new PoolV2()), abi.encodeCall(PoolV2.addApprovals, (orderedRegistry, route)));
        require(pool.fee() == 5);

        pool.setFee(30, makeApproval(OrderedApprovals(address(pool)), route, SET_FEE, abi.encode(30)));
        require(pool.fee() == 30);
    }
}
