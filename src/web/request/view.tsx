/** One approval or batch, wherever it came from. What it is, any warning and what to do are on a phone's first screen. */
import type { ComponentChildren } from 'preact';
import { briefChain } from '../../base/chains.js';
import { escapeText } from '../../base/text.js';
import { isLive, stateLabel } from '../../review/state.js';
import { useApp } from '../ui/context.js';
import { Card, Explorer, Hint, Lines, Notice, Title, type Parent } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { TaskStatus } from '../ui/task.js';
import { showDay, showMoment } from '../ui/time.js';
import { TransactionCard } from '../ui/wallet-action.js';
import { Details, DocumentCard, isUnread } from './details.js';
import type { Shown } from './examination.js';
import { Notes } from './notes.js';
import { Send } from './send.js';
import { StageChip } from './stage.js';
import { Steps } from './steps.js';
import { StopCard } from './stop.js';
import { Summary } from './summary.js';

const isOfIds = (line: string) => /0x[\da-f]{4}|^The route is /i.test(line);
const withoutShortHex = (line: string) => line.replace(/ \(0x\w{4}…\w{4}\)/g, '');

/** Why it has ended, or is held up. */
function Standing({
  shown: { review, state, stage, said, chainId, deadline, isHeld, end },
}: {
  shown: Shown;
}) {
  const members = (state?.members ?? []).filter((_, __, all) =>
    all.some((member) => member.state !== state?.state),
  );
  if (
    (state?.state === 'executed' || (state?.state === 'cancelled' && state.isFinal)) &&
    members.length === 0
  )
    return (
      <Notice tone={state.state === 'executed' && (review.pinned || said) ? 'good' : 'plain'}>
        {state.state === 'executed'
          ? 'It has been executed.'
          : 'It has been cancelled, and can never be executed.'}{' '}
        {end && `That was on ${showMoment(end.at * 1000)}${end.by ? `, by ${end.by}` : ''}. `}
        {state.transaction && (
          <Explorer chainId={chainId} hex={state.transaction}>
            See it on the network
          </Explorer>
        )}
      </Notice>
    );
  return (
    <>
      {state && isHeld && (
        <Notice tone={state.isFinal ? 'plain' : 'caution'}>
          {members.length > 0 && <strong>{stateLabel(state)}. </strong>}
          {stage === 'sign'
            ? escapeText(`As things stand it would fail: ${state.obstacle}.`)
            : state.reason}{' '}
          {!state.isFinal && !isLive(state) && 'This is not final.'}
        </Notice>
      )}
      <Lines
        label="The state of each approval"
        lines={members.map(
          (member) => `Approval ${member.index + 1}: ${stateLabel(member)}. ${member.reason}`,
        )}
      />
      {!state && stage === 'expired' && deadline && (
        <Notice tone="plain">Its deadline was {showMoment(deadline * 1000)}.</Notice>
      )}
      {!state && said?.chain && <Notice tone="plain">The inbox says: {said.chain.reason}</Notice>}
      {said?.transaction && !said.chain && state?.state !== 'executed' && (
        <Notice tone={state ? 'caution' : 'plain'}>
          A member has reported it as executed, but the network has not confirmed that.
        </Notice>
      )}
    </>
  );
}

function Progress({ shown: { review, isOver, stage, said, deadline, powers, subject } }: { shown: Shown }) {
  const hasBook = review.steps.some(({ source }) => source);
  const hasRouteFile = 'route' in subject && subject.route !== undefined;
  return (
    <Card title="Who approves, in order">
      <Steps
        people={review.steps}
        quorums={review.quorums}
        isOver={isOver || stage === 'expired' || stage === 'withdrawn'}
      />
      {!isOver && powers?.wait && stage === 'sign' && (
        <Hint>After the last approval it waits {powers.wait}, so that anyone can object.</Hint>
      )}
      {!isOver && deadline !== undefined && stage !== 'expired' && (
        <Hint>It expires unless it is executed by {showMoment(deadline * 1000)}.</Hint>
      )}
      {!isOver && review.status !== 'other-route' && (
        <Hint>
          {review.pinned
            ? hasRouteFile
              ? 'These are the signers in your own route file.'
              : 'The network confirms that these approvers have the power to do this.'
            : said &&
              !said.change &&
              'This browser has accepted these signers. It takes the first that it sees on trust, so compare their ids once.'}{' '}
          {!hasBook && !hasRouteFile && "Their names are only the sender's labels."}
        </Hint>
      )}
    </Card>
  );
}

interface ViewProps extends Parent {
  readonly shown: Shown;
  readonly isMine?: boolean;
  /** What an inbox adds to the ways of stopping it. */
  readonly objections?: ComponentChildren;
}

/** Its children are what the reader can do about signing it. */
export function RequestView({ shown, isMine, objections, children }: ViewProps) {
  const { transaction, member } = useApp();
  const { title, memo, said, reading, chainId, isAsking, review } = shown;
  const { details = [], notes } = reading;
  const effects = (!shown.isOver && reading.effects) || [];
  // A team has names for all that it knows, and a caution for the rest. A file's reader needs the addresses.
  const hasNames = member?.account !== undefined;
  const isFolded = (note: string) => hasNames && isOfIds(note);
  const isMoot = (note: string) => shown.isOver && note.startsWith('Effects were not checked');
  const plain = notes.filter(
    (note) => !isFolded(note) && !isMoot(note) && !(memo && note.endsWith(`memo: "${memo}"`)),
  );
  const isFaulty = review.status === 'invalid' || review.status === 'other-route';
  const folds = <Details shown={shown} notes={notes.filter(isFolded)} />;
  // A relay that the reader does not trust must not take away the means to stop it.
  const stop = (!shown.isOver || (shown.isHearsay && !transaction.receipts[shown.key])) && !isFaulty && (
    <StopCard shown={shown}>{objections}</StopCard>
  );
  return (
    <>
      <section class="card lead" aria-label="What is being approved">
        <div class="spread">
          {isFaulty ? (
            <span class="chip bad">Do not trust it</span>
          ) : (
            <StageChip
              {...shown}
              isMine={isMine}
              isDeclined={!!said?.declines[0]}
              isUnchecked={!review.pinned && !said}
            />
          )}
          {chainId && <span class="hint">On {briefChain(chainId)}</span>}
        </div>
        <div>
          <Title>{title}</Title>
          <p class="hint">
            {memo && <bdi class="memo">{memo}</bdi>}
            {memo && said && ' · '}
            {said && (
              <>
                asked by <bdi>{said.requester}</bdi>, {showDay(said.createdAt)}
              </>
            )}
          </p>
        </div>
        {isFaulty && <Notice tone="bad">{review.summary}</Notice>}
        <Summary gist={shown} />
        {member && shown.newRoute && (
          <a href={hrefOf('team', 'routes', shown.newRoute)}>See who is on the new route</a>
        )}
        {said && <Notes said={said} isOver={shown.isOver} />}
        {!isFaulty && <Standing shown={shown} />}
        {children}
        <Send shown={shown} />
        <TaskStatus
          of={isAsking ? { progress: { label: 'Checking it with the network', fraction: 0 } } : {}}
        />
      </section>
      {transaction.errand?.request === shown.key && <TransactionCard />}
      {shown.kind === 'document' && <DocumentCard shown={shown} />}
      {/* Stopping it is all that anyone can do in its wait. */}
      {shown.stage === 'wait' && stop}
      {isUnread(shown) && folds}
      <Progress shown={shown} />
      {effects.length + details.length + plain.length > 0 && (
        <Card title={effects.length > 0 ? 'What would happen' : 'About it'}>
          <Lines kind="effects" label="Effects" lines={hasNames ? effects.map(withoutShortHex) : effects} />
          <Lines kind="outline" label="In detail" lines={details} />
          <Lines kind="notes" label="Notes" lines={plain} />
        </Card>
      )}
      {shown.stage !== 'wait' && stop}
      {!isUnread(shown) && folds}
    </>
  );
}
