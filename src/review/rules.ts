/** The rules of a Safe's module, and what the owners' calls make of them. */
import type { Route } from '../approval/route.js';
import type { Hex } from '../curve/bytes.js';
import type { ModuleVersion } from '../requests/safe.js';
import type { Action } from './actions.js';

/** The module's longest wait, in seconds. */
export const MAX_DELAY = 30 * 86_400;

export interface Limit {
  readonly routeId: Hex;
  readonly token: Hex;
  readonly amount: bigint;
  readonly period: bigint;
}

export interface Rules {
  readonly owners: readonly Hex[];
  readonly threshold: number;
  readonly module: Hex;
  readonly moduleVersion: ModuleVersion;
  readonly isEnabled: boolean;
  readonly otherModules: readonly Hex[];
  readonly routeId: Hex | undefined;
  readonly limits: readonly Limit[];
  readonly submitters: readonly Hex[];
  readonly isOpen: boolean;
  readonly delay: number;
  readonly isPaused: boolean;
  readonly guardians: readonly Hex[];
  readonly payees: readonly Hex[];
  readonly onlyPayees: boolean;
  /** Whether the calls so far restart the module. */
  readonly isRestarted?: boolean;
  /** The routes that those calls take a power from. In the second module, that voids their approvals. */
  readonly demoted?: readonly Hex[];
  /** The ids of the routes' keys that the shared registry has revoked. */
  readonly revoked: readonly Hex[];
}

/** A clone that is new, or has just been reset. */
export const NO_RULES = {
  routeId: undefined,
  limits: [],
  submitters: [],
  isOpen: false,
  delay: 0,
  isPaused: false,
  guardians: [],
  payees: [],
  onlyPayees: false,
};

/** The main route first, then each lighter one once. */
export const routesIn = ({ routeId, limits }: Pick<Rules, 'routeId' | 'limits'>): Hex[] => [
  ...new Set([...(routeId ? [routeId] : []), ...limits.map((limit) => limit.routeId)]),
];

export const limitsOf = ({ limits }: Rules, id: Hex) => limits.filter(({ routeId }) => routeId === id);

export const isLive = ({ steps }: Route, { revoked }: Rules) =>
  steps.every(({ keys, quorum }) => keys.filter(({ id }) => !revoked.includes(id)).length >= quorum);

/** Every module that the Safe has switched on. */
export const modulesIn = ({
  module,
  isEnabled,
  otherModules,
}: Pick<Rules, 'module' | 'isEnabled' | 'otherModules'>) =>
  isEnabled ? [module, ...otherModules] : otherModules;

const withModules = (rules: Rules, modules: readonly Hex[]): Rules => ({
  ...rules,
  isEnabled: modules.includes(rules.module),
  otherModules: modules.filter((address) => address !== rules.module),
});

const toggled = (list: readonly Hex[], address: Hex, isIn: boolean) => [
  ...list.filter((each) => each !== address),
  ...(isIn ? [address] : []),
];

/**
 * For the calls that `SafeOwners` writes. It follows no change of owners, and no call that would revert. Each rule is
 * taken to be for `rules.module`, and only a reset moves on to another.
 */
export function ruleAfter(rules: Rules, action: Action): Rules {
  const { limits, routeId: main, demoted = [] } = rules;
  const isItsLimit = ({ routeId, token }: Limit) =>
    'route' in action && 'token' in action && routeId === action.route && token === action.token;
  const otherLimits = limits.filter((limit) => !isItsLimit(limit));
  switch (action.kind) {
    case 'enableModule':
    case 'disableModule':
      return withModules(rules, toggled(modulesIn(rules), action.module, action.kind === 'enableModule'));
    case 'reset': {
      const { module, version: moduleVersion } = action;
      return withModules(
        { ...rules, ...NO_RULES, module, moduleVersion, isRestarted: true },
        modulesIn(rules),
      );
    }
    case 'restart':
      return { ...rules, isPaused: false, isRestarted: true };
    case 'setRoute':
      return {
        ...rules,
        routeId: action.route,
        demoted: main && main !== action.route ? [...demoted, main] : demoted,
      };
    case 'setLimit': {
      const { route: routeId, token, amount, period } = action;
      return { ...rules, limits: [...otherLimits, { routeId, token, amount, period }] };
    }
    case 'removeLimit':
      return { ...rules, limits: otherLimits, demoted: [...demoted, action.route] };
    case 'moveLimit': {
      const moved = limits.filter(isItsLimit).map((limit) => ({ ...limit, routeId: action.newRoute }));
      return { ...rules, limits: [...otherLimits, ...moved], demoted: [...demoted, action.route] };
    }
    case 'setSubmitter':
      return { ...rules, submitters: toggled(rules.submitters, action.submitter, action.isAllowed) };
    case 'setOpen':
      return { ...rules, isOpen: action.isOpen };
    case 'setDelay':
      return { ...rules, delay: Number(action.delay) };
    case 'setGuardian':
      return { ...rules, guardians: toggled(rules.guardians, action.guardian, action.isAllowed) };
    case 'setPayee':
      return { ...rules, payees: toggled(rules.payees, action.payee, action.isAllowed) };
    case 'setOnlyPayees':
      return { ...rules, onlyPayees: action.onlyPayees };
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
  const own = limitsOf(rules, id);
  const paysMore =
    other.onlyPayees && (!rules.onlyPayees || rules.payees.some((each) => !other.payees.includes(each)));
  return rules.routeId === id || !own.every(isCovered) || (own.length > 0 && paysMore);
}
