/**
 * The one equation and the one signing step, on which every scheme stands.
 *
 *     commit(a, b) = b·H − a·D
 *     (A, B, C) is valid for Q   when   A ≠ 0  and  e(A, Q) · e(B, D) = e(C, H)
 *     A' = t·A     B' = t·(B + (Σ m_j·y_j1)·A)     C' = t·(C + (Σ m_j·y_j2)·A)
 *
 * The step turns a signature that is valid for Q into one that is valid for Q + Σ m_j·commit(y_j).
 * The schemes differ only in where they start, and in how they make Q.
 */
import { bytesToNumberBE, concatBytes } from '@noble/curves/utils.js';
import { at } from '../base/arrays.js';
import { readBytes, word, type BytesLike } from '../curve/bytes.js';
import { Encodable, g1, type Encoding } from '../curve/encoding.js';
import { hedgedScalars } from '../curve/hash.js';
import { pairingProductIsOne } from '../curve/pairing.js';
import { D, H, multiplySecret, type G1, type G2 } from '../curve/points.js';
import { Fr } from '../curve/scalars.js';
import { ensureInstance } from '../base/errors.js';

/** A secret pair `(a, b)`. */
export type Pair = readonly [bigint, bigint];

/** The protocol fixes `H` and `D`, except that a DS key has its own. */
export interface Bases {
  readonly H: G2;
  readonly D: G2;
}

/** The word that follows the points, on a route with quorums. */
export function signersBytes(signers: bigint | undefined): Uint8Array {
  return signers === undefined ? new Uint8Array() : word(signers);
}

/** Takes that word off. No whole number of points leaves 32 bytes over. */
export function splitSigners(
  bytes: Uint8Array,
  encoding: Encoding,
): { points: Uint8Array; signers?: bigint } {
  if (bytes.length % g1.size(encoding) !== 32) return { points: bytes };
  return { points: bytes.subarray(0, -32), signers: bytesToNumberBE(bytes.subarray(-32)) };
}

/**
 * Three G1 points, however many have signed: 144 bytes compressed, 384 for the EVM. On a route with
 * quorums, 32 more say who signed.
 */
export class Signature extends Encodable {
  declare private readonly brand: 'Signature';
  /** @internal */ readonly A: G1;
  /** @internal */ readonly B: G1;
  /** @internal */ readonly C: G1;
  /** @internal */ readonly signers: bigint | undefined;

  /** @internal */
  constructor(A: G1, B: G1, C: G1, signers?: bigint) {
    super();
    this.A = A;
    this.B = B;
    this.C = C;
    this.signers = signers;
    Object.freeze(this);
  }

  /** Decodes strictly. That a signature decodes does not mean that it is valid. */
  static fromBytes(bytes: BytesLike, encoding: Encoding = 'compressed'): Signature {
    const { points, signers } = splitSigners(readBytes(bytes, 'A signature'), encoding);
    const decoded = g1.decode(points, 3, encoding, 'A signature');
    return new Signature(at(decoded, 0), at(decoded, 1), at(decoded, 2), signers);
  }

  toBytes(encoding: Encoding = 'compressed'): Uint8Array {
    return concatBytes(g1.encode([this.A, this.B, this.C], encoding), signersBytes(this.signers));
  }

  /** @internal The same points, naming these signers, or none. */
  naming(signers: bigint | undefined): Signature {
    return new Signature(this.A, this.B, this.C, signers);
  }
}

export function commit([a, b]: Pair, bases: Bases = { H, D }): G2 {
  return multiplySecret(bases.H, b).subtract(multiplySecret(bases.D, a));
}

export function isValidFor(signature: Signature, Q: G2, bases: Bases = { H, D }): boolean {
  ensureInstance(signature, Signature, 'a Signature');
  const { A, B, C, signers } = signature;
  // Only a route knows what they mean, and it takes them off first. Elsewhere they would be unsigned bytes.
  if (signers !== undefined) return false;
  // The pairing check passes for three points at infinity, whatever the key.
  if (A.is0()) return false;
  return pairingProductIsOne([
    [A, Q],
    [B, bases.D],
    [C.negate(), bases.H],
  ]);
}

/** `Σ m_j·y_j`, pair by pair. */
export function weigh(pairs: readonly Pair[], weights: readonly bigint[]): Pair {
  const sum = (half: 0 | 1) =>
    pairs.reduce((total, pair, j) => Fr.add(total, Fr.mul(at(weights, j), pair[half])), Fr.ZERO);
  return [sum(0), sum(1)];
}

/** Groups a flat list of scalars in twos. */
export function toPairs(scalars: readonly bigint[]): Pair[] {
  return Array.from({ length: scalars.length / 2 }, (_, j) => [at(scalars, 2 * j), at(scalars, 2 * j + 1)]);
}

/** The secret as bytes, to hedge a nonce with. */
export function pairBytes(pairs: readonly Pair[]): Uint8Array {
  return concatBytes(...pairs.flat().map(word));
}

/** The signing step. With no pairs and no message it only re-randomises. */
export function addMessage(
  signature: Signature,
  pairs: readonly Pair[],
  message: readonly bigint[],
): Signature {
  const { A, B, C } = signature;
  // Two signatures that shared an A would let anyone forge, so t depends on every input.
  const t = at(
    hedgedScalars('nonce/sign', pairBytes(pairs), [signature.toBytes('evm'), ...message.map(word)], 1),
    0,
  );
  const [s1, s2] = weigh(pairs, message);
  return new Signature(
    multiplySecret(A, t),
    multiplySecret(B.add(multiplySecret(A, s1)), t),
    multiplySecret(C.add(multiplySecret(A, s2)), t),
  );
}
