/**
 * Delivers the queue of notices, at least once. A copy leases a notice by putting off the time when it is due, so
 * one that dies while sending leaves it for any other. No team's notices wait for another's.
 */
import { setMaxListeners } from 'node:events';
import { sql } from 'kysely';
import { withLink, type NoticeBody } from './links.js';
import type { Metrics, Sample } from './metrics.js';
import type { Database, Tables } from './schema.js';
import type { Log } from './services.js';
import type { Webhook } from './webhook.js';

export type Delivery = 'delivered' | 'pending' | 'failed';

/** A team's own address, or else the one that all others share. */
export type WebhookOf = (team: string) => Webhook | undefined;

type Queued = Tables['outbox'];

/** For each team, in each copy. */
const SENT_AT_ONCE = 16;
const ADOPTED_AT_ONCE = 100;
/** The time when a refused alert is due. */
const REFUSED = Number.MAX_SAFE_INTEGER;
/** A notice that has needed more is reported as failed, though the tries go on. */
const USUAL_TRIES = 5;

const IS_ALERT = sql<number>`case when type like 'alert.%' then 1 else 0 end`;
const HAS_FAILED = sql<number>`case when due_at = ${sql.lit(REFUSED)} or attempts > ${sql.lit(USUAL_TRIES)} then 1 else 0 end`;

/** What became of queued alerts, by id. An alert leaves the queue only when it is delivered. */
export async function deliveryOf(db: Database, ids: readonly string[]): Promise<Map<string, Delivery>> {
  const states = new Map(ids.map((id): [string, Delivery] => [id, 'delivered']));
  if (ids.length === 0) return states;
  const rows = await db
    .selectFrom('outbox')
    .select(['id', HAS_FAILED.as('failed')])
    .where('id', 'in', ids)
    .execute();
  for (const { id, failed } of rows) states.set(id, failed ? 'failed' : 'pending');
  return states;
}

/** Version 1 kept a notice's team, type and approval in its body alone. */
async function adopt(db: Database): Promise<void> {
  const rows = await db
    .selectFrom('outbox')
    .select(['id', 'body'])
    .where('team', 'is', null)
    .limit(ADOPTED_AT_ONCE)
    .execute();
  for (const { id, body } of rows) {
    const { type = null, data } = JSON.parse(body) as { type?: string; data?: { team: string; id: string } };
    const team = data?.team ?? '';
    const approval = db
      .selectFrom('approvals')
      .select('seq')
      .where('team', '=', team)
      .where('approvals.id', '=', data?.id ?? '');
    await db.updateTable('outbox').set({ team, type, approval }).where('id', '=', id).execute();
  }
}

function measureQueue(db: Database, metrics: Metrics): void {
  const byTeam = (value: ReturnType<typeof sql<number>>) => async (): Promise<Sample[]> => {
    const rows = await db
      .selectFrom('outbox')
      .select(['team', value.as('value')])
      .groupBy('team')
      .execute();
    return rows.map((row) => ({ labels: { team: row.team ?? '' }, value: row.value }));
  };
  metrics.gauge('oms_webhook_queue', 'Notices that have not been delivered.', byTeam(sql`count(*)`));
  metrics.gauge(
    'oms_webhook_failed_alerts',
    'Alerts that the webhook has refused, or keeps failing to take.',
    byTeam(sql`sum(${IS_ALERT} * ${HAS_FAILED})`),
  );
}

export class Outbox {
  readonly #db: Database;
  readonly #webhookOf: WebhookOf;
  readonly #log: Log;
  /** Without one, notices have no link. */
  readonly #publicUrl: string | undefined;
  readonly #count: ReturnType<Metrics['counter']>;
  /** The tries that are under way, with the team of each. */
  readonly #sending = new Map<Promise<void>, string>();
  /** By team, after a `Retry-After`. */
  readonly #pausedUntil = new Map<string, number>();
  readonly #cutOff = new AbortController();
  #hasStarted = false;

  constructor(db: Database, webhookOf: WebhookOf, metrics: Metrics, log: Log, publicUrl?: string) {
    this.#db = db;
    this.#webhookOf = webhookOf;
    this.#log = log;
    this.#publicUrl = publicUrl;
    this.#count = metrics.counter('oms_webhook_tries_total', 'Tries to deliver a notice, by outcome.');
    measureQueue(db, metrics);
    setMaxListeners(0, this.#cutOff.signal);
  }

  /** Starts to send what is due, alerts first, and waits for no receiver. */
  async dispatch(): Promise<void> {
    const [db, now] = [this.#db, Date.now()];
    // An operator who has mended an address restarts the server, so refused alerts get another try then.
    if (!this.#hasStarted)
      await db.updateTable('outbox').set({ due_at: now }).where('due_at', '=', REFUSED).execute();
    this.#hasStarted = true;
    const due = db.selectFrom('outbox').where('due_at', '<=', now);
    for (const { team } of await due.select('team').distinct().execute()) {
      if (team === null) {
        await adopt(db);
        continue;
      }
      const webhook = this.#webhookOf(team);
      const room = SENT_AT_ONCE - [...this.#sending.values()].filter((each) => each === team).length;
      if (!webhook || room === 0 || (this.#pausedUntil.get(team) ?? 0) > now) continue;
      const notices = due.selectAll().where('team', '=', team).orderBy(IS_ALERT, 'desc').orderBy('due_at');
      for (const notice of await notices.limit(room).execute()) {
        const sending: Promise<void> = this.#attempt(webhook, team, notice)
          .catch((error: Error) => this.#log(`The queue failed at ${notice.id}: ${error.message}`))
          .finally(() => this.#sending.delete(sending));
        this.#sending.set(sending, team);
      }
    }
  }

  /** Waits for the tries that are under way. Those that take longer than this are cut off, and stay queued. */
  async stop(graceMs: number): Promise<void> {
    const timer = setTimeout(() => this.#cutOff.abort(), graceMs);
    await Promise.all(this.#sending.keys());
    clearTimeout(timer);
  }

  async #attempt(webhook: Webhook, team: string, { id, type, body, attempts, due_at: dueAt }: Queued) {
    const notice = this.#db.updateTable('outbox').where('id', '=', id);
    const tries = attempts + 1;
    // Of the copies that read this row, only one finds it unchanged.
    const { numUpdatedRows } = await notice
      .set({ due_at: Date.now() + webhook.leaseMs, attempts: tries })
      .where('attempts', '=', attempts)
      .where('due_at', '=', dueAt)
      .executeTakeFirstOrThrow();
    if (numUpdatedRows === 0n) return;
    const remove = () => this.#db.deleteFrom('outbox').where('id', '=', id).execute();
    const putOff = (until: number) => notice.set({ due_at: until }).where('attempts', '=', tries).execute();

    const stored = JSON.parse(body) as NoticeBody;
    const sent = this.#publicUrl ? withLink(stored, this.#publicUrl) : stored;
    const failure = await webhook.post(id, sent, this.#cutOff.signal);
    this.#count({ team, outcome: !failure ? 'delivered' : failure.isFinal ? 'refused' : 'failed' });
    if (!failure) return void (await remove());
    const isAlert = type?.startsWith('alert.');
    const what = `The webhook of ${JSON.stringify(team)} did not take ${isAlert ? 'the ALERT ' : ''}${id} (${failure.cause}).`;
    if (failure.isFinal) {
      this.#log(`${what} ${isAlert ? 'It is tried again when the server restarts.' : 'It is dropped.'}`);
      return void (await (isAlert ? putOff(REFUSED) : remove()));
    }
    const wait = webhook.waitAfter(tries, failure);
    if (failure.pauseMs > 0) this.#pausedUntil.set(team, Date.now() + failure.pauseMs);
    this.#log(`${what} The next try is in ${wait / 1000} s.`);
    await putOff(Date.now() + wait);
  }
}
