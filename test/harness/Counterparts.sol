// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {SignatureChecker} from "@openzeppelin/contracts/utils/cryptography/SignatureChecker.sol";

/// @dev A token that can be told to report failure without reverting, as some real ones do.
contract TestToken is ERC20("Test", "TEST") {
    bool public frozen;

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }

    function freeze(bool value) external {
        frozen = value;
    }

    function transfer(address to, uint256 amount) public override returns (bool) {
        return !frozen && super.transfer(to, amount);
    }
}

/// @dev A payee that refuses ETH, or calls its payer back and keeps the answer.
contract TestPayee {
    bool public refusing;
    bytes public callback;
    bytes public answer;

    function configure(bool refusing_, bytes calldata callback_) external {
        refusing = refusing_;
        callback = callback_;
    }

    receive() external payable {
        require(!refusing, "refused");
        bytes memory data = callback;
        delete callback;
        if (data.length > 0) (, answer) = msg.sender.call(data);
    }
}

contract TestSignatureChecker {
    function isValid(bytes memory signer, bytes32 hash, bytes memory signature) external view returns (bool) {
        return SignatureChecker.isValidSignatureNow(signer, hash, signature);
    }
}

/// @dev A token with six decimals, like the common stablecoins.
contract TestDollar is ERC20("Dollar", "USDC") {
    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }

    function decimals() public pure override returns (uint8) {
        return 6;
    }
}
