/** Real Safes whose owner runs the files that the SDK writes, with either module or none. */
import assert from 'node:assert/strict';
import type { Signer } from 'ethers';
import { connectSafe } from '../../src/chain/index.js';
import { creation } from '../../src/chain/safe/install.js';
import { callModule, callSafe, type OwnerBatch } from '../../src/chain/safe/owner-batch.js';
import { encodeCalls } from '../../src/files/index.js';
import type { Hex, Route } from '../../src/index.js';
import { type SafeCall } from '../../src/requests/calls.js';
import { moduleAddressOf } from '../../src/requests/safe.js';
import type { SafeVersion } from './safe.js';
import { fundedSafe } from './team.js';

export const DAILY = { amount: '1', period: 86_400 };
export const text = (lines: readonly string[]) => lines.join('\n');

/** @param routes The main one first. */
export async function ownedSafe(
  wallet: Signer,
  routes: readonly Route[],
  { module = 2, version }: { module?: 1 | 2 | 'none'; version?: SafeVersion } = {},
) {
  const funded = await fundedSafe(wallet, version);
  const address = funded.safeAddress as Hex;
  const [first, second] = [moduleAddressOf(address, 1), moduleAddressOf(address, 2)];
  /** Calls that no file of the SDK's holds. */
  const runCalls = (...calls: SafeCall[]) =>
    funded.runAsOwners(
      JSON.stringify({ transactions: calls }, (_, v) => (typeof v === 'bigint' ? `${v}` : v)),
    );
  // This is the file that the release with the first module wrote.
  if (module === 1)
    await runCalls(
      creation(address, 1),
      callSafe(address, 'enableModule', first),
      callModule(first, 'setRoute', routes[0]!.id),
    );
  const safe = await connectSafe(wallet.provider!, address, { routes });
  const { owners } = safe;

  /** Runs a file. What it foretold must be what the next file, made from the chain, starts from. */
  async function run<Batch extends OwnerBatch>(pending: Batch | Promise<Batch>) {
    const batch = await pending;
    await funded.runAsOwners(encodeCalls(batch));
    const { before } = (await owners.setSubmitters({ isOpen: false })).powers;
    assert.deepEqual(before.toSorted(), batch.powers.after.toSorted());
    return batch;
  }
  if (module === 2) await run(owners.addModule(routes[0]!));
  return { ...funded, contract: funded.safe, safe, owners, first, second, run, runCalls };
}
