/** The page, when a link has opened it. */
import { useLayoutEffect, useState } from 'preact/hooks';
import { TransactionCard } from '../approval/execute-card.js';
import { useExecution } from '../approval/execution.js';
import type { Sources } from '../jobs/inputs.js';
import { ReviewView } from '../files/view.js';
import { SourcesCard } from '../approval/sources-card.js';
import { Actions, Card, Hint, Notice } from '../ui/layout.js';
import { Shell } from '../ui/shell.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { ItemView } from './item/view.js';
import { ExposedCard } from './you/exposed-card.js';
import { JoinView } from './you/join-view.js';
import { KeyCard } from './you/key-card.js';
import { LinkCard } from './you/link-card.js';
import { ListView } from './list/view.js';
import { useOwnKey } from './own-key.js';
import { PayView } from './pay/view.js';
import type { Query } from '../jobs/poll.js';
import { usePolling } from './polling.js';
import { TeamView } from './team/view.js';

export function InboxApp({ link }: { link: string }) {
  const [tab, setTab] = useState('Inbox');
  /** How often each tab has been opened. A view asks the inbox afresh each time, and not before the first. */
  const [visits, setVisits] = useState<Record<string, number>>({});
  const [sources, setSources] = useState<Sources>({});
  const [query, setQuery] = useState<Query>({ view: 'waiting' });
  const { me, output, failure, isOutage, isRefused, refresh } = usePolling(link, query, sources);
  const own = useOwnKey(me);
  const [execution, fileExecution] = [useExecution(), useExecution()];

  // This stands above the views, since the member may have moved on by the time that there is a block.
  const marking = useTask('markExecuted');
  const [marked, setMarked] = useState<string>();
  const transaction = execution.status.output?.transaction;
  useLayoutEffect(() => {
    const id = execution.subject?.itemId;
    if (!id || !transaction) return;
    setMarked(id);
    marking.run({ link, id, transaction }, refresh);
  }, [transaction]);

  function choose(label: string): void {
    setTab(label);
    setVisits({ ...visits, [label]: (visits[label] ?? 0) + 1 });
  }
  function open(id: string | undefined): void {
    setQuery((old) => ({ ...old, id }));
    setTab('Inbox');
    scrollTo(0, 0);
  }

  const item = output?.item;
  const inbox = (
    <>
      {me && !own.key && (
        <Card title="Set up your key">
          <Hint>You can read without one. To sign, create a key or bring the one that you have.</Hint>
          <Actions>
            <button class="primary" onClick={() => choose('You')}>
              Set up my key
            </button>
          </Actions>
        </Card>
      )}
      {query.id && (
        <Actions>
          <button class="quiet back" onClick={() => open(undefined)}>
            Back to the list
          </button>
        </Actions>
      )}
      {me && item && (
        <ItemView
          key={item.id}
          {...{ link, me, item, own, sources, execution }}
          onChanged={refresh}
          onOpen={open}
        />
      )}
      {me && !query.id && (
        <ListView link={link} query={query} page={output?.page} onQuery={setQuery} onOpen={open} />
      )}
      <TaskStatus of={output || failure ? {} : { progress: { label: 'Asking the inbox', fraction: 0 } }} />
      {!query.id && <TransactionCard execution={execution} />}
      {marking.failure && (!query.id || query.id === marked) && (
        <Notice tone="caution">The inbox was not told of the transaction. {marking.failure}</Notice>
      )}
    </>
  );
  const you = (
    <>
      {me &&
        (own.key ? (
          <KeyCard link={link} me={me} own={own} held={own.key} />
        ) : (
          visits.You && <JoinView link={link} own={own} />
        ))}
      <LinkCard link={link} me={isRefused ? undefined : me} />
    </>
  );
  const files = <ReviewView sources={sources} execution={fileExecution} />;
  const tabs = isRefused
    ? { You: you, Files: files }
    : {
        Inbox: inbox,
        Pay: visits.Pay && <PayView link={link} sources={sources} round={visits.Pay} onSent={open} />,
        Team: visits.Team && (
          <TeamView link={link} sources={sources} visit={visits.Team} ownId={own.about?.keyId} />
        ),
        You: you,
        Files: files,
      };
  const chosen = tab in tabs ? tab : 'You';
  const trouble = isRefused ? (
    <Notice tone="bad">
      This link has been revoked, or was never valid. Ask whoever runs the inbox for a new one.
    </Notice>
  ) : (
    failure &&
    (isOutage ? (
      <Notice tone="caution">{failure} What you see may be out of date. The page keeps trying.</Notice>
    ) : (
      <Notice tone="bad">{failure}</Notice>
    ))
  );
  const banner = (
    <>
      {trouble}
      {own.isExposed && own.key?.passkey && (
        <ExposedCard own={own} keystore={own.key.keystore} passkey={own.key.passkey} />
      )}
    </>
  );
  return (
    <Shell
      {...{ tabs, chosen, banner }}
      onChoose={choose}
      footer="Your key and password stay in this browser."
    >
      <div hidden={chosen === 'You'}>
        <SourcesCard sources={sources} onChange={(change) => setSources((old) => ({ ...old, ...change }))} />
      </div>
    </Shell>
  );
}
