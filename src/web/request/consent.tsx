/** The extra step, for a request that cannot be read in full or that comes with a warning. */
import { useState } from 'preact/hooks';
import { Check } from '../ui/form.js';
import type { Shown } from './examination.js';

/** A tick is for the words that stood above it. If they change, it is asked for again. */
export function Consent({ shown }: { shown: Shown }) {
  const { title, reading, cautions, hasUnreadAmount, review, said } = shown;
  const notes = [said?.declines ?? [], said?.otherAttempts ?? []].flat();
  const words = JSON.stringify([title, reading.items, reading.effects, cautions, notes]);
  const [agreed, setAgreed] = useState<string>();
  const isUnread = !('isDecoded' in review && review.isDecoded);
  if (shown.isAsking && agreed === undefined) return null;
  if (!hasUnreadAmount && !isUnread && cautions.length + notes.length === 0) return null;
  return (
    <Check required checked={agreed === words} onChange={(isOn) => setAgreed(isOn ? words : undefined)}>
      {hasUnreadAmount
        ? 'This page cannot tell what this amount is worth. I have checked it in another way.'
        : isUnread
          ? 'I have read every field of it, and any warning above.'
          : 'I have read what is flagged above.'}
    </Check>
  );
}
