/** A Safe's own `SafeTx`, as of 1.3.0, which a route signs as one of the Safe's owners. */
import type { Hex } from '../curve/bytes.js';
import { appStructOf } from '../typed-data/nested.js';
import type { TypedData } from '../typed-data/typed-data.js';
import { sameFields, struct } from './shapes.js';

const SAFE_TX = struct(
  'address to,uint256 value,bytes data,uint8 operation,uint256 safeTxGas,uint256 baseGas,uint256 gasPrice,address gasToken,address refundReceiver,uint256 nonce',
);
type Fields = Record<'to' | 'gasToken' | 'refundReceiver', Hex> &
  Record<'value' | 'data' | 'operation' | 'baseGas' | 'gasPrice' | 'nonce', string>;

/** A call or a delegatecall. `to` has its checksum, and `data` is in lower case. */
export interface Operation {
  readonly to: Hex;
  readonly value: bigint;
  readonly data: string;
  readonly isDelegate: boolean;
}

/** What a Safe pays for gas, beside its calls. A zero receiver is whoever sends the transaction. */
export interface Refund {
  readonly token: Hex;
  readonly receiver: Hex;
  readonly price: bigint;
  readonly baseGas: bigint;
}

export interface SafeTransaction {
  readonly operation: Operation;
  readonly safeNonce: bigint;
  readonly refund: Refund | undefined;
}

/** The Safe is the domain's contract. The account in ERC-7739's wrapper is only one of its owners. */
export function safeTransactionOf(data: TypedData): SafeTransaction | undefined {
  const { type, message } = appStructOf(data);
  const hasSafeDomain = Object.keys(data.domain).length === 2;
  if (type !== 'SafeTx' || !sameFields(data.types[type], SAFE_TX) || !hasSafeDomain) return undefined;
  const tx = message as Fields;
  if (tx.operation !== '0' && tx.operation !== '1') return undefined;
  const [price, baseGas] = [BigInt(tx.gasPrice), BigInt(tx.baseGas)];
  return {
    operation: { to: tx.to, value: BigInt(tx.value), data: tx.data, isDelegate: tx.operation === '1' },
    safeNonce: BigInt(tx.nonce),
    refund: price > 0n ? { token: tx.gasToken, receiver: tx.refundReceiver, price, baseGas } : undefined,
  };
}
