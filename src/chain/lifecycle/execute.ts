/** Taking a finished approval to its Safe or Treasury, and cancelling one. */
import type { TransactionReceipt } from 'ethers';
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { Batch, withHints } from '../../approval/batch.js';
import { at } from '../../base/arrays.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { contractApproval, contractBatch, isCancellation, termsOf } from '../../requests/contract.js';
import { safeCallsOf } from '../../requests/safe.js';
import { treasuryRequestOf } from '../../requests/treasury.js';
import { openRegistry } from '../registry/open.js';
import { chainIdsOf } from '../../review/chains.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import type { Call } from '../node/flight.js';
import { revocationMargin } from '../registry/gas.js';
import { Treasury__factory } from '../generated/factories/contracts/examples/Treasury__factory.js';
import { OrderedSafeModule__factory } from '../generated/factories/contracts/safe/OrderedSafeModule__factory.js';
import { moduleOf } from '../safe/module.js';
import { inWords } from '../calls/reverts.js';
import type { Runner, SendingRunner } from '../node/runner.js';
import { Sender } from '../node/sender.js';
import { firstEnd, stateOn } from './state.js';

const MODULE = OrderedSafeModule__factory.createInterface();
const TREASURY = Treasury__factory.createInterface();

/** Whether we know the function that takes this. */
export function isExecutable(signed: Approval | Batch): boolean {
  if (signed instanceof Batch) {
    const { typedData: first } = at(signed.requests, 0);
    return signed.requests.every(
      ({ typedData }) =>
        typedData &&
        treasuryRequestOf(typedData)?.method === 'pay' &&
        typedData.domain.verifyingContract === first?.domain.verifyingContract,
    );
  }
  const { typedData: data } = signed;
  return Boolean(data && (safeCallsOf(data) ?? treasuryRequestOf(data) ?? isCancellation(data)));
}

const contractOf = ({ typedData }: Approval) => typedData?.domain.verifyingContract ?? '';

function callFor(approval: Approval): Call {
  const { typedData, route } = approval;
  const [to, signed] = [contractOf(approval), contractApproval(approval)];
  const [forSafe, request] = typedData ? [safeCallsOf(typedData), treasuryRequestOf(typedData)] : [];
  if (forSafe)
    return {
      to,
      data: MODULE.encodeFunctionData('execute', [route.id, forSafe.calls, forSafe.memo, signed]),
    };
  if (!request) return { to, data: MODULE.encodeFunctionData('cancelByApproval', [route.id, signed]) };
  if (request.method === 'pay') return { to, data: TREASURY.encodeFunctionData('pay', [request, signed]) };
  // The three take the same arguments.
  return {
    to,
    data: TREASURY.encodeFunctionData(request.method as 'replaceRoute', [request.newRoute, signed]),
  };
}

async function batchCallFor(connection: Connection, batch: Batch): Promise<Call> {
  const to = contractOf(at(batch.requests, 0));
  const address = await connection.read((block) =>
    Treasury__factory.connect(to, connection.provider).registry(block),
  );
  const { version } = await openRegistry(connection, address, batch.route.params);
  const payments = batch.requests.flatMap(({ typedData }) => {
    const request = typedData && treasuryRequestOf(typedData);
    return request?.method === 'pay' ? [request] : [];
  });
  return {
    to,
    data: TREASURY.encodeFunctionData('payBatch', [
      payments,
      contractBatch(version >= 2 ? withHints(batch) : batch),
    ]),
  };
}

async function ensureUnspent(connection: Connection, signed: Approval | Batch): Promise<void> {
  const isBatch = signed instanceof Batch;
  const end = await firstEnd(connection, isBatch ? signed.requests : [signed]);
  ensure(!end, 'NOT_EXECUTABLE', `${isBatch ? 'One of its approvals is spent. ' : ''}${end?.reason}`);
}

/** A node may strip what a call reverted with, so all that reads can show is refused here, with its reason. */
async function prepare(connection: Connection, sender: Sender, signed: Approval | Batch): Promise<Call> {
  if (!(signed instanceof Batch)) ensureApproval(signed);
  ensure(
    isExecutable(signed),
    'INVALID_ARGUMENT',
    "This is neither for a Safe's module nor for a Treasury, so only your own code knows which function takes it. See oms calldata.",
  );
  if (signed instanceof Batch) {
    await connection.ensureChain(chainIdsOf(signed));
    await ensureUnspent(connection, signed);
    return batchCallFor(connection, signed);
  }

  const { state, reason, obstacle } = await stateOn(connection, signed);
  ensure(state !== 'pending', 'INCOMPLETE_APPROVAL', reason);
  ensure(state === 'ready', 'NOT_EXECUTABLE', reason);
  ensure(!obstacle, 'REVERTED', `It would fail: ${obstacle}.`);
  const safe = signed.typedData && safeCallsOf(signed.typedData)?.safe;
  const from = await sender.address();
  ensure(
    !safe || (await connection.read((block) => moduleOf(connection, safe).maySubmit(from, block))),
    'NOT_ALLOWED',
    `${from} may not submit: it is neither an owner of the Safe nor a named submitter. Owners name one with oms safe submitters.`,
  );
  return callFor(signed);
}

/**
 * Simulates a finished approval, or a batch of Treasury payments, and sends it. Nothing is sent if it would fail.
 *
 * @param options.confirm Is given the estimated gas once the simulation has passed. Throw from it to stop.
 * @example
 * const receipt = await executeApproval(wallet, approval);
 */
export async function executeApproval(
  wallet: SendingRunner,
  signed: Approval | Batch,
  options: ChainOptions & { readonly confirm?: ((gas: bigint) => Promise<void> | void) | undefined } = {},
): Promise<TransactionReceipt> {
  const connection = new Connection(wallet, options);
  const sender = new Sender(connection);
  await sender.settle();
  const call = await prepare(connection, sender, signed);
  if (options.confirm) await options.confirm(await inWords(connection, sender.estimate(call)));
  try {
    return await inWords(connection, sender.send(call, revocationMargin(signed.route.keys.length)));
  } catch (error) {
    // Someone else may have been quicker, and "it failed" would then invite a second payment.
    if (error instanceof OrderedMultisigError && error.code === 'REVERTED')
      await ensureUnspent(connection, signed);
    throw error;
  }
}

/** Throws unless cancelling the approval would still change something. */
export async function ensureCancellable(
  runner: Runner,
  approval: Approval,
  options?: ChainOptions,
): Promise<void> {
  ensureApproval(approval);
  termsOf(approval);
  const { state, reason, transaction } = await stateOn(new Connection(runner, options), approval);
  // A dead one is worth cancelling, since its route could come back.
  ensure(
    state !== 'expired' && state !== 'spent' && !transaction,
    'NOT_EXECUTABLE',
    `There is nothing to cancel. ${reason}`,
  );
}

/**
 * Cancels an approval for good, from the controller of a key that could block it anyway. Otherwise it takes
 * the Safe's owners (`safe.owners.cancel`) or the route itself (`requestCancellation`).
 *
 * @example
 * await cancelApproval(wallet, approval);
 */
export async function cancelApproval(
  wallet: SendingRunner,
  approval: Approval,
  options?: ChainOptions,
): Promise<TransactionReceipt> {
  const connection = new Connection(wallet, options);
  const sender = new Sender(connection);
  await sender.settle();
  await ensureCancellable(wallet, approval, options);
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
  const data = MODULE.encodeFunctionData('cancelApproval', [route.id, termsOf(approval).nonce, key.id]);
  return inWords(connection, sender.send({ to: contractOf(approval), data }));
}
