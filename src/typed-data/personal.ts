/**
 * ERC-7739's `PersonalSign`. An account takes it as a signature of `keccak256(prefixed)`, and never sees those
 * bytes. Without EIP-191's prefix they could be the `0x1901…` encoding of any typed data, such as a transfer.
 */
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { toHex, type Hex } from '../curve/bytes.js';

export const PERSONAL = 'PersonalSign';

/** @param length That of the message, in bytes. */
export const prefixFor = (length: number) => toHex(utf8ToBytes(`\x19Ethereum Signed Message:\n${length}`));

/** The message, if the prefix is there and gives its exact length. */
export function withoutPrefix(prefixed: unknown): Hex | undefined {
  if (typeof prefixed !== 'string') return undefined;
  // The prefix is 26 bytes and then the length's digits, of which there are fewer than ten.
  for (let size = 27; size < 36; size++) {
    const end = 2 + 2 * size;
    if (prefixed.slice(0, end) === prefixFor((prefixed.length - end) / 2)) return `0x${prefixed.slice(end)}`;
  }
  return undefined;
}
