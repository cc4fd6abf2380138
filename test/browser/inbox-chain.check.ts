/** The page, when the chain changes behind an inbox that does not follow it. Each test goes on from the one before. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { connectSafe, deployRegistry, executeApproval } from '../../src/chain/index.js';
import { encodeCalls } from '../../src/files/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import type { KeyPair } from '../../src/index.js';
import { startInbox } from '../support/inbox.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { fundedSafe } from '../support/team.js';
import { browsing } from './browsing.js';
import { lastInFirstOut } from './scope.js';
import { injectWallet } from './wallet.js';

const scope = lastInFirstOut();
const { openAt } = await import('./driver.js');

const { url: rpc, wallet, provider, stop } = await startAnvil();
scope.after(stop);
const server = await startInbox(scope);
const { safeAddress, runAsOwners } = await fundedSafe(wallet);
const safe = await connectSafe(provider, safeAddress);
const registry = await deployRegistry(wallet);
const [clerk, cfo, deputy] = [
  standardKey(1, 'clerk'),
  standardKey(2, 'cfo'),
  standardKey(3, 'deputy', wallet.address),
];
const route = routeOf([clerk, cfo, deputy], [1, 1], [1, 2]);
await registry.publishRoute(route);
await runAsOwners(encodeCalls(await safe.owners.addModule(route)));

const sdk = await connectInbox(await server.invite('Finance', 'robot'));
const folder = tempDir();
const reader = browsing(await openAt(scope, folder, await server.invite('Finance', 'reader'), rpc));
const { page, button, link, input, see, has, look, press, offers, open } = reader;

async function request(memo: string, ...signers: KeyPair[]) {
  let item = await sdk.send(await safe.requestPayments(route, [{ to: PAYEE, amount: '1' }], { memo }));
  for (const { secretKey } of signers) item = await sdk.sign(item, secretKey);
  return item;
}
const openIds = async () => (await sdk.list({ view: 'open' })).items.map(({ id }) => id);
let lease = '';

describe('the page, when the chain changes behind the inbox', () => {
  it('says what a team with nothing lacks', async () => {
    await link('Team').click();
    await see('No key yet');
    await look('inbox-team-empty');
    await link('Make a route').click();
    await see('Nobody has made a key yet.');
    await link('History').click();
    await see('Nobody has asked for anything yet.');
    await link('Pay').click();
    await see('connect this page to the network');
    assert.equal(await input('Amount').count(), 0);
    await look('inbox-pay-empty');
    await reader.go(`requests/${'0'.repeat(32)}`);
    await see('There is no such request');
  });

  it('tells the team of what was executed elsewhere', async () => {
    const { id, approval } = await request('Rent', clerk, cfo);
    await link('Home').click();
    await reader.row('Rent').waitFor();
    // With no network, nobody knows that the team has anything left to set up.
    await reader.comeBack();
    await reader.gone('Set up your team');
    await reader.row('Rent').click();
    await see('No network was asked');
    await look('inbox-no-chain');
    await reader.go('you/settings');
    await reader.useRpc(rpc);
    await open(id);
    await see('The network confirms that these approvers have the power to do this.');
    await see('Ready to execute');
    assert.equal(await offers('Tell the team'), false);

    const { hash } = await executeApproval(wallet, approval);
    await reader.comeBack();
    await see('The inbox still lists it as open.');
    assert.equal(await offers('Execute'), false);
    await look('inbox-mark');
    assert.deepEqual(await openIds(), [id]);
    await press('Tell the team');
    await button('Tell the team').waitFor({ state: 'detached' });
    assert.equal((await sdk.get(id)).transaction, hash);
    assert.deepEqual(await openIds(), []);
  });

  it('starts again what a revoked key signed', async () => {
    const dead = await request('Lease', clerk, deputy);
    lease = dead.id;
    await registry.revokeKey(deputy.certifiedKey);
    await open(lease);
    await see('a key that has been revoked no longer counts');
    await button('Start again').waitFor();
    assert.equal(await offers('Execute'), false);
    await look('inbox-dead');
    await press('Start again');
    await see('It is waiting for clerk.');
    assert.equal(await offers('Start again'), false);
    const { approval, requester } = await sdk.get((await openIds()).find((id) => id !== dead.id)!);
    // The same digest has the same nonce, so the two cannot both be paid.
    assert.deepEqual(
      [approval.digest, approval.route.id, approval.signers.length, requester],
      [dead.approval.digest, route.id, 0, 'reader'],
    );
  });

  it("gives the owners a file that replaces the Safe's route", async () => {
    const successor = standardKey(4, 'successor');
    const next = routeOf([clerk, cfo, successor], [1, 1], [1, 2]);
    await sdk.shareRoute(next, 'Payments');
    await injectWallet(page, provider, wallet.address);
    await reader.go('you/settings');
    await input("The Safe's address").fill(safeAddress);
    await press('Use this account');
    await link('Team').click();
    await reader.unfold('1 route with no power');
    await reader.row('Payments').click();
    await see('Who signs has changed.');
    assert.deepEqual(
      [await has('Register it on the network'), await has('What it may move')],
      [false, false],
    );
    await look('inbox-team-change');
    await input('I have checked this change with my team, outside this app.').check();
    await press('Accept these signers');
    await press('Register it');
    await see('It is registered.');
    await press("Prepare the owners' file");
    await see('Nothing has changed yet.');
    assert.deepEqual(await page.getByText(/^(Joins|Leaves): /).allInnerTexts(), [
      `Joins: successor, ${successor.certifiedKey.id}`,
      `Leaves: no name, ${deputy.certifiedKey.id}`,
    ]);
    await look('inbox-replace');
    const file = await reader.download(button("Download the owners' file"));
    assert.equal((await safe.rules()).routeId, route.id);
    await runAsOwners(readFileSync(join(folder, file), 'utf8'));
    assert.equal((await safe.rules()).routeId, next.id);
  });

  it('does not start again on a route that the Safe has left', async () => {
    const before = await openIds();
    await open(lease);
    await see('void for good');
    assert.deepEqual([await offers('Start again'), await offers('Execute')], [false, false]);
    await look('inbox-dead-route');
    assert.deepEqual(await openIds(), before);
  });

  it('offers nothing for a request whose deadline has passed', async () => {
    const { route: next } = await sdk.route((await safe.rules()).routeId!);
    const { id } = await sdk.send(await safe.requestPayments(next, [{ to: PAYEE, amount: '2' }]));
    await provider.send('evm_increaseTime', [400 * 86_400]);
    await provider.send('evm_mine', []);
    await open(id);
    await see(/^Expired$/);
    assert.deepEqual(await reader.states(), Array(3).fill('Did not sign'));
    assert.deepEqual([await offers('Start again'), await has('Is something wrong?')], [false, false]);
    assert.equal(await has('What would happen'), false);
    await look('inbox-expired');
  });
});
