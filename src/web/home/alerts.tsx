/** Alerts. What waits on the chain is read from the chain, and the rest is the inbox's word. */
import { useState } from 'preact/hooks';
import type { AlertRecord } from '../../inbox/protocol.js';
import { counted } from '../../review/words.js';
import { TimeLeft } from '../request/stage.js';
import { useMember } from '../ui/context.js';
import { Actions, Back, Cautions, Explorer, Hint, Lines, Notice, Title } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { TaskStatus, useRead } from '../ui/task.js';
import { showDay, showMoment } from '../ui/time.js';

const KINDS: Record<string, string> = {
  'alert.queued': 'A request began its wait',
  'alert.executed': 'Something was executed unexpectedly',
  'alert.rules': "The account's rules changed",
  'alert.edition': "The team's book changed",
};
const titleOf = ({ type }: AlertRecord) => KINDS[type] ?? 'Something happened';

/** @param unexpected Those of the queue's digests that the team did not ask for. */
export function HomeAlerts({ unexpected }: { unexpected: readonly string[] }) {
  const { sources, view, settings, changeSettings } = useMember();
  const alerts = useRead('alerts', { sources, cursor: undefined }, 8000).output?.items ?? [];
  const unseen = alerts.filter(({ at }) => at > (settings.seenAt ?? ''));
  const worst = unseen.find(({ type }) => type === 'alert.executed') ?? unseen[0];
  const { safe, queue = [] } = view?.chain ?? {};
  return (
    <>
      {safe?.isPaused && (
        <Notice tone="bad">
          <strong>Everything is paused.</strong> Nothing can be paid until the Safe's owners{' '}
          <a href={hrefOf('team', 'rules', 'restart')}>restart it</a>.
        </Notice>
      )}
      {queue
        .filter(({ digest }) => unexpected.includes(digest))
        .map(({ digest, gist, readyAt }) => (
          <Notice key={digest} tone="bad">
            <strong>Something is about to be executed that the team did not ask for, or objected to:</strong>{' '}
            {gist?.title ?? 'it cannot be read'}. <TimeLeft readyAt={readyAt} />.{' '}
            <a href={hrefOf('stop', digest)}>See it, and stop it</a>
          </Notice>
        ))}
      <Cautions lines={[...(safe?.warnings ?? []), ...(view?.book?.warnings ?? [])]} />
      {worst && (
        <Notice tone={worst.type === 'alert.executed' ? 'bad' : 'plain'}>
          <a href={hrefOf('alerts')}>{counted(unseen.length, 'new alert')}</a>. {titleOf(worst)},{' '}
          {showDay(worst.at)}.{' '}
          <button class="link" onClick={() => changeSettings({ seenAt: alerts[0]?.at })}>
            Mark as seen
          </button>
        </Notice>
      )}
    </>
  );
}

function Alert({ alert }: { alert: AlertRecord }) {
  const { view, account } = useMember();
  const { at, lines, id, digest, transaction, delivery } = alert;
  const isWaiting = view?.chain?.queue.some((entry) => entry.digest === digest);
  return (
    <li class="stack">
      <div>
        <h2>{titleOf(alert)}</h2>
        <span class="hint">{showMoment(at)}</span>
      </div>
      <Lines
        label="What the inbox says"
        lines={lines.filter((line) => !line.startsWith(`Approval ${id},`))}
      />
      {delivery === 'failed' && (
        <Notice tone="caution">This alert could not be delivered to the team's chat.</Notice>
      )}
      <Actions>
        {isWaiting && digest && (
          <a class="button danger" href={hrefOf('stop', digest)}>
            Stop it
          </a>
        )}
        {id && <a href={hrefOf('requests', id)}>Open the request</a>}
        {!isWaiting && view?.chain?.safe?.isOn && <a href={hrefOf('stop')}>Pause everything</a>}
        {transaction && (
          <Explorer chainId={account?.chainId} hex={transaction}>
            See it on the network
          </Explorer>
        )}
      </Actions>
    </li>
  );
}

function Page({ cursor }: { cursor?: string }) {
  const { sources } = useMember();
  const [wantsMore, setWantsMore] = useState(false);
  const page = useRead('alerts', { sources, cursor }, cursor ? undefined : 8000);
  const { items, next } = page.output ?? {};
  return (
    <>
      <TaskStatus of={page}>{items?.length === 0 && <p class="empty">There are no alerts.</p>}</TaskStatus>
      {items?.[0] && (
        <ul class="list alerts">
          {items.map((alert) => (
            <Alert alert={alert} />
          ))}
        </ul>
      )}
      {next &&
        (wantsMore ? (
          <Page cursor={next} />
        ) : (
          <Actions>
            <button onClick={() => setWantsMore(true)}>Show older</button>
          </Actions>
        ))}
    </>
  );
}

export const AlertsScreen = () => (
  <>
    <Back href={hrefOf()}>Home</Back>
    <Title>Alerts</Title>
    <Hint>
      Most are routine: every wait and every change raises one. If nobody on the team expected one, tell an
      owner of the Safe at once.
    </Hint>
    <div class="card">
      <Page />
    </div>
  </>
);
