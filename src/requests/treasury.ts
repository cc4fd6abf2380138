/** The requests that the `Treasury` example takes. */
import type { Hex } from '../curve/bytes.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { hasShape, struct } from './shapes.js';

const DOMAIN = { name: 'Treasury', version: '1' };
const PAYMENT = struct('address token,address to,uint256 amount,string memo');
const ROUTE_CHANGES = {
  ReplaceRoute: 'replaceRoute',
  RecoverRoute: 'recoverRoute',
  ReplaceRecoveryRoute: 'replaceRecoveryRoute',
} as const;

/** `method` is the contract's function. */
export type TreasuryRequest =
  | {
      readonly method: 'pay';
      readonly token: Hex;
      readonly to: Hex;
      readonly amount: bigint;
      readonly memo: string;
    }
  | { readonly method: (typeof ROUTE_CHANGES)[keyof typeof ROUTE_CHANGES]; readonly newRoute: Hex };

export function treasuryRequestOf(data: TypedData): TreasuryRequest | undefined {
  const { token, to, amount, memo, newRoute } = data.message as Record<
    'token' | 'to' | 'amount' | 'memo' | 'newRoute',
    Hex
  >;
  if (hasShape(data, DOMAIN, { Payment: PAYMENT }))
    return { method: 'pay', token, to, amount: BigInt(amount), memo };
  const change = Object.entries(ROUTE_CHANGES).find(([type]) =>
    hasShape(data, DOMAIN, { [type]: struct('bytes32 newRoute') }),
  );
  return change && { method: change[1], newRoute };
}
