/** A client for one Safe. It sends nothing: it starts approvals, and writes what the owners are to run. */
import type { Approval } from '../../approval/approval.js';
import { ensureRoute, type Route } from '../../approval/route.js';
import { snapshot } from '../../base/arrays.js';
import { ensureForChain } from '../../base/chains.js';
import { ensure, ensureCount } from '../../base/errors.js';
import { excerpt, quote } from '../../base/text.js';
import { readAddressOn, ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { fitsSymbol, namesCoin } from '../../files/payment-columns.js';
import type { ContractRequest } from '../../requests/contract.js';
import { requestOf, type Request } from '../../requests/kinds.js';
import { newNonce } from '../../requests/nonce.js';
import { MAX_CALLS, requestSafeCalls, transferCall, transferIn, type SafeCall } from '../../requests/safe.js';
import { showAmount, showPeriod } from '../../review/words.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import { moduleAt, rehearseFor, whyNotInForce, type ModuleRules } from './module.js';
import type { Runner } from '../node/runner.js';
import { SafeOwners, type OwnNames } from './owners.js';
import { ensureLive } from './route-changes.js';
import { gasFloorFor } from '../calls/rehearsal.js';
import { readQueue, type QueuedApproval } from './queue.js';
import { balanceOf, readTokens, unitsOf } from '../calls/tokens.js';

const DEFAULT_LIFETIME = 7 * 86_400;

export interface Payment {
  readonly to: string;
  /** In whole tokens, as in "1250.50". The decimals are read from the chain. */
  readonly amount: string;
  /** Leave it out, or give the zero address, for the native coin. */
  readonly token?: string | undefined;
  /** Its row in a file, for errors to name. */
  readonly row?: number | undefined;
  /** The chain that it is meant for. Any other is refused. */
  readonly chainId?: string | undefined;
  /** What the payer calls the token, such as "USDC". A token with another symbol is refused. */
  readonly label?: string | undefined;
}

export interface SafeRequestOptions {
  /** It is signed, and is public once executed. */
  readonly memo?: string | undefined;
  /** A week after the Safe's delay would end, unless it is given. */
  readonly deadline?: ContractRequest['deadline'] | undefined;
}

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
    options?: SafeRequestOptions,
  ): Promise<Approval> {
    const connection = this.#connection;
    const list = snapshot(payments, 'payments');
    ensureCount(list.length, MAX_CALLS, 'An approval', 'payments');
    const rows = list.map((payment, i) => {
      const what = payment?.row ? `Row ${payment.row}` : list.length > 1 ? `Payment ${i + 1}` : 'The payment';
      const to = readAddressOn(this.chainId, payment?.to, `${what}'s receiver`);
      const token = readAddressOn(this.chainId, payment.token ?? ZERO_ADDRESS, `${what}'s token`);
      ensureForChain(what, payment.chainId?.toString(), this.chainId);
      ensure(
        ![ZERO_ADDRESS, token, this.address, this.module].includes(to),
        'INVALID_ARGUMENT',
        `${what} is to the zero address, the token, the Safe or its module, which is no payee.`,
      );
      return { what, to, token, amount: payment.amount, label: payment.label?.toString() };
    });

    const tokens = await readTokens(
      connection,
      rows.map(({ token }) => token),
    );
    const totals = new Map<Hex, bigint>();
    const calls = rows.map(({ what, to, token, amount, label }) => {
      if (label) this.#ensureCalled(label, token, tokens.get(token)?.symbol, what);
      const units = unitsOf(amount, token, tokens, `${what}'s amount`);
      totals.set(token, units + (totals.get(token) ?? 0n));
      return transferCall(token, to, units);
    });
    // The simulation would find this too, but a token's own reason is often blank.
    for (const [token, total] of totals) {
      const balance = (await balanceOf(connection, token, this.address)) ?? total;
      const show = (units: bigint) => showAmount(units, token, String(this.chainId), { tokens });
      ensure(
        total <= balance,
        'INSUFFICIENT_FUNDS',
        `This pays ${show(total)}, and the Safe holds ${show(balance)}.`,
      );
    }
    return this.requestCalls(route, calls, options);
  }

  #ensureCalled(label: string, token: Hex, symbol: string | undefined, what: string): void {
    const isCoin = token === ZERO_ADDRESS;
    ensure(
      isCoin ? namesCoin(label, String(this.chainId)) : !symbol || fitsSymbol(label, symbol),
      'INVALID_ARGUMENT',
      `${what} says ${quote(excerpt(label))}, but would pay in ${isCoin ? "this chain's native coin" : `${quote(excerpt(symbol ?? ''))}, the token ${token}`}.`,
    );
  }

  /**
   * Starts an approval of calls that will run all or none. It first checks the route and its limit, and
   * simulates the calls, so that nobody signs in vain.
   */
  async requestCalls(
    route: Route,
    calls: readonly SafeCall[],
    options: SafeRequestOptions = {},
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
      calls: snapshot(calls, 'calls').map((call, i) => ({
        to: readAddressOn(this.chainId, call?.to, `Call ${i + 1}'s target`),
        value: call.value,
        data: call.data,
      })),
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
    const floor = signed.calls.every(transferIn) ? 0n : gasFloorFor(gas);
    return requestSafeCalls(route, { ...request, calls: signed.calls, nonce: newNonce(epoch, floor) });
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
