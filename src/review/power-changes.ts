/** What a file for a Safe's owners does to who can move how much, and to approvals that are already signed. */
import type { Route } from '../approval/route.js';
import { IN_TERMINAL } from '../base/audience.js';
import type { Hex } from '../curve/bytes.js';
import { moduleAddressOf } from '../requests/safe.js';
import { powerSentences, routesOf, safeWarnings, signersOf, type Scene } from './powers.js';
import { canDoMore, isLive, limitsOf, modulesIn, routesIn, type Rules } from './rules.js';
import { counted, showPeriod } from './words.js';

/** What a file for a Safe's owners would change. */
export interface Powers {
  /** Who can move how much, now and once the file has run. */
  readonly before: readonly string[];
  readonly after: readonly string[];
  /** Which approvals that are already signed would start or stop working. */
  readonly oldApprovals: readonly string[];
  readonly warnings: readonly string[];
}

const signaturesFor = ({ steps }: Route) => steps.reduce((sum, { quorum }) => sum + quorum, 0);

/** What becomes of approvals whatever their route, under the second module. */
function allApprovals(before: Rules, after: Rules, { safe }: Scene): string[] {
  const first = moduleAddressOf(safe, 1);
  const lines: string[] = [];
  if (before.moduleVersion === 1 || (modulesIn(before).includes(first) && !modulesIn(after).includes(first)))
    lines.push(
      'No approval for the first module works afterwards, so request again any that is still wanted. They would return only if the owners switched the first module back on.',
    );
  if (after.isRestarted && before.moduleVersion === 2 && routesIn(before).length > 0)
    lines.push('Every outstanding approval, queued or not, is void for good.');
  if (!after.isRestarted && after.delay !== before.delay)
    lines.push(
      after.delay > before.delay
        ? "The main route's approvals must wait the new time, also those that are signed or queued. One that expires sooner can never be executed."
        : "The main route's approvals can be executed sooner, also those that are signed or queued.",
    );
  return lines;
}

/**
 * A module keeps no list of approvals. In the first, any that it never spent works whenever its route has the power.
 * In the second, that holds only until the Safe restarts or the route loses a power.
 */
function oldApprovals(before: Rules, after: Rules, scene: Scene, past: readonly Hex[] | undefined) {
  const hasEpochs = after.moduleVersion === 2;
  const lines = hasEpochs ? allApprovals(before, after, scene) : [];
  if (after.isRestarted && routesIn(before).length > 0)
    return { lines: [...lines, 'None would work again.'], mayRevive: false };

  const [was, will] = [routesOf(before, scene), routesOf(after, scene)];
  const about = (route: Route) => `Approvals by ${signersOf(route, before, scene)} on route ${route.id}`;
  const voided = was.filter(({ id }) => hasEpochs && after.demoted?.includes(id));
  const survives = (route: Route) => isLive(route, after) && !voided.includes(route);
  const gaining = will.filter((route) => survives(route) && canDoMore(route.id, after, before));
  const losing = was.filter((route) => survives(route) && canDoMore(route.id, before, after));
  const isFresh = (route: Route) => !was.includes(route) && (hasEpochs || past?.includes(route.id) === false);
  lines.push(
    ...gaining.map((route) => {
      const reach = route.id === after.routeId ? 'whatever they do' : 'within its limits';
      if (isFresh(route))
        return hasEpochs
          ? `${about(route)} would work, ${reach}, only if they were signed in advance. One that was voided never comes back.`
          : `${about(route)} would work, ${reach}. The Safe never had this route, so any would have been signed in advance.`;
      return past || was.includes(route)
        ? `${about(route)} would work again, ${reach}, unless they are spent or expired.`
        : `${about(route)} would work, ${reach}, unless they are spent or expired. The logs that could be read do not say whether the Safe had this route before, so assume that it did.`;
    }),
    ...voided.map((route) => `${about(route)} are all void for good.`),
    ...losing.map(
      (route) =>
        `${about(route)} stop working where they need what it loses. They are not cancelled, and return if that does.`,
    ),
  );
  const mayNewlySubmit = after.isOpen || after.submitters.some((each) => !before.submitters.includes(each));
  const isWider = after.isEnabled && !before.isOpen && mayNewlySubmit;
  if (isWider) lines.push('More people could submit a finished approval that has been held back so far.');
  const mayRevive = !gaining.every(isFresh);
  if (mayRevive || isWider || (gaining.length > 0 && !hasEpochs))
    lines.push(
      `The chain cannot list approvals, so look in your files and your inbox. Cancel any that must not run first, with ${IN_TERMINAL ? 'oms cancel <approval> --out' : '"Stop this payment"'}.`,
    );
  else if (gaining.length === 0) lines.push('None would work again.');
  return { lines, mayRevive };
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
        `This stops ${route === main ? 'the main route' : 'route'} ${route.id} for good. Replace it ${IN_TERMINAL ? 'with oms safe replace' : 'on the Team screen'}.`,
      );
  }
  if (after.delay < before.delay)
    warnings.push(
      `The wait falls from ${showPeriod(BigInt(before.delay))} to ${after.delay > 0 ? showPeriod(BigInt(after.delay)) : 'nothing'}.`,
    );
  if (before.onlyPayees && !after.onlyPayees) warnings.push('Lighter routes will be able to pay anyone.');
  const keepsRoutes = routesIn(before).every((id) => routesIn(after).includes(id));
  if (after.isRestarted && before.moduleVersion === 2 && before.isEnabled && after.isEnabled && keepsRoutes)
    warnings.push(
      `Every route keeps its power, so a stolen one can sign anew. If one is at fault, ${IN_TERMINAL ? 'give oms safe restart --route or --remove-route' : 'replace or remove it as you restart'}.`,
    );
  return warnings;
}

/** @param past Every route that the first module has ever had, if that is known. */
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
    warnings: [
      ...dangersOf(before, after, scene),
      ...(mayRevive ? [revival] : []),
      ...safeWarnings(scene.safe, after, scene.facts),
    ],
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
