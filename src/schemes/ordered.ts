/**
 * The ordered scheme beneath both `oms` and approvals. A signer at position `i`, from 1, adds `(m, i)`.
 *
 *     K1 = Σ V_i1     K2 = Σ i·V_i2     Q = U + m·K1 + K2
 */
import { at } from '../base/arrays.js';
import type { BytesLike } from '../curve/bytes.js';
import { decodeKeyPoints, Encodable, g2, type Encoding } from '../curve/encoding.js';
import { G2 } from '../curve/points.js';
import { combineSplit } from '../curve/split.js';
import { ensure } from '../base/errors.js';
import { addMessage, isValidFor, type Pair, type Signature } from './equation.js';
import type { Params } from './params.js';
import type { PublicKey } from './public-key.js';

/** A list's sums, before anyone has checked that they are non-zero. */
export interface Sums {
  readonly K1: G2;
  readonly K2: G2;
}

export const NO_KEYS: Sums = { K1: G2.ZERO, K2: G2.ZERO };

/** Two G2 points that stand for a whole list in its order: 192 bytes compressed, 512 for the EVM. */
export class AggregateKey extends Encodable {
  declare private readonly brand: 'AggregateKey';
  /** @internal */ readonly K1: G2;
  /** @internal */ readonly K2: G2;

  /** @internal */
  constructor({ K1, K2 }: Sums) {
    super();
    // With K1 zero one signature serves every message, and with both zero the parameters are one.
    ensure(
      !K1.is0() && !K2.is0(),
      'CANCELLING_KEYS',
      'These keys cancel each other out, so their signature would prove nothing.',
    );
    this.K1 = K1;
    this.K2 = K2;
    Object.freeze(this);
  }

  /** Decodes strictly. The bytes do not show which keys were summed: take them from a source you trust. */
  static fromBytes(bytes: BytesLike, encoding: Encoding = 'compressed'): AggregateKey {
    const K = decodeKeyPoints(bytes, encoding, 'An aggregate key', 2, 2);
    return new AggregateKey({ K1: at(K, 0), K2: at(K, 1) });
  }

  toBytes(encoding: Encoding = 'compressed'): Uint8Array {
    return g2.encode([this.K1, this.K2], encoding);
  }
}

export function addHop({ K1, K2 }: Sums, key: PublicKey, position: number): Sums {
  return { K1: K1.add(at(key.V, 0)), K2: K2.add(at(key.V, 1).multiplyUnsafe(BigInt(position))) };
}

export function verifyOrdered(params: Params, key: AggregateKey, m: bigint, signature: Signature): boolean {
  return isValidFor(signature, params.U.add(combineSplit([key.K1], [m])).add(key.K2));
}

/** What the signers before this one have made. Their keys must be certified. */
export interface Predecessors {
  /** This signer's own. */
  readonly position: number;
  readonly aggregateKey: AggregateKey;
  readonly signature: Signature;
}

export function signOrdered(
  params: Params,
  pairs: readonly Pair[],
  m: bigint,
  before?: Predecessors,
): Signature {
  // The first signer takes its start from nobody: (G, X1/2, X2/2) would turn its (m, 1) into (2m, 2).
  if (before === undefined) return addMessage(params.start, pairs, [m, 1n]);
  ensure(
    verifyOrdered(params, before.aggregateKey, m, before.signature),
    'INVALID_SIGNATURE',
    'The signature so far is not valid for this message and the earlier signers, so nothing was signed.',
  );
  return addMessage(before.signature, pairs, [m, BigInt(before.position)]);
}
