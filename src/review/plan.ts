/** From the requests that we know to what they would do. */
import type { Approval } from '../approval/approval.js';
import type { Hex } from '../curve/bytes.js';
import { byKind, requestOf } from '../requests/kinds.js';
import type { Refund } from '../requests/safe-transaction.js';
import type { Action } from './actions.js';
import { decodeModuleCalls, decodeTransaction } from './decode.js';

export interface Plan {
  readonly holder: 'Safe' | 'Treasury';
  readonly address: Hex;
  readonly chainId: string;
  readonly actions: readonly Action[];
  readonly memo?: string;
  /** The Safe's own nonce, for a `SafeTx`. */
  readonly safeNonce?: bigint;
  readonly refund?: Refund | undefined;
}

const none = () => undefined;

const planFor = byKind<Plan | undefined>({
  safeCalls: ({ safe, chainId, calls, memo }) => ({
    holder: 'Safe',
    address: safe,
    chainId,
    memo,
    actions: decodeModuleCalls(safe, calls),
  }),
  treasury(request) {
    const base = { holder: 'Treasury', address: request.contract, chainId: request.chainId } as const;
    if (request.method !== 'pay')
      return { ...base, actions: [{ kind: request.method, route: request.newRoute }] };
    const { token, to, amount, memo } = request;
    return { ...base, memo, actions: [{ kind: 'pay', token, to, amount }] };
  },
  safeTransaction: ({ contract, chainId, operation, safeNonce, refund }) => ({
    holder: 'Safe',
    address: contract,
    chainId,
    actions: decodeTransaction(contract, operation),
    safeNonce,
    refund,
  }),
  cancellation: none,
  ownStruct: none,
  document: none,
  personal: none,
  typedData: none,
  digest: none,
});

/** The plan, if this is exactly a request to the module or to a Treasury, or a `SafeTx`. */
export const planOf = (approval: Approval) => planFor(requestOf(approval));
