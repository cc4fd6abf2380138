/** What an account has executed: for the ledger, and to be held against what the inbox carried. */
import { dataSlice, id } from 'ethers';
import { at } from '../../../base/arrays.js';
import type { Hex } from '../../../curve/bytes.js';
import { callsIn, transferCall, transferIn, type Calls } from '../../../requests/calls.js';
import { requestOf } from '../../../requests/kinds.js';
import { accountText } from '../../../requests/team-account.js';
import { howToPause } from '../../../review/stopping.js';
import { decimalsOf, symbolOf, coinOf } from '../../../review/words.js';
import { ZERO_ADDRESS } from '../../../curve/address.js';
import type { TypedData } from '../../../typed-data/typed-data.js';
import { change } from '../change.js';
import type { Row } from '../lists.js';
import type { Database } from '../schema.js';
import type { Services } from '../services.js';
import { raise, theChain } from './alerts.js';
import { blockAt, type MinedLog } from './blocks.js';
import {
  addressIn,
  CALLS,
  decodeCalls,
  describeCalls,
  memoIn,
  tokensAt,
  unlessRefused,
  USED,
  wordsOf,
  type Followed,
} from './events.js';

const TRANSFER = id('Transfer(address,address,uint256)');
const EXECUTED = id('Executed(bytes32,uint256,string)');
const APPROVAL = '(uint256,uint256,bytes)';
/** By selector, the arguments before the calls: a module's `execute`, and an executor's. */
const EXECUTE = new Map([
  [id(`execute(bytes32,${CALLS},string,${APPROVAL})`).slice(0, 10), ['bytes32']],
  [id(`execute(${CALLS},string,${APPROVAL})`).slice(0, 10), []],
]);
/** How far the server's clock may be ahead of the chain's. */
const SKEW_MS = 120_000;
const LOGS_IN_A_BLOCK = 1e6;

/** What the ledger keeps of an execution. */
export interface Paid {
  readonly memo: string;
  /** Whether its calls were read. If not, the payments are those of tokens that its receipt shows. */
  readonly isWhole: boolean;
  readonly payments: readonly {
    readonly token: Hex;
    readonly to: Hex;
    readonly amount: string;
    readonly symbol?: string | undefined;
    readonly decimals?: number | undefined;
  }[];
}

/** The stored request's typed data, which was checked when it came. */
export const typedDataOf = ({ request }: Pick<Row, 'request'>) =>
  (JSON.parse(request) as { typedData?: TypedData }).typedData;

export const attemptsAt = (db: Database, team: string, routeId: Hex, digest: Hex) =>
  db
    .selectFrom('approvals')
    .selectAll()
    .where('team', '=', team)
    .where('digest', '=', digest)
    .where('route_id', '=', routeId)
    .execute();

/** Why the team should not have expected it at this time, if they should not. */
export async function whyUnexpected(db: Database, attempts: readonly Row[], time: number) {
  const earlier = attempts.filter((row) => row.created_at <= time * 1000 + SKEW_MS);
  if (earlier.length === 0) return 'The inbox never carried it.';
  const declined = await db
    .selectFrom('declines')
    .select('member')
    .where('team', '=', at(earlier, 0).team)
    .where(
      'approval',
      'in',
      earlier.map(({ seq }) => seq),
    )
    .executeTakeFirst();
  if (declined) return `${JSON.stringify(declined.member)} had declined it.`;
  const standing = earlier.filter(({ withdrawal }) => withdrawal === null);
  if (standing.length === 0) return 'It had been withdrawn.';
  return standing.some(({ step }) => step === null) ? undefined : 'It did not have all its signatures here.';
}

function carriedCalls(attempts: readonly Row[]): Calls | undefined {
  const typedData = attempts.map(typedDataOf).find(Boolean);
  if (!typedData) return undefined;
  return 'calls' in requestOf({ typedData }) ? callsIn(typedData) : { calls: [], memo: '' };
}

/** Only a transaction straight to the contract shows the calls. Another contract may have changed them. */
async function sentCalls({ connection }: Followed, log: MinedLog, logs: readonly MinedLog[]) {
  const first = logs.find(({ address, topics }) => address === log.address && topics[0] === USED);
  if (first?.index !== log.index) return undefined;
  const sent = (await connection
    .ask(async () => connection.rpc('eth_getTransactionByHash', [log.transactionHash]))
    .catch(unlessRefused)) as { to?: string | null; input: string } | null | undefined;
  const before =
    sent?.to?.toLowerCase() === log.address.toLowerCase() && EXECUTE.get(sent.input.slice(0, 10));
  return sent && before ? decodeCalls(dataSlice(sent.input, 4), before) : undefined;
}

/** The tokens that left the account from this log to its contract's next execution, as calls. */
function loggedCalls({ account }: Followed, log: MinedLog, logs: readonly MinedLog[]): Calls {
  const made: { calls: Calls['calls']; memo: string } = { calls: [], memo: '' };
  for (const each of logs.filter(({ index }) => index > log.index)) {
    const [topic, isOwn] = [each.topics[0], each.address === log.address];
    if (isOwn && topic === USED) break;
    // Its data is an offset, a length, and the memo with its padding.
    if (isOwn && topic === EXECUTED) made.memo = memoIn(`0x${each.data.slice(2 + 128)}`).replace(/\0+$/, '');
    if (topic !== TRANSFER || each.topics.length !== 3 || each.data.length !== 66) continue;
    const [from, to, amount] = wordsOf(each) as [Hex, Hex, Hex];
    if (addressIn(from) === account.address)
      made.calls.push(transferCall(each.address as Hex, addressIn(to), BigInt(amount)));
  }
  return made;
}

async function readCalls(followed: Followed, log: MinedLog, attempts: readonly Row[]) {
  const carried = carriedCalls(attempts);
  if (carried) return { ...carried, isWhole: true };
  const { connection } = followed;
  const receipt = await connection
    .ask(() => connection.provider.getTransactionReceipt(log.transactionHash))
    .catch(unlessRefused);
  const logs = (receipt?.logs ?? []) as unknown as MinedLog[];
  const sent = await sentCalls(followed, log, logs);
  return sent ? { ...sent, isWhole: true } : { ...loggedCalls(followed, log, logs), isWhole: false };
}

async function paymentsIn({ connection, account }: Followed, { calls }: Calls): Promise<Paid['payments']> {
  const transfers = calls.flatMap(
    (call) =>
      transferIn(call) ??
      (call.value > 0n ? { token: ZERO_ADDRESS, to: call.to as Hex, amount: call.value } : []),
  );
  const tokens = await tokensAt(
    connection,
    transfers.map(({ token }) => token),
  );
  return transfers.map(({ token, to, amount }) => ({
    ...{ token, to, amount: `${amount}` },
    symbol: token === ZERO_ADDRESS ? coinOf(account.chainId) : symbolOf(token, { tokens }),
    decimals: decimalsOf(token, account.chainId, { tokens }),
  }));
}

/**
 * Takes an `ApprovalUsed` log. It is judged when it is first seen, and enters the ledger once it is final.
 *
 * @param options.isHistory Whether it is from before the account was followed, and so is not judged.
 */
export async function seeExecution(
  services: Services,
  followed: Followed,
  log: MinedLog,
  { isFinal, isHistory = false }: { isFinal: boolean; isHistory?: boolean },
): Promise<void> {
  const { team, account, connection } = followed;
  const [routeId, , digest] = wordsOf(log);
  if (!routeId || !digest) return;
  const transaction = log.transactionHash;
  const occasion = `${transaction} ${routeId} ${digest}`;
  const known = (db: Database) =>
    db
      .selectFrom('executions')
      .select('is_final')
      .where('team', '=', team)
      .where('occasion', '=', occasion)
      .executeTakeFirst();
  const before = await known(services.db);
  if (before && (before.is_final === 1 || !isFinal)) return;

  const { time } = await blockAt(connection, log.blockNumber);
  const attempts = await attemptsAt(services.db, team, routeId, digest);
  const made = await readCalls(followed, log, attempts);
  const paid: Paid = { memo: made.memo, isWhole: made.isWhole, payments: await paymentsIn(followed, made) };
  const surprise = before || isHistory ? undefined : await whyUnexpected(services.db, attempts, time);
  const lines = surprise && [
    `An approval was executed that was not expected. ${surprise}`,
    ...(made.calls.length > 0
      ? await describeCalls(followed, made)
      : attempts.slice(0, 1).map((row) => row.headline)),
    ...(made.isWhole ? [] : ['Its calls could not be read, so it may have done more.']),
    `Route ${routeId}, in transaction ${transaction}.`,
    log.address === account.address
      ? 'If the route is stolen, have the recovery route replace it.'
      : howToPause(account.address),
  ];
  const row = {
    ...{ place: log.blockNumber * LOGS_IN_A_BLOCK + log.index, at: time * 1000, paid: JSON.stringify(paid) },
    is_final: isFinal ? (1 as const) : (0 as const),
  };
  await change(services.db, theChain(team), async (current) => {
    await current.db
      .insertInto('executions')
      .values({
        team,
        occasion,
        account: accountText(account),
        route_id: routeId,
        digest,
        executed_in: transaction,
        ...row,
      })
      .onConflict((conflict) =>
        conflict.columns(['team', 'occasion']).doUpdateSet(row).where('executions.is_final', '=', 0),
      )
      .execute();
    if (lines)
      await raise(services, current, { type: 'alert.executed', occasion, lines, transaction, digest });
  });
}
