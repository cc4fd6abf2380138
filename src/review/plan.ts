/** A request as the actions that it would take, whoever holds the money. */
import type { Hex } from '../curve/bytes.js';
import type { Request } from '../requests/kinds.js';
import { moduleAddressOf } from '../requests/safe.js';
import type { Refund } from '../requests/safe-transaction.js';
import type { Action, Relay } from './actions.js';
import { decodeExecutorCalls, decodeModuleCalls, decodeTransaction } from './decode.js';
import { warn, type Warning } from './warning.js';

export interface Plan {
  /** It is a relay only while one of that relay's calls is judged. */
  readonly holder: 'Safe' | 'executor' | 'Treasury' | 'account' | Relay['name'];
  /** Absent if the holder is whoever signs. */
  readonly address: Hex | undefined;
  readonly chainId: string;
  readonly actions: readonly Action[];
  readonly memo?: string;
  /** For an executor: the route that is asked to sign. */
  readonly route?: Hex;
  /** The Safe's own nonce, for a `SafeTx`. */
  readonly safeNonce?: bigint;
  readonly refund?: Refund | undefined;
  /** What the request does, or leaves open, beyond its actions. */
  readonly caveats?: readonly Warning[];
}

export function ofSafeCalls({ safe, moduleVersion, chainId, calls, memo }: Request<'safeCalls'>): Plan {
  const other = moduleAddressOf(safe, moduleVersion === 1 ? 2 : 1);
  const caveats = calls.some(({ to }) => to === other)
    ? warn(
        'control',
        `It calls the Safe's other OrderedSafeModule, ${other}, whose rules are for the owners to set. No route has a reason to.`,
      )
    : [];
  const actions = decodeModuleCalls(safe, moduleVersion, calls);
  return { holder: 'Safe', address: safe, chainId, memo, actions, caveats };
}

export function ofExecutor(request: Request<'executor'>, route: Hex): Plan {
  const base = { holder: 'executor', address: request.contract, chainId: request.chainId, route } as const;
  if (request.method !== 'execute')
    return { ...base, actions: [{ kind: request.method, route: request.newRoute }] };
  return { ...base, memo: request.memo, actions: decodeExecutorCalls(request.contract, request.calls) };
}

export function ofTreasury(request: Request<'treasury'>): Plan {
  const base = { holder: 'Treasury', address: request.contract, chainId: request.chainId } as const;
  if (request.method !== 'pay')
    return { ...base, actions: [{ kind: request.method, route: request.newRoute }] };
  const { token, to, amount, memo } = request;
  return { ...base, memo, actions: [{ kind: 'pay', token, to, amount }] };
}

export function ofSafeTransaction(request: Request<'safeTransaction'>): Plan {
  const { contract, chainId, operation, safeNonce, refund } = request;
  const actions = decodeTransaction(contract, operation);
  return { holder: 'Safe', address: contract, chainId, actions, safeNonce, refund };
}

const ALLOWANCES = {
  allowance: 'allow',
  permit2Allowance: 'allowByPermit2',
  permit2Transfer: 'allowOnce',
} as const;

export function ofPermit({ form, owner, taker, grants, chainId, hasWitness }: Request<'permit'>): Plan {
  const base = { holder: 'account', address: owner, chainId } as const;
  if (form === 'transfer')
    return {
      ...base,
      actions: grants.map((grant) => ({ kind: 'pay', to: taker, ...grant })),
      caveats: warn(
        'power',
        `This signature is like a cheque to ${taker}: the token pays it with no further approval.`,
      ),
    };
  return {
    ...base,
    actions: grants.map((grant) => ({ kind: ALLOWANCES[form], spender: taker, ...grant })),
    caveats: hasWitness
      ? warn(
          'power',
          "It also carries an app's own terms, which were not read. Only the spender enforces them.",
        )
      : [],
  };
}
