/** An executor's requests in the page, from a file and in an inbox. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { ContractFactory } from 'ethers';
import { approvalState, deployExecutor } from '../../src/chain/index.js';
import { encodeFile, lockKey } from '../../src/files/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { bookTypedData, requestApproval, type Hex } from '../../src/index.js';
import { signAll, ZERO } from '../support/fixtures.js';
import { startInbox, type Scope } from '../support/inbox.js';
import { PAYEE } from '../support/payment.js';
import { compilePool } from '../support/pool.js';
import { startAnvil, tempDir, until } from '../support/processes.js';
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
const keystore = encodeFile(await lockKey(cfo, 'pass'));
const server = await startInbox(scope, { endpoints: [{ url }] });
const STRANGER = 'a recovery route that you gave no copy of';

const { Pool } = compilePool();
const pool: any = await (await ContractFactory.fromSolidity(Pool, wallet).deploy()).waitForDeployment();
await (await pool.transferOwnership(executor.address)).wait();
const account = { chainId: '31337', address: executor.address };
const sdk = await connectInbox(await server.invite('Pool', 'robot', account));
sdk.confirmAccount(account);
await sdk.shareRoute(route, 'Main');
const deputy = standardKey(3, 'deputy');
const book = bookTypedData({
  ...{ account, number: 1 },
  people: [
    { name: 'CFO', keyId: cfo.certifiedKey.id },
    { name: 'Deputy', keyId: deputy.certifiedKey.id },
  ],
  routes: [{ name: 'Main', routeId: route.id }],
  payees: [{ name: 'Acme', address: PAYEE as Hex }],
  contracts: [{ name: 'Pool', address: pool.target, abi: ['function setFee(uint256 basisPoints)'] }],
});
await sdk.send(signAll(requestApproval(route, book), [cfo]));
const cfoLink = await server.invite('Pool', 'cfo');

/** The CFO, with their key and a wallet. The page reads the chain through the inbox. */
async function asCfo(t: Scope) {
  const visitor = await openAt(t, folder, cfoLink);
  const { page, button, input, stage } = visitor;
  await injectWallet(page, provider, wallet.address);
  await page.evaluate(
    ([name, text]) => localStorage.setItem(name!, text!),
    [
      `ordered-multisig/browser-key ${new URL('/', cfoLink).href} ${JSON.stringify(['Pool', 'cfo'])}`,
      JSON.stringify({ format: 'ordered-multisig/browser-key', version: 1, keystore }),
    ],
  );
  await page.reload();
  await button('Yes, this is our account').click();
  await visitor.see(/^Executor on /);
  async function approveAndExecute() {
    await input('Password').fill('pass');
    await button('Approve').click();
    await button('Execute').click();
    await stage('Done');
  }
  return { ...visitor, approveAndExecute };
}

describe('the page, with an executor', () => {
  it('reads, signs and executes its file', async (t) => {
    const approval = await executor.requestPayments(route, [{ to: PAYEE, amount: '1' }]);
    writeFileSync(join(folder, 'call.json'), encodeFile(approval));
    writeFileSync(join(folder, 'cfo.json'), keystore);
    const { page, button, input, pick, see, stage, look, useRpc } = await openPage(t, folder, url);
    await pick('Approval file', 'call.json');
    await see('nothing shows that this is a genuine executor');
    await useRpc(url);
    for (const text of ['Needs approval', STRANGER]) await see(text);
    await pick('Another route that you know', 'recovery.json');
    await see(`Its recovery route is ${recoveryRoute.id} (board)`);
    assert.equal(await page.getByText(STRANGER).count(), 0);
    await look('executor-file');
    await pick('Your key file', 'cfo.json');
    await input('Password').fill('pass');
    await button('Approve').click();
    await stage('Ready to execute');
    await injectWallet(page, provider, wallet.address);
    await button('Execute').click();
    await stage('Paid');
    assert.equal(await button('Download the updated file').count(), 0, 'there is nothing to pass on');
    assert.equal(await provider.getBalance(PAYEE), 10n ** 18n);
  });

  it('starts its payment in a team whose links name no account, and cancels it', async (t) => {
    await (await connectInbox(await server.invite('Plain', 'robot'))).shareRoute(route, 'Main');
    const visitor = await openAt(t, folder, await server.invite('Plain', 'cfo'), url);
    const { page, button, link, input, pick, see, unfold, stage, look } = visitor;
    await visitor.go('you/settings');
    await visitor.useRpc(url);
    await pick('Another route that you know', 'recovery.json');
    await see('Added routes: 1.');
    await input("The Safe's address").fill(executor.address);
    await button('Use this account').click();
    await see('The account was found.');
    await link('Pay').click();
    await input("Payee's address").fill(PAYEE);
    await input('Amount').fill('2');
    await input('Token').selectOption({ label: 'ETH' });
    await see(/^2 ETH to /);
    await unfold('Addresses and effects');
    await see('(board)');
    await button('Ask for approval').click();
    await see('The network confirms');
    assert.equal(await page.getByText(STRANGER).count(), 0);
    await unfold('Stop it for good');
    await unfold('Without such a wallet');
    await button('Ask its signers to cancel it').waitFor();
    await injectWallet(page, provider, wallet.address);
    await look('executor-inbox');
    await button('Stop this payment').click();
    await stage('Cancelled');
    await button('Tell the team').waitFor();
  });
});

describe("an executor's team, with a book", () => {
  it('gives a newcomer a key that nobody can revoke, and never one that the executor can', async (t) => {
    const { button, input, see, unfold, alert, look } = await openAt(
      t,
      folder,
      await server.invite('Pool', 'Ann'),
    );
    await button('Yes, this is our account').click();
    for (const label of ['New password', 'Repeat the password']) await input(label).fill('a long password');
    await unfold('More options');
    await button('Make my key').click({ trial: true });
    assert.equal(await input('Who may revoke this key').inputValue(), '');
    await input('Who may revoke this key').fill(executor.address.toLowerCase());
    await button('Make my key').click();
    assert.match(await alert(), /The executor must not be able to revoke keys/);
    await look('executor-join');
    await input('Who may revoke this key').fill('');
    await button('Make my key').click();
    await button('Done: use my password').click();
    await see('Nothing is waiting for you.');
    const { key } = await until(async () => (await sdk.keys()).find(({ member }) => member === 'Ann'));
    assert.equal(key.controller, ZERO);
  });

  it('builds a call from an ABI in the book, and executes it', async (t) => {
    const { button, link, input, see, alert, look, agree, approveAndExecute } = await asCfo(t);
    await link('Pay').click();
    await button('Call a contract').click();
    await input('Contract').selectOption({ label: 'Pool' });
    await input('Function').selectOption('setFee(uint256)');
    await input('basisPoints').fill('thirty');
    assert.match(await alert(), /basisPoints.*must be a number/);
    await look('call-error');
    await input('basisPoints').fill('30');
    await see(/^Call setFee\(basisPoints: 30\) on Pool/);
    await look('call-draft');
    await button('Ask for approval').click();
    await see('Waiting for you');
    await agree();
    await approveAndExecute();
    assert.equal(await pool.fee(), 30n);
  });

  it('has its signers cancel a payment', async (t) => {
    const payment = signAll(await executor.requestPayments(route, [{ to: PAYEE, amount: '0.5' }]), [cfo]);
    const { id } = await sdk.send(payment);
    const { button, go, see, unfold, stage, agree, approveAndExecute } = await asCfo(t);
    await go(`requests/${id}`);
    await unfold('Without such a wallet');
    await button('Ask its signers to cancel it').click();
    await see(/^Cancel a request: Pay 0\.50 ETH to Acme/);
    await agree();
    await approveAndExecute();
    assert.equal((await approvalState(provider, payment)).state, 'cancelled');
    await go(`requests/${id}`);
    await stage('Cancelled');
  });

  it("replaces its main route from the new route's screen", async (t) => {
    const successor = routeOf([cfo, deputy], [1, 1], [1, 1]);
    await sdk.shareRoute(successor, 'With a deputy');
    const { button, link, input, go, see, look, agree, approveAndExecute } = await asCfo(t);
    await go(`team/routes/${successor.id}`);
    await input(/^I have checked this change/).check();
    await button('Accept these signers').click();
    await button('Register it').click();
    await input('Make it').selectOption('main');
    await button('Ask for approval').waitFor();
    await look('executor-route');
    await button('Ask for approval').click();
    await see('Waiting for you');
    await agree();
    await look('executor-route-request');
    assert.equal(
      await link('See who is on the new route').getAttribute('href'),
      `#/team/routes/${successor.id}`,
    );
    await approveAndExecute();
    assert.equal((await executor.routes()).routeId, successor.id);
  });
});
