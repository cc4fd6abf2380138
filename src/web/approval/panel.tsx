/** All that can be read of one approval or batch, and done with it. It does not care where the bytes came from. */
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { isLive, type ApprovalState } from '../../review/state.js';
import type { Output } from '../jobs/all.js';
import type { Files, Picked, Sources } from '../jobs/inputs.js';
import { BytesPicker } from '../ui/files.js';
import { Actions, Card, Hint, Notice, type Parent } from '../ui/layout.js';
import { TaskStatus, useJob, useLastOutput } from '../ui/task.js';
import { CheckCard } from './check-card.js';
import { DocumentCard } from './document-card.js';
import { ExecuteCard, TransactionCard } from './execute-card.js';
import type { Execution } from './execution.js';
import { ReadingCard } from './reading-card.js';
import { RouteCard } from './route-card.js';
import { SignCard } from './sign-card.js';
import { Standing, unknownState } from './standing.js';
import type { Shown } from './subject.js';

/** What an inbox adds. Its cards stand outside the panel, so that a colleague's signature does not reset them. */
interface FromInbox {
  readonly id: string;
  readonly routeNote: ComponentChildren;
  readonly notices: ComponentChildren;
  readonly isWithdrawn: boolean;
  /** Is called once the review is on the screen, and whenever the chain's answer changes. */
  readonly onShown: (shown: Shown) => void;
}

/** Children take the place of the card for signing. */
interface PanelProps extends Parent {
  readonly files: Files;
  readonly sources: Sources;
  readonly execution: Execution;
  readonly onSigned?: (approval: Picked) => void;
  readonly inbox?: FromInbox;
}

/** The review that needed no chain is shown at once, and stands until the chain improves on it. */
function Reviewed({
  files,
  sources,
  execution,
  onSigned,
  children,
  inbox,
  offline,
}: PanelProps & { offline: Output<'review'> }) {
  const { id, isDocument, isExecutable, namesChain, calldata } = offline;
  const { endpoint, addressBook, abis, knownRoutes } = sources;
  const [round, setRound] = useState(0);
  const chain = useJob(
    'lookUp',
    endpoint && namesChain ? { ...files, endpoint, addressBook, abis, knownRoutes, round } : undefined,
  );

  // A receipt is newer than any look-up, and holds after its card is closed.
  const isOurs = execution.subject?.id === id;
  const receipt = isOurs ? execution.status.output : undefined;
  const [executed, setExecuted] = useState<ApprovalState>();
  useLayoutEffect(() => receipt && setExecuted(receipt), [receipt]);

  const review = chain.output?.review ?? offline.review;
  const state = executed ?? chain.output?.state;
  const problem = chain.failure ?? chain.output?.problem;
  const isOpen = !state || isLive(state);
  const isOver = state?.isFinal === true;
  const isAsking = chain.progress !== undefined;
  const shown = useMemo(() => ({ review, state, problem, isAsking }), [review, state, problem, isAsking]);
  useLayoutEffect(() => inbox?.onShown(shown), [shown]);
  return (
    <>
      <ReadingCard review={review}>
        {inbox?.notices}
        <TaskStatus of={{ progress: chain.progress }}>
          <Standing
            review={review}
            state={state}
            hasRouteFile={files.route !== undefined}
            routeNote={inbox?.routeNote}
          />
          {problem && <Notice tone="caution">{unknownState(problem)}</Notice>}
        </TaskStatus>
        {namesChain && !endpoint && !state && (
          <Hint>No chain was asked. Give an RPC address or a wallet under "Your own sources", below.</Hint>
        )}
        {namesChain && endpoint && !isOver && (
          <Actions>
            <button class="link" onClick={() => setRound(round + 1)}>
              Ask the chain again
            </button>
          </Actions>
        )}
      </ReadingCard>
      {isDocument && <DocumentCard files={files} />}
      <RouteCard review={review} isOver={isOver} />
      {!isOver &&
        (children ||
          (review.status === 'pending' && onSigned && (
            <SignCard {...{ files, shown, endpoint, onSigned }} />
          )))}
      {isExecutable &&
        review.status === 'approved' &&
        isOpen &&
        !inbox?.isWithdrawn &&
        !(isOurs && execution.isBusy) && (
          <ExecuteCard
            shown={shown}
            isBusy={execution.isBusy}
            onExecute={() =>
              execution.start(files, { id, headline: review.reading.headline, itemId: inbox?.id })
            }
          />
        )}
      {isOurs && <TransactionCard execution={execution} />}
      {calldata && !isOver && !(inbox && isExecutable) && (
        <CheckCard files={files} endpoint={endpoint} calldata={calldata} />
      )}
    </>
  );
}

export function ApprovalPanel(props: PanelProps) {
  const [{ cancels, failure }, setChoice] = useState<Pick<Files, 'cancels'> & { failure?: string }>({});
  const files = { ...props.files, cancels: cancels ?? props.files.cancels };
  const { addressBook, abis, knownRoutes } = props.sources;
  const job = useJob('review', { ...files, addressBook, abis, knownRoutes });
  return (
    <>
      {useLastOutput(job)?.isCancellation && (
        <Card title="What it cancels">
          <BytesPicker
            label="The approval that it cancels"
            help="Optional: your copy of its file"
            onChange={(file) => setChoice({ cancels: file && [file] })}
            onError={(message) => setChoice({ failure: message })}
          />
          {failure && <Notice tone="bad">{failure}</Notice>}
        </Card>
      )}
      {job.output ? <Reviewed {...props} files={files} offline={job.output} /> : <TaskStatus of={job} />}
    </>
  );
}
