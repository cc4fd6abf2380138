// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {OrderedApprovals} from "../../contracts/integrations/OrderedApprovals.sol";
import {IOrderedRegistry} from "../../contracts/IOrderedRegistry.sol";

/// @dev A dApp that takes its own structs in every way that `executeApproval` can send them.
contract Shop is OrderedApprovals {
    struct Line {
        string item;
        int16[2] sizes;
    }

    struct Order {
        address buyer;
        Line[] lines;
    }

    struct Sale {
        uint256 order;
        bool isGift;
    }

    bytes32 private constant SHIP = keccak256("Ship(uint256 order,bool isGift,uint256 nonce,uint256 deadline)");
    string private constant LINE = "Line(string item,int16[2] sizes)";
    string private constant ORDER = "Order(address buyer,Line[] lines,uint256 nonce,uint256 deadline)";

    bytes32 private immutable _route;
    mapping(uint256 => bool) public stocked;

    constructor(IOrderedRegistry registry_, bytes32 route) EIP712("Shop", "1") OrderedApprovals(registry_) {
        _route = route;
    }

    function ship(uint256 order, bool isGift, SignedApproval calldata approval) external {
        _useApproval(SHIP, abi.encode(order, isGift), approval);
    }

    /// @dev It fits a `Ship`, and does not spend it.
    function ignore(Sale calldata, SignedApproval calldata) external {}

    function shipEach(uint256[] calldata orders, bool[] calldata gifts, SignedBatch calldata batch) external {
        bytes[] memory fields = new bytes[](orders.length);
        for (uint256 i = 0; i < fields.length; ++i) fields[i] = abi.encode(orders[i], gifts[i]);
        _useApprovals(SHIP, fields, batch);
    }

    function shipAll(Sale[] calldata sales, SignedBatch calldata batch) external {
        bytes[] memory fields = new bytes[](sales.length);
        for (uint256 i = 0; i < fields.length; ++i) fields[i] = abi.encode(sales[i]);
        _useApprovals(SHIP, fields, batch);
    }

    function fill(Order calldata order, SignedApproval calldata approval) external {
        bytes memory lines;
        for (uint256 i = 0; i < order.lines.length; ++i) {
            Line calldata line = order.lines[i];
            bytes32 sizes = keccak256(abi.encode(line.sizes));
            lines = bytes.concat(
                lines,
                keccak256(abi.encode(keccak256(bytes(LINE)), keccak256(bytes(line.item)), sizes))
            );
        }
        _useApproval(keccak256(abi.encodePacked(ORDER, LINE)), abi.encode(order.buyer, keccak256(lines)), approval);
    }

    /// @dev It succeeds even if the stocking runs out of gas.
    function restock(SignedApproval calldata approval) external {
        _useApproval(keccak256("Restock(uint256 nonce,uint256 deadline)"), "", approval);
        try this.stock() {} catch {}
    }

    function stock() external {
        for (uint256 i = 1; i <= 100; ++i) stocked[i] = true;
    }

    function _routeFor(bytes32) internal view override returns (bytes32) {
        return _route;
    }
}
