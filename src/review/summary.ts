/** Many actions in few words. Every action is counted, so that a total can hide none. */
import { briefChain } from '../base/chains.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import type { Action } from './actions.js';
import type { Facts } from './facts.js';
import type { Plan } from './plan.js';
import { counted, listed, showAmount } from './words.js';

const MAX_HEADLINE_TOTALS = 3;

/** In the singular and the plural. What is most dangerous comes first. */
const GROUPS = {
  delegatecall: ['delegatecall', 'delegatecalls'],
  unreadable: ['call that cannot be read', 'calls that cannot be read'],
  upgrade: ['upgrade', 'upgrades'],
  administer: ["change to a contract's administration", "changes to contracts' administration"],
  relay: ['call that carries others', 'calls that carry others'],
  named: ['call read by your ABI', 'calls read by your ABI'],
  forbidden: ['call that will fail', 'calls that will fail'],
  rule: ['change of rules', 'changes of rules'],
  setPayee: ['change to the list of payees', 'changes to the list of payees'],
  restart: ['restart', 'restarts'],
  pause: ['pause', 'pauses'],
  allowance: ['allowance', 'allowances'],
  move: ['transfer from another account', 'transfers from other accounts'],
  sendItems: ['transfer of NFTs', 'transfers of NFTs'],
  revokeKey: ['revocation of a key', 'revocations of keys'],
  registry: ['entry in the registry', 'entries in the registry'],
  cancel: ['cancellation', 'cancellations'],
  pay: ['payment', 'payments'],
} as const;
type Group = keyof typeof GROUPS;

function groupOf(action: Action): Group {
  if ('spender' in action) return 'allowance';
  if (['registerKey', 'publishRoute', 'refreshRoute'].includes(action.kind)) return 'registry';
  return action.kind in GROUPS ? (action.kind as Group) : 'rule';
}

export const spansChains = (plans: readonly Plan[]) => new Set(plans.map(({ chainId }) => chainId)).size > 1;

type Outflow = { token: Hex; amount: bigint } | false;
const paid = (action: Action): Outflow => action.kind === 'pay' && action;
const sentWith =
  (group: Group) =>
  (action: Action): Outflow =>
    action.kind === group &&
    'value' in action &&
    !!action.value && { token: ZERO_ADDRESS, amount: action.value };

/** By chain and address, and never by symbol. */
function sums(plans: readonly Plan[], outflowOf: (action: Action) => Outflow, facts?: Facts) {
  const totals = new Map<string, { chainId: string; token: Hex; amount: bigint; count: number }>();
  for (const { chainId, actions } of plans) {
    for (const { token, amount } of actions.map(outflowOf).filter((outflow) => outflow !== false)) {
      const key = `${chainId} ${token}`;
      const soFar = totals.get(key) ?? { amount: 0n, count: 0 };
      totals.set(key, { chainId, token, amount: soFar.amount + amount, count: soFar.count + 1 });
    }
  }
  const namesChain = spansChains(plans);
  return [...totals.values()].map(({ chainId, token, amount, count }) => ({
    sum: showAmount(amount, token, chainId, facts) + (namesChain ? ` on ${briefChain(chainId)}` : ''),
    count,
  }));
}

export function totalsOf(plans: readonly Plan[], facts?: Facts): string[] {
  return [
    ...sums(plans, paid, facts).map(({ sum, count }) => `${sum} in ${counted(count, ...GROUPS.pay)}`),
    ...Object.entries(GROUPS).flatMap(([group, [one, many]]) =>
      sums(plans, sentWith(group as Group), facts).map(
        ({ sum, count }) => `${sum} with ${counted(count, one, many)}`,
      ),
    ),
  ];
}

/** Such as "1 allowance" and "2 payments totalling 5 USDC". */
export function partsOf(plans: readonly Plan[], facts?: Facts): string[] {
  const groups = plans.flatMap(({ actions }) => actions.map(groupOf));
  const totals = sums(plans, paid, facts).map(({ sum }) => sum);
  const total =
    totals.length > MAX_HEADLINE_TOTALS
      ? `in ${counted(totals.length, 'token')}`
      : `totalling ${listed(totals)}`;
  return Object.entries(GROUPS).flatMap(([group, [one, many]]) => {
    const count = groups.filter((each) => each === group).length;
    return count === 0 ? [] : [counted(count, one, many) + (group === 'pay' ? ` ${total}` : '')];
  });
}
