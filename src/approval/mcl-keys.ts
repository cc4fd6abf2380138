/** Checking certificates on mcl, which is several times as fast as noble. */
import { concatBytes } from '@noble/curves/utils.js';
import { at } from '../base/arrays.js';
import { setAccelerator, type Accelerator } from '../curve/accelerator.js';
import { G2 } from '../curve/points.js';
import { fromBytes, fromDecimal, SIZE, startMcl, type Mcl } from './mcl-instance.js';

/** Room for a point as text: a 1, then four numbers of up to 115 digits. */
const TEXT_SIZE = 512;
/** As many as the instance has room for. */
const TERMS_AT_ONCE = 8;

function acceleratorOn(mcl: Mcl): Accelerator {
  const copies = new WeakMap<G2, Uint8Array>();

  function parse(kind: 'Fr' | 'G2', text: string): Uint8Array {
    const value = fromDecimal(mcl, kind, text);
    if (!value) throw new Error('mcl-wasm refused a valid value.');
    return value;
  }

  function toMcl(point: G2): Uint8Array {
    if (!copies.has(point)) {
      const { x, y } = point.toAffine();
      copies.set(point, parse('G2', point.is0() ? '0' : `1 ${x.c0} ${x.c1} ${y.c0} ${y.c1}`));
    }
    return copies.get(point) as Uint8Array;
  }

  function toNoble(value: Uint8Array): G2 {
    if (mcl.call('mclBnG2_isZero', value) === 1) return G2.ZERO;
    const { value: text, returned } = mcl.compute('mclBnG2_getStr', TEXT_SIZE, TEXT_SIZE, value, 10);
    const c = new TextDecoder().decode(text.subarray(0, returned)).split(' ').map(BigInt);
    const point = G2.fromAffine({ x: { c0: at(c, 1), c1: at(c, 2) }, y: { c0: at(c, 3), c1: at(c, 4) } });
    copies.set(point, value);
    return point;
  }

  return {
    decompress(bytes) {
      const value = fromBytes(mcl, 'G2', bytes);
      return value && toNoble(value);
    },
    combine(points, scalars) {
      let sum: Uint8Array = new Uint8Array(SIZE.G2);
      for (let i = 0; i < points.length; i += TERMS_AT_ONCE) {
        const some = points.slice(i, i + TERMS_AT_ONCE).map(toMcl);
        const factors = some.map((_, j) => parse('Fr', `${at(scalars, i + j)}`));
        const part = mcl.compute(
          'mclBnG2_mulVec',
          SIZE.G2,
          concatBytes(...some),
          concatBytes(...factors),
          some.length,
        );
        sum = mcl.compute('mclBnG2_add', SIZE.G2, sum, part.value).value;
      }
      return toNoble(sum);
    },
  };
}

/**
 * From now on, checks certificates on mcl throughout this program, which makes a large route open
 * in under half the time. Verdicts and errors stay the same, and no secret goes near it.
 *
 * @example
 * await speedUpRoutes();
 * const route = decodeFile('route', bytes);
 */
export async function speedUpRoutes(): Promise<void> {
  setAccelerator(acceleratorOn(await startMcl()));
}
