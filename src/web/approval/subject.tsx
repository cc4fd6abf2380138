/** What a button is about to act on. It stands directly above the button, as the review may be screens away. */
import { useState } from 'preact/hooks';
import type { BatchReview, Review } from '../../review/review.js';
import { isLive, type ApprovalState } from '../../review/state.js';
import { counted } from '../../review/words.js';
import { Hint, Notice } from '../ui/layout.js';
import { unknownState, wordsFor } from './standing.js';

/** All that the page knows of the approval that is open. */
export interface Shown {
  readonly review: Review | BatchReview;
  readonly state?: ApprovalState | undefined;
  /** Why the chain did not give a state. */
  readonly problem?: string | undefined;
  /** Whether the chain has yet to answer. Its answer may bring a warning. */
  readonly isAsking?: boolean;
}

const MAX_TOTALS = 3;

function cautionsOf({ review, state, problem }: Shown): string[] {
  return [
    ...review.reading.warnings,
    ...(state && (!isLive(state) || state.obstacle) ? [wordsFor(state).join(' ')] : []),
    ...(problem ? [unknownState(problem)] : []),
  ];
}

/** The headline comes after the warnings, so that no number of them can push it away from the button. */
export function Subject({ to, shown }: { to: 'sign' | 'execute' | 'cancel' | 'send'; shown: Shown }) {
  const { headline, totals } = shown.review.reading;
  const cautions = cautionsOf(shown);
  return (
    <div class="subject stack" role="group" aria-label={`What you are about to ${to}`}>
      {cautions.map((caution) => (
        <Notice tone="caution">{caution}</Notice>
      ))}
      <div>
        <Hint>
          You are about to {to} this
          {cautions.length > 0 && `, with ${counted(cautions.length, 'warning')} above`}:
        </Hint>
        <p class="name">{headline}</p>
        {totals.slice(0, MAX_TOTALS).map((total) => (
          <p>{total}</p>
        ))}
        {totals.length > MAX_TOTALS && <Hint>The review has all {totals.length} totals.</Hint>}
      </div>
      {shown.isAsking && <Hint>The chain has not answered yet.</Hint>}
    </div>
  );
}

/** A tick is for the words that stood beside it. If they change, it is asked for again. */
export function Consent({ shown }: { shown: Shown }) {
  const words = JSON.stringify([shown.review.reading, cautionsOf(shown)]);
  const [agreed, setAgreed] = useState<string>();
  return (
    <>
      <Subject to="sign" shown={shown} />
      <label class="check">
        <input
          type="checkbox"
          required
          checked={agreed === words}
          onChange={(event) => setAgreed(event.currentTarget.checked ? words : undefined)}
        />
        I have read what is shown above, and I approve it.
      </label>
    </>
  );
}
