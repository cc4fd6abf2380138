/**
 * `ordered-multisig/mcl`: `verifySignature` on mcl-wasm, which is several times as fast. Install
 * `mcl-wasm` beside this package to use it.
 *
 * It sees public data only; signing stays on noble. mcl-wasm has one instance for a whole process,
 * which this sets to BLS12-381 with Ethereum's serialisation, so do not use it for another curve too.
 */
import { equalBytes } from '@noble/curves/utils.js';
import mcl from 'mcl-wasm';
import { chunks, readBytes, readHash, type BytesLike } from '../curve/bytes.js';
import { g1, g2, readCoordinates, type Encoding } from '../curve/encoding.js';
import { D, H, type G2 } from '../curve/points.js';
import { unless } from '../base/errors.js';
import { Signature } from '../schemes/equation.js';
import { ensureRoute, messageFor, type Route } from './route.js';
import { encodingOf } from './verify.js';

/** One route's verifier. */
export interface Verifier {
  /** Gives the same verdict as `verifySignature` on every input. */
  verify(digest: BytesLike, signature: Signature | BytesLike, encoding?: Encoding): boolean;
}

function toMcl(point: G2): mcl.G2 {
  const result = new mcl.G2();
  result.deserialize(g2.encode([point], 'compressed'));
  return result;
}

/** Starts mcl, and computes the pairing lines of the two fixed points. They last as long as the process. */
async function start(): Promise<{ D: mcl.PrecomputedG2; minusH: mcl.PrecomputedG2 }> {
  await mcl.init(mcl.BLS12_381);
  mcl.setETHserialization(true);
  return { D: new mcl.PrecomputedG2(toMcl(D)), minusH: new mcl.PrecomputedG2(toMcl(H.negate())) };
}

let started: ReturnType<typeof start> | undefined;

function decodePoint(bytes: Uint8Array, encoding: Encoding): mcl.G1 | undefined {
  const point = new mcl.G1();
  if (encoding === 'compressed') {
    point.deserialize(bytes);
    // mcl reads some stray bits as infinity.
    if (!equalBytes(point.serialize(), bytes)) return undefined;
  } else {
    const [x, y] = readCoordinates(bytes, 'A signature');
    if (x !== 0n || y !== 0n) point.setStr(`1 ${x} ${y}`);
  }
  return point;
}

function decodeSignature(
  signature: Signature | BytesLike,
  given: Encoding | undefined,
): (mcl.G1 | undefined)[] {
  if (signature instanceof Signature) return decodeSignature(signature.toBytes('evm'), 'evm');
  const encoding = given ?? unless('INVALID_ENCODING', () => encodingOf(signature, 3)) ?? 'evm';
  const size = g1.size(encoding);
  // Decoding checks the subgroup only under this global setting, which other code may have turned off.
  mcl.verifyOrderG1(true);
  try {
    return chunks(readBytes(signature, 'A signature', 3 * size), size).map((bytes) =>
      decodePoint(bytes, encoding),
    );
  } catch {
    return [];
  }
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
  const lines = await (started ??= start());
  const [K1, base] = [toMcl(route.aggregateKey.K1), toMcl(route.base)];

  return {
    verify(digest, signature, encoding) {
      const m = new mcl.Fr();
      m.setStr(messageFor(route.id, readHash(digest, 'A digest')).toString());
      const [A, B, C] = decodeSignature(signature, encoding);
      // The pairing check passes for three points at infinity, whatever the key.
      if (!A || !B || !C || A.isZero()) return false;
      const Q = mcl.add(base, mcl.mul(K1, m));
      const product = mcl.mul(
        mcl.precomputedMillerLoop2mixed(A, Q, B, lines.D),
        mcl.precomputedMillerLoop(C, lines.minusH),
      );
      return mcl.finalExp(product).isOne();
    },
  };
}
