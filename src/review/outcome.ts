/** What a simulation of a request's calls found, before it is put into words. Addresses carry their checksum. */
import type { Hex } from '../curve/bytes.js';

/** By how much an account's balance differs afterwards. The token is the zero address for the native coin. */
export interface BalanceChange {
  readonly token: Hex;
  readonly account: Hex;
  readonly change: bigint;
}

/** A power over a contract, which an account gains or loses. */
export type Power =
  | 'owner'
  | 'nextOwner'
  | 'admin'
  | 'implementation'
  | 'beacon'
  | 'role'
  | 'lostRole'
  | 'safeOwner'
  | 'lostSafeOwner'
  | 'safeModule';

/** What a contract logs of itself, other than a change of balance. An `id` is an NFT's. */
export type Effect = Readonly<
  | { kind: 'item'; token: Hex; from: Hex; to: Hex; id: bigint; count: bigint }
  | { kind: 'allowance' | 'permit2Allowance'; token: Hex; owner: Hex; spender: Hex; amount: bigint }
  | { kind: 'itemAllowance'; token: Hex; owner: Hex; spender: Hex; id: bigint }
  | { kind: 'operator'; token: Hex; owner: Hex; spender: Hex; isAllowed: boolean }
  | { kind: 'power'; power: Power; contract: Hex; account: Hex; role?: bigint }
>;

export interface Success {
  readonly balances: readonly BalanceChange[];
  readonly effects: readonly Effect[];
  /** Whether every token's balances were read. Any that were not are worked out from its logs. */
  readonly isMeasured: boolean;
}

/** Either reason finishes a sentence, and is escaped. */
export type Outcome = Success | { readonly failure: string } | { readonly unchecked: string };

export type Simulation = Outcome & {
  /** Of the requests that were simulated together, in order. */
  readonly digests: readonly Hex[];
};
