// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title A short list of distinct addresses, in no order
/// @dev OpenZeppelin's `EnumerableSet` would do, but it makes the compiler warn in every project that imports it.
library AddressList {
    function add(address[] storage list, address account) internal {
        if (!contains(list, account)) list.push(account);
    }

    function remove(address[] storage list, address account) internal {
        uint256 index = _find(list, account);
        if (index == list.length) return;
        list[index] = list[list.length - 1];
        list.pop();
    }

    function contains(address[] storage list, address account) internal view returns (bool) {
        return _find(list, account) != list.length;
    }

    /// @dev The index, or the length if there is none.
    function _find(address[] storage list, address account) private view returns (uint256 index) {
        while (index < list.length && list[index] != account) ++index;
    }
}
