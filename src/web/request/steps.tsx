/** Who signs, step by step. */
import type { Member } from '../../review/review.js';

type Person = Omit<Member, 'state'> & { readonly state?: Member['state'] | undefined };

const STATES: Record<Member['state'], string> = {
  signed: 'Approved',
  next: 'Next',
  waiting: 'Later',
  skipped: 'Not needed',
  unproven: 'Not proven',
};

/** Whether a name is from a book that is a former route's, or only the inbox's word. */
const isInDoubt = (source: string | undefined) => /former|unverified/.test(source ?? '');

interface StepsProps {
  readonly people: readonly Person[];
  readonly quorums: readonly number[];
  /** Once a request is over, it is nobody's turn. */
  readonly isOver?: boolean;
  readonly withIds?: boolean;
}

export function Steps({ people, quorums, isOver, withIds }: StepsProps) {
  return (
    <ol class="steps">
      {quorums.map((quorum, i) => {
        const members = people.filter(({ step }) => step === i + 1);
        const has = (state: Member['state']) => members.some((member) => member.state === state);
        const state = has('unproven')
          ? 'unproven'
          : has('next')
            ? isOver
              ? 'waiting'
              : 'next'
            : has('signed')
              ? 'signed'
              : 'waiting';
        const signed = members.filter((member) => member.state === 'signed').length;
        const isChoice = quorum < members.length;
        const wordFor = (each: Member['state']) =>
          isOver && (each === 'next' || each === 'waiting')
            ? 'Did not sign'
            : isChoice && each === 'next'
              ? 'May sign'
              : STATES[each];
        return (
          <li class={state} aria-current={state === 'next' ? 'step' : undefined}>
            <span class="dot" aria-hidden="true">
              {state === 'signed' ? '✓' : state === 'unproven' ? '!' : i + 1}
            </span>
            {members.length > 1 && (
              <span class="hint">
                {isChoice ? `Any ${quorum} of ${members.length}` : `All ${quorum}`}
                {state === 'next' && signed > 0 && `: needs ${quorum - signed} more`}
              </span>
            )}
            {members.map(({ name, keyId, state: own, source }) => (
              <div class={`member ${isOver && own === 'next' ? 'waiting' : (own ?? '')}`}>
                <bdi class="name">{name ?? (source ? 'A key that is not in the book' : 'No name')}</bdi>
                {own && <span class="state">{wordFor(own)}</span>}
                {name && isInDoubt(source) && <span class="hint">{source}</span>}
                {(withIds || !name || isInDoubt(source)) && <code>{keyId}</code>}
              </div>
            ))}
          </li>
        );
      })}
    </ol>
  );
}
