/**
 * Follows all the accounts on one chain, with one filter. Each has two cursors in the database. `settled` moves
 * through final blocks, and never goes back. `seen` runs ahead to the newest block, so that an alert comes in time,
 * and falls back to `settled` after a reorganisation. So every block is read again once it is final.
 *
 * A cursor moves only after what its blocks cause is stored, and storing that twice changes nothing. Any number of
 * copies may therefore follow at once, and any may die.
 */
import { ClientProvider } from '../../../chain/node/client-provider.js';
import { Connection } from '../../../chain/node/connection.js';
import { unlessReverted } from '../../../chain/node/errors.js';
import { moduleAt } from '../../../chain/safe/module.js';
import type { Hex } from '../../../curve/bytes.js';
import { moduleAddressOf } from '../../../requests/safe.js';
import { accountText, parseAccount, type TeamAccount } from '../../../requests/team-account.js';
import type { Book } from '../../../review/facts.js';
import type { Sample } from '../metrics.js';
import type { Database, Tables } from '../schema.js';
import type { Log, Services } from '../services.js';
import { theChain } from './alerts.js';
import { blockAt, LogReader, readTips, type Tips } from './blocks.js';
import type { Endpoint } from './endpoints.js';
import { contractsOf, type Followed } from './events.js';
import { checkItems, stir } from './items.js';
import { bookInForce } from './names.js';
import { seeLogs, seeWaiting, TOPICS } from './sightings.js';

const RETRY_MS = 10_000;
/** So that an account that is far behind holds up no other. */
const RANGES_AT_ONCE = 50;
const QUEUE_PAGE = 200n;

type Cursor = Pick<Tables['cursors'], 'settled' | 'seen' | 'seen_hash'>;

export class Follower {
  readonly #services: Services;
  readonly #endpoint: Endpoint;
  readonly #connection: Connection;
  readonly #signal: AbortSignal;
  readonly #log: Log;
  #failure: string | undefined;

  constructor(services: Services, endpoint: Endpoint, signal: AbortSignal, log: Log) {
    this.#services = services;
    this.#endpoint = endpoint;
    this.#signal = signal;
    this.#log = log;
    const provider = new ClientProvider(async (request) => {
      if (signal.aborted) throw new Error('the inbox is stopping');
      return endpoint.request(request);
    });
    this.#connection = new Connection(provider, { timeout: RETRY_MS });
  }

  /** One round. It says whether there is more to do at once, and logs a lasting failure once. */
  async follow(): Promise<boolean> {
    const subject = () => `Chain ${this.#endpoint.chainId ?? 'of OMS_RPC_URL'}`;
    try {
      const hasMore = await this.#round();
      if (this.#failure) this.#log(`${subject()} is followed again.`);
      this.#failure = undefined;
      return hasMore;
    } catch (error) {
      const { message } = error as Error;
      if (message !== this.#failure && !this.#signal.aborted)
        this.#log(`${subject()} cannot be followed: ${message}`);
      this.#failure = message;
      return false;
    }
  }

  async #round(): Promise<boolean> {
    const chainId = await this.#endpoint.check();
    if (this.#services.endpoints.find((each) => each.chainId === chainId) !== this.#endpoint) return false;
    const rows = await this.#services.db
      .selectFrom('teams')
      .leftJoin('cursors', (join) =>
        join.onRef('cursors.team', '=', 'teams.name').onRef('cursors.account', '=', 'teams.account'),
      )
      .select(['name', 'teams.account', 'settled', 'seen', 'seen_hash'])
      .where('teams.account', 'like', `eip155:${chainId}:%`)
      .execute();
    if (rows.length === 0) return false;
    const tips = await readTips(this.#connection);

    // One account's trouble holds up no other. Its cursor stays, and it is tried again.
    const failures: unknown[] = [];
    const fail = (error: unknown) => void failures.push(error);
    // Accounts whose cursors agree move together, and all agree once they have caught up.
    const groups = new Map<string, { cursor: Cursor; members: Followed[] }>();
    for (const { name, account, settled, seen, seen_hash } of rows) {
      const followed = this.#followed(name, parseAccount(account ?? ''));
      const cursor =
        settled === null || seen === null
          ? await this.#begin(followed, tips).catch(fail)
          : { settled, seen, seen_hash };
      if (!cursor) continue;
      const key = JSON.stringify(cursor);
      if (!groups.has(key)) groups.set(key, { cursor, members: [] });
      groups.get(key)?.members.push(followed);
    }
    const caughtUp: Followed[] = [];
    for (const { cursor, members } of groups.values())
      caughtUp.push(...((await this.#advance(members, cursor, tips, fail).catch(fail)) ?? []));
    const hasMore = caughtUp.length > 0 && (await checkItems(this.#services, caughtUp, tips));
    if (failures.length > 0) throw failures[0];
    return hasMore || caughtUp.length < rows.length;
  }

  /** For one round. Its book is read only when an alert needs it, and no alert is lost for want of it. */
  #followed(team: string, account: TeamAccount): Followed {
    const connection = this.#connection;
    const read = () =>
      bookInForce(this.#services.db, theChain(team), account, connection).catch(() => undefined);
    let book: Promise<Book | undefined> | undefined;
    return { team, account, connection, book: () => (book ??= read()) };
  }

  /** An account is followed from the final block. What was queued before that, and still waits, is alerted too. */
  async #begin(followed: Followed, { final }: Tips): Promise<Cursor> {
    const { team, account, connection } = followed;
    const module = moduleAt(connection, moduleAddressOf(account.address));
    const length = (await unlessReverted(connection.read((at) => module.queueLength(at)))) ?? 0n;
    for (let start = 0n; start < length; start += QUEUE_PAGE)
      for (const entry of await connection.read((at) => module.queued(start, QUEUE_PAGE, at)))
        await seeWaiting(this.#services, followed, entry.digest as Hex, Number(entry.blockNumber));
    const { db } = this.#services;
    // The team may have had another account, to which its items were nothing.
    const again = { chain_watch: 1, chain_seen: -1, chain_due: null } as const;
    await db.updateTable('approvals').set(again).where('team', '=', team).where('is_open', '=', 1).execute();
    const cursor = { settled: final.number, seen: final.number, seen_hash: final.hash };
    const row = { ...cursor, account: accountText(account), seen_at: final.time * 1000 };
    await db
      .insertInto('cursors')
      .values({ team, ...row })
      .onConflict((conflict) =>
        conflict.column('team').doUpdateSet(row).where('cursors.account', '!=', row.account),
      )
      .execute();
    return cursor;
  }

  /** @returns those that have reached the newest block. */
  async #advance(
    group: readonly Followed[],
    start: Cursor,
    { head, final }: Tips,
    fail: (error: unknown) => void,
  ): Promise<readonly Followed[]> {
    const { db } = this.#services;
    let members = group;
    const teams = () => members.map(({ team }) => team);
    let { settled, seen, seen_hash } = start;
    let reader: LogReader | undefined;
    // A node that is behind the cursor can show no reorganisation yet.
    if (seen > settled && seen <= head.number) {
      const { hash } = seen === head.number ? head : await blockAt(this.#connection, seen);
      if (hash !== seen_hash) {
        await stir(db, teams(), head.number);
        seen = settled;
      }
    }
    for (let ranges = 0; settled < final.number || seen < head.number; ranges++) {
      if (ranges === RANGES_AT_ONCE) return [];
      // What is new comes first, since a thief's wait is running.
      const isFinal = seen >= head.number || (seen === settled && settled < final.number);
      reader ??= new LogReader(
        this.#connection,
        [...new Set(members.flatMap(({ account }) => contractsOf(account)))],
        TOPICS,
      );
      const { logs, end } = await (isFinal
        ? reader.read(settled + 1, final.number)
        : reader.read(seen + 1, head.number));
      for (const followed of logs.length > 0 ? members : []) {
        const contracts: string[] = contractsOf(followed.account);
        const own = logs.filter(({ address }) => contracts.includes(address));
        if (own.length === 0) continue;
        try {
          await seeLogs(this.#services, followed, own, isFinal);
          await stir(db, [followed.team], end.number);
        } catch (error) {
          fail(error);
          members = members.filter((each) => each !== followed);
        }
      }
      if (members.length === 0) break;
      const before = settled;
      if (isFinal) settled = end.number;
      const isNewest = !isFinal || end.number >= seen;
      if (isNewest) [seen, seen_hash] = [end.number, end.hash];
      await db
        .updateTable('cursors')
        .set({ settled, seen, seen_hash, ...(isNewest && { seen_at: end.time * 1000 }) })
        .where('team', 'in', teams())
        .where(
          'account',
          'in',
          members.map(({ account }) => accountText(account)),
        )
        // Another copy may be ahead, or may have begun at an earlier block.
        .where((eb) => eb.between('settled', before, settled))
        .execute();
    }
    return members;
  }
}

/** For each chain, the age in seconds of the newest block that all its accounts have been followed to. */
export async function lagsOf(db: Database): Promise<Sample[]> {
  const lags = new Map<string, number>();
  const cursors = await db
    .selectFrom('cursors')
    .innerJoin('teams', (join) =>
      join.onRef('cursors.team', '=', 'teams.name').onRef('cursors.account', '=', 'teams.account'),
    )
    .select(['cursors.account', 'seen_at'])
    .execute();
  for (const { account, seen_at } of cursors) {
    const { chainId } = parseAccount(account);
    lags.set(chainId, Math.max(lags.get(chainId) ?? 0, (Date.now() - seen_at) / 1000));
  }
  return [...lags].map(([chain, value]) => ({ labels: { chain }, value }));
}
