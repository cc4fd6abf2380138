/**
 * A secret key is a 32-byte seed, from which its pairs are derived. The derivation takes in the
 * purpose, the parameters and the controller, so one seed under another scope is an unrelated key.
 */
import { concatBytes, randomBytes } from '@noble/curves/utils.js';
import { readBytes, toHex, word, type BytesLike, type Hex } from '../curve/bytes.js';
import { deriveScalars, tag } from '../curve/hash.js';
import { encodeProof } from '../curve/scalars.js';
import { ensure, ensureInstance } from '../base/errors.js';
import { commit, toPairs, type Pair } from './equation.js';
import { ensureParams, type Params } from './params.js';
import { provePossession } from './possession.js';
import {
  CertifiedKey,
  checkScope,
  computeKeyId,
  PublicKey,
  PURPOSES,
  type KeyScope,
  type Purpose,
} from './public-key.js';
import { Vault, type Secret } from './vault.js';

const vault = new Vault<SecretKey<Purpose>>();

/** A signer's two halves. Share `certifiedKey`, and keep `secretKey`. */
export interface KeyPair<P extends Purpose = 'approval'> {
  readonly secretKey: SecretKey<P>;
  readonly certifiedKey: CertifiedKey<P>;
}

/** A signing key. Logging, cloning or stringifying one shows only its public fields. */
export class SecretKey<P extends Purpose = 'approval'> {
  declare private readonly brand: 'SecretKey';
  readonly keyId: Hex;
  readonly params: Params;
  readonly purpose: P;
  readonly controller: Hex;
  readonly publicKey: PublicKey;

  private constructor(scope: KeyScope<P>, secret: Secret) {
    this.params = scope.params;
    this.purpose = scope.purpose;
    this.controller = scope.controller;
    this.publicKey = new PublicKey(secret.pairs.map((pair) => commit(pair)));
    this.keyId = computeKeyId(scope, this.publicKey);
    vault.keep(this, secret);
    Object.freeze(this);
  }

  /** @internal */
  static derive<P extends Purpose>(
    unchecked: { params: Params; purpose: P; controller: unknown },
    length: number,
    seed: Uint8Array = randomBytes(32),
  ): SecretKey<P> {
    const scope = checkScope(unchecked, length);
    const context = [
      tag(`key/${scope.purpose}`),
      scope.params.id,
      word(BigInt(scope.controller)),
      word(length),
    ];
    const pairs = toPairs(deriveScalars('secret', seed, context, 2 * length));
    return new SecretKey(scope, { seed: Uint8Array.from(seed), pairs });
  }

  /** Reads what `toBytes` wrote. It must have been made for these parameters and this purpose. */
  static fromBytes<P extends Purpose>(params: Params, purpose: P, bytes: BytesLike): SecretKey<P> {
    ensureParams(params);
    const input = readBytes(bytes, 'A secret key', 86);
    const [purposeIndex = 0, length = 0] = input;
    ensure(PURPOSES[purposeIndex] === purpose, 'WRONG_PURPOSE', `This is not an ${purpose} key.`);
    ensure(
      toHex(input.subarray(2, 34)) === params.id,
      'WRONG_PARAMS',
      'The secret key was made for other parameters.',
    );
    return SecretKey.derive(
      { params, purpose, controller: toHex(input.subarray(34, 54)) },
      length,
      input.subarray(54),
    );
  }

  /** The secret itself, **unencrypted**: `purpose ‖ ℓ ‖ paramsId ‖ controller ‖ seed`, 86 bytes. */
  toBytes(): Uint8Array {
    return concatBytes(
      Uint8Array.of(PURPOSES.indexOf(this.purpose), this.publicKey.length),
      readBytes(this.params.id, 'An id'),
      readBytes(this.controller, 'An address'),
      vault.open(this).seed,
    );
  }

  /** Proves possession afresh, and gives the key to share. */
  certify(name?: string): CertifiedKey<P> {
    const proof = provePossession(this.keyId, vault.open(this).pairs);
    return CertifiedKey.certify(this, this.publicKey, encodeProof(proof), name);
  }

  /** Drops the secret. The key refuses all use afterwards. */
  destroy(): void {
    vault.drop(this);
  }
}

export function keyPairOf<P extends Purpose>(secretKey: SecretKey<P>, name?: string): KeyPair<P> {
  return Object.freeze({ secretKey, certifiedKey: secretKey.certify(name) });
}

/** The secret, for the one purpose that it was made for. */
export function secretFor(purpose: Purpose, key: SecretKey<Purpose>): Secret {
  const secret = vault.open(key);
  // An ordered signature is an aggregate signature on (m, i), so one scheme would forge for another.
  ensure(
    key.purpose === purpose,
    'WRONG_PURPOSE',
    `This is an ${key.purpose} key, and cannot serve as an ${purpose} key.`,
  );
  return secret;
}

/** The paper's KVerify: whether these pairs are the secret of this public key. */
export function opens(pairs: readonly Pair[], publicKey: PublicKey): boolean {
  ensureInstance(publicKey, PublicKey, 'a PublicKey');
  return new PublicKey(pairs.map((pair) => commit(pair))).toHex('evm') === publicKey.toHex('evm');
}
