/** Cancelling an approval from a wallet. */
import type { TransactionReceipt } from 'ethers';
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { ensure } from '../../base/errors.js';
import { termsOf } from '../../requests/contract.js';
import { chainIdsOf } from '../../review/chains.js';
import { ownState } from '../../review/state.js';
import { inWords } from '../calls/reverts.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import type { Runner, SendingRunner } from '../node/runner.js';
import { Sender } from '../node/sender.js';
import { APPROVALS } from './consumers.js';
import { contractOf, ensureRecorded, registryOf, unlessOvertaken } from './execute.js';
import { endOf } from './state.js';

async function ensureOpen(connection: Connection, approval: Approval): Promise<void> {
  await connection.ensureChain(chainIdsOf(approval));
  const own = ownState(approval, await connection.blockTime());
  // A blocked one is worth cancelling, since it could come back.
  const end = (await endOf(connection, approval)) ?? (own.state === 'expired' ? own : undefined);
  const lead =
    end?.state === 'executed'
      ? 'There is nothing to cancel any more: the payment was made.'
      : 'There is nothing to cancel.';
  ensure(!end, 'NOT_EXECUTABLE', `${lead} ${end?.reason}`);
}

/** Throws unless cancelling the approval would still change something. */
export async function ensureCancellable(
  runner: Runner,
  approval: Approval,
  options?: ChainOptions,
): Promise<void> {
  ensureApproval(approval);
  termsOf(approval);
  await ensureOpen(new Connection(runner, options), approval);
}

/**
 * Cancels an approval for good, from the controller of a key that could block it anyway. Otherwise it takes
 * the Safe's owners (`safe.owners.cancel`) or the route itself (`requestCancellation`). It returns only once
 * the contract has recorded the cancellation.
 *
 * @example
 * await cancelApproval(wallet, approval);
 */
export async function cancelApproval(
  wallet: SendingRunner,
  approval: Approval,
  options?: ChainOptions,
): Promise<TransactionReceipt> {
  ensureApproval(approval);
  const { nonce } = termsOf(approval);
  const connection = new Connection(wallet, options);
  const sender = new Sender(connection);
  await sender.settle();
  await ensureOpen(connection, approval);
  await registryOf(connection, approval);
  const { route } = approval;
  const from = await sender.address();
  const key = route.steps
    .flatMap(({ quorum, keys }) => (quorum === keys.length ? keys : []))
    .find(({ controller }) => controller === from);
  ensure(
    key,
    'NOT_ALLOWED',
    `${from} controls no key that its step cannot do without, so it may not cancel alone. The Safe's owners or the route can: see oms cancel --out.`,
  );
  const data = APPROVALS.encodeFunctionData('cancelApproval', [route.id, nonce, key.id]);
  const sent = inWords(connection, sender.send({ to: contractOf(approval), data }));
  const receipt = await unlessOvertaken(sent, () => ensureOpen(connection, approval));
  ensureRecorded(receipt, approval, 'cancelled');
  return receipt;
}
