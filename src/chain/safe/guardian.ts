/** What one owner or guardian can do alone, from a wallet. */
import type { TransactionReceipt } from 'ethers';
import { ensure } from '../../base/errors.js';
import { readAddressOn } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { inWords } from '../calls/reverts.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import { unlessReverted } from '../node/errors.js';
import { matches } from '../node/logs.js';
import type { SendingRunner } from '../node/runner.js';
import { Sender } from '../node/sender.js';
import { ensureSecond, moduleAt, readRules } from './module.js';

export async function isGuardian(connection: Connection, module: Hex, account: string): Promise<boolean> {
  return (
    (await unlessReverted(connection.read((at) => moduleAt(connection, module).isGuardian(account, at)))) ===
    true
  );
}

export const notAGuardian = (account: string) =>
  `${account} is neither an owner of the Safe nor a named guardian`;

/**
 * Stops all queueing and executing by a Safe's routes, from the wallet of any one owner or guardian. Only the owners'
 * restart ends a pause, and that voids every outstanding approval.
 *
 * @returns no receipt if it was paused already.
 * @example
 * await pauseSafe(wallet, safeAddress);
 */
export async function pauseSafe(
  wallet: SendingRunner,
  safe: string,
  options?: ChainOptions,
): Promise<TransactionReceipt | undefined> {
  const connection = new Connection(wallet, options);
  const sender = new Sender(connection);
  const rules = await readRules(
    connection,
    readAddressOn(await connection.chainId(), safe, "The Safe's address"),
  );
  ensureSecond(rules, 'a pause');
  ensure(
    rules.isEnabled && rules.isDeployed,
    'INVALID_ARGUMENT',
    'The Safe does not have approvals switched on, so there is nothing to pause.',
  );
  if (rules.isPaused) return undefined;
  const from = await sender.address();
  ensure(
    await isGuardian(connection, rules.module, from),
    'NOT_ALLOWED',
    `${notAGuardian(from)}, so it may not pause.`,
  );

  const abi = moduleAt(connection, rules.module).interface;
  const receipt = await inWords(
    connection,
    sender.send({ to: rules.module, data: abi.encodeFunctionData('pause') }),
  );
  const event = { address: rules.module, topics: [abi.getEvent('Paused').topicHash] };
  ensure(
    receipt.logs.some((log) => matches(event, log)),
    'NOT_EXECUTABLE',
    `Transaction ${receipt.hash} was mined, but it did not record a pause. Take it that nothing is paused.`,
  );
  return receipt;
}
