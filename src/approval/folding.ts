/**
 * Signatures by one set of signers, weighted and summed, so that four pairings check them all:
 *
 *     S1 = Σ w_i·A_i     S2 = Σ w_i·m_i·A_i
 *     e(S1, U + K2) · e(S2, K1) · e(Σ w_i·B_i, D) = e(Σ w_i·C_i, H)
 *
 * Without weights, errors in two signatures could cancel. A verifier that holds the signatures draws
 * the weights at random. A folder hashes them from the route, the digests, the A's and the signers, and
 * then needs to send only the A's and the last two sums.
 *
 * It may send S1 and S2 too, as hints, which a verifier checks with one multiplication in place of two:
 *
 *     ρ = scalar(keccak256(tag("hints") ‖ root ‖ S1 ‖ S2))     Σ w_i·(1 + ρ·m_i)·A_i − ρ·S2 = S1
 */
import { bytesToNumberBE, randomBytes } from '@noble/curves/utils.js';
import { at } from '../base/arrays.js';
import { word, type Hex } from '../curve/bytes.js';
import { g1 } from '../curve/encoding.js';
import { hashToScalar, keccak, tag } from '../curve/hash.js';
import { pairingProductIsOne } from '../curve/pairing.js';
import { combine, D, G1, H } from '../curve/points.js';
import { Fr } from '../curve/scalars.js';
import { signersBytes, type Signature } from '../schemes/equation.js';
import { FoldedSignature, type Hints } from './folded-signature.js';
import { messageFor, type Route } from './route.js';
import { completeSet } from './signer-set.js';

/** A signature, and the digest that it claims to approve. */
export interface Claim {
  readonly digest: Hex;
  readonly signature: Signature;
}

export function batchRoot(
  routeId: Hex,
  digests: readonly Hex[],
  { A, signers }: Pick<FoldedSignature, 'A' | 'signers'>,
): Hex {
  return keccak(tag('batch'), routeId, ...digests, g1.encode(A, 'evm'), signersBytes(signers));
}

export function hashedWeights(root: Hex, count: number): bigint[] {
  return Array.from({ length: count }, (_, i) => 1n + (BigInt(keccak(root, word(i))) >> 128n));
}

/** `w_i·m_i` */
function timesMessages(route: Route, digests: readonly Hex[], weights: readonly bigint[]): bigint[] {
  return digests.map((digest, i) => Fr.mul(at(weights, i), messageFor(route.id, digest)));
}

function sumsOf(route: Route, digests: readonly Hex[], A: readonly G1[], weights: readonly bigint[]): Hints {
  return [combine(G1, A, weights), combine(G1, A, timesMessages(route, digests, weights))];
}

/** The pairings see neither the members nor the digests. Only this ties the hints to them. */
function hintsHold(
  route: Route,
  digests: readonly Hex[],
  A: readonly G1[],
  root: Hex,
  hints: Hints,
): boolean {
  const [S1, S2] = hints;
  // It is drawn after both hints, so that an error in one cannot be made to cancel an error in the other.
  const rho = hashToScalar(tag('hints'), root, g1.encode(hints, 'evm'));
  const weights = hashedWeights(root, digests.length);
  const scalars = timesMessages(route, digests, weights).map((wm, i) =>
    Fr.add(at(weights, i), Fr.mul(rho, wm)),
  );
  return combine(G1, [...A, S2], [...scalars, Fr.neg(rho)]).equals(S1);
}

function pairingsHold(route: Route, folded: FoldedSignature, [S1, S2]: Hints): boolean {
  const { A, B, C } = folded;
  const key = route.sums.find(completeSet(route, folded));
  // A member at infinity adds nothing to either sum, so its digest would pass unsigned.
  if (!key || A.some((point) => point.is0())) return false;
  return pairingProductIsOne([
    [S1, key.base],
    [S2, key.aggregateKey.K1],
    [B, D],
    [C.negate(), H],
  ]);
}

const digestsOf = (claims: readonly Claim[]) => claims.map(({ digest }) => digest);

function membersOf(claims: readonly Claim[]): Pick<FoldedSignature, 'A' | 'signers'> {
  return { A: claims.map(({ signature }) => signature.A), signers: claims[0]?.signature.signers };
}

function foldWith(claims: readonly Claim[], weights: readonly bigint[]): FoldedSignature {
  const sum = (name: 'B' | 'C') =>
    combine(
      G1,
      claims.map(({ signature }) => signature[name]),
      weights,
    );
  return new FoldedSignature({ ...membersOf(claims), B: sum('B'), C: sum('C') });
}

/** The claims must all name the same signers. */
export function fold(route: Route, claims: readonly Claim[]): FoldedSignature {
  const root = batchRoot(route.id, digestsOf(claims), membersOf(claims));
  return foldWith(claims, hashedWeights(root, claims.length));
}

export function addHints(route: Route, digests: readonly Hex[], folded: FoldedSignature): FoldedSignature {
  const weights = hashedWeights(batchRoot(route.id, digests, folded), digests.length);
  const { A, B, C, signers } = folded;
  return new FoldedSignature({ A, B, C, signers, hints: sumsOf(route, digests, A, weights) });
}

export function foldedHolds(route: Route, digests: readonly Hex[], folded: FoldedSignature): boolean {
  const { A, hints } = folded;
  const root = batchRoot(route.id, digests, folded);
  if (hints) return hintsHold(route, digests, A, root, hints) && pairingsHold(route, folded, hints);
  return pairingsHold(route, folded, sumsOf(route, digests, A, hashedWeights(root, digests.length)));
}

/** Claims, grouped by the signers that they name. The largest group comes first. */
export function bySigners<T extends Claim>(claims: readonly T[]): T[][] {
  const groups = new Map<bigint | undefined, T[]>();
  for (const claim of claims) {
    const { signers } = claim.signature;
    if (!groups.get(signers)?.push(claim)) groups.set(signers, [claim]);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}

/** All are checked at once, and a group that fails is halved. */
function falseAmong<T extends Claim>(route: Route, claims: readonly T[]): T[] {
  const weights = claims.map(() => 1n + bytesToNumberBE(randomBytes(16)));
  const folded = foldWith(claims, weights);
  if (pairingsHold(route, folded, sumsOf(route, digestsOf(claims), folded.A, weights))) return [];
  if (claims.length === 1) return [...claims];
  const half = claims.length >> 1;
  return [...falseAmong(route, claims.slice(0, half)), ...falseAmong(route, claims.slice(half))];
}

export function falseClaims<T extends Claim>(route: Route, claims: readonly T[]): T[] {
  return bySigners(claims).flatMap((group) => falseAmong(route, group));
}
