/** What a decline or a withdrawal in an inbox is worth. */
import type { Approval } from '../approval/approval.js';
import { IN_TERMINAL } from '../base/audience.js';

/** Said beside either, as neither stops anyone who has a copy. */
export function whatAdviceCannotDo({ signers, next }: Approval): string {
  if (!IN_TERMINAL)
    return `That only tells the team: it could still be ${next ? 'approved and ' : ''}executed. To be certain, have it stopped for good, below.`;
  if (!next)
    return 'That is only advice. It has all its signatures, so anyone who may submit it still can: only cancelling it on-chain is final.';
  const so = signers.length > 0 ? 'The signatures so far stay valid, and the rest' : 'The route';
  return `That is only advice. ${so} could still sign it: only cancelling it on-chain is final.`;
}
