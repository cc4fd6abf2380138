/** A request in one line, and the word for where it stands. */
import { Approval } from '../../approval/approval.js';
import type { Batch } from '../../approval/batch.js';
import { unless } from '../../base/errors.js';
import { excerpt, literal } from '../../base/text.js';
import { isExecutable } from '../../chain/lifecycle/execute.js';
import { ZERO_ADDRESS } from '../../curve/address.js';
import type { InboxItem } from '../../inbox/client/items.js';
import { termsOf } from '../../requests/contract.js';
import { requestOf, safeOf } from '../../requests/kinds.js';
import { moduleVersionAt } from '../../requests/safe.js';
import { doubtsOf } from '../../review/book.js';
import { isCancellation, slotOf, whatItCancels } from '../../review/cancelled.js';
import type { Facts } from '../../review/facts.js';
import { plansOf } from '../../review/meaning.js';
import { everyAction } from '../../review/nesting.js';
import type { Reading } from '../../review/reading.js';
import { requestsIn } from '../../review/sources.js';
import type { ApprovalState } from '../../review/state.js';
import { decimalsOf, nameOf, showAmount } from '../../review/words.js';
import type { Survey } from './team.js';

/** `reported` is a member's word that it was executed. `stuck` would fail now, and `blocked` cannot be signed or sent. */
export type Stage =
  | 'sign'
  | 'queue'
  | 'wait'
  | 'execute'
  | 'approved'
  | 'stuck'
  | 'blocked'
  | 'withdrawn'
  | 'reported'
  | 'executed'
  | 'cancelled'
  | 'spent'
  | 'expired'
  | 'dead';

export const deadlineOf = (approval: Approval) =>
  unless('INVALID_ARGUMENT', () => termsOf(approval))?.deadline;

/** What a person reads first. Its cautions are the review's warnings, and the notes that a team must not miss. */
export function gistOf(signed: Approval | Batch, reading: Reading, facts: Facts) {
  const plans = plansOf(requestsIn(signed));
  const [plan] = signed instanceof Approval ? plans : [];
  const isPayment =
    !!plan?.actions.every(({ kind }) => kind === 'pay') && plan.holder !== 'account' && !plan.refund;
  const [lone, other] = (isPayment && plan?.actions) || [];
  const doubts = facts.book ? doubtsOf(facts.book) : [];
  const isCaution = (note: string) => /^New: \d/.test(note) || doubts.includes(note);
  const slot = signed instanceof Approval && isCancellation(signed) && slotOf(signed);
  const cancelled = slot && whatItCancels(slot, facts);
  // A short form of an unknown address could be imitated, so the caution gives all of it.
  const title =
    plan && lone?.kind === 'pay' && !other
      ? `${showAmount(lone.amount, lone.token, plan.chainId, facts)} to ${nameOf(lone.to, facts) ?? (facts.book ? 'a new payee' : lone.to)}`
      : cancelled
        ? `Cancel a request${cancelled}`
        : reading.headline;
  const hasUnreadAmount = plans.some((each) =>
    everyAction(each).some((action) => {
      const token = 'token' in action ? action.token : 'value' in action && action.value && ZERO_ADDRESS;
      return token && decimalsOf(token, each.chainId, facts) === undefined;
    }),
  );
  return {
    title,
    memo: plan?.memo ? literal(excerpt(plan.memo)) : undefined,
    isPayment,
    hasUnreadAmount,
    cautions: [...reading.warnings, ...reading.notes.filter(isCaution)],
    reading: { ...reading, notes: reading.notes.filter((note) => !isCaution(note)) },
  };
}

export type Gist = ReturnType<typeof gistOf>;

/** Anyone can put a request in a team's inbox that is for an account of their own. */
export function otherAccountOf(signed: Approval | Batch, { account }: Survey): string | undefined {
  for (const request of requestsIn(signed).map(requestOf)) {
    if (!account || !('contract' in request)) continue;
    const address = request.kind === 'safeCalls' ? request.safe : request.contract;
    // A cancellation names the Safe's module, and not the Safe.
    const isOwn =
      address === account.address ||
      (request.kind === 'cancellation' && moduleVersionAt(account.address, address));
    if (!isOwn || request.chainId !== account.chainId) return address;
  }
  return undefined;
}

export function stageOfState(signed: Approval | Batch, of: ApprovalState, blockTime = 0): Stage {
  if (of.state === 'pending') return 'sign';
  if (of.state === 'dead' && !of.isFinal) return 'blocked';
  if (of.state !== 'ready') return of.state;
  if (of.mustQueue) return 'queue';
  if ((of.readyAt ?? 0) > blockTime) return 'wait';
  if (of.obstacle) return 'stuck';
  return isExecutable(signed) ? 'execute' : 'approved';
}

/** From the inbox's word and the account's queue, so that a list costs no request of its own to the chain. */
export function stageOfItem(
  { approval, chain, transaction, withdrawal }: InboxItem,
  { account, standing }: Survey,
) {
  const readyAt = standing?.queue.find(({ digest }) => digest === approval.digest)?.readyAt;
  function stage(): Stage {
    if (chain?.isFinal) return chain.state;
    if (transaction) return chain?.state === 'executed' ? 'executed' : 'reported';
    if (withdrawal) return 'withdrawn';
    if (chain) return chain.state === 'dead' ? 'blocked' : chain.state;
    if ((deadlineOf(approval) ?? Infinity) < Date.now() / 1000) return 'expired';
    if (approval.next) return 'sign';
    if (!isExecutable(approval)) return 'approved';
    if (
      !standing?.rules?.delay ||
      safeOf(approval) !== account?.address ||
      approval.route.id !== standing.main
    )
      return 'execute';
    return readyAt === undefined ? 'queue' : readyAt > standing.blockTime ? 'wait' : 'execute';
  }
  return { stage: stage(), readyAt };
}
