/** A request in the inbox, and what this member can do about it. */
import { useMemo, useState } from 'preact/hooks';
import { LIMITS } from '../../inbox/protocol.js';
import { useMember } from '../ui/context.js';
import { Field, Form, type Filled } from '../ui/form.js';
import { Actions, Back, Hint, More, Notice, Title } from '../ui/layout.js';
import { go, hrefOf } from '../ui/router.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { Approve } from './approve.js';
import { useExamination, type Shown } from './examination.js';
import { RouteChange } from './route-change.js';
import { RequestView } from './view.js';

interface Props {
  readonly id: string;
  readonly shown: Shown;
}

function Objections({ id, shown: { said, review } }: Props) {
  const { sources, me, isAdmin } = useMember();
  const task = useTask('advise');
  const mayWithdraw = isAdmin || said?.requester === me.name;
  function submit(filled: Filled): void {
    const action = filled.text('action') === 'withdraw' ? 'withdraw' : 'decline';
    task.run({ sources, subject: { id }, action, note: filled.text('note') }, () => {
      filled.reset();
      scrollTo(0, 0);
    });
  }
  return (
    <More title={mayWithdraw ? 'Decline or withdraw it' : 'Decline it'}>
      <Form onSubmit={submit}>
        <Field
          label="Why"
          name="note"
          required={false}
          maxLength={LIMITS.note}
          help="The whole team can read this."
        />
        <Actions>
          <button name="action" value="decline" disabled={task.isBusy}>
            Decline
          </button>
          {mayWithdraw && (
            <button name="action" value="withdraw" disabled={task.isBusy}>
              Withdraw
            </button>
          )}
        </Actions>
        <Hint>
          Declining tells the team that you object.{' '}
          {mayWithdraw && "Withdrawing takes it off everyone's list. "}
          {review.status === 'approved' && 'Neither keeps it from being executed.'}
        </Hint>
        <TaskStatus of={task} />
      </Form>
    </More>
  );
}

/** An inbox that reads no chain goes on listing what has ended, until it is told. */
function TellTeam({ id, shown: { state, said, isFollowed, review } }: Props) {
  const { sources, me, isAdmin } = useMember();
  const [marking, advising] = [useTask('markExecuted'), useTask('advise')];
  if (isFollowed || !state?.isFinal || !said || said.transaction || said.withdrawal) return null;
  const [subject, { transaction }] = [{ id }, state];
  const action = isAdmin || said.requester === me.name ? 'withdraw' : 'decline';
  const isExecuted = state.state === 'executed' && transaction && review.status === 'approved';
  if (!isExecuted && (state.state !== 'cancelled' || said.declines.some(({ member }) => member === me.name)))
    return null;
  const tell = () =>
    isExecuted
      ? marking.run({ sources, subject, transaction })
      : advising.run({ sources, subject, action, note: 'It was cancelled.' });
  return (
    <>
      <Actions>
        <button onClick={tell}>Tell the team</button>
        <span class="hint">The inbox still lists it as open.</span>
      </Actions>
      <TaskStatus of={isExecuted ? marking : advising} />
    </>
  );
}

function StartAgain({ id }: { id: string }) {
  const [{ sources }, task] = [useMember(), useTask('startAgain')];
  return (
    <>
      <Actions>
        <button
          disabled={task.isBusy}
          onClick={() => task.run({ sources, subject: { id } }, (next) => go('requests', next))}
        >
          Start again
        </button>
        <span class="hint">The same request, with no approvals yet.</span>
      </Actions>
      <TaskStatus of={task} />
    </>
  );
}

function Opened({ id, shown }: Props) {
  const { own, keyIds, me } = useMember();
  const [hasJustSigned, setJustSigned] = useState(false);
  const { said, review, isOver, stage, next } = shown;
  const placeOf = (ids: readonly (string | undefined)[]) =>
    review.steps.filter(({ keyId }) => ids.includes(keyId)).map(({ state }) => state);
  const isOpen = !isOver && !said?.withdrawal && stage !== 'expired' && !shown.state?.isPremature;
  const isMyTurn = isOpen && placeOf(keyIds).includes('next');
  const canSign = isMyTurn && placeOf([own.keyId]).includes('next');
  const hasSigned = placeOf(keyIds).includes('signed');
  const hasDeclined = said?.declines.some(({ member }) => member === me.name);
  return (
    <RequestView
      shown={shown}
      isMine={isMyTurn && !hasDeclined}
      objections={!said?.withdrawal && <Objections {...{ id, shown }} />}
    >
      {hasSigned && !isMyTurn && (hasJustSigned ? !isOver || stage === 'approved' : isOpen && next) && (
        <Notice tone="good" takesFocus={hasJustSigned}>
          <strong>You have approved it.</strong> {next && isOpen && `Next: ${next}.`}
        </Notice>
      )}
      {isOpen && next && !hasSigned && !isMyTurn && <Hint>It is waiting for {next}.</Hint>}
      {shown.kind === 'bookEdition' && isOver && (
        <Hint>Everyone has approved it, and there is nothing to execute.</Hint>
      )}
      {isOpen && said?.change ? (
        <RouteChange routeId={review.routeId} change={said.change} />
      ) : (
        canSign &&
        own.key && <Approve {...{ id, shown }} held={own.key} onSigned={() => setJustSigned(true)} />
      )}
      {isMyTurn && !canSign && own.keyId && (
        <Notice tone="caution">
          It is your turn, but it needs your earlier key, and not the one in this browser. If that is lost,
          the team needs <a href={hrefOf('team', 'routes')}>a new route</a> with this one.
        </Notice>
      )}
      {isMyTurn && !own.key && (
        <Notice tone="caution">
          It is your turn, but the key that it needs is not in this browser.{' '}
          <a href={hrefOf('join')}>Get your key back</a>.
        </Notice>
      )}
      <TellTeam {...{ id, shown }} />
      {!isOver && (stage === 'withdrawn' || stage === 'blocked') && <StartAgain id={id} />}
    </RequestView>
  );
}

export function RequestScreen({ id }: { id: string }) {
  const { shown, status } = useExamination(useMemo(() => ({ id }), [id]));
  const isMissing = status.code === 'NOT_FOUND' || status.code === 'INVALID_ARGUMENT';
  return (
    <>
      <Back href={hrefOf()}>Home</Back>
      {!shown && <Title>{isMissing ? 'There is no such request' : 'Request'}</Title>}
      {isMissing ? <p>The link may be incomplete, or for another team.</p> : <TaskStatus of={status} />}
      {shown && <Opened {...{ id, shown }} />}
    </>
  );
}
