/** What the chain must be asked, to say who can move how much of a Safe's funds. */
import { zeroPadValue, type Filter } from 'ethers';
import type { Route } from '../../approval/route.js';
import type { Hex } from '../../curve/bytes.js';
import { implementationOf, moduleAddressOf } from '../../requests/safe.js';
import type { Action } from '../../review/actions.js';
import type { Facts } from '../../review/facts.js';
import type { Scene } from '../../review/powers.js';
import { routesIn, ruleAfter, type Rules } from '../../review/rules.js';
import { standardParams } from '../../schemes/params.js';
import { readTokens } from '../calls/tokens.js';
import { OrderedSafeModule__factory } from '../generated/factories/contracts/safe/OrderedSafeModule__factory.js';
import type { Connection } from '../node/connection.js';
import { kindOf } from '../node/errors.js';
import { openRegistry } from '../registry/open.js';
import type { ModuleRules } from './module.js';

const MODULE = OrderedSafeModule__factory.createInterface();

/** The rules before and after some actions, with their routes and tokens. */
export async function survey(
  connection: Connection,
  safe: Hex,
  now: ModuleRules,
  actions: readonly Action[],
  own: Facts,
): Promise<{ before: Rules; after: Rules; scene: Scene }> {
  const planned = actions.reduce(ruleAfter, { ...now, revoked: [] });
  const ids = new Set([...routesIn(now), ...routesIn(planned)]);
  const routes: Route[] = [];
  const revoked: Hex[] = [];
  // A Safe with no route may be on a chain with no registry.
  if (ids.size > 0) {
    const registry = await openRegistry(connection, undefined, standardParams);
    for (const id of ids) routes.push(own.routes?.get(id) ?? (await registry.loadRoute(id)));
    for (const id of new Set(routes.flatMap(({ keys }) => keys.map((key) => key.id)))) {
      if ((await registry.keyStatus(id)) === 'revoked') revoked.push(id);
    }
  }
  const tokens = await readTokens(
    connection,
    [...now.limits, ...planned.limits].map(({ token }) => token),
  );
  const before = { ...now, revoked };
  const scene = { safe, chainId: String(await connection.chainId()), facts: { ...own, tokens }, routes };
  return { before, after: actions.reduce(ruleAfter, before), scene };
}

/** Every route that the Safe's first module has ever had, unless the endpoint will not give all its logs at once. */
export async function pastRoutes(connection: Connection, safe: Hex): Promise<Hex[] | undefined> {
  const toBlock = await connection.read(({ blockTag }) => Promise.resolve(blockTag));
  const logsOf = (filter: Filter) =>
    connection.attempt(() => connection.provider.getLogs({ ...filter, fromBlock: 0, toBlock }));
  const events = (['RouteSet', 'LimitSet', 'LimitMoved'] as const).map(
    (name) => MODULE.getEvent(name).topicHash,
  );
  try {
    // An endpoint may drop old logs in silence. A whole history begins where the clone was made.
    const creation = [MODULE.getEvent('ModuleCreated').topicHash, zeroPadValue(safe, 32)];
    if ((await logsOf({ address: implementationOf(1), topics: creation })).length === 0) return undefined;
    const logs = await logsOf({ address: moduleAddressOf(safe, 1), topics: [events] });
    // Each names a route first, and `LimitMoved` names its successor third.
    return logs.flatMap(({ topics: [, id, , successor] }) => [id, successor ?? id] as Hex[]);
  } catch (error) {
    if (kindOf(error) === undefined) throw error;
    return undefined;
  }
}
