/** What `oms pay` works out for itself: the route. */
import type { Approval } from '../approval/approval.js';
import type { Route } from '../approval/route.js';
import { OrderedMultisigError } from '../base/errors.js';
import type { Executor } from '../chain/executor/executor.js';
import { routeInForce } from '../chain/lifecycle/in-force.js';
import type { Connection } from '../chain/node/connection.js';
import { Safe } from '../chain/safe/safe.js';
import type { Book } from '../review/facts.js';
import { findRoute } from './book.js';
import type { Args } from './command.js';

const signaturesOf = ({ steps }: Route) => steps.reduce((sum, { quorum }) => sum + quorum, 0);

/** Asks the account's routes in turn, from the one with the fewest signatures. On a tie the main route is last. */
export async function byLightestRoute(
  args: Args,
  { account, connection, book }: { account: Safe | Executor; connection: Connection; book: Book | undefined },
  request: (route: Route) => Promise<Approval>,
): Promise<Approval> {
  const main = await routeInForce(connection, { chainId: `${account.chainId}`, address: account.address });
  const limited = account instanceof Safe ? (await account.rules()).limits.map(({ routeId }) => routeId) : [];
  const routes: Route[] = [];
  for (const id of new Set(main ? [...limited, main] : [])) {
    const route = await findRoute(args, id, book);
    if (route) routes.push(route);
  }
  let refusal = new OrderedMultisigError(
    'INVALID_ARGUMENT',
    'No route that may pay this was found. Give one as --route, or share it with oms send.',
  );
  for (const route of routes.toSorted((a, b) => signaturesOf(a) - signaturesOf(b))) {
    try {
      return await request(route);
    } catch (error) {
      // A node that fails says nothing of a route.
      if (!(error instanceof OrderedMultisigError) || error.code === 'RPC_FAILED') throw error;
      if (route.id === main || !routes.some(({ id }) => id === main)) refusal = error;
    }
  }
  throw refusal;
}
