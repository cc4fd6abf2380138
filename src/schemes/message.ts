import { isBytes } from '@noble/curves/utils.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { hashToScalar, tag } from '../curve/hash.js';
import { isScalar } from '../curve/scalars.js';
import { ensure } from '../base/errors.js';

/**
 * Hashes bytes, or text as UTF-8, to a non-zero scalar: a valid message in every scheme. A string is
 * always text, even when it looks like hex.
 *
 * @example
 * const message = hashMessage('packet 17');
 */
export function hashMessage(data: Uint8Array | string): bigint {
  // UTF-8 encoders replace a lone surrogate, which would give two strings one hash.
  const isText = typeof data === 'string' && data.isWellFormed();
  ensure(
    isText || isBytes(data),
    'INVALID_MESSAGE',
    'Only bytes or well-formed text can be hashed to a message.',
  );
  return hashToScalar(tag('bytes'), typeof data === 'string' ? utf8ToBytes(data) : data);
}

/** Whether a value is a message of the two multi-signer schemes, which leave out zero. */
export function isMessage(value: unknown): value is bigint {
  return isScalar(value) && value !== 0n;
}

export const MESSAGE_RULE = 'a bigint from 1 to r − 1; hashMessage() makes one from bytes or text';

/** Whether a value is an array of exactly `length` entries that each pass. Holes do not. */
export function isVector(value: unknown, length: number, passes: (entry: unknown) => boolean): boolean {
  return Array.isArray(value) && value.length === length && Array.from(value).every(passes);
}
