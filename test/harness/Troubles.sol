// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @dev A token in the older style: a balance that is too small underflows, and a blocked account gets no reason.
contract TerseToken {
    mapping(address holder => uint256 amount) public balanceOf;
    mapping(address account => bool isBlocked) public isBlackListed;
    bool public paused;

    error EnforcedPause();

    function configure(address account, uint256 balance, bool isBlocked, bool isPaused) external {
        (balanceOf[account], isBlackListed[account], paused) = (balance, isBlocked, isPaused);
    }

    function transfer(address to, uint256 amount) external returns (bool) {
        if (paused) revert EnforcedPause();
        require(!isBlackListed[to]);
        balanceOf[msg.sender] -= amount;
        balanceOf[to] += amount;
        return true;
    }

    function decimals() external pure returns (uint8) {
        return 0;
    }

    function symbol() external pure returns (string memory) {
        return "TERSE";
    }
}

/// @dev It carries on if its work runs out of gas.
contract CatchingCallee {
    uint256[] public done;

    function attempt(uint256 count) external {
        try this.work(count) {} catch {}
    }

    function work(uint256 count) external {
        for (uint256 i = 0; i < count; ++i) done.push(1);
    }

    function total() external view returns (uint256) {
        return done.length;
    }
}

/// @dev It answers the questions that `OrderedApprovals` answers, and takes any other call in silence.
contract SilentConsumer {
    address public immutable registry;

    constructor(address registry_) {
        registry = registry_;
    }

    function isNonceUsed(bytes32, uint256) external pure returns (bool) {
        return false;
    }

    fallback() external {}
}
