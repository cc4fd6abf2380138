/** What calls would do if their route had signed, as a contract's `simulate` reports it. */
import { toQuantity } from 'ethers';
import { ensure } from '../../base/errors.js';
import { TRANSACTION_CAP } from '../../base/gas-cap.js';
import { transferIn, type SafeCall } from '../../requests/calls.js';
import type { Connection } from '../node/connection.js';
import { kindOf } from '../node/errors.js';
import type { Call } from '../node/flight.js';
import { parseRevert, reasonFor, type Attempt } from './reverts.js';

// What `execute` spends besides its calls: calldata, hashing and a large route's signature.
const OVERHEAD_GAS = 2_000_000n;

export interface Rehearsal {
  /** What the calls used, if they worked. */
  readonly gas?: bigint;
  /** Why they would fail, if they would. */
  readonly obstacle?: string | undefined;
}

/** What calls must be given so as to use this much: each level keeps back a 64th, and this allows for twelve. */
export const gasForCalls = (used: bigint) => used + used / 4n;

/**
 * The gas with which any call does all that it would do with plenty. An estimate is the least that does not
 * revert, which starves a callee whose failure is caught. A node with no `eth_simulateV1` leaves only that to go by.
 */
export async function gasUnstarved(
  connection: Connection,
  call: Call & { from: string },
  estimate: bigint,
): Promise<bigint> {
  const blocks = (await connection.read(async ({ blockTag }) =>
    connection
      .rpc('eth_simulateV1', [{ blockStateCalls: [{ calls: [call] }] }, toQuantity(blockTag)])
      ?.catch((error: unknown) => {
        // Nodes that lack it say so in many ways, some of which read as an outage.
        const kind = kindOf(connection.explain(error));
        if (kind === 'busy' || kind === 'behind') throw error;
      }),
  )) as { calls?: { gasUsed?: unknown }[] }[] | undefined;
  const said = blocks?.[0]?.calls?.[0]?.gasUsed;
  const used = typeof said === 'string' && /^0x[\da-f]+$/i.test(said) ? BigInt(said) : 0n;
  // What was used is counted after refunds, which give back up to a fifth.
  return gasForCalls(((used > estimate ? used : estimate) * 5n) / 4n);
}

/** Why calls cannot be given this much gas, if they cannot. */
export function whyTooMuch(gas: bigint): string | undefined {
  if (gas + OVERHEAD_GAS <= TRANSACTION_CAP) return undefined;
  return `the calls take ${gas.toLocaleString('en-US')} gas, which leaves too little of one transaction. Split them`;
}

/** The gas that a nonce is to ask for. One that no transaction can give is refused, as nobody could ever execute it. */
export function gasFloorFor(calls: readonly SafeCall[], used: bigint): bigint {
  // A transfer that is starved reverts. Without a floor, consecutive nonces share a slot.
  if (calls.every(transferIn)) return 0n;
  const floor = gasForCalls(used);
  const fault = whyTooMuch(floor);
  ensure(!fault, 'LIMIT_EXCEEDED', `It would fail: with their margin, ${fault}.`);
  return floor;
}

export async function readRehearsal(
  connection: Connection,
  outcome: string,
  attempt: Attempt,
): Promise<Rehearsal> {
  const end = parseRevert(outcome);
  if (end?.name !== 'Rehearsed') return { obstacle: await reasonFor(connection, outcome, attempt) };
  const gas = end.args[0] as bigint;
  return { gas, obstacle: whyTooMuch(gas) };
}
