/** Finds the shared contracts on a chain, or puts them there. */
import { concat, Interface, keccak256, ZeroHash } from 'ethers';
import { IN_TERMINAL } from '../../base/audience.js';
import { briefChain } from '../../base/chains.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { standardParams } from '../../schemes/params.js';
import type { Connection } from '../node/connection.js';
import { OrderedVerifier__factory } from '../generated/factories/contracts/integrations/OrderedVerifier__factory.js';
import { OrderedRegistry__factory } from '../generated/factories/contracts/OrderedRegistry__factory.js';
import { OrderedSafeModule__factory } from '../generated/factories/contracts/safe/OrderedSafeModule__factory.js';
import { Sender } from '../node/sender.js';
import { SHARED_CODE_HASHES, sharedAddresses, type SharedName } from '../../base/shared.js';
import { FIRST_MODULE_CODE } from './first-module.js';

export const FACTORY = '0x4e59b44847b379578588920cA78FbF26c0B4956C';
export const FACTORY_CODE =
  '0x7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffe03601600081602082378035828234f58015156039578182fd5b8082525050506014600cf3';

/** Each contract, and its constructor's arguments. */
export function sharedContracts() {
  const { abi } = OrderedSafeModule__factory;
  const args = [sharedAddresses.registry];
  return {
    registry: { factory: OrderedRegistry__factory, args: [standardParams.toHex('evm')] },
    verifier: { factory: OrderedVerifier__factory, args },
    safeModule: { factory: { abi, bytecode: FIRST_MODULE_CODE }, args },
    safeModule2: { factory: OrderedSafeModule__factory, args },
  } satisfies Record<SharedName, unknown>;
}

export function creationCode(name: SharedName): string {
  const { factory, args } = sharedContracts()[name];
  return concat([factory.bytecode, new Interface(factory.abi).encodeDeploy(args)]);
}

/** Whether it is there. Other code at its address means a chain or a node that cannot be trusted. */
async function isDeployed(connection: Connection, name: SharedName): Promise<boolean> {
  const code = await connection.codeAt(sharedAddresses[name]);
  const expected = SHARED_CODE_HASHES[name];
  ensure(
    code === '0x' || expected === undefined || keccak256(code) === expected,
    'NOT_A_REGISTRY',
    `The code at ${sharedAddresses[name]} is not that of the shared ${name}.`,
  );
  return code !== '0x';
}

export async function ensureDeployed(connection: Connection, name: SharedName): Promise<void> {
  if (await isDeployed(connection, name)) return;
  const chain = briefChain(await connection.chainId());
  throw new OrderedMultisigError(
    'NOT_A_REGISTRY',
    IN_TERMINAL
      ? `The shared ${name} is not on ${chain} yet. Anyone can put it there: run oms deploy, or call deployRegistry(wallet).`
      : `The ${name} that approvals need is not on ${chain} yet. Anyone can put it there: the manual says how.`,
  );
}

async function ensureFactory(connection: Connection): Promise<void> {
  if ((await connection.codeAt(FACTORY)) !== '0x') return;
  // Hardhat's own chain starts without it. Only a development node has this method.
  await connection.rpc('hardhat_setCode', [FACTORY, FACTORY_CODE])?.catch(() => undefined);
  ensure(
    (await connection.ask(async () => connection.rpc('eth_getCode', [FACTORY, 'latest']))) === FACTORY_CODE,
    'NOT_A_REGISTRY',
    `This chain lacks the CREATE2 factory at ${FACTORY} (EIP-7997), so nothing can have the shared addresses. Deploy a registry of your own, by giving parameters.`,
  );
}

/** Deploys a contract through the factory, unless it is there. */
export async function deployOnce(
  connection: Connection,
  sender: Sender,
  { name, address, code }: { name: string; address: string; code: () => string },
  isThere: () => Promise<boolean>,
): Promise<void> {
  if (await isThere()) return;
  await ensureFactory(connection);
  await sender.send({ to: FACTORY, data: concat([ZeroHash, code()]) }).catch(async (error: unknown) => {
    // Someone else may have been quicker, which is as good.
    if (!(await isThere().catch(() => false))) throw error;
  });
  ensure(
    await isThere(),
    'NOT_A_REGISTRY',
    `The ${name} did not land at ${address}: this chain derives addresses in another way, or these are not the released sources.`,
  );
}

/** Deploys those that are missing. */
export async function deployShared(
  connection: Connection,
  names = Object.keys(sharedAddresses) as SharedName[],
): Promise<void> {
  const sender = new Sender(connection);
  await sender.settle();
  for (const name of names) {
    const contract = { name, address: sharedAddresses[name], code: () => creationCode(name) };
    await deployOnce(connection, sender, contract, () => isDeployed(connection, name));
  }
}
