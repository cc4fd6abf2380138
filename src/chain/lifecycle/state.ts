/** Where an approval stands on a chain, and why. */
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { Batch, verifyBatch } from '../../approval/batch.js';
import { at } from '../../base/arrays.js';
import { ensure, unless } from '../../base/errors.js';
import { escapeText } from '../../base/text.js';
import type { Hex } from '../../curve/bytes.js';
import { isCancellation, termsOf } from '../../requests/contract.js';
import { safeCallsOf } from '../../requests/safe.js';
import { treasuryRequestOf } from '../../requests/treasury.js';
import { chainIdsOf } from '../../review/chains.js';
import { stateWithoutChain, type ApprovalState } from '../../review/state.js';
import type { TypedData } from '../../typed-data/typed-data.js';
import { openRegistry } from '../registry/open.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import { compareDomain } from './domain.js';
import { unlessReverted } from '../node/errors.js';
import { Treasury__factory } from '../generated/factories/contracts/examples/Treasury__factory.js';
import { OrderedApprovals__factory } from '../generated/factories/contracts/integrations/OrderedApprovals__factory.js';
import { findSpending } from './history.js';
import { obstacleTo, readRules, whyNotInForce } from '../safe/module.js';
import type { Runner } from '../node/runner.js';
import { askRegistry, whyDead } from '../registry/verdict.js';

const dead = (why: string): ApprovalState => ({
  state: 'dead',
  reason: escapeText(`It cannot be executed: ${why}.`),
});

/** For what its Safe's owners or its route could undo. Paying another way first could then pay twice. */
const dormant = (why: string) =>
  dead(`${why}. It would work if that changed, so cancel it before you pay in another way`);

/** The `OrderedApprovals` contract that the approval is for, if it is for one. */
async function consumerOf(connection: Connection, approval: Approval) {
  const terms = unless('INVALID_ARGUMENT', () => termsOf(approval));
  const address = approval.typedData?.domain.verifyingContract;
  if (!terms || !address) return undefined;
  const contract = OrderedApprovals__factory.connect(address, connection.provider);
  const answers = await unlessReverted(
    connection.read((block) =>
      Promise.all([contract.isNonceUsed(approval.route.id, terms.nonce, block), contract.registry(block)]),
    ),
  );
  // Were this taken for some other kind of contract, a used approval would pass for unused.
  const isOurs =
    approval.typedData && (safeCallsOf(approval.typedData) ?? treasuryRequestOf(approval.typedData));
  ensure(
    answers || !isOurs || (await connection.codeAt(address)) === '0x',
    'RPC_FAILED',
    `The contract at ${address} did not say whether the approval has been used. The node may be behind, or the address wrong.`,
  );
  return answers && { address, nonce: terms.nonce, isSpent: answers[0], registry: answers[1] };
}

async function endOf(
  connection: Connection,
  approval: Approval,
  address: string,
  nonce: bigint,
): Promise<ApprovalState> {
  const spending = await findSpending(connection, address, approval.route.id, nonce);
  if (!spending)
    return {
      state: 'spent',
      reason: 'It has been executed or cancelled. This endpoint does not give the logs that say which.',
    };
  const { transaction, digest } = spending;
  const where = `in transaction ${transaction}`;
  if (digest === approval.digest)
    return { state: 'executed', reason: `It was executed ${where}.`, transaction };
  if (digest === undefined)
    return { state: 'cancelled', reason: `Its nonce was cancelled ${where}.`, transaction };
  return { ...dead(`another approval used its nonce, ${where}`), transaction };
}

/** Whether the contract takes this request from this route. Only the module and `Treasury` can be asked. */
async function authorityOf(
  connection: Connection,
  data: TypedData,
  routeId: Hex,
): Promise<boolean | { fault: string }> {
  const forSafe = safeCallsOf(data);
  if (forSafe) {
    const fault = whyNotInForce(await readRules(connection, forSafe.safe), routeId);
    return fault ? { fault } : true;
  }
  const method = treasuryRequestOf(data)?.method;
  if (!method) return false;
  const treasury = Treasury__factory.connect(data.domain.verifyingContract ?? '', connection.provider);
  const getter = method === 'pay' || method === 'replaceRoute' ? 'route' : 'recoveryRoute';
  const current = await unlessReverted(connection.read((block) => treasury[getter](block)));
  if (current === undefined) return false;
  return current === routeId || { fault: `the Treasury takes this from another route, ${current}` };
}

export async function stateOn(
  connection: Connection,
  approval: Approval,
  ownRegistry?: string,
): Promise<ApprovalState> {
  ensureApproval(approval);
  const { route, typedData } = approval;
  await connection.ensureChain(chainIdsOf(approval));
  // Only a block past the deadline, at which the nonce is still unused, shows that it will never be used.
  const time = await connection.blockTime();
  const consumer = await consumerOf(connection, approval);
  if (consumer?.isSpent) return endOf(connection, approval, consumer.address, consumer.nonce);
  const own = stateWithoutChain(approval, time);
  if (own.state !== 'pending' && own.state !== 'ready') return own;

  const authority = typedData ? await authorityOf(connection, typedData, route.id) : false;
  if (typeof authority === 'object') return dormant(authority.fault);
  if (typedData && (consumer || treasuryRequestOf(typedData) || isCancellation(typedData))) {
    const domain = await compareDomain(connection, typedData.domain);
    if (typeof domain === 'object') return dead(domain.fault);
  }
  const registry = await openRegistry(connection, consumer?.registry ?? ownRegistry, route.params);
  const routeStatus = await registry.routeStatus(route);
  const fault = whyDead(routeStatus, await registry.revokedSigners(approval));
  if (fault) return routeStatus === 'unknown' ? dormant(fault) : dead(fault);

  const forSafe = typedData && safeCallsOf(typedData);
  const obstacle = forSafe && (await obstacleTo(connection, forSafe.safe, route.id, forSafe.calls));
  const caveat = obstacle
    ? ` As things stand it would fail: ${obstacle}.`
    : consumer
      ? ''
      : ' Only its user knows whether it has been used.';
  return { ...own, reason: escapeText(own.reason + caveat), isRouteInForce: authority, obstacle };
}

/** What became of the first of these whose nonce is spent, if any is. */
export async function firstEnd(
  connection: Connection,
  approvals: readonly Approval[],
): Promise<ApprovalState | undefined> {
  for (const approval of approvals) {
    const consumer = await consumerOf(connection, approval);
    if (consumer?.isSpent) return endOf(connection, approval, consumer.address, consumer.nonce);
  }
  return undefined;
}

/** A batch runs whole or not at all. Its members carry no signatures, so a live one is `pending`. */
async function batchState(
  connection: Connection,
  batch: Batch,
  ownRegistry?: string,
): Promise<ApprovalState> {
  await connection.ensureChain(chainIdsOf(batch));
  if (!verifyBatch(batch.route, batch)) return dead('its signature does not match these requests');
  const states: ApprovalState[] = [];
  for (const request of batch.requests) states.push(await stateOn(connection, request, ownRegistry));
  if (states.every(({ state }) => state === 'executed')) {
    return new Set(states.map(({ transaction }) => transaction)).size === 1
      ? at(states, 0)
      : { state: 'executed', reason: 'Each of its approvals has been executed.' };
  }
  const index = states.findIndex(({ state }) => state !== 'pending');
  if (index >= 0) {
    const { state, reason } = at(states, index);
    return {
      state: state === 'executed' ? 'dead' : state,
      reason: `It runs whole or not at all. Approval ${index + 1}: ${reason}`,
    };
  }
  const consumer = await consumerOf(connection, at(batch.requests, 0));
  const registry = await openRegistry(connection, consumer?.registry ?? ownRegistry, batch.route.params);
  const { valid, summary } = await askRegistry(registry, batch);
  if (!valid) return { state: 'dead', reason: summary };
  const isRouteInForce = states.every((each) => each.isRouteInForce);
  const use = isRouteInForce
    ? ', and none of its approvals has been used.'
    : '. Only its user knows whether it has been used.';
  return { state: 'ready', reason: `It has all its signatures${use}`, isRouteInForce };
}

/**
 * Says whether an approval or a batch is pending, ready, executed, cancelled, expired or dead, and why.
 *
 * @param options.registry For an approval whose contract cannot be asked for its registry. The shared one unless given.
 * @example
 * const { state, reason } = await approvalState(provider, approval);
 */
export async function approvalState(
  runner: Runner,
  approval: Approval | Batch,
  options: ChainOptions & { readonly registry?: string | undefined } = {},
): Promise<ApprovalState> {
  const connection = new Connection(runner, options);
  return approval instanceof Batch
    ? batchState(connection, approval, options.registry)
    : stateOn(connection, approval, options.registry);
}
