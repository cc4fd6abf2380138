/**
 * The ordered scheme's equation, on mcl:
 *
 *     A ≠ 0  and  e(A, U + m·K1 + K2) · e(B, D) · e(C, −H) = 1
 */
import { g2 } from '../curve/encoding.js';
import { D, H, type G2 } from '../curve/points.js';
import { fromBytes, fromDecimal, SIZE, startMcl, type Mcl } from './mcl-instance.js';

/** Points as mcl holds them. One that it refused to decode is undefined. */
type Points = readonly (Uint8Array | undefined)[];

export interface Equation {
  readonly mcl: Mcl;
  /** For the signature `[A, B, C]` and the key `[K1, K2]`. */
  readonly holds: (signature: Points, U: Uint8Array, key: Points, m: bigint) => boolean;
}

export function toMcl(mcl: Mcl, point: G2): Uint8Array {
  const value = fromBytes(mcl, 'G2', g2.encode([point], 'compressed'));
  if (!value) throw new Error('mcl-wasm refused a valid point.');
  return value;
}

async function start(): Promise<Equation> {
  const mcl = await startMcl();
  const precompute = (point: G2) => {
    const pointer = mcl.call('malloc', 8 * mcl.call('mclBn_getUint64NumToPrecompute'));
    mcl.call('mclBn_precomputeG2', pointer, toMcl(mcl, point));
    return pointer;
  };
  const lines = { D: precompute(D), minusH: precompute(H.negate()) };
  const inG2 = (name: string, ...args: Uint8Array[]) => mcl.compute(name, SIZE.G2, ...args).value;
  const inGT = (name: string, ...args: (Uint8Array | number)[]) => mcl.compute(name, SIZE.GT, ...args).value;

  return {
    mcl,
    holds([A, B, C], U, [K1, K2], message) {
      const m = fromDecimal(mcl, 'Fr', `${message}`);
      // The pairing check passes for three points at infinity, whatever the key.
      if (!m || !A || !B || !C || mcl.call('mclBnG1_isZero', A) === 1) return false;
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

let started: Promise<Equation> | undefined;

/** Starts mcl, and computes the pairing lines of the two fixed points. They last as long as the process. */
export const startEquation = () => (started ??= start());
