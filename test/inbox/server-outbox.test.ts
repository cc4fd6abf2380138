/** How queued notices reach their webhooks. */
import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { readReporting } from '../../src/cli/reporting.js';
import { change } from '../../src/inbox/server/change.js';
import { openDatabase } from '../../src/inbox/server/database.js';
import { Metrics } from '../../src/inbox/server/metrics.js';
import { enqueue, forChat, forDiscord } from '../../src/inbox/server/notices.js';
import { deliveryOf, Outbox } from '../../src/inbox/server/outbox.js';
import { Webhook, type WebhookOptions } from '../../src/inbox/server/webhook.js';
import { freshStorage } from '../support/inbox.js';
import { until } from '../support/processes.js';
import { startReceiver, WEBHOOK_SECRET } from './members.js';

const HOUR = 3_600_000;

async function queueFor(t: TestContext, webhooks: Record<string, WebhookOptions>) {
  const db = await openDatabase(await freshStorage());
  t.after(() => db.destroy());
  const [logs, metrics] = [[] as string[], new Metrics()];
  const start = (registry = new Metrics()) =>
    new Outbox(
      db,
      (team) => webhooks[team] && new Webhook(webhooks[team]),
      registry,
      (line) => logs.push(line),
    );
  const outbox = start(metrics);
  let count = 0;
  return {
    ...{ db, logs, metrics, outbox, start },
    add: (team: string, type: string) =>
      change(db, { team, name: 'ann' }, (current) =>
        enqueue(current, { type, occasion: ++count, text: 'Hello', data: {} }),
      ),
    round: (copy = outbox) => copy.dispatch().then(() => copy.stop(HOUR)),
    rows: () => db.selectFrom('outbox').selectAll().execute(),
    stateOf: async (id: string) => (await deliveryOf(db, [id])).get(id),
  };
}

describe("an inbox's outbox", () => {
  it('does not repeat what was refused, and keeps a refused alert in sight until a restart', async (t) => {
    let status = 0;
    const { webhook, received } = await startReceiver(t, (response) => response.writeHead(status).end());
    const { add, round, rows, stateOf, logs, metrics, start } = await queueFor(t, { a: webhook });
    for (status of [400, 404, 410]) await add('a', 'approval.turn').then(() => round());
    assert.deepEqual([received.length, await rows()], [3, []]);

    const alert = await add('a', 'alert.queued');
    assert.equal(await stateOf(alert), 'pending');
    await round().then(() => round());
    assert.deepEqual([received.length, await stateOf(alert)], [4, 'failed']);
    assert.match(logs.at(-1)!, new RegExp(`ALERT ${alert} \\(status 410\\)`));
    assert.match(await metrics.text(), /^oms_webhook_failed_alerts{team="a"} 1$/m);
    assert.match(await metrics.text(), /^oms_webhook_tries_total{team="a",outcome="refused"} 4$/m);
    status = 204;
    await round(start());
    assert.deepEqual([received.length, await stateOf(alert)], [5, 'delivered']);
  });

  it('reports an alert that keeps failing, and still delivers it', async (t) => {
    const statuses = [408, 425, 429, 500, 502, 503, 200];
    const { webhook } = await startReceiver(t, (response, n) => response.writeHead(statuses[n - 1]!).end());
    const { db, add, round, stateOf } = await queueFor(t, { a: webhook });
    const [alert, states] = [await add('a', 'alert.queued'), [] as unknown[]];
    while (states.length < statuses.length) {
      await db.updateTable('outbox').set({ due_at: 0 }).execute();
      await round();
      states.push(await stateOf(alert));
    }
    assert.deepEqual(states, [...Array(5).fill('pending'), 'failed', 'delivered']);
  });

  it('sends a team nothing until Retry-After has passed, for an hour at most', async (t) => {
    const now = Date.now();
    const headers = { a: '600', b: new Date(now + 601_000).toUTCString(), c: '9'.repeat(30) };
    const { webhook, received } = await startReceiver(t, (response, n) =>
      response.writeHead(429, { 'retry-after': headers[received[n - 1]!.json.data.team as 'a'] }).end(),
    );
    const { add, round, rows } = await queueFor(t, { a: webhook, b: webhook, c: webhook });
    for (const team of 'abc') await add(team, 'approval.turn');
    await round();
    for (const { due_at: due } of await rows())
      assert.ok(due >= now + 600_000 && due <= Date.now() + HOUR + 1000);
    await add('a', 'approval.turn').then(() => round());
    assert.equal(received.length, 3);
  });

  it('spreads its retries, and leases for longer than the 20 seconds that a receiver has', () => {
    const webhook = new Webhook({ url: 'http://127.0.0.1/', secret: WEBHOOK_SECRET });
    const waits = Array.from({ length: 50 }, () =>
      webhook.waitAfter(2000, { cause: '', isFinal: false, pauseMs: 0 }),
    );
    assert.ok(new Set(waits).size > 1 && waits.every((wait) => wait >= HOUR / 2 && wait <= HOUR));
    assert.equal(webhook.leaseMs, 30_000);
  });

  it("sends alerts first, and lets no team wait for another's hanging notices", async (t) => {
    const [hanging, prompt] = [await startReceiver(t, () => {}), await startReceiver(t)];
    const { add, outbox, rows } = await queueFor(t, { a: hanging.webhook, b: prompt.webhook });
    for (let i = 0; i < 20; i++) await add('a', 'approval.turn');
    await add('a', 'alert.queued');
    await outbox.dispatch();
    await until(() => hanging.received.length >= 16);
    await add('b', 'approval.turn');
    await outbox.dispatch();
    await until(async () => (await rows()).length === 21);
    await outbox.stop(0);
    assert.equal((await rows()).filter(({ attempts }) => attempts > 0).length, 16);
    assert.deepEqual([prompt.received.length, (await rows()).length], [1, 21]);
    assert.ok(hanging.received.some(({ json }) => json.type === 'alert.queued'));
  });

  it("sends what version 1 queued to its team's address, in a form that Discord takes", async (t) => {
    const { webhook, received } = await startReceiver(t);
    const { db, round } = await queueFor(t, { a: webhook });
    const notice = { type: 'approval.turn', text: forChat('R&D <b> &lt;'), data: { team: 'a', id: '1' } };
    await db
      .insertInto('outbox')
      .values({ id: 'msg_1', body: JSON.stringify(notice), due_at: 0, attempts: 0 })
      .execute();
    await round().then(() => round());
    assert.deepEqual(received[0]?.json, {
      ...notice,
      content: 'R&D <b> &lt;',
      allowed_mentions: { parse: [] },
    });
    const { content } = forDiscord(`Alerts${'\u{1f600}'.repeat(2000)}Cancel`);
    assert.ok(content.length <= 2000);
    assert.match(content, /^Alerts\u{1f600}+…\u{1f600}+Cancel$/u);
  });

  it("reads teams' addresses from the environment, and quotes none of it", () => {
    const settings = { url: 'https://example.org/hunter2', secret: 'hunter2' };
    const read = (text: string) => readReporting({ OMS_TEAM_WEBHOOKS: text }).teamWebhooks;
    assert.deepEqual(read(JSON.stringify({ 'e\u0301': settings })), new Map([['é', settings]]));
    for (const text of [
      'hunter2',
      '["hunter2"]',
      '{"a":"hunter2"}',
      '{"a":{"url":"hunter2"}}',
      '{"hunter2":1,"hunter2":1}',
    ])
      assert.throws(() => read(text), {
        code: 'INVALID_ARGUMENT',
        message: /^OMS_TEAM_WEBHOOKS(?!.*hunter2)/,
      });
  });
});
