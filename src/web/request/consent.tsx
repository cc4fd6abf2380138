/** The extra step, for a request that cannot be read in full, comes with a warning, or gives names. */
import { useState } from 'preact/hooks';
import { Check } from '../ui/form.js';
import type { Shown } from './examination.js';

/** A tick is for the words that stood above it. If they change, it is asked for again. */
export function Consent({ shown }: { shown: Shown }) {
  const { title, reading, cautions, hasUnreadAmount, review, said, kind, state, isHeld } = shown;
  const notes = [said?.declines ?? [], said?.otherAttempts ?? [], isHeld ? [state?.reason] : []].flat();
  const words = JSON.stringify([title, reading.items, reading.effects, cautions, notes]);
  const [agreed, setAgreed] = useState<string>();
  const isUnread = !('isDecoded' in review && review.isDecoded);
  if (shown.isAsking && agreed === undefined) return null;
  const promise = hasUnreadAmount
    ? 'This page cannot tell what this amount is worth. I have checked it in another way.'
    : kind === 'bookEdition'
      ? 'I have read each entry, and checked what is new outside this app.'
      : isUnread
        ? 'I have read every field of it, and any warning above.'
        : cautions.length + notes.length > 0 && 'I have read what is flagged above.';
  return promise ? (
    <Check required checked={agreed === words} onChange={(isOn) => setAgreed(isOn ? words : undefined)}>
      {promise}
    </Check>
  ) : null;
}
