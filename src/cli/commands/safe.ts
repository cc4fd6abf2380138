/** `oms safe …` for the module and its routes. Each writes what the Safe's owners are to run. */
import type { Route } from '../../approval/route.js';
import type { Turnover } from '../../chain/safe/route-changes.js';
import { moduleAddressOf } from '../../requests/safe.js';
import type { Facts } from '../../review/facts.js';
import { describeKey, describePerson } from '../../review/review.js';
import { showAddress } from '../../review/words.js';
import type { CertifiedKey } from '../../schemes/public-key.js';
import { columns, type Args, type Command, type Options, type Result } from '../command.js';
import { load } from '../input.js';
import { Output } from '../output.js';
import { FOR_OWNERS, isRouteId, openSafe, routeFiles, SAFE, saveForOwners } from '../owners.js';
import { showRoute, signer } from '../show.js';
import { readSpan } from '../time.js';

const routeOption = (help: string): Options => ({ route: { value: 'file', help, required: true } });

const WAIT: Options = {
  wait: { value: 'span', help: "How long the main route's approvals must wait, such as 1d. Up to 30d" },
};

const OLD: Options = {
  old: {
    value: 'file',
    help: 'The route that it replaces: the main one unless given. It also gives leavers their names',
  },
};

const optionalRoute = (args: Args, option: string) =>
  args.flag(option) ? load('route', args.get(option)) : undefined;

/** Adds the module with this main route, or with none upgrades it. */
async function install(args: Args): Promise<Result> {
  const output = Output.of(args, routeFiles(args));
  const route = optionalRoute(args, 'route');
  const delay = args.flag('wait') ? readSpan(args.get('wait'), '--wait') : undefined;
  const { safe, factsFor } = await openSafe(args);
  const batch = await (route
    ? safe.owners.addModule(route, { delay })
    : safe.owners.upgradeModule({ delay }));
  const hasWait = (delay ?? (await safe.rules()).delay) > 0;
  return saveForOwners(output, batch, await factsFor(batch), {
    json: { module: moduleAddressOf(safe.address, 2), routeId: route?.id },
    lines: [
      ...(route ? showRoute(route).lines : []),
      ...(hasWait
        ? []
        : [
            'Note: With no wait, a main route that is fooled or stolen can move everything before anyone can cancel or pause. Set one with --wait 1d, or later with oms safe delay.',
          ]),
      "Note: Safe's app rates a module that it does not know as a high risk, and will say so of this one.",
    ],
  });
}

export const safeAdd: Command = {
  options: { ...SAFE, ...routeOption('The main route, which may approve any calls'), ...WAIT, ...FOR_OWNERS },
  example: 'oms safe add --safe 0x… --route route.json --wait 1d --out setup.json',
  run: install,
};

export const safeUpgrade: Command = {
  options: { ...SAFE, ...WAIT, ...FOR_OWNERS },
  example: 'oms safe upgrade --safe 0x… --wait 1d --out upgrade.json',
  run: install,
};

function showTurnover(route: Route, { joining, leaving, stillOn }: Turnover, facts: Facts): Result {
  const row = (label: string) => (key: CertifiedKey) =>
    [
      label,
      `${signer(describePerson(key, facts))}  controlled by ${showAddress(key.controller, facts)}`,
    ] as const;
  const changes = [...joining.map(row('Joins')), ...leaving.map(row('Leaves'))];
  return {
    json: {
      routeId: route.id,
      joining: joining.map(describeKey),
      leaving: leaving.map(describeKey),
      stillOn,
    },
    lines: [
      ...showRoute(route, facts).lines,
      ...(changes.length > 0
        ? columns(changes)
        : ['Nobody joins or leaves: only the order or the quorums change.']),
      ...stillOn.map(
        (id) => `Warning: A key that leaves is still on the Safe's route ${id}. Replace that too.`,
      ),
    ],
  };
}

export const safeReplace: Command = {
  options: { ...SAFE, ...routeOption('The new route'), ...OLD, ...FOR_OWNERS },
  example: 'oms safe replace --safe 0x… --route new-route.json --out replace.json',
  async run(args) {
    const output = Output.of(args, routeFiles(args));
    const route = load('route', args.get('route'));
    const { safe, factsFor } = await openSafe(args);
    const batch = await safe.owners.replaceRoute(route, optionalRoute(args, 'old'));
    const facts = await factsFor(batch);
    return saveForOwners(output, batch, facts, showTurnover(route, batch, facts));
  },
};

export const safeRestart: Command = {
  options: {
    ...SAFE,
    route: { value: 'file', help: 'A new route, in place of one that is at fault' },
    ...OLD,
    'remove-route': {
      value: 'file or id',
      help: 'A lighter route that loses all its limits. May be repeated',
      repeatable: true,
    },
    'remove-guardian': { value: 'address', help: 'A guardian to remove. May be repeated', repeatable: true },
    ...FOR_OWNERS,
  },
  example: 'oms safe restart --safe 0x… --route new-route.json --out restart.json',
  async run(args) {
    const output = Output.of(args, routeFiles(args));
    const route = optionalRoute(args, 'route');
    const { safe, factsFor } = await openSafe(args);
    const batch = await safe.owners.restart({
      route,
      old: optionalRoute(args, 'old'),
      removeRoutes: args.all('remove-route').map((text) => (isRouteId(text) ? text : load('route', text))),
      removeGuardians: args.all('remove-guardian'),
    });
    const facts = await factsFor(batch);
    return saveForOwners(output, batch, facts, route && showTurnover(route, batch, facts));
  },
};

export const safeDisable: Command = {
  options: { ...SAFE, ...FOR_OWNERS },
  example: 'oms safe disable --safe 0x… --out off.json',
  async run(args) {
    const output = Output.of(args, routeFiles(args));
    const { safe, factsOf } = await openSafe(args);
    return saveForOwners(output, await safe.owners.disableModule(), await factsOf([]));
  },
};
