/**
 * Who stands behind an executor. Anyone can make one from your main route and their own recovery route, and
 * take it over later. So both routes are shown, of the executor that acts and of any that receives something.
 */
import type { Hex } from '../curve/bytes.js';
import type { Facts } from './facts.js';
import { everyAction } from './nesting.js';
import { receiverOf } from './parties.js';
import type { Plan } from './plan.js';
import { isKnownRoute, showRoute } from './signers.js';
import { warn, type Warning } from './warning.js';
import { showAddress } from './words.js';

/** The addresses of a plan that may be executors. */
export function possibleExecutors(plan: Plan): Hex[] {
  const { holder, address } = plan;
  const own = holder === 'executor' && address ? [address] : [];
  return [...new Set([...own, ...everyAction(plan).flatMap((action) => receiverOf(action) ?? [])])];
}

function executorsOf(plan: Plan, facts?: Facts) {
  return possibleExecutors(plan).flatMap((address) => {
    const routes = facts?.executors?.get(address);
    return routes ? [{ name: `The executor ${showAddress(address, facts)}`, ...routes }] : [];
  });
}

export function executorNotes(plan: Plan, facts?: Facts): string[] {
  return executorsOf(plan, facts).flatMap(({ name, routeId, recoveryRouteId }) => [
    `${name} has the main route ${showRoute(routeId, facts)}.`,
    `Its recovery route is ${showRoute(recoveryRouteId, facts)}.`,
  ]);
}

export function executorWarnings(plan: Plan, facts?: Facts): Warning[] {
  const { holder, address, route } = plan;
  const doubt = facts?.executors
    ? warn(
        'control',
        `Your node shows no genuine executor at ${address}. Another contract there could do anything with this signature.`,
      )
    : warn(
        'notice',
        'No chain was asked, so nothing shows that this is a genuine executor, or who its recovery route is.',
      );
  const isConfirmed = holder !== 'executor' || (address !== undefined && facts?.executors?.has(address));
  // The route that signs is shown in full, with its signers.
  const isKnown = (id: Hex) => id === route || isKnownRoute(id, facts);
  const strangers = executorsOf(plan, facts).flatMap(({ name, routeId, recoveryRouteId }) =>
    Object.entries({ main: routeId, recovery: recoveryRouteId })
      .filter(([, id]) => !isKnown(id))
      .flatMap(([role, id]) =>
        warn(
          'power',
          `${name} has a ${role} route that you gave no copy of, ${id}. Its signers can take all that the executor holds or owns.`,
        ),
      ),
  );
  return [...(isConfirmed ? [] : doubt), ...strangers];
}
