/** Where an approval stands: its state on the chain, its signatures, and whether its route can be trusted. */
import type { ComponentChildren } from 'preact';
import type { RouteReview } from '../../review/review.js';
import { isLive, stateLabel, type ApprovalState } from '../../review/state.js';
import { Notice } from '../ui/layout.js';
import { Lines } from './reading-card.js';

export const unknownState = (problem: string) => `Its state on the chain is not known. ${problem}`;

/** A state's name, and the sentences that follow it. */
export function wordsFor(of: ApprovalState): [string, string] {
  return [`${stateLabel(of)}.`, isLive(of) || of.isFinal ? of.reason : `${of.reason} This is not final.`];
}

/** A batch's members, unless they all stand as the batch does. */
function membersOf({ state, members = [] }: ApprovalState): string[] {
  if (members.every((member) => member.state === state)) return [];
  return members.map((member) => `Approval ${member.index + 1}: ${wordsFor(member).join(' ')}`);
}

function StateNotice({ of, isTrusted }: { of: ApprovalState; isTrusted: boolean }) {
  const { state, obstacle } = of;
  const isWell = (isLive(of) && !obstacle) || state === 'executed';
  const tone = !isWell ? 'caution' : isTrusted && state !== 'pending' ? 'good' : 'plain';
  const [name, rest] = wordsFor(of);
  return (
    <Notice tone={tone}>
      <strong>{name}</strong> {rest}
    </Notice>
  );
}

interface StandingProps {
  readonly review: RouteReview;
  readonly state: ApprovalState | undefined;
  readonly hasRouteFile: boolean;
  /** What to say of a route that nothing confirms, where no route file can be added. */
  readonly routeNote?: ComponentChildren;
}

function RouteTrust({ review: { status, pinned }, state, hasRouteFile, routeNote }: StandingProps) {
  if (status === 'other-route') return null;
  if (pinned)
    return (
      <Notice tone={status === 'invalid' ? 'plain' : 'good'}>
        {hasRouteFile
          ? 'The route matches the one that you trust.'
          : 'The chain confirms that this route is in force.'}
      </Notice>
    );
  // Its nonce is spent, so there is nothing left to decide.
  if (state?.transaction && state.isFinal) return null;
  if (routeNote) return <>{routeNote}</>;
  return (
    <Notice tone="caution">
      The route is the one that the sender chose. Add a route file that you trust, to check it.
    </Notice>
  );
}

export function Standing(props: StandingProps) {
  const { review, state } = props;
  const { status, summary, pinned } = review;
  const isFaulty = status === 'invalid' || status === 'other-route';
  // Anyone can make a route of their own, and sign all along it. That must not look like success.
  const tone = isFaulty ? 'bad' : status === 'approved' && pinned ? 'good' : 'plain';
  return (
    <>
      {/* A state says all that sound signatures would, and "Approved" must not stand beside "Cancelled". */}
      {(isFaulty || !state) && (
        <Notice tone={tone}>
          <strong>{summary}</strong>
        </Notice>
      )}
      {state && <StateNotice of={state} isTrusted={pinned && !isFaulty} />}
      {state && <Lines kind="totals" label="The state of each approval" lines={membersOf(state)} />}
      <RouteTrust {...props} />
    </>
  );
}
