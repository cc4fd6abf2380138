/** From calls for a Safe's owners to a file that says what they do. */
import { Interface } from 'ethers';
import { ensureRoute, type Route } from '../../approval/route.js';
import type { Hex } from '../../curve/bytes.js';
import type { SafeCall } from '../../requests/calls.js';
import { decodeOwnerCalls } from '../../review/decode.js';
import type { Facts } from '../../review/facts.js';
import { comparePowers, powerLines, type Powers } from '../../review/power-changes.js';
import { routesIn } from '../../review/rules.js';
import { sentenceOf } from '../../review/sentences.js';
import type { OrderedSafeModuleInterface } from '../generated/contracts/safe/OrderedSafeModule.js';
import { OrderedSafeModule__factory } from '../generated/factories/contracts/safe/OrderedSafeModule__factory.js';
import type { Connection } from '../node/connection.js';
import { SAFE_ABI, type ModuleRules } from './module.js';
import { pastRoutes, survey } from './survey.js';

const MODULE: Interface = OrderedSafeModule__factory.createInterface();
const SAFE = new Interface(SAFE_ABI);

/** Calls for the owners to run as one Safe transaction. `encodeCalls` makes a Transaction Builder file of it. */
export interface OwnerBatch {
  readonly chainId: bigint;
  readonly safe: Hex;
  /** What it is, and the main power that changes. It is the only text that the Transaction Builder shows. */
  readonly name: string;
  /** The calls and `powers`, as one text. */
  readonly description: string;
  readonly calls: readonly SafeCall[];
  readonly powers: Powers;
}

/** One Safe, as one reader sees it. */
export interface SafeContext {
  readonly connection: Connection;
  readonly safe: Hex;
  readonly chainId: bigint;
  /** The reader's names and routes. */
  readonly own: Facts;
}

/** A change that has been checked, and is yet to be put into words. */
export interface Change {
  readonly calls: readonly SafeCall[];
  /** The module that it is for, if that is not the one whose rules are in force afterwards. */
  readonly module?: Hex;
  /** Those that the caller gave, whose names are the reader's own. */
  readonly routes?: readonly Route[];
  /** What the calls alone do not show: of old approvals, and then of dangers. */
  readonly notes?: readonly string[];
  readonly warnings?: readonly string[];
}

type ModuleMethod = Parameters<OrderedSafeModuleInterface['getFunction']>[0];

export const callModule = (to: Hex, method: ModuleMethod, ...args: unknown[]): SafeCall => ({
  to,
  value: 0n,
  data: MODULE.encodeFunctionData(method, args),
});

export const callSafe = (to: Hex, method: 'enableModule' | 'disableModule', ...args: Hex[]): SafeCall => ({
  to,
  value: 0n,
  data: SAFE.encodeFunctionData(method, args),
});

export function withRoutes(facts: Facts, routes: readonly Route[]): Facts {
  for (const route of routes) ensureRoute(route);
  return {
    ...facts,
    routes: new Map([...routes.map((route) => [route.id, route] as const), ...(facts.routes ?? [])]),
  };
}

export function fileOf(
  { safe, chainId, own }: SafeContext,
  { name, module, calls, powers }: Pick<OwnerBatch, 'name' | 'calls' | 'powers'> & { module: Hex },
  lines: readonly string[],
): OwnerBatch {
  const description = [
    `For the ordered-multisig module at ${module}`,
    ...decodeOwnerCalls(safe, calls).map((action) => `  ${sentenceOf(action, String(chainId), own)}`),
    ...lines,
  ].join('\n');
  return { chainId, safe, name, description, calls, powers };
}

/** The powers are worked out from the calls' bytes, and not from what the caller meant by them. */
export async function batchOf(
  context: SafeContext,
  title: string,
  rules: ModuleRules,
  { calls, module, routes = [], notes = [], warnings = [] }: Change,
): Promise<OwnerBatch> {
  const { connection, safe, own } = context;
  const actions = decodeOwnerCalls(safe, calls);
  const { before, after, scene } = await survey(connection, safe, rules, actions, withRoutes(own, routes));
  const mayRevive = after.moduleVersion === 1 && routesIn(after).some((id) => !routesIn(before).includes(id));
  const compared = comparePowers(
    before,
    after,
    scene,
    mayRevive ? await pastRoutes(connection, safe) : undefined,
  );
  const powers = {
    ...compared,
    oldApprovals: [...notes, ...compared.oldApprovals],
    warnings: [...warnings, ...compared.warnings],
  };
  const change = powers.after.find((sentence) => !powers.before.includes(sentence));
  const gist = [change ?? [], powers.warnings.map((warning) => `Warning: ${warning}`)].flat().join(' ');
  const file = { name: gist ? `${title}: ${gist}` : title, module: module ?? after.module, calls, powers };
  return fileOf({ ...context, own: scene.facts }, file, powerLines(powers));
}
