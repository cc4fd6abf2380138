import { ensureRoute, type Route } from '../../approval/route.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { ensure } from '../../base/errors.js';
import { standardParams } from '../../schemes/params.js';
import type { Connection } from '../node/connection.js';
import { openRegistry } from './open.js';

/** Throws unless the shared registry, which every module and executor asks, has the route and can still verify on it. */
export async function ensureLive(connection: Connection, route: Route): Promise<void> {
  ensureRoute(route);
  ensure(
    route.params.id === standardParams.id,
    'WRONG_PARAMS',
    'A Safe or an executor takes only routes under the standard parameters.',
  );
  const status = await (await openRegistry(connection, undefined, standardParams)).routeStatus(route);
  ensure(
    status !== 'unknown',
    'WRONG_ROUTE',
    IN_TERMINAL
      ? 'The route is not in the registry yet. Publish it first, with oms publish.'
      : 'The route is not registered yet. Choose "Register it" first.',
  );
  ensure(
    status === 'active',
    'WRONG_ROUTE',
    'The route holds a revoked key that it cannot do without. It needs replacing.',
  );
}
