/** One approval of the inbox: its review, and what this member can do about it. */
import { useMemo, useRef, useState } from 'preact/hooks';
import { ApprovalPanel } from '../../approval/panel.js';
import { Consent, type Shown } from '../../approval/subject.js';
import { askPasskey } from '../passkey.js';
import type { OwnKey, Sealed } from '../../storage/key.js';
import { Form, takeValue, TextField } from '../../ui/form.js';
import { Actions, Card, Hint, Notice } from '../../ui/layout.js';
import { TaskStatus, useJob, useTask } from '../../ui/task.js';
import { Advice, ChangeCard, Origin } from '../parts.js';
import type { ItemProps } from './props.js';
import { AgainCard, ClearCard, StopCard } from './stop-card.js';

function SignCard({
  link,
  item: { id, otherAttempts = [] },
  own,
  sources: { endpoint },
  shown,
  onChanged,
  held: { keystore, passkey },
}: ItemProps & { held: OwnKey; shown: Shown }) {
  const task = useTask('signItem');
  const [prefersPassword, setPrefersPassword] = useState(false);
  const password = useRef<HTMLInputElement>(null);
  const sealed = prefersPassword || own.isExposed ? undefined : passkey;
  // Only a withdrawal that is on the screen is passed over.
  const despiteWithdrawal = otherAttempts.some(({ kind }) => kind === 'withdrawn');
  const input = { link, id, endpoint, keystore, despiteWithdrawal };

  function onSigned(): void {
    // The password has just opened the keystore, so nobody needs the seal.
    if (own.isExposed) own.keep({ keystore }, true);
    onChanged();
  }
  async function byPasskey(box: Sealed): Promise<void> {
    const secret = await askPasskey(box);
    task.run({ ...input, unlock: { sealed: box, secret } }, onSigned);
    secret.fill(0);
  }
  function submit(): void {
    if (sealed) byPasskey(sealed).catch(({ message }: Error) => task.fail(message));
    else task.run({ ...input, unlock: { password: takeValue(password) } }, onSigned);
  }
  return (
    <Card title="Sign">
      <Form onSubmit={submit}>
        {!sealed && (
          <TextField label="Password" input={password} type="password" autocomplete="current-password" />
        )}
        <Consent shown={shown} />
        <Actions>
          <button class="primary" disabled={task.progress !== undefined || shown.isAsking}>
            {sealed ? 'Sign with my passkey' : 'Sign'}
          </button>
          {sealed && (
            <button type="button" class="link" onClick={() => setPrefersPassword(true)}>
              Use my password
            </button>
          )}
        </Actions>
      </Form>
      <TaskStatus of={task} />
    </Card>
  );
}

/** For one that was executed elsewhere, or while the inbox was out of reach. */
function MarkCard({ link, item: { id }, onChanged, transaction }: ItemProps & { transaction: string }) {
  const task = useTask('markExecuted');
  return (
    <Card title="Tell the team">
      <Hint>The inbox does not know that it has been executed.</Hint>
      <Actions>
        <button onClick={() => task.run({ link, id, transaction }, onChanged)}>Mark it as executed</button>
      </Actions>
      <TaskStatus of={task} />
    </Card>
  );
}

export function ItemView(props: ItemProps) {
  const { link, item, own, sources, execution, onChanged } = props;
  const { id, file, change, withdrawal, transaction } = item;
  const [shown, setShown] = useState<Shown>();
  /** A cancellation changes nothing in the inbox, so the review is told to start over. */
  const [isCancelled, setCancelled] = useState(false);
  const cancels = useJob('findCancelled', item.isCancellation ? { link, id } : undefined).output;
  // Every poll gives a new object, and only new text is a reason to review it again.
  const files = useMemo(
    () => ({ approval: { name: id, bytes: new TextEncoder().encode(file) }, route: undefined, cancels }),
    [file, isCancelled, cancels],
  );

  const state = shown?.state;
  const keyId = own.about?.keyId;
  const hasSigned = keyId !== undefined && item.signed.includes(keyId);
  const isTurn = keyId !== undefined && item.open.includes(keyId) && !hasSigned;
  // Nothing is offered before the review is on the screen.
  const isUndecided = shown !== undefined && !state?.isFinal;
  const notices = (
    <>
      <Origin item={item} />
      {!state?.isFinal && <Advice item={item} />}
      {transaction && state?.state !== 'executed' && (
        <Notice tone={state ? 'caution' : 'plain'}>
          No chain has confirmed it, but the inbox says that it was executed, in transaction{' '}
          <code>{transaction}</code>
        </Notice>
      )}
    </>
  );
  const routeNote = change ? (
    <Notice tone="caution">You have not accepted this route. See what has changed, below.</Notice>
  ) : (
    <Notice tone="plain">
      This browser has this route pinned. It takes its first route on trust, so compare the ids once.
    </Notice>
  );
  return (
    <>
      <ApprovalPanel
        {...{ files, sources, execution }}
        inbox={{
          id,
          notices,
          routeNote,
          isWithdrawn: withdrawal !== undefined,
          onShown: setShown,
        }}
      />
      {isUndecided && change && (
        <ChangeCard link={link} routeId={item.routeId} change={change} onAccepted={onChanged} />
      )}
      <div class="task" aria-live="polite">
        {isUndecided && hasSigned && <Notice tone="good">Your signature is on it.</Notice>}
      </div>
      {isUndecided && isTurn && !isCancelled && !change && !withdrawal && own.key && (
        <SignCard {...props} held={own.key} shown={shown} />
      )}
      {state?.state === 'executed' && state.transaction && !transaction && item.isFinished && (
        <MarkCard {...props} transaction={state.transaction} />
      )}
      {state?.state === 'cancelled' && state.isFinal && !withdrawal && <ClearCard {...props} />}
      {isUndecided && (withdrawal || state?.state === 'dead') && <AgainCard {...props} />}
      {isUndecided && <StopCard {...props} shown={shown} onCancelled={() => setCancelled(true)} />}
    </>
  );
}
