/** The changes that only a Safe's owners can make. Each is checked against the chain, and given as calls for them to run. */
import { Interface } from 'ethers';
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { ensureRoute, keysNotIn, type Route } from '../../approval/route.js';
import { snapshot } from '../../base/arrays.js';
import { ensure } from '../../base/errors.js';
import { sharedAddresses } from '../../base/shared.js';
import { readAddressOn, ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { namesOn, type AddressBook } from '../../files/address-book.js';
import { termsOf } from '../../requests/contract.js';
import { safeOf } from '../../requests/kinds.js';
import { moduleAddressOf, type SafeCall } from '../../requests/safe.js';
import { decodeOwnerCalls } from '../../review/decode.js';
import type { Facts } from '../../review/facts.js';
import { comparePowers, powerLines, type Powers } from '../../review/powers.js';
import { routesIn } from '../../review/rules.js';
import { sentenceOf } from '../../review/sentences.js';
import { checkMembers } from '../../schemes/list.js';
import { standardParams } from '../../schemes/params.js';
import type { CertifiedKey } from '../../schemes/public-key.js';
import { openRegistry } from '../registry/open.js';
import type { Connection } from '../node/connection.js';
import { ensureDeployed } from '../registry/deploy-shared.js';
import { OrderedSafeModule__factory } from '../generated/factories/contracts/safe/OrderedSafeModule__factory.js';
import { modulesOf, readRules, SAFE_ABI, SENTINEL, type ModuleRules } from './module.js';
import { pastRoutes, survey } from './survey.js';
import { readTokens, unitsOf } from '../calls/tokens.js';

const MODULE = OrderedSafeModule__factory.createInterface();
const SAFE = new Interface(SAFE_ABI);
const MAX_LIMITS = 32;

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

/** The reader's own files. A route that is given to a method counts as one of them. */
export interface OwnNames {
  readonly routes?: readonly Route[] | undefined;
  /** From `decodeAddressBook`. It names submitters, and the controllers of keys. */
  readonly addressBook?: AddressBook | undefined;
}

export interface Replacement extends OwnerBatch {
  readonly joining: readonly CertifiedKey[];
  readonly leaving: readonly CertifiedKey[];
  /** The Safe's other routes that still hold a key that is leaving. */
  readonly stillOn: readonly Hex[];
}

/** Throws unless the shared registry, which every module asks, has the route and can still verify on it. */
export async function ensureLive(connection: Connection, route: Route): Promise<void> {
  ensureRoute(route);
  ensure(
    route.params.id === standardParams.id,
    'WRONG_PARAMS',
    'The module takes only routes under the standard parameters.',
  );
  const status = await (await openRegistry(connection, undefined, standardParams)).routeStatus(route);
  ensure(
    status !== 'unknown',
    'WRONG_ROUTE',
    'The route is not in the registry yet. Publish it first, with oms publish.',
  );
  ensure(
    status === 'active',
    'WRONG_ROUTE',
    'The route holds a revoked key that it cannot do without. It needs replacing.',
  );
}

function withRoutes(facts: Facts, routes: readonly Route[]): Facts {
  for (const route of routes) ensureRoute(route);
  return {
    ...facts,
    routes: new Map([...routes.map((route) => [route.id, route] as const), ...(facts.routes ?? [])]),
  };
}

export class SafeOwners {
  readonly #connection: Connection;
  readonly #safe: Hex;
  readonly #chainId: bigint;
  readonly #own: Facts;
  /** Whether the clone has been seen. It can never go away. */
  #isDeployed = false;
  #module: Hex;

  private constructor(connection: Connection, safe: Hex, chainId: bigint, own: OwnNames) {
    this.#connection = connection;
    this.#safe = safe;
    this.#module = moduleAddressOf(safe);
    this.#chainId = chainId;
    const names = namesOn(own.addressBook ?? [], String(chainId));
    this.#own = withRoutes({ names }, snapshot(own.routes ?? [], 'routes'));
  }

  /** @internal */
  static of(connection: Connection, safe: Hex, chainId: bigint, own: OwnNames): SafeOwners {
    return new SafeOwners(connection, safe, chainId, own);
  }

  /** @internal */
  async rules(): Promise<ModuleRules> {
    const rules = await readRules(this.#connection, this.#safe);
    [this.#module, this.#isDeployed] = [rules.module, rules.isDeployed];
    return rules;
  }

  /** @internal */
  get module(): Hex {
    return this.#module;
  }

  /** Deploys the Safe's module, gives it its main route, and switches it on. Any rules that it had before stay. */
  async addModule(route: Route): Promise<OwnerBatch> {
    const rules = await this.rules();
    const { isDeployed, isEnabled, version, limits } = rules;
    ensure(
      /^1\.[3-5]\./.test(version),
      'NOT_A_SAFE',
      'The module is for Safe 1.3.0, 1.4.1 and 1.5. Upgrade the Safe first.',
    );
    ensure(
      !isEnabled || !isDeployed,
      'INVALID_ARGUMENT',
      'The Safe has the module already. Change its route with oms safe replace.',
    );
    await ensureDeployed(this.#connection, 'safeModule2');
    await ensureLive(this.#connection, route);
    const enabling = isEnabled ? [] : [this.#toSafe('enableModule', this.#module)];
    const calls = [this.#creation(), ...enabling, ...this.#appoint(route, limits)];
    return this.#batch('Add ordered approvals', rules, calls, [route]);
  }

  /** Switches the module off, which stops every approval at once. */
  async disableModule(): Promise<OwnerBatch> {
    const rules = await this.rules();
    ensure(rules.isEnabled, 'INVALID_ARGUMENT', 'The Safe does not have the module switched on.');
    const module = this.#module;
    const listed = await modulesOf(this.#connection, this.#safe);
    const previous = [SENTINEL, ...listed][listed.indexOf(module)];
    ensure(previous, 'LIMIT_EXCEEDED', "The module is not among the Safe's first 256.");
    return this.#batch('Switch ordered approvals off', rules, [
      this.#toSafe('disableModule', previous, module),
    ]);
  }

  /**
   * Puts a route in the place of another, which needs no signature from either.
   *
   * @param old The main route unless it is given. A lighter one hands on its limits, with what was spent.
   */
  async replaceRoute(route: Route, old?: Route): Promise<Replacement> {
    const rules = await this.#changeable();
    const { routeId: main, limits } = rules;
    await ensureLive(this.#connection, route);
    if (old !== undefined) ensureRoute(old);
    const oldId = old?.id ?? main;
    const inForce = new Set(routesIn(rules));
    ensure(
      oldId === undefined || inForce.has(oldId),
      'WRONG_ROUTE',
      "The old route is not one of the Safe's.",
    );
    ensure(route.id !== main && route.id !== oldId, 'INVALID_ARGUMENT', 'The Safe has this route already.');
    ensure(
      oldId === main || !inForce.has(route.id),
      'INVALID_ARGUMENT',
      'The new route has limits of its own. Remove them first.',
    );

    const calls =
      oldId === main
        ? this.#appoint(route, limits)
        : limits
            .filter(({ routeId }) => routeId === oldId)
            .map(({ routeId, token }) =>
              this.#toModule(MODULE.encodeFunctionData('moveLimit', [routeId, token, route.id])),
            );

    const registry = await openRegistry(this.#connection, undefined, standardParams);
    const load = async (id: Hex) => this.#own.routes?.get(id) ?? registry.loadRoute(id);
    const oldKeys = (old ?? (oldId && (await load(oldId))))?.keys ?? [];
    const leaving = keysNotIn(oldKeys, route.keys);
    const stillOn: Hex[] = [];
    for (const id of inForce) {
      if (id !== oldId && keysNotIn(leaving, (await load(id)).keys).length < leaving.length) stillOn.push(id);
    }
    const batch = await this.#batch('Replace a route', rules, calls, old ? [route, old] : [route]);
    return { ...batch, joining: keysNotIn(route.keys, oldKeys), leaving, stillOn };
  }

  /**
   * Lets a lighter route transfer up to an amount in each period, and do nothing else.
   *
   * @example
   * await safe.owners.setLimit(managerAlone, { token, amount: '5000', period: 7 * 86_400 });
   */
  async setLimit(
    route: Route,
    limit: { token?: string | undefined; amount: string; period: number },
  ): Promise<OwnerBatch> {
    const rules = await this.#changeable();
    const { routeId: main, limits } = rules;
    await ensureLive(this.#connection, route);
    ensure(
      route.id !== main,
      'INVALID_ARGUMENT',
      'This is the main route, which no limit binds. A limit is for a lighter one.',
    );
    const { amount, period } = limit;
    ensure(
      Number.isInteger(period) && period >= 1 && period < 2 ** 40,
      'INVALID_ARGUMENT',
      'A period is a whole number of seconds.',
    );
    const token = readAddressOn(this.#chainId, limit.token ?? ZERO_ADDRESS, 'The token');
    const units = unitsOf(amount, token, await readTokens(this.#connection, [token]), 'The limit');
    ensure(units < 2n ** 128n, 'LIMIT_EXCEEDED', 'A limit must be below 2^128 raw units.');
    const others = limits.filter((each) => each.routeId !== route.id || each.token !== token);
    ensure(others.length < MAX_LIMITS, 'LIMIT_EXCEEDED', `A Safe has at most ${MAX_LIMITS} limits.`);
    const call = this.#toModule(MODULE.encodeFunctionData('setLimit', [route.id, token, units, period]));
    return this.#batch('Set a limit', rules, [call], [route]);
  }

  async removeLimit(route: Route, token: string = ZERO_ADDRESS): Promise<OwnerBatch> {
    ensureRoute(route);
    const address = readAddressOn(this.#chainId, token, 'The token');
    const rules = await this.#changeable();
    const exists = rules.limits.some((limit) => limit.routeId === route.id && limit.token === address);
    ensure(exists, 'INVALID_ARGUMENT', 'The route has no limit for this token.');
    const call = this.#toModule(MODULE.encodeFunctionData('removeLimit', [route.id, address]));
    return this.#batch('Remove a limit', rules, [call], [route]);
  }

  /** Changes who may submit approvals, besides the owners. */
  async setSubmitters(change: {
    add?: readonly string[];
    remove?: readonly string[];
    isOpen?: boolean | undefined;
  }): Promise<OwnerBatch> {
    const rules = await this.#changeable();
    const read = (list: readonly string[] = []) =>
      snapshot(list, 'addresses').map((each) => readAddressOn(this.#chainId, each, 'A submitter'));
    const [added, removed, isOpen] = [read(change.add), read(change.remove), change.isOpen];
    const unknown = removed.find((address) => !rules.submitters.includes(address) || added.includes(address));
    ensure(
      !unknown,
      'INVALID_ARGUMENT',
      `${unknown} is not a named submitter, or is being added. Owners can always submit.`,
    );
    const calls = [
      ...added.map((address) => MODULE.encodeFunctionData('setSubmitter', [address, true])),
      ...removed.map((address) => MODULE.encodeFunctionData('setSubmitter', [address, false])),
      ...(isOpen === undefined ? [] : [MODULE.encodeFunctionData('setOpen', [isOpen === true])]),
    ];
    ensure(calls.length > 0, 'INVALID_ARGUMENT', 'Say whom to add or remove, or whether anyone may submit.');
    return this.#batch(
      'Change the submitters',
      rules,
      calls.map((data) => this.#toModule(data)),
    );
  }

  /** Cancels one approval of this Safe, whoever has signed it, and whether or not the module is on. */
  async cancelApproval(approval: Approval): Promise<OwnerBatch> {
    const rules = await this.rules();
    const { name, calls } = this.cancel(approval);
    await ensureDeployed(this.#connection, 'safeModule2');
    return this.#batch(name, rules, calls);
  }

  /** The same calls as `cancelApproval`, at once. It asks the chain nothing, so its `powers` are empty. */
  cancel(approval: Approval): OwnerBatch {
    ensureApproval(approval);
    const { typedData, route } = approval;
    ensure(
      typedData && safeOf(approval) === this.#safe && typedData.domain.chainId === String(this.#chainId),
      'INVALID_ARGUMENT',
      'The approval is not for this Safe on this chain.',
    );
    // An approval for a clone that is yet to be made would work once it was.
    const calls = [
      ...(this.#isDeployed ? [] : [this.#creation()]),
      this.#toModule(MODULE.encodeFunctionData('cancel', [route.id, termsOf(approval).nonce])),
    ];
    const powers = { before: [], after: [], oldApprovals: [], warnings: [] };
    return this.#file('Cancel an approval', calls, this.#own, powers, ["Nobody's powers change."]);
  }

  /**
   * Revokes, for good, a key whose controller is this Safe. A key that the registry lacks is registered first,
   * since anyone could register it later.
   *
   * @param options.registry A registry of your own. The Safe's routes heed only the shared one.
   */
  async revokeKey(key: CertifiedKey, options: { registry?: string | undefined } = {}): Promise<OwnerBatch> {
    checkMembers(key?.params, 'approval', [key]);
    const { id, publicKey, controller, proof } = key;
    ensure(
      controller === this.#safe,
      'INVALID_ARGUMENT',
      `Only its controller, ${controller}, may revoke this key, and the Safe is ${this.#safe}.`,
    );
    const registry = await openRegistry(this.#connection, options.registry, key.params);
    const status = await registry.keyStatus(key);
    ensure(status !== 'revoked', 'INVALID_ARGUMENT', `Key ${id} was already revoked.`);
    const abi = registry.contract.interface;
    const calls = [
      ...(status === 'unknown'
        ? [abi.encodeFunctionData('registerKey', [publicKey.toHex('evm'), controller, proof])]
        : []),
      abi.encodeFunctionData('revokeKey', [id]),
    ].map((data) => ({ to: registry.address, value: 0n, data }));
    const reach =
      registry.address === sharedAddresses.registry
        ? `Every approval that key ${id} signed stops for good, here and elsewhere. Other contracts' routes may need it too.`
        : `Key ${id} is revoked only in the registry ${registry.address}. That stops none of this Safe's routes, which ask the shared one.`;
    return this.#batch('Revoke a key', await this.rules(), calls, [], [reach]);
  }

  /** A clone obeys its Safe whether it is on or off. A call to one that is not there would succeed, and do nothing. */
  async #changeable(): Promise<ModuleRules> {
    const rules = await this.rules();
    ensure(
      rules.isDeployed,
      'INVALID_ARGUMENT',
      'The Safe does not have the module. Start with oms safe add.',
    );
    return rules;
  }

  /** It does no harm if the clone is there already. */
  #creation(): SafeCall {
    return {
      to: sharedAddresses.safeModule2,
      value: 0n,
      data: MODULE.encodeFunctionData('createFor', [this.#safe]),
    };
  }

  /** The module takes no main route that has a limit, so a lighter one gives its limits up first. */
  #appoint({ id }: Route, limits: ModuleRules['limits']): SafeCall[] {
    const removals = limits
      .filter(({ routeId }) => routeId === id)
      .map(({ token }) => MODULE.encodeFunctionData('removeLimit', [id, token]));
    return [...removals, MODULE.encodeFunctionData('setRoute', [id])].map((data) => this.#toModule(data));
  }

  #toModule(data: string): SafeCall {
    return { to: this.#module, value: 0n, data };
  }

  #toSafe(method: string, ...args: unknown[]): SafeCall {
    return { to: this.#safe, value: 0n, data: SAFE.encodeFunctionData(method, args) };
  }

  /** The powers are worked out from the calls' bytes, and not from what the caller meant by them. */
  async #batch(
    title: string,
    rules: ModuleRules,
    calls: readonly SafeCall[],
    given: readonly Route[] = [],
    notes: readonly string[] = [],
  ): Promise<OwnerBatch> {
    const actions = decodeOwnerCalls(this.#safe, calls);
    const { before, after, scene } = await survey(
      this.#connection,
      rules,
      actions,
      withRoutes(this.#own, given),
    );
    const hasNewRoute = routesIn(after).some((id) => !routesIn(before).includes(id));
    const past = hasNewRoute ? await pastRoutes(this.#connection, this.#safe, rules) : undefined;
    const compared = comparePowers(before, after, scene, past);
    const powers = { ...compared, oldApprovals: [...notes, ...compared.oldApprovals] };
    const change = powers.after.find((sentence) => !powers.before.includes(sentence));
    const gist = [change ?? [], powers.warnings.map((warning) => `Warning: ${warning}`)].flat().join(' ');
    return this.#file(gist ? `${title}: ${gist}` : title, calls, scene.facts, powers, powerLines(powers));
  }

  #file(
    name: string,
    calls: readonly SafeCall[],
    facts: Facts,
    powers: Powers,
    lines: readonly string[],
  ): OwnerBatch {
    const [safe, chainId] = [this.#safe, this.#chainId];
    const description = [
      `For the ordered-multisig module at ${this.#module}`,
      ...decodeOwnerCalls(safe, calls).map((action) => `  ${sentenceOf(action, String(chainId), facts)}`),
      ...lines,
    ].join('\n');
    return { chainId, safe, name, description, calls, powers };
  }
}
