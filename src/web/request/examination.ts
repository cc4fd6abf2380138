/** All that the page knows of the approval that is open: at once from the inbox or the file, and then from its chain. */
import { useLayoutEffect } from 'preact/hooks';
import { isLive, type ApprovalState } from '../../review/state.js';
import type { Glance, LookUp } from '../jobs/examine.js';
import type { Stage } from '../jobs/gist.js';
import type { Subject } from '../jobs/inputs.js';
import { useApp } from '../ui/context.js';
import { useRead, type Status } from '../ui/task.js';
import type { Receipt } from '../ui/transaction.js';

export const ENDS: readonly Stage[] = ['executed', 'cancelled', 'spent', 'expired', 'dead'];

/** What the reader cannot be sure of, beside the review's own cautions. */
function doubtsOf(
  { said, chainId, hasChain, hasMainRoute, review }: Glance,
  looked: Status<LookUp>,
): string[] {
  const problem = looked.failure ?? looked.output?.problem;
  const isUnconfirmed = !(review.pinned || looked.output?.review.pinned) && !looked.progress;
  return [
    problem && `The network could not be asked, so it is not known where this stands. ${problem}`,
    chainId && !hasChain && 'No network was asked, so this may have been paid or cancelled already.',
    // A browser takes its first route on trust, but a team with an account need not.
    isUnconfirmed &&
      said &&
      hasMainRoute &&
      "Nothing confirms that your team's account gives these signers any power.",
    isUnconfirmed &&
      !said &&
      'Who signs this is as its sender chose. Add a route file that you trust, to check it.',
  ].filter((line) => typeof line === 'string');
}

/** @param receipt How this page's own transaction ended it. That is newer than any look at the chain. */
function combine(subject: Subject, glance: Glance, looked: Status<LookUp>, receipt: Receipt | undefined) {
  const chain = looked.output;
  // A colleague may have signed since the chain was asked. What it said of the request still holds, but not its state.
  const fresh = chain?.signatures === glance.signatures ? chain : undefined;
  const state: ApprovalState | undefined = receipt ?? fresh?.state;
  const { said } = glance;
  const isWithdrawn = said?.withdrawal !== undefined && !state?.isFinal;
  const stage = isWithdrawn
    ? 'withdrawn'
    : glance.kind === 'bookEdition'
      ? glance.stage
      : (receipt?.state ?? fresh?.stage ?? glance.stage);
  const read = chain ?? glance;
  // Only the reader's own look at the chain ends it: the inbox's word must not take away the means to stop it.
  const isOver = state?.isFinal === true || (glance.kind === 'bookEdition' && stage === 'approved');
  const isHeld = !!state && (!isLive(state) || (!!state.obstacle && stage !== 'queue' && stage !== 'wait'));
  // The state's reason says more than the simulation's.
  const isRepeat = (line: string) =>
    isHeld && !!state.obstacle && line.startsWith('As things stand it would fail');
  return {
    ...glance,
    ...{ subject, stage, state, isOver, powers: chain?.powers, end: chain?.end },
    ...{ title: read.title, reading: read.reading, hasUnreadAmount: read.hasUnreadAmount },
    review: (fresh ?? glance).review,
    cautions:
      isOver || (state && ENDS.includes(stage))
        ? read.cautions
        : [...read.cautions.filter((line) => !isRepeat(line)), ...doubtsOf(glance, looked)],
    /** Whether the chain says that it cannot go ahead, for another reason than its wait. */
    isHeld,
    readyAt: state ? state.readyAt : said?.readyAt,
    /** Whether the chain has yet to answer. Its answer may bring a warning. */
    isAsking: looked.progress !== undefined || (chain !== undefined && !fresh),
  };
}

export type Shown = ReturnType<typeof combine>;

export function useExamination(subject: Subject | undefined) {
  const { sources, transaction } = useApp();
  const input = subject && { sources, subject };
  const glance = useRead('glance', input, subject && 'id' in subject ? 3000 : undefined);
  const needsLook =
    glance.output?.hasChain === true || (glance.output !== undefined && sources.link !== undefined);
  const looked = useRead('lookUp', needsLook ? input : undefined, 8000);
  useLayoutEffect(() => {
    if (looked.output && looked.output.signatures !== glance.output?.signatures) looked.refresh();
  }, [glance.output?.signatures, looked.output]);
  useLayoutEffect(() => {
    if (looked.output) looked.refresh();
  }, [glance.output?.stage]);
  const { output } = glance;
  return {
    status: glance,
    shown: subject && output && combine(subject, output, looked, transaction.receipts[output.key]),
  };
}
