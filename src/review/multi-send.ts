/** Safe's MultiSend, which makes a packed list of calls when a Safe delegates to it. */
import { getAddress } from 'ethers/address';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import type { Operation } from '../requests/safe-transaction.js';

/**
 * From safe-global/safe-deployments. Its zkSync addresses are left out, because on any other chain
 * nothing ties them to this code.
 */
const DEPLOYMENTS = new Map<string, { version: string; isCallOnly: boolean }>([
  ['0xA238CBeb142c10Ef7Ad8442C6D1f9E89e07e7761', { version: '1.3.0', isCallOnly: false }],
  ['0x998739BFdAAdde7C933B942a68053933098f9EDa', { version: '1.3.0', isCallOnly: false }],
  ['0x40A2aCCbd92BCA938b02010E17A5b8929b49130D', { version: '1.3.0', isCallOnly: true }],
  ['0xA1dabEF33b3B82c7814B6D82A79e50F4AC44102B', { version: '1.3.0', isCallOnly: true }],
  ['0x38869bf66a61cF6bDB996A6aE40D5853Fd43B526', { version: '1.4.1', isCallOnly: false }],
  ['0x9641d764fc13c8B624c04430C7356C1C7C8102e2', { version: '1.4.1', isCallOnly: true }],
  ['0x218543288004CD07832472D464648173c77D7eB7', { version: '1.5.0', isCallOnly: false }],
  ['0xA83c336B20401Af773B6219BA5027174338D1836', { version: '1.5.0', isCallOnly: true }],
]);

/** The selector of `multiSend(bytes)`, and the one canonical offset of its argument. */
const PREFIX = `0x8d80ff0a${'20'.padStart(64, '0')}`;
/** In hex digits: an operation, an address, a value and a length. */
const HEADER = 2 + 40 + 64 + 64;

const MAX_NESTING = 4;
const MAX_PACKED_CALLS = 1000;

export const isMultiSend = (address: Hex) => DEPLOYMENTS.has(address);

/** A length in bytes, as a count of hex digits. One too large to be exact is too large for any data. */
const digitsIn = (length: string) => 2 * Number.parseInt(length, 16);

function argumentOf(data: string): string | undefined {
  const start = PREFIX.length + 64;
  if (!data.startsWith(PREFIX) || data.length < start) return undefined;
  const length = digitsIn(data.slice(PREFIX.length, start));
  const isCanonical =
    data.length === start + 64 * Math.ceil(length / 64) && /^0*$/.test(data.slice(start + length));
  return isCanonical ? data.slice(start, start + length) : undefined;
}

/** The calls, if there are at most `limit` and every byte of the packing is accounted for. */
function unpack({ to: at, data }: Operation, safe: Hex, limit: number): Operation[] | undefined {
  const [deployment, packed] = [DEPLOYMENTS.get(at), argumentOf(data)];
  if (!deployment || packed === undefined) return undefined;
  const operations: Operation[] = [];
  for (let start = 0; start < packed.length;) {
    const header = packed.slice(start, start + HEADER);
    if (header.length < HEADER || operations.length >= limit) return undefined;
    const end = start + HEADER + digitsIn(header.slice(106));
    const isDelegate = header.startsWith('01') && !deployment.isCallOnly;
    if (end > packed.length || !(isDelegate || header.startsWith('00'))) return undefined;
    const to = getAddress(`0x${header.slice(2, 42)}`) as Hex;
    operations.push({
      // 1.5 takes the zero address to mean the Safe itself.
      to: to === ZERO_ADDRESS && deployment.version === '1.5.0' ? safe : to,
      value: BigInt(`0x${header.slice(42, 106)}`),
      data: `0x${packed.slice(start + HEADER, end)}`,
      isDelegate,
    });
    start = end;
  }
  return operations;
}

/** A Safe's own transaction, with each MultiSend opened. Other code may take the same data, and is left as it is. */
export function openTransaction(safe: Hex, transaction: Operation): Operation[] {
  let room = MAX_PACKED_CALLS;

  function open(operation: Operation, depth: number): Operation[] {
    const inner = operation.isDelegate && depth < MAX_NESTING ? unpack(operation, safe, room) : undefined;
    if (!inner) return [operation];
    room -= inner.length;
    return inner.flatMap((each) => open(each, depth + 1));
  }

  return open(transaction, 0);
}
