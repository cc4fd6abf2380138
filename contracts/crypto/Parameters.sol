// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ByteOps} from "../utils/ByteOps.sol";
import {Bls12381} from "./Bls12381.sol";
import {Equation} from "./Equation.sol";
import {Generators} from "./Generators.sol";

/// @title The public parameters, `X1 ‖ X2 ‖ U`
library Parameters {
    using ByteOps for bytes;

    uint256 internal constant SIZE = 512;
    uint256 internal constant U_OFFSET = 256;

    /// @notice The standard parameters, `G ‖ G ‖ H − D`, which need no setup: their secrets are both 1, in public.
    /// @dev For approvals only, whose message is `Hashes.message`. Where a caller picks the message, anyone can turn a
    /// signature on `(m, 1)` into one on `(2m, 2)`.
    bytes internal constant STANDARD =
        hex"00000000000000000000000000000000114e283ffa1e7c859702c3b6595d4d0b"
        hex"9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf62"
        hex"0000000000000000000000000000000003a4961ed2e3098c3d56d61da1fda4a9"
        hex"36cc003c2811f8910e254912aeb33523bd61becc6be4f211fe01bec10767bdc1"
        hex"00000000000000000000000000000000114e283ffa1e7c859702c3b6595d4d0b"
        hex"9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf62"
        hex"0000000000000000000000000000000003a4961ed2e3098c3d56d61da1fda4a9"
        hex"36cc003c2811f8910e254912aeb33523bd61becc6be4f211fe01bec10767bdc1"
        hex"00000000000000000000000000000000097c2ec2bc7302b6be0fb534a30dd657"
        hex"529d437a71f7e425d9ceef5b9e15f0b1d5fa8a0e324b57c6321ae5045584451e"
        hex"0000000000000000000000000000000004b64607928e55fd0cde6ecaef9748ac"
        hex"fe8fe82a8e8138ae2b63871b9094ff749c5487def7205ce487fc9fec96a7532c"
        hex"000000000000000000000000000000001253c5dd9dad0c8c9977ccf3e0d3567d"
        hex"33f752e1c6b62f77dae3fb978ee90f3b3245c5abfdaed91886da62c3524d549d"
        hex"0000000000000000000000000000000000f312eff64be1179e72f8855d33d002"
        hex"a5a3db7ae2e2a9a9eaa5b4af94987167af659e776c008acff32f5e79b636cf8a";

    /// @notice Whether no point is infinity and `(G, X1, X2)` is valid for `U`. Check this once, before you keep them.
    /// @dev No check can show that the secrets behind them were forgotten.
    function isWellFormed(bytes memory params) internal view returns (bool) {
        return
            params.length == SIZE &&
            !Bls12381.isG1Zero(params, 0) &&
            !Bls12381.isG1Zero(params, Bls12381.G1_SIZE) &&
            !Bls12381.isG2Zero(params, U_OFFSET) &&
            Equation.holds(bytes.concat(Generators.G, params.slice(0, U_OFFSET)), pointU(params));
    }

    /// @notice A copy of `U`.
    function pointU(bytes memory params) internal pure returns (bytes memory) {
        return params.slice(U_OFFSET, Bls12381.G2_SIZE);
    }
}
