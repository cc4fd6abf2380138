// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Bls12381} from "../../contracts/crypto/Bls12381.sol";
import {KeySums} from "../../contracts/crypto/KeySums.sol";

interface Mocks {
    function mockCall(address callee, bytes calldata data, bytes calldata answer) external;
    function mockCallRevert(address callee, bytes calldata data, bytes calldata reason) external;
    function expectRevert(bytes4 selector) external;
}

/// @dev An addition that did not happen must never pass for a sum. Other checks come first on a real chain, so the
/// precompile is mocked.
contract AdditionsTest {
    Mocks private constant VM = Mocks(address(uint160(uint256(keccak256("hevm cheat code")))));
    address private constant G2_ADD = address(0x0d);

    function test_RevertWhenThePrecompileFails() public {
        VM.mockCallRevert(G2_ADD, "", "");
        _expectOfBoth(Bls12381.InsufficientGas.selector);
    }

    function test_RevertWhenThePrecompileIsMissing() public {
        VM.mockCall(G2_ADD, "", "");
        _expectOfBoth(Bls12381.EIP2537Unavailable.selector);
    }

    function addPoints() external view {
        Bls12381.g2AddInto(new bytes(256), new bytes(256), 0);
    }

    function addKey() external view {
        KeySums.addKey(KeySums.start(new bytes(512)));
    }

    function _expectOfBoth(bytes4 selector) private {
        VM.expectRevert(selector);
        this.addPoints();
        VM.expectRevert(selector);
        this.addKey();
    }
}
