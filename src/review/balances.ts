/** The balances that a simulation changed, held against the payments that a request states. */
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { statedBy, type Step } from './explained.js';
import type { BalanceChange } from './outcome.js';

/** Tokens that count in shares round a transfer by a unit or two. A trillionth of it is put down to that. */
const ROUNDING = 10n ** 12n;

export interface Comparison extends BalanceChange {
  /** The change that the request's sentences lead one to expect. */
  readonly stated: bigint;
  readonly isExplained: boolean;
}

export const sizeOf = (change: bigint) => (change < 0n ? -change : change);

export function compareBalances(
  balances: readonly BalanceChange[],
  steps: readonly Step[],
  holder: Hex,
): Comparison[] {
  const rows = new Map(balances.map((row) => [row.token + row.account, { ...row, stated: 0n }]));
  const state = (token: Hex, account: Hex, amount: bigint) => {
    const row = rows.get(token + account) ?? { token, account, change: 0n, stated: 0n };
    if (account !== ZERO_ADDRESS) rows.set(token + account, { ...row, stated: row.stated + amount });
  };
  for (const { token, from, to, amount } of steps.flatMap((step) => statedBy(step) ?? [])) {
    state(token, from, -amount);
    state(token, to, amount);
  }
  const minted = new Map<Hex, bigint>();
  for (const { token, change } of balances) minted.set(token, (minted.get(token) ?? 0n) + change);

  function isExplained({ token, account, change, stated }: Omit<Comparison, 'isExplained'>): boolean {
    if (sizeOf(change - stated) <= sizeOf(stated) / ROUNDING) return true;
    if (account === holder || change < 0n) return false;
    // The native coin always arrives whole. A payee that keeps less has passed its own money on.
    if (token === ZERO_ADDRESS) return true;
    // What a bystander gains, another account has lost, and that one has the warning.
    return stated === 0n && (minted.get(token) ?? 0n) <= 0n;
  }

  return [...rows.values()]
    .filter(({ change, stated }) => change !== 0n || stated !== 0n)
    .map((row) => ({ ...row, isExplained: isExplained(row) }));
}
