/**
 * DS, Chatterjee and Kabaleeshwaran's signature by one signer on a vector of ℓ scalars. A key brings
 * its own `H`, `D` and `U`, so there is no setup to trust and nothing to certify.
 *
 *     public key = H ‖ D ‖ U ‖ V_1 ‖ … ‖ V_ℓ          Q = U + Σ m_j·V_j
 */
import { concatBytes, randomBytes } from '@noble/curves/utils.js';
import { at } from '../base/arrays.js';
import { readBytes, word, type BytesLike } from '../curve/bytes.js';
import { decodeKeyPoints, Encodable, g1, g2, type Encoding } from '../curve/encoding.js';
import { deriveScalars } from '../curve/hash.js';
import { combine, G, G1, G2, H, multiplySecret } from '../curve/points.js';
import { isScalar } from '../curve/scalars.js';
import { ensure, ensureCount, ensureInstance } from '../base/errors.js';
import { addMessage, commit, isValidFor, Signature, toPairs } from './equation.js';
import { isVector } from './message.js';
import { MAX_KEY_LENGTH } from './public-key.js';
import { Vault } from './vault.js';

/** The paper's `pp`, of which only `G` is ever used. The protocol fixes it, so it is always the same. */
export class Params extends Encodable {
  declare private readonly brand: 'ds.Params';

  static fromBytes(bytes: BytesLike, encoding: Encoding = 'compressed'): Params {
    const point = at(g1.decode(bytes, 1, encoding, 'A set of DS parameters'), 0);
    ensure(point.equals(G), 'INVALID_PARAMS', "DS parameters are the protocol's generator G.");
    return new Params();
  }

  toBytes(encoding: Encoding = 'compressed'): Uint8Array {
    return g1.encode([G], encoding);
  }
}

export class PublicKey extends Encodable {
  declare private readonly brand: 'ds.PublicKey';
  /** ℓ: how many scalars the key signs at once. */
  readonly length: number;
  /** @internal */ readonly points: readonly G2[];

  /** @internal */
  constructor(points: readonly G2[]) {
    super();
    this.points = Object.freeze([...points]);
    this.length = points.length - 3;
    Object.freeze(this);
  }

  /** Decodes strictly, and refuses infinity: with `H` and `D` at infinity, `B` and `C` would be free. */
  static fromBytes(bytes: BytesLike, encoding: Encoding = 'compressed'): PublicKey {
    return new PublicKey(decodeKeyPoints(bytes, encoding, 'A DS public key', 4, 3 + MAX_KEY_LENGTH));
  }

  toBytes(encoding: Encoding = 'compressed'): Uint8Array {
    return g2.encode(this.points, encoding);
  }
}

// Its pairs are (x1, x2), then the ℓ pairs y_j.
const vault = new Vault<SecretKey>();

/** A DS signing key. Logging, cloning or stringifying one shows only its public key. */
export class SecretKey {
  declare private readonly brand: 'ds.SecretKey';
  readonly publicKey: PublicKey;

  private constructor(length: number, seed: Uint8Array) {
    const scalars = deriveScalars('secret/ds', seed, [word(length)], 2 * length + 4);
    const ownH = multiplySecret(H, at(scalars, 0));
    const bases = { H: ownH, D: multiplySecret(ownH, at(scalars, 1)) };
    const pairs = toPairs(scalars.slice(2));
    this.publicKey = new PublicKey([bases.H, bases.D, ...pairs.map((pair) => commit(pair, bases))]);
    vault.keep(this, { seed: Uint8Array.from(seed), pairs });
    Object.freeze(this);
  }

  /** @internal */
  static derive(length: number, seed: Uint8Array): SecretKey {
    ensureCount(length, MAX_KEY_LENGTH, 'A message', 'scalars');
    return new SecretKey(length, seed);
  }

  static fromBytes(bytes: BytesLike): SecretKey {
    const input = readBytes(bytes, 'A DS secret key', 33);
    return SecretKey.derive(input[0] ?? 0, input.subarray(1));
  }

  /** The secret itself, **unencrypted**: `ℓ ‖ seed`, 33 bytes. */
  toBytes(): Uint8Array {
    return concatBytes(Uint8Array.of(this.publicKey.length), vault.open(this).seed);
  }

  /** Drops the secret. The key refuses all use afterwards. */
  destroy(): void {
    vault.drop(this);
  }
}

/** Setup. */
export function setup(): Params {
  return Params.fromBytes(g1.encode([G], 'evm'), 'evm');
}

/**
 * KGen. `length` is ℓ, from 1 to 32.
 *
 * @example
 * const { secretKey, publicKey } = ds.keygen(ds.setup(), { length: 3 });
 */
export function keygen(
  params: Params,
  options: { length?: number } = {},
): { secretKey: SecretKey; publicKey: PublicKey } {
  ensureInstance(params, Params, 'DS parameters, from ds.setup()');
  const secretKey = SecretKey.derive(options.length ?? 1, randomBytes(32));
  return { secretKey, publicKey: secretKey.publicKey };
}

/** Sign. Unlike in the other schemes, an entry of the message may be zero. */
export function sign(secretKey: SecretKey, message: readonly bigint[]): Signature {
  const { pairs } = vault.open(secretKey);
  const { length } = secretKey.publicKey;
  ensure(
    isVector(message, length, isScalar),
    'INVALID_MESSAGE',
    `This key signs an array of ${length}, each a bigint from 0 to r − 1.`,
  );
  // Adding 1·(x1, x2) to (G, 0, 0) gives the start (G, x1·G, x2·G), so one step does both.
  return addMessage(new Signature(G, G1.ZERO, G1.ZERO), pairs, [1n, ...message]);
}

/** Verify. */
export function verify(publicKey: PublicKey, message: readonly bigint[], signature: Signature): boolean {
  ensureInstance(publicKey, PublicKey, 'a DS public key');
  const { points, length } = publicKey;
  if (!isVector(message, length, isScalar)) return false;
  return isValidFor(signature, combine(G2, points.slice(2), [1n, ...message]), {
    H: at(points, 0),
    D: at(points, 1),
  });
}

/** A fresh-looking signature on the same message, made without any key. It works in every scheme. */
export function rerandomize(signature: Signature): Signature {
  ensureInstance(signature, Signature, 'a Signature');
  return addMessage(signature, [], []);
}
