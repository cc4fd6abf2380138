/** The word for where a request stands. */
import { showTimeLeft } from '../../review/words.js';
import type { Stage } from '../jobs/gist.js';
import { useApp } from '../ui/context.js';
import type { Tone } from '../ui/layout.js';
import { useSecondsUntil } from '../ui/time.js';

const WORDS: Record<Stage, readonly [string, Tone | 'act']> = {
  sign: ['Needs approval', 'plain'],
  queue: ['Needs starting', 'act'],
  wait: ['In its wait', 'plain'],
  execute: ['Ready to execute', 'act'],
  approved: ['Approved', 'good'],
  stuck: ['Would fail now', 'caution'],
  blocked: ['Blocked for now', 'caution'],
  withdrawn: ['Withdrawn', 'plain'],
  reported: ['Reported as done', 'plain'],
  executed: ['Done', 'good'],
  cancelled: ['Cancelled', 'plain'],
  spent: ['Done or cancelled', 'caution'],
  expired: ['Expired', 'plain'],
  dead: ['Void', 'plain'],
};

export function TimeLeft({ readyAt }: { readyAt: number }) {
  const left = useSecondsUntil(readyAt, useApp().member?.overview.output?.chain?.lead);
  // Seconds matter only near the end.
  return (
    <>{left === 0 ? 'Its wait is over' : `Waits ${showTimeLeft(left < 60 ? left : left - (left % 60))}`}</>
  );
}

interface ChipProps {
  readonly stage: Stage;
  readonly isPayment: boolean;
  readonly readyAt?: number | undefined;
  readonly isMine?: boolean;
  readonly isDeclined?: boolean;
  /** Anyone can make a route of their own, and sign all along it. That must not look like success. */
  readonly isUnchecked?: boolean;
}

export function StageChip({ stage, isPayment, readyAt, isMine, isDeclined, isUnchecked }: ChipProps) {
  const [word, tone] = WORDS[stage];
  if (stage === 'sign' && isMine) return <span class="chip act">Waiting for you</span>;
  if (stage === 'sign' && isDeclined) return <span class="chip caution">Declined</span>;
  return (
    <span class={`chip ${isUnchecked && tone !== 'caution' ? 'plain' : tone}`}>
      {stage === 'wait' && readyAt ? (
        <TimeLeft readyAt={readyAt} />
      ) : stage === 'executed' && isPayment ? (
        'Paid'
      ) : (
        word
      )}
    </span>
  );
}
