/** The API, as `protocol.ts` describes it. */
import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import { decodeFile, encodeFile } from '../../src/files/index.js';
import { approvalId } from '../../src/inbox/protocol.js';
import { closeExpired } from '../../src/inbox/server/turns.js';
import { createRoute, standardParams, type Hex } from '../../src/index.js';
import { payment } from '../support/fixtures.js';
import { startInbox, withDatabase } from '../support/inbox.js';
import { routeOf, standardKey } from '../support/quorum.js';
import {
  ANN,
  approvalOf,
  BO,
  CY,
  DI,
  digestOf,
  keyFile,
  memberAt,
  people,
  route,
  signedBy,
  teamAt,
} from './members.js';

const inbox = await startInbox({ after });
const HASH = digestOf(0xabc);

const dueAt = (deadline: bigint | number) => ({
  domain: { name: 'Test' },
  types: { Order: ['nonce', 'deadline'].map((name) => ({ name, type: 'uint256' })) },
  message: { nonce: 1, deadline },
});

describe("an inbox's links", () => {
  it('open it, until they are replaced or revoked, and the history stays', async () => {
    const { team, ann } = await teamAt(inbox);
    const id = await ann.start(1);
    assert.deepEqual(await ann.ok('me'), { team, name: 'ann' });
    const again = memberAt(await inbox.invite(team, 'ann'));
    await ann.refused(401, 'UNAUTHORIZED', 'me');
    assert.deepEqual(await again.ids('waiting'), [id]);
    await inbox.revoke(team, 'ann');
    await again.refused(401, 'UNAUTHORIZED', 'me');
    await assert.rejects(inbox.revoke(team, 'nobody'), { code: 'NOT_FOUND' });
  });

  it('are taken from the header only, and are stored only as hashes', async () => {
    const { secret } = memberAt(await inbox.invite('hashes', 'ann'));
    for (const authorization of [
      '',
      secret,
      `Basic ${secret}`,
      `Bearer ${secret}x`,
      `Bearer ${'a'.repeat(43)}`,
    ])
      assert.equal(
        (await fetch(`${inbox.url}api/me?invite=${secret}`, { headers: { authorization } })).status,
        401,
      );
    const rows = await withDatabase(inbox.storage, (db) => db.selectFrom('members').selectAll().execute());
    assert.ok(!JSON.stringify(rows).includes(secret));
    assert.ok(rows.every((row) => /^([0-9a-f]{64}|null)$/.test(`${row.secret_hash}`)));
  });

  it('show one team nothing of another, even under the same ids', async () => {
    const ours = await teamAt(inbox);
    const eve = memberAt(await inbox.invite('others', 'bo'));
    const id = await ours.ann.start(1, ANN);
    await ours.cy.ok(`approvals/${id}/decline`, { note: 'Ours' });
    for (const list of [
      'keys',
      'routes',
      'approvals?view=waiting',
      'approvals?view=open',
      'approvals?view=all',
    ])
      assert.deepEqual(await eve.ok(list), { items: [], next: null });
    await eve.refused(404, 'NOT_FOUND', `routes/${route.id}`);
    await eve.refused(404, 'NOT_FOUND', 'approvals', approvalOf(1));
    await eve.refused(404, 'NOT_FOUND', `approvals/${id}`);
    await eve.refused(404, 'NOT_FOUND', `approvals/${id}/signatures`, signedBy(digestOf(1), ANN | BO));
    for (const verb of ['decline', 'withdraw'])
      await eve.refused(404, 'NOT_FOUND', `approvals/${id}/${verb}`, { note: '' });
    assert.doesNotMatch(await eve.ok('history.csv'), /ann|Ours/);

    const theirs = await teamAt(inbox);
    assert.equal(await theirs.ann.start(1), id);
    const before = await ours.ann.ok(`approvals/${id}`);
    await theirs.di.ok('keys', { file: keyFile(3) });
    await theirs.ann.ok(`approvals/${id}/signatures`, signedBy(digestOf(1), ANN | CY | DI));
    assert.deepEqual((await theirs.ann.ok(`approvals/${id}/withdraw`, { note: '' })).declines, []);
    assert.deepEqual(await ours.ann.ok(`approvals/${id}`), before);
    assert.deepEqual([await ours.bo.ids('waiting'), await ours.di.ids('waiting')], [[id], []]);
  });
});

describe("an inbox's keys and routes", () => {
  it('gives a key to whoever shared it first, and checks its proof', async () => {
    const { bo, di } = await teamAt(inbox);
    assert.deepEqual(await di.ok('keys', { file: keyFile(1) }), { member: 'bo', file: keyFile(1) });
    const forged = { ...JSON.parse(keyFile(3)), proof: JSON.parse(keyFile(0)).proof };
    await di.refused(422, 'INVALID_PROOF', 'keys', { file: JSON.stringify(forged) });
    await di.refused(400, 'WRONG_FILE_KIND', 'keys', { file: encodeFile(route) });
    const first = await bo.ok('keys?limit=2');
    const second = await bo.ok(`keys?limit=2&cursor=${first.next}`);
    assert.deepEqual(
      [...first.items, ...second.items].map(({ member }) => member),
      ['cy', 'bo', 'ann'],
    );
    assert.equal(second.next, null);
  });

  it('moves a name to the route last shared under it, and checks every certificate', async () => {
    const { ann, bo } = await teamAt(inbox);
    const other = routeOf(people, [1, 1]);
    assert.deepEqual(await bo.ok('routes', { file: encodeFile(route) }), {
      routeId: route.id,
      name: 'payments',
      member: 'ann',
    });
    await bo.ok('routes', { file: encodeFile(other), name: 'payments' });
    assert.deepEqual((await ann.ok('routes')).items, [
      { routeId: other.id, name: 'payments', member: 'bo' },
      { routeId: route.id, name: null, member: 'ann' },
    ]);
    assert.equal(decodeFile('route', (await bo.ok(`routes/${route.id}`)).file).id, route.id);

    const file = JSON.parse(encodeFile(route));
    await bo.refused(422, 'ALTERED_FILE', 'routes', { file: JSON.stringify({ ...file, routeId: other.id }) });
    file.steps[1].keys[2].proof = file.steps[0].keys[0].proof;
    await bo.refused(422, 'INVALID_PROOF', 'routes', { file: JSON.stringify(file) });
  });
});

describe("an inbox's approvals", () => {
  it('go from member to member, and close when executed', async () => {
    const { ann, bo, cy, di } = await teamAt(inbox);
    const waiting = async () =>
      (await Promise.all([ann, bo, cy, di].map((each) => each.ids('waiting')))).map((ids) => ids.length);
    const sent = approvalOf(payment);
    const { createdAt, ...record } = await ann.ok('approvals', sent);
    const { digest } = sent.request;
    const id = approvalId(route.id, digest, 0);
    assert.deepEqual(record, {
      id,
      ...sent,
      requester: 'ann',
      declines: [],
      withdrawal: null,
      transaction: null,
    });
    assert.equal(new Date(createdAt).toISOString(), createdAt);
    assert.deepEqual(await waiting(), [1, 0, 0, 0]);

    await ann.ok(`approvals/${id}/signatures`, signedBy(digest, ANN));
    assert.deepEqual(await waiting(), [0, 1, 1, 0]);
    await di.ok('keys', { file: keyFile(3) });
    assert.deepEqual(await waiting(), [0, 1, 1, 1]);
    await bo.ok('approvals', approvalOf(payment, ANN | BO));
    assert.deepEqual(await waiting(), [0, 0, 1, 1]);
    await bo.refused(422, 'INCOMPLETE_APPROVAL', `approvals/${id}/executed`, { transaction: HASH });
    assert.equal((await di.ok(`approvals/${id}/signatures`, signedBy(digest, ANN | BO | DI))).signed, 3);
    assert.deepEqual([await waiting(), await cy.ids('open')], [[0, 0, 0, 0], [id]]);
    assert.equal((await cy.ok(`approvals/${id}/executed`, { transaction: HASH })).transaction, HASH);
    assert.deepEqual([await cy.ids('open'), await cy.ids('all')], [[], [id]]);
    assert.equal(await ann.start(payment, 0n, 1), approvalId(route.id, digest, 1));
  });

  it('are verified before they are stored', async () => {
    const { ann } = await teamAt(inbox);
    await ann.refused(422, 'INVALID_SIGNATURE', 'approvals', {
      ...approvalOf(1),
      ...signedBy(digestOf(2), ANN),
    });
    const altered = approvalOf(payment);
    altered.request.typedData.message.amount = '1';
    await ann.refused(422, 'ALTERED_FILE', 'approvals', altered);
    assert.deepEqual(await ann.ids('all'), []);

    const path = `approvals/${await ann.start(1)}`;
    const falseSigner = signedBy(digestOf(1), ANN).signature!.replace(/01$/, '03') as Hex;
    for (const claim of [
      signedBy(digestOf(2), ANN),
      signedBy(digestOf(1), BO),
      { signed: 2, signature: falseSigner },
    ])
      await ann.refused(422, 'INVALID_SIGNATURE', `${path}/signatures`, claim);
    assert.equal((await ann.ok(path)).signed, 0);
  });

  it('only move forward', async () => {
    const { ann, cy } = await teamAt(inbox);
    const record = await ann.ok('approvals', approvalOf(1, ANN | BO));
    const path = `approvals/${record.id}/signatures`;
    for (const set of [0n, ANN, ANN | BO])
      assert.deepEqual(await cy.ok(path, signedBy(digestOf(1), set)), record);
    assert.deepEqual(await cy.ok('approvals', approvalOf(1)), record);
    for (const set of [ANN | CY, ANN | CY | DI])
      await cy.refused(409, 'CONFLICT', path, signedBy(digestOf(1), set));
    await cy.refused(409, 'CONFLICT', 'approvals', approvalOf(1, ANN | CY));
    assert.deepEqual(await cy.ok(`approvals/${record.id}`), record);
  });

  it('take one of those who sign at once, through two copies', async (t) => {
    const { ann, bo, cy } = await teamAt(inbox);
    const far = memberAt(cy.link, (await startInbox(t, { storage: inbox.storage })).url);
    for (let n = 1; n <= 8; n++) {
      const id = await far.start(n, ANN);
      const claims = [BO, CY, DI].map((key) => signedBy(digestOf(n), ANN | key));
      const answers = await Promise.all(
        [bo, far, ann].map((each, i) => each.call(`approvals/${id}/signatures`, claims[i])),
      );
      const statuses = answers.map(({ status }) => status);
      assert.deepEqual(statuses.toSorted(), [200, 409, 409]);
      assert.equal((await ann.ok(`approvals/${id}`)).signature, claims[statuses.indexOf(200)]!.signature);
    }
  });

  it('do not let a bare digest stand in for typed data', async () => {
    const { ann, bo } = await teamAt(inbox);
    await bo.start(approvalOf(payment).request.digest);
    await ann.refused(409, 'CONFLICT', 'approvals', approvalOf(payment));
  });

  it("take declines and a requester's withdrawal as advice", async () => {
    const { ann, bo, cy } = await teamAt(inbox);
    const id = await ann.start(1, ANN);
    await bo.ok(`approvals/${id}/decline`, { note: 'First' });
    const { declines } = await bo.ok(`approvals/${id}/decline`, { note: 'Second' });
    assert.deepEqual(declines, [{ member: 'bo', note: 'Second', at: declines[0].at }]);
    assert.deepEqual(
      [await bo.ids('waiting'), await cy.ids('waiting'), await bo.ids('open')],
      [[], [id], [id]],
    );

    await bo.refused(403, 'NOT_ALLOWED', `approvals/${id}/withdraw`, { note: '' });
    const { withdrawal } = await ann.ok(`approvals/${id}/withdraw`, { note: 'Wrong payee' });
    assert.deepEqual(withdrawal, { member: 'ann', note: 'Wrong payee', at: withdrawal.at });
    assert.deepEqual(await cy.ids('waiting'), []);
    const late = await bo.ok(`approvals/${id}/signatures`, signedBy(digestOf(1), ANN | BO));
    assert.deepEqual([late.signed, late.withdrawal], [2, withdrawal]);
    assert.deepEqual([await cy.ids('waiting'), await cy.ids('open')], [[], []]);
  });

  it('close when they expire', async (t) => {
    const { team, ann } = await teamAt(inbox);
    const now = Math.floor(Date.now() / 1000);
    const [past, soon, never] = [
      await ann.start(dueAt(1)),
      await ann.start(dueAt(now + 600)),
      await ann.start(dueAt(2n ** 256n - 1n)),
    ];
    for (const view of ['waiting', 'open']) assert.deepEqual(await ann.ids(view), [never, soon]);
    t.mock.method(Date, 'now', () => (now + 601) * 1000);
    for (const view of ['waiting', 'open']) assert.deepEqual(await ann.ids(view), [never]);
    await withDatabase(inbox.storage, async (db) => {
      await closeExpired(db, t.signal);
      assert.equal((await db.selectFrom('turns').selectAll().where('team', '=', team).execute()).length, 1);
    });
    assert.deepEqual(await ann.ids('all'), [never, soon, past]);
  });

  it('are paged, each once, also for a member with two keys', async () => {
    const { ann, bo } = await teamAt(inbox);
    await bo.ok('keys', { file: keyFile(3) });
    const ids = [];
    for (let n = 1; n <= 4; n++) ids.unshift(await ann.start(n, ANN));
    for (const view of ['waiting', 'open', 'all']) {
      const first = await bo.ok(`approvals?view=${view}&limit=2`);
      const second = await bo.ok(`approvals?view=${view}&limit=2&cursor=${first.next}`);
      assert.deepEqual([[...first.items, ...second.items].map(({ id }) => id), second.next], [ids, null]);
    }
  });

  it('keep text with NUL and lone surrogates, which only names refuse', async () => {
    const { ann } = await teamAt(inbox);
    const text = "a\0b\ud800c'; --\u{1f600}";
    const key = standardKey(9, text).certifiedKey;
    assert.equal(decodeFile('key', (await ann.ok('keys', { file: encodeFile(key) })).file).name, text);
    const odd = createRoute(standardParams, [key]);
    await ann.ok('routes', { file: encodeFile(odd) });
    const sent = approvalOf({
      domain: { name: 'a\0' },
      types: { Say: [{ name: 'text', type: 'string' }] },
      message: { text: '\0' },
    });
    const { id } = await ann.ok('approvals', { ...sent, routeId: odd.id });
    for (const verb of ['decline', 'withdraw']) await ann.ok(`approvals/${id}/${verb}`, { note: text });
    const { request, declines, withdrawal } = await ann.ok(`approvals/${id}`);
    assert.deepEqual([request, declines[0].note, withdrawal.note], [sent.request, text, text]);
    for (const name of ['a\0', '\ud800', '', ' a'])
      await ann.refused(400, 'INVALID_ARGUMENT', 'routes', { file: encodeFile(odd), name });
    await ann.refused(404, 'NOT_FOUND', 'approvals/%00');
    assert.deepEqual(
      inbox.logs.filter((line) => !line.startsWith('Refused a link')),
      [],
    );
  });
});
