/**
 * Signatures on one route, weighted and summed, so that four pairings check them all:
 *
 *     e(Σ w_i·A_i, U + K2) · e(Σ w_i·m_i·A_i, K1) · e(Σ w_i·B_i, D) = e(Σ w_i·C_i, H)
 *
 * Without weights, errors in two signatures could cancel. A verifier that holds the signatures draws
 * the weights at random. A folder hashes them from the route, the digests and the A's, and then needs
 * to send only the A's and the last two sums.
 */
import { bytesToNumberBE, randomBytes } from '@noble/curves/utils.js';
import { at } from '../base/arrays.js';
import { word, type BytesLike, type Hex } from '../curve/bytes.js';
import { Encodable, g1, type Encoding } from '../curve/encoding.js';
import { keccak, tag } from '../curve/hash.js';
import { pairingProductIsOne } from '../curve/pairing.js';
import { combine, D, G1, H } from '../curve/points.js';
import { Fr } from '../curve/scalars.js';
import { ensureCount } from '../base/errors.js';
import type { Signature } from '../schemes/equation.js';
import { messageFor, type Route } from './route.js';

export const MAX_BATCH = 512;

/** `A_0 ‖ … ‖ A_(k−1) ‖ B ‖ C`: one G1 point for each approval, and two more. */
export class FoldedSignature extends Encodable {
  declare private readonly brand: 'FoldedSignature';
  /** @internal */ readonly A: readonly G1[];
  /** @internal */ readonly B: G1;
  /** @internal */ readonly C: G1;

  /** @internal */
  constructor(A: readonly G1[], B: G1, C: G1) {
    super();
    this.A = Object.freeze([...A]);
    this.B = B;
    this.C = C;
    Object.freeze(this);
  }

  /** @internal */
  static fromBytes(bytes: BytesLike, count: number, encoding: Encoding): FoldedSignature {
    ensureCount(count, MAX_BATCH, 'A batch', 'approvals');
    const points = g1.decode(bytes, count + 2, encoding, 'A folded signature');
    return new FoldedSignature(points.slice(0, count), at(points, -2), at(points, -1));
  }

  toBytes(encoding: Encoding = 'compressed'): Uint8Array {
    return g1.encode([...this.A, this.B, this.C], encoding);
  }
}

/** A signature, and the digest that it claims to approve. */
export interface Claim {
  readonly digest: Hex;
  readonly signature: Signature;
}

export function hashedWeights(routeId: Hex, digests: readonly Hex[], A: readonly G1[]): bigint[] {
  const root = keccak(tag('batch'), routeId, ...digests, g1.encode(A, 'evm'));
  return digests.map((_, i) => 1n + (BigInt(keccak(root, word(i))) >> 128n));
}

function foldWith(claims: readonly Claim[], weights: readonly bigint[]): FoldedSignature {
  const column = (name: 'A' | 'B' | 'C') => claims.map(({ signature }) => signature[name]);
  return new FoldedSignature(
    column('A'),
    combine(G1, column('B'), weights),
    combine(G1, column('C'), weights),
  );
}

function holdsWith(
  route: Route,
  digests: readonly Hex[],
  { A, B, C }: FoldedSignature,
  weights: readonly bigint[],
): boolean {
  // A member at infinity adds nothing to either sum, so its digest would pass unsigned.
  if (A.some((point) => point.is0())) return false;
  const weightedMessages = digests.map((digest, i) => Fr.mul(at(weights, i), messageFor(route.id, digest)));
  return pairingProductIsOne([
    [combine(G1, A, weights), route.base],
    [combine(G1, A, weightedMessages), route.aggregateKey.K1],
    [B, D],
    [C.negate(), H],
  ]);
}

export function fold(route: Route, claims: readonly Claim[]): FoldedSignature {
  const A = claims.map(({ signature }) => signature.A);
  return foldWith(
    claims,
    hashedWeights(
      route.id,
      claims.map(({ digest }) => digest),
      A,
    ),
  );
}

export function foldedHolds(route: Route, digests: readonly Hex[], folded: FoldedSignature): boolean {
  return holdsWith(route, digests, folded, hashedWeights(route.id, digests, folded.A));
}

/** The claims that are false. All are checked at once, and a group that fails is halved. */
export function falseClaims<T extends Claim>(route: Route, claims: readonly T[]): T[] {
  const weights = claims.map(() => 1n + bytesToNumberBE(randomBytes(16)));
  if (
    holdsWith(
      route,
      claims.map(({ digest }) => digest),
      foldWith(claims, weights),
      weights,
    )
  )
    return [];
  if (claims.length === 1) return [...claims];
  const half = claims.length >> 1;
  return [...falseClaims(route, claims.slice(0, half)), ...falseClaims(route, claims.slice(half))];
}
