/** What an account has executed: for the ledger, and to be held against what the inbox carried. */
import { ZeroHash } from 'ethers';
import { at } from '../../../base/arrays.js';
import { sharedAddresses } from '../../../base/shared.js';
import type { Hex } from '../../../curve/bytes.js';
import { callsIn, transferIn, type Calls, type SafeCall } from '../../../requests/calls.js';
import { requestOf } from '../../../requests/kinds.js';
import { accountText } from '../../../requests/team-account.js';
import { showRoute } from '../../../review/signers.js';
import { howToPause } from '../../../review/stopping.js';
import { coinOf, decimalsOf, showAddress, symbolOf } from '../../../review/words.js';
import { ZERO_ADDRESS } from '../../../curve/address.js';
import type { TypedData } from '../../../typed-data/typed-data.js';
import { change } from '../change.js';
import type { Row } from '../lists.js';
import type { Database } from '../schema.js';
import type { Services } from '../services.js';
import { raise, theChain, type Alert } from './alerts.js';
import { blockAt, type MinedLog } from './blocks.js';
import { contractsOf, describeCalls, factsOf, tokensAt, wordsOf, type Followed } from './events.js';
import { loggedMemo, loggedTokens, readReceipt, safeCalls, sentApproval, type Maker } from './receipts.js';

/** How far the server's clock may be ahead of the chain's. */
const SKEW_MS = 120_000;
const LOGS_IN_A_BLOCK = 1e6;
export const UNREAD = 'Its calls could not be read, so it may have done more.';

/** What the ledger keeps of an execution. */
export interface Paid {
  readonly memo: string;
  /** Whether its calls were read. If not, the payments are those of tokens that its receipt shows. */
  readonly isWhole: boolean;
  /** Who made it, if no approval did. */
  readonly maker?: Maker;
  /** The set of signers, if the transaction's input shows one. */
  readonly signers?: Hex | undefined;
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
    .orderBy('attempt')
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

async function paymentsIn(
  { connection, account }: Followed,
  calls: readonly SafeCall[],
): Promise<Paid['payments']> {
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

/** An execution is judged when it is first seen, and enters the ledger once it is final. */
async function stageOf(db: Database, team: string, occasion: string, isFinal: boolean) {
  const before = await db
    .selectFrom('executions')
    .select('is_final')
    .where('team', '=', team)
    .where('occasion', '=', occasion)
    .executeTakeFirst();
  return !before ? 'new' : before.is_final === 0 && isFinal ? 'final' : 'known';
}

interface Execution {
  readonly occasion: string;
  readonly log: MinedLog;
  readonly time: number;
  readonly isFinal: boolean;
  readonly paid: Paid;
  /** Those of its approval, if it has one. */
  readonly routeId?: Hex;
  readonly digest?: Hex;
}

async function store(
  services: Services,
  { team, account }: Followed,
  { occasion, log, time, isFinal, paid, routeId, digest }: Execution,
  alert: Pick<Alert, 'lines' | 'commands' | 'item'> | undefined,
): Promise<void> {
  const transaction = log.transactionHash;
  const row = {
    ...{ place: log.blockNumber * LOGS_IN_A_BLOCK + log.index, at: time * 1000, paid: JSON.stringify(paid) },
    is_final: isFinal ? (1 as const) : (0 as const),
  };
  await change(services.db, theChain(team), async (current) => {
    await current.db
      .insertInto('executions')
      .values({
        ...{ team, occasion, account: accountText(account), executed_in: transaction, ...row },
        ...{ route_id: routeId ?? (ZeroHash as Hex), digest: digest ?? (ZeroHash as Hex) },
      })
      .onConflict((conflict) =>
        conflict.columns(['team', 'occasion']).doUpdateSet(row).where('executions.is_final', '=', 0),
      )
      .execute();
    if (alert)
      await raise(services, current, { type: 'alert.executed', occasion, transaction, digest, ...alert });
  });
}

/**
 * Takes an `ApprovalUsed` log.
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
  const occasion = `${log.transactionHash} ${routeId} ${digest}`;
  const stage = await stageOf(services.db, team, occasion, isFinal);
  if (stage === 'known') return;

  const { time } = await blockAt(connection, log.blockNumber);
  const attempts = await attemptsAt(services.db, team, routeId, digest);
  const receipt = await readReceipt(followed, log.transactionHash);
  const sent = sentApproval(receipt, log);
  const whole = carriedCalls(attempts) ?? sent;
  const made = whole ?? { calls: loggedTokens(account, receipt, log), memo: loggedMemo(receipt, log) };
  const payments = await paymentsIn(followed, made.calls);
  const paid = { memo: made.memo, isWhole: !!whole, signers: sent?.signers, payments };
  const surprise = stage === 'new' && !isHistory && (await whyUnexpected(services.db, attempts, time));
  const isExecutor = log.address === account.address;
  const lines = surprise && [
    `An approval was executed that was not expected. ${surprise}`,
    ...(made.calls.length > 0
      ? await describeCalls(followed, made)
      : attempts.slice(0, 1).map((row) => row.headline)),
    ...(whole ? [] : [UNREAD]),
    `Route ${showRoute(routeId, await factsOf(followed))}, in transaction ${log.transactionHash}.`,
    isExecutor
      ? 'If the route is stolen, have the recovery route replace it.'
      : 'Any one owner or guardian can pause everything.',
  ];
  const commands = isExecutor ? [] : [howToPause(account.address)];
  const execution = { occasion, log, time, isFinal, paid, routeId, digest };
  await store(services, followed, execution, lines ? { lines, commands, item: attempts.at(-1) } : undefined);
}

/**
 * Takes all that a Safe's owners, or one other module, made it do in one transaction.
 *
 * @param options.changesRules Whether the transaction raises an alert about rules, which then tells of this too unless it does more.
 * @returns whether that alert must say that calls could not be read.
 */
export async function seeOutsider(
  services: Services,
  followed: Followed,
  maker: Maker,
  ends: readonly MinedLog[],
  { isFinal, changesRules }: { isFinal: boolean; changesRules: boolean },
): Promise<boolean> {
  const { team, account, connection } = followed;
  const log = at(ends, 0);
  const occasion = `${log.transactionHash} ${maker}`;
  const stage = await stageOf(services.db, team, occasion, isFinal);
  // That alert may have failed after this was stored.
  if (stage === 'known' && !changesRules) return false;

  const { time } = await blockAt(connection, log.blockNumber);
  const receipt = await readReceipt(followed, log.transactionHash);
  const parts = ends.map((end) => {
    const { calls, isWhole } = safeCalls(receipt, end);
    // The logs show every token that left, also through another contract. Only the calls show the native coin.
    const coins = calls.filter(({ value }) => value > 0n);
    const paying = [...loggedTokens(account, receipt, end), ...coins];
    return {
      calls: isWhole ? calls : [...new Set([...paying, ...calls.filter((call) => !transferIn(call))])],
      paying,
      isWhole,
    };
  });
  const [calls, isWhole] = [parts.flatMap((part) => part.calls), parts.every((part) => part.isWhole)];
  const payments = await paymentsIn(
    followed,
    parts.flatMap(({ paying }) => paying),
  );
  const holdRules: string[] = [...contractsOf(account), ...Object.values(sharedAddresses)];
  const isOnlyRules =
    changesRules && payments.length === 0 && calls.every(({ to }) => holdRules.includes(to));
  const lines = stage === 'new' &&
    !isOnlyRules && [
      maker === 'owners'
        ? "The Safe's owners made a transaction of their own."
        : `Another module, ${showAddress(maker, await factsOf(followed))}, made a transaction of the Safe.`,
      ...(calls.length > 0 ? await describeCalls(followed, { calls, memo: '' }) : []),
      ...(isWhole ? [] : [UNREAD]),
      `Safe ${account.address}, in transaction ${log.transactionHash}.`,
      maker === 'owners'
        ? 'If nobody expected it, their keys may be stolen. A pause does not stop owners: replace them, or move the funds.'
        : `If nobody expected it, have the owners disable the module ${maker}. A pause does not stop it.`,
    ];
  const paid = { memo: '', isWhole, maker, payments };
  if (stage !== 'known')
    await store(services, followed, { occasion, log, time, isFinal, paid }, lines ? { lines } : undefined);
  return isOnlyRules && !isWhole;
}
