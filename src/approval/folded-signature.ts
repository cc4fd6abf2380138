import { concatBytes } from '@noble/curves/utils.js';
import { at } from '../base/arrays.js';
import { ensureCount } from '../base/errors.js';
import { readBytes, type BytesLike } from '../curve/bytes.js';
import { Encodable, g1, type Encoding } from '../curve/encoding.js';
import type { G1 } from '../curve/points.js';
import { signersBytes, splitSigners } from '../schemes/equation.js';

export const MAX_BATCH = 512;

export type Hints = readonly [S1: G1, S2: G1];

/** `A_0 ‖ … ‖ A_(k−1) ‖ B ‖ C`, then perhaps two hints, then on a route with quorums the signers. */
export class FoldedSignature extends Encodable {
  declare private readonly brand: 'FoldedSignature';
  /** @internal */ readonly A: readonly G1[];
  /** @internal */ readonly B: G1;
  /** @internal */ readonly C: G1;
  /** @internal */ readonly hints: Hints | undefined;
  /** @internal */ readonly signers: bigint | undefined;

  /** @internal */
  constructor(parts: { A: readonly G1[]; B: G1; C: G1; hints?: Hints; signers?: bigint }) {
    super();
    this.A = Object.freeze([...parts.A]);
    this.B = parts.B;
    this.C = parts.C;
    this.hints = parts.hints;
    this.signers = parts.signers;
    Object.freeze(this);
  }

  /** @internal Given the count, the length tells the forms apart. */
  static fromBytes(bytes: BytesLike, count: number, encoding: Encoding): FoldedSignature {
    ensureCount(count, MAX_BATCH, 'A batch', 'approvals');
    const what = 'A folded signature';
    const { points: encoded, signers } = splitSigners(readBytes(bytes, what), encoding);
    const hasHints = encoded.length === (count + 4) * g1.size(encoding);
    const points = g1.decode(encoded, count + (hasHints ? 4 : 2), encoding, what);
    const hints: Hints | undefined = hasHints ? [at(points, -2), at(points, -1)] : undefined;
    const [B, C] = [at(points, count), at(points, count + 1)];
    return new FoldedSignature({ A: points.slice(0, count), B, C, hints, signers });
  }

  toBytes(encoding: Encoding = 'compressed'): Uint8Array {
    const points = g1.encode([...this.A, this.B, this.C, ...(this.hints ?? [])], encoding);
    return concatBytes(points, signersBytes(this.signers));
  }
}
