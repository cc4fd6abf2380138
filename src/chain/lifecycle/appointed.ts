/** Every route that has any power over a team's account. */
import type { Hex } from '../../curve/bytes.js';
import type { TeamAccount } from '../../requests/team-account.js';
import { routesOf } from '../executor/contract.js';
import type { Connection } from '../node/connection.js';
import { readRules } from '../safe/module.js';

/**
 * An executor's two routes, or a Safe's main and lighter ones. A Safe's own module counts even while it is off, as it
 * keeps its routes. Its module of the other version counts while it is on.
 */
export async function appointedRoutes(
  connection: Connection,
  { chainId, address }: TeamAccount,
): Promise<Hex[]> {
  await connection.ensureChain([chainId]);
  if ((await connection.codeAt(address)) === '0x') return [];
  const routes = await routesOf(connection, address);
  if (routes) return [routes.routeId, routes.recoveryRouteId];
  const own = await readRules(connection, address);
  const other = await readRules(connection, address, own.moduleVersion === 1 ? 2 : 1);
  const ids = (other.isEnabled ? [own, other] : [own]).flatMap(({ routeId, limits }) => [
    ...(routeId ? [routeId] : []),
    ...limits.map((limit) => limit.routeId),
  ]);
  return [...new Set(ids)];
}
