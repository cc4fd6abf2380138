/** The Safe or executor that a team keeps. Its route in force is the team's authority. */
import { ensure } from '../base/errors.js';
import { readAddressOn } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';

export interface TeamAccount {
  /** In decimal. */
  readonly chainId: string;
  readonly address: Hex;
}

export function readAccount(chainId: unknown, address: unknown): TeamAccount {
  const id =
    typeof chainId === 'string' || typeof chainId === 'number' || typeof chainId === 'bigint'
      ? `${chainId}`
      : '';
  ensure(/^[1-9]\d{0,14}$/.test(id), 'INVALID_ARGUMENT', "An account's chain id is a whole number, from 1.");
  return { chainId: id, address: readAddressOn(BigInt(id), address, "The account's address") };
}

/** As CAIP-10 has it: `eip155:1:0x…`. Two accounts are the same if these are. */
export const accountText = ({ chainId, address }: TeamAccount) => `eip155:${chainId}:${address}`;

export function parseAccount(text: string): TeamAccount {
  const [, chainId, address] = /^eip155:(\d+):(\w+)$/.exec(text) ?? [];
  ensure(
    address,
    'INVALID_ARGUMENT',
    'An account is written as eip155, its chain id and its address, with colons between.',
  );
  return readAccount(chainId, address);
}
