/** Ways to stop an approval, from advice to what is final, and to start one again. */
import { useLayoutEffect, useRef } from 'preact/hooks';
import { LIMITS } from '../../../inbox/protocol.js';
import { NO_CHAIN, NO_WALLET } from '../../approval/sources-card.js';
import { Subject, type Shown } from '../../approval/subject.js';
import { TextField, textOf } from '../../ui/form.js';
import { Actions, Card, Hint, Notice } from '../../ui/layout.js';
import { useLeaveWarning } from '../../ui/leaving.js';
import { TaskStatus, useTask } from '../../ui/task.js';
import type { ItemProps } from './props.js';
import { OwnersFile } from '../parts.js';

type StopProps = ItemProps & { readonly shown: Shown; readonly onCancelled: () => void };

function Cancel({ item: { file, isForSafe }, sources, shown, onCancelled }: StopProps) {
  const [byWallet, byOwners] = [useTask('cancelByWallet'), useTask('cancelByOwners')];
  const { endpoint } = sources;
  useLeaveWarning(byWallet.progress !== undefined);
  const cancel = () => (window.ethereum ? byWallet.run({ file }) : byWallet.fail(NO_WALLET));
  const prepare = () => (endpoint ? byOwners.run({ ...sources, endpoint, file }) : byOwners.fail(NO_CHAIN));
  useLayoutEffect(() => void (byWallet.output && onCancelled()), [byWallet.output]);
  const hash = byWallet.output ?? byWallet.transaction;
  return (
    <details>
      <summary>Cancel it on-chain</summary>
      <div class="stack">
        <Hint>
          This is final. A wallet may do it if it controls a key that the route cannot do without.
          {isForSafe ? " The Safe's owners always may." : ' The route always may.'}
        </Hint>
        <Subject to="cancel" shown={shown} />
        <Actions>
          <button disabled={byWallet.progress !== undefined} onClick={cancel}>
            Cancel with my wallet
          </button>
          {isForSafe && <button onClick={prepare}>Cancel through the owners</button>}
        </Actions>
        <TaskStatus of={byWallet}>
          {hash && (
            <Notice tone="plain">
              {byWallet.output ? 'Cancelled in' : 'Sent as'} transaction <code>{hash}</code>
            </Notice>
          )}
        </TaskStatus>
        <TaskStatus of={byOwners}>{byOwners.output && <OwnersFile {...byOwners.output} />}</TaskStatus>
      </div>
    </details>
  );
}

export function StopCard(props: StopProps) {
  const { link, me, item, onChanged } = props;
  const task = useTask('advise');
  const note = useRef<HTMLInputElement>(null);
  const advise = (action: 'decline' | 'withdraw') => () =>
    task.run({ link, id: item.id, action, note: textOf(note) }, onChanged);
  if (item.withdrawal && !item.hasNonce) return null;
  return (
    <Card title="Stop it">
      {!item.withdrawal && (
        <>
          <TextField
            label="Note"
            input={note}
            required={false}
            maxLength={LIMITS.note}
            help="Optional: why. The whole team can read it."
          />
          <Actions>
            <button onClick={advise('decline')}>Decline</button>
            {item.requester === me.name && <button onClick={advise('withdraw')}>Withdraw</button>}
          </Actions>
          <Hint>{item.advice}</Hint>
          <TaskStatus of={task} />
        </>
      )}
      {item.hasNonce && <Cancel {...props} />}
    </Card>
  );
}

/** The inbox asks no chain, so it goes on listing what has been cancelled until it is told. */
export function ClearCard({ link, me, item, onChanged }: ItemProps) {
  const task = useTask('advise');
  const action = item.requester === me.name ? 'withdraw' : 'decline';
  if (action === 'decline' && item.declines.some(({ member }) => member === me.name)) return null;
  return (
    <Card title="Tell the team">
      <Hint>The inbox does not know that it has been cancelled.</Hint>
      <Actions>
        <button
          onClick={() =>
            task.run({ link, id: item.id, action, note: 'It was cancelled on-chain.' }, onChanged)
          }
        >
          {action === 'withdraw' ? 'Take it off the open list' : 'Take it off my list'}
        </button>
      </Actions>
      <TaskStatus of={task} />
    </Card>
  );
}

export function AgainCard({ link, item: { file }, sources, onOpen }: ItemProps) {
  const task = useTask('startAgain');
  return (
    <Card title="Start again">
      <Hint>This asks for the same thing, on the same route, with no signatures yet.</Hint>
      <Actions>
        <button
          disabled={task.progress !== undefined}
          onClick={() => task.run({ link, file, ...sources }, onOpen)}
        >
          Start it again
        </button>
      </Actions>
      <TaskStatus of={task} />
    </Card>
  );
}
