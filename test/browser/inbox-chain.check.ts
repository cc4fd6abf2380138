/** The inbox's page, when the chain changes behind it. Each test goes on from the one before. */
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
const driver = await openAt(scope, folder, await server.invite('Finance', 'reader'), rpc);
const { page, button, input, see, has, look } = driver;
page.setDefaultTimeout(45_000);
const press = (label: string) => button(label).click();

async function request(memo: string, ...signers: KeyPair[]) {
  let item = await sdk.send(await safe.requestPayments(route, [{ to: PAYEE, amount: '1' }], { memo }));
  for (const { secretKey } of signers) item = await sdk.sign(item, secretKey);
  return item;
}
async function open(memo: string) {
  await press('Inbox');
  if (await button('Back to the list').isVisible()) await press('Back to the list');
  await press('Open');
  await page.locator('.approvals > li').filter({ hasText: memo }).first().getByRole('button').click();
}
const openIds = async () => (await sdk.list({ view: 'open' })).items.map(({ id }) => id);

describe('the page, when the chain changes behind the inbox', () => {
  it('says what a team with nothing lacks', async () => {
    await press('Team');
    for (const text of ['Nobody has shared a key yet.', 'There is none yet.']) await see(text);
    await look('inbox-team-empty');
    await press('Pay');
    await see('The team has no route yet.');
    await look('inbox-pay-empty');
  });

  it('marks as executed what was executed elsewhere', async () => {
    const { id, approval } = await request('Rent', clerk, cfo);
    await open('Rent');
    await see('No chain was asked.');
    await look('inbox-no-chain');
    await driver.useRpc(rpc);
    await see('Ready.');
    assert.equal(await has('Tell the team'), false);

    const { hash } = await executeApproval(wallet, approval);
    await press('Ask the chain again');
    await see('The inbox does not know that it has been executed.');
    await look('inbox-mark');
    assert.deepEqual(await openIds(), [id]);
    await press('Mark it as executed');
    await button('Mark it as executed').waitFor({ state: 'detached' });
    assert.equal((await sdk.get(id)).transaction, hash);
    assert.deepEqual(await openIds(), []);
  });

  it('starts again what a revoked key signed', async () => {
    const dead = await request('Lease', clerk, deputy);
    await registry.revokeKey(deputy.certifiedKey);
    await open('Lease');
    await see('a key that has been revoked no longer counts');
    await button('Start it again').waitFor();
    assert.equal(await has('Execute'), false);
    await look('inbox-dead');
    await press('Start it again');
    await see('Pending.');
    assert.equal(await has('Start again'), false);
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
    await press('Team');
    await input('Route').selectOption(next.id);
    await see('The route has changed');
    assert.equal(await has('Put the route in force'), false);
    await look('inbox-team-change');
    await input('I have checked this change with my team, outside this inbox.').check();
    await press('Accept the new route');
    await press('Publish with my wallet');
    await see('The route is published on chain 31337.');
    await input('Safe address').fill(safeAddress);
    await press("Prepare the owners' file");
    await see(`Key ${successor.certifiedKey.id} joins the Safe's main route.`);
    await see(`Key ${deputy.certifiedKey.id} leaves the Safe's main route.`);
    assert.equal(await page.getByText(/^Key .* (joins|leaves)/).count(), 2);
    await look('inbox-replace');
    const file = await driver.download(button("Download the owners' file"));
    assert.equal((await safe.rules()).routeId, route.id);
    await runAsOwners(readFileSync(join(folder, file), 'utf8'));
    assert.equal((await safe.rules()).routeId, next.id);
  });

  it('does not start again on a route that the Safe has left', async () => {
    const before = await openIds();
    await open('Lease');
    await see('void for good');
    assert.equal(await has('Start again'), false);
    await look('inbox-dead-route');
    assert.deepEqual(await openIds(), before);
  });
});
