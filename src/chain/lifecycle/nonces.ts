/** Whether a request's nonce is spent, and by what. A contract's state says only the first: its logs say the second. */
import { Contract, id, TypedDataEncoder } from 'ethers';
import type { Approval } from '../../approval/approval.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { toHex, word, type Hex } from '../../curve/bytes.js';
import type { Terms } from '../../requests/contract.js';
import type { Place, Request } from '../../requests/kinds.js';
import { epochIn } from '../../requests/nonce.js';
import { dead, premature, type State } from '../../review/state.js';
import { counted } from '../../review/words.js';
import { appStructOf } from '../../typed-data/nested.js';
import { OrderedApprovals__factory } from '../generated/factories/contracts/integrations/OrderedApprovals__factory.js';
import type { Connection } from '../node/connection.js';
import { unlessReverted } from '../node/errors.js';
import { findLog, matches, type Filter, type Log } from '../node/logs.js';

const EVENTS = OrderedApprovals__factory.createInterface();
const USED = EVENTS.getEvent('ApprovalUsed').topicHash;
const CANCELLED = EVENTS.getEvent('ApprovalCancelled').topicHash;
const SAFE_SUCCESS = id('ExecutionSuccess(bytes32,uint256)');
const SAFE_FAILURE = id('ExecutionFailure(bytes32,uint256)');

/** What a contract says of a nonce. One that will not say gives none of this. */
export interface Nonce {
  /** What became of the approval, if the nonce is spent or its epoch is over. */
  readonly end?: State;
  /** Why it does not work yet, if its epoch is still to come. */
  readonly stop?: State;
  /** The registry that the contract asks. */
  readonly registry?: string;
  readonly obstacle?: string | undefined;
}

const spent = (how: string): State => ({
  state: 'spent',
  isFinal: true,
  reason: `It has been executed or ${how}, and this ${IN_TERMINAL ? 'endpoint' : 'network provider'} cannot show which. Ask another before you pay again.`,
});

function endedBy(log: Log, state: State['state'], what: string): State {
  const transaction = log.transactionHash as Hex;
  return { state, isFinal: true, reason: `${what} in transaction ${transaction}.`, transaction };
}

const filterFor = ({ route }: Approval, { contract, nonce }: Place & Terms): Filter => ({
  address: contract,
  topics: [[USED, CANCELLED], route.id, toHex(word(nonce))],
});

function endFrom(log: Log, approval: Approval, { kind }: Request): State {
  if (log.topics[0] === CANCELLED) return endedBy(log, 'cancelled', 'Its nonce was cancelled');
  if (log.data === approval.digest) return endedBy(log, 'executed', 'It was executed');
  return kind === 'cancellation'
    ? endedBy(log, 'dead', 'It came too late, and the payment was made: what it was to cancel was executed')
    : endedBy(log, 'dead', 'It cannot be executed: another approval used its nonce,');
}

/** What a receipt's logs show to have become of an approval. */
export function endIn(logs: readonly Log[], approval: Approval, request: Request): State | undefined {
  const log = 'nonce' in request && logs.find((each) => matches(filterFor(approval, request), each));
  return log ? endFrom(log, approval, request) : undefined;
}

/** At a contract that inherits `OrderedApprovals`. */
export async function orderedNonce(
  connection: Connection,
  approval: Approval,
  request: Request & Place & Terms,
): Promise<Nonce | undefined> {
  const contract = OrderedApprovals__factory.connect(request.contract, connection.provider);
  const hadHappened = (at: { blockTag: number }) =>
    contract.isNonceUsed(approval.route.id, request.nonce, at);
  const answers = await unlessReverted(
    connection.read((at) =>
      Promise.all([hadHappened(at), contract.registry(at), Promise.resolve(at.blockTag)]),
    ),
  );
  if (!answers) return undefined;
  const [isSpent, registry, block] = answers;
  if (!isSpent) return { registry };
  connection.advanceTo(block);
  const log = await findLog(connection, { filter: filterFor(approval, request), hadHappened });
  return { end: typeof log === 'object' ? endFrom(log, approval, request) : spent('cancelled') };
}

/** At a contract whose nonces carry an epoch. */
export async function epochNonce(
  connection: Connection,
  approval: Approval,
  request: Request & Place & Terms,
): Promise<Nonce | undefined> {
  const contract = new Contract(
    request.contract,
    ['function epochOf(bytes32) view returns (uint256)'],
    connection.provider,
  );
  // Only a nonce that is still unused once its epoch is over can never be used, so the epoch is read first.
  const present = await unlessReverted(
    connection.read((at) => {
      connection.advanceTo(at.blockTag);
      return contract.getFunction('epochOf').staticCall(approval.route.id, at) as Promise<bigint>;
    }),
  );
  if (present === undefined) return undefined;
  const [nonce, epoch] = [await orderedNonce(connection, approval, request), epochIn(request.nonce)];
  if (!nonce || nonce.end || epoch === present) return nonce;
  if (epoch > present) return { ...nonce, stop: premature(epoch, present) };
  return {
    end: dead(
      'it is void for good, because its route has been replaced or restarted, or has lost a limit, since it was requested',
    ),
  };
}

/** At a Safe, whose transactions run in the order of their nonces. */
export async function safeNonce(
  connection: Connection,
  { contract: address, safeNonce: own, typedData }: Request<'safeTransaction'>,
): Promise<Nonce | undefined> {
  const safe = new Contract(address, ['function nonce() view returns (uint256)'], connection.provider);
  const nextAt = (at: { blockTag: number }) => safe.getFunction('nonce').staticCall(at) as Promise<bigint>;
  const next = await unlessReverted(connection.read(nextAt));
  if (next === undefined) return undefined;
  if (next === own) return {};
  if (next < own)
    return { obstacle: `the Safe must first run ${counted(Number(own - next), 'earlier transaction')}` };

  const { type, message } = appStructOf(typedData);
  const hash = TypedDataEncoder.hash(
    typedData.domain,
    { [type]: [...(typedData.types[type] ?? [])] },
    message,
  );
  const log = await findLog(connection, {
    filter: { address, topics: [[SAFE_SUCCESS, SAFE_FAILURE]] },
    hadHappened: async (at) => (await nextAt(at)) > own,
    // The hash is indexed from 1.4.1 on.
    isIt: ({ topics, data }) => (topics[1] ?? data.slice(0, 66)) === hash,
  });
  if (log === undefined) return { end: spent('replaced by another with its nonce') };
  if (log === 'absent') return { end: dead(`the Safe ran another transaction with its nonce, ${own}`) };
  return {
    end:
      log.topics[0] === SAFE_SUCCESS
        ? endedBy(log, 'executed', 'It was executed')
        : endedBy(log, 'dead', 'It cannot be executed again: its call failed, and the Safe spent its nonce,'),
  };
}
