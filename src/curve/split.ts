/**
 * Short sums in G2 with a quarter of the doublings. On the subgroup, noble's endomorphism ψ is
 * multiplication by `−x`, where `x` is the size of the curve's 64-bit parameter, and `r < x⁴`. So
 *
 *     k = d0 + d1·x + d2·x² + d3·x³     gives     k·P = d0·P − d1·ψ(P) + d2·ψ²(P) − d3·ψ³(P)
 */
import { mulAddUnsafe } from '@noble/curves/abstract/curve.js';
import { psiFrobenius } from '@noble/curves/abstract/tower.js';
import { bls12_381 } from '@noble/curves/bls12-381.js';
import { G2 } from './points.js';

const { Fp, Fp2 } = bls12_381.fields;
const X = bls12_381.params.ateLoopSize;

// Setting ψ up takes four exponentiations, so it waits for its first use.
let frobenius: ReturnType<typeof psiFrobenius> | undefined;

function timesX(P: G2): G2 {
  frobenius ??= psiFrobenius(Fp, Fp2, Fp2.inv(Fp2.NONRESIDUE));
  return frobenius.G2psi(G2, P).negate();
}

/** `P, x·P, x²·P, x³·P` */
function multiples(P: G2): G2[] {
  const xP = timesX(P);
  const x2P = timesX(xP);
  return [P, xP, x2P, timesX(x2P)];
}

/** `d0, d1, d2, d3` */
function digits(k: bigint): bigint[] {
  return [k % X, (k / X) % X, (k / X ** 2n) % X, k / X ** 3n];
}

/**
 * `combine` for a few G2 points, in variable time: for public scalars only. The points must be in the
 * subgroup, as every decoded one is. Past about a dozen of them, `combine` itself is faster.
 */
export function combineSplit(points: readonly G2[], scalars: readonly bigint[]): G2 {
  return mulAddUnsafe(G2, points.flatMap(multiples), scalars.flatMap(digits));
}
