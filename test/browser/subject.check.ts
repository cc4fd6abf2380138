/** What stands at a button is what the button acts on, and what the page says of it is what the chain said. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { getAddress, Interface, MaxUint256, toBeHex } from 'ethers';
import { connectSafe, deployRegistry, executeApproval } from '../../src/chain/index.js';
import { encodeCalls, encodeFile, lockKey } from '../../src/files/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { foldApprovals, requestCancellation, type Approval, type Batch } from '../../src/index.js';
import { signAll } from '../support/fixtures.js';
import { startInbox, type Scope } from '../support/inbox.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { fundedSafe } from '../support/team.js';
import { lastInFirstOut } from './scope.js';
import { injectWallet } from './wallet.js';

const scope = lastInFirstOut();
const { CONSENT, openAt, openPage } = await import('./driver.js');

const { url: rpc, wallet, provider, stop } = await startAnvil();
scope.after(stop);
const server = await startInbox(scope);
const { safeAddress, tokenAddress, runAsOwners } = await fundedSafe(wallet);
const safe = await connectSafe(provider, safeAddress);
const cfo = standardKey(1, 'cfo', wallet.address);
const route = routeOf([cfo], [1, 1]);
await (await deployRegistry(wallet)).publishRoute(route);
await runAsOwners(encodeCalls(await safe.owners.addModule(route)));

const folder = tempDir();
const keystore = encodeFile(await lockKey(cfo, 'pass'));
writeFileSync(join(folder, 'cfo.keystore.json'), keystore);
const pay = (amount: string) => safe.requestPayments(route, [{ to: PAYEE, amount }]);
const signed = (approval: Approval) => signAll(approval, [cfo]);
let teams = 0;

type Driver = Awaited<ReturnType<typeof openAt>>;
const subjectOf = ({ page }: Driver, verb: string) =>
  page.getByRole('group', { name: `What you are about to ${verb}` });

async function fromFiles(t: Scope) {
  const driver = await openPage(t, folder, rpc);
  return {
    ...driver,
    async open(approval: Approval | Batch) {
      writeFileSync(join(folder, 'open.json'), encodeFile(approval));
      await driver.pick('Approval file', 'open.json');
      await driver.page.getByRole('region', { name: 'Route', exact: true }).waitFor();
      if ('next' in approval && approval.next) await driver.pick('Your keystore', 'cfo.keystore.json');
    },
    close: () => driver.button('Remove approval file').click(),
  };
}

async function fromInbox(t: Scope) {
  const team = `Team ${++teams}`;
  const link = await server.invite(team, 'cfo');
  const sdk = await connectInbox(await server.invite(team, 'robot'));
  const driver = await openAt(t, folder, link, rpc);
  const { page, button } = driver;
  await page.evaluate(
    ([name, text]) => localStorage.setItem(name!, text!),
    [
      `ordered-multisig/browser-key ${new URL('/', link).href} ${JSON.stringify([team, 'cfo'])}`,
      JSON.stringify({ format: 'ordered-multisig/browser-key', version: 1, keystore }),
    ],
  );
  await page.reload();
  const close = () => button('Back to the list').click();
  return {
    ...{ ...driver, sdk, close },
    async open(approval: Approval) {
      const { id } = await sdk.send(approval);
      if (await button('Back to the list').isVisible()) await close();
      await button('All').click();
      await page.locator(`button[aria-describedby="item-${id}"]`).click();
      await page.getByRole('region', { name: 'Route', exact: true }).waitFor();
      return id;
    },
  };
}

/** On a phone, with the button at the foot of the screen, the headline and a warning are in sight too. */
async function assertBeside(driver: Driver, verb: string, label: string) {
  const { page, button } = driver;
  await page.setViewportSize({ width: 390, height: 664 });
  await button(label).click({ trial: true });
  await button(label).evaluate((element) => element.scrollIntoView({ block: 'end' }));
  const headline = await page.locator('.headline').innerText();
  const subject = subjectOf(driver, verb);
  for (const part of [
    subject.getByText(headline, { exact: true }),
    subject.getByText(/unlimited|any amount|no limit|all of/i).last(),
  ]) {
    const { y, height } = (await part.boundingBox())!;
    assert.ok(y >= 0 && y + height <= 664, `to ${verb}, it is at ${y}`);
  }
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `beside-${verb}-${teams}.png`) });
}

for (const [source, start] of Object.entries({ 'a file': fromFiles, 'the inbox': fromInbox }))
  describe(`an approval from ${source}`, () => {
    it('stands at each button, under 200 rows on a phone', async (t) => {
      const token = new Interface([
        'function transfer(address,uint256)',
        'function approve(address,uint256)',
      ]);
      const calls = Array.from({ length: 200 }, (_, i) => ({
        to: tokenAddress as `0x${string}`,
        value: 0n,
        data: (i === 136
          ? token.encodeFunctionData('approve', [PAYEE, MaxUint256])
          : token.encodeFunctionData('transfer', [
              getAddress(toBeHex(BigInt(PAYEE) / BigInt(i + 2), 20)),
              1_000_000,
            ])) as `0x${string}`,
      }));
      const payroll = await safe.requestCalls(route, calls);
      const driver = await start(t);
      await driver.useRpc(rpc);
      await driver.open(payroll);
      await assertBeside(driver, 'sign', 'Sign');
      await driver.input('Password').fill('pass');
      await driver.input(CONSENT).check();
      await driver.button('Sign').click();
      await assertBeside(driver, 'execute', 'Execute with my wallet');
      if (start === fromFiles) return;
      await driver.page.getByText('Cancel it on-chain', { exact: true }).click();
      await assertBeside(driver, 'cancel', 'Cancel with my wallet');
    });

    it('is never shown with the one before it', async (t) => {
      const driver = await start(t);
      const { page, button, see, has, open, close } = driver;
      await injectWallet(page, provider, wallet.address);
      await page.context().route(/\/approvals\/.*\/(executed|transaction)/, (each) => each.abort());
      const [first, next] = [signed(await pay('0.111')), await pay('0.222')];
      await open(first);
      await provider.send('evm_setAutomine', [false]);
      t.after(() => provider.send('evm_setAutomine', [true]));
      await button('Execute with my wallet').click();
      await see('Sent as transaction');
      await open(next);
      await subjectOf(driver, 'sign').getByText('0.222').waitFor();
      assert.equal(await has('Your transaction'), false);
      await provider.send('evm_mine', []);
      await close();
      await see('Executed in transaction');
      if (start === fromInbox) await see('The inbox was not told');
      await open(next);
      await subjectOf(driver, 'sign').waitFor();
      assert.doesNotMatch(await page.locator('main').innerText(), /0\.111|Executed|was not told/);
    });

    it('waits for the chain, and asks again for a tick when the words change', async (t) => {
      const driver = await start(t);
      const { page, button, input, open, useRpc } = driver;
      await open(await safe.requestPayments(route, [{ to: PAYEE, amount: '5', token: tokenAddress }]));
      await input(CONSENT).check();
      let release = () => {};
      const held = new Promise<void>((resolve) => (release = resolve));
      await page.context().route(`${rpc}/**`, (each) => held.then(() => each.continue()));
      await useRpc(rpc);
      await subjectOf(driver, 'sign').getByText('The chain has not answered yet.').waitFor();
      assert.ok(await button('Sign').isDisabled());
      release();
      await subjectOf(driver, 'sign').getByText('USDC').first().waitFor();
      assert.deepEqual([await input(CONSENT).isChecked(), await button('Sign').isEnabled()], [false, true]);
    });

    it('says what a cancellation cancels', async (t) => {
      const driver = await start(t);
      const approval = await pay('0.555');
      if ('sdk' in driver) await driver.sdk.send(approval);
      await driver.open(requestCancellation(approval));
      if (!('sdk' in driver)) {
        await subjectOf(driver, 'sign').getByText('names only a nonce').waitFor();
        writeFileSync(join(folder, 'cancelled.json'), encodeFile(approval));
        await driver.pick('The approval that it cancels', 'cancelled.json');
        await driver.see(/^Cancel .*Pay 0\.555/);
        await driver.pick('Your keystore', 'cfo.keystore.json');
      }
      await subjectOf(driver, 'sign')
        .getByText(/^Cancel .*Pay 0\.555/)
        .waitFor();
    });

    it('is not signed once it has been paid, even since it was opened', async (t) => {
      const { page, button, input, see, has, open, useRpc } = await start(t);
      const approval = await pay('0.333');
      await useRpc(rpc);
      await open(approval);
      await see('Pending.');
      await executeApproval(wallet, signed(approval));
      await input('Password').fill('pass');
      await input(CONSENT).check();
      await button('Sign').click();
      const outcome = page.getByText(/Nothing was signed|Your signature is|Executed\./).first();
      assert.match(await outcome.innerText(), /Nothing was signed.*executed/);
      await button('Ask the chain again').click();
      await see('Executed.');
      assert.equal(await has('Sign'), false);
    });
  });

describe('what is not confirmed', () => {
  it('lists each member of a batch, the paid first', async (t) => {
    const { page, see, open, useRpc } = await fromFiles(t);
    const [unpaid, paid] = [signed(await pay('0.6')), signed(await pay('0.7'))];
    await executeApproval(wallet, paid);
    await useRpc(rpc);
    await open(foldApprovals(route, [unpaid, paid]));
    await see(/Partly paid\..*This is not final\./);
    assert.match(
      await page.getByRole('list', { name: 'The state of each approval' }).innerText(),
      /^Approval 2: Executed\..*\nApproval 1: Ready\./,
    );
  });

  it('keeps open what is blocked for now', async (t) => {
    const driver = await fromInbox(t);
    const approval = await pay('0.8');
    // As in Safe's own settings, with no restart to void what is outstanding.
    const before = await provider.send('evm_snapshot', []);
    const off = await safe.owners.disableModule();
    await runAsOwners(encodeCalls({ ...off, calls: off.calls.slice(-1) }));
    t.after(() => provider.send('evm_revert', [before]));
    await driver.useRpc(rpc);
    await driver.open(approval);
    await subjectOf(driver, 'sign')
      .getByText(/Blocked for now\..*This is not final\./)
      .waitFor();
    for (const text of ['Cancel it on-chain', 'Ask the chain again']) await driver.see(text);
  });

  it("can still be cancelled, whatever the inbox's word", async (t) => {
    const { sdk, see, open, useRpc } = await fromInbox(t);
    await sdk.markExecuted(await open(signed(await pay('0.444'))), toBeHex(1, 32));
    for (const text of ['No chain has confirmed it', 'Cancel it on-chain']) await see(text);
    await useRpc(rpc);
    for (const text of ['Ready.', 'No chain has confirmed it']) await see(text);
  });
});
