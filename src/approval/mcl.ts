/**
 * `ordered-multisig/mcl`: `verifySignature` on mcl-wasm, which is several times as fast.
 *
 * It sees public data only; signing stays on noble. It runs on an instance of its own, so other code
 * may use mcl-wasm with any curve and any settings.
 */
import { chunks, readBytes, readHash, type BytesLike } from '../curve/bytes.js';
import { g1, g2, readCoordinates, type Encoding } from '../curve/encoding.js';
import { D, H, type G2 } from '../curve/points.js';
import { unless } from '../base/errors.js';
import { Signature, splitSigners } from '../schemes/equation.js';
import { fromBytes, fromDecimal, SIZE, startMcl, type Mcl } from './mcl-instance.js';
import { ensureRoute, messageFor, type Route } from './route.js';
import { completeSet, has, type SignerSet } from './signer-set.js';
import { encodingOf } from './verify.js';

export { speedUpRoutes } from './mcl-keys.js';

/** One route's verifier. */
export interface Verifier {
  /** Gives the same verdict as `verifySignature` on every input. */
  verify(digest: BytesLike, signature: Signature | BytesLike, encoding?: Encoding): boolean;
}

function toMcl(mcl: Mcl, point: G2): Uint8Array {
  const value = fromBytes(mcl, 'G2', g2.encode([point], 'compressed'));
  if (!value) throw new Error('mcl-wasm refused a valid point.');
  return value;
}

/** Starts mcl, and computes the pairing lines of the two fixed points. They last as long as the process. */
async function start(): Promise<{ mcl: Mcl; lines: { D: number; minusH: number } }> {
  const mcl = await startMcl();
  const precompute = (point: G2) => {
    const pointer = mcl.call('malloc', 8 * mcl.call('mclBn_getUint64NumToPrecompute'));
    mcl.call('mclBn_precomputeG2', pointer, toMcl(mcl, point));
    return pointer;
  };
  return { mcl, lines: { D: precompute(D), minusH: precompute(H.negate()) } };
}

let started: ReturnType<typeof start> | undefined;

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
  const { mcl, lines } = await (started ??= start());
  const [U, sumsOf] = [toMcl(mcl, route.params.U), summer(mcl, route)];
  const inG2 = (name: string, ...args: Uint8Array[]) => mcl.compute(name, SIZE.G2, ...args).value;
  const inGT = (name: string, ...args: (Uint8Array | number)[]) => mcl.compute(name, SIZE.GT, ...args).value;

  return {
    verify(digest, signature, encoding) {
      const m = fromDecimal(mcl, 'Fr', messageFor(route.id, readHash(digest, 'A digest')).toString());
      const decoded = decodeSignature(mcl, signature, encoding);
      const [A, B, C] = decoded?.points ?? [];
      // The pairing check passes for three points at infinity, whatever the key.
      if (!m || !A || !B || !C || mcl.call('mclBnG1_isZero', A) === 1) return false;
      const set = decoded && completeSet(route, decoded);
      const [K1, K2] = set === undefined ? [] : sumsOf(set);
      // With K1 zero one signature serves every message, and with both zero the parameters are one.
      if (!K1 || !K2 || [K1, K2].some((K) => mcl.call('mclBnG2_isZero', K) === 1)) return false;
      const Q = inG2('mclBnG2_add', inG2('mclBnG2_add', U, K2), inG2('mclBnG2_mul', K1, m));
      const product = inGT(
        'mclBnGT_mul',
        inGT('mclBn_precomputedMillerLoop2mixed', A, Q, B, lines.D),
        inGT('mclBn_precomputedMillerLoop', C, lines.minusH),
      );
      return mcl.call('mclBnGT_isOne', inGT('mclBn_finalExp', product)) === 1;
    },
  };
}
