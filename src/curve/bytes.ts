import { bytesToHex, hexToBytes, isBytes, numberToBytesBE } from '@noble/curves/utils.js';
import { ensure } from '../base/errors.js';

/** Bytes as text, with `0x` in front. */
export type Hex = `0x${string}`;

/** Bytes, or their hex with `0x` in front, in either case. */
export type BytesLike = Uint8Array | string;

export function toHex(bytes: Uint8Array): Hex {
  return `0x${bytesToHex(bytes)}`;
}

/** Reads a caller's bytes. Errors name `what` and never quote the input, which may be secret. */
export function readBytes(input: unknown, what: string, length?: number): Uint8Array {
  let bytes: Uint8Array;
  if (isBytes(input)) {
    bytes = input;
  } else {
    ensure(
      typeof input === 'string' && /^0x[0-9a-f]*$/i.test(input) && input.length % 2 === 0,
      'INVALID_ENCODING',
      `${what} must be bytes, or whole bytes of hex that start with 0x.`,
    );
    bytes = hexToBytes(input.slice(2));
  }
  ensure(
    length === undefined || bytes.length === length,
    'INVALID_ENCODING',
    `${what} must be ${length} bytes long, not ${bytes.length}.`,
  );
  return bytes;
}

/** A 32-byte id or digest, in lower-case hex. */
export function readHash(input: unknown, what: string): Hex {
  return toHex(readBytes(input, what, 32));
}

/** An integer as a 32-byte big-endian word. */
export function word(value: bigint | number): Uint8Array {
  return numberToBytesBE(value, 32);
}

/** Cuts bytes into pieces of one size. */
export function chunks(bytes: Uint8Array, size: number): Uint8Array[] {
  return Array.from({ length: bytes.length / size }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}
