/** Real Safes, from each release's own artifacts. */
import { createRequire } from 'node:module';
import { concat, Contract, ContractFactory, dataLength, toBeHex, ZeroAddress, type Signer } from 'ethers';

const RELEASES = {
  '1.3.0': { from: 'safe-1.3.0', name: 'GnosisSafe' },
  '1.4.1': { from: 'safe-1.4.1', name: 'Safe' },
  '1.5.0': { from: '@safe-global/safe-smart-account', name: 'Safe' },
};

export type SafeVersion = keyof typeof RELEASES;
export const SAFE_VERSIONS = Object.keys(RELEASES) as SafeVersion[];

const SAFE_TX =
  'address to,uint256 value,bytes data,uint8 operation,uint256 safeTxGas,uint256 baseGas,uint256 gasPrice,address gasToken,address refundReceiver,uint256 nonce'
    .split(',')
    .map((field) => ({ type: field.split(' ')[0]!, name: field.split(' ')[1]! }));

export interface SafeCall {
  to: string;
  value?: bigint;
  data?: string;
  operation?: 0 | 1;
}

/** A Safe behind its proxy, with its release's fallback handler. By default it is a 1.5 that needs every owner. */
export async function deploySafe(
  wallet: Signer,
  owners: string[],
  { version = '1.5.0', threshold = owners.length }: { version?: SafeVersion; threshold?: number } = {},
): Promise<any> {
  const { from, name } = RELEASES[version];
  async function deploy(folder: string, contract: string, ...args: unknown[]) {
    const path = `${from}/build/artifacts/contracts/${folder}${contract}.sol/${contract}.json`;
    const factory = ContractFactory.fromSolidity(createRequire(import.meta.url)(path), wallet);
    return (await factory.deploy(...args)).waitForDeployment();
  }
  const singleton = await deploy('', name);
  const handler = await deploy('handler/', 'CompatibilityFallbackHandler');
  const proxy = await deploy('proxies/', `${name}Proxy`, singleton.target);
  const safe: any = new Contract(proxy.target, singleton.interface, wallet);
  await (
    await safe.setup(owners, threshold, ZeroAddress, '0x', handler.target, ZeroAddress, 0, ZeroAddress)
  ).wait();
  return safe;
}

export async function safeDomain(safe: any) {
  return { chainId: (await safe.runner.provider.getNetwork()).chainId, verifyingContract: safe.target };
}

/** The typed data of the Safe's next transaction, with no gas refund. */
export async function safeTransaction(safe: any, { to, value = 0n, data = '0x', operation = 0 }: SafeCall) {
  const refund = {
    safeTxGas: 0,
    baseGas: 0,
    gasPrice: 0,
    gasToken: ZeroAddress,
    refundReceiver: ZeroAddress,
  };
  return {
    domain: await safeDomain(safe),
    types: { SafeTx: SAFE_TX },
    message: { to, value, data, operation, ...refund, nonce: await safe.nonce() },
  };
}

/** Signatures as a Safe takes them: 65 bytes for each owner, by rising address, then those of contracts. */
export function packSignatures(parts: { owner: string; signature: string; isContract?: boolean }[]): string {
  let tail = '0x';
  const heads = parts
    .toSorted((a, b) => (BigInt(a.owner) < BigInt(b.owner) ? -1 : 1))
    .map(({ owner, signature, isContract }) => {
      if (!isContract) return signature;
      const offset = 65 * parts.length + dataLength(tail);
      tail = concat([tail, toBeHex(dataLength(signature), 32), signature]);
      return concat([toBeHex(owner, 32), toBeHex(offset, 32), '0x00']);
    });
  return concat([...heads, tail]);
}

/** Sends a `safeTransaction` with packed signatures, and gives its receipt. */
export async function execute(safe: any, { message }: { message: any }, signatures: string) {
  const args = SAFE_TX.slice(0, -1).map(({ name }) => message[name]);
  return (await safe.execTransaction(...args, signatures)).wait();
}

/** Makes the Safe send a call, signed by these ECDSA owners. */
export async function executeAsOwners(safe: any, owners: Signer[], call: SafeCall) {
  const transaction = await safeTransaction(safe, call);
  const { domain, types, message } = transaction;
  const parts = await Promise.all(
    owners.map(async (owner) => ({
      owner: await owner.getAddress(),
      signature: await owner.signTypedData(domain, types, message),
    })),
  );
  return execute(safe, transaction, packSignatures(parts));
}
