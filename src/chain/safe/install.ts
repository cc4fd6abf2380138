/** Switching a Safe's module on and off. Whatever is switched on is the second module, and is cleared first. */
import type { Route } from '../../approval/route.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { ensure } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import { MAX_CALLS, type SafeCall } from '../../requests/calls.js';
import {
  implementationOf,
  moduleAddressOf,
  moduleVersionAt,
  type ModuleVersion,
} from '../../requests/safe.js';
import { modulesIn, routesIn } from '../../review/rules.js';
import { standardParams } from '../../schemes/params.js';
import { ensureDeployed } from '../registry/deploy-shared.js';
import { openRegistry } from '../registry/open.js';
import { modulesOf, readRules, SENTINEL, type ModuleRules } from './module.js';
import { callModule, callSafe, type Change, type SafeContext } from './owner-batch.js';
import { ensureLive } from '../registry/live.js';
import { LISTS, MAX_LISTED, readDelay } from './rule-changes.js';

/** Four calls to switch modules, and four rules that are no list. */
const OTHER_CALLS = 8;

export interface InstallOptions {
  /** How many seconds the main route's approvals wait. Unless it is given, the Safe keeps the wait that it last had, if any. */
  readonly delay?: number | undefined;
}

/** It does no harm if the clone is there already. */
export const creation = (safe: Hex, version: ModuleVersion) =>
  callModule(implementationOf(version), 'createFor', safe);

/** A Safe unlinks a module from the one before it, so the list is worked from its end. */
async function disabling({ connection, safe }: SafeContext, modules: readonly Hex[]): Promise<SafeCall[]> {
  if (modules.length === 0) return [];
  const listed = await modulesOf(connection, safe);
  ensure(
    modules.every((each) => listed.includes(each)),
    'LIMIT_EXCEEDED',
    "The module is not among the Safe's first 256.",
  );
  return listed
    .flatMap((module, i) =>
      modules.includes(module) ? callSafe(safe, 'disableModule', listed[i - 1] ?? SENTINEL, module) : [],
    )
    .reverse();
}

export async function switchingOff(context: SafeContext, rules: ModuleRules): Promise<Change> {
  ensure(rules.isEnabled, 'INVALID_ARGUMENT', 'The Safe does not have the module switched on.');
  const ours = modulesIn(rules).filter((module) => moduleVersionAt(context.safe, module));
  // A module cannot see that it is off, so only a restart keeps its approvals from coming back with it.
  const restart = rules.moduleVersion === 2 && rules.isDeployed ? [callModule(rules.module, 'restart')] : [];
  return { calls: [...restart, ...(await disabling(context, ours))] };
}

/** With both modules on, the second's rules are the Safe's, unless it has no route. */
async function lastInForce({ connection, safe }: SafeContext, rules: ModuleRules): Promise<ModuleRules> {
  const hasBoth = rules.otherModules.includes(moduleAddressOf(safe, 1));
  return hasBoth && routesIn(rules).length === 0 ? readRules(connection, safe, 1) : rules;
}

/** The calls that give a cleared second module the `last` rules, and what was left out. */
async function restoring(
  { connection, safe }: SafeContext,
  last: ModuleRules,
  main: Hex | undefined,
  delay: number,
) {
  const module = moduleAddressOf(safe, 2);
  const warnings: string[] = [];
  const live = new Set<Hex>();
  const registry = await openRegistry(connection, undefined, standardParams);
  for (const id of routesIn({ routeId: main, limits: last.limits })) {
    if ((await registry.routeStatus(id)) === 'active') live.add(id);
    else if (id === main)
      warnings.push(
        `The main route ${id} is left out, as too few of its keys are left. Set another ${IN_TERMINAL ? 'with oms safe replace' : 'on the Team screen'}.`,
      );
    else warnings.push(`The limits of route ${id} are left out, as too few of its keys are left.`);
  }

  const calls = last.limits
    .filter(({ routeId }) => routeId !== main && live.has(routeId))
    .map(({ routeId, token, amount, period }) =>
      callModule(module, 'setLimit', routeId, token, amount, period),
    );
  // The module reads what was spent as the file runs, so a payment made in the meantime counts.
  if (calls.length > 0) calls.push(callModule(module, 'carrySpent', last.module));
  for (const list of ['guardians', 'submitters', 'payees'] as const) {
    if (last[list].length > Math.min(MAX_LISTED, MAX_CALLS - OTHER_CALLS - calls.length))
      warnings.push(
        `The ${last[list].length} ${list} are left out, as the file has no room for them. Set them again afterwards.`,
      );
    else calls.push(...last[list].map((address) => callModule(module, LISTS[list].setter, address, true)));
  }
  if (last.isOpen) calls.push(callModule(module, 'setOpen', true));
  if (last.onlyPayees) calls.push(callModule(module, 'setOnlyPayees', true));
  if (delay > 0) calls.push(callModule(module, 'setDelay', delay));
  if (main && live.has(main)) calls.push(callModule(module, 'setRoute', main));
  // The clone learns that it is on at its next rule, so there must be one.
  if (calls.length === 0) calls.push(callModule(module, 'setOpen', false));
  return { calls, warnings };
}

async function installing(
  context: SafeContext,
  last: ModuleRules,
  main: Hex | undefined,
  { delay = last.delay }: InstallOptions,
): Promise<Change> {
  const { connection, safe } = context;
  await ensureDeployed(connection, 'safeModule2');
  const [first, second] = [moduleAddressOf(safe, 1), moduleAddressOf(safe, 2)];
  const modules = modulesIn(last);
  const { calls, warnings } = await restoring(context, last, main, readDelay(delay));
  const hasRules = routesIn(last).length > 0 || calls.length > (delay > 0 ? 2 : 1);
  if (!last.isEnabled && hasRules)
    warnings.unshift(
      'These rules come from a module that is switched off. Any other module of the Safe could have changed them since, so check each one.',
    );
  if (last.moduleVersion === 2 && modules.includes(first))
    warnings.unshift(
      "Both modules are on. The second's rules are kept, and the first's are dropped. The first could have set the second's, so check each one.",
    );
  return {
    calls: [
      ...(await disabling(context, modules.includes(first) ? [first] : [])),
      creation(safe, 2),
      // Any module of the Safe could have set rules in the clone, at any time until this runs.
      callModule(second, 'reset'),
      ...(modules.includes(second) ? [] : [callSafe(safe, 'enableModule', second)]),
      ...calls,
    ],
    warnings,
  };
}

export async function addition(
  context: SafeContext,
  rules: ModuleRules,
  route: Route,
  options: InstallOptions,
): Promise<Change> {
  ensure(
    /^1\.[3-5]\./.test(rules.version),
    'NOT_A_SAFE',
    'The module is for Safe 1.3.0, 1.4.1 and 1.5. Upgrade the Safe first.',
  );
  const last = await lastInForce(context, rules);
  ensure(
    !last.isEnabled || !last.isDeployed,
    'INVALID_ARGUMENT',
    IN_TERMINAL
      ? `The Safe has the module already. Change its route with oms safe replace${last.moduleVersion === 1 ? ', or move to the second module with oms safe upgrade' : ''}.`
      : 'The Safe is set up for approvals already. Change its main route on the Team screen.',
  );
  await ensureLive(context.connection, route);
  return { ...(await installing(context, last, route.id, options)), routes: [route] };
}

export async function upgrade(
  context: SafeContext,
  rules: ModuleRules,
  options: InstallOptions,
): Promise<Change> {
  ensure(
    modulesIn(rules).includes(moduleAddressOf(context.safe, 1)),
    'INVALID_ARGUMENT',
    rules.isEnabled
      ? 'The Safe has the second module already.'
      : `The Safe does not have the first module switched on. ${IN_TERMINAL ? 'oms safe add' : 'Setting a main route'} gives it the second, with any rules that it last had.`,
  );
  const last = await lastInForce(context, rules);
  return installing(context, last, last.routeId, options);
}
