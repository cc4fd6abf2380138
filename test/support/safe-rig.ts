/** The shared `OrderedSafeModule` on a real Safe, driven through its ABI. */
import { createRequire } from 'node:module';
import {
  concat,
  ContractFactory,
  dataLength,
  dataSlice,
  getAddress,
  id,
  solidityPacked,
  type Signer,
} from 'ethers';
import { sharedAddresses } from '../../src/base/shared.js';
import { deployRegistry } from '../../src/chain/index.js';
import type { Hex, KeyPair, Route } from '../../src/index.js';
import { type SafeCall } from '../../src/requests/calls.js';
import { moduleAddressOf, requestSafeCalls } from '../../src/requests/safe.js';
import { startChain } from './chain.js';
import { company, signAs } from './quorum.js';

export interface Signers {
  route: Route;
  people: KeyPair[];
  /** Those of `people` who sign, as bits. */
  set: bigint;
}

/** An address that holds nothing until it is paid. */
export const payee = (name: string | number) => getAddress(dataSlice(id(`payee ${name}`), 12)) as Hex;

/** The `approval` argument of `execute`, for a request that the SDK made. */
export function approvalOf(by: Signers, request: Parameters<typeof requestSafeCalls>[1]) {
  const { digest, typedData } = requestSafeCalls(by.route, request);
  const { nonce, deadline } = typedData!.message as Record<string, string>;
  return { nonce, deadline, signature: signAs(by.route, by.people, digest, by.set).toHex('evm') };
}

/** Deploys one of Safe 1.5's own contracts, such as `SafeL2` or `libraries/MultiSendCallOnly`. */
export function deployFromSafe(wallet: Signer, path: string) {
  const artifact = `@safe-global/safe-smart-account/build/artifacts/contracts/${path}.sol/${path.split('/').at(-1)}.json`;
  return ContractFactory.fromSolidity(createRequire(import.meta.url)(artifact), wallet).deploy();
}

/** A chain with the shared contracts, a token, and a published route of 1 of 2, then 2 of 3, then 1 of 2. */
export async function startModuleChain(override: Record<string, unknown> = {}) {
  const chain = await startChain(override);
  const registry = await deployRegistry(chain.wallet);
  const { route, people } = company(chain.wallet.address);
  await registry.publishRoute(route);
  const main: Signers = { route, people, set: 0b0101101n };
  const moduleAt = (address: string): Promise<any> =>
    chain.ethers.getContractAt('OrderedSafeModule', address);
  const implementation = await moduleAt(sharedAddresses.safeModule2);
  const multiSend = await deployFromSafe(chain.wallet, 'libraries/MultiSendCallOnly');

  const callTo = (contract: any, method: string, ...args: unknown[]): SafeCall => ({
    to: contract.target,
    value: 0n,
    data: contract.interface.encodeFunctionData(method, args),
  });

  /** One Safe transaction that makes all these calls. */
  function together(calls: SafeCall[]) {
    const packed = calls.map(({ to, value, data }) =>
      solidityPacked(
        ['uint8', 'address', 'uint256', 'uint256', 'bytes'],
        [0, to, value, dataLength(data), data],
      ),
    );
    return { ...callTo(multiSend, 'multiSend', concat(packed)), operation: 1 as const };
  }

  /** A Safe's module, and the transaction by which its owners add it. */
  async function moduleFor(safe: any) {
    const module = await moduleAt(moduleAddressOf(safe.target));
    const adding = together([
      callTo(implementation, 'createFor', safe.target),
      callTo(module, 'reset'),
      callTo(safe, 'enableModule', module.target),
      callTo(module, 'setRoute', route.id),
    ]);
    return { module, adding };
  }

  const token = await chain.deploy('TestToken');
  return { ...chain, registry, main, implementation, token, callTo, together, moduleFor };
}
