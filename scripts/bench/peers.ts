/** Whole-transaction gas for the other ways to check that n parties approved. */
import assert from 'node:assert/strict';
import { bls12_381 } from '@noble/curves/bls12-381.js';
import {
  concat,
  ContractFactory,
  getBytes,
  id,
  keccak256,
  Wallet,
  ZeroAddress,
  type BaseContract,
  type Signer,
} from 'ethers';
import { chunks } from '../../src/curve/bytes.js';
import { g1, g2 } from '../../src/curve/encoding.js';
import { measure } from '../../test/support/chain.js';
import { deploySafe } from '../../test/support/safe.js';
import { compile } from '../../test/support/solc.js';

const FILE = 'scripts/bench/Baselines.sol';
let compiled: ReturnType<typeof compile>;

const owners = Array.from({ length: 256 }, (_, i) => new Wallet(id(`owner ${i}`))).sort((a, b) =>
  BigInt(a.address) < BigInt(b.address) ? -1 : 1,
);
const digestsOf = (count: number) => Array.from({ length: count }, (_, i) => id(`digest ${i}`));

/** A check that fails early would look cheap, so each is first seen to pass. */
export async function gasOfValid(contract: BaseContract, method: string, args: unknown[]): Promise<number> {
  assert.notEqual(await contract.getFunction(method).staticCall(...args), false, method);
  return (await measure(contract, method, args)).total;
}

/** Each function gives the gas of one transaction that checks `count` approvals by `n` signers. */
export function peersOn(wallet: Signer) {
  const { contracts } = (compiled ??= compile([FILE], true));
  const deploy = (name: string, ...args: unknown[]) =>
    ContractFactory.fromSolidity(contracts[FILE][name], wallet).deploy(...args);

  /** The Safe has `size` owners, and a threshold of `n`. */
  async function safe(n: number, count: number, size = n): Promise<number> {
    const signers = owners.slice(0, n);
    const instance = await deploySafe(
      wallet,
      owners.slice(0, size).map((owner) => owner.address),
      { threshold: n },
    );
    const digests = digestsOf(count);
    const signatures = digests.map((digest) =>
      concat(signers.map((signer) => signer.signingKey.sign(digest).serialized)),
    );
    if (count === 1)
      return gasOfValid(instance, 'checkSignatures(address,bytes32,bytes)', [
        ZeroAddress,
        digests[0],
        signatures[0],
      ]);
    return gasOfValid(await deploy('SafeMany'), 'verifyMany', [instance.target, digests, signatures]);
  }

  async function ecdsa(n: number, count: number): Promise<number> {
    const signers = owners.slice(0, n);
    const instance = await deploy(
      'OrderedEcdsa',
      signers.map((signer) => signer.address),
    );
    const digests = digestsOf(count);
    const signatures = digests.map((link) =>
      signers.map((signer) => {
        const { r, yParityAndS } = signer.signingKey.sign(link);
        link = keccak256(concat([link, r, yParityAndS]));
        return [r, yParityAndS];
      }),
    );
    return count === 1
      ? gasOfValid(instance, 'verify', [digests[0], signatures[0]])
      : gasOfValid(instance, 'verifyMany', [digests, signatures]);
  }

  /** The chain sees only the sum of the keys, so one key stands for any number. */
  async function bls(count: number): Promise<number> {
    const scheme = bls12_381.longSignatures;
    const { secretKey, publicKey } = scheme.keygen(new Uint8Array(48).fill(1));
    const words = (bytes: Uint8Array) => chunks(bytes, 32);
    const instance = await deploy(
      'PlainBls',
      words(g1.encode([publicKey], 'evm')),
      words(g1.encode([bls12_381.G1.Point.BASE.negate()], 'evm')),
    );
    const digests = digestsOf(count);
    const signature = scheme.aggregateSignatures(
      digests.map((digest) => scheme.sign(scheme.hash(getBytes(digest)), secretKey)),
    );
    return gasOfValid(instance, 'verify', [digests, words(g2.encode([signature], 'evm'))]);
  }

  return { safe, ecdsa, bls };
}
