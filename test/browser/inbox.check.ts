/** A team whose links name no account: three people, each with a browser. Each test goes on from the one before. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { Mnemonic } from 'ethers';
import { approvalState, connectSafe } from '../../src/chain/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { createRoute, requestApproval, standardParams } from '../../src/index.js';
import { word } from '../../src/curve/bytes.js';
import { ZERO } from '../support/fixtures.js';
import { startInbox } from '../support/inbox.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir, until } from '../support/processes.js';
import { standardKey } from '../support/quorum.js';
import { fundedSafe } from '../support/team.js';
import { browsing, PASSWORD, type Browser } from './browsing.js';
import { lastInFirstOut } from './scope.js';
import { injectWallet } from './wallet.js';

const scope = lastInFirstOut();
const { openAt } = await import('./driver.js');

const { url: rpc, wallet, provider, stop } = await startAnvil();
scope.after(stop);
const server = await startInbox(scope);
const { safeAddress, token, tokenAddress, runAsOwners } = await fundedSafe(wallet);
const folder = tempDir();
const read = (name: string) => readFileSync(join(folder, name), 'utf8');
const MARKUP = '<img src=x onerror=alert(1)>';

async function person(name: string, host = 'localhost') {
  const link = (await server.invite('Finance', name)).replace(/127\.0\.0\.1|localhost/, host);
  return { ...browsing(await openAt(scope, folder, link, rpc)), secret: link.slice(-43) };
}

const [clerk, manager, cfo] = [await person('clerk'), await person(MARKUP, '127.0.0.1'), await person('cfo')];
const sdk = await connectInbox(await server.invite('Finance', 'robot'));
const teamRoute = async () =>
  (await sdk.route((await sdk.routes()).find(({ name }) => name === 'Payments')!.routeId)).route;
const signersOf = async (id: string) => (await sdk.get(id)).approval.signers.length;
const openItems = async () => (await sdk.list({ view: 'open' })).items;
const everything = async ({ stored }: Browser) =>
  JSON.stringify([await stored(), await stored('sessionStorage')]);
const hasMarkup = async ({ page }: Browser) => (await page.locator('main img[src=x], main b').count()) > 0;

describe('the page, opened from a link that names no account', () => {
  it('refuses a poor password, and keeps the other fields', async () => {
    const { page, link, input, press, see } = clerk;
    await see('Nothing is waiting for you.');
    assert.ok(!page.url().includes('#'));
    await clerk.look('inbox-empty');
    await link('Make your key').click();
    await clerk.unfold('More options');
    await input('Who may revoke this key').fill('0x12');
    for (const [password, repeat, reason] of [
      ['nine long', 'nine long', 'at least 10 characters.'],
      ['abababababab', 'abababababab', 'repeats itself'],
      [PASSWORD, 'open sesam', 'The two passwords differ.'],
      [PASSWORD, PASSWORD, 'The address that may revoke the key'],
    ] as const) {
      await clerk.newPassword(password, repeat);
      await press('Make my key');
      await page.getByRole('alert').getByText(reason).waitFor();
      const labels = ['New password', 'Repeat the password', 'Who may revoke this key'];
      assert.deepEqual(await Promise.all(labels.map((label) => input(label).inputValue())), [
        password,
        repeat,
        '0x12',
      ]);
    }
    await clerk.look('inbox-join-refused');
  });

  it('gives a key with no file, and keeps or shares it only once its phrase is written down', async () => {
    await clerk.input('Who may revoke this key').fill(wallet.address);
    await manager.link('Make your key').click();
    await Promise.all([clerk.makeKey(), manager.makeKey()]);
    await clerk.look('inbox-phrase');
    assert.deepEqual(await sdk.keys(), []);
    assert.ok(!(await everything(clerk)).includes('browser-key'));
    assert.equal(await manager.offers('Done: use a passkey'), false);
    for (const each of [clerk, manager]) {
      await each.press('Done: use my password');
      await each.see('Nothing is waiting for you.');
      assert.equal(await each.page.locator('.phrase').count(), 0);
    }
    await until(async () => (await sdk.keys()).length === 2);
    assert.deepEqual(
      Object.fromEntries((await sdk.keys()).map(({ member, key }) => [member, key.controller])),
      { clerk: wallet.address, [MARKUP]: ZERO },
    );
    await manager.link('You').click();
    await manager.see('A passkey needs a host name');
    assert.equal(await hasMarkup(manager), false);
    await manager.look('inbox-you-no-passkey');
  });

  it('adds a passkey only where there is a PRF, and stores no secret of the key in the clear', async () => {
    const session = await cfo.page.context().newCDPSession(cfo.page);
    await session.send('WebAuthn.enable');
    await cfo.link('Make your key').click();
    const phrase = await cfo.makeKey();
    for (const hasPrf of [false, true]) {
      const { authenticatorId } = await session.send('WebAuthn.addVirtualAuthenticator', {
        options: {
          protocol: 'ctap2',
          ctap2Version: 'ctap2_1',
          transport: 'internal',
          hasResidentKey: true,
          hasUserVerification: true,
          isUserVerified: true,
          hasPrf,
        },
      });
      await cfo.press('Done: use a passkey');
      if (hasPrf) break;
      await cfo.see('cannot protect a key');
      assert.equal(await cfo.page.locator('.phrase li').count(), 24);
      await session.send('WebAuthn.removeVirtualAuthenticator', { authenticatorId });
    }
    await until(async () => (await sdk.keys()).length === 3);
    await cfo.page.reload();
    await cfo.link('You').click();
    await cfo.see('A passkey unlocks your key here.');
    const stored = await everything(cfo);
    assert.match(stored, /browser-key.*ciphertext/);
    for (const secret of [PASSWORD, phrase, Mnemonic.phraseToEntropy(phrase).slice(2)])
      assert.ok(!stored.includes(secret));
    assert.ok(!cfo.requests.some((each) => each.split('#')[0]!.includes(cfo.secret)));
  });

  it('asks once for a node and a Safe, and says what is wrong with either', async () => {
    const { page, input, press, see } = clerk;
    async function useSafe(who: Browser, address: string) {
      await who.input("The Safe's address").fill(address);
      await who.press('Use this account');
    }
    await see('connect this page to the network');
    await clerk.link('Settings').click();
    await useSafe(clerk, '0x1234');
    await clerk.useRpc('localhost');
    for (const text of ['An address is 0x and 40', "A node's address starts with"]) await see(text);
    await clerk.look('inbox-settings-refused');
    await useSafe(clerk, PAYEE);
    await see('connect to the network below');
    await input("Your node's address").fill(rpc);
    await press('Use this node');
    await see("There is nothing at the account's address");
    assert.equal(await page.getByText('The account was found.').count(), 0);
    for (const each of [clerk, manager, cfo]) {
      await each.go('you/settings');
      if (each !== clerk) await each.useRpc(rpc);
      await useSafe(each, safeAddress);
      await each.see('The account was found.');
      await each.link('Home').click();
    }
    await page.reload();
    await see('10 ETH');
  });

  it('builds a route, registers it on a bare chain, and has the owners switch it on', async () => {
    const { page, input, press, see } = clerk;
    await injectWallet(page, provider, wallet.address);
    await clerk.link('Team').click();
    await clerk.link('Make a route').click();
    const step = (n: number) => page.getByRole('group', { name: `Step ${n}` });
    await step(1)
      .getByLabel(/^clerk/)
      .check();
    await press('Add a step');
    for (const name of [/^<img/, /^cfo/]) await step(2).getByLabel(name).check();
    await input('How many of them must approve').selectOption('2');
    await input('A name for it').fill('Payments');
    for (const { key } of await sdk.keys()) await see(key.id);
    await press('Save the route');
    await press('Register it');
    await see('It is registered.');
    await input('Wait before each payment').selectOption('No wait');
    await press("Prepare the owners' file");
    await runAsOwners(read(await clerk.download(clerk.button("Download the owners' file"))));
    assert.equal((await (await connectSafe(provider, safeAddress)).rules()).routeId, (await teamRoute()).id);
    await clerk.comeBack();
  });

  it('pays from the Safe, while two people sign at once', async () => {
    const { input, press } = clerk;
    await clerk.link('Pay').click();
    await input('Token').selectOption('Another token…');
    const fields = {
      "Payee's address": PAYEE,
      Amount: '999999',
      "Token's address": tokenAddress,
      Memo: 'Fit-out',
    };
    for (const [label, value] of Object.entries(fields)) await input(label).fill(value);
    assert.match(await clerk.alert(), /the Safe holds/);
    assert.equal(await clerk.offers('Ask for approval'), false);
    await clerk.look('inbox-pay-refused');
    await input('Amount').fill('1250.50');
    await press('Ask for approval');
    await clerk.review();
    await cfo.see('Nothing is waiting for you.');
    await input('Password').fill('a wrong password');
    await press('Approve');
    assert.match(await clerk.alert(), /password/);
    assert.equal(await input('Password').inputValue(), '');
    await clerk.look('inbox-wrong-password');
    await clerk.approve();

    // Nobody has touched these pages.
    for (const each of [cfo, manager]) {
      const waiting = each.page.getByRole('region', { name: 'Waiting for you' });
      await waiting.getByText(/^1,250\.50 USDC to 0x/).click();
    }
    await cfo.review();
    assert.equal(await cfo.input('Password').count(), 0);
    await cfo.look('inbox-approve-passkey');
    // Both sign the same state, and neither signature arrives until the other is on its way.
    const posts: number[] = [];
    let isLoserSending = false;
    await cfo.page.context().route('**/signatures', async (route) => {
      await until(() => isLoserSending);
      await route.continue();
    });
    await manager.page.context().route('**/signatures', async (route) => {
      isLoserSending = true;
      // The loser's page has seen the other signature before its own is refused.
      if (posts.length === 0) await manager.see('needs 1 more');
      const response = await route.fetch();
      posts.push(response.status());
      await route.fulfill({ response });
    });
    await manager.review();
    await Promise.all([manager.approve(), cfo.press('Approve')]);
    await cfo.see('You have approved it.');
    for (const { page } of [cfo, manager]) await page.context().unrouteAll();
    assert.deepEqual(posts, [409, 200]);

    await press('Execute');
    await clerk.page.getByRole('region', { name: 'Your transaction' }).getByText('been executed.').waitFor();
    assert.equal(await token.balanceOf(PAYEE), 1_250_500_000n);
    assert.deepEqual(await openItems(), []);
    await clerk.link('History').click();
    await clerk.row('Fit-out').getByText('Reported as done').waitFor();
    assert.match(read(await clerk.download(clerk.button('Download the activity log'))), /executed/);
  });

  it('declines, withdraws, starts again and cancels a list, and keeps markup as text', async () => {
    const { input, press, see, unfold } = clerk;
    writeFileSync(join(folder, 'march.csv'), `receiver,amount\n${PAYEE},2\n${PAYEE},2\n`);
    await clerk.link('Pay').click();
    await press('A list (CSV)');
    await input('Token').selectOption('ETH');
    await input('Memo').fill('<b>March</b>');
    await clerk.pick('List of payments', 'march.csv');
    await see('Row 3 repeats row 2.');
    await press('Ask for approval');
    await input('Password').fill('half typed');

    const [{ id } = assert.fail()] = await openItems();
    await manager.link('Home').click();
    await manager.row('<b>March</b>').click();
    await manager.unfold('Decline it');
    assert.equal(await manager.offers('Withdraw'), false);
    await manager.input('Why').fill('<b>Twice</b> the same');
    await manager.press('Decline');
    await see(`${MARKUP} declined it: <b>Twice</b> the same`);
    assert.equal(await hasMarkup(clerk), false);
    assert.equal(await input('Password').inputValue(), 'half typed');
    await clerk.review({ isFlagged: true });
    await clerk.look('inbox-declined');
    await unfold('Decline or withdraw it');
    await press('Withdraw');
    for (const text of ['clerk withdrew it.', /That only tells the team/]) await see(text);
    assert.equal(await clerk.offers('Approve'), false);
    await unfold('Stop it for good');
    await unfold('Without such a wallet');
    await press("Have the Safe's owners cancel it");
    const file = await clerk.download(clerk.button("Download the owners' file"));
    assert.equal(JSON.parse(read(file)).transactions.length, 1);
    await clerk.look('inbox-withdrawn');

    await press('Start again');
    await see('clerk withdrew another attempt at this request');
    await see(`${MARKUP} declined another attempt at this request`);
    await clerk.review({ isFlagged: true });
    await unfold('Stop it for good');
    await press('Stop this payment');
    await see('It has been stopped, for good.');
    const [again = assert.fail()] = await openItems();
    assert.notEqual(again.id, id);
    assert.equal((await approvalState(provider, again.approval)).state, 'cancelled');
    await clerk.button('Tell the team').waitFor();
    assert.equal(await clerk.offers('Approve'), false);
    assert.deepEqual(await clerk.states(), Array(3).fill('Did not sign'));
    await clerk.look('inbox-cancelled');
    await press('Tell the team');
    await until(async () => (await sdk.get(again.id)).withdrawal);
  });

  it('shows a changed route, and signs on it only once that is accepted', async () => {
    const [first, , leaver] = (await teamRoute()).keys;
    const stranger = standardKey(9, 'cfo').certifiedKey;
    const { id } = await sdk.send(requestApproval(createRoute(standardParams, [first!, stranger]), word(1)));
    await clerk.link('Home').click();
    await clerk.page.locator(`a.row[href$="${id}"]`).getByRole('img', { name: 'flagged' }).click();
    await clerk.see('Who signs has changed.');
    const change = clerk.page.getByRole('list', { name: 'Keys that join or leave' });
    assert.match(await change.innerText(), new RegExp(`Joins.*${stranger.id}.*Leaves.*${leaver!.id}`, 's'));
    assert.equal(await clerk.offers('Approve'), false);
    await clerk.look('inbox-route-change');
    const tick = clerk.input('I have checked this change with my team, outside this app.');
    assert.equal(await tick.evaluate((box: any) => box.form.checkValidity()), false);
    await tick.check();
    await clerk.press('Accept these signers');
    await clerk.approve({ isFlagged: true });
    assert.equal(await signersOf(id), 1);
  });

  it('gives a lying inbox no signature', async (t) => {
    const safe = await connectSafe(provider, safeAddress);
    const { id, approval } = await sdk.send(
      await safe.requestPayments(await teamRoute(), [{ to: PAYEE, amount: '1' }], { memo: 'Honest' }),
    );
    // The forgery agrees with itself, so that only the id gives it away.
    const forged = requestApproval(
      approval.route,
      JSON.parse(JSON.stringify(approval.typedData).replace('Honest', 'Forged')),
    );
    const lie = (body: string) => body.replace('Honest', 'Forged').replace(approval.digest, forged.digest);
    const context = clerk.page.context();
    await clerk.open(id);
    await clerk.see('Honest');
    await clerk.review();
    await clerk.input('Password').fill(PASSWORD);
    const before = clerk.requests.length;
    let isLying = false;
    t.after(() => context.unrouteAll({ behavior: 'wait' }));
    await context.route(/\/api\/(me$|approvals)/, async (route) => {
      // Only the worker that signs says hello, so the lie starts after the review.
      isLying ||= route.request().url().endsWith('/me');
      const response = await route.fetch();
      const body = await response.text();
      await route.fulfill({ response, body: isLying ? lie(body) : body });
    });
    await clerk.press('Approve');
    await clerk.see('another request or another route');
    await clerk.button('Approve').waitFor({ state: 'detached' });
    await clerk.link('Home').click();
    const rejected = await clerk.page.getByText("failed this page's checks").innerText();
    assert.equal(rejected.split(id).length, 2, 'it gives the id once');
    assert.equal(await clerk.page.getByText('Forged').count(), 0);
    await clerk.look('inbox-rejected');
    assert.ok(!clerk.requests.slice(before).some((each) => each.endsWith('/signatures')));
    assert.equal(await signersOf(id), 0);
  });

  it('outlasts an outage, also one that it opens in', async (t) => {
    const [context, opening] = [clerk.page.context(), manager.page.context()];
    t.after(() => Promise.all([context.unrouteAll(), opening.unrouteAll()]));
    await clerk.row('Honest').waitFor();
    await context.route('**/api/**', (route) => route.abort());
    await opening.route('**/api/**', (route) => route.abort());
    await manager.link('Home').click();
    await manager.page.reload();
    await manager.see('Loading…');
    await manager.look('inbox-loading');
    await clerk.see('What you see may be out of date. The page keeps trying.');
    assert.equal(await clerk.row('Honest').count(), 1);
    await clerk.look('inbox-outage');
    await manager.see('You are offline, or the inbox is.');
    assert.equal(await manager.offers('Forget this link'), false);
    await manager.look('inbox-offline');
    await Promise.all([context.unrouteAll(), opening.unrouteAll()]);
    await clerk.gone('The page keeps trying.');
    await manager.row('Honest').waitFor();
  });

  it('asks nothing while it is out of sight', async () => {
    const { page, requests } = cfo;
    const hide = (value: boolean) =>
      page.evaluate(`Object.defineProperty(document, 'hidden', { value: ${value}, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'))`);
    const polls = () => manager.requests.filter((each) => each.includes('view=open')).length;
    await cfo.link('Home').click();
    await cfo.row('Honest').waitFor();
    await hide(true);
    // A page that is in sight is the clock.
    async function tick(times: number) {
      const start = polls();
      await until(() => polls() >= start + times);
    }
    await tick(2);
    const before = requests.length;
    await tick(2);
    assert.deepEqual(requests.slice(before), []);
    await hide(false);
    await until(() => requests.length > before);
  });

  it('says when a link is revoked, and forgets it but not the key', async () => {
    const { page, press, see } = manager;
    await server.revoke('Finance', MARKUP);
    await see('This link no longer works');
    assert.equal(await page.getByText('Honest').count(), 0);
    await manager.look('inbox-revoked');
    await press('Forget this link');
    await see('Open an approval');
    const stored = await everything(manager);
    assert.deepEqual([stored.includes(manager.secret), stored.includes('browser-key')], [false, true]);
  });

  it('turns pages', async () => {
    const route = await teamRoute();
    await cfo.link('You').click();
    await clerk.link('You').click();
    const total = (await sdk.list({ view: 'all' })).items.length + 20;
    for (let n = 0; n < 20; n++) await sdk.send(requestApproval(route, word(100 + n)));
    await clerk.link('History').click();
    await clerk.button('Show older').waitFor();
    assert.equal(await clerk.row('').count(), 20);
    await clerk.press('Show older');
    await clerk.row('Fit-out').waitFor();
    assert.deepEqual([await clerk.row('').count(), await clerk.offers('Show older')], [total, false]);
  });
});
