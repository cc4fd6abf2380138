/** Choosing the route for a payment. */
import type { Approval } from '../../approval/approval.js';
import type { Route } from '../../approval/route.js';
import { OrderedMultisigError } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import type { Executor } from '../executor/executor.js';
import type { Connection } from '../node/connection.js';
import { Safe } from '../safe/safe.js';
import { routeInForce } from './in-force.js';

const signaturesOf = ({ steps }: Route) => steps.reduce((sum, { quorum }) => sum + quorum, 0);

/**
 * Asks the account's routes in turn, from the one with the fewest signatures. On a tie the main route is last.
 * It gives nothing if `find` has none of them.
 */
export async function byLightestRoute(
  connection: Connection,
  account: Safe | Executor,
  find: (routeId: Hex) => Promise<Route | undefined>,
  request: (route: Route) => Promise<Approval>,
): Promise<Approval | undefined> {
  const main = await routeInForce(connection, { chainId: `${account.chainId}`, address: account.address });
  const limited = account instanceof Safe ? (await account.rules()).limits.map(({ routeId }) => routeId) : [];
  const routes: Route[] = [];
  for (const id of new Set(main ? [...limited, main] : [])) {
    const route = await find(id);
    if (route) routes.push(route);
  }
  let refusal: OrderedMultisigError | undefined;
  for (const route of routes.toSorted((a, b) => signaturesOf(a) - signaturesOf(b))) {
    try {
      return await request(route);
    } catch (error) {
      // A node that fails says nothing of a route.
      if (!(error instanceof OrderedMultisigError) || error.code === 'RPC_FAILED') throw error;
      if (route.id === main || !routes.some(({ id }) => id === main)) refusal = error;
    }
  }
  if (refusal) throw refusal;
  return undefined;
}
