/**
 * Two encodings of a point, each with exactly one spelling:
 *
 *     compressed   ZCash's: x with three flag bits, and c1 ‖ c0 in G2     48 or 96 bytes
 *     evm          EIP-2537's: x ‖ y, 64 bytes each, and c0 ‖ c1 in G2    128 or 256 bytes
 */
import type { AffinePoint } from '@noble/curves/abstract/curve.js';
import type { Fp2 } from '@noble/curves/abstract/tower.js';
import type { WeierstrassPointCons } from '@noble/curves/abstract/weierstrass.js';
import { bytesToNumberBE, concatBytes, numberToBytesBE } from '@noble/curves/utils.js';
import { at } from '../base/arrays.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { accelerator } from './accelerator.js';
import { chunks, readBytes, toHex, type BytesLike, type Hex } from './bytes.js';
import { G1, G2, type Point } from './points.js';

/** `compressed` is for files and transport, and is the default. `evm` is for contracts. */
export type Encoding = 'compressed' | 'evm';

export interface Codec<F> {
  size(encoding: Encoding): number;
  encode(points: readonly Point<F>[], encoding: Encoding): Uint8Array;
  /** Decodes exactly `count` points. Errors name `what`. */
  decode(input: BytesLike, count: number, encoding: Encoding, what: string): Point<F>[];
}

function refuse(what: string, fault: string): never {
  throw new OrderedMultisigError('INVALID_ENCODING', `${what} holds a point ${fault}.`);
}

const OUT_OF_RANGE = 'with a coordinate that is not below the field modulus';

/** The field elements of points in the EVM encoding. */
export function readCoordinates(bytes: Uint8Array, what: string): bigint[] {
  return chunks(bytes, 64).map((field) => {
    const value = bytesToNumberBE(field);
    if (value >> 384n !== 0n) refuse(what, 'with stray padding');
    return value < G1.Fp.ORDER ? value : refuse(what, OUT_OF_RANGE);
  });
}

/** Runs noble's curve and subgroup checks, and names the one that failed. */
function validated<F>(what: string, build: () => Point<F>): Point<F> {
  try {
    const point = build();
    point.assertValidity();
    return point;
  } catch (error) {
    const reason = String(error);
    if (reason.includes('subgroup')) refuse(what, 'outside the subgroup');
    if (/flag|non-canonical|expected \d+ bytes/.test(reason)) refuse(what, 'with stray flag bits');
    return refuse(what, reason.includes('range') ? OUT_OF_RANGE : 'off the curve');
  }
}

function codec<F>(
  group: WeierstrassPointCons<F>,
  degree: number,
  flatten: (point: AffinePoint<F>) => bigint[],
  assemble: (coordinates: bigint[]) => AffinePoint<F>,
  shortcut: (bytes: Uint8Array) => Point<F> | undefined = () => undefined,
): Codec<F> {
  // noble would check such a point all over again before it compressed it.
  const spellings = new WeakMap<Point<F>, Uint8Array>();

  function size(encoding: Encoding): number {
    ensure(
      encoding === 'compressed' || encoding === 'evm',
      'INVALID_ARGUMENT',
      'An encoding is "compressed" or "evm".',
    );
    return degree * (encoding === 'evm' ? 128 : 48);
  }

  function encodeOne(point: Point<F>, encoding: Encoding): Uint8Array {
    if (encoding === 'evm')
      return concatBytes(...flatten(point.toAffine()).map((c) => numberToBytesBE(c, 64)));
    // A sum that comes to infinity is not in the one projective form that noble will encode.
    return spellings.get(point) ?? (point.is0() ? group.ZERO : point).toBytes(true);
  }

  function decodeOne(bytes: Uint8Array, encoding: Encoding, what: string): Point<F> {
    if (encoding === 'compressed') {
      const point = shortcut(bytes);
      if (point) spellings.set(point, Uint8Array.from(bytes));
      return point ?? validated(what, () => group.fromBytes(bytes));
    }
    const coordinates = readCoordinates(bytes, what);
    return validated(what, () => group.fromAffine(assemble(coordinates)));
  }

  return {
    size,
    encode(points, encoding) {
      const step = size(encoding);
      const bytes = new Uint8Array(step * points.length);
      points.forEach((point, i) => bytes.set(encodeOne(point, encoding), i * step));
      return bytes;
    },
    decode(input, count, encoding, what) {
      const bytes = readBytes(input, what, count * size(encoding));
      return chunks(bytes, size(encoding)).map((piece) => decodeOne(piece, encoding, what));
    },
  };
}

export const g1: Codec<bigint> = codec(
  G1,
  1,
  ({ x, y }) => [x, y],
  (c) => ({ x: at(c, 0), y: at(c, 1) }),
);

export const g2: Codec<Fp2> = codec(
  G2,
  2,
  ({ x, y }) => [x.c0, x.c1, y.c0, y.c1],
  (c) => ({ x: { c0: at(c, 0), c1: at(c, 1) }, y: { c0: at(c, 2), c1: at(c, 3) } }),
  (bytes) => accelerator()?.decompress(bytes),
);

/** Decodes as many G2 points as the input holds, from `min` to `max`. None may be infinity. */
export function decodeKeyPoints(
  input: BytesLike,
  encoding: Encoding,
  what: string,
  min: number,
  max: number,
): G2[] {
  const bytes = readBytes(input, what);
  const count = bytes.length / g2.size(encoding);
  ensure(
    Number.isInteger(count) && count >= min && count <= max,
    'INVALID_ENCODING',
    `${what} must be ${min === max ? min : `${min} to ${max}`} points of ${g2.size(encoding)} bytes, not ${bytes.length} bytes.`,
  );
  const points = g2.decode(bytes, count, encoding, what);
  // A point at infinity drops out of the equation, and takes its part of the message with it.
  if (points.some((point) => point.is0())) refuse(what, 'at infinity');
  return points;
}

/** A public value that has both encodings. */
export abstract class Encodable {
  protected constructor() {}

  /** The value's bytes, compressed unless you ask for `evm`. */
  abstract toBytes(encoding?: Encoding): Uint8Array;

  /** `toBytes`, as hex. */
  toHex(encoding?: Encoding): Hex {
    return toHex(this.toBytes(encoding));
  }

  toJSON(): Hex {
    return this.toHex();
  }
}
