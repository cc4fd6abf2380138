/**
 * One Schnorr proof that a key's owner knows all ℓ of its secret pairs.
 *
 *     prove:   R = commit(k1, k2)     c = scalar(keccak256(tag("possession") ‖ keyId ‖ R))
 *              s_t = k_t + Σ_j c^j · y_jt
 *     verify:  R = commit(s1, s2) − Σ_j c^j · V_j   gives back c
 */
import { at } from '../base/arrays.js';
import { accelerator } from '../curve/accelerator.js';
import type { Hex } from '../curve/bytes.js';
import { g2 } from '../curve/encoding.js';
import { hashToScalar, hedgedScalars, tag } from '../curve/hash.js';
import { D, H, type G2 } from '../curve/points.js';
import { Fr, type Proof } from '../curve/scalars.js';
import { combineSplit } from '../curve/split.js';
import { commit, pairBytes, toPairs, weigh, type Pair } from './equation.js';

function challenge(keyId: Hex, R: G2): bigint {
  return hashToScalar(tag('possession'), keyId, g2.encode([R], 'evm'));
}

/** `c, c², … c^count` */
function powers(c: bigint, count: number): bigint[] {
  return Array.from({ length: count }, (_, j) => Fr.pow(c, BigInt(j + 1)));
}

export function provePossession(keyId: Hex, pairs: readonly Pair[]): Proof {
  const k = at(toPairs(hedgedScalars('nonce/possession', pairBytes(pairs), [keyId], 2)), 0);
  const c = challenge(keyId, commit(k));
  return [c, ...weigh([k, ...pairs], [1n, ...powers(c, pairs.length)])];
}

/** The points must be non-zero and in the subgroup, as those of a `PublicKey` are. */
export function verifyPossession(keyId: Hex, V: readonly G2[], [c, s1, s2]: Proof): boolean {
  // A proof is public, so commit(s1, s2) = s2·H − s1·D may join the one variable-time sum.
  const subtracted = [s1, ...powers(c, V.length)].map((k) => Fr.neg(k));
  const [points, scalars] = [
    [H, D, ...V],
    [s2, ...subtracted],
  ];
  const R = accelerator()?.combine(points, scalars) ?? combineSplit(points, scalars);
  return challenge(keyId, R) === c;
}
