/** The groups of BLS12-381, written additively. All arithmetic is noble's. */
import { mulAddUnsafe, pippenger } from '@noble/curves/abstract/curve.js';
import type { Fp2 } from '@noble/curves/abstract/tower.js';
import type { WeierstrassPoint, WeierstrassPointCons } from '@noble/curves/abstract/weierstrass.js';
import { bls12_381 } from '@noble/curves/bls12-381.js';

export type Point<F> = WeierstrassPoint<F>;
export type G1 = Point<bigint>;
export type G2 = Point<Fp2>;
export const G1 = bls12_381.G1.Point;
export const G2 = bls12_381.G2.Point;

// The generators are their names hashed to the curve, so that nobody knows the logarithm of D to the
// base H. A test repeats the hashing, which saves every program that work as it starts.
export const G: G1 = G1.fromAffine({
  x: 0x114e283ffa1e7c859702c3b6595d4d0b9677371731fc9295632967adcc070ed1e8973f3affba0f498ad67b056ceedf62n,
  y: 0x03a4961ed2e3098c3d56d61da1fda4a936cc003c2811f8910e254912aeb33523bd61becc6be4f211fe01bec10767bdc1n,
});
export const H: G2 = G2.fromAffine({
  x: {
    c0: 0x076b26bc0f6ebfd03901e9ea66cd667ecf6b2c5089e4fe5fa51a00f16064577bfa1fa76ec6c0113791524caf218e8f45n,
    c1: 0x156c436511b319f414aeeeeb72b72ebaf09eb45f0f6871b9a6dd56271f5c9df25c162dd7084f354d1547c32f19760c4en,
  },
  y: {
    c0: 0x149c5d13fdc05e917203c325b9ab8cd84d31ea131a5458465f48155caee9b5d8c327074018a262237b143b495b11f16fn,
    c1: 0x0e1599269550c88ca60c36ac58ea8b27aab150230dcbf642069587ee4423121df3dbf629b6e736dad55ce880788f4db2n,
  },
}).precompute(4);
export const D: G2 = G2.fromAffine({
  x: {
    c0: 0x02d6df8cfa2df095c5c41603a93365199db61cb2912087e93ea692af9e9b790ecd0c20e9915834234e3bb5fe88e10d5bn,
    c1: 0x142685fff1041a3c02a908d707f1f4f229c1bc479d53fc35a1bb149ad7a53606c26064ae56ca2ef578b374c0c8fc7490n,
  },
  y: {
    c0: 0x084104577b5d2b8f6321cf28a7a376e862a540727814e08e9cfbaece49e9798d0dd27e1065f4e92ad87f86964fab5f82n,
    c1: 0x0e13cd4080c4ff73f6702c011bab3ea8492414e65e04880b3f9ff30c438ac98c1fbfc95ea4cdf92201e5b72d3cd0a003n,
  },
}).precompute(4);

/** `k·P` for a secret `k`, by noble's constant-time routine, which refuses zero. */
export function multiplySecret<F>(P: Point<F>, k: bigint): Point<F> {
  return k === 0n ? P.subtract(P) : P.multiply(k);
}

/** `Σ k_i·P_i` in variable time: for public scalars only. */
export function combine<F>(
  group: WeierstrassPointCons<F>,
  points: readonly Point<F>[],
  scalars: readonly bigint[],
): Point<F> {
  // Pippenger's buckets repay their setup only from a few hundred points.
  return (points.length > 256 ? pippenger : mulAddUnsafe)(group, [...points], [...scalars]);
}
