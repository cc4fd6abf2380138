/** What stands above a button is what the button acts on, and what the page says of it is what the chain said. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { getAddress, Interface, MaxUint256, toBeHex } from 'ethers';
import { connectSafe, deployRegistry, executeApproval } from '../../src/chain/index.js';
import { encodeCalls, encodeFile, lockKey } from '../../src/files/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { foldApprovals, requestCancellation, type Approval, type Batch, type Hex } from '../../src/index.js';
import { signAll } from '../support/fixtures.js';
import { startInbox, type Scope } from '../support/inbox.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir, until } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { fundedSafe } from '../support/team.js';
import { lastInFirstOut } from './scope.js';
import { injectWallet } from './wallet.js';

const scope = lastInFirstOut();
const { CONSENT, PHONE, openAt, openPage } = await import('./driver.js');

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

type Visitor = Awaited<ReturnType<typeof openAt>>;
/** The title, the warnings and the button. */
const leadOf = ({ page }: Visitor) => page.getByRole('region', { name: 'What is being approved' });
const CONFIRMED = 'The network confirms that these approvers have the power to do this.';

const token = new Interface(['function transfer(address,uint256)', 'function approve(address,uint256)']);
const tokenCall = (method: string, ...values: unknown[]) => ({
  to: tokenAddress as Hex,
  value: 0n,
  data: token.encodeFunctionData(method, values) as Hex,
});
const allowance = tokenCall('approve', PAYEE, MaxUint256);

async function fromFiles(t: Scope) {
  const visitor = await openPage(t, folder, rpc);
  return {
    ...visitor,
    connect: () => visitor.useRpc(rpc),
    async open(approval: Approval | Batch) {
      writeFileSync(join(folder, 'open.json'), encodeFile(approval));
      await visitor.pick('Approval file', 'open.json');
      await leadOf(visitor).waitFor();
      if ('next' in approval && approval.next) await visitor.pick('Your key file', 'cfo.keystore.json');
    },
    close: () => visitor.button('Remove approval file').click(),
  };
}

async function fromInbox(t: Scope) {
  const team = `Team ${++teams}`;
  const link = await server.invite(team, 'cfo');
  const sdk = await connectInbox(await server.invite(team, 'robot'));
  const visitor = await openAt(t, folder, link, rpc);
  const { page, go } = visitor;
  await page.evaluate(
    ([name, text]) => localStorage.setItem(name!, text!),
    [
      `ordered-multisig/browser-key ${new URL('/', link).href} ${JSON.stringify([team, 'cfo'])}`,
      JSON.stringify({ format: 'ordered-multisig/browser-key', version: 1, keystore }),
    ],
  );
  await page.reload();
  return {
    ...{ ...visitor, sdk },
    async connect() {
      await go('you/settings');
      await visitor.useRpc(rpc);
    },
    async open(approval: Approval) {
      const { id } = await sdk.send(approval);
      await go(`requests/${id}`);
      await page.getByText(approval.digest).waitFor({ state: 'attached' });
      return id;
    },
    close: () => visitor.link('Home').click(),
  };
}

for (const [source, start] of Object.entries({ 'a file': fromFiles, 'the inbox': fromInbox }))
  describe(`an approval from ${source}`, () => {
    const isFile = start === fromFiles;

    it("is on a phone's first screen with its warning and its button, also with 200 rows", async (t) => {
      const calls = Array.from({ length: 200 }, (_, i) =>
        i === 136
          ? allowance
          : tokenCall('transfer', getAddress(toBeHex(BigInt(PAYEE) / BigInt(i + 2), 20)), 1_000_000),
      );
      const payroll = await safe.requestCalls(route, calls);
      const visitor = await start(t);
      const { page, button, input, see, onFirstScreen } = visitor;
      const title = page.getByRole('heading', { level: 1 });
      const warning = leadOf(visitor).locator('.notice.caution', {
        hasText: /unlimited|any amount|no limit|all of/i,
      });
      async function assertInSight(label: string) {
        if (!isFile) return onFirstScreen(title, warning, button(label));
        // A file's pickers come first, and take some of that screen.
        await onFirstScreen(title, warning);
        await page.setViewportSize(PHONE);
        await button(label).evaluate((element) => element.scrollIntoView({ block: 'end' }));
        assert.ok((await title.boundingBox())!.y >= 0, `the title is out of sight of ${label}`);
      }
      await visitor.connect();
      await visitor.open(payroll);
      await see(CONFIRMED);
      await visitor.agree();
      if (!isFile) await visitor.look('payroll');
      await assertInSight('Approve');
      await input('Password').fill('pass');
      await button('Approve').click();
      await visitor.stage('Ready to execute');
      await see(CONFIRMED);
      await assertInSight('Execute');
    });

    it('is never shown with the one before it', async (t) => {
      const visitor = await start(t);
      const { page, button, see, has, open, close } = visitor;
      await injectWallet(page, provider, wallet.address);
      const told = /\/approvals\/.*\/(executed|transaction)/;
      await page.context().route(told, (each) => each.abort());
      const [first, next] = [signed(await pay('0.111')), await pay('0.222')];
      await open(first);
      await provider.send('evm_setAutomine', [false]);
      t.after(() => provider.send('evm_setAutomine', [true]));
      await button('Execute').click();
      await see('What your wallet has sent');
      await open(next);
      await leadOf(visitor).getByText('0.222').waitFor();
      assert.equal(await has('Your transaction'), false);
      await provider.send('evm_mine', []);
      // It ends out of sight, with its worker, and must wait to be seen.
      await until(() => page.workers().length === 1);
      await close();
      await see('It has been executed.');
      if (!isFile) await see('The inbox was not told');
      await open(next);
      assert.doesNotMatch(await page.locator('main').innerText(), /0\.111|been executed|was not told/);
    });

    it('waits for the chain, and asks again for a tick when the words change', async (t) => {
      const visitor = await start(t);
      const { page, button, input, see, open } = visitor;
      let release = () => {};
      const held = new Promise<void>((resolve) => (release = resolve));
      await page.context().route(`${rpc}/**`, (each) => held.then(() => each.abort()));
      await visitor.connect();
      await open(await safe.requestCalls(route, [allowance, tokenCall('transfer', PAYEE, 5_000_000)]));
      await see('Checking it with the network');
      assert.ok(await button('Approve').isDisabled());
      if (isFile) await visitor.look('asking');
      release();
      await see('The network could not be asked');
      await visitor.agree();
      await page.context().unrouteAll();
      await visitor.comeBack();
      await leadOf(visitor).getByText('USDC').first().waitFor();
      assert.deepEqual(
        [await input(CONSENT).isChecked(), await button('Approve').isEnabled()],
        [false, true],
      );
    });

    it('says what a cancellation cancels', async (t) => {
      const visitor = await start(t);
      const approval = await pay('0.555');
      if ('sdk' in visitor) await visitor.sdk.send(approval);
      await visitor.open(requestCancellation(approval));
      if (isFile) {
        await leadOf(visitor).getByText('names only a nonce').waitFor();
        writeFileSync(join(folder, 'cancelled.json'), encodeFile(approval));
        await visitor.pick('The approval that it cancels', 'cancelled.json');
      }
      await leadOf(visitor)
        .getByText(/^Cancel .*Pay 0\.555/)
        .waitFor();
      if (isFile) await visitor.look('cancellation');
    });

    it('is not signed once it has been paid, even since it was opened', async (t) => {
      const { page, button, input, see, alert, stage, open, connect, comeBack } = await start(t);
      const approval = await pay('0.333');
      await connect();
      await open(approval);
      await see(CONFIRMED);
      // The page does not ask the chain while it is out of sight, so it misses the payment.
      await page.evaluate(
        "Object.defineProperty(document, 'hidden', { value: true, configurable: true }), 0",
      );
      await executeApproval(wallet, signed(approval));
      await input('Password').fill('pass');
      await button('Approve').click();
      assert.match(await alert(), /Nothing was signed.*executed/);
      await page.evaluate('delete document.hidden');
      await comeBack();
      await stage('Paid');
      assert.equal(await button('Approve').count(), 0);
    });
  });

describe('what is not confirmed', () => {
  it('lists each member of a batch, the paid first', async (t) => {
    const { page, see, open, connect, look } = await fromFiles(t);
    const [unpaid, paid] = [signed(await pay('0.6')), signed(await pay('0.7'))];
    await executeApproval(wallet, paid);
    await connect();
    await open(foldApprovals(route, [unpaid, paid]));
    await see(/Partly paid\..*This is not final\./);
    assert.match(
      await page.getByRole('list', { name: 'The state of each approval' }).innerText(),
      /^Approval 2: Executed\..*\nApproval 1: Ready\./,
    );
    await look('partly-paid');
  });

  it('warns a signer of what would fail, and keeps open what is blocked for now', async (t) => {
    const visitor = await fromInbox(t);
    const { input, see, stage, comeBack } = visitor;
    const approval = await pay('0.8');
    const before = await provider.send('evm_snapshot', []);
    t.after(() => provider.send('evm_revert', [before]));
    await provider.send('anvil_setBalance', [safeAddress, '0x0']);
    await visitor.connect();
    await visitor.open(approval);
    await leadOf(visitor).getByText('As things stand it would fail').waitFor();
    await visitor.agree();
    await visitor.look('would-fail');

    // As in Safe's own settings, with no restart to void what is outstanding.
    const off = await safe.owners.disableModule();
    await runAsOwners(encodeCalls({ ...off, calls: off.calls.slice(-1) }));
    await comeBack();
    await stage('Blocked for now');
    await leadOf(visitor).getByText('This is not final.').waitFor();
    assert.equal(await input(CONSENT).isChecked(), false);
    await see('Stop it for good');
    await visitor.look('blocked');
  });

  it("can still be cancelled, whatever the inbox's word", async (t) => {
    const { sdk, button, see, stage, open, connect, look } = await fromInbox(t);
    const approval = signed(await pay('0.444'));
    await sdk.markExecuted(await open(approval), toBeHex(1, 32));
    const unconfirmed = 'the network has not confirmed that';
    await see(unconfirmed);
    await button('Stop this payment').waitFor();
    await connect();
    await open(approval);
    await stage('Ready to execute');
    await see(unconfirmed);
    await button('Stop this payment').waitFor();
    await look('reported');
  });
});
