/**
 * Holds a team's items against its chain. An item is looked at when it is new, when its account logs anything, again
 * when that block is final, and when its deadline is. Only what the final block shows closes it.
 */
import { toHex, word, type Hex } from '../../../curve/bytes.js';
import { executorAt, routesOf } from '../../../chain/executor/contract.js';
import { isTemporary } from '../../../chain/node/connection.js';
import { kindOf, unlessReverted } from '../../../chain/node/errors.js';
import { findLog } from '../../../chain/node/logs.js';
import { readRules, whyNotInForce } from '../../../chain/safe/module.js';
import { requestOf } from '../../../requests/kinds.js';
import { epochIn } from '../../../requests/nonce.js';
import type { TeamAccount } from '../../../requests/team-account.js';
import type { ChainWord } from '../../protocol.js';
import { change } from '../change.js';
import type { Row } from '../lists.js';
import type { Database } from '../schema.js';
import type { Services } from '../services.js';
import { close } from '../turns.js';
import { theChain } from './alerts.js';
import type { Block, MinedLog, Tips } from './blocks.js';
import { CANCELLED, contractsOf, USED, type Followed } from './events.js';
import { seeExecution, typedDataOf } from './executions.js';

const ITEMS_AT_ONCE = 50;

/** The request, if it spends a nonce at this account. Those are the items that the server can check. */
export function requestAt(account: TeamAccount, row: Pick<Row, 'request'>) {
  const request = requestOf({ typedData: typedDataOf(row) });
  const isOurs =
    request.kind === 'safeCalls' || request.kind === 'executor' || request.kind === 'cancellation';
  return isOurs && request.chainId === account.chainId && contractsOf(account).includes(request.contract)
    ? request
    : undefined;
}

type Request = NonNullable<ReturnType<typeof requestAt>>;
type End = Omit<ChainWord, 'isFinal'> & { readonly log?: MinedLog };

const said = (state: ChainWord['state'], reason: string): End => ({ state, reason, transaction: null });

function endIn(log: MinedLog, digest: Hex): End {
  const transaction = log.transactionHash;
  const [state, what] =
    log.topics[0] === CANCELLED
      ? (['cancelled', 'Its nonce was cancelled'] as const)
      : log.data === digest
        ? (['executed', 'It was executed'] as const)
        : (['dead', 'Another approval used its nonce'] as const);
  return { state, reason: `${what} in transaction ${transaction}.`, transaction, log };
}

/** What had ended it by this block, if anything had. */
async function endAt({ connection }: Followed, row: Row, request: Request, block: Block) {
  // A module answers these two as an executor does. The first module has no epochs.
  const contract = executorAt(connection, request.contract);
  const ask = <T>(call: (at: { blockTag: number }) => Promise<T>) =>
    unlessReverted(connection.ask(() => call({ blockTag: block.number })));
  const hadHappened = (at: { blockTag: number }) => contract.isNonceUsed(row.route_id, request.nonce, at);
  const isSpent = await ask(hadHappened);
  if (isSpent) {
    const topics = [[USED, CANCELLED], row.route_id, toHex(word(request.nonce))];
    const log = await findLog(connection, { filter: { address: request.contract, topics }, hadHappened });
    return typeof log === 'object'
      ? endIn(log as MinedLog, row.digest)
      : said(
          'spent',
          "It has been executed or cancelled, and the inbox's network provider cannot show which.",
        );
  }
  if (BigInt(block.time) > request.deadline)
    return said('expired', 'Its deadline passed, and it was not used.');
  const epoch = await ask((at) => contract.epochOf(row.route_id, at));
  return epoch !== undefined && epoch > epochIn(request.nonce)
    ? said('dead', 'It is void: there has been a restart, or its route has lost a power.')
    : undefined;
}

/** Why the account takes nothing from its route for now, if it does not. */
async function whyBlocked({ connection, account }: Followed, routeId: Hex, request: Request) {
  if (request.kind === 'cancellation') return undefined;
  if ((await connection.codeAt(account.address)) === '0x') return 'the account is not on the chain';
  if (request.kind === 'safeCalls') {
    const rules = await readRules(connection, account.address, request.moduleVersion);
    return whyNotInForce(rules, routeId) ?? (rules.isPaused ? 'everything is paused' : undefined);
  }
  const routes = await routesOf(connection, account.address);
  return [routes?.routeId, routes?.recoveryRouteId].includes(routeId)
    ? undefined
    : "its route is not the executor's";
}

const itemOf = (db: Database, { team, id }: Row) =>
  db.updateTable('approvals').where('team', '=', team).where('id', '=', id).where('chain_watch', '=', 1);

async function settle(services: Services, followed: Followed, row: Row, { log, ...end }: End): Promise<void> {
  // The follower has passed this block already, so only one from before it began is new.
  if (log && end.state === 'executed')
    await seeExecution(services, followed, log, { isFinal: true, isHistory: true });
  await change(services.db, theChain(row.team), async (current) => {
    const chain_word = JSON.stringify({ ...end, isFinal: true } satisfies ChainWord);
    const { numUpdatedRows } = await itemOf(current.db, row)
      .set({ chain_word, chain_watch: 0 })
      .executeTakeFirstOrThrow();
    if (numUpdatedRows === 0n) return;
    const isExecuted = end.state === 'executed';
    await close(current, row, { executed_in: isExecuted ? end.transaction : null });
    await current.record({
      ...{ kind: isExecuted ? 'executed' : 'closed', approvalId: row.id, routeId: row.route_id },
      detail: (isExecuted && end.transaction) || end.reason,
    });
  });
}

async function look(services: Services, followed: Followed, row: Row, { head, final }: Tips): Promise<void> {
  const request = requestAt(followed.account, row);
  if (!request)
    return void (await itemOf(services.db, row).set({ chain_watch: 0, chain_word: null }).execute());
  const settled = await endAt(followed, row, request, final);
  if (settled) return settle(services, followed, row, settled);

  const end = head.number > final.number ? await endAt(followed, row, request, head) : undefined;
  const obstacle = end ? undefined : await whyBlocked(followed, row.route_id, request);
  const mark = end
    ? { state: end.state, transaction: end.transaction, reason: `${end.reason} That is not final yet.` }
    : obstacle && said('blocked', `It cannot be executed for now: ${obstacle}.`);
  const due = row.chain_due ?? null;
  await itemOf(services.db, row)
    // If another copy has seen a log since, the item stays due.
    .where('chain_due', due === null ? 'is' : '=', due)
    .set({
      chain_word: mark ? JSON.stringify({ ...mark, isFinal: false } satisfies ChainWord) : null,
      chain_seen: head.number,
      chain_due: end ? Math.max(head.number, due ?? 0) : due !== null && due > final.number ? due : null,
    })
    .execute();
}

/** Has a team's items looked at now, and again when this block is final. */
export async function stir(db: Database, teams: readonly string[], block: number): Promise<void> {
  await db
    .updateTable('approvals')
    .set((eb) => ({
      chain_seen: -1,
      chain_due: eb.case().when('chain_due', '>', block).then(eb.ref('chain_due')).else(block).end(),
    }))
    .where('team', 'in', teams)
    .where('chain_watch', '=', 1)
    .execute();
}

/** Call it once the logs up to the final block have been seen. One item's failure holds up no other. */
export async function checkItems(services: Services, all: readonly Followed[], tips: Tips): Promise<boolean> {
  const teams = new Map(all.map((followed) => [followed.team, followed]));
  const rows = await services.db
    .selectFrom('approvals')
    .selectAll()
    .where('chain_watch', '=', 1)
    .where('team', 'in', [...teams.keys()])
    .where((eb) =>
      eb.or([
        eb('chain_seen', '<', 0),
        eb('chain_due', '<=', tips.final.number),
        eb('expires_at', '<=', tips.final.time * 1000),
      ]),
    )
    .orderBy('chain_seen')
    .limit(ITEMS_AT_ONCE)
    .execute();
  const failures: unknown[] = [];
  for (const row of rows)
    await look(services, teams.get(row.team) as Followed, row, tips).catch(async (error: unknown) => {
      failures.push(error);
      // It stays due, behind the others.
      const later = { chain_seen: tips.head.number, chain_due: row.chain_due ?? 0 };
      await itemOf(services.db, row).set(later).execute();
      if (isTemporary(kindOf(error))) throw error;
    });
  if (failures.length > 0) throw failures[0];
  return rows.length === ITEMS_AT_ONCE;
}
