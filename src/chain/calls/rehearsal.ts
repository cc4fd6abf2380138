/** What calls would do if their route had signed, as a contract's `simulate` reports it. */
import { TRANSACTION_CAP } from '../../base/gas-cap.js';
import type { Connection } from '../node/connection.js';
import { parseRevert, reasonFor, type Attempt } from './reverts.js';

// What `execute` spends besides its calls: calldata, hashing and a large route's signature.
const OVERHEAD_GAS = 2_000_000n;

export interface Rehearsal {
  /** What the calls used, if they worked. */
  readonly gas?: bigint;
  /** Why they would fail, if they would. */
  readonly obstacle?: string;
}

/** What calls must be given so as to use this much: each level keeps back a 64th, and this allows for twelve. */
export const gasForCalls = (used: bigint) => used + used / 4n;

export async function readRehearsal(
  connection: Connection,
  outcome: string,
  attempt: Attempt,
): Promise<Rehearsal> {
  const end = parseRevert(outcome);
  if (end?.name !== 'Rehearsed') return { obstacle: await reasonFor(connection, outcome, attempt) };
  const gas = end.args[0] as bigint;
  if (gas + OVERHEAD_GAS <= TRANSACTION_CAP) return { gas };
  return {
    obstacle: `the calls take ${gas.toLocaleString('en-US')} gas, which leaves too little of one transaction. Split them`,
  };
}
