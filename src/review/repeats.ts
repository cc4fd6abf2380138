/** An invoice that is paid twice has the same payee and amount both times. */
import type { Approval } from '../approval/approval.js';
import type { Facts } from './facts.js';
import { planOf } from './meaning.js';
import { showAddress, showAmount } from './words.js';

export function paymentsIn(approval: Approval) {
  const plan = planOf(approval);
  if (!plan) return [];
  const { chainId, actions } = plan;
  return actions.flatMap((action) =>
    action.kind === 'pay'
      ? { ...action, chainId, key: [chainId, action.token, action.to, action.amount].join() }
      : [],
  );
}

/** The payments that both make, each once, as in "250 USDC to Acme". */
export function repeatedPayments(approval: Approval, other: Approval, facts?: Facts): string[] {
  const earlier = new Set(paymentsIn(other).map(({ key }) => key));
  const repeated = paymentsIn(approval)
    .filter(({ key }) => earlier.has(key))
    .map(
      ({ amount, token, chainId, to }) =>
        `${showAmount(amount, token, chainId, facts)} to ${showAddress(to, facts)}`,
    );
  return [...new Set(repeated)];
}
