/**
 * An instance of mcl that nothing else can reach. mcl-wasm's own entry point has one instance for a
 * whole process: `init` replaces it, and any caller can change its curve, its serialisation or its
 * subgroup checks. So this starts the same WebAssembly a second time, and calls mcl's C functions.
 */
import { equalBytes } from '@noble/curves/utils.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import constants from 'mcl-wasm/dist/constants.js';
import createModule from 'mcl-wasm/dist/mcl_c.js';

/** The size in bytes of each kind of value, as mcl holds it in memory. */
export const SIZE = {
  Fr: constants.MCLBN_FR_SIZE,
  G1: constants.MCLBN_G1_SIZE,
  G2: constants.MCLBN_G2_SIZE,
  GT: constants.MCLBN_GT_SIZE,
};

/** Bytes, which are passed by pointer, or a plain number. */
type Argument = Uint8Array | number;

type Module = Record<string, ((...args: number[]) => number) | undefined> & { readonly HEAP8: Int8Array };

/** Functions are named as in mcl's `bn.h`. Values live outside the instance, so none has to be freed. */
export interface Mcl {
  /** Calls a function, and gives what it returns. */
  call(name: string, ...args: Argument[]): number;
  /** Calls a function that writes `size` bytes to its first parameter. */
  compute(name: string, size: number, ...args: Argument[]): { value: Uint8Array; returned: number };
}

// The largest call takes three elements of GT.
const SCRATCH_SIZE = 4096;

export async function startMcl(): Promise<Mcl> {
  const module = (await createModule({
    cryptoGetRandomValues: (bytes: Uint8Array<ArrayBuffer>) => crypto.getRandomValues(bytes),
  })) as Module;

  function invoke(name: string, args: number[]): number {
    const target = module[`_${name}`];
    if (!target) throw new Error(`This version of mcl-wasm lacks ${name}.`);
    return target(...args);
  }

  const scratch = invoke('malloc', [SCRATCH_SIZE]);

  function call(name: string, ...args: Argument[]): number {
    let free = scratch;
    const place = (bytes: Uint8Array) => {
      const pointer = free;
      free += 16 * Math.ceil(bytes.length / 16);
      if (free > scratch + SCRATCH_SIZE) throw new RangeError(`The arguments of ${name} are too large.`);
      module.HEAP8.set(bytes, pointer);
      return pointer;
    };
    return invoke(
      name,
      args.map((arg) => (typeof arg === 'number' ? arg : place(arg))),
    );
  }

  function compute(name: string, size: number, ...args: Argument[]) {
    const returned = call(name, new Uint8Array(size), ...args);
    return { value: new Uint8Array(module.HEAP8.subarray(scratch, scratch + size)), returned };
  }

  if (call('mclBn_init', constants.BLS12_381, constants.MCLBN_COMPILED_TIME_VAR) !== 0)
    throw new Error('mcl-wasm could not start on BLS12-381.');
  call('mclBn_setETHserialization', 1);
  // Without these, decoding would take a point outside the subgroup.
  call('mclBn_verifyOrderG1', 1);
  call('mclBn_verifyOrderG2', 1);
  return { call, compute };
}

/** A point of the subgroup, from its one compressed spelling. */
export function fromBytes(mcl: Mcl, kind: 'G1' | 'G2', bytes: Uint8Array): Uint8Array | undefined {
  const { value, returned } = mcl.compute(`mclBn${kind}_deserialize`, SIZE[kind], bytes, bytes.length);
  if (returned !== bytes.length) return undefined;
  // mcl reads some stray bits as infinity.
  const again = mcl.compute(`mclBn${kind}_serialize`, bytes.length, bytes.length, value).value;
  return equalBytes(again, bytes) ? value : undefined;
}

/** A scalar, or a point as "0" or as "1" and its coordinates. */
export function fromDecimal(mcl: Mcl, kind: 'Fr' | 'G1' | 'G2', text: string): Uint8Array | undefined {
  const { value, returned } = mcl.compute(
    `mclBn${kind}_setStr`,
    SIZE[kind],
    utf8ToBytes(text),
    text.length,
    10,
  );
  return returned === 0 ? value : undefined;
}
