/** Passkeys that give odd outputs, and the seals that earlier releases made of those. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { decodeFile, unlockKey } from '../../src/files/index.js';
import { word } from '../../src/curve/bytes.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { createRoute, requestApproval, standardParams } from '../../src/index.js';
import { secretFor } from '../../src/schemes/secret-key.js';
import { startInbox, type Scope } from '../support/inbox.js';
import { tempDir, until } from '../support/processes.js';
import { standardKey } from '../support/quorum.js';
import { SAMPLE_PASSWORD } from '../support/samples.js';
import { browsing, keyPlace, PASSWORD, sampleText } from './browsing.js';
import { lastInFirstOut } from './scope.js';

const scope = lastInFirstOut();
const { openAt } = await import('./driver.js');

const server = await startInbox(scope);
const sample = JSON.parse(sampleText('browser-key-1.json'));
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
  const browser = browsing(await openAt(t, tempDir(), link));
  const place = keyPlace(new URL('/', link).href, team, 'auditor');
  await browser.store(place, JSON.stringify({ ...sample, passkey }));
  await browser.page.reload();
  return {
    ...browser,
    stored: async () => JSON.parse((await browser.stored())[place]!),
    isSigned: async () => (await sdk.get(id)).approval.signers.length === 1,
    async review() {
      await browser.open(id);
      await browser.review({ isFlagged: true });
    },
  };
}

describe('a passkey', () => {
  it('seals a key only under 32 bytes, and can be given up', async (t) => {
    const { page, link, input, press, see, look, passkeyGives, stored } = await member(t, undefined);
    async function add(output: string) {
      // Leaving the screen takes the last answer away.
      await link('Team').click();
      await see('Who can move how much');
      await link('You').click();
      await passkeyGives(output);
      await input('Password').fill(SAMPLE_PASSWORD);
      await press('Add a passkey');
      return page.getByText(/gave no proper secret|A passkey unlocks/).innerText();
    }
    const odd = [
      ...['undefined', '"c2VjcmV0"', '"32"', 'new ArrayBuffer(32)', 'Array(32).fill("7")'],
      ...[31, 33].map((length) => `new Uint8Array(${length}).fill(7).buffer`),
    ];
    for (const output of odd) {
      assert.match(await add(output), /no proper secret/, output);
      assert.equal((await stored()).passkey, undefined, output);
    }
    await look('passkey-refused');
    assert.match(await add('new DataView(new Uint8Array(40).fill(7).buffer, 8)'), /unlocks your key here/);
    assert.notEqual((await stored()).passkey, undefined);
    await press('Stop using the passkey');
    await input('Password').waitFor();
    assert.deepEqual(await stored(), { format: sample.format, version: 1, keystore: sample.keystore });
  });

  it('still opens a sound seal from a list of bytes', async (t) => {
    const { press, see, has, passkeyGives, review, stored, isSigned } = await member(t, sample.passkey);
    await review();
    await passkeyGives(`[...${SAMPLE_OUTPUT}]`);
    await press('Approve');
    await see('You have approved it.');
    assert.deepEqual([await isSigned(), await has('Protect your key')], [true, false]);
    assert.deepEqual(await stored(), sample);
  });

  it('signs nothing if it answers after the reader has left', async (t) => {
    const { page, link, press, see, passkeyGives, review, isSigned } = await member(t, sample.passkey);
    await review();
    await passkeyGives('new Promise((resolve) => (window.touch = resolve))');
    await press('Approve');
    await link('History').click();
    await see('For your accountant');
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
      const { newPassword, press, see, has, look, stored } = await member(t, exposed);
      await see('Your passkey gave no secret');
      await newPassword(PASSWORD, 'a slip');
      await press('Protect the key');
      await see('The two passwords differ.');
      assert.deepEqual((await stored()).passkey, exposed);
      if (zeros === 0) await look('passkey-exposed');
      await newPassword();
      await press('Protect the key');
      await until(async () => !(await has('Protect your key')));
      const { keystore, passkey } = await stored();
      assert.equal(passkey, undefined);
      assert.equal((await unlockKey(decodeFile('keystore', keystore), PASSWORD)).keyId, certifiedKey.id);
    });

  it('drops an exposed seal once the password has signed', async (t) => {
    const { approve, review, stored } = await member(t, await sealedUnder(new Uint8Array()));
    await review();
    await approve({ password: SAMPLE_PASSWORD, isFlagged: true });
    const { keystore, passkey } = await stored();
    assert.deepEqual([keystore, passkey], [sample.keystore, undefined]);
  });
});
