/** Scalars are integers modulo `r`, the order of the BLS12-381 groups. */
import { bls12_381 } from '@noble/curves/bls12-381.js';
import { bytesToNumberBE, concatBytes } from '@noble/curves/utils.js';
import { ensure } from '../base/errors.js';
import { chunks, readBytes, toHex, word, type BytesLike, type Hex } from './bytes.js';

export const Fr = bls12_381.fields.Fr;

/** A Schnorr proof of two-part secrets, `c ‖ s1 ‖ s2`: possession and the ceremony both use one. */
export type Proof = readonly [c: bigint, s1: bigint, s2: bigint];

export function isScalar(value: unknown): value is bigint {
  return typeof value === 'bigint' && value >= 0n && value < Fr.ORDER;
}

export function encodeProof(proof: Proof): Hex {
  return toHex(concatBytes(...proof.map(word)));
}

export function decodeProof(input: BytesLike): Proof {
  const scalars = chunks(readBytes(input, 'A proof', 96), 32).map((bytes) => bytesToNumberBE(bytes));
  // s + r would pass the same equation, and give one proof a second encoding.
  ensure(
    scalars.every(isScalar),
    'INVALID_ENCODING',
    'A proof holds a scalar that is not below the group order.',
  );
  return scalars as unknown as Proof;
}
