/** The approval page, in a real browser. `npm test` leaves it out, and so needs none. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { decodeFile, encodeFile, restoreKey } from '../../src/files/index.js';
import { createRoute, requestApproval, signApproval, standardParams } from '../../src/index.js';
import { omsIn } from '../support/cli.js';
import { payment, ZERO } from '../support/fixtures.js';
import { deadUrl, startAnvil, until } from '../support/processes.js';
import { SAMPLE_PASSWORD, sampleFolder, sampleJson, sampleText } from '../support/samples.js';
import { preparePayment } from '../support/payment.js';
import { company } from '../support/quorum.js';
import { openPage, type Visitor } from './driver.js';
import { injectWallet } from './wallet.js';

const TRUSTED = 'These are the signers in your own route file.';
const UNTRUSTED = 'Who signs this is as its sender chose.';

const offersSigning = async (page: Visitor['page']) => (await page.getByLabel('Your key file').count()) > 0;

/** Another file or endpoint closes the fold, and empties its field. */
async function askRegistry({ unfold, input, button }: Visitor, address = '') {
  await unfold('For developers');
  await input('Registry address').fill(address);
  await button('Ask the registry').click();
}

describe('the approval page', () => {
  it('makes a key and signs second, between two signatures by the CLI, and the Treasury pays', async (t) => {
    const { url, wallet, provider, stop } = await startAnvil();
    t.after(stop);
    const [folder, dead] = [sampleFolder(), await deadUrl()];
    const oms = omsIn(folder, {
      OMS_PASSWORD: SAMPLE_PASSWORD,
      OMS_WALLET_KEY: wallet.privateKey,
      OMS_RPC_URL: url,
    });
    const visitor = await openPage(t, folder, url, dead);
    const { page, requests, button, link, input, pick, see, unfold, alert, stage, states } = visitor;
    const { agree, download, look, useRpc } = visitor;

    await link('Make a key').click();
    await unfold('If your team has parameters of its own');
    await pick('Parameters file', 'params.json');
    await see(sampleJson('params.json').paramsId);
    await input('Name').fill('Zoë in finance');
    await input('Who may revoke it').fill(wallet.address);
    for (const label of ['New password', 'Repeat the password']) await input(label).fill('päge passphrase');
    await look('key-form');
    await button('Make the key').click();
    await see('Your key is ready');
    await look('key-ready');
    const phrase = (
      await page.getByRole('list', { name: 'Recovery phrase' }).getByRole('listitem').allInnerTexts()
    ).join(' ');
    const hide = button('I have written it down');
    const keystore = await download(button('Download the key file'));
    assert.ok(await hide.isDisabled());
    const publicFile = await download(button('Download the public file'));
    assert.deepEqual([keystore, publicFile], ['Zoë-in-finance.keystore.json', 'Zoë-in-finance.pub.json']);
    await hide.click();
    await look('key-saved');
    assert.equal(await page.locator('.phrase').count(), 0);
    const key = decodeFile('key', readFileSync(join(folder, publicFile)));
    assert.equal(restoreKey(key.params, phrase, key).certifiedKey.id, key.id);

    const { routeId } = await oms.json(
      `route --params params.json clerk.pub.json ${publicFile} cfo.pub.json --out team.json`,
    );
    const { registry } = await oms.json('deploy --params params.json');
    for (const file of ['team.json', 'route.json'])
      await oms.expect(0, `publish ${file} --registry ${registry}`);
    const pay = await preparePayment(
      wallet,
      [registry, routeId, sampleJson('route.json').routeId],
      join(folder, 'pay.json'),
    );
    await oms.expect(0, 'request --route team.json --typed-data pay.json --deadline 7d --out invoice.json');
    await oms.expect(0, 'sign invoice.json --keystore clerk.keystore.json --yes');

    await link('Open a file').click();
    await pick('Approval file', 'invoice.json');
    await pick('Trusted route file', 'team.json');
    await see(TRUSTED);
    await pick('Your key file', keystore);
    await input('Password').fill('päge passphrase');
    await agree();
    await look('sign-form');
    await button('Approve').click();
    await see('You have approved it.');
    assert.deepEqual(await states(), ['Approved', 'Approved', 'Next']);
    await look('signed');
    assert.equal(await download(button('Download the updated file')), 'invoice.json');
    // Only the worker that reads is kept. The one that saw the key has ended.
    await until(() => page.workers().length === 1);
    assert.deepEqual(await page.evaluate('[localStorage.length, sessionStorage.length, document.cookie]'), [
      0,
      0,
      '',
    ]);
    assert.ok(!requests.some((each) => each.startsWith(url)));

    await oms.expect(0, 'sign invoice.json --keystore cfo.keystore.json --route team.json --yes');
    await pick('Approval file', 'invoice.json');
    await stage('Ready to execute');
    assert.deepEqual(await states(), ['Approved', 'Approved', 'Approved']);
    const ask = () => askRegistry(visitor, registry);
    await ask();
    assert.match(await alert(), /Connect it to one under "Names and amounts"/);
    await unfold(/^Connect to the network/);
    await button('Use my wallet').click();
    await see('This browser has no wallet.');
    await useRpc(dead);
    await ask();
    assert.match(await alert(), /cannot be reached/);
    await useRpc(url);
    await ask();
    await see('The registry accepts it');
    assert.ok(
      requests.some((each) => each.startsWith(url)),
      "the worker's requests are among those watched",
    );
    await input('Form of the calldata').selectOption('approval');
    await button('Copy').click();
    await see('Copied.');
    await look('approved');
    assert.equal(
      await pay(await page.evaluate<string>('navigator.clipboard.readText()')),
      250_000_000_000_000_000n,
    );

    await oms.expect(0, `revoke cfo.pub.json --registry ${registry} --yes`);
    const injected = await injectWallet(page, provider, wallet.address);
    await button('Use my wallet').click();
    await stage('Paid');
    assert.equal(await page.getByText('For developers').count(), 0, 'what is spent is not offered again');
    await oms.expect(0, 'request --route team.json --typed-data pay.json --deadline 7d --out next.json');
    await pick('Approval file', 'next.json');
    await see(/has been revoked/);
    injected.otherChain = '0x1';
    await visitor.comeBack();
    await see(/could not be asked.*is to Ethereum, but this is for a local test network/);
  });

  it('makes a key with no parameters, completes a quorum with it, and asks the shared registry', async (t) => {
    const { url, wallet, stop } = await startAnvil();
    t.after(stop);
    const folder = sampleFolder();
    const oms = omsIn(folder, { OMS_WALLET_KEY: wallet.privateKey, OMS_RPC_URL: url });
    const visitor = await openPage(t, folder, url);
    const { page, button, link, input, pick, see, alert, stage, states, agree, download, look, useRpc } =
      visitor;
    const ask = () => askRegistry(visitor);
    const quorums = () => page.locator('.steps .hint').filter({ visible: true }).allInnerTexts();

    await link('Make a key').click();
    await input('Name').fill('finance');
    await input('Who may revoke it').fill(wallet.address);
    for (const label of ['New password', 'Repeat the password']) await input(label).fill('a long password');
    await button('Make the key').click();
    const keystore = await download(button('Download the key file'));
    const publicFile = await download(button('Download the public file'));
    const key = decodeFile('key', readFileSync(join(folder, publicFile)));
    assert.equal(key.params.id, standardParams.id);

    const { clerk, assistant, sales, ops, cfo, deputy } = company();
    const route = createRoute(standardParams, [
      { quorum: 1, keys: [clerk.certifiedKey, assistant.certifiedKey] },
      { quorum: 2, keys: [sales.certifiedKey, key, ops.certifiedKey] },
      { quorum: 1, keys: [cfo.certifiedKey, deputy.certifiedKey] },
    ]);
    const unsigned = requestApproval(route, { ...payment, domain: { ...payment.domain, chainId: 31337 } });
    const half = signApproval(signApproval(unsigned, assistant.secretKey), ops.secretKey);
    for (const [name, value] of Object.entries({ team: route, unsigned, half }))
      writeFileSync(join(folder, `${name}.json`), encodeFile(value));

    await link('Open a file').click();
    await pick('Approval file', 'unsigned.json');
    await pick('Trusted route file', 'team.json');
    await see(TRUSTED);
    await pick('Your key file', keystore);
    assert.match(await alert(), /one of clerk and assistant signs step 1, and finance is in step 2/);

    await pick('Approval file', 'half.json');
    await see('needs 1 more');
    assert.equal(
      (await states()).join(', '),
      'Not needed, Approved, May sign, May sign, Approved, Later, Later',
    );
    assert.deepEqual(await quorums(), ['Any 1 of 2', 'Any 2 of 3: needs 1 more', 'Any 1 of 2']);
    await look('quorum');
    await pick('Your key file', keystore);
    await input('Password').fill('a long password');
    await agree();
    await button('Approve').click();
    await see('You have approved it.');
    assert.equal(
      (await states()).join(', '),
      'Not needed, Approved, Not needed, Approved, Approved, May sign, May sign',
    );

    const signed = await download(button('Download the updated file'));
    const finished = signApproval(
      decodeFile('approval', readFileSync(join(folder, signed))),
      deputy.secretKey,
    );
    writeFileSync(join(folder, 'finished.json'), encodeFile(finished));
    await pick('Approval file', 'finished.json');
    await stage('Approved');
    await useRpc(url);
    await ask();
    assert.match(await alert(), /registry that approvals need is not on a local test network yet/);
    for (const command of ['deploy', 'publish team.json']) await oms.expect(0, command);
    await ask();
    await see('The registry accepts it');
    await look('quorum-approved');

    await oms.expect(0, `revoke ${publicFile} --yes`);
    await ask();
    assert.match(await alert(), /signed by finance.*revoked.*have others sign/);

    // A wallet of the older kind, which does not announce itself.
    await page.evaluate(
      "window.ethereum = { request: () => Promise.reject({ code: 4900, message: 'Disconnected' }) }",
    );
    await button('Use my wallet').click();
    await ask();
    assert.match(await alert(), /Disconnected/);
  });

  it('shows a dropped approval field by field, and whether its route is trusted', async (t) => {
    const folder = sampleFolder();
    await omsIn(folder).expect(0, 'route --params params.json cfo.pub.json --out other.json');
    const { page, button, pick, see, unfold, alert, stage, states, look } = await openPage(t, folder);
    await look('empty');
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'approval.json'));
      return transfer;
    }, sampleText('approval.json'));
    await page.locator('.picker').first().dispatchEvent('drop', { dataTransfer });
    await unfold('Addresses and signed fields');
    for (const text of [
      'Needs approval',
      UNTRUSTED,
      '1500000000000000000',
      '"Invoice 42, café fit-out"',
      'Sepolia',
      '0x5FbDB2315678afecb367f032d93F642f64180aa3',
      '2100-01-01 00:00:00 UTC',
    ])
      await see(text);
    assert.deepEqual(await states(), ['Approved', 'Next', 'Later']);
    await look('untrusted');

    await pick('Trusted route file', 'other.json');
    assert.match(await alert(), /Wrong route/);
    assert.equal(await offersSigning(page), false);
    await look('wrong-route');
    await pick('Trusted route file', 'route.json');
    await see(TRUSTED);
    await stage('Needs approval');
    await button('Remove trusted route file').click();
    await pick('Approval file', 'approval-finished.json');
    await see(UNTRUSTED);
    assert.equal(
      await page.locator('.notice.good, .chip.good, .chip.act').count(),
      0,
      'an unchecked route never looks like success',
    );
    await pick('Approval file', 'batch.json');
    await unfold('Addresses and signed fields');
    await see('Approval 2 of 2');
    await look('batch');
    await pick('Approval file', 'approval-digest.json');
    await see('This is a bare digest');
    await look('digest');
  });

  it('says whose turn it is, refuses a wrong password, and then signs by keyboard alone', async (t) => {
    const folder = sampleFolder();
    const { page, input, pick, see, alert, download, look } = await openPage(t, folder);
    const { keyboard } = page;
    /** Presses Tab until the control has the focus. */
    async function tabTo(label: string) {
      for (let presses = 0; presses < 20; presses++) {
        await keyboard.press('Tab');
        if (
          await page.evaluate(
            (name) => [document.activeElement!.ariaLabel, document.activeElement!.textContent].includes(name),
            label,
          )
        )
          return;
      }
      assert.fail(`Tab never reached ${label}`);
    }
    async function choose(label: string, file: string) {
      const chooser = page.waitForEvent('filechooser');
      await tabTo(label);
      await keyboard.press('Space');
      await (await chooser).setFiles(join(folder, file));
    }

    await choose('Approval file', 'approval.json');
    await pick('Your key file', 'cfo.keystore.json');
    assert.equal(
      await alert(),
      "It is not this key's turn: manager (2 of 3) signs next, and cfo is 3, by the route file's own labels.",
    );
    assert.equal(await input('Password').count(), 0);
    await look('out-of-turn');

    await choose('Your key file', 'manager.keystore.json');
    await input('Password').waitFor();
    await keyboard.type('guess\n');
    assert.equal(await input('Password').inputValue(), 'guess', 'nothing happens before the box is ticked');
    await keyboard.press('Space');
    await keyboard.press('Enter');
    await page.getByRole('progressbar').waitFor();
    assert.match(await alert(), /password is wrong/);
    assert.equal(await input('Password').inputValue(), '');
    await look('wrong-password');

    await keyboard.type(`${SAMPLE_PASSWORD}\n`);
    await see('You have approved it.');
    await tabTo('Download the updated file');
    await download(() => keyboard.press('Enter'));
    await omsIn(folder).expect(
      1,
      'verify approval.json --route route.json',
      /valid, and cfo \(3 of 3\) signs next/,
    );
  });

  it('refuses tampered and wrong files, and offers no way to sign them', async (t) => {
    const folder = sampleFolder();
    const write = (name: string, content: string | Buffer) => writeFileSync(join(folder, name), content);
    write('raised.json', sampleText('approval.json').replace('1500000000000000000', '9500000000000000000'));
    write('overstated.json', sampleText('approval.json').replace('"signed": 1', '"signed": 2'));
    write('huge.json', Buffer.alloc(5 * 1024 * 1024, ' '));
    write('powershell.json', Buffer.from(`\ufeff${sampleText('approval.json')}`, 'utf16le'));
    const { page, pick, alert, has, stage, states, look } = await openPage(t, folder);

    const cases = {
      'raised.json': /raised.json: The file was altered/,
      'clerk.keystore.json': /Expected an approval or a batch, but this is a key file/,
      'huge.json': /4 MiB/,
      'overstated.json': /Invalid/,
    };
    for (const [file, cause] of Object.entries(cases)) {
      await pick('Approval file', 'powershell.json');
      await stage('Needs approval');
      await pick('Approval file', file);
      assert.match(await alert(), cause);
      assert.deepEqual(
        [await offersSigning(page), await has('What is being approved')],
        [false, file === 'overstated.json'],
      );
      // The other two look like the first.
      if (/raised|overstated/.test(file)) await look(file.replace('.json', ''));
    }
    assert.deepEqual(await states(), ['Not proven', 'Not proven', 'Later']);
  });

  it('shows markup and bidirectional characters as text, and its policy stops a script', async (t) => {
    const folder = sampleFolder();
    const hostile = '<img src=x onerror=alert(1)><b>boss</b>\u202e';
    for (const [file, old] of [
      ['route.json', 'clerk'],
      ['payment.json', 'Invoice 42'],
    ] as const)
      writeFileSync(join(folder, file), sampleText(file).replace(old, hostile));
    await omsIn(folder).expect(0, 'request --route route.json --typed-data payment.json --out <b>.json');
    const { page, problems, pick, see, look } = await openPage(t, folder);
    await pick('Approval file', '<b>.json');
    await see('Needs approval');
    assert.equal(
      await page.locator('.steps .name').first().innerText(),
      '<img src=x onerror=alert(1)><b>boss</b>\\u{202e}',
    );
    assert.equal(await page.locator('main img, main b').count(), 0);
    assert.doesNotMatch(await page.locator('main').innerText(), /\u202e/);
    await look('markup');

    await page.evaluate(
      "document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }))",
    );
    assert.equal(await page.evaluate('window.ran'), undefined);
    await until(() => problems.pop());
  });

  it('compares a document', async (t) => {
    const folder = sampleFolder();
    writeFileSync(join(folder, 'lease.pdf'), Buffer.alloc(5 * 1024 * 1024, 'lease'));
    await omsIn(folder).expect(0, 'request --route route.json --file lease.pdf --out lease.json');
    const { pick, see, alert, look } = await openPage(t, folder);
    await pick('Approval file', 'lease.json');
    await pick('Your copy of the document', 'payment.json');
    assert.match(await alert(), /not the document/);
    await pick('Your copy of the document', 'lease.pdf');
    await see('This is the document');
    await look('document');
  });

  it('names what is wrong in the key form', async (t) => {
    const { button, link, input, pick, see, unfold, alert, look } = await openPage(t, sampleFolder());
    async function submit(revoker: string, password = 'a long password', repeat = password) {
      for (const [label, value] of [
        ['Name', 'clerk'],
        ['Who may revoke it', revoker],
        ['New password', password],
        ['Repeat the password', repeat],
      ] as const)
        await input(label).fill(value);
      await button('Make the key').click();
    }
    await link('Make a key').click();
    await unfold('If your team has parameters of its own');
    await pick('Parameters file', 'route.json');
    await see('Expected a parameters file, but this is a route');
    await submit(ZERO);
    await see('Choose a good parameters file, or remove this one.');
    await pick('Parameters file', 'params.json');
    await see(sampleJson('params.json').paramsId);
    await submit(ZERO, 'a');
    assert.match(await alert(), /too short/);
    await submit(ZERO, 'a long password', 'another one');
    assert.match(await alert(), /differ/);
    await submit('0x12');
    assert.match(await alert(), /must be an address/);
    assert.equal(await input('New password').inputValue(), 'a long password');
    await look('key-error');
  });
});
