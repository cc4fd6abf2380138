/** From the requests that we know to what they would do. */
import type { Hex } from '../curve/bytes.js';
import { safeCallsOf } from '../requests/safe.js';
import { sameFields, struct } from '../requests/shapes.js';
import { treasuryRequestOf } from '../requests/treasury.js';
import { accountOf, contentsOf } from '../typed-data/nested.js';
import type { TypedData } from '../typed-data/typed-data.js';
import type { Action } from './actions.js';
import { decodeModuleCalls, decodeTransaction } from './decode.js';

const SAFE_TX = struct(
  'address to,uint256 value,bytes data,uint8 operation,uint256 safeTxGas,uint256 baseGas,uint256 gasPrice,address gasToken,address refundReceiver,uint256 nonce',
);
type SafeTx = Record<'to' | 'gasToken' | 'refundReceiver', Hex> &
  Record<'value' | 'data' | 'operation' | 'baseGas' | 'gasPrice' | 'nonce', string>;

/** What a Safe pays for gas, beside its calls. A zero receiver is whoever sends the transaction. */
export interface Refund {
  readonly token: Hex;
  readonly receiver: Hex;
  readonly price: bigint;
  readonly baseGas: bigint;
}

export interface Plan {
  readonly holder: 'Safe' | 'Treasury';
  readonly address: Hex;
  readonly chainId: string;
  readonly actions: readonly Action[];
  readonly memo?: string;
  /** The Safe's own nonce, for a `SafeTx`. */
  readonly safeNonce?: string;
  readonly refund?: Refund | undefined;
}

/** The app's own struct, whether or not ERC-7739 has wrapped it. */
export function appStructOf(data: TypedData) {
  return (accountOf(data) && contentsOf(data)) ?? { type: data.primaryType, message: data.message };
}

/** The Safe is the domain's contract. The account in ERC-7739's wrapper is only one of its owners. */
function safeTxPlan(data: TypedData, address: Hex, chainId: string): Plan | undefined {
  const { type, message } = appStructOf(data);
  const hasSafeDomain = Object.keys(data.domain).length === 2;
  if (type !== 'SafeTx' || !sameFields(data.types[type], SAFE_TX) || !hasSafeDomain) return undefined;
  const tx = message as SafeTx;
  if (tx.operation !== '0' && tx.operation !== '1') return undefined;
  const operation = { to: tx.to, value: BigInt(tx.value), data: tx.data, isDelegate: tx.operation === '1' };
  const [price, baseGas] = [BigInt(tx.gasPrice), BigInt(tx.baseGas)];
  return {
    holder: 'Safe',
    address,
    chainId,
    actions: decodeTransaction(address, operation),
    safeNonce: tx.nonce,
    refund: price > 0n ? { token: tx.gasToken, receiver: tx.refundReceiver, price, baseGas } : undefined,
  };
}

function treasuryPlan(data: TypedData, address: Hex, chainId: string): Plan | undefined {
  const request = treasuryRequestOf(data);
  if (!request) return undefined;
  const base = { holder: 'Treasury', address, chainId } as const;
  if (request.method !== 'pay')
    return { ...base, actions: [{ kind: request.method, route: request.newRoute }] };
  const { token, to, amount, memo } = request;
  return { ...base, memo, actions: [{ kind: 'pay', token, to, amount }] };
}

function modulePlan(data: TypedData, chainId: string): Plan | undefined {
  const request = safeCallsOf(data);
  if (!request) return undefined;
  const { safe, calls, memo } = request;
  return { holder: 'Safe', address: safe, chainId, memo, actions: decodeModuleCalls(safe, calls) };
}

/** The plan, if this is exactly a request to the module or to a Treasury, or a `SafeTx`. */
export function planOf(data: TypedData | undefined): Plan | undefined {
  const chainId = data?.domain.chainId;
  const contract = data?.domain.verifyingContract as Hex | undefined;
  if (!data || chainId === undefined || contract === undefined) return undefined;
  return (
    modulePlan(data, chainId) ?? treasuryPlan(data, contract, chainId) ?? safeTxPlan(data, contract, chainId)
  );
}
