/** A team's account, its admins, and what no member can wash off or take over. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, describe, it } from 'node:test';
import { encodeFile } from '../../src/files/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { inMemory } from '../../src/inbox/client/pins.js';
import { linkOf } from '../../src/inbox/protocol.js';
import { requestApproval } from '../../src/index.js';
import { accountText, readAccount } from '../../src/requests/team-account.js';
import { DIGEST, refusal, ROOT } from '../support/fixtures.js';
import { startInbox, withDatabase } from '../support/inbox.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { ANN, CY, digestOf, DI, keyFile, memberAt, people, route, signedBy, teamAt } from './members.js';

const server = await startInbox({ after });
const account = readAccount(1, '0x5FbDB2315678afecb367f032d93F642f64180aa3');
const elsewhere = { ...account, chainId: '10' };
const WEEK_MS = 7 * 86_400_000;

/** With an account, and an admin. */
async function fullTeam() {
  const team = await teamAt(server);
  return { ...team, admin: memberAt(await server.invite(team.team, 'admin', account, { isAdmin: true })) };
}

describe("a team's account", () => {
  it('comes from a link, and is pinned once it is confirmed', async () => {
    const pins = inMemory();
    const old = await server.invite('finance', 'old');
    const inbox = await connectInbox(await server.invite('finance', 'ann', account), { pins });
    assert.deepEqual([inbox.account, inbox.offeredAccount], [undefined, account]);
    assert.equal((await connectInbox(old, { pins })).offeredAccount, undefined);
    assert.throws(() => inbox.confirmAccount(elsewhere), refusal('ACCOUNT_CHANGED'));
    inbox.confirmAccount(account);
    assert.deepEqual([inbox.account, inbox.offeredAccount], [account, undefined]);
    assert.deepEqual((await connectInbox(old, { pins })).account, account);

    for (const team of ['another name', 'finance']) {
      const moved = await connectInbox(await server.invite(team, 'ann', elsewhere), { pins });
      moved.confirmFirstAccount();
      assert.deepEqual(moved.offeredAccount, elsewhere);
      assert.deepEqual(moved.account, team === 'finance' ? account : undefined);
    }
    (await connectInbox(await server.invite('finance', 'ann'), { pins })).confirmAccount(elsewhere);
    assert.deepEqual(inbox.offeredAccount, account);
  });

  it('is read from the frozen sample, and damage is no fresh start', async () => {
    let text = readFileSync(`${ROOT}test/samples/accounts-1.json`, 'utf8');
    const pins = { getItem: () => text, setItem: () => assert.fail('nothing is to be stored') };
    const inbox = await connectInbox(await server.invite('finance', 'bo', account), { pins });
    assert.deepEqual(inbox.account, account);
    text = text.replace('"finance"', '1');
    assert.throws(() => inbox.confirmFirstAccount(), refusal('INVALID_FILE', /damaged/));
    text = text.replace('"version": 1', '"version": 2');
    assert.throws(() => inbox.account, refusal('UNSUPPORTED_VERSION'));
  });

  it('stays with the link that the page keeps', async (t) => {
    const location = {
      href: server.url,
      hash: linkOf('', 's'.repeat(43), account),
      pathname: '/',
      search: '',
    };
    const browser = {
      location,
      history: { replaceState: () => (location.hash = '') },
      sessionStorage: inMemory(),
    };
    Object.assign(globalThis, browser);
    t.after(() => Object.keys(browser).forEach((name) => Reflect.deleteProperty(globalThis, name)));
    // By a variable, as the page's types are not those of the tests.
    const { takeLink } = await import(`${ROOT}src/web/storage/link.ts`);
    const link = server.url + location.hash;
    assert.deepEqual([takeLink(), location.hash, takeLink()], [link, '', link]);
  });

  it('makes a link expire unless it is opened', async (t) => {
    const { team, admin, di } = await fullTeam();
    const [opened, late] = [
      memberAt(await server.invite(team, 'ed')),
      memberAt(await server.invite(team, 'fay')),
    ];
    await opened.ok('me');
    const { secret } = await admin.ok('members', { name: 'gil' });
    t.mock.timers.enable({ apis: ['Date'], now: Date.now() + WEEK_MS });
    for (const each of [late, memberAt(linkOf(server.url, secret))])
      await each.refused(401, 'UNAUTHORIZED', 'me');
    await opened.ok('me');
    const { items } = await di.ok('members');
    assert.deepEqual(
      items.filter(({ link }: any) => link === 'expired').map(({ name }: any) => name),
      ['fay', 'gil'],
    );
  });
});

describe('an admin', () => {
  it('invites, revokes and withdraws, in sight of the team, and a member does none of it', async () => {
    const { team, admin, ann, bo } = await fullTeam();
    const inbox = await connectInbox(admin.link);
    await assert.rejects(inbox.invite('ed'), refusal('ACCOUNT_CHANGED'));
    inbox.confirmAccount(account);
    const lost = await inbox.invite('ed');
    const ed = await connectInbox((await inbox.invite('ed')).link);
    await assert.rejects(connectInbox(lost.link), refusal('UNAUTHORIZED'));
    assert.deepEqual([inbox.isAdmin, ed.isAdmin, ed.team, ed.offeredAccount], [true, false, team, account]);
    assert.deepEqual((await ed.members()).at(-1), {
      name: 'ed',
      isAdmin: false,
      link: 'active',
      invitedBy: 'admin',
    });

    const id = await ann.start(1);
    await bo.refused(403, 'NOT_ALLOWED', 'members', { name: 'fay' });
    await bo.refused(403, 'NOT_ALLOWED', 'members/revoke', { name: 'ann' });
    await bo.refused(403, 'NOT_ALLOWED', `approvals/${id}/withdraw`, { note: '' });
    await assert.rejects(inbox.revoke('nobody'), refusal('NOT_FOUND'));
    await inbox.revoke('ann');
    await ann.refused(401, 'UNAUTHORIZED', 'me');
    assert.equal((await inbox.withdraw(id)).withdrawal?.member, 'admin');
    assert.match(await inbox.history(), /ed,invited,.*by admin[^]*ann,revoked,.*by admin/);

    const annsKey = async () => (await inbox.keys()).find(({ key }) => key.name === 'ann')!;
    assert.equal((await annsKey()).hasLeft, true);
    await admin.ok('keys', { file: keyFile(0) });
    assert.equal((await annsKey()).formerMember, 'ann');
  });

  it("takes nobody's name, makes no admin and sets no account", async () => {
    const { team, admin } = await fullTeam();
    await server.invite(team, 'unopened');
    await memberAt(linkOf(server.url, (await admin.ok('members', { name: 'ed' })).secret)).ok('me');
    await admin.ok('members/revoke', { name: 'cy' });
    for (const name of ['ann', 'cy', 'ed', 'unopened', 'Ann', 'a\u200bnn'])
      await admin.refused(409, 'CONFLICT', 'members', { name });
    for (const other of [accountText(elsewhere), null])
      await admin.refused(409, 'CONFLICT', 'members', { name: 'fay', account: other });
    await admin.refused(400, 'INVALID_FILE', 'members', { name: 'fay', isAdmin: true });
    await memberAt(await server.invite(team, 'admin')).refused(403, 'NOT_ALLOWED', 'members', {
      name: 'fay',
    });
  });
});

describe('what was said of a request', () => {
  it('shows on every attempt, and a withdrawal stops a signature until it is seen', async () => {
    const team = await teamAt(server);
    const [ann, bo] = [await connectInbox(team.ann.link), await connectInbox(team.bo.link)];
    const request = requestApproval(route, DIGEST);
    const first = await ann.send(request);
    await bo.decline(first.id, 'Unknown payee');
    await ann.withdraw(first.id, 'Suspect');
    const again = await bo.send(request, { again: true });
    const onOtherRoute = await bo.send(requestApproval(routeOf(people, [1, 1]), DIGEST));
    for (const { otherAttempts } of [again, onOtherRoute, (await ann.list()).items[0]!])
      assert.deepEqual(
        otherAttempts!.map(({ id, kind, member, note }) => [id, kind, member, note]),
        [
          [first.id, 'withdrawn', 'ann', 'Suspect'],
          [first.id, 'declined', 'bo', 'Unknown payee'],
        ],
      );
    const { secretKey } = people[0]!;
    await assert.rejects(ann.sign(again, secretKey), refusal('CANCELLED', /ann has withdrawn another/));
    assert.equal((await ann.sign(again, secretKey, { despiteWithdrawal: true })).approval.signers.length, 1);
    assert.equal(
      (await ann.sign(await ann.send(request, { again: true }), secretKey)).approval.signers.length,
      1,
    );
  });

  it("loses a decline to the decliner's own signature, and not to one that another member brings", async () => {
    const { ann, bo, cy, di } = await teamAt(server);
    const id = await ann.start(1);
    for (const member of [ann, bo, cy, di]) await member.ok(`approvals/${id}/decline`, { note: '' });
    const post = async (member: typeof ann, set: bigint) =>
      (await member.ok(`approvals/${id}/signatures`, signedBy(digestOf(1), set))).declines
        .map((each: any) => each.member)
        .sort();
    assert.deepEqual(await post(bo, ANN), ['ann', 'bo', 'cy', 'di']);
    assert.deepEqual(await post(cy, ANN | CY), ['ann', 'bo', 'di']);
    assert.deepEqual(await post(di, ANN | CY | DI), ['ann', 'bo']);
  });
});

describe("a route's names", () => {
  const honest = routeOf(people, [1, 1], [1, 1]);
  const lying = routeOf([standardKey(1, 'bo'), standardKey(2, 'ann')], [1, 1], [1, 1]);

  it('stay with whoever chose them, and none is lost', async () => {
    const { ann, bo, cy } = await teamAt(server);
    const reader = await connectInbox(cy.link);
    const labels = async () =>
      (await reader.labels(honest)).map(({ member, route, isSame }) => [member, route.keys[0]!.name, isSame]);
    await bo.ok('routes', { file: encodeFile(lying) });
    assert.equal((await ann.ok('routes', { file: encodeFile(honest) })).member, 'bo');
    assert.deepEqual(await labels(), [
      ['bo', 'bo', false],
      ['ann', 'ann', true],
    ]);
    assert.equal((await ann.ok('routes', { file: encodeFile(honest), name: 'pair' })).member, 'ann');
    assert.deepEqual(await labels(), [
      ['ann', 'ann', true],
      ['bo', 'bo', false],
    ]);
    assert.equal((await cy.ok(`routes/${honest.id}`)).file, encodeFile(honest));
  });

  it('that version 1 credited to the wrong member are put right when that member shares the true file', async () => {
    for (const [name, again] of [
      ['pair', 'pair'],
      ['pair', undefined],
      [null, undefined],
    ] as const) {
      const { team, ann, bo } = await teamAt(server);
      await bo.ok('routes', { file: encodeFile(lying) });
      await withDatabase(server.storage, (db) =>
        db
          .updateTable('routes')
          .set({ member: 'ann', name })
          .where('team', '=', team)
          .where('id', '=', honest.id)
          .execute(),
      );
      const [anns, bos] = [await connectInbox(ann.link), await connectInbox(bo.link)];
      await anns.shareRoute(honest, again);
      // Neither another member nor the route inside an approval replaces it.
      await bos.shareRoute(lying);
      await anns.send(requestApproval(lying, DIGEST));
      assert.equal((await bo.ok(`routes/${honest.id}`)).file, encodeFile(honest));
      assert.deepEqual(
        (await bos.routes()).find(({ routeId }) => routeId === honest.id),
        { routeId: honest.id, name, member: 'ann' },
      );
    }
  });

  it('are moved only by their chooser or an admin, in a team with an account', async () => {
    const { ann, bo, admin } = await fullTeam();
    await bo.refused(403, 'NOT_ALLOWED', 'routes', { file: encodeFile(honest), name: 'payments' });
    await bo.refused(403, 'NOT_ALLOWED', 'routes', { file: encodeFile(route), name: 'old' });
    await ann.ok('routes', { file: encodeFile(honest), name: 'payments' });
    await bo.refused(403, 'NOT_ALLOWED', 'routes', { file: encodeFile(lying), name: 'payments' });
    assert.equal((await admin.ok('routes', { file: encodeFile(route), name: 'payments' })).member, 'admin');
  });
});
