/** Payments from a real Safe and a Treasury, read, signed and executed in the page. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { Interface } from 'ethers';
import { connectSafe, deployRegistry } from '../../src/chain/index.js';
import { decodeFile, encodeCalls, encodeFile, lockKey } from '../../src/files/index.js';
import { foldApprovals } from '../../src/index.js';
import { requestSafeCalls } from '../../src/requests/safe.js';
import { omsIn } from '../support/cli.js';
import { signAll } from '../support/fixtures.js';
import { PAYEE, preparePayment } from '../support/payment.js';
import { deadUrl, startAnvil, tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { fundedSafe } from '../support/team.js';
import { CONSENT, openPage } from './driver.js';
import { injectWallet } from './wallet.js';

const { url, wallet, provider, stop } = await startAnvil();
after(stop);
const signers = [standardKey(1, 'clerk'), standardKey(2, 'cfo')];
const [route, recovery] = [routeOf(signers, [1, 1], [1, 1]), routeOf(signers, [1, 2])];
const registry = await deployRegistry(wallet);
for (const each of [route, recovery]) await registry.publishRoute(each);
const { safeAddress, token, tokenAddress, runAsOwners } = await fundedSafe(wallet);
await runAsOwners(encodeCalls(await (await connectSafe(wallet, safeAddress)).owners.addModule(route)));

const folder = tempDir();
const oms = omsIn(folder, { OMS_RPC_URL: url });
const read = (name: string) => readFileSync(join(folder, name), 'utf8');
const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
const signed = (name: string, by = signers) => signAll(decodeFile('approval', read(name)), by);
const pay = `pay --safe ${safeAddress} --route route.json`;
write('route.json', encodeFile(route));
write('book.csv', `address,name,chainId\n${PAYEE},Acme,31337\n`);

const CONFIRMED = 'The network confirms that these approvers have the power to do this.';
const UNTRUSTED = 'Who signs this is as its sender chose.';

describe('the page, with a chain', () => {
  it("reads a call with the reader's ABIs, until they are removed", async (t) => {
    const abi = new Interface(['function split((address to, uint16 share)[] legs, string note)']);
    const data = abi.encodeFunctionData('split', [[5, 15, 30, 50].map((share) => [PAYEE, share]), 'Vote 12']);
    const calls = [{ to: tokenAddress, value: 0n, data }];
    const terms = { chainId: 31337n, memo: '', nonce: 1, deadline: Math.floor(Date.now() / 1000) + 86_400 };
    write('split.json', encodeFile(requestSafeCalls(route, { safe: safeAddress, calls, ...terms })));
    write('splitter.json', abi.formatJson());
    write('pool.json', '["function setFee(uint256)"]');
    const { button, pick, see, unfold, alert, look, useRpc } = await openPage(t, folder, url);

    await pick('Approval file', 'split.json');
    await unfold(/^Connect to the network/);
    await pick('Contract ABI', 'route.json');
    assert.match(await alert(), /route\.json: An ABI is a list/);
    await pick('Contract ABI', 'splitter.json');
    await see(/^Call split/);
    await pick('Contract ABI', 'pool.json');
    await see('Added ABIs: 2.');
    await useRpc(url);
    for (const text of [CONFIRMED, /^Call split/, 'share: 50']) await see(text);
    await look('safe-abi');
    await button('Remove the ABIs').click();
    await see(/^Make a call that cannot be read/);
  });

  it('reads, signs and executes a payment from a Safe', async (t) => {
    await oms.expect(
      0,
      `${pay} --to ${PAYEE} --amount 1250.50 --token ${tokenAddress} --memo Fit-out --out invoice.json`,
    );
    write('invoice.json', encodeFile(signed('invoice.json', signers.slice(0, 1))));
    write('cfo.keystore.json', encodeFile(await lockKey(signers[1]!, 'pass')));
    const dead = await deadUrl();
    const visitor = await openPage(t, folder, url, dead);
    const { page, button, input, pick, see, unfold, alert, stage, look, useRpc, onFirstScreen } = visitor;
    const title = page.getByRole('heading', { level: 1 });

    await pick('Approval file', 'invoice.json');
    for (const text of ['An amount here cannot be read.', UNTRUSTED, 'No network was asked']) await see(text);
    await onFirstScreen(title, page.getByText('An amount here cannot be read.'));
    await pick('Your key file', 'cfo.keystore.json');
    await input('Password').fill('pass');
    await button('Approve').click();
    assert.equal(await input('Password').inputValue(), 'pass', 'nothing happens before the box is ticked');
    assert.equal(await input(/^This page cannot tell what this amount is worth/).isChecked(), false);
    await look('safe-raw');
    await useRpc(dead);
    await see(/not known.*cannot be reached/);
    await see('An amount here cannot be read.');
    assert.match(await title.innerText(), /^1,250,500,000 /);
    assert.equal(await page.getByText(/there is no RPC|No network was asked/).count(), 0);
    await look('safe-unreachable');

    await pick('Address book', 'route.json');
    assert.match(await alert(), /route\.json/);
    await pick('Address book', 'book.csv');
    await useRpc(url);
    for (const text of [/^1,250\.50 USDC to Acme/, 'Needs approval', CONFIRMED, tokenAddress])
      await see(text);
    await pick('Your key file', 'cfo.keystore.json');
    await onFirstScreen(title, button('Approve'));
    assert.equal(await input(CONSENT).count(), 0, 'what is read in full, with no caution, needs no tick');
    assert.equal(await page.getByText('calls[0].data').isVisible(), false);
    await page.mouse.move(0, 0);
    await look('safe-pending');
    await unfold('Addresses and signed fields');
    await see('calls[0].data');

    await input('Password').fill('pass');
    await button('Approve').click();
    await stage('Ready to execute');
    await see('This needs a wallet, and this browser has none.');
    assert.ok(await button('Execute').isDisabled());
    await look('safe-ready');
    const execute = () => button('Execute').click();

    const injected = await injectWallet(page, provider, wallet.address);
    injected.otherChain = '0x1';
    for (const method of ['eth_requestAccounts', 'wallet_switchEthereumChain', 'eth_sendTransaction']) {
      injected.declines.add(method);
      await execute();
      assert.match(await alert(), /declined in the wallet/);
      assert.equal(injected.calls.findLast((call) => call.method !== 'eth_accounts')!.method, method);
    }
    await look('safe-declined');

    await provider.send('evm_setAutomine', [false]);
    t.after(() => provider.send('evm_setAutomine', [true]));
    await execute();
    await unfold('What your wallet has sent');
    const [sent] = (await provider.send('eth_getBlockByNumber', ['pending', false])).transactions;
    await see(sent);
    assert.equal(
      injected.calls.findLast(({ method }) => method === 'eth_sendTransaction')!.params[0].chainId,
      '0x7a69',
    );
    await look('safe-sent');
    await button('Use neither').click();
    await pick('Trusted route file', 'route.json');
    await see('These are the signers in your own route file.');
    await unfold('What your wallet has sent');
    await see(sent);
    assert.equal(await token.balanceOf(PAYEE), 0n);
    await provider.send('evm_mine', []);
    await stage('Paid');
    await see('Its receipt');
    await see(sent);
    assert.equal(await token.balanceOf(PAYEE), 1_250_500_000n);
    await button('Close').click();
    await stage('Paid');
    assert.equal(await button('Execute').count(), 0, 'the receipt holds, with no network to ask');
    await button('Use my wallet').click();
    await see('calls itself USDC');
    await look('safe-executed');
  });

  it('totals a list, sends nothing for a stranger, and says when it is cancelled', async (t) => {
    write(
      'march.csv',
      `token_address,receiver,amount\n${tokenAddress},${PAYEE},10\n${tokenAddress},${wallet.address},5.25\n`,
    );
    await oms.expect(0, `${pay} --csv march.csv --out march.json`);
    write('march.json', encodeFile(signed('march.json')));
    const { page, button, pick, see, unfold, alert, stage, comeBack, look } = await openPage(t, folder);
    const injected = await injectWallet(page, provider, PAYEE);
    await unfold(/^Connect to the network/);
    await button('Use my wallet').click();
    await pick('Approval file', 'march.json');
    await stage('Ready to execute');
    await see(CONFIRMED);
    assert.match(await page.getByRole('heading', { level: 1 }).innerText(), /15\.25 USDC/);
    await button('Execute').click();
    assert.match(await alert(), /may not submit/);
    assert.ok(!injected.calls.some(({ method }) => method === 'eth_sendTransaction'));
    await button('Close').click();
    // Now that the wallet has given its account, it is told before the click.
    await see(/Only the Safe's owners.*may not\./);
    assert.ok(await button('Execute').isDisabled());
    await look('safe-list');

    await oms.expect(0, 'cancel march.json --out cancel.json');
    await runAsOwners(read('cancel.json'));
    await comeBack();
    await stage('Cancelled');
    assert.equal(await button('Execute').count(), 0);
    await look('safe-cancelled');
  });

  it('asks none of two wallets anything until one is chosen, and takes one of the older kind', async (t) => {
    const safe = await connectSafe(provider, safeAddress);
    for (const name of ['first', 'second']) {
      const approval = await safe.requestPayments(route, [{ to: wallet.address, amount: '0.1' }]);
      write(`${name}.json`, encodeFile(signAll(approval, signers)));
    }
    const { page, button, pick, see, stage, look, useRpc } = await openPage(t, folder, url);
    const [other, mine] = [
      await injectWallet(page, provider, PAYEE, 'Other wallet'),
      await injectWallet(page, provider, wallet.address, 'My wallet'),
    ];
    // For a moment, the first was the only one.
    other.calls.length = 0;
    await page.reload();
    await useRpc(url);
    await pick('Approval file', 'first.json');
    for (const text of [CONFIRMED, 'Choose a wallet first.']) await see(text);
    assert.ok(await button('Execute').isDisabled());
    assert.deepEqual([other.calls, mine.calls], [[], []]);
    await look('two-wallets');
    await button('My wallet').first().click();
    await button('Execute').click();
    await stage('Paid');
    assert.deepEqual(other.calls, []);

    const older = await openPage(t, folder);
    await injectWallet(older.page, provider, wallet.address, 'window.ethereum');
    await older.pick('Approval file', 'second.json');
    await older.button('Execute').click();
    await older.stage('Paid');
  });

  it('executes a Treasury batch while its file is closed, and tells dead from expired', async (t) => {
    await preparePayment(wallet, [registry.address, route.id, recovery.id], join(folder, 'payment.json'));
    write('recovery.json', encodeFile(recovery));
    await Promise.all(
      Object.entries({ a: 'route', b: 'route', late: 'route', stray: 'recovery' }).map(([name, on]) =>
        oms.expect(
          0,
          `request --route ${on}.json --typed-data payment.json --deadline 1d --out ${name}.json`,
        ),
      ),
    );
    write('batch.json', encodeFile(foldApprovals(route, [signed('a.json'), signed('b.json')])));
    const { page, button, input, pick, see, unfold, stage, look, useRpc } = await openPage(t, folder, url);
    await injectWallet(page, provider, wallet.address);
    await useRpc(url);
    await pick('Approval file', 'batch.json');
    for (const text of ['Ready to execute', CONFIRMED]) await see(text);
    assert.equal((await oms.json('status batch.json')).state, 'ready');
    await provider.send('evm_setAutomine', [false]);
    await button('Execute').click();
    await unfold('What your wallet has sent');
    await button('Remove approval file').click();
    await provider.send('evm_mine', []);
    await see('It has been executed.');
    assert.equal(await provider.getBalance(PAYEE), 500_000_000_000_000_000n);
    await button('Close').click();
    await pick('Approval file', 'batch.json');
    await stage('Done');
    assert.equal((await oms.json('status batch.json')).state, 'executed');

    await pick('Approval file', 'stray.json');
    for (const text of ['Blocked for now', /another route/, UNTRUSTED]) await see(text);
    await provider.send('evm_increaseTime', [2 * 86_400]);
    await provider.send('evm_mine', []);
    await pick('Approval file', 'late.json');
    await stage('Expired');
    await see('Its deadline was');
    assert.equal(await input('Your key file').count(), 0);
    await look('treasury-expired');
  });
});
