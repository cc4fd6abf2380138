/** Reading one Safe and its module. */
import { Contract, ZeroHash } from 'ethers';
import { IN_TERMINAL } from '../../base/audience.js';
import { briefChain } from '../../base/chains.js';
import { ensure } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import { type SafeCall } from '../../requests/calls.js';
import { moduleAddressOf, type ModuleVersion } from '../../requests/safe.js';
import { NO_RULES } from '../../review/rules.js';
import type { Connection } from '../node/connection.js';
import { unlessReverted } from '../node/errors.js';
import { OrderedSafeModule__factory } from '../generated/factories/contracts/safe/OrderedSafeModule__factory.js';
import { readRehearsal, type Rehearsal } from '../calls/rehearsal.js';

/** What is the same in Safe 1.3.0, 1.4.1 and 1.5. */
export const SAFE_ABI = [
  'function VERSION() view returns (string)',
  'function getOwners() view returns (address[])',
  'function getThreshold() view returns (uint256)',
  'function isModuleEnabled(address module) view returns (bool)',
  'function getModulesPaginated(address start, uint256 size) view returns (address[], address)',
  'function enableModule(address module)',
  'function disableModule(address previous, address module)',
];

/** Where a Safe's linked list of modules starts. */
export const SENTINEL = '0x0000000000000000000000000000000000000001';
const MAX_MODULES = 256;

/** A lighter route may transfer `amount` of `token` in each period. Amounts are raw units, and times are seconds. */
export interface SafeLimit {
  readonly routeId: Hex;
  /** The zero address for the native coin. */
  readonly token: Hex;
  readonly amount: bigint;
  readonly period: bigint;
  /** In this period. */
  readonly spent: bigint;
  readonly resetsAt: bigint;
}

export interface SafeRules {
  readonly version: string;
  readonly owners: readonly Hex[];
  readonly threshold: number;
  /** Whether the Safe has the module switched on. The rest is kept while it is off. */
  readonly isEnabled: boolean;
  /** The main route, once one has been set. */
  readonly routeId: Hex | undefined;
  readonly limits: readonly SafeLimit[];
  /** Who may submit, besides the owners. */
  readonly submitters: readonly Hex[];
  /** Whether anyone may. */
  readonly isOpen: boolean;
}

/** With what only the second module has. For the first, those rules are all off. */
export interface ModuleRules extends SafeRules {
  /** The Safe's clone that these are the rules of. */
  readonly module: Hex;
  readonly moduleVersion: ModuleVersion;
  /** Whether that clone exists. */
  readonly isDeployed: boolean;
  /** Any other module that is switched on. Each can move everything, and none waits. */
  readonly otherModules: readonly Hex[];
  /** How many seconds the main route's approvals wait. */
  readonly delay: number;
  readonly isPaused: boolean;
  /** Who may veto and pause, besides the owners. */
  readonly guardians: readonly Hex[];
  readonly payees: readonly Hex[];
  /** Whether lighter routes may pay only those. */
  readonly onlyPayees: boolean;
}

/** The second module's ABI holds all of the first's. */
export const moduleAt = (connection: Connection, address: Hex) =>
  OrderedSafeModule__factory.connect(address, connection.provider);

export function askSafe<T>(
  connection: Connection,
  safe: Hex,
  method: string,
  ...args: unknown[]
): Promise<T> {
  const contract = new Contract(safe, SAFE_ABI, connection.provider);
  return connection.read((at) => contract.getFunction(method).staticCall(...args, at) as Promise<T>);
}

/** The modules that are switched on, in the order of the Safe's list. */
export async function modulesOf(connection: Connection, safe: Hex): Promise<Hex[]> {
  const [listed] = await askSafe<[Hex[]]>(connection, safe, 'getModulesPaginated', SENTINEL, MAX_MODULES);
  return [...listed];
}

async function readSafeguards(connection: Connection, address: Hex) {
  const module = moduleAt(connection, address);
  const [delay, isPaused, guardians, payees, onlyPayees] = await connection.read((at) =>
    Promise.all([
      module.delay(at),
      module.isPaused(at),
      module.guardians(at),
      module.payees(at),
      module.onlyPayees(at),
    ]),
  );
  return {
    delay: Number(delay),
    isPaused,
    guardians: [...guardians] as Hex[],
    payees: [...payees] as Hex[],
    onlyPayees,
  };
}

async function readClone(connection: Connection, safe: Hex, moduleVersion: ModuleVersion) {
  const address = moduleAddressOf(safe, moduleVersion);
  const module = moduleAt(connection, address);
  const isEnabled = await askSafe<boolean>(connection, safe, 'isModuleEnabled', address);
  const isDeployed = (await connection.codeAt(address)) !== '0x';
  const clone = { module: address, moduleVersion, isDeployed, isEnabled };
  // Another module may have planted rules in a clone that the Safe never switched on. They were never in force.
  const hasServed =
    isDeployed &&
    (isEnabled || moduleVersion === 1 || (await connection.read((at) => module.wasEnabled(at))));
  if (!hasServed) return { hasServed, rules: { ...clone, ...NO_RULES } };

  const [routeId, limits, submitters, isOpen] = await connection.read((at) =>
    Promise.all([module.route(at), module.limits(at), module.submitters(at), module.isOpen(at)]),
  );
  const rules = {
    ...clone,
    ...NO_RULES,
    routeId: routeId === ZeroHash ? undefined : (routeId as Hex),
    limits: [...limits].map(([id, token, period, periodStart, amount, spent]) => ({
      routeId: id as Hex,
      token: token as Hex,
      amount,
      period,
      spent,
      resetsAt: periodStart + period,
    })),
    submitters: [...submitters] as Hex[],
    isOpen,
    ...(moduleVersion === 2 && (await readSafeguards(connection, address))),
  };
  return { hasServed, rules };
}

/** The module that is on; or else the one that was on last, as far as can be told; or else the second. */
async function readOwnClone(connection: Connection, safe: Hex) {
  const second = await readClone(connection, safe, 2);
  if (second.rules.isEnabled) return second;
  const first = await readClone(connection, safe, 1);
  // Anyone can deploy a clone, so only rules show that the first was used.
  const wasUsed = first.rules.routeId !== undefined || first.rules.limits.length > 0;
  return first.rules.isEnabled || (wasUsed && !second.hasServed) ? first : second;
}

/** @param moduleVersion The Safe's own module, unless it is given. */
export async function readRules(
  connection: Connection,
  safe: Hex,
  moduleVersion?: ModuleVersion,
): Promise<ModuleRules> {
  const answers = await unlessReverted(
    Promise.all([
      askSafe<string>(connection, safe, 'VERSION'),
      askSafe<Hex[]>(connection, safe, 'getOwners'),
      askSafe<bigint>(connection, safe, 'getThreshold'),
      modulesOf(connection, safe),
    ]),
  );
  ensure(answers, 'NOT_A_SAFE', `There is no Safe at ${safe} on ${briefChain(await connection.chainId())}.`);
  const [version, owners, threshold, modules] = answers;
  const { rules } = await (moduleVersion
    ? readClone(connection, safe, moduleVersion)
    : readOwnClone(connection, safe));
  const otherModules = modules.filter((address) => address !== rules.module);
  return { version, owners: [...owners], threshold: Number(threshold), otherModules, ...rules };
}

/** Throws unless the Safe has the second module. `what` is what the first lacks, as in "a wait". */
export function ensureSecond({ moduleVersion }: Pick<ModuleRules, 'moduleVersion'>, what: string): void {
  ensure(
    moduleVersion === 2,
    'UNSUPPORTED_VERSION',
    IN_TERMINAL
      ? `The Safe has the first module, which lacks ${what}. Its owners move to the second with oms safe upgrade.`
      : `The Safe has the first version of approvals, which lacks ${what}. Its owners can upgrade on the Team screen.`,
  );
}

/** Why the Safe takes no approval from this route, if it does not. */
export function whyNotInForce(
  { isEnabled, routeId: main, limits }: SafeRules,
  routeId: Hex,
): string | undefined {
  if (!isEnabled)
    return main
      ? `the Safe's owners have switched ${IN_TERMINAL ? 'the module' : 'approvals'} off`
      : IN_TERMINAL
        ? 'the Safe does not have the module: its owners add it with oms safe add'
        : 'the Safe is not set up for approvals: its owners set a main route on the Team screen';
  if (routeId === main || limits.some((limit) => limit.routeId === routeId)) return undefined;
  return `its route is not the Safe's main route, which is ${main ?? 'not set'}, and has no limit there`;
}

export async function rehearseFor(
  connection: Connection,
  { safe, contract, calls }: { safe: Hex; contract: Hex; calls: readonly SafeCall[] },
  routeId: Hex,
): Promise<Rehearsal> {
  const outcome = await connection.read((at) =>
    moduleAt(connection, contract).simulate.staticCall(routeId, [...calls], at),
  );
  return readRehearsal(connection, outcome, { holder: safe, calls });
}
