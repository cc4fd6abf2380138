/** A team's authority, as its chain has it. */
import type { Hex } from '../../curve/bytes.js';
import type { TeamAccount } from '../../requests/team-account.js';
import { routesOf } from '../executor/contract.js';
import type { Connection } from '../node/connection.js';
import { readRules } from '../safe/module.js';

/** The main route of the executor, or of the Safe's enabled module. An account that is not there yet has none. */
export async function routeInForce(
  connection: Connection,
  { chainId, address }: TeamAccount,
): Promise<Hex | undefined> {
  await connection.ensureChain([chainId]);
  if ((await connection.codeAt(address)) === '0x') return undefined;
  const routes = await routesOf(connection, address);
  if (routes) return routes.routeId;
  const { isEnabled, routeId } = await readRules(connection, address);
  return isEnabled ? routeId : undefined;
}
