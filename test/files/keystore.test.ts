import assert from 'node:assert/strict';
import { createDecipheriv, scryptSync } from 'node:crypto';
import { describe, it } from 'node:test';
import { Mnemonic } from 'ethers';
import {
  decodeFile,
  encodeFile,
  lockKey,
  recoveryPhrase,
  restoreKey,
  unlockKey,
} from '../../src/files/index.js';
import { decrypt, readEncrypted } from '../../src/files/secret-storage.js';
import { toHex } from '../../src/curve/bytes.js';
import { keygen } from '../../src/index.js';
import { fixedKey, params, refusal, ZERO } from '../support/fixtures.js';
import { SAMPLE_PASSWORD, sampleJson, sampleText } from '../support/samples.js';

const keystore = decodeFile('keystore', sampleText('clerk.keystore.json'));
const { certifiedKey } = keystore;
const phrase = sampleText('clerk.phrase.txt').trim();

function edited(change: (crypto: any) => void) {
  const json = sampleJson('clerk.keystore.json');
  change(json.crypto);
  return decodeFile('keystore', JSON.stringify(json));
}

describe('keystores', () => {
  it('open the frozen sample, however its password is composed, and match its frozen phrase', async () => {
    for (const form of ['NFC', 'NFD'])
      assert.equal(recoveryPhrase(await unlockKey(keystore, SAMPLE_PASSWORD.normalize(form))), phrase);
    assert.equal(
      restoreKey(certifiedKey.params, ` ${phrase.toUpperCase().replaceAll(' ', '\r\n')}\n`, certifiedKey)
        .certifiedKey.id,
      certifiedKey.id,
    );
  });

  it("are Web3 Secret Storage under the NFKD password, as Node's own crypto confirms", async () => {
    const pair = keygen(params, { controller: ZERO });
    const [words, locking] = [recoveryPhrase(pair.secretKey), lockKey(pair, 'ﬁé')];
    pair.secretKey.destroy();
    const text = encodeFile(await locking);
    const {
      kdfparams: { salt, n, r, p },
      cipherparams,
      ciphertext,
    } = JSON.parse(text).crypto;
    const key = scryptSync('fie\u0301', Buffer.from(salt, 'hex'), 32, { N: n, r, p, maxmem: 2 ** 28 });
    const seed = createDecipheriv(
      'aes-128-ctr',
      key.subarray(0, 16),
      Buffer.from(cipherparams.iv, 'hex'),
    ).update(ciphertext, 'hex');
    assert.equal(Mnemonic.entropyToPhrase(seed), words);
    assert.ok(n >= 2 ** 17 && !text.includes(seed.toString('hex')));
  });

  it("read the format's own PBKDF2 test vector", async () => {
    const crypto = readEncrypted({
      cipher: 'aes-128-ctr',
      cipherparams: { iv: '6087dab2f9fdbbfaddc31a909735c1e6' },
      ciphertext: '5318b4d5bcd28de64ee5559e671353e16f075ecae9f99c7a79a38af5f869aa46',
      kdf: 'pbkdf2',
      kdfparams: {
        c: 262144,
        dklen: 32,
        prf: 'hmac-sha256',
        salt: 'ae3cd4e7013836a3df6bd7241b12db061dbe2c6785853cce422d148a624ce0bd',
      },
      mac: '517ead924a9d0dc3124507e3393d175ce3ff7c1e96529c6c555ce9e51205e9b2',
    });
    assert.equal(
      toHex(await decrypt(crypto, Buffer.from('testpassword'), {})),
      '0x7a28b5ba57c53603b0b07b56bba752f7784bf506fa95edc395f5cf6c7514fe9d',
    );
  });

  it('refuse a wrong password and a changed IV, with no cause that could hold a secret', async () => {
    await assert.rejects(
      unlockKey(keystore, 'guess'),
      (error: any) => refusal('WRONG_PASSWORD')(error) && error.cause === undefined,
    );
    await assert.rejects(
      unlockKey(
        edited((crypto) => (crypto.cipherparams.iv = '00'.repeat(16))),
        SAMPLE_PASSWORD,
      ),
      refusal('ALTERED_FILE'),
    );
  });

  it('refuse an absurd or malformed work factor when the file is read', () => {
    for (const change of [{ n: 2 ** 30 }, { n: 2 ** 19 }, { p: 100 }, { n: 2, r: 2 ** 20 }]) {
      assert.throws(
        () => edited((crypto) => Object.assign(crypto.kdfparams, change)),
        refusal('LIMIT_EXCEEDED', /work factor/),
      );
    }
    const pbkdf2 = (crypto: any) =>
      Object.assign(Object.assign(crypto, { kdf: 'pbkdf2' }).kdfparams, { c: 2 ** 31, prf: 'hmac-sha256' });
    assert.throws(() => edited(pbkdf2), refusal('LIMIT_EXCEEDED', /work factor/));
    for (const change of [{ n: 1000 }, { n: '1024' }, { dklen: 64 }]) {
      assert.throws(
        () => edited((crypto) => Object.assign(crypto.kdfparams, change)),
        refusal('INVALID_FILE'),
      );
    }
    for (const change of [{ kdf: 'argon2' }, { cipher: 'none' }])
      assert.throws(
        () => edited((crypto) => Object.assign(crypto, change)),
        refusal('INVALID_FILE', /must be scrypt|aes-128-ctr/),
      );
  });

  it('refuse to store what could not be opened again', async () => {
    await assert.rejects(lockKey(fixedKey(1), ''), refusal('INVALID_ARGUMENT', /empty/));
    await assert.rejects(
      lockKey({ ...fixedKey(1), certifiedKey }, 'pass'),
      refusal('INVALID_ARGUMENT', /two halves/),
    );
    await assert.rejects(
      lockKey(restoreKey(params, `${'abandon '.repeat(23)}art`, { controller: ZERO }), 'pass'),
      refusal('INVALID_PHRASE', /not random/),
    );
  });

  it('refuse a bad phrase without quoting it', () => {
    const restore = (text: string) => () => restoreKey(params, text, { controller: ZERO });
    assert.throws(restore(`${'abandon '.repeat(11)}about`), {
      message: 'A recovery phrase has 24 words, not 12.',
    });
    assert.throws(restore('abandon '.repeat(24)), {
      message: 'The recovery phrase has a wrong or misplaced word.',
    });
  });
});
