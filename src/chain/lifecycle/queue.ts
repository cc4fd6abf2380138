/** Starting the wait of a finished approval. */
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { ensure } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import { contractApproval } from '../../requests/contract.js';
import { requestOf, type Request } from '../../requests/kinds.js';
import { showTime } from '../../review/words.js';
import { inWords } from '../calls/reverts.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import type { SendingRunner } from '../node/runner.js';
import { Sender } from '../node/sender.js';
import { revocationMargin } from '../registry/gas.js';
import { ensureSecond, moduleAt } from '../safe/module.js';
import { consumerOf } from './consumers.js';
import { unlessOvertaken } from './execute.js';
import { stateOn } from './state.js';

/** It is no receipt, so that it cannot be taken for a payment. */
export interface Queueing {
  readonly transaction: Hex;
  /** The Unix time from which it can be executed, unless the owners change the delay. */
  readonly readyAt: number;
}

async function ensureQueueable(
  connection: Connection,
  approval: Approval,
  request: Request<'safeCalls'>,
): Promise<void> {
  const { state, reason, mustQueue, readyAt } = await stateOn(connection, approval);
  ensure(state !== 'pending', 'INCOMPLETE_APPROVAL', reason);
  ensure(state === 'ready', 'NOT_EXECUTABLE', reason);
  ensureSecond(request, 'a wait');
  ensure(
    readyAt === undefined,
    'NOT_EXECUTABLE',
    `It is queued already, and can be executed from ${showTime(BigInt(readyAt ?? 0))}.`,
  );
  ensure(
    mustQueue,
    'NOT_EXECUTABLE',
    'It need not wait, as the Safe has no delay for its route. Execute it.',
  );
}

/**
 * Starts the wait of a finished approval of a Safe's main route. **It pays nothing**: call `executeApproval` once the
 * wait has ended. Calls that would fail today can be queued, since a balance may arrive in time.
 *
 * @param options.confirm Is given the estimated gas once the simulation has passed. Throw from it to stop.
 * @example
 * const { readyAt } = await queueApproval(wallet, approval);
 */
export async function queueApproval(
  wallet: SendingRunner,
  approval: Approval,
  options: ChainOptions & { readonly confirm?: ((gas: bigint) => Promise<void> | void) | undefined } = {},
): Promise<Queueing> {
  ensureApproval(approval);
  const request = requestOf(approval);
  ensure(request.kind === 'safeCalls', 'INVALID_ARGUMENT', "Only an approval of a Safe's calls is queued.");
  const connection = new Connection(wallet, options);
  const sender = new Sender(connection);
  await sender.settle();
  await ensureQueueable(connection, approval, request);
  await consumerOf(approval).ensureSubmitter?.(connection, await sender.address());

  const { route, digest } = approval;
  const module = moduleAt(connection, request.contract);
  const delay = await connection.read((at) => module.delay(at));
  const end = BigInt(await connection.now()) + delay;
  ensure(
    request.deadline >= end,
    'NOT_EXECUTABLE',
    `Its deadline, ${showTime(request.deadline)}, comes before its wait would end, ${showTime(end)}. Request it again, with a later deadline.`,
  );
  const data = module.interface.encodeFunctionData('queue', [
    route.id,
    request.calls,
    request.memo,
    contractApproval(approval),
  ]);
  const call = { to: request.contract, data };
  const explained = <T>(work: Promise<T>) =>
    unlessOvertaken(inWords(connection, work), () => ensureQueueable(connection, approval, request));
  if (options.confirm) await options.confirm(await explained(sender.estimate(call)));
  const { hash } = await explained(sender.send(call, revocationMargin(route.keys.length)));

  const queuedAt = await connection.read((at) => module.queuedAt(route.id, digest, at));
  ensure(
    queuedAt > 0n,
    'NOT_EXECUTABLE',
    `Transaction ${hash} was mined, but it did not queue the approval.`,
  );
  return { transaction: hash as Hex, readyAt: Number(queuedAt + delay) };
}
