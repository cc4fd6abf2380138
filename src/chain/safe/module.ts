/** Reading one Safe and its module. */
import { Contract, ZeroHash } from 'ethers';
import { ensure } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import { moduleAddressOf, type SafeCall } from '../../requests/safe.js';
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
  /** Whether the Safe's clone of the module exists. */
  readonly isDeployed: boolean;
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

export const moduleOf = (connection: Connection, safe: Hex) =>
  OrderedSafeModule__factory.connect(moduleAddressOf(safe), connection.provider);

export function askSafe<T>(
  connection: Connection,
  safe: Hex,
  method: string,
  ...args: unknown[]
): Promise<T> {
  const contract = new Contract(safe, SAFE_ABI, connection.provider);
  return connection.read((at) => contract.getFunction(method).staticCall(...args, at) as Promise<T>);
}

export async function readRules(connection: Connection, safe: Hex): Promise<SafeRules> {
  const answers = await unlessReverted(
    Promise.all([
      askSafe<string>(connection, safe, 'VERSION'),
      askSafe<Hex[]>(connection, safe, 'getOwners'),
      askSafe<bigint>(connection, safe, 'getThreshold'),
      askSafe<boolean>(connection, safe, 'isModuleEnabled', moduleAddressOf(safe)),
    ]),
  );
  ensure(answers, 'NOT_A_SAFE', `There is no Safe at ${safe} on chain ${await connection.chainId()}.`);
  const [version, owners, threshold, isEnabled] = answers;

  const module = moduleOf(connection, safe);
  const isDeployed = (await connection.codeAt(moduleAddressOf(safe))) !== '0x';
  const [routeId, limits, submitters, isOpen] = !isDeployed
    ? [ZeroHash, [], [], false]
    : await connection.read((at) =>
        Promise.all([module.route(at), module.limits(at), module.submitters(at), module.isOpen(at)]),
      );
  return {
    version,
    owners: [...owners],
    threshold: Number(threshold),
    isDeployed,
    isEnabled,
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
  };
}

/** Why the Safe takes no approval from this route, if it does not. */
export function whyNotInForce(
  { isEnabled, routeId: main, limits }: SafeRules,
  routeId: Hex,
): string | undefined {
  if (!isEnabled)
    return main
      ? "the Safe's owners have switched the module off"
      : 'the Safe does not have the module: its owners add it with oms safe add';
  if (routeId === main || limits.some((limit) => limit.routeId === routeId)) return undefined;
  return `its route is not the Safe's main route, which is ${main ?? 'not set'}, and has no limit there`;
}

export async function rehearseFor(
  connection: Connection,
  safe: Hex,
  routeId: Hex,
  calls: readonly SafeCall[],
): Promise<Rehearsal> {
  const outcome = await connection.read((at) =>
    moduleOf(connection, safe).simulate.staticCall(routeId, [...calls], at),
  );
  return readRehearsal(connection, outcome, { holder: safe, calls });
}
