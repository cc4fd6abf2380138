/** Reading executors. */
import { EXECUTOR_IMPLEMENTATION } from '../../base/shared.js';
import type { Hex } from '../../curve/bytes.js';
import type { SafeCall } from '../../requests/calls.js';
import type { ExecutorRoutes } from '../../review/facts.js';
import { readRehearsal, type Rehearsal } from '../calls/rehearsal.js';
import { OrderedExecutor__factory } from '../generated/factories/contracts/executor/OrderedExecutor__factory.js';
import type { Connection } from '../node/connection.js';

const AT_ONCE = 8;

export const executorAt = (connection: Connection, address: Hex) =>
  OrderedExecutor__factory.connect(address, connection.provider);

export const hasImplementation = async (connection: Connection) =>
  (await connection.codeAt(EXECUTOR_IMPLEMENTATION)) !== '0x';

/** The routes of those addresses that the implementation made. Code alone shows nothing: anyone can deploy the same. */
export async function readExecutors(
  connection: Connection,
  addresses: readonly Hex[],
): Promise<Map<Hex, ExecutorRoutes>> {
  const found = new Map<Hex, ExecutorRoutes>();
  if (addresses.length === 0 || !(await hasImplementation(connection))) return found;
  const implementation = executorAt(connection, EXECUTOR_IMPLEMENTATION);
  async function read(address: Hex, at: { blockTag: number }): Promise<void> {
    if (!(await implementation.isExecutor(address, at))) return;
    const executor = executorAt(connection, address);
    const [routeId, recoveryRouteId] = (await Promise.all([
      executor.route(at),
      executor.recoveryRoute(at),
    ])) as [Hex, Hex];
    found.set(address, { routeId, recoveryRouteId });
  }
  for (let start = 0; start < addresses.length; start += AT_ONCE) {
    const some = addresses.slice(start, start + AT_ONCE);
    await connection.read((at) => Promise.all(some.map((address) => read(address, at))));
  }
  return found;
}

export const routesOf = async (connection: Connection, address: Hex) =>
  (await readExecutors(connection, [address])).get(address);

export async function rehearseAt(
  connection: Connection,
  executor: Hex,
  calls: readonly SafeCall[],
): Promise<Rehearsal> {
  const outcome = await connection.read((at) =>
    executorAt(connection, executor).simulate.staticCall([...calls], at),
  );
  return readRehearsal(connection, outcome, { holder: executor, calls });
}
