/** Making an executor, with whatever it needs that the chain lacks. */
import { concat, ZeroHash } from 'ethers';
import { ensureRoute, type Route } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import { EXECUTOR_IMPLEMENTATION, sharedAddresses } from '../../base/shared.js';
import { readHash, type BytesLike } from '../../curve/bytes.js';
import { executorAddressOf } from '../../requests/executor.js';
import { standardParams } from '../../schemes/params.js';
import { inWords } from '../calls/reverts.js';
import { OrderedExecutor__factory } from '../generated/factories/contracts/executor/OrderedExecutor__factory.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import type { SendingRunner } from '../node/runner.js';
import { Sender } from '../node/sender.js';
import { deployOnce, deployShared } from '../registry/deploy-shared.js';
import { revocationMargin } from '../registry/gas.js';
import { ensureEip2537, openRegistry } from '../registry/open.js';
import { hasImplementation, routesOf } from './contract.js';
import { Executor } from './executor.js';

const ABI = OrderedExecutor__factory.createInterface();

export const implementationCode = () =>
  concat([OrderedExecutor__factory.bytecode, ABI.encodeDeploy([sharedAddresses.registry])]);

export interface FirstRoutes {
  /** It approves calls. */
  readonly route: Route;
  /** It can only appoint a new main route, or its own successor. Give it no key of the main route's. */
  readonly recoveryRoute: Route;
  /** 32 bytes, for a further executor with the same two routes. */
  readonly salt?: BytesLike | undefined;
}

/**
 * Makes the executor of these two routes, or finds it. It first deploys the registry and the implementation, and
 * publishes the routes, where the chain lacks them. After an interruption, call it again.
 *
 * An executor that is found may have changed its routes since: see its `routes()`.
 *
 * @example
 * const executor = await deployExecutor(wallet, { route, recoveryRoute });
 */
export async function deployExecutor(
  wallet: SendingRunner,
  first: FirstRoutes,
  options?: ChainOptions,
): Promise<Executor> {
  const { route, recoveryRoute, salt: given = ZeroHash } = { ...first };
  const [routes, salt] = [[route, recoveryRoute], readHash(given, 'A salt')];
  for (const each of routes) {
    ensureRoute(each);
    ensure(
      each.params.id === standardParams.id,
      'WRONG_PARAMS',
      'An executor takes only routes under the standard parameters.',
    );
  }
  ensure(
    route.id !== recoveryRoute.id,
    'INVALID_ARGUMENT',
    'The main route and the recovery route must differ.',
  );
  const address = executorAddressOf(route.id, recoveryRoute.id, salt);
  const connection = new Connection(wallet, options);
  const sender = new Sender(connection);
  await sender.settle();

  if (!(await routesOf(connection, address))) {
    await ensureEip2537(connection);
    await deployShared(connection, ['registry']);
    const registry = await openRegistry(connection, undefined, standardParams);
    for (const each of routes) await registry.publishRoute(each);
    const implementation = { name: 'executor', address: EXECUTOR_IMPLEMENTATION, code: implementationCode };
    await deployOnce(connection, sender, implementation, () => hasImplementation(connection));
    const data = ABI.encodeFunctionData('create', [route.id, recoveryRoute.id, salt]);
    const margin = revocationMargin(route.keys.length + recoveryRoute.keys.length);
    await inWords(connection, sender.send({ to: EXECUTOR_IMPLEMENTATION, data }, margin));
  }
  return Executor.open(connection, address);
}
