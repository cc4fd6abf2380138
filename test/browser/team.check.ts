/** A team at work, on the playground: paying, its rules and its book, its history, and a leaver. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { Contract, Wallet } from 'ethers';
import { startPlayground } from '../../scripts/playground/playground.js';
import { connectSafe } from '../../src/chain/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { createRoute, keygen, standardParams } from '../../src/index.js';
import { transferCall } from '../../src/requests/calls.js';
import { requestSafeCalls } from '../../src/requests/safe.js';
import { tempDir } from '../support/processes.js';
import { asMember } from './member.js';
import { lastInFirstOut } from './scope.js';

const scope = lastInFirstOut();
const { openAt } = await import('./driver.js');

const playground = await startPlayground({ delay: 3600 });
scope.after(playground.stop);
const { links, items, payees, tokens, routes, wallets, keys } = playground;
const folder = tempDir();
const cfo = await asMember(await openAt(scope, folder, links.CFO));
const { page, see, press, input, choose } = cfo;
const inbox = await connectInbox(links.Sales);
const safe = await connectSafe(wallets.Owner.provider, playground.safe);
const usdc = new Contract(tokens.USDC, ['function balanceOf(address) view returns (uint256)'], wallets.Owner);
const [ACME, STRANGER] = [payees['Acme Ltd'], Wallet.createRandom().address];

async function drop(label: string, name: string, ...lines: string[]) {
  writeFileSync(join(folder, name), lines.join('\r\n'));
  await cfo.pick(label, name);
}

async function ownersRun(): Promise<void> {
  const name = await cfo.download(cfo.button("Download the owners' file"));
  await playground.runAsOwners(readFileSync(join(folder, name), 'utf8'));
}

/** Presses Tab until the control with these words has the focus. */
async function tabTo(words: RegExp) {
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press('Tab');
    if (words.test((await page.evaluate('document.activeElement.innerText')) as string)) return;
  }
  assert.fail(`The keyboard does not reach ${words}.`);
}

describe('a team at work', () => {
  it('opens ready, with what waits to be signed, queued and executed', async () => {
    await cfo.region('Waiting for you').getByText('Ready to execute').waitFor();
    assert.deepEqual(await cfo.region('Waiting for you').locator('.chip').allInnerTexts(), [
      'Waiting for you',
      'Needs starting',
      'Ready to execute',
    ]);
    assert.match(
      await cfo.row('1,250.50 USDC to Acme Ltd').innerText(),
      /asked by Clerk, today\s+Clerk ✓ → Sales or Ops/,
    );
    await see('99,880 USDC');
    await cfo.lookPlain('work-home');
    await press('Mark as seen');
    await page.reload();
    await see('99,880 USDC');
    assert.equal(await page.getByText(/new alert/).count(), 0);
  });

  it('approves and executes by keyboard alone, and Back works', async () => {
    await cfo.row('12,500 USDC').waitFor();
    await tabTo(/12,500 USDC/);
    await page.keyboard.press('Enter');
    await page.locator('button:enabled', { hasText: /^Approve$/ }).waitFor();
    assert.ok(page.url().endsWith(`#/requests/${items.forCfo}`));
    await tabTo(/^Approve$/);
    await page.keyboard.press('Enter');
    await see('You have approved it.');
    assert.equal((await inbox.get(items.forCfo)).approval.next, undefined);

    await page.goBack();
    await cfo.row('45 USDC').waitFor();
    await tabTo(/45 USDC/);
    await page.keyboard.press('Enter');
    await page.locator('button:enabled', { hasText: 'Execute' }).waitFor();
    await tabTo(/^Execute$/);
    await page.keyboard.press('Enter');
    await cfo.stage('Paid');
    assert.equal(await usdc.balanceOf!(payees['Example Hosting']), 45_000_000n);
  });

  it('assumes no token, picks the lightest route, and sends only what the form now says', async () => {
    await cfo.tab('Pay');
    await choose('Payee', 'Acme Ltd');
    await input('Amount').fill('20');
    assert.equal(await input('Token').inputValue(), '');
    await see('Fill it in');
    await cfo.lookPlain('pay');
    await choose('Token', 'USDC');
    await see('To be approved by Clerk → Ops (Petty cash).');
    await input('Amount').fill('12500');
    assert.equal(await cfo.button('Ask for approval').count(), 0);
    await see('To be approved by Clerk → Sales or Ops → CFO (Payments), and then to wait an hour.');
    await see(/This may pay twice: .* Clerk also asked to pay 12,500 USDC/);
    await cfo.lookPlain('pay-twice');

    await input('Amount').fill('900000');
    assert.match(await cfo.alert(), /This pays 900,000 USDC, and the Safe holds/);
    await input('Amount').fill('ten');
    await see('The amount is not a number.');
    await cfo.lookPlain('pay-error');
    await input('Amount').fill('5');
    await choose('Payee', 'Someone new…');
    await input("Payee's address").fill(STRANGER);
    await see('5 USDC to a new payee');
    await see(`New: ${STRANGER}`);
  });

  it("shows a list's faults by row, and takes no row for the network's coin unasked", async () => {
    await press('A list (CSV)');
    const HEAD = 'token_address,receiver,amount';
    await drop(
      'List of payments',
      'bad.csv',
      HEAD,
      `${tokens.USDC},${ACME},1`,
      `${tokens.USDC},Acme,2`,
      `,${ACME},3`,
      `${tokens.USDC},${ACME},x`,
    );
    const faults = page.getByRole('list', { name: 'Faults' }).getByRole('listitem');
    await faults.first().waitFor();
    const rows = await faults.allInnerTexts();
    assert.deepEqual(
      rows.map((line) => line.slice(0, 5)),
      ['Row 3', 'Row 4', 'Row 5'],
    );
    assert.match(rows[1]!, /It names no token/);
    await cfo.lookPlain('pay-list-faults');

    await drop(
      'List of payments',
      'payroll.csv',
      'receiver,amount',
      `${ACME},700`,
      `${payees['Demo Design']},300.25`,
    );
    assert.match(await cfo.alert(), /token/i);
    await choose('Token', 'USDC');
    await see('Make 2 payments totalling 1,000.25 USDC');
    await cfo.lookPlain('pay-list');
    await choose('Token', 'As each row says');
    await drop(
      'List of payments',
      'names.csv',
      'receiver,amount,token',
      'acme ltd,700,USDC',
      'Demo Design,9,DAI',
    );
    await see('Pay 9 DAI to Demo Design');
    await press('Ask for approval');
    await see('It is waiting for Clerk.');
  });

  it('searches the history, and exports the ledger', async () => {
    await cfo.tab('History');
    await cfo.row('printer paper').waitFor();
    await cfo.lookPlain('history');
    await input('Search').fill('acme 1250.5');
    assert.deepEqual(await page.locator('a.row strong').allInnerTexts(), ['1,250.50 USDC to Acme Ltd']);
    await input('Search').fill('no such thing');
    await see('No request matches.');
    const ledger = readFileSync(join(folder, await cfo.download(cfo.button('Download the ledger'))), 'utf8');
    assert.match(ledger, /Sample Supplies"?,120,"?USDC/);
  });

  it('reads the rules as who can move how much, and changes each through the owners', async () => {
    await cfo.tab('Team');
    await see('Clerk → Sales or Ops → CFO can move everything, after a wait of an hour.');
    await see(/Clerk → Ops can move up to 500 USDC in a week \(335 USDC left\)/);
    await cfo.lookPlain('team');

    await cfo.link('Change: Whom lighter routes may pay').click();
    await press("Prepare the owners' file");
    assert.match(await cfo.alert(), /Say whom to add or remove/);
    await input('Lighter routes may pay only those who are ticked below').check();
    await input('Acme Ltd').check();
    await press("Prepare the owners' file");
    await see('Lighter routes may pay only the list of Acme Ltd');
    await cfo.look('rules-payees');
    await ownersRun();

    await cfo.go('team/rules/wait');
    await choose('What the main route approves waits', '2 days');
    await press("Prepare the owners' file");
    await ownersRun();
    await cfo.go('team/rules/guardians');
    await input(wallets.CFO.address).uncheck();
    await input('Add an address').fill(STRANGER);
    await press("Prepare the owners' file");
    await ownersRun();
    await cfo.go(`team/routes/${routes.pettyCash.id}`);
    await input('Up to').fill('750');
    await choose('Token', 'DAI');
    await choose('In', 'A day');
    await press("Prepare the owners' file");
    await see(/up to 750 DAI in a day/);
    await cfo.look('route-limit');
    await ownersRun();

    const rules = await safe.rules();
    assert.deepEqual(
      [
        rules.payees,
        rules.onlyPayees,
        rules.delay,
        rules.guardians,
        rules.limits.map(({ amount }) => amount),
      ],
      [[ACME], true, 2 * 86_400, [STRANGER], [500_000_000n, 750n * 10n ** 18n]],
    );
  });

  it("changes the book from Safe's CSV, and warns of a name that moves", async () => {
    await cfo.go('team/book');
    await press('Remove Demo Design');
    await press('A list (CSV)');
    await drop('Address book', 'names.csv', 'address,name,chainId', `${STRANGER},Acme Ltd,31337`);
    await see(/Approve edition 2 .* 1 new entry/);
    await page.locator('.notice.caution', { hasText: 'Acme Ltd' }).waitFor();
    await cfo.look('book');
    page.once('dialog', (dialog) => dialog.dismiss());
    await cfo.tab('Home');
    await press('Ask for approval');
    await see('It is waiting for Clerk.');
  });

  it("does not let another account's request, or a route that shares a name, pass for the team's", async () => {
    const { certifiedKey } = keygen(standardParams, { name: 'CFO', controller: STRANGER });
    const route = createRoute(standardParams, [certifiedKey]);
    const calls = [transferCall(tokens.USDC, ACME, 7_000_000n)];
    const { id } = await inbox.send(
      requestSafeCalls(route, { safe: STRANGER, chainId: 31337, calls, memo: '', deadline: 2 ** 32 }),
    );
    await inbox.shareRoute(route, 'Payroll');
    await cfo.tab('Home');
    await see('7 USDC to Acme Ltd, from another account');
    await cfo.go(`requests/${id}`);
    await see(`This is not for your team's account, but for ${STRANGER}.`);
    await see("Nothing confirms that your team's account gives these signers any power.");
    await see('A key that is not in the book');
    await cfo.go(`team/routes/${route.id}`);
    await see("That name is only Sales's choice.");
  });

  it('still offers the pause when the inbox relays nothing', async () => {
    await page.context().route('**/api/relay', (route) => route.fulfill({ status: 400, json: {} }));
    await cfo.go('stop');
    await see('The network cannot be read.');
    assert.ok(await cfo.button('Pause everything').isEnabled());
    await cfo.lookPlain('stop-without-network');
    await page.context().unroute('**/api/relay');
  });

  it("keeps a removal unfinished until the leaver's key has no power", async () => {
    await cfo.tab('Team');
    await cfo.row('Sales').first().click();
    await press('Remove from the team');
    await press('Yes, remove Sales');
    await see('Not finished.');
    await see(/Payments has power over the account/);
    await cfo.row('1,250.50 USDC').waitFor();
    await assert.rejects(inbox.list(), { code: 'UNAUTHORIZED' });
    await press('Have the owners revoke their key');
    await see(keys.Sales.certifiedKey.id);
    await ownersRun();
    await cfo.look('person-removal');
    await see('They are gone');

    await cfo.go('team/routes');
    await press('Start from Payments');
    assert.deepEqual(await page.locator('.check:has(:checked)').allInnerTexts(), ['Clerk', 'Ops', 'CFO']);
  });

  it('says so when an address is of no screen, or of no request', async () => {
    await cfo.go(`requests/${'0'.repeat(32)}`);
    await see('There is no such request');
    await cfo.lookPlain('request-missing');
    await cfo.go('nowhere');
    await see('There is no such screen');
  });
});
