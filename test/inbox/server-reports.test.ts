/** What an inbox tells the outside: webhooks and the history. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { sql } from 'kysely';
import Papa from 'papaparse';
import { readAlert } from '../../src/inbox/client/alerts.js';
import { withLink } from '../../src/inbox/server/links.js';
import { forChat } from '../../src/inbox/server/notices.js';
import { Metrics } from '../../src/inbox/server/metrics.js';
import { Outbox } from '../../src/inbox/server/outbox.js';
import { Webhook } from '../../src/inbox/server/webhook.js';
import { payment } from '../support/fixtures.js';
import { startInbox, withDatabase } from '../support/inbox.js';
import { until } from '../support/processes.js';
import {
  ANN,
  approvalOf,
  BO,
  CY,
  digestOf,
  memberAt,
  people,
  route,
  signedBy,
  startReceiver,
  teamAt,
} from './members.js';

type Inbox = Awaited<ReturnType<typeof startInbox>>;

const queued = ({ storage }: Inbox) =>
  withDatabase(storage, (db) => db.selectFrom('outbox').selectAll().execute());
const drained = (inbox: Inbox) => until(async () => (await queued(inbox)).length === 0);

describe("an inbox's webhook", () => {
  it("signs as in Standard Webhooks' own example, and keeps its secrets", () => {
    const webhook = new Webhook({
      url: 'http://127.0.0.1/hunter2',
      secret: 'whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw',
    });
    assert.equal(
      webhook.sign('msg_p5jXN8AQM9LWM0D4loKWxJek', '1614265330', '{"test": 2432232314}'),
      'v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=',
    );
    assert.equal(JSON.stringify(webhook), '{}');
  });

  it('hears of each step, decline and finish once, from two copies', async (t) => {
    const { received, webhook } = await startReceiver(t);
    const inbox = await startInbox(t, { webhook });
    await startInbox(t, { webhook, storage: inbox.storage });
    const { team, ann, bo, cy } = await teamAt(inbox);
    const id = await ann.start(1);
    await drained(inbox);
    for (const set of [ANN, ANN, ANN | BO])
      await bo.ok(`approvals/${id}/signatures`, signedBy(digestOf(1), set));
    await drained(inbox);
    const note = '<!channel> see https://example.org';
    for (const member of [cy, cy]) await member.ok(`approvals/${id}/decline`, { note });
    await cy.ok(`approvals/${id}/signatures`, signedBy(digestOf(1), ANN | BO | CY));
    await drained(inbox);

    const events = received.map(({ json }) => json).sort((a, b) => a.timestamp.localeCompare(b.timestamp));
    assert.deepEqual(
      events.map(({ type, text }) => [type, text.split('\n')[0].replaceAll('\u200b', '|')]),
      [
        ['approval.turn', `${team}: your turn, ann.`],
        ['approval.turn', `${team}: your turn, bo, cy, di.`],
        ['approval.declined', `${team}: declined by cy: &lt;!channel&gt; see https:|/|/|example.|org`],
        ['approval.ready', `${team}: ready, with all its signatures.`],
      ],
    );
    assert.deepEqual(
      [events[1].data.members, events[2].data.note, events[3].data.id],
      [['bo', 'cy'], note, id],
    );
    assert.equal(new Set(received.map(({ headers }) => headers['webhook-id'])).size, 4);
  });

  it("links to an item at the public address, and to nothing that a member's text names", async (t) => {
    const { received, webhook } = await startReceiver(t);
    const inbox = await startInbox(t, { webhook, publicUrl: 'https://example.org/r&d' });
    const { ann } = await teamAt(inbox);
    const id = await ann.start(1);
    await ann.ok(`approvals/${id}/decline`, { note: '\nhttps://example.com/#/alerts' });
    await drained(inbox);
    const { text, content, data } = received.find(({ json }) => json.type === 'approval.declined')!.json;
    assert.equal(data.url, `https://example.org/r&d/#/requests/${id}`);
    assert.deepEqual(content.match(/https:\/\/\S+/g), [data.url]);
    assert.ok(text.endsWith(`\nhttps://example.org/r&amp;d/#/requests/${id}`));

    const opens = (type: string, id: string | null) =>
      withLink({ type, data: { id, digest: '0x1' } }, '/').data.url;
    assert.deepEqual(
      [opens('alert.queued', 'a'), opens('alert.queued', null), opens('alert.executed', null)],
      ['/#/requests/a', '/#/stop/0x1', '/#/alerts'],
    );
    for (const publicUrl of ['', 'http://example.org/', 'https://ann:secret@example.org/', `${inbox.url}#a`])
      await assert.rejects(startInbox(t, { publicUrl }), { code: 'INVALID_ARGUMENT' });
  });

  it("takes only an approval's id from an alert, as the page makes a link of it", () => {
    const alert = { type: 'alert.rules', at: '', lines: [], commands: [], delivery: 'none' };
    assert.equal(readAlert({ ...alert, id: null }).id, null);
    assert.throws(() => readAlert({ ...alert, id: '../team' }), { code: 'INBOX_FAILED' });
  });

  it('guesses no address for links when it listens beyond loopback', async (t) => {
    const { received, webhook } = await startReceiver(t);
    const inbox = await startInbox(t, { webhook, host: '0.0.0.0' });
    await (await teamAt(inbox)).ann.start(1);
    await drained(inbox);
    assert.doesNotMatch(received[0]!.body, /http|#\//);
    assert.match(`${inbox.logs}`, /Notices will have no link/);
  });

  it('lets only one of the copies that find a notice send it', async (t) => {
    const { received, webhook } = await startReceiver(t);
    const { storage } = await startInbox(t);
    await withDatabase(storage, async (db) => {
      await db
        .insertInto('outbox')
        .values({ id: 'msg_1', team: 'a', body: '{}', due_at: 0, attempts: 0 })
        .execute();
      const copies = [1, 2, 3].map(
        () => new Outbox(db, () => new Webhook(webhook), new Metrics(), assert.fail),
      );
      await Promise.all(copies.map((copy) => copy.dispatch()));
      await Promise.all(copies.map((copy) => copy.stop(60_000)));
    });
    assert.equal(received.length, 1);
  });

  it('breaks mentions and links, and leaves amounts', () => {
    for (const text of [
      '@everyone',
      '#general',
      'www.example.org',
      '[a](b)',
      'mailto:a',
      '192.0.2.1',
      '<@U1>',
      'a\nb',
    ])
      assert.ok(!forChat(text).includes(text), text);
    assert.equal(forChat('Pay 1,250.50 USDC. Thanks: Ann'), 'Pay 1,250.50 USDC. Thanks: Ann');
  });

  it('tries again under one id, waits longer each time, follows no redirect, and logs no URL', async (t) => {
    const { received, webhook } = await startReceiver(t, (response, count) => {
      if (count === 1) response.writeHead(307, { location: '/elsewhere' }).end();
      else if (count === 2) response.writeHead(500).end();
      else if (count === 3) response.destroy();
      else if (count > 4) response.end();
    });
    const inbox = await startInbox(t, { webhook: { ...webhook, timeoutMs: 1000, retryMs: 10 } });
    await (await teamAt(inbox)).ann.start(1);
    await drained(inbox);
    assert.equal(
      new Set(received.map(({ path, headers, body }) => path + headers['webhook-id'] + body)).size,
      1,
    );
    const waits = inbox.logs.flatMap((line) => /next try is in (\S+) s/.exec(line)?.[1] ?? []).map(Number);
    for (const [i, most] of [0.01, 0.02, 0.04, 0.08].entries())
      assert.ok(waits[i]! >= most / 2 && waits[i]! <= most, `${waits}`);
    assert.doesNotMatch(inbox.logs.join(), /private-path|127\.0\.0\.1|whsec/);
  });

  it('stores no change whose notice cannot be queued', async (t) => {
    const inbox = await startInbox(t, { webhook: (await startReceiver(t)).webhook });
    const { ann } = await teamAt(inbox);
    const id = await ann.start(1);
    await withDatabase(inbox.storage, (db) => sql`drop table outbox`.execute(db));
    await ann.refused(503, 'INBOX_FAILED', `approvals/${id}/signatures`, signedBy(digestOf(1), ANN));
    assert.deepEqual([(await ann.ok(`approvals/${id}`)).signed, await ann.ids('waiting')], [0, [id]]);
  });
});

describe("an inbox's history", () => {
  const rowsOf = (csv: string) => Papa.parse<any>(csv, { header: true, skipEmptyLines: true }).data;

  it('has every event, in which text stays text', async (t) => {
    const inbox = await startInbox(t);
    const { team, ann, bo } = await teamAt(inbox);
    const sent = approvalOf(payment, ANN);
    const { id } = await ann.ok('approvals', sent);
    await bo.ok(`approvals/${id}/signatures`, signedBy(sent.request.digest, ANN | BO | CY));
    const risky = [
      '=1+1',
      '+1',
      '-1',
      '@SUM(A1)',
      ' =1',
      '＝1',
      '12345678901234567890',
      '1e5',
      'TRUE',
      'May 5',
      "'a",
    ];
    for (const note of [...risky, 'a;=1', 'b\n=1', 'Fine, "so"'])
      await bo.ok(`approvals/${id}/decline`, { note });
    await ann.ok(`approvals/${id}/withdraw`, { note: '' });
    await ann.ok(`approvals/${id}/executed`, { transaction: digestOf(5) });
    await inbox.revoke(team, 'bo');

    const rows = rowsOf(await ann.ok('history.csv'));
    assert.deepEqual(
      [...new Set(rows.map(({ event }) => event))],
      [
        'invited',
        'key shared',
        'route shared',
        'requested',
        'signed',
        'declined',
        'withdrawn',
        'executed',
        'revoked',
      ],
    );
    assert.deepEqual(
      rows.filter(({ event }) => event === 'declined').map(({ detail }) => detail),
      [...risky.map((note) => `'${note}`), "a;'=1", 'b\\u{a}=1', 'Fine, "so"'],
    );
    const { time, headline, approval, ...signed } = rows.find(({ event }) => event === 'signed');
    assert.deepEqual(signed, {
      ...{
        member: 'bo',
        event: 'signed',
        route: `'${route.id}`,
        digest: `'${sent.request.digest}`,
        detail: '',
      },
      signers: people
        .slice(0, 3)
        .map(({ certifiedKey: { name, id } }) => `${name} (${id})`)
        .join(', '),
    });
    assert.deepEqual([new Date(time).toISOString(), approval.replace("'", '')], [time, id]);
    assert.match(headline, /Payment/);
    assert.deepEqual(await queued(inbox), []);
  });

  it('is whole across its pages, or else the download fails', async (t) => {
    const inbox = await startInbox(t);
    const ann = memberAt(await inbox.invite('a', 'ann'));
    const event = { team: 'a', at: 0, member: 'ann', kind: 'declined', signers: '[]' };
    const add = (rows: { seq: number; detail: string }[]) =>
      withDatabase(inbox.storage, (db) =>
        db
          .insertInto('events')
          .values(rows.map((row) => ({ ...event, ...row })))
          .execute(),
      );
    const notes = Array.from({ length: 1000 }, (_, i) => `n${i}`);
    await add(notes.map((note, i) => ({ seq: i + 2, detail: `"${note}"` })));
    assert.deepEqual(
      rowsOf(await ann.ok('history.csv')).map(({ detail }) => detail),
      ['', ...notes],
    );
    await add([{ seq: 5000, detail: 'damaged' }]);
    await assert.rejects(ann.call('history.csv').then((response) => response.text()));
    assert.match(inbox.logs.join(), /An export failed/);
  });
});
