/** Checking certificates on mcl, which is several times as fast as noble. */
import { concatBytes, equalBytes } from '@noble/curves/utils.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { at } from '../base/arrays.js';
import { setAccelerator, type Accelerator } from '../curve/accelerator.js';
import { G2 } from '../curve/points.js';
import { SIZE, startMcl, type Mcl } from './mcl-instance.js';

const COMPRESSED_SIZE = 96;
/** Room for a point as text: a 1, then four numbers of up to 115 digits. */
const TEXT_SIZE = 512;
/** As many as the instance has room for. */
const TERMS_AT_ONCE = 8;

function acceleratorOn(mcl: Mcl): Accelerator {
  const copies = new WeakMap<G2, Uint8Array>();

  function parse(kind: 'Fr' | 'G2', text: string): Uint8Array {
    const { value, returned } = mcl.compute(
      `mclBn${kind}_setStr`,
      SIZE[kind],
      utf8ToBytes(text),
      text.length,
      10,
    );
    if (returned !== 0) throw new Error('mcl-wasm refused a valid value.');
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
      // The instance is set to check the subgroup here.
      const { value, returned } = mcl.compute('mclBnG2_deserialize', SIZE.G2, bytes, bytes.length);
      if (returned !== COMPRESSED_SIZE) return undefined;
      // mcl reads some stray bits as infinity.
      const again = mcl.compute('mclBnG2_serialize', COMPRESSED_SIZE, COMPRESSED_SIZE, value).value;
      return equalBytes(again, bytes) ? toNoble(value) : undefined;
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
