// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @dev A token of which 2% of each transfer does not arrive. It has three ways to log that.
contract FeeToken {
    enum Style {
        LogsFee,
        LogsNet,
        LogsGross
    }

    uint8 public constant decimals = 0;
    string public constant symbol = "FEE";
    Style private immutable _style;
    mapping(address holder => uint256 amount) public balanceOf;

    event Transfer(address indexed from, address indexed to, uint256 value);

    constructor(Style style, address holder) {
        (_style, balanceOf[holder]) = (style, 1_000_000);
    }

    function transfer(address to, uint256 amount) external returns (bool) {
        uint256 fee = amount / 50;
        balanceOf[msg.sender] -= amount;
        balanceOf[to] += amount - fee;
        balanceOf[address(this)] += fee;
        emit Transfer(msg.sender, to, _style == Style.LogsGross ? amount : amount - fee);
        if (_style == Style.LogsFee) emit Transfer(msg.sender, address(this), fee);
        return true;
    }
}

/// @dev It logs whatever it is told to.
contract Herald {
    function say(bytes32[] memory topics, bytes memory data) external {
        assembly ("memory-safe") {
            let start := add(data, 32)
            let t := add(topics, 32)
            switch mload(topics)
            case 1 {
                log1(start, mload(data), mload(t))
            }
            case 2 {
                log2(start, mload(data), mload(t), mload(add(t, 32)))
            }
            case 3 {
                log3(start, mload(data), mload(t), mload(add(t, 32)), mload(add(t, 64)))
            }
            default {
                log4(start, mload(data), mload(t), mload(add(t, 32)), mload(add(t, 64)), mload(add(t, 96)))
            }
        }
    }
}

/// @dev A payee that passes its ETH on, as an exchange's deposit address does.
contract Forwarder {
    address private immutable _to;

    constructor(address to) {
        _to = to;
    }

    receive() external payable {
        (bool ok, ) = _to.call{value: msg.value}("");
        require(ok, "refused");
    }
}
