/** The rules of a Safe's module, and what the owners' calls make of them. */
import type { Route } from '../approval/route.js';
import type { Hex } from '../curve/bytes.js';
import type { Action } from './actions.js';

export interface Limit {
  readonly routeId: Hex;
  readonly token: Hex;
  readonly amount: bigint;
  readonly period: bigint;
}

export interface Rules {
  readonly owners: readonly Hex[];
  readonly threshold: number;
  readonly isEnabled: boolean;
  readonly routeId: Hex | undefined;
  readonly limits: readonly Limit[];
  readonly submitters: readonly Hex[];
  readonly isOpen: boolean;
  /** The ids of the routes' keys that the shared registry has revoked. */
  readonly revoked: readonly Hex[];
}

/** The main route first, then each lighter one once. */
export const routesIn = ({ routeId, limits }: Pick<Rules, 'routeId' | 'limits'>): Hex[] => [
  ...new Set([...(routeId ? [routeId] : []), ...limits.map((limit) => limit.routeId)]),
];

export const limitsOf = ({ limits }: Rules, id: Hex) => limits.filter(({ routeId }) => routeId === id);

export const isLive = ({ steps }: Route, { revoked }: Rules) =>
  steps.every(({ keys, quorum }) => keys.filter(({ id }) => !revoked.includes(id)).length >= quorum);

/** For the calls that `SafeOwners` writes. It follows no change of owners, and no call that would revert. */
export function ruleAfter(rules: Rules, action: Action): Rules {
  const { limits, submitters } = rules;
  const isItsLimit = ({ routeId, token }: Limit) =>
    'route' in action && 'token' in action && routeId === action.route && token === action.token;
  const otherLimits = limits.filter((limit) => !isItsLimit(limit));
  switch (action.kind) {
    case 'enableModule':
    case 'disableModule':
      return action.isOurs ? { ...rules, isEnabled: action.kind === 'enableModule' } : rules;
    case 'setRoute':
      return { ...rules, routeId: action.route };
    case 'setLimit': {
      const { route: routeId, token, amount, period } = action;
      return { ...rules, limits: [...otherLimits, { routeId, token, amount, period }] };
    }
    case 'removeLimit':
      return { ...rules, limits: otherLimits };
    case 'moveLimit': {
      const moved = limits.filter(isItsLimit).map((limit) => ({ ...limit, routeId: action.newRoute }));
      return { ...rules, limits: [...otherLimits, ...moved] };
    }
    case 'setSubmitter': {
      const others = submitters.filter((address) => address !== action.submitter);
      return { ...rules, submitters: action.isAllowed ? [...others, action.submitter] : others };
    }
    case 'setOpen':
      return { ...rules, isOpen: action.isOpen };
    case 'revokeKey':
      return { ...rules, revoked: [...rules.revoked, action.key] };
    default:
      return rules;
  }
}

/** Whether the route, taken to be live, could make a call under `rules` that `other` would refuse. */
export function canDoMore(id: Hex, rules: Rules, other: Rules): boolean {
  if (!rules.isEnabled || (other.isEnabled && other.routeId === id)) return false;
  const rivals = other.isEnabled ? limitsOf(other, id) : [];
  const isCovered = ({ token, amount, period }: Limit) =>
    rivals.some((rival) => rival.token === token && rival.amount >= amount && rival.period <= period);
  return rules.routeId === id || !limitsOf(rules, id).every(isCovered);
}
