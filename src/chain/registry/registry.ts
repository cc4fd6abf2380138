/** A client for `OrderedRegistry`, on ethers and the TypeChain types. */
import type { TransactionReceipt } from 'ethers';
import { ensureApproval, evmSignature, type Approval } from '../../approval/approval.js';
import { Batch, ensureBatch, withHints } from '../../approval/batch.js';
import { certifyKey } from '../../approval/keys.js';
import { createRoute, ensureRoute, type Route } from '../../approval/route.js';
import { readHash, type BytesLike, type Hex } from '../../curve/bytes.js';
import { ensure, ensureCount } from '../../base/errors.js';
import type { ProgressOptions } from '../../base/progress.js';
import { checkMembers, MAX_SIGNERS } from '../../schemes/list.js';
import type { Params } from '../../schemes/params.js';
import { PublicKey, type CertifiedKey } from '../../schemes/public-key.js';
import type { Connection } from '../node/connection.js';
import { RegistryError, unlessReverted } from '../node/errors.js';
import { revocationMargin } from './gas.js';
import type { OrderedRegistry } from '../generated/contracts/OrderedRegistry.js';
import { OrderedRegistry__factory } from '../generated/factories/contracts/OrderedRegistry__factory.js';
import { Sender } from '../node/sender.js';

/** Where a key or a route stands in one registry. A route is `revoked` once a step lacks its quorum of live keys. */
export type RegistryStatus = 'unknown' | 'active' | 'revoked';

/** A key or a route, or only its id. */
type Ref<T> = T | BytesLike;

function idOf(ref: Ref<{ readonly id: Hex }>, what: string): Hex {
  return readHash(typeof ref === 'object' && ref !== null && 'id' in ref ? ref.id : ref, what);
}

/** One deployed registry. Methods that write wait for one confirmation: a block holds the transaction. */
export class Registry {
  readonly #connection: Connection;
  readonly #sender: Sender;
  readonly address: Hex;
  readonly params: Params;
  /** 2, or 1 for a registry that has neither routes with quorums nor hints. */
  readonly version: number;
  /** The typed contract, for events and gas estimates. Its errors are ethers' own. */
  readonly contract: OrderedRegistry;

  private constructor(connection: Connection, address: Hex, params: Params, version: number) {
    this.#connection = connection;
    this.#sender = new Sender(connection);
    this.address = address;
    this.params = params;
    this.version = version;
    this.contract = OrderedRegistry__factory.connect(address, connection.runner);
  }

  /** @internal */
  static at(connection: Connection, address: Hex, params: Params, version: number): Registry {
    return new Registry(connection, address, params, version);
  }

  async keyStatus(key: Ref<CertifiedKey>): Promise<RegistryStatus> {
    const found = await this.#findKey(idOf(key, 'A key id'));
    if (!found) return 'unknown';
    return found.revoked ? 'revoked' : 'active';
  }

  async routeStatus(route: Ref<Route>): Promise<RegistryStatus> {
    const found = await this.#findRoute(idOf(route, 'A route id'));
    if (!found) return 'unknown';
    return found.active ? 'active' : 'revoked';
  }

  /** Registers a key. If it is there already, nothing is sent and there is no receipt. */
  async registerKey(key: CertifiedKey): Promise<TransactionReceipt | undefined> {
    checkMembers(this.params, 'approval', [key]);
    await this.#sender.settle();
    return (await this.#isMissing(key)) ? this.#register(key) : undefined;
  }

  /**
   * Registers the keys that are missing, then the route. After an interruption, call it again.
   *
   * @returns the receipts of what was sent: none if the route was already there.
   */
  async publishRoute(route: Route, { onProgress }: ProgressOptions = {}): Promise<TransactionReceipt[]> {
    this.#ensureOurs(route);
    await this.#sender.settle();
    if ((await this.routeStatus(route)) === 'active') return [];

    // Look at every key first, so that nothing is spent on a route that cannot be created.
    const missing: CertifiedKey[] = [];
    for (const key of route.keys) {
      if (await this.#isMissing(key)) missing.push(key);
    }
    const sends = [
      ...missing.map((key) => () => this.#register(key)),
      () => this.#send(this.#creationOf(route)),
    ];
    const receipts: TransactionReceipt[] = [];
    for (const send of sends) {
      receipts.push(await send());
      onProgress?.(receipts.length, sends.length);
    }
    return receipts;
  }

  /**
   * Loads a route, revoked or not. Every proof and the id are checked again here, so a lying node
   * cannot pass off another route. Names are not on the chain.
   */
  async loadRoute(routeId: BytesLike, { onProgress }: ProgressOptions = {}): Promise<Route> {
    const id = readHash(routeId, 'A route id');
    const steps = await this.#stepsOf(id);
    const keyIds = steps.flatMap((step) => step.keyIds);
    ensureCount(keyIds.length, MAX_SIGNERS, 'A route', 'keys');
    const keys: CertifiedKey[] = [];
    for (const keyId of keyIds) {
      const [{ publicKey, controller }, proof] = await this.#connection.read((at) =>
        Promise.all([this.contract.getKey(keyId, at), this.contract.getProof(keyId, at)]),
      );
      keys.push(
        certifyKey(this.params, { publicKey: PublicKey.fromBytes(publicKey, 'evm'), controller, proof }),
      );
      onProgress?.(keys.length, keyIds.length);
    }
    const route = createRoute(
      this.params,
      steps.map((step) => ({ quorum: Number(step.quorum), keys: keys.splice(0, step.keyIds.length) })),
    );
    ensure(route.id === id, 'WRONG_ROUTE', `The node answered with keys that are not those of route ${id}.`);
    return route;
  }

  /** Revokes a key for good, and with it every approval that it signed. The wallet must be its controller. */
  async revokeKey(key: Ref<CertifiedKey>): Promise<TransactionReceipt> {
    const id = idOf(key, 'A key id');
    await this.#sender.settle();
    const [found, sender] = [await this.#findKey(id), await this.#sender.address()];
    if (!found) throw new RegistryError('UnknownKey', [id]);
    if (found.controller !== sender) throw new RegistryError('NotController', [id, sender]);
    return this.#send(this.contract.interface.encodeFunctionData('revokeKey', [id]));
  }

  /** Brings a route back to its flat price after an unrelated revocation. Anyone may. */
  async refreshRoute(route: Ref<Route>): Promise<TransactionReceipt> {
    const id = idOf(route, 'A route id');
    if (!(await this.#knownRoute(id)).active) throw new RegistryError('InactiveRoute', [id]);
    const keyIds = (await this.#stepsOf(id)).flatMap((step) => step.keyIds);
    return this.#send(
      this.contract.interface.encodeFunctionData('refreshRoute', [id]),
      revocationMargin(keyIds.length),
    );
  }

  /**
   * Asks the chain whether an approval is finished, valid and on a live route. Anyone can publish a
   * route, so for an approval that someone else sent you, pass the route that you trust.
   */
  async verify(approval: Approval, route?: Ref<Route>): Promise<boolean> {
    ensureApproval(approval);
    const routeId = idOf(route ?? approval.route, 'A route id');
    this.#ensureSupported(approval.route);
    if (approval.next) return false;
    return this.#connection.read((at) =>
      this.contract.verify(routeId, approval.digest, evmSignature(approval), at),
    );
  }

  /** `verify`, for a folded batch. */
  async verifyBatch(batch: Batch, route?: Ref<Route>): Promise<boolean> {
    ensureBatch(batch);
    const routeId = idOf(route ?? batch.route, 'A route id');
    this.#ensureSupported(batch.route);
    ensure(
      this.version >= 2 || !batch.folded.hints,
      'UNSUPPORTED_VERSION',
      `The registry at ${this.address} is of version 1, which takes no hints.`,
    );
    const folded = (this.version >= 2 ? withHints(batch) : batch).folded.toHex('evm');
    return this.#connection.read((at) => this.contract.verifyBatch(routeId, [...batch.digests], folded, at));
  }

  /**
   * The keys that signed and have been revoked since. One is enough to kill an approval, finished or not.
   * If the route is still active, start again: `requestApproval(route, approval.typedData)`.
   */
  async revokedSigners(signed: Approval | Batch): Promise<CertifiedKey[]> {
    if (!(signed instanceof Batch)) ensureApproval(signed);
    const revoked: CertifiedKey[] = [];
    for (const key of signed.signers) if ((await this.keyStatus(key)) === 'revoked') revoked.push(key);
    return revoked;
  }

  // A node may strip what a call reverted with, so each refusal is worked out here from a read.

  #findKey(id: Hex) {
    return unlessReverted(this.#connection.read((at) => this.contract.getKey(id, at)));
  }

  #findRoute(id: Hex) {
    return unlessReverted(this.#connection.read((at) => this.contract.getRoute(id, at)));
  }

  async #knownRoute(id: Hex) {
    const found = await this.#findRoute(id);
    if (!found) throw new RegistryError('UnknownRoute', [id]);
    return found;
  }

  /** A registry gives no key ids for a route with quorums, and one of version 1 has no steps to give. */
  async #stepsOf(id: Hex): Promise<{ quorum: bigint; keyIds: string[] }[]> {
    const { keyIds } = await this.#knownRoute(id);
    if (keyIds.length > 0) return [...keyIds].map((keyId) => ({ quorum: 1n, keyIds: [keyId] }));
    const steps = await this.#connection.read((at) => this.contract.getSteps(id, at));
    return [...steps].map((step) => ({ quorum: step.quorum, keyIds: [...step.keyIds] }));
  }

  async #isMissing(key: CertifiedKey): Promise<boolean> {
    const status = await this.keyStatus(key);
    if (status === 'revoked') throw new RegistryError('RevokedKey', [key.id]);
    return status === 'unknown';
  }

  #ensureOurs(route: Route): void {
    ensureRoute(route);
    ensure(
      route.params.id === this.params.id,
      'WRONG_PARAMS',
      "The route was made for other parameters than the registry's.",
    );
    this.#ensureSupported(route);
  }

  #ensureSupported(route: Route): void {
    ensure(
      route.isPlain || this.version >= 2,
      'UNSUPPORTED_VERSION',
      `The registry at ${this.address} is of version 1, which has no routes with quorums. Use the shared registry, or deploy a new one for the same parameters.`,
    );
  }

  #creationOf({ isPlain, keys, steps }: Route): string {
    const idsOf = (members: readonly CertifiedKey[]) => members.map(({ id }) => id);
    const calls = this.contract.interface;
    if (isPlain) return calls.encodeFunctionData('createRoute', [idsOf(keys)]);
    return calls.encodeFunctionData('createQuorumRoute', [
      steps.map((step) => ({ quorum: step.quorum, keyIds: idsOf(step.keys) })),
    ]);
  }

  #register({ publicKey, controller, proof }: CertifiedKey): Promise<TransactionReceipt> {
    return this.#send(
      this.contract.interface.encodeFunctionData('registerKey', [publicKey.toHex('evm'), controller, proof]),
    );
  }

  #send(data: string, extraGas?: bigint): Promise<TransactionReceipt> {
    return this.#sender.send({ to: this.address, data }, extraGas);
  }
}
