/** Who can move how much of a Safe's funds, in sentences that are already escaped. */
import type { Route } from '../approval/route.js';
import { excerpt, quote } from '../base/text.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import type { CertifiedKey } from '../schemes/public-key.js';
import type { Facts } from './facts.js';
import { canDoMore, isLive, limitsOf, routesIn, type Limit, type Rules } from './rules.js';
import { counted, listed, nameOf, showAddress, showAmount, showPeriod } from './words.js';

export interface Scene {
  readonly chainId: string;
  /** The only source of names. */
  readonly facts: Facts;
  /** Every route in the rules, before and after. */
  readonly routes: readonly Route[];
}

/** What a file for a Safe's owners would change. */
export interface Powers {
  /** Who can move how much, now and once the file has run. */
  readonly before: readonly string[];
  readonly after: readonly string[];
  /** Which approvals that are already signed would start or stop working. */
  readonly oldApprovals: readonly string[];
  readonly warnings: readonly string[];
}

/** Anyone can give a key any name or controller, so only a name that no other key here has stands without its id. */
function showSigner(key: CertifiedKey, { facts, routes }: Scene): string {
  const own = [...(facts.routes?.values() ?? [])].flatMap(({ keys }) => keys);
  const nameFor = ({ id }: CertifiedKey) => own.find((each) => each.id === id && each.name)?.name;
  const [name, controller] = [nameFor(key), nameOf(key.controller, facts)];
  if (!name) return `key ${key.id}${controller ? ` (controlled by ${controller})` : ''}`;
  const isShared = routes.some(({ keys }) =>
    keys.some((each) => each.id !== key.id && nameFor(each) === name),
  );
  return `${quote(excerpt(name))}${isShared ? ` (key ${key.id})` : ''}`;
}

function signersOf(route: Route, { revoked }: Rules, scene: Scene): string {
  const steps = route.steps.map(({ keys, quorum }) => {
    const names = keys.map((key) => showSigner(key, scene) + (revoked.includes(key.id) ? ' (revoked)' : ''));
    return quorum === keys.length ? listed(names) : `any ${quorum} of ${listed(names)}`;
  });
  if (steps.length > 1) return `${steps.join(', then ')},`;
  return steps.join() + (route.keys.length === 1 ? ' alone' : '');
}

const routesOf = (rules: Rules, { routes }: Scene) =>
  routesIn(rules).flatMap((id) => routes.find((route) => route.id === id) ?? []);

const signaturesFor = ({ steps }: Route) => steps.reduce((sum, { quorum }) => sum + quorum, 0);

function routePower(route: Route, rules: Rules, scene: Scene): string {
  const { chainId, facts } = scene;
  const showLimit = ({ amount, token, period }: Limit) => {
    const text = `up to ${showAmount(amount, token, chainId, facts)} in ${showPeriod(period)}`;
    return token === ZERO_ADDRESS || text.includes(token) ? text : `${text} (token ${token})`;
  };
  const isMain = route.id === rules.routeId;
  const reach = isMain ? 'everything that the Safe holds' : listed(limitsOf(rules, route.id).map(showLimit));
  const power = isLive(route, rules)
    ? `${rules.isEnabled ? 'can' : 'could, if the module were on,'} move ${reach}`
    : 'can move nothing, as too few keys are left';
  return `${signersOf(route, rules, scene)} ${power}. That is ${isMain ? 'the main route,' : 'route'} ${route.id}.`;
}

export function powerSentences(rules: Rules, scene: Scene): string[] {
  const { isEnabled, isOpen, owners, threshold } = rules;
  const routes = routesOf(rules, scene);
  const named = rules.submitters.map((address) => showAddress(address, scene.facts));
  const submitting = `${isOpen ? 'Anyone' : `Only ${listed(['the owners', ...named])}`} may submit a finished approval.`;
  return [
    ...(isEnabled ? [] : ['The module is off, so no route can move anything.']),
    ...routes.map((route) => routePower(route, rules, scene)),
    ...(routes.length > 0 || named.length > 0 || isOpen ? [submitting] : []),
    `${threshold} of ${counted(owners.length, 'owner')} can move everything, and change these rules.`,
  ];
}

/** The module keeps no list of approvals, so any that it never spent works whenever its route has the power. */
function oldApprovals(before: Rules, after: Rules, scene: Scene, past: readonly Hex[] | undefined) {
  const [was, will] = [routesOf(before, scene), routesOf(after, scene)];
  const about = (route: Route) => `Approvals by ${signersOf(route, before, scene)} on route ${route.id}`;
  const gaining = will.filter((route) => isLive(route, after) && canDoMore(route.id, after, before));
  const losing = was.filter((route) => isLive(route, after) && canDoMore(route.id, before, after));
  const isFirstTime = (route: Route) => !was.includes(route) && past?.includes(route.id) === false;
  const lines = [
    ...gaining.map((route) => {
      const reach = route.id === after.routeId ? 'whatever they do' : 'within its limits';
      if (isFirstTime(route))
        return `${about(route)} would work, ${reach}. The Safe never had this route, so any would have been signed in advance.`;
      return past || was.includes(route)
        ? `${about(route)} would work again, ${reach}, unless they are spent or expired.`
        : `${about(route)} would work, ${reach}, unless they are spent or expired. The endpoint's logs do not say whether the Safe had this route before, so assume that it did.`;
    }),
    ...losing.map(
      (route) =>
        `${about(route)} stop working where they need what it loses. They are not cancelled, and return if that does.`,
    ),
  ];
  const mayNewlySubmit = after.isOpen || after.submitters.some((each) => !before.submitters.includes(each));
  const isWider = after.isEnabled && !before.isOpen && mayNewlySubmit;
  if (isWider) lines.push('More people could submit a finished approval that has been held back so far.');
  if (gaining.length === 0 && !isWider)
    return { lines: [...lines, 'None would work again.'], mayRevive: false };
  lines.push(
    'The chain cannot list approvals, so look in your files and your inbox. Cancel any that must not run first, with oms cancel <approval> --out.',
  );
  return { lines, mayRevive: !gaining.every(isFirstTime) };
}

function dangersOf(before: Rules, after: Rules, scene: Scene): string[] {
  const [old, main] = [before, after].map(({ routeId }) => scene.routes.find(({ id }) => id === routeId));
  const warnings: string[] = [];
  if (main && limitsOf(before, main.id).length > 0)
    warnings.push(
      `A route with a limit becomes the main route: ${signersOf(main, after, scene)} will have no limit.`,
    );
  if (old && main && signaturesFor(main) < signaturesFor(old))
    warnings.push(
      `Moving everything will take ${counted(signaturesFor(main), 'signature')}, where it took ${signaturesFor(old)}.`,
    );
  for (const route of routesOf(after, scene)) {
    if (isLive(route, before) && !isLive(route, after))
      warnings.push(
        `This stops ${route === main ? 'the main route' : 'route'} ${route.id} for good. Replace it with oms safe replace.`,
      );
  }
  return warnings;
}

/** @param past Every route that the module has ever had, if that is known. */
export function comparePowers(
  before: Rules,
  after: Rules,
  scene: Scene,
  past: readonly Hex[] | undefined,
): Powers {
  const { lines, mayRevive } = oldApprovals(before, after, scene, past);
  const revival = 'Old approvals may work again. Cancel those that must not, before this runs.';
  return {
    before: powerSentences(before, scene),
    after: powerSentences(after, scene),
    oldApprovals: lines,
    warnings: [...dangersOf(before, after, scene), ...(mayRevive ? [revival] : [])],
  };
}

/** The same text for a terminal and for the file's description. */
export function powerLines({ before, after, oldApprovals, warnings }: Powers): string[] {
  const section = (title: string, lines: readonly string[]) => [
    '',
    title,
    ...lines.map((line) => `  ${line}`),
  ];
  return [
    ...(before.join() === after.join()
      ? section('Now, and afterwards', after)
      : [...section('Now', before), ...section('Afterwards', after)]),
    ...section('Approvals that are already signed', oldApprovals),
    ...(warnings.length > 0 ? ['', ...warnings.map((warning) => `Warning: ${warning}`)] : []),
  ];
}
