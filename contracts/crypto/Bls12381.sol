// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ByteOps} from "../utils/ByteOps.sol";
import {Generators} from "./Generators.sol";

/// @title The BLS12-381 precompiles of EIP-2537
/// @notice A precompile that rejects its input burns all the gas it was given, and looks just like one that ran out.
/// These wrappers tell the two apart: bad input gives `ok == false` at a bounded cost, and too little gas reverts.
library Bls12381 {
    using ByteOps for bytes;

    /// @dev The order of the groups.
    uint256 internal constant R = 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001;

    uint256 internal constant G1_SIZE = 128;
    uint256 internal constant G2_SIZE = 256;
    /// @dev One term of a multi-scalar multiplication (MSM): a point, then its scalar.
    uint256 internal constant G1_TERM_SIZE = G1_SIZE + 32;
    uint256 internal constant G2_TERM_SIZE = G2_SIZE + 32;
    uint256 internal constant PAIR_SIZE = G1_SIZE + G2_SIZE;

    address private constant G1_MSM = address(0x0c);
    address private constant G2_ADD = address(0x0d);
    address private constant G2_MSM = address(0x0e);
    address private constant PAIRING = address(0x0f);

    // EIP-2537's prices, before its discounts. They only set the first cap: see `_call`.
    uint256 private constant G1_TERM_GAS = 12_000;
    uint256 private constant G2_TERM_GAS = 22_500;
    uint256 private constant PAIR_GAS = 32_600;
    uint256 private constant PAIRING_BASE_GAS = 37_700;
    /// @dev Covers the few opcodes that `_price` counts along with a precompile.
    uint256 private constant MARGIN_GAS = 2_000;

    /// @notice This chain does not have the precompiles of EIP-2537.
    error EIP2537Unavailable();

    /// @notice A precompile failed on input that is known to be good, so it was given too little gas, or the chain
    /// limits the size of its input.
    error InsufficientGas();

    /// @notice `Σ k_i·P_i` in G1. Every point is checked for the curve and the subgroup.
    /// @param terms One or more of `P_i ‖ k_i`.
    function g1Msm(bytes memory terms) internal view returns (bool ok, bytes memory sum) {
        return _call(G1_MSM, terms, G1_TERM_SIZE, G1_TERM_GAS, 0, G1_SIZE);
    }

    /// @notice `Σ k_i·P_i` in G2. Every point is checked for the curve and the subgroup.
    /// @param terms One or more of `P_i ‖ k_i`.
    function g2Msm(bytes memory terms) internal view returns (bool ok, bytes memory sum) {
        return _call(G2_MSM, terms, G2_TERM_SIZE, G2_TERM_GAS, 0, G2_SIZE);
    }

    /// @notice Whether `Π e(P_i, Q_i) = 1`. Every point is checked for the curve and the subgroup.
    /// @param pairs One or more of `P_i ‖ Q_i`.
    /// @return ok Whether the input was well formed.
    /// @return isOne Whether it was, and the product is 1.
    function pairing(bytes memory pairs) internal view returns (bool ok, bool isOne) {
        bytes memory output;
        (ok, output) = _call(PAIRING, pairs, PAIR_SIZE, PAIR_GAS, PAIRING_BASE_GAS, 32);
        isOne = ok && output.readWord(0) == 1;
    }

    /// @notice Adds the G2 point at `source[offset:]` to `sum`, in place.
    /// @dev G2ADD skips the subgroup check and is not capped: add only points that an MSM or a pairing has checked.
    /// The input is built past the free memory pointer, so that a long run of additions allocates nothing:
    ///
    ///     | sum (256) | addend (256) |
    function g2AddInto(bytes memory sum, bytes memory source, uint256 offset) internal view {
        sum.checkRange(0, G2_SIZE);
        source.checkRange(offset, G2_SIZE);
        address precompile = G2_ADD;
        bool ok;
        uint256 size;
        assembly ("memory-safe") {
            let input := mload(0x40)
            mcopy(input, add(sum, 32), G2_SIZE)
            mcopy(add(input, G2_SIZE), add(add(source, 32), offset), G2_SIZE)
            ok := staticcall(gas(), precompile, input, mul(2, G2_SIZE), add(sum, 32), G2_SIZE)
            size := returndatasize()
        }
        if (!ok) revert InsufficientGas();
        if (size != G2_SIZE) revert EIP2537Unavailable();
    }

    /// @notice Makes term `index` of a G1 MSM from point `index` of `points` and a scalar.
    /// @dev A term is `| point (128) | scalar (32) |`.
    function setG1Term(bytes memory terms, uint256 index, bytes memory points, uint256 scalar) internal pure {
        bytes4 outOfBounds = ByteOps.OutOfBounds.selector;
        assembly ("memory-safe") {
            if iszero(and(lt(index, div(mload(terms), 160)), lt(index, div(mload(points), 128)))) {
                mstore(0, outOfBounds)
                revert(0, 4)
            }
            let term := add(add(terms, 32), mul(index, 160))
            mcopy(term, add(add(points, 32), mul(index, 128)), 128)
            mstore(add(term, 128), scalar)
        }
    }

    /// @notice Whether the G1 point at `data[offset:]` is infinity, which is encoded as all zeros.
    function isG1Zero(bytes memory data, uint256 offset) internal pure returns (bool isZero) {
        data.checkRange(offset, G1_SIZE);
        assembly ("memory-safe") {
            let point := add(add(data, 32), offset)
            let x := or(mload(point), mload(add(point, 32)))
            let y := or(mload(add(point, 64)), mload(add(point, 96)))
            isZero := iszero(or(x, y))
        }
    }

    /// @notice Whether the G2 point at `data[offset:]` is infinity.
    function isG2Zero(bytes memory data, uint256 offset) internal pure returns (bool) {
        return isG1Zero(data, offset) && isG1Zero(data, offset + G1_SIZE);
    }

    /// @dev Calls under a gas cap. A failure counts against the input only when a good input of the same size then
    /// succeeds within that cap. The good one runs later, with less gas left, so the failed call cannot have been
    /// starved. If the good one costs more than the cap, the chain has repriced the precompile: the call is made again
    /// at the measured price, so that an immutable contract keeps working and bad input stays bounded.
    function _call(
        address precompile,
        bytes memory input,
        uint256 unitSize,
        uint256 unitGas,
        uint256 baseGas,
        uint256 outputSize
    ) private view returns (bool ok, bytes memory output) {
        if (input.length == 0 || input.length % unitSize != 0) return (false, "");
        uint256 cap;
        unchecked {
            // The input is in memory, so it is far too short for this to overflow.
            cap = (input.length / unitSize) * unitGas + baseGas + MARGIN_GAS;
        }
        output = ByteOps.allocate(outputSize);
        while (!_try(precompile, cap, input, output)) {
            uint256 price = _price(precompile, input.length);
            if (price <= cap) return (false, "");
            cap = price;
        }
        return (true, output);
    }

    /// @dev One call with at most `cap` gas. If it succeeds, it has filled `output`.
    function _try(
        address precompile,
        uint256 cap,
        bytes memory input,
        bytes memory output
    ) private view returns (bool ok) {
        uint256 size;
        assembly ("memory-safe") {
            ok := staticcall(cap, precompile, add(input, 32), mload(input), add(output, 32), mload(output))
            size := returndatasize()
        }
        // Without the precompile the address is empty, and a call to it succeeds with no output.
        if (ok && size != output.length) revert EIP2537Unavailable();
    }

    /// @dev What the precompile charges today for `size` bytes of good input. Good input burns nothing, so no cap.
    function _price(address precompile, uint256 size) private view returns (uint256) {
        bytes memory unit =
            precompile == PAIRING
                ? bytes.concat(Generators.G, Generators.H)
                : abi.encodePacked(precompile == G1_MSM ? Generators.G : Generators.H, R - 1);
        bytes memory input = new bytes(size);
        for (uint256 offset = 0; offset < size; offset += unit.length) input.copy(offset, unit, 0, unit.length);

        uint256 before = gasleft();
        bool ok;
        assembly ("memory-safe") {
            ok := staticcall(gas(), precompile, add(input, 32), size, 0, 0)
        }
        if (!ok) revert InsufficientGas();
        return before - gasleft();
    }
}
