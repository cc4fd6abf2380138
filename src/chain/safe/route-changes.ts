/** The owners' changes to a Safe's routes and their limits. */
import { ensureLive } from '../registry/live.js';
import { ensureRoute, keysNotIn, type Route } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import { readAddressOn, ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import type { SafeCall } from '../../requests/calls.js';
import { routesIn } from '../../review/rules.js';
import { standardParams } from '../../schemes/params.js';
import type { CertifiedKey } from '../../schemes/public-key.js';
import { readTokens, unitsOf } from '../calls/tokens.js';
import { openRegistry } from '../registry/open.js';
import type { ModuleRules } from './module.js';
import { callModule, type Change, type SafeContext } from './owner-batch.js';

const MAX_LIMITS = 32;

export interface Turnover {
  readonly joining: readonly CertifiedKey[];
  readonly leaving: readonly CertifiedKey[];
  /** The Safe's other routes that still hold a key that is leaving. */
  readonly stillOn: readonly Hex[];
}

export interface LimitTerms {
  readonly token?: string | undefined;
  readonly amount: string;
  readonly period: number;
}

export const dropLimits = ({ module, limits }: ModuleRules, id: Hex): SafeCall[] =>
  limits
    .filter(({ routeId }) => routeId === id)
    .map(({ token }) => callModule(module, 'removeLimit', id, token));

export async function replacement(
  { connection, own }: SafeContext,
  rules: ModuleRules,
  route: Route,
  old: Route | undefined,
): Promise<Change & { turnover: Turnover }> {
  const { module, routeId: main, limits } = rules;
  await ensureLive(connection, route);
  if (old !== undefined) ensureRoute(old);
  const oldId = old?.id ?? main;
  const inForce = new Set(routesIn(rules));
  ensure(oldId === undefined || inForce.has(oldId), 'WRONG_ROUTE', "The old route is not one of the Safe's.");
  ensure(route.id !== main && route.id !== oldId, 'INVALID_ARGUMENT', 'The Safe has this route already.');
  ensure(
    oldId === main || !inForce.has(route.id),
    'INVALID_ARGUMENT',
    'The new route has limits of its own. Remove them first.',
  );

  // The module takes no main route that has a limit, so a lighter one gives its limits up first.
  const calls =
    oldId === main
      ? [...dropLimits(rules, route.id), callModule(module, 'setRoute', route.id)]
      : limits
          .filter(({ routeId }) => routeId === oldId)
          .map(({ routeId, token }) => callModule(module, 'moveLimit', routeId, token, route.id));

  const registry = await openRegistry(connection, undefined, standardParams);
  const load = async (id: Hex) => own.routes?.get(id) ?? registry.loadRoute(id);
  const oldKeys = (old ?? (oldId && (await load(oldId))))?.keys ?? [];
  const leaving = keysNotIn(oldKeys, route.keys);
  const stillOn: Hex[] = [];
  for (const id of inForce) {
    if (id !== oldId && keysNotIn(leaving, (await load(id)).keys).length < leaving.length) stillOn.push(id);
  }
  const turnover = { joining: keysNotIn(route.keys, oldKeys), leaving, stillOn };
  return { calls, routes: old ? [route, old] : [route], turnover };
}

export async function limitChange(
  { connection, chainId }: SafeContext,
  { module, routeId: main, limits }: ModuleRules,
  route: Route,
  limit: LimitTerms,
): Promise<Change> {
  await ensureLive(connection, route);
  ensure(
    route.id !== main,
    'INVALID_ARGUMENT',
    'This is the main route, which no limit binds. A limit is for a lighter one.',
  );
  const { amount, period } = limit;
  ensure(
    Number.isInteger(period) && period >= 1 && period < 2 ** 40,
    'INVALID_ARGUMENT',
    'A period is a whole number of seconds.',
  );
  const token = readAddressOn(chainId, limit.token ?? ZERO_ADDRESS, 'The token');
  const units = unitsOf(amount, token, await readTokens(connection, [token]), 'The limit');
  ensure(units < 2n ** 128n, 'LIMIT_EXCEEDED', "A limit must be below 2^128 of the token's smallest units.");
  const others = limits.filter((each) => each.routeId !== route.id || each.token !== token);
  ensure(others.length < MAX_LIMITS, 'LIMIT_EXCEEDED', `A Safe has at most ${MAX_LIMITS} limits.`);
  return { calls: [callModule(module, 'setLimit', route.id, token, units, period)], routes: [route] };
}
