/** What a signer should not miss in a plan. */
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Refund } from '../requests/safe-transaction.js';
import type { Action } from './actions.js';
import type { Facts } from './facts.js';
import type { Plan } from './plan.js';
import { showAddress, showAmount, showCount, showToken } from './words.js';

/** Any amount that large is more than there is, and tokens that count in 96 bits take their largest as endless. */
const isUnlimited = (amount: bigint) => amount >= 2n ** 128n - 1n || amount === 2n ** 96n - 1n;

/** It goes on from a subject, such as "Call 2". */
function dangerOf(action: Action, chainId: string, facts?: Facts): string | undefined {
  switch (action.kind) {
    case 'pay':
    case 'move':
      if (action.to === ZERO_ADDRESS) return 'pays the zero address, from which nothing comes back.';
      return action.to === action.token
        ? "pays the token's own contract, where tokens are usually lost."
        : undefined;
    case 'allow':
    case 'allowMore':
    case 'allowByPermit2':
    case 'allowAll':
      if (!(action.kind === 'allowAll' ? action.isAllowed : isUnlimited(action.amount))) return undefined;
      return `is an unlimited allowance: ${showAddress(action.spender, facts)} could take all of the Safe's holding of ${showToken(action.token, chainId, facts)}.`;
    case 'unreadable':
      return 'cannot be read. It could do anything that the Safe can: sign only if you know what its data means.';
    case 'delegatecall':
      return "is a delegatecall to code that is not Safe's own MultiSend. Whatever its data says, it could take everything and replace the owners.";
    case 'forbidden':
      return 'is to the Safe, its module or the zero address. The module refuses that, so the whole approval will fail.';
    default:
      return undefined;
  }
}

function refundWarning({ token, receiver, price, baseGas }: Refund, chainId: string, facts?: Facts): string {
  const who = receiver === ZERO_ADDRESS ? 'whoever sends it' : showAddress(receiver, facts);
  return `The Safe also pays a gas refund to ${who}, which is in no total: up to ${showAmount(price, token, chainId, facts)} for each unit of gas used, and for ${showCount(baseGas)} units more.`;
}

export function warningsOf({ actions, chainId, refund }: Plan, facts?: Facts): string[] {
  const dangers = actions.flatMap((action, i) => {
    const danger = dangerOf(action, chainId, facts);
    return danger ? [`${actions.length > 1 ? `Call ${i + 1}` : 'This'} ${danger}`] : [];
  });
  return refund ? [...dangers, refundWarning(refund, chainId, facts)] : dangers;
}
