/** A client for `OrderedRegistry`, on ethers and the TypeChain types. */
import type { TransactionReceipt } from 'ethers';
import { ensureApproval, evmSignature, type Approval } from '../approval/approval.js';
import { ensureBatch, type Batch } from '../approval/batch.js';
import { certifyKey } from '../approval/keys.js';
import { createRoute, ensureRoute, type Route } from '../approval/route.js';
import { readHash, type BytesLike, type Hex } from '../curve/bytes.js';
import { ensure, ensureCount } from '../base/errors.js';
import type { ProgressOptions } from '../base/progress.js';
import { checkMembers, MAX_SIGNERS } from '../schemes/list.js';
import type { Params } from '../schemes/params.js';
import { PublicKey, type CertifiedKey } from '../schemes/public-key.js';
import type { Connection } from './connection.js';
import { RegistryError, unlessReverted } from './errors.js';
import { revocationMargin } from './gas.js';
import type { OrderedRegistry } from './generated/contracts/OrderedRegistry.js';
import { OrderedRegistry__factory } from './generated/factories/contracts/OrderedRegistry__factory.js';
import { Sender } from './sender.js';

/** Where a key or a route stands in one registry. A route is `revoked` once any of its keys is. */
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
  /** The typed contract, for events and gas estimates. Its errors are ethers' own. */
  readonly contract: OrderedRegistry;

  private constructor(connection: Connection, address: Hex, params: Params) {
    this.#connection = connection;
    this.#sender = new Sender(connection);
    this.address = address;
    this.params = params;
    this.contract = OrderedRegistry__factory.connect(address, connection.runner);
  }

  /** @internal */
  static at(connection: Connection, address: Hex, params: Params): Registry {
    return new Registry(connection, address, params);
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
    const keyIds = route.keys.map((key) => key.id);
    const steps = [
      ...missing.map((key) => () => this.#register(key)),
      () => this.#send(this.contract.interface.encodeFunctionData('createRoute', [keyIds])),
    ];
    const receipts: TransactionReceipt[] = [];
    for (const step of steps) {
      receipts.push(await step());
      onProgress?.(receipts.length, steps.length);
    }
    return receipts;
  }

  /**
   * Loads a route, revoked or not. Every proof and the id are checked again here, so a lying node
   * cannot pass off another route. Names are not on the chain.
   */
  async loadRoute(routeId: BytesLike, { onProgress }: ProgressOptions = {}): Promise<Route> {
    const id = readHash(routeId, 'A route id');
    const { keyIds } = await this.#knownRoute(id);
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
    const route = createRoute(this.params, keys);
    ensure(route.id === id, 'WRONG_ROUTE', `The node answered with keys that are not those of route ${id}.`);
    return route;
  }

  /** Revokes a key for good, and with it every route that holds it. The wallet must be its controller. */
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
    const { keyIds, active } = await this.#knownRoute(id);
    if (!active) throw new RegistryError('InactiveRoute', [id]);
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
    if (approval.next) return false;
    return this.#connection.read((at) =>
      this.contract.verify(routeId, approval.digest, evmSignature(approval), at),
    );
  }

  /** `verify`, for a folded batch. */
  async verifyBatch(batch: Batch, route?: Ref<Route>): Promise<boolean> {
    ensureBatch(batch);
    const routeId = idOf(route ?? batch.route, 'A route id');
    return this.#connection.read((at) =>
      this.contract.verifyBatch(routeId, [...batch.digests], batch.folded.toHex('evm'), at),
    );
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
