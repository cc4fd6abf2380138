/** Databases and links that earlier releases made, and the first release's own client, against today's server. */
import assert from 'node:assert/strict';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import pg from 'pg';
import { SQLITE_FILE, type Storage } from '../../src/inbox/server/database.js';
import { ROOT } from '../support/fixtures.js';
import { freshStorage, POSTGRES_URL, startInbox } from '../support/inbox.js';

const SAMPLES = `${ROOT}test/samples/inbox/`;
const released = await import(`${SAMPLES}client-0.1.0.js`);
const NAMES = ['ann', 'bo', 'cy'];
const people = NAMES.map((name, i) => released.standardKey(i + 1, name));
const keys = people.map(({ certifiedKey }) => certifiedKey);
const route = released.createRoute(released.standardParams, keys);
const request = (byte: string) => released.requestApproval(route, `0x${byte.repeat(32)}`);
const HASH = `0x${'ab'.repeat(32)}`;

async function restore(sample: string): Promise<Storage> {
  const storage = await freshStorage();
  if ('folder' in storage) copyFileSync(`${sample}.db`, join(storage.folder, SQLITE_FILE));
  else {
    const client = new pg.Client(storage.url);
    await client.connect();
    await client.query(readFileSync(`${sample}.sql`, 'utf8')).finally(() => client.end());
  }
  return storage;
}

const summaryOf = ({ approval, declines, withdrawal, transaction }: any) => [
  approval.signers.length,
  ...[...declines, withdrawal].filter(Boolean).map(({ member, note }) => `${member}: ${note}`),
  ...(transaction ? [transaction] : []),
];

describe('the client of the first release', () => {
  for (const version of ['v1', 'v2'])
    it(`carries on with a database and links of ${version}`, async (t) => {
      const sample = `${SAMPLES}${version}-${POSTGRES_URL ? 'postgres' : 'sqlite'}`;
      const links = JSON.parse(readFileSync(`${sample}.links.json`, 'utf8'));
      const { url } = await startInbox(t, { storage: await restore(sample) });
      const [bo, cy] = await Promise.all(
        ['bo', 'cy'].map((name) => released.connectInbox(url + links[name])),
      );
      await assert.rejects(released.connectInbox(url + links.gone), { code: 'UNAUTHORIZED' });
      assert.deepEqual(await bo.routes(), [{ routeId: route.id, name: 'payments', member: 'ann' }]);
      const { items, rejected } = await bo.list({ view: 'all' });
      assert.deepEqual(rejected, []);
      assert.deepEqual(items.map(summaryOf), [
        [3, HASH],
        [1, 'ann: A mistake'],
        [1, 'cy: Not yet'],
      ]);
      await bo.sign((await bo.list()).items[0], people[1].secretKey);
      const finished = await cy.sign(await cy.get(items[2].id), people[2].secretKey);
      assert.equal(finished.approval.signers.length, 3);
      assert.match(await cy.history(), /,gone,revoked,[^]*,cy,signed,/);
    });

  it('does all that it could, in a team with an account', async (t) => {
    const inbox = await startInbox(t);
    const account = { chainId: '31337', address: `0x${'11'.repeat(20)}` } as const;
    const members = [];
    for (const [i, name] of NAMES.entries()) {
      const link = await inbox.invite('finance', name, account);
      assert.match(link, /#account=/);
      members.push(await released.connectInbox(link));
      await members[i].shareKey(keys[i]);
    }
    const [ann, bo, cy] = members;
    await ann.shareRoute(route, 'payments');
    assert.deepEqual((await bo.keys()).map(({ member }: any) => member).sort(), NAMES);
    const { id } = await ann.send(request('01'));
    await bo.decline(id, 'No');
    assert.deepEqual(summaryOf(await ann.withdraw(id, 'Sorry')), [0, 'bo: No', 'ann: Sorry']);
    const again = await ann.send(request('01'), { again: true });
    for (const [i, member] of members.entries())
      await member.sign((await member.list()).items[0], people[i].secretKey);
    assert.deepEqual(summaryOf(await cy.markExecuted(again.id, HASH)), [3, HASH]);
    assert.deepEqual((await cy.list({ view: 'open' })).items, []);
  });
});
