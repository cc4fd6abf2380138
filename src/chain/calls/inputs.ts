/** What a caller asks a Safe or an executor to do, checked against the chain and turned into calls. */
import { snapshot } from '../../base/arrays.js';
import { ensureForChain } from '../../base/chains.js';
import { ensure, ensureCount } from '../../base/errors.js';
import { excerpt, quote } from '../../base/text.js';
import { readAddressOn, ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { fitsSymbol, namesCoin } from '../../files/payment-columns.js';
import { MAX_CALLS, transferCall, type SafeCall } from '../../requests/calls.js';
import type { ContractRequest } from '../../requests/contract.js';
import { showAmount } from '../../review/words.js';
import type { Connection } from '../node/connection.js';
import { balanceOf, readTokens, unitsOf } from './tokens.js';

export const DEFAULT_LIFETIME = 7 * 86_400;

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

export interface RequestOptions {
  /** It is signed, and is public once executed. */
  readonly memo?: string | undefined;
  /** A week from now, and any wait on top, unless it is given. */
  readonly deadline?: ContractRequest['deadline'] | undefined;
}

/** A call, as ethers' `populateTransaction` gives it. */
export interface CallInput {
  readonly to: string;
  /** In wei. */
  readonly value?: bigint | undefined;
  readonly data?: string | undefined;
}

interface Holder {
  readonly noun: 'Safe' | 'executor';
  readonly address: Hex;
  readonly chainId: bigint;
  /** Any other addresses that are part of it. */
  readonly own: readonly Hex[];
}

export function readInputs(chainId: bigint, calls: readonly CallInput[]): SafeCall[] {
  return snapshot(calls, 'calls').map((call, i) => ({
    to: readAddressOn(chainId, call?.to, `Call ${i + 1}'s target`),
    value: call.value ?? 0n,
    data: call.data ?? '0x',
  }));
}

function ensureCalled(
  chainId: bigint,
  label: string,
  token: Hex,
  symbol: string | undefined,
  what: string,
): void {
  const isCoin = token === ZERO_ADDRESS;
  ensure(
    isCoin ? namesCoin(label, String(chainId)) : !symbol || fitsSymbol(label, symbol),
    'INVALID_ARGUMENT',
    `${what} says ${quote(excerpt(label))}, but would pay in ${isCoin ? "this chain's native coin" : `${quote(excerpt(symbol ?? ''))}, the token ${token}`}.`,
  );
}

export async function callsForPayments(
  connection: Connection,
  { noun, address, chainId, own }: Holder,
  payments: readonly Payment[],
): Promise<SafeCall[]> {
  const list = snapshot(payments, 'payments');
  ensureCount(list.length, MAX_CALLS, 'An approval', 'payments');
  const rows = list.map((payment, i) => {
    const what = payment?.row ? `Row ${payment.row}` : list.length > 1 ? `Payment ${i + 1}` : 'The payment';
    const to = readAddressOn(chainId, payment?.to, `${what}'s receiver`);
    const token = readAddressOn(chainId, payment.token ?? ZERO_ADDRESS, `${what}'s token`);
    ensureForChain(what, payment.chainId?.toString(), chainId);
    ensure(
      ![ZERO_ADDRESS, token, address, ...own].includes(to),
      'INVALID_ARGUMENT',
      `${what} is to the empty address, the token or the ${noun} itself, which is no payee.`,
    );
    return { what, to, token, amount: payment.amount, label: payment.label?.toString() };
  });

  const tokens = await readTokens(
    connection,
    rows.map(({ token }) => token),
  );
  const totals = new Map<Hex, bigint>();
  const calls = rows.map(({ what, to, token, amount, label }) => {
    if (label) ensureCalled(chainId, label, token, tokens.get(token)?.symbol, what);
    const units = unitsOf(amount, token, tokens, `${what}'s amount`);
    totals.set(token, units + (totals.get(token) ?? 0n));
    return transferCall(token, to, units);
  });
  // The simulation would find this too, but a token's own reason is often blank.
  for (const [token, total] of totals) {
    const balance = (await balanceOf(connection, token, address)) ?? total;
    const show = (units: bigint) => showAmount(units, token, String(chainId), { tokens });
    ensure(
      total <= balance,
      'INSUFFICIENT_FUNDS',
      `This pays ${show(total)}, and the ${noun} holds ${show(balance)}.`,
    );
  }
  return calls;
}
