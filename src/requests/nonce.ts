/**
 * The terms that the nonce of a list of calls carries, as `NonceTerms.sol` reads them:
 *
 *     | epoch (64 bits) | gas (64 bits) | serial (128 bits) |
 */
import { bytesToNumberBE, randomBytes } from '@noble/curves/utils.js';

export const epochIn = (nonce: bigint) => nonce >> 192n;
export const gasIn = (nonce: bigint) => BigInt.asUintN(64, nonce >> 128n);

export function newNonce(epoch: bigint, gas: bigint): bigint {
  return (epoch << 192n) | (gas << 128n) | bytesToNumberBE(randomBytes(16));
}
