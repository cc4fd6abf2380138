/** The two ways to a `Registry`: deploy one, or connect to one and check it. */
import { isError, type ContractRunner, type Provider, type Signer } from 'ethers';
import { readAddress } from '../curve/address.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { ensureParams, type Params } from '../schemes/params.js';
import { explain, onChain, RegistryError } from './errors.js';
import { OrderedRegistry__factory } from './generated/factories/contracts/OrderedRegistry__factory.js';
import { Registry } from './registry.js';
import { Sender } from './sender.js';

const G1_ADD = '0x000000000000000000000000000000000000000b';

function providerOf(runner: ContractRunner): Provider {
  ensure(
    runner?.provider,
    'INVALID_ARGUMENT',
    'Expected an ethers provider, or a wallet that is connected to one.',
  );
  return runner.provider;
}

/** Throws unless the chain has the precompiles. It is only a call, and costs nothing. */
export async function ensureEip2537(provider: Provider): Promise<void> {
  const infinity = '00'.repeat(128);
  const sum = await onChain(() => provider.call({ to: G1_ADD, data: `0x${infinity}${infinity}` }));
  if (sum !== `0x${infinity}`) throw new RegistryError('EIP2537Unavailable');
}

/**
 * Deploys a registry, after checking that the chain has EIP-2537.
 *
 * @example
 * const registry = await deployRegistry(wallet, params);
 */
export async function deployRegistry(wallet: Signer, params: Params): Promise<Registry> {
  ensureParams(params);
  await ensureEip2537(providerOf(wallet));
  const request = await new OrderedRegistry__factory().getDeployTransaction(params.toHex('evm'));
  const { contractAddress } = await new Sender(wallet).send(request);
  return Registry.at(wallet, readAddress(contractAddress, 'The new contract'), params);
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
): Promise<Registry> {
  ensureParams(params);
  const registry = Registry.at(runner, readAddress(address, "The registry's address"), params);
  const provider = providerOf(runner);
  const [code, { chainId }] = await onChain(() =>
    Promise.all([provider.getCode(registry.address), provider.getNetwork()]),
  );
  const where = `${registry.address} on chain ${chainId}`;
  ensure(code !== '0x', 'NOT_A_REGISTRY', `There is no contract at ${where}. Is this the right chain?`);

  const notARegistry = new OrderedMultisigError(
    'NOT_A_REGISTRY',
    `The contract at ${where} is not an OrderedRegistry.`,
  );
  const [id, bytes] = await Promise.all([registry.contract.paramsId(), registry.contract.params()]).catch(
    (error: unknown) => {
      const explained = explain(error);
      throw isError(error, 'BAD_DATA') || explained.code === 'REVERTED' ? notARegistry : explained;
    },
  );
  ensure(
    id === params.id,
    'WRONG_PARAMS',
    `The registry at ${where} has other parameters: ${id}, not ${params.id}.`,
  );
  if (bytes !== params.toHex('evm')) throw notARegistry;
  return registry;
}
