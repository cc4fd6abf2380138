/**
 *     keyId = keccak256(tag("key/" + purpose) ‖ paramsId ‖ controller ‖ V_1 ‖ … ‖ V_ℓ)
 */
import { IN_TERMINAL } from '../base/audience.js';
import { readAddress, ZERO_ADDRESS } from '../curve/address.js';
import { word, type BytesLike, type Hex } from '../curve/bytes.js';
import { decodeKeyPoints, Encodable, g2, type Encoding } from '../curve/encoding.js';
import { keccak, tag } from '../curve/hash.js';
import type { G2 } from '../curve/points.js';
import { decodeProof, encodeProof } from '../curve/scalars.js';
import { ensure, ensureCount, ensureInstance } from '../base/errors.js';
import { quote } from '../base/text.js';
import { ensureParamsFor, type Params } from './params.js';
import { verifyPossession } from './possession.js';

export const MAX_KEY_LENGTH = 32;
const MAX_NAME_LENGTH = 100;

export const PURPOSES = ['sas', 'oms', 'approval'] as const;

/** The one scheme that a key may be used in. */
export type Purpose = (typeof PURPOSES)[number];

/** Everything but its points that a key is bound to. */
export interface KeyScope<P extends Purpose> {
  readonly params: Params;
  readonly purpose: P;
  readonly controller: Hex;
}

/** A key's bare points. Nothing signs or aggregates with one until it is certified. */
export class PublicKey extends Encodable {
  declare private readonly brand: 'PublicKey';
  /** ℓ: how many scalars the key signs at once. */
  readonly length: number;
  /** @internal */ readonly V: readonly G2[];

  /** @internal */
  constructor(V: readonly G2[]) {
    super();
    this.V = Object.freeze([...V]);
    this.length = V.length;
    Object.freeze(this);
  }

  /** Decodes 1 to 32 G2 points strictly, and refuses infinity. */
  static fromBytes(bytes: BytesLike, encoding: Encoding = 'compressed'): PublicKey {
    return new PublicKey(decodeKeyPoints(bytes, encoding, 'A public key', 1, MAX_KEY_LENGTH));
  }

  toBytes(encoding: Encoding = 'compressed'): Uint8Array {
    return g2.encode(this.V, encoding);
  }
}

/** Checks what a key of this length is about to be bound to. */
export function checkScope<P extends Purpose>(
  scope: { params: Params; purpose: P; controller: unknown },
  length: number,
): KeyScope<P> {
  const { params, purpose } = scope;
  ensureParamsFor(purpose, params);
  ensureCount(length, MAX_KEY_LENGTH, 'A key', 'points');
  ensure(
    purpose === 'sas' || length === 2,
    'INVALID_ARGUMENT',
    `An ${purpose} key holds 2 points, not ${length}.`,
  );
  const controller = readAddress(
    scope.controller,
    IN_TERMINAL ? 'The controller, which may revoke the key,' : 'The address that may revoke the key',
  );
  ensure(
    purpose === 'approval' || controller === ZERO_ADDRESS,
    'INVALID_ARGUMENT',
    'Only an approval key has a controller.',
  );
  return { params, purpose, controller };
}

export function computeKeyId({ params, purpose, controller }: KeyScope<Purpose>, publicKey: PublicKey): Hex {
  return keccak(tag(`key/${purpose}`), params.id, word(BigInt(controller)), publicKey.toBytes('evm'));
}

export function checkName(name: unknown): string | undefined {
  ensure(
    name === undefined || (typeof name === 'string' && name.length >= 1 && name.length <= MAX_NAME_LENGTH),
    'INVALID_ARGUMENT',
    `A key's name is text of 1 to ${MAX_NAME_LENGTH} characters.`,
  );
  return name;
}

/**
 * A public key whose owner has proved that it knows the secret. The constructor checks the proof, so
 * no instance exists without one, and a look-alike object is refused wherever a key is taken.
 */
export class CertifiedKey<P extends Purpose = 'approval'> {
  readonly #checked = true;
  /** The `keyId`. Unlike the name, it identifies the key. */
  readonly id: Hex;
  /** A label for people. Nothing signs or checks it. */
  readonly name: string | undefined;
  readonly params: Params;
  readonly purpose: P;
  /** The address that may revoke the key on-chain. Zero means nobody. */
  readonly controller: Hex;
  readonly publicKey: PublicKey;
  /** The proof of possession: 96 bytes. */
  readonly proof: Hex;

  private constructor(scope: KeyScope<P>, publicKey: PublicKey, proof: BytesLike, name: string | undefined) {
    const scalars = decodeProof(proof);
    this.id = computeKeyId(scope, publicKey);
    this.name = checkName(name);
    ensure(
      verifyPossession(this.id, publicKey.V, scalars),
      'INVALID_PROOF',
      `The proof of possession of ${labelOf(this)} does not hold for this key, controller, purpose and parameters.`,
    );
    this.params = scope.params;
    this.purpose = scope.purpose;
    this.controller = scope.controller;
    this.publicKey = publicKey;
    this.proof = encodeProof(scalars);
    Object.freeze(this);
  }

  /** @internal */
  static certify<P extends Purpose>(
    scope: { params: Params; purpose: P; controller: unknown },
    publicKey: PublicKey,
    proof: BytesLike,
    name?: string,
  ): CertifiedKey<P> {
    ensureInstance(publicKey, PublicKey, 'a PublicKey, from PublicKey.fromBytes()');
    return new CertifiedKey(checkScope(scope, publicKey.length), publicKey, proof, name);
  }

  /** @internal */
  static is(value: unknown): value is CertifiedKey<Purpose> {
    return typeof value === 'object' && value !== null && #checked in value && value.#checked;
  }
}

/** What to call a key in a message. */
export function labelOf(key: { readonly id: Hex; readonly name?: string | undefined }): string {
  if (key.name === undefined) return `key ${key.id.slice(0, 10)}`;
  // Any name but a few plain words is quoted, so that it cannot pass for part of the sentence.
  return /^[\p{L}\p{N}_-]+( [\p{L}\p{N}_-]+){0,3}$/u.test(key.name) ? key.name : quote(key.name);
}
