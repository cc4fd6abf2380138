/**
 * `ordered-multisig/mcl`: `verifySignature` on mcl-wasm, which is several times as fast.
 *
 * It sees public data only; signing stays on noble. It runs on an instance of its own, so other code
 * may use mcl-wasm with any curve and any settings.
 */
import { chunks, readBytes, readHash, type BytesLike } from '../curve/bytes.js';
import { g1, readCoordinates, type Encoding } from '../curve/encoding.js';
import { unless } from '../base/errors.js';
import { Signature, splitSigners } from '../schemes/equation.js';
import { startEquation, toMcl } from './mcl-equation.js';
import { fromBytes, fromDecimal, SIZE, type Mcl } from './mcl-instance.js';
import { ensureRoute, messageFor, type Route } from './route.js';
import { completeSet, has, type SignerSet } from './signer-set.js';
import { encodingOf } from './verify.js';

export { speedUpRoutes } from './mcl-keys.js';

/** One route's verifier. */
export interface Verifier {
  /** Gives the same verdict as `verifySignature` on every input. */
  verify(digest: BytesLike, signature: Signature | BytesLike, encoding?: Encoding): boolean;
}

function decodePoint(mcl: Mcl, bytes: Uint8Array, encoding: Encoding): Uint8Array | undefined {
  if (encoding === 'compressed') return fromBytes(mcl, 'G1', bytes);
  const [x, y] = readCoordinates(bytes, 'A signature');
  return fromDecimal(mcl, 'G1', x === 0n && y === 0n ? '0' : `1 ${x} ${y}`);
}

function decodeSignature(
  mcl: Mcl,
  signature: Signature | BytesLike,
  given: Encoding | undefined,
): { points: (Uint8Array | undefined)[]; signers: bigint | undefined } | undefined {
  if (signature instanceof Signature) return decodeSignature(mcl, signature.toBytes('evm'), 'evm');
  return unless('INVALID_ENCODING', () => {
    const encoding = given ?? encodingOf(signature, 3);
    const size = g1.size(encoding);
    const { points, signers } = splitSigners(readBytes(signature, 'A signature'), encoding);
    const encoded = chunks(readBytes(points, 'A signature', 3 * size), size);
    return { points: encoded.map((bytes) => decodePoint(mcl, bytes, encoding)), signers };
  });
}

/** Gives `K1` and `K2` for a set of signers. A plain route has only one set, so it is summed once. */
function summer(mcl: Mcl, route: Route): (set: SignerSet) => Uint8Array[] {
  const shares = route.isPlain ? [route.aggregateKey] : route.sums.shares;
  const columns = (['K1', 'K2'] as const).map((name) => shares.map((share) => toMcl(mcl, share[name])));
  const add = (sum: Uint8Array, point: Uint8Array) => mcl.compute('mclBnG2_add', SIZE.G2, sum, point).value;
  return (set) => columns.map((column) => column.filter((_, j) => has(set, j)).reduce(add));
}

/**
 * Makes a verifier for a route that you trust.
 *
 * @example
 * const verifier = await createVerifier(route);
 * verifier.verify(digest, signature);
 */
export async function createVerifier(route: Route): Promise<Verifier> {
  ensureRoute(route);
  const { mcl, holds } = await startEquation();
  const [U, sumsOf] = [toMcl(mcl, route.params.U), summer(mcl, route)];

  return {
    verify(digest, signature, encoding) {
      const m = messageFor(route.id, readHash(digest, 'A digest'));
      const decoded = decodeSignature(mcl, signature, encoding);
      const set = decoded && completeSet(route, decoded);
      return decoded !== undefined && set !== undefined && holds(decoded.points, U, sumsOf(set), m);
    },
  };
}
