/** The life of an approval. */
import { checkApproval, type Approval } from '../approval/approval.js';
import { whoIsNext } from '../approval/turn.js';
import { unless } from '../base/errors.js';
import { escapeText } from '../base/text.js';
import type { Hex } from '../curve/bytes.js';
import { termsOf } from '../requests/contract.js';
import { showTime } from './words.js';

export interface ApprovalState {
  /**
   * - `pending`: it needs more signatures.
   * - `ready`: it has them all.
   * - `executed`, `cancelled`, `expired`: these are final.
   * - `spent`: it was executed or cancelled, and the endpoint's logs do not say which.
   * - `dead`: no more signatures can make it work, as after a revocation. A route that returns revives it.
   */
  readonly state: 'pending' | 'ready' | 'executed' | 'cancelled' | 'expired' | 'spent' | 'dead';
  /** Why, for people. */
  readonly reason: string;
  /** The transaction that spent its nonce. */
  readonly transaction?: Hex | undefined;
  /** Whether its Safe or Treasury was seen to take this from its route. */
  readonly isRouteInForce?: boolean | undefined;
  /** Why its calls would fail now, such as a limit or a balance. That may pass. */
  readonly obstacle?: string | undefined;
}

/** As much as the approval itself can show. `now` is Unix time. */
export function stateWithoutChain(approval: Approval, now: number): ApprovalState {
  if (checkApproval(approval.route, approval) === 'invalid')
    return { state: 'dead', reason: 'Its signature does not match this request and these signers.' };
  const deadline = unless('INVALID_ARGUMENT', () => termsOf(approval))?.deadline;
  if (deadline !== undefined && deadline < now)
    return { state: 'expired', reason: `Its deadline was ${showTime(deadline)}.` };
  if (approval.next)
    return { state: 'pending', reason: escapeText(`It needs more signatures: ${whoIsNext(approval)}.`) };
  return { state: 'ready', reason: 'It has all its signatures.' };
}
