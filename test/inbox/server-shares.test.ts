/** What one member can make an inbox send, store and verify, and what its operator can measure. */
import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import { encodeFile } from '../../src/files/index.js';
import { USUAL_LIMITS } from '../../src/inbox/server/limits.js';
import { Metrics } from '../../src/inbox/server/metrics.js';
import { Verifier } from '../../src/inbox/server/verifier.js';
import { startInbox, withDatabase } from '../support/inbox.js';
import { until } from '../support/processes.js';
import {
  ANN,
  approvalOf,
  BO,
  CY,
  digestOf,
  keyFile,
  route,
  signedBy,
  startReceiver,
  teamAt,
} from './members.js';

const TOKEN = 'm'.repeat(32);
const QUOTA = { bytes: 40_000, bytesPerDay: 10_000 };
// Nothing leaves the queue of a team whose receiver is down.
const down = await startReceiver({ after }, (response) => response.writeHead(503).end());
const shared = await startReceiver({ after });
const inbox = await startInbox(
  { after },
  {
    webhook: shared.webhook,
    teamWebhooks: new Map([['own', down.webhook]]),
    metricsToken: TOKEN,
    limits: { quota: QUOTA },
  },
);
const { ann, bo } = await teamAt(inbox, 'own');

const queued = async (id: string) =>
  (await withDatabase(inbox.storage, (db) => db.selectFrom('outbox').select('body').execute()))
    .map(({ body }) => JSON.parse(body))
    .filter(({ data }) => data.id === id)
    .map(({ type, data }) => `${type} ${data.step ?? data.note ?? ''}`.trim())
    .sort();

describe("an inbox's notices", () => {
  it('ask for nothing that has passed, and tell of a decline and a withdrawal once', async () => {
    const id = await ann.start(1);
    await ann.ok(`approvals/${id}/signatures`, signedBy(digestOf(1), ANN));
    await bo.ok(`approvals/${id}/signatures`, signedBy(digestOf(1), ANN | BO));
    assert.deepEqual(await queued(id), ['approval.turn 2']);
    for (const note of ['No', 'No!', 'Never']) await bo.ok(`approvals/${id}/decline`, { note });
    for (const note of ['Sorry', 'Again']) await ann.ok(`approvals/${id}/withdraw`, { note });
    assert.deepEqual(await queued(id), ['approval.declined No', 'approval.withdrawn Sorry']);

    const finished = await ann.start(2, ANN | BO | CY);
    assert.deepEqual(await queued(finished), ['approval.ready']);
    await ann.ok(`approvals/${finished}/executed`, { transaction: digestOf(5) });
    assert.deepEqual(await queued(finished), []);
  });

  it("go to a team's own address, or else to the shared one", async () => {
    await (await teamAt(inbox, 'other')).ann.start(1);
    await until(() => shared.received.length > 0 && down.received.length > 0);
    const teams = [shared, down].map(({ received }) => [
      ...new Set(received.map(({ json }) => json.data.team)),
    ]);
    assert.deepEqual(teams, [['other'], ['own']]);
    assert.match(inbox.logs.join(), /set for "own", but there is no team of that name yet/);
  });
});

describe("an inbox's quota", () => {
  it('stops one member from storing more, leaves them their say, and comes back with time', async () => {
    const { team, ann, bo } = await teamAt(inbox);
    const types = { Say: [{ name: 'text', type: 'string' }] };
    const long = (char: string) =>
      approvalOf({ domain: { name: 'Test' }, types, message: { text: char.repeat(22_000) } });
    const id = await bo.start(1, ANN);
    await bo.ok('approvals', long('a'));
    await bo.refused(413, 'LIMIT_EXCEEDED', 'approvals', long('b'));
    assert.equal((await bo.ids('all')).length, 2);
    const set = (columns: { bytes?: number; at: number }) =>
      withDatabase(inbox.storage, (db) =>
        db.updateTable('quotas').set(columns).where('team', '=', team).where('member', '=', 'bo').execute(),
      );
    await set({ bytes: QUOTA.bytes, at: Date.now() });
    await bo.refused(413, 'LIMIT_EXCEEDED', 'keys', { file: keyFile(3) });
    await bo.refused(413, 'LIMIT_EXCEEDED', 'routes', { file: encodeFile(route), name: 'new' });
    await bo.ok(`approvals/${id}/signatures`, signedBy(digestOf(1), ANN | BO));
    await bo.ok(`approvals/${id}/decline`, { note: 'No' });
    await bo.refused(413, 'LIMIT_EXCEEDED', `approvals/${id}/decline`, { note: 'Never' });
    await bo.ok(`approvals/${id}/withdraw`, { note: '' });
    await ann.start(2);
    await set({ at: Date.now() - 3 * 86_400_000 });
    await bo.ok('approvals', long('b'));
  });
});

describe("an inbox's verifier", () => {
  it('is not asked about what is stored, and is about anything else', async (t) => {
    const sent = approvalOf(3, ANN);
    const { id } = await ann.ok('approvals', sent);
    const { mock } = t.mock.method(Verifier.prototype, 'run');
    const claim = { signed: 1, signature: sent.signature };
    assert.equal((await bo.ok('approvals', sent)).id, id);
    assert.equal((await bo.ok(`approvals/${id}/signatures`, claim)).signed, 1);
    assert.equal(mock.callCount(), 0);
    await bo.refused(400, 'INVALID_ARGUMENT', `approvals/${id}/signatures`, { ...claim, signed: 2 });
    await bo.refused(422, 'INVALID_SIGNATURE', `approvals/${id}/signatures`, signedBy(digestOf(4), ANN));
    await bo.refused(400, 'INVALID_FILE', 'approvals', {
      ...sent,
      request: { ...sent.request, kind: 'other' },
    });
  });

  it('lets members take turns, and starts no thread once it has stopped', async () => {
    const verifier = new Verifier(USUAL_LIMITS);
    const run = (name: string) => verifier.run({ team: 'a', name }, 'key', { file: keyFile(0) });
    let order = '';
    await Promise.all([...'aaaabb'].map((name) => run(name).then(() => (order += name))));
    await verifier.stop();
    await assert.rejects(run('a'), /has stopped/).finally(() => verifier.stop());
    assert.equal(order, 'ababaa');
  });
});

describe("an inbox's metrics", () => {
  const scrape = (url: string, token: string) =>
    fetch(`${url}metrics`, { headers: { authorization: `Bearer ${token}` } });

  it('are for the holder of their token alone', async (t) => {
    await ann.start(9);
    for (const token of ['', ann.secret, `${TOKEN}m`])
      assert.equal((await scrape(inbox.url, token)).status, 401);
    const text = await (await scrape(inbox.url, TOKEN)).text();
    assert.match(text, /^oms_webhook_queue{team="own"} [1-9]/m);
    assert.match(text, /^oms_http_responses_total{status="401"} 3$/m);
    assert.match(text, /^oms_metrics_unread 0$/m);
    const { storage } = inbox;
    assert.equal((await scrape((await startInbox(t, { storage })).url, '')).status, 404);
    await assert.rejects(startInbox(t, { storage, metricsToken: 'short' }), /at least 32/);
  });

  it('escape names, and outlive one that cannot be read', async () => {
    const metrics = new Metrics();
    metrics.gauge('broken', 'Fails.', () => Promise.reject(new Error('down')));
    metrics.counter('seen_total', 'Counts.')({ team: 'a"\\\n' });
    assert.deepEqual(
      (await metrics.text()).split('\n').filter((line) => !line.startsWith('#')),
      ['seen_total{team="a\\"\\\\\\n"} 1', 'oms_metrics_unread 1', ''],
    );
  });
});
