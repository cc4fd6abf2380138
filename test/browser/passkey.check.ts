/** Passkeys that give odd outputs, and the seals that earlier releases made of those. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { decodeFile, unlockKey } from '../../src/files/index.js';
import { word } from '../../src/curve/bytes.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { createRoute, requestApproval, standardParams } from '../../src/index.js';
import { secretFor } from '../../src/schemes/secret-key.js';
import { ROOT } from '../support/fixtures.js';
import { startInbox, type Scope } from '../support/inbox.js';
import { tempDir, until } from '../support/processes.js';
import { standardKey } from '../support/quorum.js';
import { SAMPLE_PASSWORD } from '../support/samples.js';
import { lastInFirstOut } from './scope.js';

const scope = lastInFirstOut();
const { CONSENT, openAt } = await import('./driver.js');

const server = await startInbox(scope);
const sample = JSON.parse(readFileSync(`${ROOT}test/samples/browser-key-1.json`, 'utf8'));
const { secretKey, certifiedKey } = standardKey(41, 'auditor');
const route = createRoute(standardParams, [certifiedKey]);
const SAMPLE_OUTPUT = 'new Uint8Array(32).fill(7)';
let teams = 0;

/** The sample's seal, made under another secret as docs/page.md describes. */
async function sealedUnder(secret: Uint8Array<ArrayBuffer>) {
  const info = Buffer.from('ordered-multisig/passkey 1');
  const cipher = await crypto.subtle.deriveKey(
    { name: 'HKDF', hash: 'SHA-256', salt: new Uint8Array(), info },
    await crypto.subtle.importKey('raw', secret, 'HKDF', false, ['deriveKey']),
    { name: 'AES-GCM', length: 256 },
    false,
    ['encrypt'],
  );
  const [iv, additionalData] = [
    Buffer.from(sample.passkey.iv, 'hex'),
    Buffer.from(certifiedKey.id.slice(2), 'hex'),
  ];
  const seed = Buffer.from(secretFor('approval', secretKey).seed);
  const sealed = await crypto.subtle.encrypt({ name: 'AES-GCM', iv, additionalData }, cipher, seed);
  return { ...sample.passkey, ciphertext: Buffer.from(sealed).toString('hex') };
}

/** A browser that remembers the sample key with this seal, in a team of its own that has one approval for it. */
async function member(t: Scope, passkey: unknown) {
  const team = `Team ${++teams}`;
  const link = (await server.invite(team, 'auditor')).replace('127.0.0.1', 'localhost');
  const sdk = await connectInbox(await server.invite(team, 'robot'));
  const { id } = await sdk.send(requestApproval(route, word(1)));
  const driver = await openAt(t, tempDir(), link);
  const { page, button } = driver;
  const place = `ordered-multisig/browser-key ${new URL('/', link).href} ${JSON.stringify([team, 'auditor'])}`;
  await page.evaluate(
    ([name, text]) => localStorage.setItem(name!, text!),
    [place, JSON.stringify({ ...sample, passkey })],
  );
  await page.reload();
  return {
    ...driver,
    stored: async () => JSON.parse((await page.evaluate((name) => localStorage.getItem(name), place))!),
    isSigned: async () => (await sdk.get(id)).approval.signers.length === 1,
    async review() {
      await button('Inbox').click();
      await button('Open').click();
      await button('Review').click();
    },
    /** @param output A script's expression for what the passkey gives. */
    answer: (output: string) =>
      page.evaluate(`void (navigator.credentials.create = navigator.credentials.get = async () => {
        const first = await (${output});
        return { rawId: new ArrayBuffer(1), getClientExtensionResults: () => ({ prf: { enabled: true, results: { first } } }) };
      })`),
  };
}

describe('a passkey', () => {
  it('seals a key only under 32 bytes', async (t) => {
    const { page, button, input, see, answer, stored } = await member(t, undefined);
    async function add(output: string) {
      await page.reload();
      await button('You').click();
      await answer(output);
      await input('Password').fill(SAMPLE_PASSWORD);
      await button('Add a passkey').click();
      return page.getByText(/did not give a secret of 32 bytes|A passkey unlocks/).innerText();
    }
    const odd = [
      ...['undefined', '"c2VjcmV0"', '"32"', 'new ArrayBuffer(32)', 'Array(32).fill("7")'],
      ...[31, 33].map((length) => `new Uint8Array(${length}).fill(7).buffer`),
    ];
    for (const output of odd) {
      assert.match(await add(output), /32 bytes/, output);
      assert.equal((await stored()).passkey, undefined, output);
    }
    await add('new DataView(new Uint8Array(40).fill(7).buffer, 8)');
    await see('A passkey unlocks this key here.');
  });

  it('still opens a sound seal from a list of bytes', async (t) => {
    const { button, input, see, has, answer, review, stored } = await member(t, sample.passkey);
    await review();
    await answer(`[...${SAMPLE_OUTPUT}]`);
    await input(CONSENT).check();
    await button('Sign with my passkey').click();
    await see('Your signature is on it.');
    assert.equal(await has('Protect your key'), false);
    assert.deepEqual(await stored(), sample);
  });

  it('signs nothing if it answers after the reader has left', async (t) => {
    const { page, button, input, see, answer, review, isSigned } = await member(t, sample.passkey);
    await review();
    await answer('new Promise((resolve) => (window.touch = resolve))');
    await input(CONSENT).check();
    await button('Sign with my passkey').click();
    await button('Back to the list').click();
    await see('1 approval.');
    const started = await page.evaluate(`(async () => {
      let count = 0;
      window.Worker = class extends Worker { constructor(...all) { super(...all); count++; } };
      touch(${SAMPLE_OUTPUT});
      await new Promise((resolve) => setTimeout(resolve));
      return count;
    })()`);
    assert.deepEqual([started, await isSigned()], [0, false]);
  });

  for (const zeros of [0, 32])
    it(`replaces a seal that ${zeros} zeros open, with no need of the old password`, async (t) => {
      const exposed = await sealedUnder(new Uint8Array(zeros));
      const { button, input, see, has, look, stored } = await member(t, exposed);
      await see('Your passkey gave no secret');
      assert.deepEqual((await stored()).passkey, exposed);
      if (zeros === 0) await look('passkey-exposed');
      for (const repeat of ['a slip', 'new one']) {
        await input('New password').fill('new one');
        await input('Repeat the password').fill(repeat);
        await button('Protect the key').click();
        if (repeat === 'a slip') await see('The two passwords differ.');
      }
      await until(async () => !(await has('Protect your key')));
      const { keystore, passkey } = await stored();
      assert.equal(passkey, undefined);
      assert.equal((await unlockKey(decodeFile('keystore', keystore), 'new one')).keyId, certifiedKey.id);
    });

  it('drops an exposed seal once the password has signed', async (t) => {
    const { button, input, see, review, stored } = await member(t, await sealedUnder(new Uint8Array()));
    await review();
    await input('Password').fill(SAMPLE_PASSWORD);
    await input(CONSENT).check();
    await button('Sign').click();
    await see('Your signature is on it.');
    const { keystore, passkey } = await stored();
    assert.deepEqual([keystore, passkey], [sample.keystore, undefined]);
  });
});
