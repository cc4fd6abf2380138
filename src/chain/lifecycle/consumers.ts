/** The chain's table by kind: how to ask, and how to call, the contract that takes a request. */
import type { Approval } from '../../approval/approval.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { ensure } from '../../base/errors.js';
import { contractApproval, termsIn } from '../../requests/contract.js';
import { byKind, requestOf, type Request } from '../../requests/kinds.js';
import { epochIn } from '../../requests/nonce.js';
import { transferCall } from '../../requests/calls.js';
import { moduleAddressOf } from '../../requests/safe.js';
import { openTransaction } from '../../review/multi-send.js';
import { blocked, dead, premature, type State } from '../../review/state.js';
import type { TypedData } from '../../typed-data/typed-data.js';
import { isByRecovery, type RouteChange } from '../../requests/route-change.js';
import { executorAt, rehearseAt, routesOf } from '../executor/contract.js';
import type { Rehearsal } from '../calls/rehearsal.js';
import type { Attempt } from '../calls/reverts.js';
import { Treasury__factory } from '../generated/factories/contracts/examples/Treasury__factory.js';
import { OrderedApprovals__factory } from '../generated/factories/contracts/integrations/OrderedApprovals__factory.js';
import type { Connection } from '../node/connection.js';
import { unlessReverted } from '../node/errors.js';
import { moduleAt, readRules, rehearseFor, whyNotInForce } from '../safe/module.js';
import { waitOf, type Wait } from '../safe/queue.js';
import { epochNonce, orderedNonce, safeNonce, type Nonce } from './nonces.js';

export const APPROVALS = OrderedApprovals__factory.createInterface();
export const TREASURY = Treasury__factory.createInterface();

/** With neither, the route is in force and need not wait. */
export interface Standing {
  readonly stop?: State;
  readonly wait?: Wait;
}

/** Whatever is left out cannot be asked of this kind of contract. */
export interface Consumer {
  readonly nonce?: (connection: Connection) => Promise<Nonce | undefined>;
  /** Whether the contract takes this from its route. Only a contract of ours can be asked. */
  readonly standing?: (connection: Connection) => Promise<Standing>;
  readonly rehearse?: (connection: Connection) => Promise<Rehearsal>;
  /** Throws unless this address may send it. */
  readonly ensureSubmitter?: (connection: Connection, from: string) => Promise<void>;
  /** The call that takes the finished approval. */
  readonly calldata?: (connection: Connection) => string;
  /** In place of that, a dApp's own struct: only the reader can say which function takes it. */
  readonly ownStruct?: TypedData;
  /** The calls that it leads to, which a review simulates, and by which a failure is explained. */
  readonly attempt?: Attempt | undefined;
}

async function standingAtSafe(
  connection: Connection,
  request: Request<'safeCalls'>,
  approval: Approval,
): Promise<Standing> {
  const { safe, moduleVersion, nonce } = request;
  const rules = await readRules(connection, safe, moduleVersion);
  if (moduleVersion === 2 && !rules.isDeployed && epochIn(nonce) > 0n)
    return { stop: premature(epochIn(nonce), 0n) };
  if (moduleVersion === 1 && !rules.isEnabled && rules.otherModules.includes(moduleAddressOf(safe, 2))) {
    const reason = IN_TERMINAL
      ? 'It is void: it is for the first module, and the Safe has moved to the second. Request it again. It would work only if the owners switched the first module back on.'
      : 'It is void: it is from before the Safe upgraded its approvals. Request it again. It would work only if the owners switched the first version back on.';
    return { stop: { state: 'dead', isFinal: false, reason } };
  }
  const fault = whyNotInForce(rules, approval.route.id);
  if (fault) return { stop: blocked(fault) };
  if (!rules.isPaused) return { wait: await waitOf(connection, rules, approval) };
  // It may have been executed just before the pause, and after its nonce was read.
  const { end } = (await orderedNonce(connection, approval, request)) ?? {};
  return {
    stop: end ?? dead('everything is paused. Only a restart ends a pause, and that voids this approval'),
  };
}

function forSafe(request: Request<'safeCalls'>, approval: Approval): Consumer {
  const { safe, calls, memo } = request;
  const { id } = approval.route;
  return {
    nonce: (connection) =>
      (request.moduleVersion === 1 ? orderedNonce : epochNonce)(connection, approval, request),
    standing: (connection) => standingAtSafe(connection, request, approval),
    rehearse: (connection) => rehearseFor(connection, request, id),
    ensureSubmitter: async (connection, from) =>
      ensure(
        await connection.read((at) => moduleAt(connection, request.contract).maySubmit(from, at)),
        'NOT_ALLOWED',
        `${from} may not submit: it is neither an owner of the Safe nor a named submitter. Owners name one ${IN_TERMINAL ? 'with oms safe submitters' : 'on the Team screen'}.`,
      ),
    calldata: (connection) =>
      moduleAt(connection, request.contract).interface.encodeFunctionData('execute', [
        id,
        calls,
        memo,
        contractApproval(approval),
      ]),
    attempt: { holder: safe, calls },
  };
}

function forExecutor(request: Request<'executor'>, approval: Approval): Consumer {
  const { contract } = request;
  const common: Consumer = {
    nonce: (connection) => epochNonce(connection, approval, request),
    async standing(connection) {
      const routes = await routesOf(connection, contract);
      if (!routes) return { stop: blocked(`the contract at ${contract} is no genuine executor`) };
      const current = isByRecovery(request.method) ? routes.recoveryRouteId : routes.routeId;
      return current === approval.route.id
        ? {}
        : { stop: blocked(`the executor takes this from another route, ${current}`) };
    },
  };
  if (request.method !== 'execute') return { ...common, calldata: () => routeChangeCall(request, approval) };
  const { calls, memo } = request;
  return {
    ...common,
    rehearse: (connection) => rehearseAt(connection, contract, calls),
    calldata: (connection) =>
      executorAt(connection, contract).interface.encodeFunctionData('execute', [
        calls,
        memo,
        contractApproval(approval),
      ]),
    attempt: { holder: contract, calls },
  };
}

/** The three take the same arguments, at a Treasury and at an executor. */
const routeChangeCall = ({ method, newRoute }: RouteChange, approval: Approval) =>
  TREASURY.encodeFunctionData(method as 'replaceRoute', [newRoute, contractApproval(approval)]);

function forTreasury(request: Request<'treasury'>, approval: Approval): Consumer {
  const { contract, method } = request;
  const getter = isByRecovery(method) ? 'recoveryRoute' : 'route';
  return {
    nonce: (connection) => orderedNonce(connection, approval, request),
    async standing(connection) {
      const treasury = Treasury__factory.connect(contract, connection.provider);
      const current = await unlessReverted(connection.read((at) => treasury[getter](at)));
      if (current === undefined)
        return { stop: blocked(`the contract at ${contract} does not answer as a Treasury`) };
      return current === approval.route.id
        ? {}
        : { stop: blocked(`the Treasury takes this from another route, ${current}`) };
    },
    calldata: () =>
      request.method === 'pay'
        ? TREASURY.encodeFunctionData('pay', [request, contractApproval(approval)])
        : routeChangeCall(request, approval),
    attempt:
      request.method === 'pay'
        ? { holder: contract, calls: [transferCall(request.token, request.to, request.amount)] }
        : undefined,
  };
}

const forDapp = (request: Request<'ownStruct'>, approval: Approval): Consumer => ({
  nonce: (connection) => orderedNonce(connection, approval, request),
  ownStruct: request.typedData,
});

function forSafeTransaction(request: Request<'safeTransaction'>): Consumer {
  const calls = openTransaction(request.contract, request.operation);
  return {
    nonce: (connection) => safeNonce(connection, request),
    attempt: calls.some(({ isDelegate }) => isDelegate) ? undefined : { holder: request.contract, calls },
  };
}

const none = () => ({});

const consumerFor = byKind<Consumer, [Approval]>({
  safeCalls: forSafe,
  executor: forExecutor,
  treasury: forTreasury,
  cancellation: (request, approval) => ({
    nonce: (connection) => orderedNonce(connection, approval, request),
    calldata: () =>
      APPROVALS.encodeFunctionData('cancelByApproval', [approval.route.id, contractApproval(approval)]),
  }),
  ownStruct: forDapp,
  safeTransaction: forSafeTransaction,
  // A dApp's own struct may have the very fields of ERC-2612's, which end in a nonce and a deadline too.
  permit(request, approval) {
    const terms = termsIn(request.typedData);
    return terms ? forDapp({ ...request, ...terms, kind: 'ownStruct' }, approval) : {};
  },
  document: none,
  bookEdition: none,
  personal: none,
  typedData: none,
  digest: none,
});

export const consumerOf = (approval: Approval) => consumerFor(requestOf(approval), approval);
