/** A new team, from one invitation to its first payment, in the page alone. Each test goes on from the one before. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { Wallet } from 'ethers';
import { connectSafe, queueApproval } from '../../src/chain/index.js';
import { restoreKey } from '../../src/files/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import {
  createRoute,
  keygen,
  requestApproval,
  signApproval,
  standardParams,
  type Hex,
} from '../../src/index.js';
import { startInbox } from '../support/inbox.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir } from '../support/processes.js';
import { fundedSafe } from '../support/team.js';
import { asMember, type Member } from './member.js';
import { lastInFirstOut } from './scope.js';
import { injectWallet } from './wallet.js';

const scope = lastInFirstOut();
const { CONSENT, openAt, openOnPhone } = await import('./driver.js');

const { url: rpc, wallet, provider, stop } = await startAnvil();
scope.after(stop);
const { safeAddress, token, tokenAddress, runAsOwners } = await fundedSafe(wallet);
const server = await startInbox(scope, { endpoints: [{ url: rpc }], limits: { followMs: 1000 } });
const account = { chainId: '31337', address: safeAddress as Hex };
const folder = tempDir();
const PASSWORD = 'open sesame';
const DAY = 86_400;
const THIEF = Wallet.createRandom().address;

const first = await server.invite('Finance', 'CFO', account, { isAdmin: true });
const cfo = await asMember(await openAt(scope, folder, first));
let clerk: Member, manager: Member, owner: Member;
const phrases: string[] = [];

const inbox = await connectInbox(first);
const safe = await connectSafe(provider, safeAddress);
const mainRoute = async () => (await inbox.route((await inbox.routes())[0]!.routeId)).route;
const paid = () => token.balanceOf(PAYEE);

async function makeKey(member: Member, way: 'use a passkey' | 'use my password', look = false) {
  await member.press('Yes, this is our account');
  for (const label of ['New password', 'Repeat the password']) await member.input(label).fill(PASSWORD);
  if (look) await member.lookPlain('join');
  await member.press('Make my key');
  await member.see('Write down your recovery phrase');
  phrases.push((await member.page.locator('.phrase li').allInnerTexts()).join(' '));
  if (look) await member.lookPlain('join-phrase');
  await member.press(`Done: ${way}`);
  await member.see('Nothing is waiting for you.');
}

async function invite(name: string): Promise<string> {
  await cfo.tab('Team');
  await cfo.input('Invite someone').fill(name);
  await cfo.press('Invite');
  await cfo.see(`Send this link to ${name} privately`);
  return cfo.input('Their link').inputValue();
}

/** From Home. */
async function approve(member: Member, text: string) {
  await member.region('Waiting for you').locator('a.row').filter({ hasText: text }).click();
  await approveOpen(member);
}

async function approveOpen(member: Member) {
  if (member !== manager) await member.input('Password').fill(PASSWORD);
  await member.press('Approve');
  await member.see('You have approved it.');
}

async function ask(amount: string, memo: string) {
  await clerk.tab('Pay');
  await clerk.choose('Payee', 'Acme Ltd');
  await clerk.input('Amount').fill(amount);
  await clerk.choose('Token', 'USDC');
  await clerk.input('Memo').fill(memo);
  await clerk.press('Ask for approval');
  await clerk.stage('Waiting for you');
}

async function transact(member: Member, label: string, outcome: string) {
  await member.press(label);
  await member.region('Your transaction').getByText(outcome).waitFor();
}

describe('a new team', () => {
  it('has its admin join, and invite the others', async () => {
    await cfo.see(safeAddress);
    assert.ok(!cfo.page.url().includes('invite'));
    await cfo.lookPlain('welcome');
    await makeKey(cfo, 'use my password');
    await cfo.see('Step 2 of 7');
    await cfo.look('checklist');
    await cfo.tab('Pay');
    await cfo.see('Nobody can approve a payment yet.');
    await cfo.look('pay-too-early');

    manager = await asMember(await openOnPhone(scope, folder, await invite('Manager')));
    await cfo.look('team-invitation');
    clerk = await asMember(await openAt(scope, folder, await invite('Clerk')));
    await clerk.see('Welcome, Clerk');
    await cfo.input('Invite someone').fill('Clerk');
    await cfo.press('Invite');
    assert.match(await cfo.alert(), /Clerk/);
  });

  it('joins in six actions with no paste, on a phone, and lets the Safe revoke the key', async () => {
    const session = await manager.page.context().newCDPSession(manager.page);
    await session.send('WebAuthn.enable');
    const options = { hasResidentKey: true, hasUserVerification: true, isUserVerified: true, hasPrf: true };
    await session.send('WebAuthn.addVirtualAuthenticator', {
      options: { protocol: 'ctap2', ctap2Version: 'ctap2_1', transport: 'internal', ...options },
    });
    const withPasskey = await manager.count(() => makeKey(manager, 'use a passkey', true));
    assert.deepEqual(withPasskey, ['tap', 'field', 'field', 'tap', 'tap', 'prompt']);
    assert.equal((await clerk.count(() => makeKey(clerk, 'use my password'))).length, 5);

    await cfo.tab('Home');
    await cfo.see('Step 3 of 7');
    const keys = await inbox.keys();
    assert.deepEqual(
      keys.map(({ key }) => key.controller),
      [safeAddress, safeAddress, safeAddress],
    );
  });

  it('follows the checklist to a route that the Safe obeys, after a wait', async () => {
    await cfo.link('Choose the order').click();
    await cfo.input('A name for it').fill('Payments');
    await cfo.press('Save the route');
    assert.equal(await cfo.alert(), 'Choose someone for step 1.');
    for (const [i, name] of ['Clerk', 'Manager', 'CFO'].entries()) {
      if (i > 0) await cfo.press('Add a step');
      await cfo.page
        .getByRole('group', { name: `Step ${i + 1}` })
        .getByLabel(name)
        .check();
    }
    await cfo.look('route-new');
    await cfo.press('Save the route');
    await cfo.see('This needs a wallet, and this browser has none.');
    await injectWallet(cfo.page, provider, wallet.address);
    await cfo.look('route-unregistered');
    await transact(cfo, 'Register it', 'It is registered.');

    await cfo.tab('Home');
    await cfo.link('Prepare the file').click();
    await cfo.choose('Wait before each payment', 'A day');
    await cfo.press("Prepare the owners' file");
    await cfo.see(/"Clerk", then "Manager", then "CFO", can move everything/);
    await cfo.look('route-owners-file');
    await runAsOwners(
      readFileSync(join(folder, await cfo.download(cfo.button("Download the owners' file"))), 'utf8'),
    );
    const { routeId, delay } = await safe.rules();
    assert.deepEqual([routeId, delay], [(await mainRoute()).id, DAY]);
  });

  it('names a payee and a token, which count once the route has approved them', async () => {
    await cfo.tab('Home');
    await cfo.link('Start the book').click();
    await cfo.input('Name').fill('Acme Ltd');
    await cfo.input('Address').fill(PAYEE.slice(0, -1));
    await cfo.press('Add');
    assert.match(await cfo.alert(), /It has 39/);
    await cfo.look('book-error');
    await cfo.input('Address').fill(PAYEE);
    await cfo.press('Add');
    await cfo.press('A token');
    await cfo.input('Address').fill(tokenAddress);
    await cfo.press('Add');
    await cfo.see("Approve edition 1 of the team's book, with 6 new entries");
    await cfo.look('book-draft');
    await cfo.press('Ask for approval');

    await cfo.stage('Needs approval');
    for (const each of [clerk, manager]) await each.row('edition 1').click();
    await manager.see(PAYEE);
    await manager.lookPlain('request-edition');
    for (const each of [clerk, manager, cfo]) {
      await each.agree();
      await approveOpen(each);
    }
    await cfo.stage('Approved');
    for (const each of [cfo, manager, clerk]) await each.tab('Home');
    await cfo.see('Step 7 of 7');
  });

  it('asks to pay a known payee in six actions with no paste', async () => {
    await clerk.see('100,000 USDC');
    assert.deepEqual(await clerk.count(() => ask('1250.50', 'Invoice 42')), [
      'tap',
      'field',
      'field',
      'field',
      'field',
      'tap',
    ]);
    await approveOpen(clerk);
  });

  it('comes back, and approves in three actions with a passkey or a password', async () => {
    const withPasskey = await manager.count(async () => {
      await manager.page.goto(server.url);
      const row = manager.row('1,250.50 USDC to Acme Ltd');
      await row.getByText('Waiting for you').waitFor();
      assert.ok((await row.boundingBox())!.height < 70, 'A row is two lines.');
      await manager.lookPlain('home');
      await row.click();
      await manager.assertInSight('1,250.50 USDC to Acme Ltd', 'Invoice 42', /^Approve$/);
      await manager.page.locator('button:enabled', { hasText: 'Approve' }).waitFor();
      assert.doesNotMatch(await manager.page.locator('main').innerText(), /0x/);
      await manager.lookPlain('request');
      await approveOpen(manager);
    });
    assert.deepEqual(withPasskey, ['tap', 'tap', 'prompt']);
    await manager.assertInSight('You have approved it. Next: CFO.');
    await manager.lookPlain('request-approved');

    const withPassword = await cfo.count(async () => {
      await cfo.page.goto(server.url);
      await approve(cfo, '1,250.50 USDC to Acme Ltd');
    });
    assert.deepEqual(withPassword, ['tap', 'field', 'tap']);
  });

  it('says before the click that a wallet may not submit, and queues from one that may', async () => {
    const stranger = await injectWallet(manager.page, provider, THIEF);
    stranger.isConnected = true;
    await manager.page.reload();
    await manager.see(/Your wallet, .* may not/);
    assert.ok(await manager.button('Start the wait').isDisabled());
    await manager.lookPlain('request-wallet-may-not');

    await cfo.tab('Home');
    await cfo.region('Waiting for you').getByText('Needs starting').click();
    await transact(cfo, 'Start the wait', 'Nothing has been paid yet.');
    await manager.stage(/^Waits 23 hours 5\d minutes$/);
    await manager.lookPlain('request-in-its-wait');
    assert.equal(await cfo.button('Execute').count(), 0);
    assert.equal(await paid(), 0n);
  });

  it('executes it once the wait is over, and the checklist ends', async () => {
    await provider.send('evm_increaseTime', [DAY]);
    await provider.send('evm_mine', []);
    await cfo.stage('Ready to execute');
    await transact(cfo, 'Execute', 'It has been executed.');
    assert.equal(await paid(), 1_250_500_000n);
    await cfo.stage('Paid');
    await cfo.lookPlain('request-paid');
    await manager.stage('Paid');
    await cfo.tab('Home');
    await cfo.region('Recently').getByText('Paid').waitFor();
    assert.equal(await cfo.has('Set up your team'), false);
  });

  it('warns everyone of the same invoice, and one owner stops it', async () => {
    await ask('1250.50', 'Invoice 42, again');
    await clerk.see('This may have been paid already');
    await clerk.input('Password').fill(PASSWORD);
    await clerk.press('Approve');
    assert.equal((await inbox.list({ view: 'open' })).items[0]!.approval.signers.length, 0);
    const id = clerk.page.url().split('/').at(-1);
    for (const each of [clerk, manager, cfo]) {
      await each.go(`requests/${id}`);
      await each.input(CONSENT).waitFor();
      if (each === manager) {
        await each.assertInSight('1,250.50 USDC to Acme Ltd', 'This may have been paid already', /^Approve$/);
        await each.lookPlain('request-warning');
      }
      await each.agree();
      await approveOpen(each);
    }
    await transact(cfo, 'Start the wait', 'Nothing has been paid yet.');

    owner = await asMember(await openAt(scope, folder, await invite('Owner')));
    await injectWallet(owner.page, provider, wallet.address);
    await owner.press('Yes, this is our account');
    await owner.link('Not now: just look around').click();
    await owner.region('In progress').getByText('Invoice 42, again').click();
    await transact(owner, 'Stop this payment', 'It has been stopped, for good.');
    await manager.see(/It has been cancelled.* by an owner of the Safe/);
    await manager.lookPlain('request-cancelled');
    assert.deepEqual([await safe.queued(), await paid()], [[], 1_250_500_000n]);
  });

  it('is told of a payment that stolen keys queued, and an owner stops it from the alert and pauses', async () => {
    const route = await mainRoute();
    let theft = await safe.requestPayments(route, [{ to: THIEF, amount: '90000', token: tokenAddress }]);
    for (const phrase of phrases.toReversed())
      theft = signApproval(theft, restoreKey(standardParams, phrase, { controller: safeAddress }).secretKey);
    await queueApproval(await provider.getSigner(0), theft);
    // The same digest, finished on a route of the thief's own, must not pass for the team's request.
    const own = keygen(standardParams, { controller: THIEF });
    const decoy = requestApproval(createRoute(standardParams, [own.certifiedKey]), theft.typedData!);
    await inbox.send(signApproval(decoy, own.secretKey));

    await manager.tab('Home');
    await manager.see(/the team did not ask for.*90,000 USDC to a new payee/);
    await manager.lookPlain('home-alert');
    await owner.tab('Home');
    await owner.link(/new alerts/).click();
    await owner.see(THIEF);
    await owner.look('alerts');
    await owner.link('Stop it').click();
    await owner.see('perhaps with stolen keys');
    await owner.lookPlain('stop');
    await transact(owner, 'Stop this payment', 'It has been stopped, for good.');
    assert.deepEqual(await safe.queued(), []);

    await transact(owner, 'Pause everything', 'Everything is paused.');
    assert.equal((await safe.rules()).isPaused, true);
    await manager.see('Nothing can be paid until');
    await manager.lookPlain('home-paused');
    await owner.link('restart it').click();
    await owner.press("Prepare the owners' file");
    await runAsOwners(
      readFileSync(join(folder, await owner.download(owner.button("Download the owners' file"))), 'utf8'),
    );
    await owner.look('rules-restart');
    assert.equal((await safe.rules()).isPaused, false);
  });
});
