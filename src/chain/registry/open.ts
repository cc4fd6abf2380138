/** The two ways to a `Registry`: deploy one, or connect to one and check it. */
import { IN_TERMINAL } from '../../base/audience.js';
import { briefChain } from '../../base/chains.js';
import { ensure } from '../../base/errors.js';
import { readAddress, readAddressOn } from '../../curve/address.js';
import { ensureParams, Params, standardParams } from '../../schemes/params.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import { deployShared, ensureDeployed } from './deploy-shared.js';
import { RegistryError, unlessReverted } from '../node/errors.js';
import { OrderedRegistry__factory } from '../generated/factories/contracts/OrderedRegistry__factory.js';
import { Registry } from './registry.js';
import type { Runner, SendingRunner } from '../node/runner.js';
import { Sender } from '../node/sender.js';
import { sharedAddresses } from '../../base/shared.js';

const G1_ADD = '0x000000000000000000000000000000000000000b';
const VERSION = 2;

/** Tells options from a value that was meant for the argument before them. */
const isOptions = (value: unknown): value is ChainOptions | undefined =>
  value === undefined || (value !== null && Object.getPrototypeOf(value) === Object.prototype);

/** Throws unless the chain has the precompiles. It is only a call, and costs nothing. */
export async function ensureEip2537(connection: Connection): Promise<void> {
  const infinity = '00'.repeat(128);
  const sum = await connection.ask(() =>
    connection.provider.call({ to: G1_ADD, data: `0x${infinity}${infinity}` }),
  );
  if (sum !== `0x${infinity}`) throw new RegistryError('EIP2537Unavailable');
}

/**
 * Puts the shared contracts on a chain, or finds them there, after checking that it has EIP-2537.
 *
 * @example
 * const registry = await deployRegistry(wallet);
 */
export function deployRegistry(wallet: SendingRunner, options?: ChainOptions): Promise<Registry>;
/** Deploys a new registry, for parameters of your own. */
export function deployRegistry(
  wallet: SendingRunner,
  params: Params,
  options?: ChainOptions,
): Promise<Registry>;
export async function deployRegistry(
  wallet: SendingRunner,
  params?: Params | ChainOptions,
  options?: ChainOptions,
): Promise<Registry> {
  if (!isOptions(params)) ensureParams(params);
  const connection = new Connection(wallet, params instanceof Params ? options : (params ?? options));
  await ensureEip2537(connection);
  if (!(params instanceof Params)) {
    await deployShared(connection);
    return Registry.at(connection, sharedAddresses.registry, standardParams, VERSION);
  }
  const { data } = await new OrderedRegistry__factory().getDeployTransaction(params.toHex('evm'));
  const sender = new Sender(connection);
  await sender.settle();
  const { contractAddress } = await sender.send({ data });
  return Registry.at(connection, readAddress(contractAddress, 'The new contract'), params, VERSION);
}

/** The registry at an address, or else the shared one, on a connection that the caller keeps. */
export async function openRegistry(
  connection: Connection,
  given: string | undefined,
  params: Params,
): Promise<Registry> {
  ensureParams(params);
  const address =
    given == null
      ? sharedAddresses.registry
      : readAddressOn(await connection.chainId(), given, "The registry's address");
  if (address === sharedAddresses.registry) {
    ensure(
      params.id === standardParams.id,
      'WRONG_PARAMS',
      `The shared registry is for the standard parameters. Others need their own registry's address${IN_TERMINAL ? ' (--registry)' : ''}.`,
    );
    await ensureDeployed(connection, 'registry');
    return Registry.at(connection, address, params, VERSION);
  }

  const where = `${address} on ${briefChain(await connection.chainId())}`;
  ensure(
    (await connection.codeAt(address)) !== '0x',
    'NOT_A_REGISTRY',
    `There is no contract at ${where}. Is this the right chain, and has the node caught up?`,
  );
  const contract = OrderedRegistry__factory.connect(address, connection.runner);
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
  const version = await unlessReverted(connection.read((at) => contract.version(at)));
  return Registry.at(connection, address, params, Number(version ?? 1));
}

/**
 * Connects to the shared registry, and checks its code.
 *
 * @example
 * const registry = await connectRegistry(provider);
 */
export function connectRegistry(runner: Runner, options?: ChainOptions): Promise<Registry>;
/**
 * Connects to a registry, and checks that it answers as one and has the parameters that you expect.
 * That catches a wrong address or chain. It cannot catch a contract that was written to lie, so take
 * the address from a source that you trust.
 */
export function connectRegistry(
  runner: Runner,
  address: string,
  params?: Params,
  options?: ChainOptions,
): Promise<Registry>;
export async function connectRegistry(
  runner: Runner,
  address?: string | ChainOptions,
  params = standardParams,
  options?: ChainOptions,
): Promise<Registry> {
  if (isOptions(address)) return openRegistry(new Connection(runner, address ?? options), undefined, params);
  return openRegistry(new Connection(runner, options), address ?? '', params);
}
