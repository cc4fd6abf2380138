/** Why a transfer fails, from what the chain shows. Tokens each revert in their own way, and many in none. */
import { ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { transferIn, type SafeCall, type Transfer } from '../../requests/calls.js';
import { showAmount } from '../../review/words.js';
import type { Connection } from '../node/connection.js';
import { kindOf } from '../node/errors.js';
import { balanceOf, readTokens, saysYes } from './tokens.js';

async function refusesCoin(connection: Connection, from: Hex, { to, amount }: Transfer): Promise<boolean> {
  try {
    await connection.read((at) => connection.provider.call({ from, to, value: amount, ...at }));
    return false;
  } catch (error) {
    return kindOf(error) === 'revert';
  }
}

/** @param needed What the holder must have had of the token at the start, for this transfer and those before it. */
async function causeOf(
  connection: Connection,
  holder: Hex,
  transfer: Transfer,
  needed: bigint,
): Promise<string | undefined> {
  const { token, to } = transfer;
  const balance = (await balanceOf(connection, token, holder)) ?? needed;
  if (balance < needed) {
    const [chainId, tokens] = [String(await connection.chainId()), await readTokens(connection, [token])];
    const show = (units: bigint) => showAmount(units, token, chainId, { tokens });
    const lack =
      token === ZERO_ADDRESS ? 'there is too little of the native coin' : 'there are too few of the tokens';
    return `${lack} to pay with. It takes ${show(needed)}, and the balance is ${show(balance)}`;
  }
  if (token === ZERO_ADDRESS)
    return (await refusesCoin(connection, holder, transfer))
      ? `the payee ${to} is a contract that refuses the native coin`
      : undefined;
  if (await saysYes(connection, token, 'paused')) return `the token ${token} is paused`;
  for (const account of [to, holder]) {
    // The two largest stablecoins spell it differently.
    for (const method of ['isBlacklisted', 'isBlackListed'])
      if (await saysYes(connection, token, method, account))
        return `the token's issuer has blocked ${account}`;
  }
  return undefined;
}

/** @param failed The call that is known to have failed. Without it, each is looked at. */
export async function whyTransfersFail(
  connection: Connection,
  holder: Hex,
  calls: readonly SafeCall[],
  failed?: number,
): Promise<{ index: number; cause: string } | undefined> {
  const totals = new Map<Hex, bigint>();
  for (const [index, call] of calls.entries()) {
    const transfer = transferIn(call);
    // After any other call, the present state no longer shows what a transfer would meet.
    if (!transfer) return undefined;
    const needed = transfer.amount + (totals.get(transfer.token) ?? 0n);
    totals.set(transfer.token, needed);
    const cause =
      index === (failed ?? index) ? await causeOf(connection, holder, transfer, needed) : undefined;
    if (cause) return { index, cause };
  }
  return undefined;
}
