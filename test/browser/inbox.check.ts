/** The page on a real inbox: three people, each with a link and a browser. Each test goes on from the one before. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { Mnemonic } from 'ethers';
import { approvalState, connectSafe } from '../../src/chain/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { createRoute, requestApproval, standardParams } from '../../src/index.js';
import { word } from '../../src/curve/bytes.js';
import { ROOT, ZERO } from '../support/fixtures.js';
import { startInbox } from '../support/inbox.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir, until } from '../support/processes.js';
import { standardKey } from '../support/quorum.js';
import { SAMPLE_PASSWORD } from '../support/samples.js';
import { fundedSafe } from '../support/team.js';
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
const CHECKED = 'I have checked this change with my team, outside this inbox.';
const REMEMBER = 'Remember the key in this browser, encrypted under its password';

async function person(name: string, host = 'localhost') {
  const link = (await server.invite('Finance', name)).replace(/127\.0\.0\.1|localhost/, host);
  const driver = await openAt(scope, folder, link, rpc);
  const { page, button, input, see } = driver;
  // Each job starts a worker and checks keys afresh, which a busy machine makes slow.
  page.setDefaultTimeout(45_000);
  const press = (label: string) => button(label).click();
  const row = (text: string) => page.locator('.approvals > li').filter({ hasText: text });
  async function list(view: string) {
    await press('Inbox');
    if (await button('Back to the list').isVisible()) await press('Back to the list');
    await press(view);
  }
  return {
    ...{ ...driver, link, press, row, list },
    async open(text: string, view = 'Waiting for you') {
      await list(view);
      await row(text).first().getByRole('button').click();
      await page.getByRole('region', { name: 'Route', exact: true }).waitFor();
    },
    async fillKey(controller: string) {
      await press('Set up my key');
      await input('Name').fill(name);
      await input('Controller address').fill(controller);
      for (const label of ['New password', 'Repeat the password']) await input(label).fill('open sesame');
    },
    async sign(password = 'open sesame') {
      await input('Password').fill(password);
      await driver.agree();
      await press('Sign');
      await see('Your signature is on it.');
    },
    stored: () => page.evaluate('JSON.stringify(Object.values(localStorage))') as Promise<string>,
  };
}

const [clerk, manager, cfo] = [await person('clerk'), await person(MARKUP, '127.0.0.1'), await person('cfo')];
const sdk = await connectInbox(await server.invite('Finance', 'robot'));
const teamRoute = async () =>
  (await sdk.route((await sdk.routes()).find(({ name }) => name === 'Payments')!.routeId)).route;
async function request(memo: string) {
  const safe = await connectSafe(provider, safeAddress);
  return sdk.send(await safe.requestPayments(await teamRoute(), [{ to: PAYEE, amount: '1' }], { memo }));
}
const signersOf = async (id: string) => (await sdk.get(id)).approval.signers.length;
const phrases = new Map<unknown, string>();

describe('the page, opened from a link', () => {
  it('gives three people a key each, with no file', async () => {
    assert.ok(!clerk.page.url().includes('#'));
    await clerk.see('Nothing is waiting for you.');
    await clerk.look('inbox-empty');
    assert.equal(await clerk.stored(), '[]');
    for (const each of [clerk, manager, cfo]) {
      await each.fillKey(each === clerk ? wallet.address : ZERO);
      if (each === clerk) await each.look('inbox-join');
      await each.press('Create the key');
      await each.see('Your key is ready');
      phrases.set(each, (await each.page.locator('.phrase li').allInnerTexts()).join(' '));
      assert.ok(await each.button('I have written the phrase down').isDisabled());
      if (each === clerk) await each.look('inbox-phrase');
      await each.input(REMEMBER).check();
      await each.press('I have written the phrase down');
      await each.see('The team has its public half.');
      assert.equal(await each.page.locator('.phrase').count(), 0);
    }
    await manager.see('A passkey needs a host name');
    await manager.look('inbox-key-no-passkey');
  });

  it('adds a passkey only where there is a PRF, and stores no secret in the clear', async () => {
    const session = await cfo.page.context().newCDPSession(cfo.page);
    await session.send('WebAuthn.enable');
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
      await cfo.input('Password').fill('open sesame');
      await cfo.press('Add a passkey');
      await cfo.see(hasPrf ? 'A passkey unlocks this key here.' : 'lacks the PRF extension');
      if (hasPrf) break;
      await cfo.look('inbox-key');
      await session.send('WebAuthn.removeVirtualAuthenticator', { authenticatorId });
    }
    const phrase = phrases.get(cfo)!;
    for (const secret of [
      'open sesame',
      phrase,
      Mnemonic.phraseToEntropy(phrase).slice(2),
      cfo.link.slice(-43),
    ])
      assert.ok(!(await cfo.stored()).includes(secret));
    await cfo.look('inbox-key-passkey');
    await cfo.page.reload();
  });

  it('builds a route, publishes it on a bare chain, and has the owners appoint it', async () => {
    const { page, input, press, see } = clerk;
    await injectWallet(page, provider, wallet.address);
    for (const each of [clerk, manager, cfo]) {
      await each.press('Inbox');
      await each.useRpc(rpc);
    }
    await press('Team');
    const step = (n: number) => page.getByRole('group', { name: `Step ${n}` });
    await step(1)
      .getByLabel(/^clerk/)
      .check();
    await press('Add a step');
    for (const name of [/^<img/, /^cfo/]) await step(2).getByLabel(name).check();
    await input('How many must sign').selectOption('2');
    await input('Route name').fill('Payments');
    for (const { key } of await sdk.keys()) await see(key.id);
    await clerk.look('inbox-team');
    await press('Share the route');
    await press('Publish with my wallet');
    await see('The route is published on chain 31337.');
    await input('Safe address').fill(safeAddress);
    await press("Prepare the owners' file");
    await runAsOwners(read(await clerk.download(clerk.button("Download the owners' file"))));
    await clerk.look('inbox-route');
    assert.equal((await (await connectSafe(provider, safeAddress)).rules()).routeId, (await teamRoute()).id);
  });

  it('pays from the Safe, while two people sign at once', async () => {
    const { input, press, see } = clerk;
    await press('Pay');
    const fields = {
      'Safe address': safeAddress,
      'Pay to': PAYEE,
      Amount: '999999',
      'Token address': tokenAddress,
      Memo: 'Fit-out',
    };
    for (const [label, value] of Object.entries(fields)) await input(label).fill(value);
    await press('Check the payment');
    assert.match(await clerk.alert(), /the Safe holds/);
    await clerk.look('inbox-pay-refused');
    await input('Amount').fill('1250.50');
    await press('Check the payment');
    await see('it passed a simulation');
    await clerk.look('inbox-pay');
    await press('Send to the team');
    await see('Pending.');
    await clerk.look('inbox-sign');
    await cfo.see('Nothing is waiting for you.');
    await clerk.sign();
    await clerk.look('inbox-signed');

    // Nobody touches this page.
    await cfo.see(/^Pay 1,250\.50 USDC/);
    await cfo.look('inbox-waiting');
    await Promise.all([cfo.open('Fit-out'), manager.open('Fit-out')]);
    await cfo.button('Sign with my passkey').waitFor();
    await cfo.look('inbox-sign-passkey');
    const posts: number[] = [];
    await manager.page.context().route('**/signatures', async (route) => {
      if (posts.length === 0) {
        await cfo.agree();
        await cfo.press('Sign with my passkey');
        await cfo.see('Your signature is on it.');
        // The loser's page has seen the other signature before its own is refused.
        await until(async () => (await manager.states()).filter((state) => state === 'Signed').length === 2);
      }
      const response = await route.fetch();
      posts.push(response.status());
      await route.fulfill({ response });
    });
    await manager.sign();
    await manager.page.context().unrouteAll();
    assert.deepEqual(posts, [409, 200]);

    await see('Ready.');
    await clerk.look('inbox-ready');
    await press('Execute with my wallet');
    await see('Executed in transaction');
    assert.equal(await token.balanceOf(PAYEE), 1_250_500_000n);
    await until(async () => (await sdk.list({ view: 'open' })).items.length === 0);
    await clerk.look('inbox-executed');
    await press('Close');
    await clerk.list('All');
    await see('It is marked as executed.');
    assert.match(read(await clerk.download(clerk.button('Download the history'))), /executed/);
  });

  it('declines, withdraws, starts again and cancels a list, and keeps markup as text', async () => {
    const { input, press, see } = clerk;
    writeFileSync(join(folder, 'march.csv'), `receiver,amount\n${PAYEE},10\n${PAYEE},10\n`);
    await press('Pay');
    await press('A list (CSV)');
    await clerk.pick('List of payments', 'march.csv');
    await input('Memo').fill('March');
    await press('Check the payment');
    await see('Row 3 repeats row 2.');
    await clerk.look('inbox-csv');
    await press('Send to the team');
    await see('Pending.');
    await input('Password').fill('half typed');

    await manager.open('March', 'Open');
    assert.equal(await manager.button('Withdraw').count(), 0);
    await manager.input('Note').fill('<b>Twice</b> the same');
    await manager.press('Decline');
    await see(`${MARKUP} has declined it: <b>Twice</b> the same`);
    assert.equal(await clerk.page.locator('main img, main b').count(), 0);
    assert.equal(await input('Password').inputValue(), 'half typed');
    await clerk.look('inbox-declined');
    await press('Withdraw');
    for (const text of ['clerk has withdrawn it.', 'only cancelling it on-chain is final']) await see(text);
    assert.equal(await clerk.has('Sign'), false);
    await clerk.page.getByText('Cancel it on-chain', { exact: true }).click();
    await press('Cancel through the owners');
    assert.equal(
      JSON.parse(read(await clerk.download(clerk.button("Download the owners' file")))).transactions.length,
      1,
    );
    await clerk.look('inbox-withdrawn');

    await press('Start it again');
    await clerk.button('Withdraw').waitFor();
    await clerk.page.getByText('Cancel it on-chain', { exact: true }).click();
    await press('Cancel with my wallet');
    await see('Cancelled.');
    const [again] = (await sdk.list({ view: 'open' })).items;
    assert.equal((await approvalState(provider, again!.approval)).state, 'cancelled');
    assert.equal(await clerk.has('Sign'), false);
    assert.deepEqual(await clerk.states(), Array(3).fill('Not signed'));
    await clerk.look('inbox-cancelled');
    await press('Take it off the open list');
    await until(async () => (await sdk.get(again!.id)).withdrawal);
  });

  it('shows a changed route, and signs on it only once that is accepted', async () => {
    const [first, , leaver] = (await teamRoute()).keys;
    const stranger = standardKey(9, 'cfo').certifiedKey;
    const { id } = await sdk.send(requestApproval(createRoute(standardParams, [first!, stranger]), word(1)));
    await clerk.open('a route that you have not accepted');
    const change = clerk.page.getByRole('region', { name: 'The route has changed' });
    assert.match(await change.innerText(), new RegExp(`Joins.*${stranger.id}.*Leaves.*${leaver!.id}`, 's'));
    assert.equal(await clerk.has('Sign'), false);
    await clerk.look('inbox-route-change');
    await clerk.input(CHECKED).check();
    await clerk.press('Accept the new route');
    await clerk.sign();
    assert.equal(await signersOf(id), 1);
  });

  it('gives a lying inbox no signature, and outlasts an outage', async () => {
    const { id, approval } = await request('Honest');
    // The forgery agrees with itself, so that only the id gives it away.
    const forged = requestApproval(
      approval.route,
      JSON.parse(JSON.stringify(approval.typedData).replace('Honest', 'Forged')),
    );
    const lie = (body: string) => body.replace('Honest', 'Forged').replace(approval.digest, forged.digest);
    const context = clerk.page.context();
    await clerk.open('Honest');
    await clerk.input('Password').fill('open sesame');
    await clerk.agree();
    const before = clerk.requests.length;
    let isLying = false;
    await context.route(/\/api\/(me|approvals)/, async (route) => {
      // Only the worker that signs says hello, so the lie starts after the review.
      isLying ||= route.request().url().endsWith('/me');
      const response = await route.fetch();
      const body = await response.text();
      await route.fulfill({ response, body: isLying ? lie(body) : body });
    });
    await clerk.press('Sign');
    await clerk.see('another request or another route');
    await until(async () => !(await clerk.has('Sign')));
    await clerk.list('Waiting for you');
    await clerk.see("failed this page's checks");
    assert.equal(await clerk.page.getByText('Forged').count(), 0);
    assert.equal(
      (await clerk.page.getByText("failed this page's checks").innerText()).split(id).length,
      2,
      'it gives the id once',
    );
    await clerk.look('inbox-rejected');
    assert.ok(!clerk.requests.slice(before).some((each) => each.endsWith('/signatures')));
    assert.equal(await signersOf(id), 0);

    await context.unrouteAll({ behavior: 'wait' });
    await clerk.row('Honest').waitFor();
    await context.route('**/api/**', (route) => route.abort());
    await clerk.see('The page keeps trying.');
    assert.equal(await clerk.row('Honest').count(), 1);
    await clerk.look('inbox-outage');
    await context.unrouteAll();
    await clerk.page.getByText('The page keeps trying.').waitFor({ state: 'hidden' });
  });

  it('asks nothing while it is out of sight', async () => {
    const { page, requests } = cfo;
    const hide = (value: boolean) =>
      page.evaluate(`Object.defineProperty(document, 'hidden', { value: ${value}, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'))`);
    const polls = (driver: typeof cfo) =>
      driver.requests.filter((each) => each.includes('/api/approvals')).length;
    await hide(true);
    // A page that is in sight is the clock.
    async function tick() {
      const start = polls(manager);
      await until(() => polls(manager) > start);
    }
    await tick();
    const before = requests.length;
    await tick();
    await tick();
    assert.equal(requests.length, before);
    await hide(false);
    await until(() => requests.length > before);
  });

  it('turns pages', async () => {
    const route = await teamRoute();
    for (let n = 0; n < 20; n++) await sdk.send(requestApproval(route, word(100 + n)));
    await clerk.list('All');
    await clerk.press('Older');
    await clerk.row('Fit-out').waitFor();
    await clerk.look('inbox-all');
    await clerk.press('Newer');
    await clerk.see('20 approvals on this page.');
  });

  it('forgets a key, and brings it back from its keystore or its phrase', async () => {
    const { input, press, see } = manager;
    await press('You');
    const keystore = await manager.download(manager.button('Download the keystore'));
    const keyId = await manager.page.getByRole('region', { name: 'Your key' }).locator('code').innerText();
    await press('Forget the key');
    await manager.look('inbox-forget');
    await press('Forget the key');
    async function forget() {
      await press('Forget the key');
      await press('I have one of them: forget it');
      assert.ok(!(await manager.stored()).includes('browser-key'));
    }
    await forget();
    await press('Keystore');
    await manager.pick('Your keystore', keystore);
    await manager.look('inbox-keystore');
    await input('Password').fill('open sesame');
    await press('Use this key');
    await see('It is here until you leave the page.');
    await manager.look('inbox-key-unremembered');
    await forget();
    await press('Phrase');
    await input('Key').selectOption(keyId);
    await manager.look('inbox-restore');
    for (const owner of [cfo, manager]) {
      await input('Recovery phrase').fill(phrases.get(owner)!);
      for (const label of ['New password', 'Repeat the password']) await input(label).fill('another');
      await press('Restore the key');
      await see(owner === cfo ? 'The phrase belongs to another key.' : keyId);
    }
  });

  it('remembers a link on request, forgets it, and says when it is revoked', async () => {
    const { page, press, see } = manager;
    await press('Remember the link in this browser');
    await page.evaluate('sessionStorage.clear()');
    await page.reload();
    await see('This list updates by itself.');
    await server.revoke('Finance', MARKUP);
    await see('This link has been revoked');
    assert.equal(await page.getByText('Whoever has it can read').count(), 0);
    await manager.look('inbox-revoked');
    await press('Forget the link');
    await see('Open an approval');
    assert.ok(!(await manager.stored()).includes(manager.link.slice(-43)));
  });

  it('opens what the first release stored', async () => {
    const { page, link, ...auditor } = await person('auditor');
    const home = new URL('/', link).href;
    const store = (name: string, sample: string) =>
      page.evaluate(
        `localStorage.setItem(...${JSON.stringify([name, readFileSync(`${ROOT}test/samples/${sample}`, 'utf8')])})`,
      );
    await store(`ordered-multisig/browser-key ${home} ["Finance","auditor"]`, 'browser-key-1.json');
    await store(`ordered-multisig/link ${home}`, 'link-1.json');
    const route = createRoute(standardParams, [standardKey(41, 'auditor').certifiedKey]);
    await page.reload();
    for (const n of [0xaaaa, 0xbbbb]) {
      const { id } = await sdk.send(requestApproval(route, word(n)));
      await auditor.open('auditor');
      if (n === 0xaaaa) {
        await auditor.press('Use my password');
        await auditor.sign(SAMPLE_PASSWORD);
      } else {
        await auditor.agree();
        for (const byte of [8, 7]) {
          await page.evaluate(`void (navigator.credentials.get = async () => ({
            rawId: new ArrayBuffer(1),
            getClientExtensionResults: () => ({ prf: { results: { first: new Uint8Array(32).fill(${byte}).buffer } } }),
          }))`);
          await auditor.press('Sign with my passkey');
          await auditor.see(byte === 7 ? 'Your signature is on it.' : 'The passkey does not open this key.');
        }
      }
      assert.equal(await signersOf(id), 1);
    }
    await page.evaluate('sessionStorage.clear()');
    const [asked] = await Promise.all([page.waitForResponse((each) => each.status() === 401), page.reload()]);
    assert.equal(await asked.request().headerValue('authorization'), `Bearer ${'A'.repeat(43)}`);
  });
});
