/**
 *     tag(name) = keccak256("ordered-multisig/v1/" + name)
 *     scalar(h) = 1 + (uint256(h) mod (r − 1))
 */
import { mapHashToField } from '@noble/curves/abstract/modular.js';
import { bytesToNumberBE, concatBytes, randomBytes } from '@noble/curves/utils.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { keccak256 } from 'ethers/crypto';
import { chunks, readBytes, type Hex } from './bytes.js';
import { Fr } from './scalars.js';

type Part = Uint8Array | Hex;

const bytesOf = (part: Part) => readBytes(part, 'A hash input');

/** By ethers, which hashes typed data too, so that a bundle holds one Keccak and not two. */
export function keccak(...parts: readonly Part[]): Hex {
  return keccak256(concatBytes(...parts.map(bytesOf))) as Hex;
}

export function tag(name: string): Hex {
  return keccak(utf8ToBytes(`ordered-multisig/v1/${name}`));
}

/** `scalar(keccak256(parts))`. Never zero. It is biased, so it is for public values only. */
export function hashToScalar(...parts: readonly Part[]): bigint {
  return 1n + (BigInt(keccak(...parts)) % (Fr.ORDER - 1n));
}

/** Expands a secret into non-zero scalars with HKDF-SHA-256, 48 bytes each, so that no bias shows. */
export function deriveScalars(
  use: string,
  secret: Uint8Array,
  context: readonly Part[],
  count: number,
): bigint[] {
  const stream = hkdf(sha256, secret, bytesOf(tag(use)), bytesOf(keccak(...context)), 48 * count);
  const scalars = chunks(stream, 48).map((bytes) => bytesToNumberBE(mapHashToField(bytes, Fr.ORDER)));
  stream.fill(0);
  return scalars;
}

/**
 * Fresh secret scalars. The secret and every input are hashed in with the randomness, so that even a
 * random generator that repeats never gives two different statements one nonce.
 */
export function hedgedScalars(
  use: string,
  secret: Uint8Array,
  inputs: readonly Part[],
  count: number,
): bigint[] {
  const material = concatBytes(randomBytes(32), secret);
  const scalars = deriveScalars(use, material, inputs, count);
  material.fill(0);
  return scalars;
}

/** Fresh scalars, where there is no secret yet to hedge with. */
export function randomScalars(count: number): bigint[] {
  return hedgedScalars('random', new Uint8Array(), [], count);
}
