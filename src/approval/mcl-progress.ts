/** Checks an approval at any step on mcl, for a program that only verifies. noble words every refusal of bytes. */
import { at } from '../base/arrays.js';
import { chunks, readBytes, toHex, type BytesLike, type Hex } from '../curve/bytes.js';
import { g1 } from '../curve/encoding.js';
import { G1, type G2 } from '../curve/points.js';
import { Signature, splitSigners } from '../schemes/equation.js';
import type { Approval } from './approval.js';
import { startEquation, toMcl } from './mcl-equation.js';
import { fromBytes } from './mcl-instance.js';
import { messageFor } from './route.js';

/** Room for a point as text: a 1, then two numbers of up to 115 digits. */
const TEXT_SIZE = 256;

export interface ProgressChecker {
  /** As `Signature.fromBytes`. */
  read(bytes: BytesLike): Signature;
  /** As `signature.toHex`, which would have noble check the points again. */
  hexOf(signature: Signature): Hex;
  /** As `checkApproval(approval.route, approval) !== 'invalid'`. */
  isValid(approval: Approval): boolean;
}

export async function startProgressChecker(): Promise<ProgressChecker> {
  const { mcl, holds } = await startEquation();
  const signatures = new WeakMap<Signature, { hex: Hex; points: (Uint8Array | undefined)[] }>();
  const copies = new WeakMap<G2, Uint8Array>();

  function decode(bytes: Uint8Array) {
    const { points, signers } = splitSigners(bytes, 'compressed');
    const size = g1.size('compressed');
    const pieces = points.length === 3 * size ? chunks(points, size) : [];
    return { hex: toHex(bytes), points: pieces.map((piece) => fromBytes(mcl, 'G1', piece)), signers };
  }

  /** Undefined for infinity, which has no coordinates. */
  function toNoble(value: Uint8Array | undefined): G1 | undefined {
    if (!value || mcl.call('mclBnG1_isZero', value) === 1) return undefined;
    const { value: text, returned } = mcl.compute('mclBnG1_getStr', TEXT_SIZE, TEXT_SIZE, value, 10);
    const c = new TextDecoder().decode(text.subarray(0, returned)).split(' ').map(BigInt);
    return G1.fromAffine({ x: at(c, 1), y: at(c, 2) });
  }

  function copyOf(point: G2): Uint8Array {
    const copy = copies.get(point) ?? toMcl(mcl, point);
    copies.set(point, copy);
    return copy;
  }

  return {
    read(bytes) {
      const decoded = decode(readBytes(bytes, 'A signature'));
      const [A, B, C] = decoded.points.map(toNoble);
      if (!A || !B || !C) return Signature.fromBytes(bytes);
      const signature = new Signature(A, B, C, decoded.signers);
      signatures.set(signature, decoded);
      return signature;
    },
    hexOf: (signature) => signatures.get(signature)?.hex ?? signature.toHex(),
    isValid({ route, digest, signerSet, signature }) {
      if (!signature) return true;
      const key = route.sums.find(signerSet)?.aggregateKey;
      if (!key) return false;
      const { points } = signatures.get(signature) ?? decode(signature.toBytes());
      return holds(
        points,
        copyOf(route.params.U),
        [key.K1, key.K2].map(copyOf),
        messageFor(route.id, digest),
      );
    },
  };
}
