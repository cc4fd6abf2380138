import { getAddress } from 'ethers/address';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import type { Hex } from './bytes.js';

export const ZERO_ADDRESS: Hex = '0x0000000000000000000000000000000000000000';

/** Reads an address, and returns it with its EIP-55 checksum. Mixed case must be that checksum. */
export function readAddress(input: unknown, what: string): Hex {
  ensure(
    typeof input === 'string' && /^0x[0-9a-f]{40}$/i.test(input),
    'INVALID_ARGUMENT',
    `${what} must be an address: 0x and 40 hex digits.`,
  );
  try {
    return getAddress(`0x${input.slice(2)}`) as Hex;
  } catch {
    throw new OrderedMultisigError('INVALID_ARGUMENT', `${what} fails its checksum, so it may be mistyped.`);
  }
}
