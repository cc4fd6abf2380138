/** A list of calls with a memo, which a Safe's module and an executor both take. */
import { snapshot } from '../base/arrays.js';
import { ensure, ensureCount } from '../base/errors.js';
import { readAddress, ZERO_ADDRESS } from '../curve/address.js';
import { readBytes, toHex, word, type Hex } from '../curve/bytes.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { struct } from './shapes.js';

/** As many transfers as fit in one transaction, even when every payee is new. */
export const MAX_CALLS = 250;
export const MAX_MEMO_LENGTH = 1000;

export const CALL = struct('address to,uint256 value,bytes data');
const TRANSFER = '0xa9059cbb';

/** One call from a Safe or an executor. */
export interface SafeCall {
  readonly to: string;
  /** In wei. */
  readonly value: bigint;
  readonly data: string;
}

export interface Calls {
  readonly calls: SafeCall[];
  readonly memo: string;
}

/** @param token The zero address for the native coin. */
export function transferCall(token: Hex, to: Hex, amount: bigint): SafeCall {
  if (token === ZERO_ADDRESS) return { to, value: amount, data: '0x' };
  return {
    to: token,
    value: 0n,
    data: `${TRANSFER}${toHex(word(BigInt(to))).slice(2)}${toHex(word(amount)).slice(2)}`,
  };
}

/** The token is the zero address for the native coin. */
export interface Transfer {
  readonly token: Hex;
  readonly to: Hex;
  readonly amount: bigint;
}

/** The reverse of `transferCall`, for a call that is exactly one. */
export function transferIn({ to, value, data }: SafeCall): Transfer | undefined {
  if (data === '0x') return { token: ZERO_ADDRESS, to: to as Hex, amount: value };
  const [, payee, amount] = new RegExp(`^${TRANSFER}0{24}(.{40})(.{64})$`).exec(data) ?? [];
  if (value !== 0n || !amount) return undefined;
  return { token: to as Hex, to: readAddress(`0x${payee}`, 'A payee'), amount: BigInt(`0x${amount}`) };
}

/** @param own The addresses that the contract refuses to call, and then what they are, for an error. */
export function readCalls(
  input: readonly SafeCall[],
  memo: string,
  own: readonly Hex[],
  whatTheyAre: string,
): SafeCall[] {
  const calls = snapshot(input, 'calls');
  ensureCount(calls.length, MAX_CALLS, 'An approval', 'calls');
  ensure(
    typeof memo !== 'string' || memo.length <= MAX_MEMO_LENGTH,
    'LIMIT_EXCEEDED',
    `A memo has at most ${MAX_MEMO_LENGTH} characters.`,
  );
  return calls.map((call, index) => {
    const what = `Call ${index + 1}`;
    const to = readAddress(call?.to, `${what}'s target`);
    ensure(to !== ZERO_ADDRESS, 'INVALID_ARGUMENT', `${what} is to the empty address.`);
    ensure(!own.includes(to), 'INVALID_ARGUMENT', `${what} is to ${whatTheyAre}.`);
    return { to, value: call.value, data: toHex(readBytes(call.data, `${what}'s data`)) };
  });
}

/** For typed data whose shape is known to have them. */
export function callsIn({ message }: TypedData): Calls {
  const { calls, memo } = message as unknown as { calls: Record<keyof SafeCall, string>[]; memo: string };
  return { memo, calls: calls.map((call) => ({ ...call, value: BigInt(call.value) })) };
}
