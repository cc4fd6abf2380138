/**
 * Delivers the queue, at least once, signed as Standard Webhooks specifies. A copy leases a notice by putting
 * off the time when it is due, so one that dies while sending leaves it for any other.
 */
import { createHmac } from 'node:crypto';
import { ensure } from '../../base/errors.js';
import type { Database, Tables } from './schema.js';
import type { Log } from './services.js';

export interface WebhookOptions {
  /** A secret too: whoever knows a chat's can post to it. */
  readonly url: string;
  readonly secret: string;
  /** For the receiver to answer. A lease lasts twice as long. */
  readonly timeoutMs?: number;
  /** Before the first retry. It doubles each time, up to an hour. */
  readonly retryMs?: number;
}

const SENT_AT_ONCE = 16;
const LONGEST_WAIT_MS = 3_600_000;

function readKey(secret: string): Buffer {
  const text = secret.replace(/^whsec_/, '');
  const key = Buffer.from(text, 'base64');
  ensure(
    /^[A-Za-z\d+/]+={0,2}$/.test(text) && key.length >= 24 && key.length <= 64,
    'INVALID_ARGUMENT',
    'The webhook\'s secret is whsec_ and then 24 to 64 random bytes in base64. Make one: echo "whsec_$(openssl rand -base64 32)"',
  );
  return key;
}

export class Webhook {
  readonly #url: URL;
  readonly #key: Buffer;
  readonly #timeoutMs: number;
  readonly #retryMs: number;

  constructor({ url, secret, timeoutMs = 5_000, retryMs = 1_000 }: WebhookOptions) {
    const parsed = URL.canParse(url) ? new URL(url) : undefined;
    ensure(
      parsed && /^https?:$/.test(parsed.protocol) && !parsed.username && !parsed.password,
      'INVALID_ARGUMENT',
      "The webhook's URL starts with https:// or http://, and holds no user or password.",
    );
    this.#url = parsed;
    this.#key = readKey(secret);
    this.#timeoutMs = timeoutMs;
    this.#retryMs = retryMs;
  }

  sign(id: string, timestamp: string, body: string): string {
    return `v1,${createHmac('sha256', this.#key).update(`${id}.${timestamp}.${body}`).digest('base64')}`;
  }

  /** Sends some of what is due, and says whether there may be more. */
  async deliver(db: Database, log: Log): Promise<boolean> {
    const due = await db
      .selectFrom('outbox')
      .selectAll()
      .where('due_at', '<=', Date.now())
      .orderBy('due_at')
      .limit(SENT_AT_ONCE)
      .execute();
    const results = await Promise.allSettled(due.map((notice) => this.#attempt(db, log, notice)));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
    return due.length === SENT_AT_ONCE;
  }

  async #attempt(db: Database, log: Log, { id, body, attempts, due_at: dueAt }: Tables['outbox']) {
    const notice = db.updateTable('outbox').where('id', '=', id);
    // Of the copies that read this row, only one finds it unchanged.
    const { numUpdatedRows } = await notice
      .set({ due_at: Date.now() + 2 * this.#timeoutMs, attempts: attempts + 1 })
      .where('attempts', '=', attempts)
      .where('due_at', '=', dueAt)
      .executeTakeFirstOrThrow();
    if (numUpdatedRows === 0n) return;
    const failure = await this.#post(id, body);
    if (failure === undefined) {
      await db.deleteFrom('outbox').where('id', '=', id).execute();
      return;
    }
    const wait = Math.min(this.#retryMs * 2 ** attempts, LONGEST_WAIT_MS);
    log(`The webhook did not take ${id} (${failure}). The next try is in ${wait / 1000} s.`);
    await notice
      .set({ due_at: Date.now() + wait })
      .where('attempts', '=', attempts + 1)
      .execute();
  }

  /** Why it failed, if it did. An error's own message may hold the URL, so only its code is used. */
  async #post(id: string, body: string): Promise<string | undefined> {
    const timestamp = `${Math.floor(Date.now() / 1000)}`;
    try {
      const response = await fetch(this.#url, {
        method: 'POST',
        body,
        headers: {
          'content-type': 'application/json',
          'webhook-id': id,
          'webhook-timestamp': timestamp,
          'webhook-signature': this.sign(id, timestamp, body),
        },
        // Only the operator chooses where the server connects.
        redirect: 'manual',
        signal: AbortSignal.timeout(this.#timeoutMs),
      });
      await response.body?.cancel();
      return response.ok ? undefined : `status ${response.status}`;
    } catch (error) {
      const { name, cause } = error as { name: string; cause?: { code?: string } };
      return cause?.code ?? name;
    }
  }
}
