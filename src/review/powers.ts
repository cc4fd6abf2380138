/** Who can move how much of a Safe's funds, in sentences that are already escaped. */
import type { Route } from '../approval/route.js';
import { IN_TERMINAL } from '../base/audience.js';
import { excerpt, quote } from '../base/text.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { moduleVersionAt } from '../requests/safe.js';
import type { CertifiedKey } from '../schemes/public-key.js';
import type { Facts } from './facts.js';
import { isLive, limitsOf, routesIn, type Limit, type Rules } from './rules.js';
import { counted, listed, markOf, nameOf, showAddress, showAmount, showPeriod } from './words.js';

const MAX_NAMED_PAYEES = 5;

export interface Scene {
  readonly safe: Hex;
  readonly chainId: string;
  /** The only source of names. */
  readonly facts: Facts;
  /** Every route in the rules, before and after. */
  readonly routes: readonly Route[];
}

/** Anyone can give a key any name or controller, so only a name that no other key here has stands without its id. */
function showSigner(key: CertifiedKey, { facts, routes }: Scene): string {
  const person = facts.book?.people.find(({ keyId }) => keyId === key.id);
  if (person) return quote(person.name) + markOf(facts.book);
  const own = [...(facts.routes?.values() ?? [])].flatMap(({ keys }) => keys);
  const nameFor = ({ id }: CertifiedKey) => own.find((each) => each.id === id && each.name)?.name;
  const [name, controller] = [nameFor(key), nameOf(key.controller, facts)];
  if (!name) return `key ${key.id}${controller ? ` (controlled by ${controller})` : ''}`;
  const isShared = routes.some(({ keys }) =>
    keys.some((each) => each.id !== key.id && nameFor(each) === name),
  );
  return `${quote(excerpt(name))}${isShared ? ` (key ${key.id})` : ''}`;
}

export function signersOf(route: Route, { revoked }: Rules, scene: Scene): string {
  const steps = route.steps.map(({ keys, quorum }) => {
    const names = keys.map((key) => showSigner(key, scene) + (revoked.includes(key.id) ? ' (revoked)' : ''));
    return quorum === keys.length ? listed(names) : `any ${quorum} of ${listed(names)}`;
  });
  if (steps.length > 1) return `${steps.join(', then ')},`;
  return steps.join() + (route.keys.length === 1 ? ' alone' : '');
}

export const routesOf = (rules: Rules, { routes }: Scene) =>
  routesIn(rules).flatMap((id) => routes.find((route) => route.id === id) ?? []);

function routePower(route: Route, rules: Rules, scene: Scene): string {
  const { chainId, facts } = scene;
  const showLimit = ({ amount, token, period }: Limit) => {
    const text = `up to ${showAmount(amount, token, chainId, facts)} in ${showPeriod(period)}`;
    return token === ZERO_ADDRESS || text.includes(token) ? text : `${text} (token ${token})`;
  };
  const isMain = route.id === rules.routeId;
  const reach = isMain ? 'everything that the Safe holds' : listed(limitsOf(rules, route.id).map(showLimit));
  const can = !rules.isEnabled
    ? IN_TERMINAL
      ? 'could, if the module were on,'
      : 'could, if approvals were switched on,'
    : rules.isPaused
      ? 'could, after a restart,'
      : 'can';
  const power = isLive(route, rules) ? `${can} move ${reach}` : 'can move nothing, as too few keys are left';
  return `${signersOf(route, rules, scene)} ${power}. That is ${isMain ? 'the main route,' : 'route'} ${route.id}.`;
}

/** A list has no order on the chain. */
const showAll = (addresses: readonly Hex[], facts: Facts) =>
  [...addresses].sort().map((each) => showAddress(each, facts));

function payeeSentence({ payees, onlyPayees }: Rules, facts: Facts): string[] {
  const whom =
    payees.length > MAX_NAMED_PAYEES ? counted(payees.length, 'payee') : listed(showAll(payees, facts));
  if (!onlyPayees) return whom ? [`Lighter routes may pay anyone: the list of ${whom} is switched off.`] : [];
  return [
    whom
      ? `Lighter routes may pay only the list of ${whom}. The main route may pay anyone.`
      : 'Lighter routes may pay nobody: the list of payees is on, and empty.',
  ];
}

function safeguardSentences(rules: Rules, facts: Facts): string[] {
  if (rules.moduleVersion === 1)
    return [
      IN_TERMINAL
        ? 'This is the first module, with no wait, veto, pause or list of payees. oms safe upgrade moves to the second.'
        : 'This Safe has the first version of approvals, with no wait, veto, pause or list of payees. Its owners can upgrade on the Team screen.',
    ];
  return [
    rules.delay > 0
      ? `The main route's approvals wait ${showPeriod(BigInt(rules.delay))} in the queue. That does not bind a lighter route, or an allowance granted earlier.`
      : 'There is no wait: a finished approval can be executed at once.',
    ...payeeSentence(rules, facts),
    `Any one of ${listed(['the owners', ...showAll(rules.guardians, facts)])} can cancel an approval, or pause ${IN_TERMINAL ? 'the module' : 'everything'}.`,
  ];
}

export function powerSentences(rules: Rules, scene: Scene): string[] {
  const { isEnabled, isPaused, isOpen, owners, threshold } = rules;
  const routes = routesOf(rules, scene);
  const named = showAll(rules.submitters, scene.facts);
  const submitting = `${isOpen ? 'Anyone' : `Only ${listed(['the owners', ...named])}`} may submit a finished approval.`;
  const hasRules = routes.length > 0 || named.length > 0 || isOpen || isEnabled;
  return [
    ...(isEnabled
      ? []
      : [
          IN_TERMINAL
            ? 'The module is off, so no route can move anything.'
            : 'Approvals are switched off, so no route can move anything.',
        ]),
    ...(isEnabled && isPaused
      ? [
          IN_TERMINAL
            ? 'The module is paused, so no route can move anything until the owners run oms safe restart.'
            : 'Everything is paused, so no route can move anything until the owners restart, on the Team screen.',
        ]
      : []),
    ...routes.map((route) => routePower(route, rules, scene)),
    ...(hasRules ? [...safeguardSentences(rules, scene.facts), submitting] : []),
    `${threshold} of ${counted(owners.length, 'owner')} can move everything, and change these rules.`,
  ];
}

/** What undermines a Safe's rules for as long as it lasts. */
export function safeWarnings(safe: Hex, rules: Omit<Rules, 'revoked'>, facts?: Facts): string[] {
  const { owners, threshold, isEnabled, moduleVersion } = rules;
  const warnings = rules.otherModules.map((module) =>
    moduleVersionAt(safe, module) === 1
      ? `The Safe's first module, ${module}, is on too. Its routes heed no wait, pause or list of payees. Switch it off ${IN_TERMINAL ? 'with oms safe upgrade' : 'by upgrading, on the Team screen'}.`
      : `The Safe has another module, ${showAddress(module, facts)}. It can move everything and change these rules, with no wait, and a pause does not stop it.`,
  );
  if (isEnabled && moduleVersion === 2 && owners.length > 1 && threshold === owners.length)
    warnings.push(
      'The Safe needs every owner, so one of them can pause every route and then refuse the restart. The Safe itself would still work.',
    );
  return warnings;
}
