// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OrderedSafeModule} from "../../../contracts/safe/OrderedSafeModule.sol";
import {TestToken} from "../../harness/Counterparts.sol";
import {Dice} from "../support/Dice.sol";
import {StandInRegistry} from "../support/StandInRegistry.sol";
import {deployArtifact, VM} from "../support/Vm.sol";
import {Model} from "./Model.sol";

/// @dev A real Safe with one owner and some money, its clone of the module, and the addresses behind the model's numbers.
abstract contract World is Model, Dice {
    /// @dev A step acts on one of the last few requests that were made, or queued.
    uint256 internal constant RECENT = 3;

    StandInRegistry internal immutable _registry = new StandInRegistry();
    TestToken internal immutable _token = new TestToken();
    /// @dev The Safe's fallback handler. It is a token, so that a call to it would succeed if it were let through.
    TestToken internal immutable _handler = new TestToken();
    address internal _safe;
    OrderedSafeModule internal _module;

    /// @param release A Safe release's package.
    /// @param name What that release calls its Safe.
    function _build(string memory release, string memory name) internal {
        string memory folder = string.concat("node_modules/", release, "/build/artifacts/contracts/");
        address singleton = deployArtifact(string.concat(folder, name, ".sol/", name, ".json"), "");
        string memory proxy = string.concat(folder, "proxies/", name, "Proxy.sol/", name, "Proxy.json");
        _safe = deployArtifact(proxy, abi.encode(singleton));

        address[] memory owners = new address[](1);
        owners[0] = _person(OWNER);
        string memory setup = "setup(address[],uint256,address,bytes,address,address,uint256,address)";
        (bool isSetUp, ) = _safe.call(abi.encodeWithSignature(setup, owners, 1, 0, "", _handler, 0, 0, 0));
        require(isSetUp, "The Safe was not set up");

        address implementation = deployArtifact(VM.envString("ARTIFACT"), abi.encode(_registry));
        _module = OrderedSafeModule(OrderedSafeModule(implementation).createFor(_safe));
        for (uint256 route = 1; route < UNKNOWN_ROUTE; ++route) _registry.publish(bytes32(route));
        _funds = [1e6, 1e6];
        VM.deal(_safe, _funds[0]);
        _token.mint(_safe, _funds[1]);
    }

    /// @dev A transaction of the Safe. Its owner sends it, which a signature of type 1 says.
    function _asSafe(address to, bytes memory data) internal returns (bool succeeded) {
        bytes memory signature = abi.encodePacked(abi.encode(_person(OWNER), 0), uint8(1));
        string memory run =
            "execTransaction(address,uint256,bytes,uint8,uint256,uint256,uint256,address,address,bytes)";
        bytes memory transaction = abi.encodeWithSignature(run, to, 0, data, 0, 0, 0, 0, 0, 0, signature);
        VM.prank(_person(OWNER));
        (succeeded, ) = _safe.call(transaction);
    }

    function _asPerson(uint256 person, bytes memory data) internal returns (bool succeeded) {
        VM.prank(_person(person));
        (succeeded, ) = address(_module).call{gas: GAS}(data);
    }

    function _anyRoute() internal returns (uint256) {
        return _oneIn(15) ? UNKNOWN_ROUTE : 1 + _below(UNKNOWN_ROUTE - 1);
    }

    function _assetAddress(uint256 asset) internal view returns (address) {
        return asset == 0 ? address(0) : address(_token);
    }

    function _person(uint256 person) internal pure returns (address) {
        return address(uint160(0x10000 + person));
    }
}
