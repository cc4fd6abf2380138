/** An approval key's seed under a password. */
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { ensure, ensureInstance } from '../base/errors.js';
import type { ProgressOptions } from '../base/progress.js';
import type { Params } from '../schemes/params.js';
import { CertifiedKey } from '../schemes/public-key.js';
import { secretFor, SecretKey, type KeyPair } from '../schemes/secret-key.js';
import { decrypt, encrypt, KEYSTORE, type Encrypted } from './secret-storage.js';

/** A key under a password. Its public half can be read without one. */
export class Keystore {
  declare private readonly brand: 'Keystore';
  readonly certifiedKey: CertifiedKey;
  /** @internal */ readonly crypto: Encrypted;

  private constructor(certifiedKey: CertifiedKey, crypto: Encrypted) {
    this.certifiedKey = certifiedKey;
    this.crypto = crypto;
    Object.freeze(this);
  }

  /** @internal */
  static create(certifiedKey: CertifiedKey, crypto: Encrypted): Keystore {
    return new Keystore(certifiedKey, crypto);
  }
}

/** NFKD, so that "é" is one password however a keyboard composes it. */
function passwordBytes(password: string): Uint8Array {
  ensure(
    typeof password === 'string' && password !== '',
    'INVALID_ARGUMENT',
    'The password must not be empty.',
  );
  return utf8ToBytes(password.normalize('NFKD'));
}

export function keyFromSeed(params: Params, controller: string, seed: Uint8Array): SecretKey {
  try {
    return SecretKey.derive({ params, purpose: 'approval', controller }, 2, seed);
  } finally {
    seed.fill(0);
  }
}

/**
 * Encrypts a key. It takes about a second, on purpose.
 *
 * @example
 * const text = encodeFile(await lockKey(keygen(params, { controller }), password));
 */
export async function lockKey(
  { secretKey, certifiedKey }: KeyPair,
  password: string,
  options: ProgressOptions = {},
): Promise<Keystore> {
  const { seed } = secretFor('approval', secretKey);
  ensure(
    CertifiedKey.is(certifiedKey) && certifiedKey.id === secretKey.keyId,
    'INVALID_ARGUMENT',
    'The two halves are not of one key.',
  );
  // Readers of this format take the 32 bytes for an Ethereum key. Only a made-up seed, like all zeros, is not one.
  ensure(
    secp256k1.utils.isValidSecretKey(seed),
    'INVALID_PHRASE',
    'This key comes from a phrase that is not random, and cannot be stored.',
  );
  return Keystore.create(certifiedKey, await encrypt(seed, passwordBytes(password), options));
}

/** Decrypts a key, or throws `WRONG_PASSWORD`. Call `destroy()` on the key when you are done. */
export async function unlockKey(
  keystore: Keystore,
  password: string,
  options: ProgressOptions = {},
): Promise<SecretKey> {
  ensureInstance(keystore, Keystore, `a ${KEYSTORE}, from lockKey() or decodeFile()`);
  const { params, controller, id } = keystore.certifiedKey;
  const secretKey = keyFromSeed(
    params,
    controller,
    await decrypt(keystore.crypto, passwordBytes(password), options),
  );
  // The format's MAC covers neither the IV nor our public half.
  ensure(
    secretKey.keyId === id,
    'ALTERED_FILE',
    `The ${KEYSTORE} was altered: its secret is not that of its public key.`,
  );
  return secretKey;
}
