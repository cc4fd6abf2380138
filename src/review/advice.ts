/** What a decline or a withdrawal in an inbox is worth. */
import type { Approval } from '../approval/approval.js';

/** Said beside either, as neither stops anyone who has a copy. */
export function whatAdviceCannotDo({ signers, next }: Approval): string {
  if (!next)
    return 'That is only advice. It has all its signatures, so anyone who may submit it still can: only cancelling it on-chain is final.';
  const so = signers.length > 0 ? 'The signatures so far stay valid, and the rest' : 'The route';
  return `That is only advice. ${so} could still sign it: only cancelling it on-chain is final.`;
}
