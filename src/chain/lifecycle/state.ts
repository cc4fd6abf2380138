/** Where an approval stands on a chain, and why. */
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { Batch } from '../../approval/batch.js';
import { at } from '../../base/arrays.js';
import { ensure } from '../../base/errors.js';
import { escapeText } from '../../base/text.js';
import { requestOf } from '../../requests/kinds.js';
import { chainIdsOf } from '../../review/chains.js';
import { batchStateOf, blocked, DAMAGED, dead, isLive, ownState, type State } from '../../review/state.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import type { Runner } from '../node/runner.js';
import { openRegistry } from '../registry/open.js';
import { whyDead } from '../registry/verdict.js';
import { consumerOf, type Standing } from './consumers.js';
import type { Wait } from '../safe/queue.js';
import { compareDomain } from './domain.js';
import type { Nonce } from './nonces.js';

const UNKNOWN_USE = ' Only its user knows whether it has been used.';

/** What the approval's contract says of its nonce. It is `undeployed` if there is no code to ask yet. */
export async function nonceOf(
  connection: Connection,
  approval: Approval,
): Promise<Nonce | 'undeployed' | undefined> {
  const [request, consumer] = [requestOf(approval), consumerOf(approval)];
  const nonce = await consumer.nonce?.(connection);
  if (nonce || !('contract' in request)) return nonce;
  if ((await connection.codeAt(request.contract)) === '0x') return 'undeployed';
  // Were one of ours taken for some other kind of contract, a used approval would pass for unused.
  ensure(
    !consumer.standing,
    'RPC_FAILED',
    `The contract at ${request.contract} did not say whether the approval has been used. The node may be behind, or the address wrong.`,
  );
  return undefined;
}

/** What became of it, if its nonce is spent. */
export async function endOf(connection: Connection, approval: Approval): Promise<State | undefined> {
  const nonce = await nonceOf(connection, approval);
  return typeof nonce === 'object' ? nonce.end : undefined;
}

/** @param isOwn Whether this is the registry that the contract asks. Another shows nothing for certain. */
async function stoppedBy(
  connection: Connection,
  address: string | undefined,
  isOwn: boolean,
  signed: Approval | Batch,
): Promise<State | undefined> {
  const registry = await openRegistry(connection, address, signed.route.params);
  const status = await registry.routeStatus(signed.route);
  const fault = whyDead(status, await registry.revokedSigners(signed));
  if (!fault) return undefined;
  if (status === 'unknown') return blocked(fault);
  // While the route lives, others of its members may have signed the same request.
  return { ...dead(fault), isFinal: isOwn && status === 'revoked' };
}

function withObstacle(own: State, obstacle: string | undefined): State {
  return obstacle
    ? { ...own, obstacle, reason: escapeText(`${own.reason} As things stand it would fail: ${obstacle}.`) }
    : own;
}

/** Until it has its signatures, a wait that is still to come stands in nobody's way. */
function withWait(state: State, { obstacle, ...wait }: Wait = {}): State {
  if (!obstacle) return { ...state, ...wait };
  const reason = `${state.reason} Before it can be executed, ${obstacle}.`;
  return { ...state, ...wait, reason, obstacle: state.state === 'ready' ? obstacle : state.obstacle };
}

export async function stateOn(
  connection: Connection,
  approval: Approval,
  ownRegistry?: string,
): Promise<State> {
  ensureApproval(approval);
  await connection.ensureChain(chainIdsOf(approval));
  // Only a block past the deadline, at which the nonce is still unused, shows that it will never be used.
  const own = ownState(approval, await connection.blockTime());
  const found = await nonceOf(connection, approval);
  const nonce: Nonce | undefined = found === 'undeployed' ? {} : found;
  if (own === DAMAGED && nonce?.end?.state !== 'executed')
    return nonce?.end
      ? { ...own, reason: `${own.reason} Of its nonce, the chain says: ${nonce.end.reason}` }
      : own;
  if (nonce?.end) return nonce.end;
  if (!isLive(own)) return nonce ? { ...own, isFinal: true } : { ...own, reason: own.reason + UNKNOWN_USE };

  const [request, consumer] = [requestOf(approval), consumerOf(approval)];
  // A Safe can say what became of its module, whether or not that is there.
  if (found === 'undeployed' && request.kind !== 'safeCalls')
    return withObstacle(
      own,
      'its contract is not on this chain yet. It would work once that is deployed, until its deadline',
    );
  const standing: Standing | undefined = nonce?.stop ? nonce : await consumer.standing?.(connection);
  if (standing?.stop) return standing.stop;
  if (request.typedData && (nonce || consumer.calldata)) {
    const domain = await compareDomain(connection, request.typedData.domain);
    if (typeof domain === 'object') return blocked(domain.fault);
  }
  const stop = await stoppedBy(
    connection,
    nonce?.registry ?? ownRegistry,
    Boolean(nonce?.registry),
    approval,
  );
  if (stop) return stop;

  const obstacle = nonce?.obstacle ?? (await consumer.rehearse?.(connection))?.obstacle;
  const state = withWait(withObstacle(own, obstacle), standing?.wait);
  return {
    ...state,
    reason: state.reason + (nonce || request.kind === 'bookEdition' ? '' : UNKNOWN_USE),
    isRouteInForce: Boolean(consumer.standing),
  };
}

async function batchState(connection: Connection, batch: Batch, ownRegistry?: string): Promise<State> {
  await connection.ensureChain(chainIdsOf(batch));
  const states: State[] = [];
  for (const request of batch.requests) states.push(await stateOn(connection, request, ownRegistry));
  const whole = batchStateOf(batch, states);
  if (!isLive(whole)) return whole;

  const nonce = await nonceOf(connection, at(batch.requests, 0));
  if (nonce === 'undeployed') return withObstacle(whole, at(states, 0).obstacle);
  const stop = await stoppedBy(connection, nonce?.registry ?? ownRegistry, Boolean(nonce?.registry), batch);
  if (stop) return { ...stop, members: states.map((_, index) => ({ index, ...stop })) };
  const isRouteInForce = states.every((each) => each.isRouteInForce);
  const use = isRouteInForce ? ' None of its approvals has been used.' : UNKNOWN_USE;
  return { ...whole, reason: whole.reason + use, isRouteInForce };
}

/**
 * What a signer should know. For a contract of ours that is the whole state. Any other may have a registry
 * that we do not know of, so it is asked only whether the nonce is spent.
 */
export async function stateForSigner(
  runner: Runner,
  approval: Approval,
  options?: ChainOptions,
): Promise<State | undefined> {
  const connection = new Connection(runner, options);
  return consumerOf(approval).standing ? stateOn(connection, approval) : endOf(connection, approval);
}

/**
 * Says whether an approval or a batch is pending, ready, executed, cancelled, expired or dead, why, and
 * whether that is final.
 *
 * @param options.registry For an approval whose contract cannot be asked for its registry. The shared one unless given.
 * @example
 * const { state, isFinal, reason } = await approvalState(provider, approval);
 */
export async function approvalState(
  runner: Runner,
  approval: Approval | Batch,
  options: ChainOptions & { readonly registry?: string | undefined } = {},
): Promise<State> {
  const connection = new Connection(runner, options);
  return approval instanceof Batch
    ? batchState(connection, approval, options.registry)
    : stateOn(connection, approval, options.registry);
}
