/** The owners' changes to a Safe's wait and its lists of addresses, and their restart. */
import { ensureRoute, type Route } from '../../approval/route.js';
import { snapshot } from '../../base/arrays.js';
import { ensure } from '../../base/errors.js';
import { readAddressOn, ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import type { SafeCall } from '../../requests/calls.js';
import { MAX_DELAY } from '../../review/rules.js';
import type { ModuleRules } from './module.js';
import { callModule, type Change, type SafeContext } from './owner-batch.js';
import { dropLimits, replacement, type Turnover } from './route-changes.js';

/** So many can be set again in the one transaction that adds the module anew. */
export const MAX_LISTED = 200;

export const LISTS = {
  submitters: {
    setter: 'setSubmitter',
    one: 'A submitter',
    absent: 'a named submitter. Owners can always submit',
  },
  guardians: {
    setter: 'setGuardian',
    one: 'A guardian',
    absent: 'a named guardian. An owner is a guardian for as long as they are an owner',
  },
  payees: { setter: 'setPayee', one: 'A payee', absent: 'on the list of payees' },
} as const;

export interface ListChange {
  readonly add?: readonly string[] | undefined;
  readonly remove?: readonly string[] | undefined;
}

export interface RestartOptions {
  /** A new main route, or with `old` the successor of a lighter one. */
  readonly route?: Route | undefined;
  readonly old?: Route | undefined;
  /** Lighter routes that lose all their limits, or their ids. */
  readonly removeRoutes?: readonly (Route | string)[] | undefined;
  readonly removeGuardians?: readonly string[] | undefined;
}

export function readDelay(seconds: number): number {
  ensure(
    Number.isInteger(seconds) && seconds >= 0,
    'INVALID_ARGUMENT',
    'A wait is a whole number of seconds.',
  );
  ensure(seconds <= MAX_DELAY, 'LIMIT_EXCEEDED', 'A wait is at most 30 days.');
  return seconds;
}

export function listChange(
  { chainId }: SafeContext,
  rules: ModuleRules,
  list: keyof typeof LISTS,
  change: ListChange,
): SafeCall[] {
  const { setter, one, absent } = LISTS[list];
  const read = (addresses: readonly string[] = []) => [
    ...new Set(snapshot(addresses, 'addresses').map((each) => readAddressOn(chainId, each, one))),
  ];
  const [added, removed] = [read(change?.add), read(change?.remove)];
  for (const address of removed) {
    ensure(!added.includes(address), 'INVALID_ARGUMENT', `${address} is both added and removed.`);
    ensure(rules[list].includes(address), 'INVALID_ARGUMENT', `${address} is not ${absent}.`);
  }
  if (list !== 'submitters') {
    ensure(!added.includes(ZERO_ADDRESS), 'INVALID_ARGUMENT', `${one} cannot be the empty address.`);
    const count = new Set([...rules[list], ...added]).size - removed.length;
    ensure(
      added.length === 0 || count <= MAX_LISTED,
      'LIMIT_EXCEEDED',
      `A Safe has at most ${MAX_LISTED} ${list}, so that one transaction can set them all again. This would make ${count}.`,
    );
    ensure(
      added.length + removed.length <= MAX_LISTED,
      'LIMIT_EXCEEDED',
      `One transaction has room for ${MAX_LISTED} changes. Remove in one file, and add in the next.`,
    );
  }
  return [
    ...added.map((address) => callModule(rules.module, setter, address, true)),
    ...removed.map((address) => callModule(rules.module, setter, address, false)),
  ];
}

function idOf(route: Route | string): Hex {
  if (typeof route === 'string') return route.toLowerCase() as Hex;
  ensureRoute(route);
  return route.id;
}

export async function restart(
  context: SafeContext,
  rules: ModuleRules,
  { route, old, removeRoutes = [], removeGuardians }: RestartOptions,
): Promise<Change & { turnover: Turnover }> {
  ensure(route || !old, 'INVALID_ARGUMENT', 'The old route is given without a new one to take its place.');
  const removed = snapshot(removeRoutes, 'routes');
  const ids = [...new Set(removed.map(idOf))];
  for (const id of ids) {
    ensure(
      id !== rules.routeId,
      'INVALID_ARGUMENT',
      'The main route cannot be removed. Give a new route to take its place.',
    );
    ensure(
      rules.limits.some(({ routeId }) => routeId === id),
      'WRONG_ROUTE',
      "A route to remove is not one of the Safe's lighter routes.",
    );
    ensure(
      id !== route?.id && id !== old?.id,
      'INVALID_ARGUMENT',
      'A route cannot be both removed and part of a replacement.',
    );
  }
  const limits = rules.limits.filter(({ routeId }) => !ids.includes(routeId));
  const replacing = route && (await replacement(context, { ...rules, limits }, route, old));
  return {
    calls: [
      ...ids.flatMap((id) => dropLimits(rules, id)),
      ...(replacing?.calls ?? []),
      ...listChange(context, rules, 'guardians', { remove: removeGuardians }),
      callModule(rules.module, 'restart'),
    ],
    routes: [...(replacing?.routes ?? []), ...removed.filter((each) => typeof each !== 'string')],
    turnover: replacing?.turnover ?? { joining: [], leaving: [], stillOn: [] },
  };
}
