/**
 * Ethereum's keystore format, Web3 Secret Storage version 3, which encrypts 32 bytes under a password.
 * ethers does the cryptography, for all parameters that it takes. It is handed only fields that were checked here.
 */
import { equalBytes } from '@noble/curves/utils.js';
import { scryptAsync } from '@noble/hashes/scrypt.js';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { concatBytes, hexToBytes } from '@noble/hashes/utils.js';
import { isError } from 'ethers/utils';
import { IN_TERMINAL } from '../base/audience.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import { readBytes, toHex } from '../curve/bytes.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import type { ProgressOptions } from '../base/progress.js';
import { isRecord } from './json.js';

/** What messages call one. */
export const KEYSTORE = IN_TERMINAL ? 'keystore' : 'key file';

// It takes as long to load as the rest of the SDK, and reading a file does not need it.
const wallet = () => import('ethers/wallet');

const SCRYPT = { N: 2 ** 17, r: 8, p: 1 };

// Twice the work of geth's strongest setting, in the same 256 MiB.
const MAX_SCRYPT_BLOCKS = 2 ** 21;
const MAX_SCRYPT_WORK = 2 ** 22;
const MAX_SCRYPT_LANES = 1024;
const MAX_PBKDF2_ROUNDS = 2 ** 22;

/** A keystore's `crypto` object. */
export interface Encrypted {
  readonly cipher: string;
  readonly cipherparams: { readonly iv: string };
  readonly ciphertext: string;
  readonly kdf: string;
  readonly kdfparams: Readonly<Record<string, string | number>>;
  readonly mac: string;
}

function bareHex(value: unknown, name: string, length?: number): string {
  const prefixed = typeof value === 'string' ? value.replace(/^(0x)?/i, '0x') : value;
  return toHex(readBytes(prefixed, `The ${KEYSTORE}'s ${name}`, length)).slice(2);
}

function readKdf(kdf: unknown, input: Record<string, unknown>): Encrypted['kdfparams'] {
  const count = (name: string): number => {
    const value = input[name];
    ensure(
      typeof value === 'number' && Number.isInteger(value) && value >= 1,
      'INVALID_FILE',
      `The ${KEYSTORE}'s ${name} must be a positive number.`,
    );
    return value;
  };
  const absurd = `The ${KEYSTORE}'s work factor is absurd: opening it would take too much time or memory.`;
  ensure(input.dklen === 32, 'INVALID_FILE', `The ${KEYSTORE}'s dklen must be 32.`);
  const common = { salt: bareHex(input.salt, 'salt'), dklen: 32 };
  if (kdf === 'scrypt') {
    const [n, r, p] = [count('n'), count('r'), count('p')];
    ensure(
      n * r <= MAX_SCRYPT_BLOCKS && n * r * p <= MAX_SCRYPT_WORK && r * p <= MAX_SCRYPT_LANES,
      'LIMIT_EXCEEDED',
      absurd,
    );
    ensure(n > 1 && (n & (n - 1)) === 0, 'INVALID_FILE', `The ${KEYSTORE}'s n must be a power of two.`);
    return { ...common, n, r, p };
  }
  ensure(
    kdf === 'pbkdf2' && input.prf === 'hmac-sha256',
    'INVALID_FILE',
    `The ${KEYSTORE}'s kdf must be scrypt, or pbkdf2 with hmac-sha256.`,
  );
  ensure(count('c') <= MAX_PBKDF2_ROUNDS, 'LIMIT_EXCEEDED', absurd);
  return { ...common, c: count('c'), prf: input.prf };
}

export function readEncrypted(value: unknown): Encrypted {
  ensure(
    isRecord(value) &&
      isRecord(value.kdfparams) &&
      isRecord(value.cipherparams) &&
      value.cipher === 'aes-128-ctr',
    'INVALID_FILE',
    `The ${KEYSTORE} has no crypto section in the version 3 format, with aes-128-ctr.`,
  );
  return {
    cipher: value.cipher,
    cipherparams: { iv: bareHex(value.cipherparams.iv, 'iv', 16) },
    ciphertext: bareHex(value.ciphertext, 'ciphertext', 32),
    kdf: value.kdf as string,
    kdfparams: readKdf(value.kdf, value.kdfparams),
    mac: bareHex(value.mac, 'mac', 32),
  };
}

const inPercent =
  ({ onProgress }: ProgressOptions) =>
  (fraction: number) =>
    onProgress?.(Math.floor(100 * fraction), 100);

export async function encrypt(
  secret: Uint8Array,
  password: Uint8Array,
  options: ProgressOptions,
): Promise<Encrypted> {
  // Copied before anything is awaited, since the key may be destroyed meanwhile.
  const account = { address: ZERO_ADDRESS, privateKey: toHex(secret) };
  const { encryptKeystoreJson } = await wallet();
  const json = await encryptKeystoreJson(account, password, {
    scrypt: SCRYPT,
    progressCallback: inPercent(options),
  });
  return readEncrypted((JSON.parse(json) as { Crypto: unknown }).Crypto);
}

const wrongPassword = () =>
  new OrderedMultisigError('WRONG_PASSWORD', `The password is wrong, or the ${KEYSTORE} is damaged.`);

/** RFC 7914 wants N below 2^(16·r), and ethers holds to it. Older Python wallets have N = 2^18 with r = 1. */
function exceedsRfc7914({ kdf, kdfparams }: Encrypted): boolean {
  return kdf === 'scrypt' && Number(kdfparams.n) >= 2 ** (16 * Number(kdfparams.r));
}

/** The format's own steps, with noble's scrypt and the platform's AES. */
async function decryptWithoutEthers(
  { kdfparams, cipherparams, ciphertext, mac }: Encrypted,
  password: Uint8Array,
  options: ProgressOptions,
): Promise<Uint8Array> {
  const derived = await scryptAsync(password, hexToBytes(String(kdfparams.salt)), {
    N: Number(kdfparams.n),
    r: Number(kdfparams.r),
    p: Number(kdfparams.p),
    dkLen: 32,
    onProgress: inPercent(options),
  });
  try {
    const sealed = hexToBytes(ciphertext);
    if (!equalBytes(keccak_256(concatBytes(derived.subarray(16), sealed)), hexToBytes(mac)))
      throw wrongPassword();
    const { subtle } = globalThis.crypto;
    const key = await subtle.importKey('raw', derived.subarray(0, 16) as BufferSource, 'AES-CTR', false, [
      'decrypt',
    ]);
    const mode = { name: 'AES-CTR', counter: hexToBytes(cipherparams.iv), length: 128 };
    return new Uint8Array(await subtle.decrypt(mode, key, sealed));
  } finally {
    derived.fill(0);
  }
}

export async function decrypt(
  crypto: Encrypted,
  password: Uint8Array,
  options: ProgressOptions,
): Promise<Uint8Array> {
  if (exceedsRfc7914(crypto)) return decryptWithoutEthers(crypto, password, options);
  const { decryptKeystoreJson } = await wallet();
  try {
    const { privateKey } = await decryptKeystoreJson(
      JSON.stringify({ version: 3, crypto }),
      password,
      inPercent(options),
    );
    return readBytes(privateKey, 'A secret');
  } catch (error) {
    // No cause is attached: ethers' errors quote their arguments.
    const isWrongPassword = isError(error, 'INVALID_ARGUMENT') && error.argument === 'password';
    throw isWrongPassword
      ? wrongPassword()
      : new OrderedMultisigError('INVALID_FILE', `The ${KEYSTORE} is damaged.`);
  }
}
