/** The changes that only a Safe's owners can make. Each is checked against the chain, and given as calls for them to run. */
import { ensureApproval, type Approval } from '../../approval/approval.js';
import { ensureRoute, type Route } from '../../approval/route.js';
import { snapshot } from '../../base/arrays.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { ensure } from '../../base/errors.js';
import { sharedAddresses } from '../../base/shared.js';
import { readAddressOn, ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { namesOn, type AddressBook } from '../../files/address-book.js';
import { requestOf } from '../../requests/kinds.js';
import { moduleAddressOf } from '../../requests/safe.js';
import { withBook } from '../../review/book.js';
import type { Book } from '../../review/facts.js';
import { checkMembers } from '../../schemes/list.js';
import type { CertifiedKey } from '../../schemes/public-key.js';
import type { Connection } from '../node/connection.js';
import { ensureDeployed } from '../registry/deploy-shared.js';
import { openRegistry } from '../registry/open.js';
import { addition, creation, switchingOff, upgrade, type InstallOptions } from './install.js';
import { ensureSecond, moduleAt, readRules, type ModuleRules } from './module.js';
import { batchOf, callModule, fileOf, withRoutes, type OwnerBatch, type SafeContext } from './owner-batch.js';
import { limitChange, replacement, type LimitTerms, type Turnover } from './route-changes.js';
import { listChange, readDelay, restart, type ListChange, type RestartOptions } from './rule-changes.js';

/** The reader's own files. A route that is given to a method counts as one of them. */
export interface OwnNames {
  readonly routes?: readonly Route[] | undefined;
  /** From `decodeAddressBook`. It names submitters, guardians, payees and the controllers of keys. */
  readonly addressBook?: AddressBook | undefined;
  /** The team's book, from `openBook`. */
  readonly book?: Book | undefined;
}

export type Replacement = OwnerBatch & Turnover;

export class SafeOwners {
  readonly #context: SafeContext;
  /** The clones that have been seen. They can never go away. */
  readonly #deployed = new Set<Hex>();
  #module: Hex;

  private constructor(connection: Connection, safe: Hex, chainId: bigint, own: OwnNames) {
    const names = namesOn(own.addressBook ?? [], String(chainId));
    this.#context = {
      connection,
      safe,
      chainId,
      own: withRoutes(withBook({ names }, own.book, String(chainId)), snapshot(own.routes ?? [], 'routes')),
    };
    this.#module = moduleAddressOf(safe, 2);
  }

  /** @internal */
  static of(connection: Connection, safe: Hex, chainId: bigint, own: OwnNames): SafeOwners {
    return new SafeOwners(connection, safe, chainId, own);
  }

  /** @internal */
  async rules(): Promise<ModuleRules> {
    const rules = await readRules(this.#context.connection, this.#context.safe);
    this.#module = rules.module;
    if (rules.isDeployed) this.#deployed.add(rules.module);
    return rules;
  }

  /** @internal */
  get module(): Hex {
    return this.#module;
  }

  /**
   * Deploys the Safe's module, clears it, switches it on, and gives it its main route. The rules that the Safe last had
   * in force are set again.
   */
  async addModule(route: Route, options: InstallOptions = {}): Promise<OwnerBatch> {
    const rules = await this.rules();
    const change = await addition(this.#context, rules, route, options);
    return batchOf(this.#context, 'Add ordered approvals', rules, change);
  }

  /** Moves the Safe from the first module to the second, with its rules and what has been spent of its limits. */
  async upgradeModule(options: InstallOptions = {}): Promise<OwnerBatch> {
    const rules = await this.rules();
    return batchOf(
      this.#context,
      'Move to the second module',
      rules,
      await upgrade(this.#context, rules, options),
    );
  }

  /** Switches the module off, which stops every approval at once. The second module voids them for good. */
  async disableModule(): Promise<OwnerBatch> {
    const rules = await this.rules();
    return batchOf(
      this.#context,
      'Switch ordered approvals off',
      rules,
      await switchingOff(this.#context, rules),
    );
  }

  /**
   * Puts a route in the place of another, which needs no signature from either.
   *
   * @param old The main route unless it is given. A lighter one hands on its limits, with what was spent.
   */
  async replaceRoute(route: Route, old?: Route): Promise<Replacement> {
    const rules = await this.#changeable();
    const change = await replacement(this.#context, rules, route, old);
    return { ...(await batchOf(this.#context, 'Replace a route', rules, change)), ...change.turnover };
  }

  /**
   * Ends a pause, and voids every outstanding approval. A stolen route can sign anew, so name whoever is at fault.
   *
   * @example
   * await safe.owners.restart({ route: newMainRoute });
   */
  async restart(options: RestartOptions = {}): Promise<Replacement> {
    const rules = await this.#changeable('a restart');
    const change = await restart(this.#context, rules, options);
    return { ...(await batchOf(this.#context, 'Restart', rules, change)), ...change.turnover };
  }

  /**
   * Lets a lighter route transfer up to an amount in each period, and do nothing else.
   *
   * @example
   * await safe.owners.setLimit(managerAlone, { token, amount: '5000', period: 7 * 86_400 });
   */
  async setLimit(route: Route, limit: LimitTerms): Promise<OwnerBatch> {
    const rules = await this.#changeable();
    return batchOf(
      this.#context,
      'Set a limit',
      rules,
      await limitChange(this.#context, rules, route, limit),
    );
  }

  async removeLimit(route: Route, token: string = ZERO_ADDRESS): Promise<OwnerBatch> {
    ensureRoute(route);
    const address = readAddressOn(this.#context.chainId, token, 'The token');
    const rules = await this.#changeable();
    const exists = rules.limits.some((limit) => limit.routeId === route.id && limit.token === address);
    ensure(exists, 'INVALID_ARGUMENT', 'The route has no limit for this token.');
    const calls = [callModule(rules.module, 'removeLimit', route.id, address)];
    return batchOf(this.#context, 'Remove a limit', rules, { calls, routes: [route] });
  }

  /** Makes the main route's approvals wait in the queue for this many seconds, up to 30 days. Zero ends the wait. */
  async setDelay(seconds: number): Promise<OwnerBatch> {
    const rules = await this.#changeable('a wait');
    const calls = [callModule(rules.module, 'setDelay', readDelay(seconds))];
    return batchOf(this.#context, 'Set the wait', rules, { calls });
  }

  /** Changes who may submit approvals, besides the owners. */
  async setSubmitters(change: ListChange & { isOpen?: boolean | undefined }): Promise<OwnerBatch> {
    const rules = await this.#changeable();
    const calls = listChange(this.#context, rules, 'submitters', change);
    if (change.isOpen !== undefined) calls.push(callModule(rules.module, 'setOpen', change.isOpen === true));
    ensure(calls.length > 0, 'INVALID_ARGUMENT', 'Say whom to add or remove, or whether anyone may submit.');
    return batchOf(this.#context, 'Change the submitters', rules, { calls });
  }

  /** Changes who may cancel an approval or pause the module alone, besides the owners. */
  async setGuardians(change: ListChange): Promise<OwnerBatch> {
    const rules = await this.#changeable('guardians');
    const calls = listChange(this.#context, rules, 'guardians', change);
    ensure(calls.length > 0, 'INVALID_ARGUMENT', 'Say whom to add or remove.');
    return batchOf(this.#context, 'Change the guardians', rules, { calls });
  }

  /** Changes the list of up to 200 payees. While `onlyPayees` is on, lighter routes may pay nobody else. */
  async setPayees(change: ListChange & { onlyPayees?: boolean | undefined }): Promise<OwnerBatch> {
    const rules = await this.#changeable('a list of payees');
    const calls = listChange(this.#context, rules, 'payees', change);
    const { onlyPayees } = change;
    ensure(
      onlyPayees === undefined || typeof onlyPayees === 'boolean',
      'INVALID_ARGUMENT',
      'onlyPayees is true or false.',
    );
    if (onlyPayees !== undefined) calls.push(callModule(rules.module, 'setOnlyPayees', onlyPayees));
    ensure(
      calls.length > 0,
      'INVALID_ARGUMENT',
      'Say whom to add or remove, or whether lighter routes may pay only those on the list.',
    );
    return batchOf(this.#context, 'Change the payees', rules, { calls });
  }

  /** Cancels one approval of this Safe, whoever has signed it, and whether or not its module is on. */
  async cancelApproval(approval: Approval): Promise<OwnerBatch> {
    const { connection } = this.#context;
    const { contract: module, moduleVersion } = this.#requestOf(approval);
    const rules = await this.rules();
    if ((await connection.codeAt(module)) !== '0x') this.#deployed.add(module);
    else await ensureDeployed(connection, moduleVersion === 1 ? 'safeModule' : 'safeModule2');
    const { name, calls } = this.cancel(approval);
    return batchOf(this.#context, name, rules, { calls, module });
  }

  /** The same calls as `cancelApproval`, at once. It asks the chain nothing, so its `powers` are empty. */
  cancel(approval: Approval): OwnerBatch {
    const { safe, contract: module, moduleVersion, nonce } = this.#requestOf(approval);
    // An approval for a clone that is yet to be made would work once it was.
    const calls = [
      ...(this.#deployed.has(module) ? [] : [creation(safe, moduleVersion)]),
      callModule(module, 'cancel', approval.route.id, nonce),
    ];
    const powers = { before: [], after: [], oldApprovals: [], warnings: [] };
    return fileOf(this.#context, { name: 'Cancel an approval', module, calls, powers }, [
      "Nobody's powers change.",
    ]);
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
      controller === this.#context.safe,
      'INVALID_ARGUMENT',
      `Only ${IN_TERMINAL ? `its controller, ${controller},` : controller} may revoke this key, and the Safe is ${this.#context.safe}.`,
    );
    const registry = await openRegistry(this.#context.connection, options.registry, key.params);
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
    return batchOf(this.#context, 'Revoke a key', await this.rules(), { calls, notes: [reach] });
  }

  #requestOf(approval: Approval) {
    ensureApproval(approval);
    const request = requestOf(approval);
    const { safe, chainId } = this.#context;
    ensure(
      request.kind === 'safeCalls' && request.safe === safe && request.chainId === String(chainId),
      'INVALID_ARGUMENT',
      'The approval is not for this Safe on this chain.',
    );
    return request;
  }

  /**
   * A clone obeys its Safe whether it is on or off. But a call to one that is not there would succeed and do nothing,
   * and rules in one that was never on are cleared when it is added.
   *
   * @param feature What the change needs that the first module lacks.
   */
  async #changeable(feature?: string): Promise<ModuleRules> {
    const { connection } = this.#context;
    const rules = await this.rules();
    const { module, moduleVersion, isDeployed, isEnabled } = rules;
    ensure(
      isDeployed &&
        (isEnabled ||
          moduleVersion === 1 ||
          (await connection.read((at) => moduleAt(connection, module).wasEnabled(at)))),
      'INVALID_ARGUMENT',
      IN_TERMINAL
        ? 'The Safe does not have the module. Start with oms safe add.'
        : 'The Safe is not set up for approvals. Start by setting a main route, on the Team screen.',
    );
    if (feature) ensureSecond(rules, feature);
    return rules;
  }
}
