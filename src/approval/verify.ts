/**
 * Verification from bytes, with the registry's verdict: anything malformed is simply false.
 * Unless an encoding is given, the length decides which it is.
 */
import { snapshot } from '../base/arrays.js';
import { readBytes, readHash, type BytesLike } from '../curve/bytes.js';
import { g1, type Encoding } from '../curve/encoding.js';
import { unless } from '../base/errors.js';
import { Signature } from '../schemes/equation.js';
import { isSignedBy } from './approval.js';
import { FoldedSignature, MAX_BATCH } from './folded-signature.js';
import { falseClaims, foldedHolds } from './folding.js';
import { ensureRoute, type Route } from './route.js';
import { completeSet } from './signer-set.js';

/** The encoding that this many G1 points must be in, to have this length. Hints and signers cannot bridge the gap. */
export function encodingOf(bytes: BytesLike, points: number): Encoding {
  return readBytes(bytes, 'A signature').length >= points * g1.size('evm') ? 'evm' : 'compressed';
}

function decode(signature: Signature | BytesLike, encoding: Encoding | undefined): Signature | undefined {
  if (signature instanceof Signature) return signature;
  return unless('INVALID_ENCODING', () =>
    Signature.fromBytes(signature, encoding ?? encodingOf(signature, 3)),
  );
}

/**
 * Whether every step of the route signed the digest, in order: a registry's `verify`, without revocations.
 *
 * @example
 * verifySignature(route, digest, signatureFromCalldata, 'evm');
 */
export function verifySignature(
  route: Route,
  digest: BytesLike,
  signature: Signature | BytesLike,
  encoding?: Encoding,
): boolean {
  ensureRoute(route);
  const hash = readHash(digest, 'A digest');
  const decoded = decode(signature, encoding);
  return decoded !== undefined && isSignedBy(route, completeSet(route, decoded), hash, decoded);
}

/** A registry's `verifyBatch`, without revocations: false unless there are 1 to 512 digests. It takes hints. */
export function verifyFolded(
  route: Route,
  digests: readonly BytesLike[],
  folded: BytesLike,
  encoding?: Encoding,
): boolean {
  ensureRoute(route);
  const list = snapshot(digests, 'digests');
  if (list.length === 0 || list.length > MAX_BATCH) return false;
  const hashes = list.map((digest) => readHash(digest, 'A digest'));
  const decoded = unless('INVALID_ENCODING', () =>
    FoldedSignature.fromBytes(folded, list.length, encoding ?? encodingOf(folded, list.length + 2)),
  );
  return decoded !== undefined && foldedHolds(route, hashes, decoded);
}

/**
 * The indexes of the items that `verifySignature` would refuse. With many items, all valid, it takes
 * under a quarter of the time. Its random weights have 128 bits, so a wrong answer is out of reach.
 *
 * @example
 * const bad = findInvalid(route, [{ digest, signature }, …]);
 */
export function findInvalid(
  route: Route,
  items: readonly { digest: BytesLike; signature: Signature | BytesLike }[],
  encoding?: Encoding,
): number[] {
  ensureRoute(route);
  const list = snapshot(items, 'digests with signatures');
  const claims = list.flatMap((item, index) => {
    const digest = readHash(item?.digest, 'A digest');
    const signature = decode(item.signature, encoding);
    return signature ? [{ index, digest, signature }] : [];
  });
  const valid = new Set(claims.map(({ index }) => index));
  for (const { index } of falseClaims(route, claims)) valid.delete(index);
  return [...list.keys()].filter((index) => !valid.has(index));
}
