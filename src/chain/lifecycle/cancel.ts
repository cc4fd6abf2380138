/** Cancelling an approval from a wallet. */
import type { TransactionReceipt } from 'ethers';
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { ensure } from '../../base/errors.js';
import { termsOf } from '../../requests/contract.js';
import { requestOf } from '../../requests/kinds.js';
import { epochIn } from '../../requests/nonce.js';
import { chainIdsOf } from '../../review/chains.js';
import { ownState } from '../../review/state.js';
import { inWords } from '../calls/reverts.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import type { Runner, SendingRunner } from '../node/runner.js';
import { Sender } from '../node/sender.js';
import { matches } from '../node/logs.js';
import { isGuardian, notAGuardian } from '../safe/guardian.js';
import { moduleAt } from '../safe/module.js';
import type { QueuedApproval } from '../safe/queue.js';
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

/** A guardian vetoes. Anyone else needs a key that could block the approval anyway. */
async function cancellingCall(connection: Connection, approval: Approval, from: string): Promise<string> {
  const [{ route }, { nonce }, request] = [approval, termsOf(approval), requestOf(approval)];
  const module = request.kind === 'safeCalls' && request.moduleVersion === 2 ? request.contract : undefined;
  const mayVeto = module !== undefined && (await isGuardian(connection, module, from));
  if (
    mayVeto &&
    epochIn(nonce) === (await connection.read((at) => moduleAt(connection, module).epochOf(route.id, at)))
  )
    return moduleAt(connection, module).interface.encodeFunctionData('veto', [route.id, nonce]);

  const key = route.steps
    .flatMap(({ quorum, keys }) => (quorum === keys.length ? keys : []))
    .find(({ controller }) => controller === from);
  const noVeto = mayVeto
    ? 'A guardian may not veto an approval for a later epoch. '
    : module
      ? `${notAGuardian(from)}. `
      : request.kind === 'safeCalls'
        ? `The Safe's first ${IN_TERMINAL ? 'module' : 'version of approvals'} lacks a veto. `
        : '';
  ensure(
    key,
    'NOT_ALLOWED',
    `${noVeto}${from} controls no key that its step cannot do without, so it may not cancel alone. ${request.kind === 'safeCalls' ? "The Safe's owners or the route" : 'The route'} can${IN_TERMINAL ? ': see oms cancel --out' : ''}.`,
  );
  return APPROVALS.encodeFunctionData('cancelApproval', [route.id, nonce, key.id]);
}

/** For an entry whose request could not be read. A veto needs only its route and nonce. */
async function vetoUnread(
  connection: Connection,
  sender: Sender,
  entry: QueuedApproval,
): Promise<TransactionReceipt> {
  const { module, routeId, nonce } = entry;
  const from = await sender.address();
  ensure(
    await isGuardian(connection, module, from),
    'NOT_ALLOWED',
    `${notAGuardian(from)}, so it may not veto.`,
  );
  const abi = moduleAt(connection, module).interface;
  const receipt = await inWords(
    connection,
    sender.send({ to: module, data: abi.encodeFunctionData('veto', [routeId, nonce]) }),
  );
  const event = {
    address: module,
    topics: abi.encodeFilterTopics('ApprovalCancelled', [routeId, nonce]) as string[],
  };
  ensure(
    receipt.logs.some((log) => matches(event, log)),
    'NOT_EXECUTABLE',
    `Transaction ${receipt.hash} was mined, but it did not record the veto. Take it that the approval still works.`,
  );
  return receipt;
}

/**
 * Cancels an approval for good, from the wallet of any one owner or guardian of its Safe, or of the controller of a
 * key that could block it anyway. Otherwise it takes the Safe's owners (`safe.owners.cancelApproval`) or the route
 * itself (`requestCancellation`). It returns only once the contract has recorded the cancellation.
 *
 * @param target An approval, or an entry of `safe.queued()`.
 * @example
 * await cancelApproval(wallet, approval);
 */
export async function cancelApproval(
  wallet: SendingRunner,
  target: Approval | QueuedApproval,
  options?: ChainOptions,
): Promise<TransactionReceipt> {
  const connection = new Connection(wallet, options);
  const sender = new Sender(connection);
  const isEntry = typeof target === 'object' && target !== null && 'queuedAt' in target;
  await sender.settle();
  if (isEntry && !target.request) return vetoUnread(connection, sender, target);
  const approval = (isEntry ? target.request : target) as Approval;
  ensureApproval(approval);
  termsOf(approval);
  await ensureOpen(connection, approval);
  await registryOf(connection, approval);
  const data = await cancellingCall(connection, approval, await sender.address());
  const sent = inWords(connection, sender.send({ to: contractOf(approval), data }));
  const receipt = await unlessOvertaken(sent, () => ensureOpen(connection, approval));
  ensureRecorded(receipt, approval, 'cancelled');
  return receipt;
}
