/** The life of an approval, as far as it can be told with no chain. */
import type { Approval } from '../approval/approval.js';
import { Batch, verifyBatch } from '../approval/batch.js';
import { whoIsNext } from '../approval/turn.js';
import { ensure } from '../base/errors.js';
import { escapeText } from '../base/text.js';
import type { Hex } from '../curve/bytes.js';
import { termsIn } from '../requests/contract.js';
import { editionIn } from '../requests/kinds.js';
import { ownStatus } from './status.js';
import { showTime } from './words.js';

export interface ApprovalState {
  /**
   * - `pending`: it needs more signatures.
   * - `ready`: it has them all.
   * - `executed`, `cancelled`: its nonce is spent, in that way.
   * - `spent`: its nonce is spent, and the endpoint cannot show in which way.
   * - `expired`: its deadline has passed.
   * - `dead`: no more signatures can make this copy work, as things stand.
   */
  readonly state: 'pending' | 'ready' | 'executed' | 'cancelled' | 'expired' | 'spent' | 'dead';
  /**
   * Whether the chain shows that no copy of it can ever run from now on. Pay in another way only if it is
   * final, and is `cancelled`, `expired` or `dead`. For a batch, look at each member.
   */
  readonly isFinal?: boolean;
  /** Why, for people. */
  readonly reason: string;
  /** The transaction that spent its nonce. */
  readonly transaction?: Hex | undefined;
  /** Whether its contract was seen to take this from its route. */
  readonly isRouteInForce?: boolean | undefined;
  /** Why it would fail now, such as a limit, a balance or a wait. That may pass. */
  readonly obstacle?: string | undefined;
  /** Whether its Safe's wait has yet to be started, with `queueApproval`. */
  readonly mustQueue?: boolean | undefined;
  /** Once it is queued: the Unix time at which its wait ends. */
  readonly readyAt?: number | undefined;
  /** Whether it is for an epoch that has yet to come. It would then start to work, so nobody should sign it. */
  readonly isPremature?: boolean | undefined;
  /** For a batch: each of its approvals, with its place from 0. Those that were paid, or may have been, come first. */
  readonly members?: readonly (ApprovalState & { readonly index: number; readonly isFinal: boolean })[];
}

/** The SDK always says whether a state is final. */
export type State = ApprovalState & { readonly isFinal: boolean };

export const isLive = ({ state }: ApprovalState) => state === 'pending' || state === 'ready';
const mayBePaid = ({ state }: ApprovalState) => state === 'executed' || state === 'spent';

const NOTHING_TO_EXECUTE = ' It is an edition of the book, so there is nothing to execute.';
const CANCEL_FIRST = 'so cancel it before you pay in another way';

/** For what nothing can undo. */
export const dead = (why: string): State => ({
  state: 'dead',
  isFinal: true,
  reason: escapeText(`It cannot be executed: ${why}.`),
});

/** For what somebody could undo. Paying another way first could then pay twice. */
export const blocked = (why: string): State => ({
  ...dead(`${why}. It would work if that changed, ${CANCEL_FIRST}`),
  isFinal: false,
});

/** Any part of it may be what was damaged, its nonce and deadline too, so it shows nothing of the true one. */
export const DAMAGED: State = {
  state: 'dead',
  isFinal: false,
  reason: `This copy is damaged: its signature does not match its request and signers. A good copy could still be executed, ${CANCEL_FIRST}.`,
};

export const premature = (epoch: bigint, present: bigint): State => ({
  state: 'dead',
  isFinal: false,
  isPremature: true,
  reason: `It is for epoch ${epoch} of its route, which is in epoch ${present}. It does nothing now, and would start to work after a restart or a change of route. Do not sign it.`,
});

/** Throws if the chain shows that a signature would be in vain, or would lie in wait. */
export function ensureWorthSigning(state: ApprovalState | undefined): void {
  ensure(!state?.isFinal && !state?.isPremature, 'NOT_EXECUTABLE', `Nothing was signed. ${state?.reason}`);
}

/** One word for a state, which claims no more than is known. */
export function stateLabel({ state, isFinal, members = [] }: ApprovalState): string {
  if (state === 'dead' && members.some((member) => member.state === 'executed')) return 'Partly paid';
  if (state === 'dead' && !isFinal) return 'Blocked for now';
  return state.charAt(0).toUpperCase() + state.slice(1);
}

/** What the approval itself shows. None of it is final, since it may have been used. `now` is Unix time. */
export function ownState(approval: Approval, now: number): State {
  if (ownStatus(approval) === 'invalid') return DAMAGED;
  const deadline = approval.typedData && termsIn(approval.typedData)?.deadline;
  const [state, reason] =
    deadline !== undefined && deadline < now
      ? (['expired', `Its deadline was ${showTime(deadline)}.`] as const)
      : approval.next
        ? (['pending', escapeText(`It needs more signatures: ${whoIsNext(approval)}.`)] as const)
        : (['ready', `It has all its signatures.${editionIn(approval) ? NOTHING_TO_EXECUTE : ''}`] as const);
  return { state, isFinal: false, reason };
}

function wholeOf(members: readonly State[], isSound: boolean): Omit<State, 'isFinal'> {
  const [paid, ended] = [members.filter(mayBePaid), members.find((member) => !isLive(member))];
  const [first] = paid;
  if (first && members.every(({ state }) => state === first.state)) {
    const isTogether = members.every(({ transaction }) => transaction === first.transaction);
    return isTogether ? first : { state: 'executed', reason: 'Each of its approvals has been executed.' };
  }
  if (first) {
    const how = paid.some(({ state }) => state === 'spent')
      ? 'may have been'
      : paid.length > 1
        ? 'have been'
        : 'has been';
    const count = `${paid.length} of its ${members.length} approvals`;
    return {
      state: 'dead',
      reason: `${count} ${how} executed, so the batch cannot be. Do not pay those again.`,
    };
  }
  if (!isSound) return DAMAGED;
  if (!ended) return { state: 'ready', reason: 'It has all its signatures.' };
  const rest = members.some(isLive) ? ' The others can still be executed one by one.' : '';
  const reason = `It runs whole or not at all. Approval ${members.indexOf(ended) + 1}: ${ended.reason}${rest}`;
  return { state: ended.state, reason };
}

/** @param states Those of its requests. They carry no signatures, so a live one is `pending`. */
export function batchStateOf(batch: Batch, states: readonly State[]): State {
  const isSound = verifyBatch(batch.route, batch);
  const live = isSound ? ({ state: 'ready', reason: 'It has all its signatures.' } as const) : DAMAGED;
  const members = states.map((state) => (isLive(state) ? { ...state, ...live } : state));
  return {
    ...wholeOf(members, isSound),
    isFinal: members.every(({ state, isFinal }) => isFinal && (isSound || state === 'executed')),
    members: members
      .map((member, index) => ({ index, ...member }))
      .sort((a, b) => Number(mayBePaid(b)) - Number(mayBePaid(a))),
  };
}

export function stateWithoutChain(signed: Approval | Batch, now: number): State {
  if (!(signed instanceof Batch)) return ownState(signed, now);
  return batchStateOf(
    signed,
    signed.requests.map((request) => ownState(request, now)),
  );
}
