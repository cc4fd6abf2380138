/** A client for one executor. It sends nothing: it starts approvals, after checking that they would work. */
import type { Approval } from '../../approval/approval.js';
import { ensureRoute, type Route } from '../../approval/route.js';
import { briefChain } from '../../base/chains.js';
import { ensure } from '../../base/errors.js';
import { readAddressOn } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { requestOfExecutor, type ExecutorRequest } from '../../requests/executor.js';
import { requestOf, type Request } from '../../requests/kinds.js';
import { newNonce } from '../../requests/nonce.js';
import type { ExecutorRoutes } from '../../review/facts.js';
import {
  callsForPayments,
  DEFAULT_LIFETIME,
  readInputs,
  type CallInput,
  type Payment,
  type RequestOptions,
} from '../calls/inputs.js';
import { gasFloorFor } from '../calls/rehearsal.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import type { Runner } from '../node/runner.js';
import { ensureLive } from '../registry/live.js';
import { executorAt, rehearseAt, routesOf } from './contract.js';

type ChangeOptions = Pick<RequestOptions, 'deadline'>;

export class Executor {
  readonly #connection: Connection;
  /** It is the same on every chain. Where it is created later, it starts with its first two routes. */
  readonly address: Hex;
  readonly chainId: bigint;

  private constructor(connection: Connection, address: Hex, chainId: bigint) {
    this.#connection = connection;
    this.address = address;
    this.chainId = chainId;
  }

  /** @internal */
  static async open(connection: Connection, address: string): Promise<Executor> {
    const chainId = await connection.chainId();
    const executor = new Executor(
      connection,
      readAddressOn(chainId, address, "The executor's address"),
      chainId,
    );
    await executor.routes();
    return executor;
  }

  /** The routes in force. Check both: whoever has the recovery route can appoint any other. */
  async routes(): Promise<ExecutorRoutes> {
    const routes = await routesOf(this.#connection, this.address);
    ensure(
      routes,
      'NOT_AN_EXECUTOR',
      `There is no executor at ${this.address} on ${briefChain(this.chainId)}.`,
    );
    return routes;
  }

  /**
   * Starts an approval of calls that will run all or none. It rehearses them first, so that nobody signs in vain.
   *
   * @example
   * const approval = await executor.requestCalls(route, [await pool.setFee.populateTransaction(30)], { memo: 'Vote 12' });
   */
  async requestCalls(
    route: Route,
    calls: readonly CallInput[],
    options: RequestOptions = {},
  ): Promise<Approval> {
    ensureRoute(route);
    const { routeId } = await this.routes();
    ensure(
      route.id === routeId,
      'WRONG_ROUTE',
      `The executor takes calls only from its main route, which is ${routeId}.`,
    );
    const request = {
      method: 'execute',
      calls: readInputs(this.chainId, calls),
      memo: options.memo ?? '',
    } as const;
    // What is rehearsed is what will be signed.
    const signed = requestOf(await this.#request(route, request, options)) as Request<'executor'> &
      typeof request;
    const { obstacle, gas = 0n } = await rehearseAt(this.#connection, this.address, signed.calls);
    ensure(!obstacle, 'REVERTED', `It would fail: ${obstacle}.`);
    return this.#request(route, signed, options, gasFloorFor(signed.calls, gas));
  }

  /** `requestCalls`, for 1 to 250 transfers. */
  async requestPayments(
    route: Route,
    payments: readonly Payment[],
    options?: RequestOptions,
  ): Promise<Approval> {
    const holder = { noun: 'executor', address: this.address, chainId: this.chainId, own: [] } as const;
    return this.requestCalls(route, await callsForPayments(this.#connection, holder, payments), options);
  }

  /**
   * Starts the approval of a new main route. It voids the old one's approvals for good.
   *
   * @param by The route that is to sign: the main one, or the recovery route.
   */
  async requestNewRoute(by: Route, newRoute: Route, options: ChangeOptions = {}): Promise<Approval> {
    ensureRoute(by);
    const { routeId, recoveryRouteId } = await this.routes();
    ensure(
      by.id === routeId || by.id === recoveryRouteId,
      'WRONG_ROUTE',
      "Only the executor's main route or its recovery route can set a new main route.",
    );
    await this.#ensureFit(newRoute, recoveryRouteId);
    return this.#request(
      by,
      { method: by.id === routeId ? 'replaceRoute' : 'recoverRoute', newRoute: newRoute.id },
      options,
    );
  }

  /** Starts the approval by which the recovery route appoints its own successor. */
  async requestNewRecoveryRoute(by: Route, newRoute: Route, options: ChangeOptions = {}): Promise<Approval> {
    ensureRoute(by);
    const { routeId, recoveryRouteId } = await this.routes();
    ensure(
      by.id === recoveryRouteId,
      'WRONG_ROUTE',
      `Only the recovery route, ${recoveryRouteId}, can name its successor.`,
    );
    await this.#ensureFit(newRoute, routeId);
    ensure(
      newRoute.keys.every(({ controller }) => controller !== this.address),
      'INVALID_ARGUMENT',
      'The executor controls a key of this route, so its main route could revoke that key and end recovery.',
    );
    return this.#request(by, { method: 'replaceRecoveryRoute', newRoute: newRoute.id }, options);
  }

  async #ensureFit(newRoute: Route, other: Hex): Promise<void> {
    await ensureLive(this.#connection, newRoute);
    ensure(newRoute.id !== other, 'INVALID_ARGUMENT', 'The main route and the recovery route must differ.');
  }

  async #request(
    route: Route,
    request: ExecutorRequest,
    options: ChangeOptions,
    gas = 0n,
  ): Promise<Approval> {
    const { address: executor, chainId } = this;
    const connection = this.#connection;
    await ensureLive(connection, route);
    const { deadline = (await connection.now()) + DEFAULT_LIFETIME } = options;
    const epoch = await connection.read((at) => executorAt(connection, executor).epochOf(route.id, at));
    return requestOfExecutor(route, request, { executor, chainId, deadline, nonce: newNonce(epoch, gas) });
  }
}

/**
 * Connects to an executor, and checks that it is a genuine one. A provider is enough.
 *
 * @example
 * const executor = await connectExecutor(provider, address);
 */
export async function connectExecutor(
  runner: Runner,
  address: string,
  options?: ChainOptions,
): Promise<Executor> {
  return Executor.open(new Connection(runner, options), address);
}
