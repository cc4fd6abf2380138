/** The two ways to a `Registry`: deploy one, or connect to one and check it. */
import type { ContractRunner, Signer } from 'ethers';
import { ensure } from '../base/errors.js';
import { readAddress } from '../curve/address.js';
import { ensureParams, type Params } from '../schemes/params.js';
import { Connection, type ChainOptions } from './connection.js';
import { RegistryError, unlessReverted } from './errors.js';
import { OrderedRegistry__factory } from './generated/factories/contracts/OrderedRegistry__factory.js';
import { Registry } from './registry.js';
import { Sender } from './sender.js';

const G1_ADD = '0x000000000000000000000000000000000000000b';

/** Throws unless the chain has the precompiles. It is only a call, and costs nothing. */
export async function ensureEip2537(connection: Connection): Promise<void> {
  const infinity = '00'.repeat(128);
  const sum = await connection.ask(() =>
    connection.provider.call({ to: G1_ADD, data: `0x${infinity}${infinity}` }),
  );
  if (sum !== `0x${infinity}`) throw new RegistryError('EIP2537Unavailable');
}

/**
 * Deploys a registry, after checking that the chain has EIP-2537.
 *
 * @example
 * const registry = await deployRegistry(wallet, params);
 */
export async function deployRegistry(
  wallet: Signer,
  params: Params,
  options?: ChainOptions,
): Promise<Registry> {
  ensureParams(params);
  const connection = new Connection(wallet, options);
  await ensureEip2537(connection);
  const { data } = await new OrderedRegistry__factory().getDeployTransaction(params.toHex('evm'));
  const sender = new Sender(connection);
  await sender.settle();
  const { contractAddress } = await sender.send({ data });
  return Registry.at(connection, readAddress(contractAddress, 'The new contract'), params);
}

/**
 * Connects to a registry, and checks that it answers as one and has the parameters that you expect.
 * That catches a wrong address or chain. It cannot catch a contract that was written to lie, so take
 * the address from a source that you trust.
 *
 * @example
 * const registry = await connectRegistry(provider, address, params);
 */
export async function connectRegistry(
  runner: ContractRunner,
  address: string,
  params: Params,
  options?: ChainOptions,
): Promise<Registry> {
  ensureParams(params);
  const connection = new Connection(runner, options);
  const registry = Registry.at(connection, readAddress(address, "The registry's address"), params);
  const where = `${registry.address} on chain ${await connection.chainId()}`;
  ensure(
    (await connection.codeAt(registry.address)) !== '0x',
    'NOT_A_REGISTRY',
    `There is no contract at ${where}. Is this the right chain, and has the node caught up?`,
  );

  const { contract } = registry;
  const [id, bytes] =
    (await unlessReverted(
      connection.read((at) => Promise.all([contract.paramsId(at), contract.params(at)])),
    )) ?? [];
  ensure(
    id === undefined || id === params.id,
    'WRONG_PARAMS',
    `The registry at ${where} has other parameters: ${id}, not ${params.id}.`,
  );
  ensure(
    bytes === params.toHex('evm'),
    'NOT_A_REGISTRY',
    `The contract at ${where} is not an OrderedRegistry.`,
  );
  return registry;
}
