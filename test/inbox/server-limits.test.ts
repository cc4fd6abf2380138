/** Bad input, floods, slow work, slow clients, and stopping. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { after, describe, it } from 'node:test';
import { encodeFile } from '../../src/files/index.js';
import { LIMITS } from '../../src/inbox/protocol.js';
import { limiter, USUAL_LIMITS } from '../../src/inbox/server/limits.js';
import { Verifier } from '../../src/inbox/server/verifier.js';
import { startInbox } from '../support/inbox.js';
import { routeOf, standardKey } from '../support/quorum.js';
import {
  ANN,
  approvalOf,
  digestOf,
  keyFile,
  memberAt,
  route,
  signedBy,
  teamAt,
  type Member,
} from './members.js';

const inbox = await startInbox({ after });
const { ann, bo } = await teamAt(inbox);

/** Sends text as it is, and gives all that comes back before the server hangs up. */
async function rawTo(url: string, text: string) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1').setEncoding('utf8');
  let reply = '';
  socket.on('data', (chunk) => (reply += chunk)).write(text);
  await once(socket, 'connect');
  return { socket, reply: once(socket, 'close').then(() => reply) };
}

const headOf = ({ secret }: Member, more: string) =>
  `POST /api/keys HTTP/1.1\r\nhost: localhost\r\nauthorization: Bearer ${secret}\r\n${more}\r\n\r\n`;

describe("an inbox's limits", () => {
  it('refuse bad bodies and queries, and name the cause', async () => {
    const path = `approvals/${await ann.start(1)}`;
    const mistakes: [number, string, string, unknown?][] = [
      ...['', '{', '[]', 'null', '{}', '{"note":"a","note":"b"}', '{"note":"","more":1}'].map(
        (body): [number, string, string, unknown] => [400, 'INVALID_FILE', `${path}/decline`, body],
      ),
      [400, 'INVALID_FILE', `${path}/signatures`, '{"signed":1.00000000000000000001,"signature":null}'],
      [413, 'LIMIT_EXCEEDED', 'keys', '['.repeat(1000)],
      [400, 'INVALID_ARGUMENT', 'keys', { file: {} }],
      [400, 'INVALID_ARGUMENT', `${path}/decline`, { note: 1 }],
      [413, 'LIMIT_EXCEEDED', `${path}/decline`, { note: 'a'.repeat(LIMITS.note + 1) }],
      [413, 'LIMIT_EXCEEDED', 'routes', { file: '', name: 'a'.repeat(LIMITS.name + 1) }],
      [400, 'INVALID_ARGUMENT', `${path}/signatures`, { signed: '1', signature: null }],
      [400, 'INVALID_ENCODING', `${path}/signatures`, { signed: 1, signature: '0x00' }],
      [400, 'INVALID_ENCODING', `${path}/executed`, { transaction: '0x00' }],
      [400, 'INVALID_ARGUMENT', 'approvals', approvalOf(1, 0n, -1)],
      [413, 'LIMIT_EXCEEDED', 'approvals', approvalOf(1, 0n, LIMITS.attempts)],
      [400, 'INVALID_FILE', 'approvals', { ...approvalOf(1), request: null }],
      ...['limit=0', 'limit=51', 'cursor=x', `cursor=${'9'.repeat(30)}`, 'view=mine'].map(
        (query): [number, string, string] => [400, 'INVALID_ARGUMENT', `approvals?${query}`],
      ),
      [404, 'NOT_FOUND', 'nothing'],
    ];
    for (const mistake of mistakes) await ann.refused(...mistake);
    await ann.ok(`${path}/decline`, { note: '\u{1f600}'.repeat(LIMITS.note) });
    assert.deepEqual(inbox.logs, []);
  });

  it('refuse a large body without waiting for its end, whether or not it states its length', async () => {
    const size = LIMITS.body + 1;
    for (const text of [
      headOf(ann, `content-length: ${size}\r\nconnection: close`),
      `${headOf(ann, 'transfer-encoding: chunked\r\nconnection: close')}${size.toString(16)}\r\n${' '.repeat(size)}`,
    ])
      assert.match(await (await rawTo(inbox.url, text)).reply, /^HTTP\/1.1 413 [^]*LIMIT_EXCEEDED/);
    await ann.ok('keys', JSON.stringify({ file: keyFile(0) }).padEnd(LIMITS.body));
  });

  it("take others' signatures while long requests are read, and end a page of those early", async () => {
    const [id, claim] = [await ann.start(3), signedBy(digestOf(3), ANN)];
    const types = { Say: [{ name: 'text', type: 'string' }] };
    const long = [...'abcd'].map((char) =>
      approvalOf({ domain: { name: 'Test' }, types, message: { text: char.repeat(700_000) } }),
    );
    let done = 0;
    const slow = long.map((body) => bo.ok('approvals', body).then(() => done++));
    await Promise.race(slow);
    await ann.ok(`approvals/${id}/signatures`, claim);
    assert.ok(done < long.length - 1);
    await Promise.all(slow);
    const { items, next } = await ann.ok('approvals');
    const [fourth] = (await ann.ok(`approvals?cursor=${next}`)).items;
    assert.deepEqual([...items, fourth].map(({ request }) => request.typedData.message.text[0]).sort(), [
      ...'abcd',
    ]);
    await bo.refused(400, 'INVALID_FILE', 'keys', '{"file":"a","file":"b"}'.padEnd(100_000));
  });

  it('hold each member to a rate, which neither strangers nor others use up', async (t) => {
    const rate = { burst: 2, perSecond: 0.01 };
    const { url } = await startInbox(t, { storage: inbox.storage, limits: { reads: rate, writes: rate } });
    const [first, second] = [memberAt(ann.link, url), memberAt(bo.link, url)];
    const stranger = memberAt(`${url}#invite=${'a'.repeat(43)}`);
    await Promise.all(Array.from({ length: 100 }, () => stranger.refused(401, 'UNAUTHORIZED', 'me')));
    for (const [path, body] of [['me'], ['keys', { file: keyFile(0) }]] as [string, unknown?][]) {
      for (const member of [first, first, second]) await member.ok(path, body);
      const { headers } = await first.refused(429, 'RATE_LIMITED', path, body);
      assert.match(headers.get('retry-after')!, /^[1-9]\d*$/);
    }
    for (let i = 0; i < USUAL_LIMITS.exports.burst; i++) await bo.ok('history.csv');
    await bo.refused(429, 'RATE_LIMITED', 'history.csv');
  });

  it('leave room for an hour of five pages that each poll two lists every 3 seconds', (t) => {
    const [take, me] = [limiter(USUAL_LIMITS.reads, 'requests'), { team: 'a', name: 'b' }];
    let now = 0;
    t.mock.method(performance, 'now', () => now);
    for (; now < 3_600_000; now += 3000) for (let i = 0; i < 10; i++) assert.doesNotThrow(() => take(me));
  });

  it('bound what waits to be verified, for each member and for all', async (t) => {
    const verifier = new Verifier({ ...USUAL_LIMITS, queue: 3, queuePerMember: 2 });
    t.after(() => verifier.stop());
    const run = (name: string) =>
      verifier.run({ team: 'a', name }, 'key', { file: keyFile(0) }).then(
        () => 'ok',
        ({ code }) => code,
      );
    assert.deepEqual(await Promise.all([...'aaabb'].map(run)), [
      'ok',
      'ok',
      'RATE_LIMITED',
      'ok',
      'RATE_LIMITED',
    ]);
    assert.equal(await run('a'), 'ok');
  });

  it("let others' signatures, and a short route, pass a long route that is being verified", async (t) => {
    const verifier = new Verifier(USUAL_LIMITS);
    t.after(() => verifier.stop());
    const keys = Array.from({ length: 12 }, (_, i) => standardKey(100 + i));
    const signature = { file: encodeFile(route), digest: digestOf(2), ...signedBy(digestOf(2), ANN) };
    const order: string[] = [];
    await Promise.all([
      verifier
        .run({ team: 'a', name: 'bo' }, 'route', { file: encodeFile(routeOf(keys, [1, 12])) })
        .then(() => order.push('route')),
      verifier.run({ team: 'a', name: 'ann' }, 'signature', signature).then(() => order.push('signature')),
      fetch(`${inbox.url}api/health`).then(() => order.push('health')),
    ]);
    assert.equal(order.at(-1), 'route');
  });

  it('hang up on a client that is slow with its headers or its body', { timeout: 20_000 }, async (t) => {
    const { url, logs } = await startInbox(t, {
      storage: inbox.storage,
      limits: { headersMs: 200, requestMs: 400 },
    });
    for (const text of ['GET /api/health HTTP/1.1\r\n', `${headOf(ann, 'content-length: 10')}{`])
      assert.match(await (await rawTo(url, text)).reply, /^HTTP\/1.1 408/);
    assert.deepEqual(logs, []);
  });

  it('let a request finish when the server stops, but not for ever', { timeout: 60_000 }, async (t) => {
    const { url, stop } = await startInbox(t, { storage: inbox.storage, limits: { shutdownMs: 2000 } });
    await memberAt(ann.link, url).ok('keys', { file: keyFile(0) });
    const body = JSON.stringify({ file: keyFile(3) });
    const head = headOf(ann, `content-length: ${body.length}\r\nexpect: 100-continue`);
    const [prompt, stuck] = await Promise.all(
      [head, head].map(async (text) => {
        const client = await rawTo(url, text);
        await once(client.socket, 'data');
        return client;
      }),
    );
    const stopped = stop();
    prompt!.socket.write(body);
    assert.match(await prompt!.reply, /HTTP\/1.1 200/);
    await stopped;
    assert.doesNotMatch(await stuck!.reply, /HTTP\/1.1 200/);
    await assert.rejects(fetch(`${url}api/health`));
  });
});
