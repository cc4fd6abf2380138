/** An executor's requests in the page, from a file and in an inbox. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { deployExecutor } from '../../src/chain/index.js';
import { encodeFile, lockKey } from '../../src/files/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { startInbox } from '../support/inbox.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { lastInFirstOut } from './scope.js';
import { injectWallet } from './wallet.js';

const scope = lastInFirstOut();
const { openAt, openPage } = await import('./driver.js');

const { url, wallet, provider, stop } = await startAnvil();
scope.after(stop);
const cfo = standardKey(1, 'cfo', wallet.address);
const [route, recoveryRoute] = [routeOf([cfo], [1, 1]), routeOf([standardKey(2, 'board')], [1, 1])];
const executor = await deployExecutor(wallet, { route, recoveryRoute });
await (await wallet.sendTransaction({ to: executor.address, value: 5n * 10n ** 18n })).wait();
const folder = tempDir();
writeFileSync(join(folder, 'recovery.json'), encodeFile(recoveryRoute));
const STRANGER = 'a recovery route that you gave no copy of';

describe('the page, with an executor', () => {
  it('reads, signs and executes its file', async (t) => {
    const approval = await executor.requestPayments(route, [{ to: PAYEE, amount: '1' }]);
    writeFileSync(join(folder, 'call.json'), encodeFile(approval));
    writeFileSync(join(folder, 'cfo.json'), encodeFile(await lockKey(cfo, 'pass')));
    const { page, agree, button, input, pick, see, look, useRpc } = await openPage(t, folder, url);
    await pick('Approval file', 'call.json');
    await see('nothing shows that this is a genuine executor');
    await useRpc(url);
    for (const text of ['Pending.', STRANGER]) await see(text);
    await pick('Another route that you know', 'recovery.json');
    await see(`Its recovery route is ${recoveryRoute.id} (board)`);
    assert.equal(await page.getByText(STRANGER).count(), 0);
    await look('executor-file');
    await pick('Your keystore', 'cfo.json');
    await input('Password').fill('pass');
    await agree();
    await button('Sign').click();
    await see('Ready.');
    await injectWallet(page, provider, wallet.address);
    await button('Execute with my wallet').click();
    await see('Executed in transaction');
    assert.equal(await provider.getBalance(PAYEE), 10n ** 18n);
  });

  it('starts its payment in an inbox, and cancels it', async () => {
    const server = await startInbox(scope);
    await (await connectInbox(await server.invite('Pool', 'robot'))).shareRoute(route, 'Main');
    const { page, button, input, pick, see, look, useRpc } = await openAt(
      scope,
      folder,
      await server.invite('Pool', 'cfo'),
      url,
    );
    await button('Pay').click();
    await useRpc(url);
    await pick('Another route that you know', 'recovery.json');
    await see('Routes added: 1.');
    await input('Safe address').fill(executor.address);
    await input('Pay to').fill(PAYEE);
    await input('Amount').fill('2');
    await button('Check the payment').click();
    for (const text of [/^Pay 2 ETH/, '(board)']) await see(text);
    await button('Send to the team').click();
    await see('Pending.');
    assert.equal(await page.getByText(STRANGER).count(), 0);
    await page.getByText('Cancel it on-chain').click();
    await see('The route always may');
    await look('executor-inbox');
    await injectWallet(page, provider, wallet.address);
    await button('Cancel with my wallet').click();
    await see('Cancelled.');
  });
});
