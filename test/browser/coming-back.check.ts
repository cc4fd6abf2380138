/** A member who comes back: after an upgrade, in a new tab, with lost storage, from a notice, or in a copy of their own. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { connectSafe, deployRegistry } from '../../src/chain/index.js';
import { word } from '../../src/curve/bytes.js';
import { encodeCalls } from '../../src/files/index.js';
import { recoveryPhrase } from '../../src/files/phrase.js';
import { requestEdition } from '../../src/inbox/client/editing.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { createRoute, requestApproval, standardParams, type Hex } from '../../src/index.js';
import { NO_ENTRIES } from '../../src/requests/book.js';
import { readAccount } from '../../src/requests/team-account.js';
import { startInbox, type Scope } from '../support/inbox.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir, until } from '../support/processes.js';
import { company, standardKey } from '../support/quorum.js';
import { SAMPLE_PASSWORD } from '../support/samples.js';
import { fundedSafe } from '../support/team.js';
import { browsing, keyPlace, PASSWORD, sampleText, type Browser } from './browsing.js';
import { lastInFirstOut } from './scope.js';

const scope = lastInFirstOut();
const { openAt, openOnPhone, openPage } = await import('./driver.js');

const { url: rpc, wallet, provider, stop } = await startAnvil();
scope.after(stop);
const server = await startInbox(scope, { endpoints: [{ url: rpc }] });
const home = server.url;
const { safeAddress, runAsOwners } = await fundedSafe(wallet);
const safe = await connectSafe(provider, safeAddress);
// The key of the frozen sample.
const { secretKey, certifiedKey } = standardKey(41, 'auditor');
const route = createRoute(standardParams, [certifiedKey]);
await (await deployRegistry(wallet)).publishRoute(route);
await runAsOwners(encodeCalls(await safe.owners.addModule(route)));

const account = readAccount(31337, safeAddress);
const link = await server.invite('Finance', 'auditor', account);
const sdk = await connectInbox(link);
sdk.confirmAccount(account);
await sdk.shareKey(certifiedKey);
const people = [{ name: 'auditor', keyId: certifiedKey.id }];
const book = { ...NO_ENTRIES, people, payees: [{ name: 'Acme Ltd', address: PAYEE as Hex }] };
await sdk.sign(await sdk.send(requestEdition(route, account, undefined, book)), secretKey);

const folder = tempDir();
const SHARED = 'Other people use this device, so forget me when I close this tab';
const YES = 'Yes, this is our account';
const LINK_PLACE = `ordered-multisig/link ${home}`;
const secretOf = (text: string) => text.slice(-43);
const SAMPLE_SECRET = 'A'.repeat(43);

const visit = async (t: Scope, address: string) => browsing(await openAt(t, folder, address));
const request = async (amount: string) =>
  (await sdk.send(await safe.requestPayments(route, [{ to: PAYEE, amount }]))).id;
const isSigned = async (id: string, inbox = sdk) => (await inbox.get(id)).approval.signers.length === 1;
const kinds = async ({ stored }: Browser) =>
  Object.keys(await stored()).map((name) => /\/(\S+)/.exec(name)![1]);

/** The auditor's browser, with their key in it. */
async function settled(t: Scope) {
  const member = await visit(t, home);
  await member.store(keyPlace(home, 'Finance', 'auditor'), sampleText('browser-key-1.json'));
  await member.page.context().addInitScript(`navigator.storage.persist = async () => (window.isKept = true)`);
  await member.page.reload();
  await member.page.goto(link);
  await member.press(YES);
  await member.see('Waiting for you');
  return member;
}

/** All the text of the You screen in a new tab, which has none of the first one's session. */
async function inNewTab({ page }: Browser, shown: string | RegExp) {
  const tab = await page.context().newPage();
  await tab.goto(`${home}#/you`);
  await tab.getByText(shown).first().waitFor();
  return tab
    .locator('main')
    .innerText()
    .finally(() => tab.close());
}

describe('what a browser has stored', () => {
  it("opens, and signs, if it is the first release's", async (t) => {
    const old = await server.invite('Old', 'auditor');
    const robot = await connectInbox(await server.invite('Old', 'robot'));
    const known = await robot.send(requestApproval(company().route, word(1)));
    const [first, second] = [
      await robot.send(requestApproval(route, word(2))),
      await robot.send(requestApproval(route, word(3))),
    ];
    const auditor = await visit(t, home);
    const { page, store, see, press } = auditor;
    for (const storage of ['sessionStorage', 'localStorage'] as const) {
      await page.evaluate('sessionStorage.clear(), localStorage.clear()');
      await store(LINK_PLACE, sampleText('link-1.json').replace(SAMPLE_SECRET, secretOf(old)), storage);
      await store(keyPlace(home, 'Old', 'auditor'), sampleText('browser-key-1.json'));
      await store(`ordered-multisig/pins ${home}`, sampleText('pins-1.json'));
      await page.reload();
      await see('You are auditor');
    }

    // Without the pins, the first route to be opened would be taken on trust.
    await auditor.open(first.id);
    await see('Who signs has changed.');
    await auditor.input(/^I have checked this change/).check();
    await press('Accept these signers');
    await press('Use my password');
    await auditor.approve({ password: SAMPLE_PASSWORD, isFlagged: true });
    await auditor.open(known.id);
    await see('It is waiting for clerk or assistant.');
    assert.equal(await auditor.offers('Accept these signers'), false);

    await auditor.open(second.id);
    await auditor.review({ isFlagged: true });
    for (const byte of [8, 7]) {
      await auditor.passkeyGives(`new Uint8Array(32).fill(${byte}).buffer`);
      await press('Approve');
      await see(byte === 7 ? 'You have approved it.' : 'The passkey does not open this key.');
    }
    assert.deepEqual([await isSigned(first.id, robot), await isSigned(second.id, robot)], [true, true]);
  });

  it('opens the frozen settings, and a link to an inbox that is elsewhere', async (t) => {
    const [frozenLink, frozenSettings] = [sampleText('link-1-own-copy.json'), sampleText('settings-1.json')];
    const [sample, settings] = [JSON.parse(frozenLink), JSON.parse(frozenSettings)];
    const secret = secretOf(await server.invite('Frozen', 'reader'));
    const { page, store, stored, see, press, input, go } = browsing(await openPage(t, folder, home));
    const [linkPlace, place] = [`ordered-multisig/link ${page.url()}`, `ordered-multisig/settings ${home}`];
    await store(linkPlace, frozenLink.replace(SAMPLE_SECRET, secret).replace(sample.inbox, home));
    await page.reload();
    await see(`${settings.address} on Ethereum`);

    // An address of the member's own is for a link that names none.
    await store(linkPlace, JSON.stringify({ ...sample, secret, inbox: home, account: undefined }));
    await store(place, frozenSettings);
    await go('you/settings');
    await page.reload();
    await see('The network is read through your wallet.');
    assert.equal(await input("The Safe's address").inputValue(), settings.address);
    await press('Use neither');
    await see('connect to the network below');
    assert.deepEqual({ ...JSON.parse((await stored())[place]!), endpoint: 'wallet' }, settings);
  });
});

describe('a new tab', () => {
  it("keeps the team and the key, also after a colleague's invitation was tried", async (t) => {
    const auditor = await settled(t);
    const { page, press, see } = auditor;
    await page.waitForFunction('window.isKept');
    assert.match(await inNewTab(auditor, certifiedKey.id), /You are auditor, in Finance/);

    await page.goto(await server.invite('Finance', 'colleague'));
    await see('You are colleague');
    assert.ok(!page.url().includes('invite'));
    assert.match(await inNewTab(auditor, 'You are'), /You are auditor/);

    await page.goto(link);
    await see('You are auditor');
    await auditor.link('You').click();
    await press('Forget my link');
    await see('Open an approval');
    assert.ok(!(await kinds(auditor)).includes('link'));
  });

  it('has neither on a shared device', async (t) => {
    const invitation = await server.invite('Finance', 'guest');
    const guest = await visit(t, invitation);
    const { page, input, press, see } = guest;
    const holds = async () => (await kinds(guest)).filter((kind) => /link|key/.test(kind!)).sort();
    await input(SHARED).check();
    await guest.look('back-welcome-shared');
    await press(YES);
    await guest.makeKey();
    assert.equal(await guest.offers('Done: use a passkey'), false);
    await press('Done: use my password');
    await guest.go('you/settings');
    await guest.useRpc(`${home}api/an-api-key`);
    await see('The network is read through');
    assert.doesNotMatch(
      JSON.stringify(await guest.stored()),
      new RegExp(`an-api-key|${secretOf(invitation)}`),
    );
    await press('Use neither');
    await guest.link('You').click();
    await page.reload();
    await guest.button('Download a backup').waitFor();
    assert.deepEqual(await holds(), []);
    assert.doesNotMatch(await inNewTab(guest, 'This browser does not know your team'), /guest/);

    await input(SHARED).uncheck();
    assert.deepEqual(await holds(), ['browser-key', 'link']);
    await input(SHARED).check();
    assert.deepEqual(await holds(), []);
    await guest.button('Download a backup').waitFor();
  });
});

describe('a link', () => {
  it('that names another account needs a new yes, and a no keeps the old one', async (t) => {
    const first = await server.invite('Moving', 'auditor', account);
    const second = first.replace(safeAddress, wallet.address);
    const auditor = await visit(t, first);
    const { page, press, see, stored } = auditor;
    const confirmed = async () => (await stored())[`ordered-multisig/accounts ${home}`]!;
    await press(YES);
    await see('Make your key');
    await page.goto(second);
    for (const text of ['This link names another account', safeAddress, wallet.address]) await see(text);
    assert.equal(await page.getByRole('navigation').count(), 0);
    await auditor.look('back-other-account');
    await press('No, keep the one I know');
    await auditor.unfold('Its address');
    await see(safeAddress);
    assert.ok(!(await confirmed()).includes(wallet.address));
    assert.ok((await stored())[LINK_PLACE]!.includes(safeAddress));

    await page.reload();
    await press(YES);
    await see('Make your key');
    assert.ok((await confirmed()).includes(wallet.address));
    // Or else the next tab would offer the old account as a new one.
    assert.match(await inNewTab(auditor, /You are|another account/), /You are auditor/);
  });

  it('from a notice asks a browser that knows no team for the invitation, and then opens its request', async (t) => {
    const id = await request('0.1');
    const { input, press, see, look } = await visit(t, `${home}#/requests/${id}`);
    await input('Your link').fill(home);
    await press('Open');
    await see('That is not an invitation.');
    await look('back-notice');
    await input('Your link').fill(link);
    await press('Open');
    await press(YES);
    for (const text of ['0.10 ETH to Acme Ltd', 'the key that it needs is not in this browser'])
      await see(text);
    await look('back-notice-no-key');
  });
});

describe("a member's own copy of the page", () => {
  it("takes only data from the inbox, and stores the book only on their own node's word", async (t) => {
    const id = await request('0.2');
    const auditor = browsing(await openPage(t, folder, home, rpc));
    const { page, input, press, see, requests } = auditor;
    const [own, HEARSAY] = [page.url(), "only the inbox's word. To check it"];
    await auditor.store(keyPlace(home, 'Finance', 'auditor'), sampleText('browser-key-1.json'));
    await auditor.link('Open your team').click();
    await input('Your link').fill(link);
    await press('Open');
    await press(YES);
    await see(HEARSAY);
    await page.reload();
    await auditor.row('0.20 ETH to Acme Ltd').click();
    await see(HEARSAY);
    await auditor.review({ isFlagged: true });
    await auditor.look('back-own-copy');
    assert.ok(!(await kinds(auditor)).includes('book'));
    assert.equal(await page.getByText('The network confirms').count(), 0);
    assert.deepEqual(
      Object.keys(JSON.parse((await auditor.stored())[`ordered-multisig/link ${own}`]!)),
      Object.keys(JSON.parse(sampleText('link-1-own-copy.json'))),
    );

    await auditor.link('Settings').click();
    await auditor.useRpc(rpc);
    await until(async () => (await kinds(auditor)).includes('book'));
    await auditor.open(id);
    await see('The network confirms');
    await press('Use my password');
    await auditor.approve({ password: SAMPLE_PASSWORD });
    assert.deepEqual([await isSigned(id), await page.getByText(HEARSAY).count()], [true, 0]);
    assert.ok(page.url().startsWith(own));
    assert.deepEqual(
      requests.filter((each) => each.startsWith(home) && !each.startsWith(`${home}api/`)),
      [],
    );
  });
});

describe('a member whose browser has lost its storage', () => {
  async function lost(t: Scope) {
    const member = browsing(await openOnPhone(t, folder, link));
    await member.press(YES);
    await member.see('Welcome back, auditor');
    assert.equal(await member.offers('Make my key'), false);
    return member;
  }

  it('is led to their phrase, where a slip costs no other field, and can sign', async (t) => {
    const [id, auditor] = [await request('0.3'), await lost(t)];
    const { page, input, press } = auditor;
    const phrase = recoveryPhrase(secretKey);
    for (const [words, password, reason] of [
      [phrase, 'short', /too short/],
      [phrase.replace(/^\w+/, 'zzz'), PASSWORD, /[Ww]ord/],
      [recoveryPhrase(standardKey(42).secretKey), PASSWORD, /The phrase belongs to another key/],
    ] as const) {
      await input('Recovery phrase').fill(words);
      await auditor.newPassword(password);
      await page.evaluate('scrollTo(0, 0)');
      await auditor.button('Restore my key').dispatchEvent('click');
      await page.getByRole('alert').getByText(reason).waitFor();
      const labels = ['Recovery phrase', 'New password', 'Repeat the password'];
      assert.deepEqual(await Promise.all(labels.map((label) => input(label).inputValue())), [
        words,
        password,
        password,
      ]);
    }
    const [reason, tabs] = [page.getByRole('alert'), page.getByRole('navigation')];
    const { y, height } = (await reason.boundingBox())!;
    assert.ok(y + height <= (await tabs.boundingBox())!.y + 1, 'The reason is above the tabs.');
    await auditor.look('back-phrase-refused');
    // They may be at a borrowed computer.
    assert.equal(await input(SHARED).count(), 1);
    await input('Recovery phrase').fill(phrase.replace(' ', '\n'));
    await press('Restore my key');
    await auditor.row('0.30 ETH to Acme Ltd').click();
    await auditor.approve();
    assert.ok(await isSigned(id));
    assert.equal((await sdk.keys()).filter(({ member }) => member === 'auditor').length, 1);
  });

  it('can use a backup instead, which is also how a removed key comes back', async (t) => {
    const [id, auditor] = [await request('0.4'), await settled(t)];
    const { input, press, see } = auditor;
    await auditor.link('You').click();
    const backup = await auditor.download(auditor.button('Download a backup'));
    assert.equal(await auditor.offers('I have one of them: remove it'), false);
    await auditor.unfold('Remove it from this browser');
    await auditor.look('back-remove-key');
    await press('I have one of them: remove it');
    await auditor.link('Get your key back').click();
    assert.ok(!(await kinds(auditor)).includes('browser-key'));
    await auditor.unfold('I have a backup file instead');
    writeFileSync(join(folder, 'other.json'), '{}');
    for (const [file, password, reason] of [
      ['other.json', SAMPLE_PASSWORD, /other\.json/],
      [backup, PASSWORD, /password/],
    ] as const) {
      await auditor.pick('Your key file', file);
      await input('Its password').fill(password);
      await press('Use this key');
      await auditor.page.getByRole('alert').getByText(reason).waitFor();
    }
    await auditor.look('back-backup-refused');
    await input('Its password').fill(SAMPLE_PASSWORD);
    await press('Use this key');
    await see('Waiting for you');
    await auditor.open(id);
    await auditor.approve({ password: SAMPLE_PASSWORD });
    assert.ok(await isSigned(id));
  });

  it('is told what to do if the phrase is lost too, and is listed once with a new key', async (t) => {
    const [id, auditor] = [await request('0.5'), await lost(t)];
    const { page, press, see } = auditor;
    await auditor.unfold('I have lost the phrase too');
    for (const text of ['Tell your admin', 'make a route with the new key']) await see(text);
    await auditor.look('back-lost');
    const form = page.locator('form', { has: auditor.button('Make my key') });
    for (const label of ['New password', 'Repeat the password']) await form.getByLabel(label).fill(PASSWORD);
    await press('Make my key');
    await press('Done: use my password');
    const { key } = await until(async () =>
      (await sdk.keys()).find(({ member, key }) => member === 'auditor' && key.id !== certifiedKey.id),
    );
    assert.equal(key.controller, safeAddress);
    await auditor.link('Team').click();
    await see('New key is on no route');
    assert.equal(await page.getByRole('region', { name: 'People' }).getByText('auditor').count(), 1);
    await auditor.link('Make a route').click();
    await see(key.id);
    assert.equal(await page.getByRole('checkbox', { name: /^auditor/ }).count(), 1);
    await auditor.open(id);
    await see('it needs your earlier key');
    assert.equal(await auditor.offers('Approve'), false);
  });
});
