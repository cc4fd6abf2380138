/** The requests that the `Treasury` example takes. */
import type { Hex } from '../curve/bytes.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { routeChangeOf, type RouteChange } from './route-change.js';
import { hasShape, struct } from './shapes.js';

const DOMAIN = { name: 'Treasury', version: '1' };
const PAYMENT = struct('address token,address to,uint256 amount,string memo');

/** `method` is the contract's function. */
export type TreasuryRequest =
  | {
      readonly method: 'pay';
      readonly token: Hex;
      readonly to: Hex;
      readonly amount: bigint;
      readonly memo: string;
    }
  | RouteChange;

export function treasuryRequestOf(data: TypedData): TreasuryRequest | undefined {
  if (!hasShape(data, DOMAIN, { Payment: PAYMENT })) return routeChangeOf(data, DOMAIN);
  const { token, to, amount, memo } = data.message as Record<'token' | 'to' | 'amount' | 'memo', Hex>;
  return { method: 'pay', token, to, amount: BigInt(amount), memo };
}
