/** Taking a finished approval to its contract. */
import { dataLength, type TransactionReceipt } from 'ethers';
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { Batch, withHints } from '../../approval/batch.js';
import { at } from '../../base/arrays.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { briefChain } from '../../base/chains.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { contractApproval, contractBatch } from '../../requests/contract.js';
import { requestOf } from '../../requests/kinds.js';
import { chainIdsOf } from '../../review/chains.js';
import { gasForCalls, gasUnstarved } from '../calls/rehearsal.js';
import { inWords, type Attempt } from '../calls/reverts.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import type { Call } from '../node/flight.js';
import type { SendingRunner } from '../node/runner.js';
import { Sender } from '../node/sender.js';
import { revocationMargin } from '../registry/gas.js';
import { openRegistry } from '../registry/open.js';
import { consumerOf, TREASURY } from './consumers.js';
import { endIn } from './nonces.js';
import { findOwnFunction, type FunctionChoice, type OwnFunction } from './own-function.js';
import { endOf, nonceOf, stateOn } from './state.js';

// What a transaction spends before its calls begin, with room to spare.
const BASE_GAS = 260_000n;
const KEY_GAS = 4_000n;
const BYTE_GAS = 30n;

interface Execution {
  readonly call: Call;
  readonly attempt?: Attempt | undefined;
  /** The least gas with which the calls do what they did in their rehearsal. */
  readonly floor?: bigint | undefined;
}

const membersOf = (signed: Approval | Batch) => (signed instanceof Batch ? signed.requests : [signed]);
export const contractOf = ({ typedData }: Approval) => typedData?.domain.verifyingContract ?? '';

function paymentsOf({ requests }: Batch) {
  const first = contractOf(at(requests, 0));
  return requests
    .map(requestOf)
    .flatMap((request) =>
      request.kind === 'treasury' && request.method === 'pay' && request.contract === first ? [request] : [],
    );
}

/** Whether we know the function that takes this. */
export function isExecutable(signed: Approval | Batch): boolean {
  if (signed instanceof Batch) return paymentsOf(signed).length === signed.requests.length;
  return consumerOf(signed).calldata !== undefined;
}

/** The function that the reader means for a dApp's own struct. There is none for what `isExecutable`. */
export function ownFunctionFor(signed: Approval | Batch, choice: FunctionChoice): OwnFunction | undefined {
  if (isExecutable(signed)) {
    ensure(
      choice.function === undefined,
      'INVALID_ARGUMENT',
      "A function is named only for a dApp's own struct. The one that takes this is known, so leave it out.",
    );
    return undefined;
  }
  const structs = membersOf(signed).map((each) => consumerOf(each).ownStruct);
  ensure(
    structs.every((struct) => struct !== undefined),
    'INVALID_ARGUMENT',
    signed instanceof Batch
      ? `A batch is sent only if it is all payments from one Treasury, or all a dApp's own structs.${IN_TERMINAL ? ' See oms calldata.' : ''}`
      : `This is not a request to a contract that inherits OrderedApprovals, so there is nothing to send.${IN_TERMINAL ? ' For its signature, see oms calldata.' : ''}`,
  );
  return findOwnFunction(structs, signed instanceof Batch ? 'SignedBatch' : 'SignedApproval', choice);
}

/** It names every approval that is spent, so that none of them is paid again. */
export async function ensureUnspent(connection: Connection, signed: Approval | Batch): Promise<void> {
  const ends: string[] = [];
  for (const [i, approval] of membersOf(signed).entries()) {
    const end = await endOf(connection, approval);
    if (end) ends.push(signed instanceof Batch ? `Approval ${i + 1}: ${end.reason}` : end.reason);
  }
  ensure(ends.length === 0, 'NOT_EXECUTABLE', ends.join(' '));
}

/** A call to an address with no code succeeds, and so may one to a fallback. Only ours can name a registry. */
export async function registryOf(connection: Connection, approval: Approval): Promise<string> {
  const nonce = await nonceOf(connection, approval);
  const where = `${contractOf(approval)} on ${briefChain(await connection.chainId())}`;
  ensure(
    nonce !== 'undeployed',
    'NOT_EXECUTABLE',
    `There is no contract at ${where} yet, so nothing was sent. The approval will work once there is one, until its deadline.`,
  );
  ensure(
    nonce?.registry,
    'NOT_EXECUTABLE',
    nonce?.end?.reason ??
      `The contract at ${where} does not answer as OrderedApprovals does, so nothing was sent. The approval may still work there.`,
  );
  return nonce.registry;
}

async function prepareBatch(connection: Connection, batch: Batch, own?: OwnFunction): Promise<Execution> {
  await connection.ensureChain(chainIdsOf(batch));
  await ensureUnspent(connection, batch);
  const address = await registryOf(connection, at(batch.requests, 0));
  const { version } = await openRegistry(connection, address, batch.route.params);
  const folded = contractBatch(version >= 2 ? withHints(batch) : batch);
  if (own) return { call: { to: contractOf(at(batch.requests, 0)), data: own.encode(folded) } };
  const payments = paymentsOf(batch);
  const { contract } = at(payments, 0);
  return {
    call: { to: contract, data: TREASURY.encodeFunctionData('payBatch', [payments, folded]) },
    attempt: {
      holder: contract,
      calls: batch.requests.flatMap((each) => consumerOf(each).attempt?.calls ?? []),
    },
  };
}

/** A node may strip what a call reverted with, so all that reads can show is refused here, with its reason. */
async function prepare(
  connection: Connection,
  from: string,
  approval: Approval,
  own?: OwnFunction,
): Promise<Execution> {
  const { state, reason, obstacle, mustQueue, readyAt = 0 } = await stateOn(connection, approval);
  ensure(state !== 'pending', 'INCOMPLETE_APPROVAL', reason);
  ensure(state === 'ready', 'NOT_EXECUTABLE', reason);
  await registryOf(connection, approval);
  const isEarly = mustQueue === true || readyAt > (await connection.blockTime());
  const howToQueue = IN_TERMINAL ? ' Start the wait with oms queue.' : ' Choose "Start the wait".';
  ensure(!isEarly, 'NOT_EXECUTABLE', `Nothing was sent: ${obstacle}.${mustQueue ? howToQueue : ''}`);
  ensure(!obstacle, 'REVERTED', `It would fail: ${obstacle}.`);
  const { ensureSubmitter, calldata, rehearse, attempt } = consumerOf(approval);
  await ensureSubmitter?.(connection, from);

  const data = own?.encode(contractApproval(approval)) ?? calldata?.(connection) ?? '0x';
  // An estimate is the least gas that does not revert. A callee that catches failures would get by on too little.
  const gas = (await rehearse?.(connection))?.gas;
  const overhead =
    BASE_GAS + KEY_GAS * BigInt(approval.route.keys.length) + BYTE_GAS * BigInt(dataLength(data));
  // A clone keeps back a 64th before its nonce's floor, which is `gasForCalls`, is checked.
  const floor = gas && overhead + (gasForCalls(gas) * 33n) / 32n;
  return { call: { to: contractOf(approval), data }, attempt, floor };
}

/** A mined transaction shows only that nothing reverted. The contract's event shows that it was done. */
export function ensureRecorded(
  receipt: TransactionReceipt,
  approval: Approval,
  expected: 'executed' | 'cancelled',
): void {
  ensure(
    endIn(receipt.logs, approval, requestOf(approval))?.state === expected,
    'NOT_EXECUTABLE',
    `Transaction ${receipt.hash} was mined, but the contract at ${contractOf(approval)} did not record the approval as ${expected}. Take it that the approval still works.`,
  );
}

/** Someone else may have been quicker, and "it failed" would then invite a second payment. */
export async function unlessOvertaken<T>(work: Promise<T>, ensureOpen: () => Promise<void>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof OrderedMultisigError && error.code === 'REVERTED') await ensureOpen();
    throw error;
  }
}

/**
 * Simulates a finished approval or a batch, and sends it. Nothing is sent if it would fail,
 * and it returns only once the contract has recorded it. It never merely queues: see `queueApproval`.
 *
 * @param options.confirm Is given the estimated gas once the simulation has passed. Throw from it to stop.
 * @example
 * const receipt = await executeApproval(wallet, approval);
 * await executeApproval(wallet, shipment, { function: 'ship(uint256,SignedApproval)' });
 */
export async function executeApproval(
  wallet: SendingRunner,
  signed: Approval | Batch,
  options: ChainOptions &
    FunctionChoice & { readonly confirm?: ((gas: bigint) => Promise<void> | void) | undefined } = {},
): Promise<TransactionReceipt> {
  const connection = new Connection(wallet, options);
  const sender = new Sender(connection);
  await sender.settle();
  if (!(signed instanceof Batch)) ensureApproval(signed);
  const [own, from] = [ownFunctionFor(signed, options), await sender.address()];
  const { call, attempt, floor } = await (signed instanceof Batch
    ? prepareBatch(connection, signed, own)
    : prepare(connection, from, signed, own));
  const explained = <T>(work: Promise<T>) =>
    unlessOvertaken(inWords(connection, work, attempt), () => ensureUnspent(connection, signed));

  // A dApp's contract has no rehearsal of ours.
  const least = own
    ? await gasUnstarved(connection, { ...call, from }, await explained(sender.estimate(call)))
    : floor;
  if (options.confirm) await options.confirm(await explained(sender.estimate(call)));
  const receipt = await explained(sender.send(call, revocationMargin(signed.route.keys.length), least));
  for (const approval of membersOf(signed))
    ensureRecorded(receipt, approval, requestOf(approval).kind === 'cancellation' ? 'cancelled' : 'executed');
  return receipt;
}
