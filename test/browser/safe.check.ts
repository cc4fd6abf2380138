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
import { openPage } from './driver.js';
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

describe('the page, with a chain', () => {
  it("reads a call with the reader's ABIs, until they are removed", async (t) => {
    const abi = new Interface(['function split((address to, uint16 share)[] legs, string note)']);
    const data = abi.encodeFunctionData('split', [[5, 15, 30, 50].map((share) => [PAYEE, share]), 'Vote 12']);
    const calls = [{ to: tokenAddress, value: 0n, data }];
    const terms = { chainId: 31337n, memo: '', nonce: 1, deadline: Math.floor(Date.now() / 1000) + 86_400 };
    write('split.json', encodeFile(requestSafeCalls(route, { safe: safeAddress, calls, ...terms })));
    write('splitter.json', abi.formatJson());
    write('pool.json', '["function setFee(uint256)"]');
    const { button, pick, see, alert, look, useRpc } = await openPage(t, folder, url);

    await pick('Approval file', 'split.json');
    await pick('Contract ABI', 'route.json');
    assert.match(await alert(), /route\.json: An ABI is a list/);
    await pick('Contract ABI', 'splitter.json');
    await see(/^Call split/);
    await pick('Contract ABI', 'pool.json');
    await see('ABIs added: 2.');
    await useRpc(url);
    for (const text of ['this route is in force', /^Call split/, 'share: 50']) await see(text);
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
    const { page, agree, button, input, pick, see, alert, has, look, useRpc } = await openPage(
      t,
      folder,
      url,
      dead,
    );
    const headline = page.locator('.headline');
    async function isOnFirstScreen() {
      await page.setViewportSize({ width: 360, height: 640 });
      await page.evaluate('scrollTo(0, 0)');
      const { y, height } = (await headline.boundingBox())!;
      assert.ok(y >= 0 && y + height <= 640, `the sentence ends at ${y + height}`);
    }

    await pick('Approval file', 'invoice.json');
    for (const text of ['Its amounts are in raw units', 'the one that the sender chose']) await see(text);
    await isOnFirstScreen();
    await look('safe-raw');
    await useRpc(dead);
    await see(/not known.*cannot be reached/);
    assert.match(await headline.innerText(), /raw units/);
    assert.equal(await page.getByText('there is no RPC').count(), 0);
    await look('safe-unreachable');

    await pick('Address book', 'route.json');
    assert.match(await alert(), /route\.json/);
    await pick('Address book', 'book.csv');
    await useRpc(url);
    for (const text of [/^Pay 1,250\.50 USDC to Acme/, 'Pending.', 'this route is in force', tokenAddress])
      await see(text);
    await isOnFirstScreen();
    assert.equal(await page.getByText('calls[0].data').isVisible(), false);
    await page.mouse.move(0, 0);
    await look('safe-pending');
    await page.getByText('Every field, as it is signed').click();
    await see('calls[0].data');
    await look('safe-fields');

    await pick('Your keystore', 'cfo.keystore.json');
    await input('Password').fill('pass');
    await agree();
    await button('Sign').click();
    await see('Ready.');
    await look('safe-ready');
    const execute = () => button('Execute with my wallet').click();
    await execute();
    assert.match(await alert(), /has no wallet/);

    const injected = await injectWallet(page, provider, wallet.address);
    injected.otherChain = '0x1';
    for (const method of ['eth_requestAccounts', 'wallet_switchEthereumChain', 'eth_sendTransaction']) {
      injected.declines.add(method);
      await execute();
      assert.match(await alert(), /declined in the wallet/);
      assert.equal(injected.calls.at(-1)!.method, method);
    }
    await look('safe-declined');

    await provider.send('evm_setAutomine', [false]);
    t.after(() => provider.send('evm_setAutomine', [true]));
    await execute();
    await see('Sent as transaction');
    const [sent] = (await provider.send('eth_getBlockByNumber', ['pending', false])).transactions;
    await see(sent);
    assert.equal(
      injected.calls.findLast(({ method }) => method === 'eth_sendTransaction')!.params[0].chainId,
      '0x7a69',
    );
    await look('safe-sent');
    await input('Registry address').fill('0x');
    await button('Use neither').click();
    await pick('Trusted route file', 'route.json');
    await see('The route matches');
    await see(sent);
    assert.equal(await token.balanceOf(PAYEE), 0n);
    await provider.send('evm_mine', []);
    await see(`It was executed in transaction ${sent}`);
    assert.equal(await token.balanceOf(PAYEE), 1_250_500_000n);
    await button('Use my wallet').click();
    await see('calls itself USDC');
    await look('safe-executed');
    await button('Close').click();
    await see('Executed.');
    assert.equal(await has('Execute'), false);
  });

  it('totals a list, sends nothing for a stranger, and says when it is cancelled', async (t) => {
    write(
      'march.csv',
      `token_address,receiver,amount\n${tokenAddress},${PAYEE},10\n${tokenAddress},${wallet.address},5.25\n`,
    );
    await oms.expect(0, `${pay} --csv march.csv --out march.json`);
    write('march.json', encodeFile(signed('march.json')));
    const { page, button, pick, see, alert, has, look } = await openPage(t, folder);
    const injected = await injectWallet(page, provider, PAYEE);
    await button('Use my wallet').click();
    await pick('Approval file', 'march.json');
    await see('Ready.');
    assert.match(await page.getByRole('list', { name: 'Totals' }).innerText(), /15\.25 USDC/);
    await button('Execute with my wallet').click();
    assert.match(await alert(), /may not submit/);
    assert.ok(!injected.calls.some(({ method }) => method === 'eth_sendTransaction'));
    await look('safe-list');

    await oms.expect(0, 'cancel march.json --out cancel.json');
    await runAsOwners(read('cancel.json'));
    await button('Ask the chain again').click();
    await see('Cancelled.');
    assert.equal(await has('Execute'), false);
    await look('safe-cancelled');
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
    const { page, button, pick, see, has, look, useRpc } = await openPage(t, folder, url);
    await injectWallet(page, provider, wallet.address);
    await useRpc(url);
    await pick('Approval file', 'batch.json');
    for (const text of ['Ready.', 'this route is in force']) await see(text);
    await look('treasury-batch');
    assert.equal((await oms.json('status batch.json')).state, 'ready');
    await provider.send('evm_setAutomine', [false]);
    await button('Execute with my wallet').click();
    await see('Sent as transaction');
    await button('Remove approval file').click();
    await provider.send('evm_mine', []);
    await see('Executed in transaction');
    assert.equal(await provider.getBalance(PAYEE), 500_000_000_000_000_000n);
    await button('Close').click();
    await pick('Approval file', 'batch.json');
    await see('Executed.');
    assert.equal((await oms.json('status batch.json')).state, 'executed');

    await pick('Approval file', 'stray.json');
    for (const text of [/Blocked for now\..*another route/, 'the one that the sender chose']) await see(text);
    await look('treasury-dead');
    await provider.send('evm_increaseTime', [2 * 86_400]);
    await provider.send('evm_mine', []);
    await pick('Approval file', 'late.json');
    await see(/Expired\. Its deadline was/);
    assert.equal(await has('Sign'), false);
    await look('treasury-expired');
  });
});
