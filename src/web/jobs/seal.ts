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

async function open(
  { iv, ciphertext }: Box,
  key: CertifiedKey,
  secret: Uint8Array,
): Promise<SecretKey | undefined> {
  const seed = await cipherKey(secret)
    .then((cipher) => crypto.subtle.decrypt(modeOf(iv, key.id), cipher, hexToBytes(ciphertext)))
    .catch(() => undefined);
  return seed && keyFromSeed(key.params, key.controller, new Uint8Array(seed));
}

export async function unseal(box: Box, key: CertifiedKey, secret: Uint8Array): Promise<SecretKey> {
  const opened = await open(box, key, secret);
  ensure(opened, 'WRONG_PASSWORD', 'The passkey does not open this key. Use your password.');
  return opened;
}

const MAX_ZEROS = 64;

/**
 * The key, if anyone could open its seal. Earlier releases took any output of a passkey for bytes. A missing one
 * or most strings became no bytes, and a number, a string of digits or a list of strings became zeros.
 */
export async function openExposed(box: Box, key: CertifiedKey): Promise<SecretKey | undefined> {
  for (let length = 0; length <= MAX_ZEROS; length++) {
    const opened = await open(box, key, new Uint8Array(length));
    if (opened) return opened;
  }
  return undefined;
}
