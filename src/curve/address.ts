import { getAddress } from 'ethers/address';
import { IN_TERMINAL } from '../base/audience.js';
import { chainCalled, ensureForChain } from '../base/chains.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { hiddenFaultIn } from '../base/text.js';
import type { Hex } from './bytes.js';

export const ZERO_ADDRESS: Hex = '0x0000000000000000000000000000000000000000';

/** What the eye would miss in text that is no address. The text is not quoted: it may be a secret. */
function faultIn(input: unknown): string {
  if (typeof input !== 'string') return '';
  return /^0x[0-9a-f]+$/i.test(input) ? ` It has ${input.length - 2}.` : hiddenFaultIn(input);
}

/** Reads an address, and returns it with its EIP-55 checksum. Mixed case must be that checksum. */
export function readAddress(input: unknown, what: string): Hex {
  if (typeof input !== 'string' || !/^0x[0-9a-f]{40}$/i.test(input))
    throw new OrderedMultisigError(
      'INVALID_ARGUMENT',
      `${what} must be an address: 0x and 40 hex digits.${faultIn(input)}`,
    );
  try {
    return getAddress(`0x${input.slice(2)}`) as Hex;
  } catch {
    throw new OrderedMultisigError('INVALID_ARGUMENT', `${what} fails its checksum, so it may be mistyped.`);
  }
}

/** An address as people paste it, with spaces around it or a chain's prefix, as in `eth:0x…` (EIP-3770). */
export function splitAddress(input: unknown, what: string): { address: Hex; chainId: string | undefined } {
  const text = typeof input === 'string' ? input.trim() : '';
  const [, prefix, bare = text] = /^(eip155:\d{1,77}|[\w-]{1,32}): *(0x.*)$/is.exec(text) ?? [];
  ensure(
    !/\.[a-z]{2,}$/i.test(bare),
    'INVALID_ARGUMENT',
    `${what} is a name. ENS names are not looked up: write the address.`,
  );
  const address = readAddress(bare, what);
  const chainId = prefix && chainCalled(prefix);
  ensure(
    !prefix || chainId,
    'INVALID_ARGUMENT',
    `${what} is for the chain "${prefix}", which this release does not know. If that is your chain, keep only the part from 0x.`,
  );
  return { address, chainId };
}

/** A key belongs to no chain, so its controller may have the prefix of any. */
export const readController = (input: string) =>
  splitAddress(
    input,
    IN_TERMINAL ? 'The controller, which may revoke the key,' : 'The address that may revoke the key',
  ).address;

/** `splitAddress`, where a prefix must be that of the chain in use. */
export function readAddressOn(chainId: bigint | string | undefined, input: unknown, what: string): Hex {
  const named = splitAddress(input, what);
  ensureForChain(what, named.chainId, chainId);
  return named.address;
}
