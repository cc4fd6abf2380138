/** The route, step by step. */
import type { Member, RouteReview } from '../../review/review.js';
import { Card, Hint } from '../ui/layout.js';

type Shown = Omit<Member, 'state'> & { readonly state: Member['state'] | 'unsigned' };

const STATES: Record<Shown['state'], string> = {
  signed: 'Signed',
  next: 'Next',
  waiting: 'Waiting',
  skipped: 'Not needed',
  unproven: 'Not proven',
  unsigned: 'Not signed',
};

/** Once an approval is over, it is nobody's turn. */
const afterTheEnd = (member: Member): Shown =>
  member.state === 'next' || member.state === 'waiting' ? { ...member, state: 'unsigned' } : member;

function Step({ quorum, members, number }: { quorum: number; members: readonly Shown[]; number: number }) {
  const state = (['unproven', 'next', 'signed'] as const).find((each) =>
    members.some((member) => member.state === each),
  );
  const signed = members.filter((member) => member.state === 'signed').length;
  const progress = state === 'next' && signed > 0 ? `: needs ${quorum - signed} more` : '';
  // If the step can do without some of its keys, none of them is "next".
  const isChoice = quorum < members.length;
  const rule = isChoice ? `Any ${quorum} of ${members.length}` : `All ${quorum}`;
  return (
    <li class={state ?? 'waiting'} aria-current={state === 'next' ? 'step' : undefined}>
      <span class="dot" aria-hidden="true">
        {state === 'signed' ? '✓' : state === 'unproven' ? '!' : number}
      </span>
      {members.length > 1 && <span class="quorum">{rule + progress}</span>}
      {members.map((member) => (
        <div class={`member ${member.state}`}>
          <span class="state">{isChoice && member.state === 'next' ? 'May sign' : STATES[member.state]}</span>
          <bdi class="name">{member.name ?? 'No name'}</bdi>
          <code>{member.keyId}</code>
        </div>
      ))}
    </li>
  );
}

export function RouteCard({
  review: { steps, quorums, routeId },
  isOver,
}: {
  review: RouteReview;
  isOver: boolean;
}) {
  const members = isOver ? steps.map(afterTheEnd) : steps;
  return (
    <Card title="Route">
      <ol class="steps">
        {quorums.map((quorum, i) => (
          <Step quorum={quorum} members={members.filter(({ step }) => step === i + 1)} number={i + 1} />
        ))}
      </ol>
      <Hint>
        Names are only labels; the ids are what counts. The route's id is <code>{routeId}</code>
      </Hint>
    </Card>
  );
}
