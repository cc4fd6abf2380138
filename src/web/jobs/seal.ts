/** A key's seed under a passkey's secret: HKDF-SHA-256, then AES-256-GCM over the key's id. */
import { bytesToHex, hexToBytes, randomBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { ensure } from '../../base/errors.js';
import { keyFromSeed } from '../../files/keystore.js';
import type { CertifiedKey } from '../../schemes/public-key.js';
import { secretFor, type SecretKey } from '../../schemes/secret-key.js';
import type { Sealed } from '../storage/key.js';

type Box = Pick<Sealed, 'iv' | 'ciphertext'>;

async function cipherKey(secret: Uint8Array): Promise<CryptoKey> {
  return crypto.subtle.deriveKey(
    {
      name: 'HKDF',
      hash: 'SHA-256',
      salt: new Uint8Array(),
      info: utf8ToBytes('ordered-multisig/passkey 1'),
    },
    await crypto.subtle.importKey('raw', secret as BufferSource, 'HKDF', false, ['deriveKey']),
    { name: 'AES-GCM', length: 256 },
    false,
    ['encrypt', 'decrypt'],
  );
}

const modeOf = (iv: string, keyId: string) => ({
  name: 'AES-GCM',
  iv: hexToBytes(iv),
  additionalData: hexToBytes(keyId.slice(2)),
});

export async function seal(key: SecretKey, secret: Uint8Array): Promise<Box> {
  const iv = bytesToHex(randomBytes(12));
  const { seed } = secretFor('approval', key);
  const sealed = await crypto.subtle.encrypt(
    modeOf(iv, key.keyId),
    await cipherKey(secret),
    seed as BufferSource,
  );
  return { iv, ciphertext: bytesToHex(new Uint8Array(sealed)) };
}

export async function unseal(
  { iv, ciphertext }: Box,
  key: CertifiedKey,
  secret: Uint8Array,
): Promise<SecretKey> {
  const seed = await crypto.subtle
    .decrypt(modeOf(iv, key.id), await cipherKey(secret), hexToBytes(ciphertext))
    .catch(() => undefined);
  ensure(seed, 'WRONG_PASSWORD', 'The passkey does not open this key. Use your password.');
  return keyFromSeed(key.params, key.controller, new Uint8Array(seed));
}
