/** The client and the commands, against the real server and against one that lies. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, it, type TestContext } from 'node:test';
import { inspect } from 'node:util';
import { decodeFile, encodeFile } from '../../src/files/index.js';
import { writeApproval } from '../../src/files/records.js';
import { createRoute, requestApproval, type Approval } from '../../src/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { approvalId } from '../../src/inbox/protocol.js';
import { omsIn } from '../support/cli.js';
import { approve, DIGEST, payment, refusal, ROOT } from '../support/fixtures.js';
import { startInbox } from '../support/inbox.js';
import { tempDir } from '../support/processes.js';
import { company, routeOf, signAs, standardKey } from '../support/quorum.js';
import { SAMPLE_PASSWORD, sampleFolder, sampleText } from '../support/samples.js';

const { clerk, assistant, sales, ops, legal, cfo, people, route } = company();
const names = ({ signers }: Approval) => signers.map(({ name }) => name).join(' ');
const SECRET = 's'.repeat(43);

describe('the inbox client', () => {
  it('shares keys and routes, and signs again for whoever loses a race', async (t) => {
    const server = await startInbox(t);
    const as = async (name: string) => connectInbox(await server.invite('finance', name));
    const [first, second, third] = [await as('clerk'), await as('sales'), await as('ops')];
    await second.shareKey(sales.certifiedKey);
    await first.shareRoute(route, 'payments');
    assert.deepEqual(
      (await third.keys()).map(({ member, key }) => [member, key.id]),
      [['sales', sales.certifiedKey.id]],
    );
    assert.deepEqual(await third.routes(), [{ routeId: route.id, name: 'payments', member: 'clerk' }]);

    const sent = await first.send(requestApproval(route, payment));
    assert.deepEqual((await second.list()).items, []);
    await first.sign(sent, clerk.secretKey);
    assert.equal((await first.send(requestApproval(route, payment))).approval.signers.length, 1);
    const [seen] = (await second.list()).items;
    const stale = await third.get(sent.id);
    await Promise.all([second.sign(seen!, sales.secretKey), third.sign(stale, ops.secretKey)]);
    assert.equal(names((await first.get(sent.id)).approval), 'clerk sales ops');
    await assert.rejects(third.sign(stale, legal.secretKey), refusal('WRONG_TURN', /has its quorum/));

    assert.equal((await second.decline(sent.id, 'No\u202e')).declines[0]!.note, 'No\\u{202e}');
    await assert.rejects(second.withdraw(sent.id), refusal('NOT_ALLOWED'));
    await assert.rejects(
      first.sign(await first.withdraw(sent.id), cfo.secretKey),
      refusal('CANCELLED', /withdrawn/),
    );
    const again = await first.send(requestApproval(route, payment), { again: true });
    assert.notEqual(again.id, sent.id);
    assert.deepEqual(
      (await first.list({ view: 'open' })).items.map(({ id }) => id),
      [again.id],
    );
    assert.ok((await first.history()).includes(sent.id));
  });

  it('says when another member holds a key, which a revocation frees', async (t) => {
    const server = await startInbox(t);
    await (await connectInbox(await server.invite('finance', 'ops'))).shareKey(sales.certifiedKey);
    const owner = await connectInbox(await server.invite('finance', 'sales'));
    const { id } = await owner.send(approve(route, payment, [clerk]));
    await assert.rejects(owner.shareKey(sales.certifiedKey), refusal('CONFLICT', /ops has shared/));
    await server.revoke('finance', 'ops');
    await owner.shareKey(sales.certifiedKey);
    assert.deepEqual(
      (await owner.list()).items.map((item) => item.id),
      [id],
    );
  });

  it('checks an item again only when it has changed', async (t) => {
    const inbox = await connectInbox(await (await startInbox(t)).invite('team', 'clerk'));
    const sent = await inbox.send(requestApproval(route, DIGEST));
    assert.equal((await inbox.get(sent.id)).approval, sent.approval);
    await inbox.sign(sent, clerk.secretKey);
    assert.equal(names((await inbox.get(sent.id)).approval), 'clerk');
  });

  it('refuses a bad link without repeating it, and holds its secret out of sight', async (t) => {
    const server = await startInbox(t);
    for (const link of [SECRET, `${server.url}#invite=short`, `ftp://localhost/#invite=${SECRET}`])
      await assert.rejects(
        connectInbox(link),
        (error: any) => error.code === 'INVALID_ARGUMENT' && !error.message.includes(SECRET),
      );
    await assert.rejects(connectInbox(`${server.url}#invite=${SECRET}`), refusal('UNAUTHORIZED'));
    const link = await server.invite('finance', 'clerk');
    const inbox = await connectInbox(link);
    assert.ok(
      !(JSON.stringify(inbox) + inspect(inbox, { depth: 9, showHidden: true })).includes(link.slice(-43)),
    );
  });

  it('sends no link in the clear to another machine', async (t) => {
    const fetch = t.mock.method(globalThis, 'fetch', () => Promise.reject(new Error('not to be reached')));
    await assert.rejects(
      connectInbox(`http://inbox.invalid/#invite=${SECRET}`, { timeout: 1 }),
      refusal('INVALID_ARGUMENT', /https/),
    );
    assert.equal(fetch.mock.callCount(), 0);
  });
});

const recordOf = (approval: Approval, changes = {}) => {
  const { request, signed, signature } = writeApproval(approval);
  const id = approvalId(approval.route.id, approval.digest, 0);
  const advice = { requester: 'clerk', createdAt: '', declines: [], withdrawal: null, transaction: null };
  return { id, attempt: 0, routeId: approval.route.id, request, signed, signature, ...advice, ...changes };
};

/** Answers with whatever `state` holds, and keeps every signature that it is sent. */
async function startLiar(t: TestContext, ...routes: (typeof route)[]) {
  const state = {
    record: {} as any,
    files: new Map(routes.map((each) => [each.id as string, encodeFile(each)])),
    posts: [] as any[],
    afterPost: () => {},
  };
  const server = createServer(async (request, response) => {
    const [, , kind, id] = request.url!.split('?')[0]!.split('/');
    if (request.method === 'POST') {
      state.posts.push(JSON.parse(Buffer.concat(await request.toArray()).toString()));
      state.afterPost();
      return response.writeHead(409).end('{}');
    }
    const answers: any = {
      me: { team: 't', name: 'n' },
      routes: { file: state.files.get(id!) },
      approvals: id ? state.record : { items: [state.record], next: null },
    };
    return response.end(JSON.stringify(answers[kind!]));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => server.close().closeAllConnections());
  return { state, link: `http://127.0.0.1:${(server.address() as any).port}/#invite=${SECRET}` };
}

describe('a server that lies', () => {
  const honest = approve(route, payment, [clerk]);
  const { id } = recordOf(honest);
  const dearer = { ...payment, message: { ...payment.message, amount: 10n ** 24n } };
  const impostor = standardKey(99, 'clerk');
  const swapped = routeOf([impostor, ...people.slice(1)], [1, 2], [2, 3], [1, 2]);

  it('gets no signature for an altered request, a swapped route or a false signer', async (t) => {
    const { state, link } = await startLiar(t, route, swapped);
    const { request } = writeApproval(requestApproval(route, dearer));
    const lies = [
      [recordOf(honest, { request: { ...request, digest: honest.digest } }), 'ALTERED_FILE'],
      [recordOf(approve(route, dearer, [clerk]), { id }), 'ALTERED_FILE'],
      [recordOf(approve(swapped, payment, [impostor]), { id }), 'ALTERED_FILE'],
      [recordOf(honest, { signature: honest.signature!.naming(0b10n).toHex() }), 'INVALID_SIGNATURE'],
      [recordOf(honest, { signature: signAs(route, people, DIGEST, 1n).toHex() }), 'INVALID_SIGNATURE'],
    ] as const;
    const inbox = await connectInbox(link);
    for (const [record, code] of lies) {
      state.record = record;
      await assert.rejects(inbox.get(id), refusal(code));
      const { items, rejected } = await inbox.list();
      assert.deepEqual([items, rejected.map((each) => each.id)], [[], [id]]);
    }
    state.record = recordOf(honest);
    state.files.set(route.id, encodeFile(swapped));
    await assert.rejects((await connectInbox(link)).get(id), refusal('WRONG_ROUTE'));
    state.files.set(
      route.id,
      encodeFile(route).replace(clerk.certifiedKey.proof, assistant.certifiedKey.proof),
    );
    await assert.rejects((await connectInbox(link)).get(id), refusal('INVALID_PROOF'));
    assert.deepEqual(state.posts, []);
  });

  it('gets none on a route of its own once another is pinned, and cannot rename a pinned key', async (t) => {
    const { state, link } = await startLiar(t, route, swapped);
    let stored: string | undefined;
    const pins = { getItem: () => stored, setItem: (_: string, text: string) => void (stored = text) };
    state.record = recordOf(honest);
    await (await connectInbox(link, { pins })).get(id);
    assert.ok(stored!.includes(route.id));

    // The frozen sample pins the same route.
    stored = readFileSync(`${ROOT}test/samples/pins-1.json`, 'utf8');
    state.files.set(route.id, encodeFile(route).replace('"clerk"', '"auditor"'));
    const inbox = await connectInbox(link, { pins });
    assert.equal(names((await inbox.get(id)).approval), 'clerk');
    state.record = recordOf(approve(swapped, payment, [impostor]));
    const item = await inbox.get(state.record.id);
    assert.deepEqual(
      [item.routeChange!.joining[0]!.id, item.routeChange!.leaving[0]!.id],
      [impostor.certifiedKey.id, clerk.certifiedKey.id],
    );
    await assert.rejects(
      inbox.sign({ ...item, routeChange: undefined }, sales.secretKey),
      refusal('ROUTE_CHANGED', /route file's own labels.*One key joins/),
    );
    stored = '{}';
    await assert.rejects(inbox.sign(item, sales.secretKey), refusal('INVALID_FILE', /damaged/));
    assert.deepEqual(state.posts, []);
  });

  it('gets no second signature by claiming a race', async (t) => {
    const { state, link } = await startLiar(t, route);
    const inbox = await connectInbox(link);
    for (const [record, code] of [
      [recordOf(approve(route, dearer, [clerk, ops]), { id }), 'ALTERED_FILE'],
      [recordOf(approve(route, payment, [assistant])), 'INBOX_FAILED'],
    ] as const) {
      Object.assign(state, { record: recordOf(honest), posts: [], afterPost: () => (state.record = record) });
      await assert.rejects(inbox.sign(await inbox.get(id), sales.secretKey), refusal(code));
      assert.equal(state.posts.length, 1);
    }
  });
});

describe('oms, with an inbox', () => {
  it('sends, lists, signs and fetches by id, and stops at a new route', async (t) => {
    const server = await startInbox(t);
    const folder = sampleFolder();
    const as = async (name: string) =>
      omsIn(folder, {
        OMS_LINK: await server.invite('finance', name),
        OMS_PASSWORD: SAMPLE_PASSWORD,
        XDG_CONFIG_HOME: tempDir(),
      });
    const [requester, manager] = [await as('clerk'), await as('manager')];
    const [{ id }] = await Promise.all([
      requester.json('send approval.json'),
      manager.expect(0, 'send manager.pub.json', /Shared the key/),
      manager.expect(2, 'send manager.keystore.json', /but this is a keystore/),
      manager.expect(2, 'inbox', /Set OMS_LINK/, { OMS_LINK: '' }),
    ]);
    assert.deepEqual(
      (await manager.json('inbox')).items.map((item: any) => item.id),
      [id],
    );
    await manager.expect(0, `sign ${id} --keystore manager.keystore.json --yes`, /cfo \(3 of 3\) signs next/);
    await Promise.all([
      requester.expect(0, `fetch ${id} --out fetched.json`, /cfo \(3 of 3\)/),
      requester.expect(0, 'fetch manager --out fetched.pub.json', /Compare the id/),
      manager.expect(
        0,
        `decline ${id} --note Twice`,
        /"manager" has declined it: "Twice"[^]*only cancelling it on-chain is final/,
      ),
    ]);
    assert.equal(readFileSync(join(folder, 'fetched.pub.json'), 'utf8'), sampleText('manager.pub.json'));
    await requester.expect(0, `status ${id}`, /declined[^]*Pending/);

    const known = decodeFile('route', sampleText('route.json'));
    const shorter = createRoute(known.params, known.keys.slice(1));
    writeFileSync(join(folder, 'new.json'), encodeFile(requestApproval(shorter, payment)));
    const sign = `sign ${(await requester.json('send new.json')).id} --keystore manager.keystore.json --yes`;
    await manager.expect(1, sign, /Leaves .*"clerk"[^]*--route-id/);
    await manager.expect(0, `${sign} --route-id ${shorter.id}`, /Signed by manager/);
    await Promise.all([
      requester.expect(0, 'history --out history.csv'),
      manager.expect(0, 'inbox --view team', /manager[^]*Routes/),
    ]);
    assert.ok(readFileSync(join(folder, 'history.csv'), 'utf8').includes(id));
  });
});
