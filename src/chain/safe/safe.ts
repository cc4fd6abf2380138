/** A client for one Safe. It sends nothing: it starts approvals, and writes what the owners are to run. */
import type { Approval } from '../../approval/approval.js';
import { ensureRoute, type Route } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import { readAddressOn } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { requestOf, type Request } from '../../requests/kinds.js';
import { newNonce } from '../../requests/nonce.js';
import { requestSafeCalls } from '../../requests/safe.js';
import { showPeriod } from '../../review/words.js';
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
import { moduleAt, rehearseFor, whyNotInForce, type ModuleRules } from './module.js';
import { SafeOwners, type OwnNames } from './owners.js';
import { readQueue, type QueuedApproval } from './queue.js';

export class Safe {
  readonly #connection: Connection;
  readonly address: Hex;
  readonly chainId: bigint;
  /** The changes that only the Safe's owners can make. */
  readonly owners: SafeOwners;

  private constructor(connection: Connection, address: Hex, chainId: bigint, own: OwnNames) {
    this.#connection = connection;
    this.address = address;
    this.chainId = chainId;
    this.owners = SafeOwners.of(connection, address, chainId, own);
  }

  /** @internal */
  static async open(connection: Connection, address: string, own: OwnNames = {}): Promise<Safe> {
    const chainId = await connection.chainId();
    const safe = new Safe(connection, readAddressOn(chainId, address, "The Safe's address"), chainId, own);
    await safe.rules();
    return safe;
  }

  /** Where its module is, or will be, as of the last look at the chain. An upgrade moves it. */
  get module(): Hex {
    return this.owners.module;
  }

  /** The rules in force. */
  rules(): Promise<ModuleRules> {
    return this.owners.rules();
  }

  /** The approvals whose wait has begun, and that can still be executed. The oldest comes first. */
  async queued(): Promise<QueuedApproval[]> {
    return readQueue(this.#connection, this.address, await this.rules());
  }

  /**
   * `requestCalls`, for 1 to 250 transfers.
   *
   * @example
   * const approval = await safe.requestPayments(route, [{ to, amount: '250.00', token }], { memo: 'Invoice 42' });
   */
  async requestPayments(
    route: Route,
    payments: readonly Payment[],
    options?: RequestOptions,
  ): Promise<Approval> {
    const calls = await callsForPayments(
      this.#connection,
      { noun: 'Safe', address: this.address, chainId: this.chainId, own: [this.module] },
      payments,
    );
    return this.requestCalls(route, calls, options);
  }

  /**
   * Starts an approval of calls that will run all or none. It first checks the route and its limit, and
   * simulates the calls, so that nobody signs in vain.
   */
  async requestCalls(
    route: Route,
    calls: readonly CallInput[],
    options: RequestOptions = {},
  ): Promise<Approval> {
    ensureRoute(route);
    const connection = this.#connection;
    const [rules, now] = [await this.rules(), await connection.now()];
    const { module, moduleVersion } = rules;
    const delay = route.id === rules.routeId ? rules.delay : 0;
    const { memo = '', deadline = now + DEFAULT_LIFETIME + delay } = options;
    const request = {
      safe: this.address,
      moduleVersion,
      chainId: this.chainId,
      calls: readInputs(this.chainId, calls),
      memo,
      deadline,
    };
    const draft = requestSafeCalls(route, request);
    // What is simulated is what will be signed.
    const signed = requestOf(draft) as Request<'safeCalls'>;

    const refusal = whyNotInForce(rules, route.id);
    ensure(!refusal, 'WRONG_ROUTE', `The Safe would refuse this: ${refusal}.`);
    await ensureLive(connection, route);
    ensure(
      delay === 0 || signed.deadline > now + delay,
      'INVALID_ARGUMENT',
      `It would expire before its wait ends: the Safe makes this route's approvals wait ${showPeriod(BigInt(delay))}. Give a later deadline.`,
    );
    const { obstacle, gas = 0n } = await rehearseFor(connection, signed, route.id);
    ensure(!obstacle, 'REVERTED', `It would fail: ${obstacle}.`);
    if (moduleVersion === 1) return draft;

    const epoch = await connection.read((at) => moduleAt(connection, module).epochOf(route.id, at));
    return requestSafeCalls(route, {
      ...request,
      calls: signed.calls,
      nonce: newNonce(epoch, gasFloorFor(signed.calls, gas)),
    });
  }
}

/**
 * Connects to a Safe, with or without the module. A provider is enough.
 *
 * @param options Its `routes` and `addressBook` give the signers their names in the owners' files.
 * @example
 * const safe = await connectSafe(provider, address);
 */
export async function connectSafe(
  runner: Runner,
  address: string,
  options?: ChainOptions & OwnNames,
): Promise<Safe> {
  return Safe.open(new Connection(runner, options), address, options);
}
