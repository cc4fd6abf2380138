/** A page of the team's approvals. */
import { useState } from 'preact/hooks';
import type { View } from '../../../inbox/protocol.js';
import { Lines } from '../../approval/reading-card.js';
import type { Output } from '../../jobs/all.js';
import { download } from '../../ui/files.js';
import { Actions, Card, Notice } from '../../ui/layout.js';
import { TaskStatus, useTask } from '../../ui/task.js';
import { Advice, Origin, Switch } from '../parts.js';
import type { Listed, Query } from '../../jobs/poll.js';

const TITLES: Record<View, string> = { waiting: 'Waiting for you', open: 'Open', all: 'All' };

function Row({ item, onOpen }: { item: Listed; onOpen: (id: string) => void }) {
  const { id, reading, warnings, change, transaction, withdrawal, standing } = item;
  return (
    <li>
      <h3 id={`item-${id}`}>{reading.headline}</h3>
      <Lines kind="totals" label="Totals" lines={reading.totals} />
      <Lines kind="notes" label="Notes" lines={reading.notes} />
      {warnings.map((warning) => (
        <Notice tone="caution">{warning}</Notice>
      ))}
      {change && <Notice tone="caution">It is on a route that you have not accepted.</Notice>}
      <Advice item={item} />
      {!withdrawal && <p>{transaction ? 'It is marked as executed.' : standing}</p>}
      <Actions>
        <button aria-describedby={`item-${id}`} onClick={() => onOpen(id)}>
          Review
        </button>
        <Origin item={item} />
      </Actions>
    </li>
  );
}

interface ListProps {
  readonly link: string;
  readonly query: Query;
  readonly page: Output<'poll'>['page'];
  readonly onQuery: (query: Query) => void;
  readonly onOpen: (id: string) => void;
}

export function ListView({ link, query: { view, cursor }, page, onQuery, onOpen }: ListProps) {
  const history = useTask('history');
  /** For each page's cursor, that of the page before it. */
  const [newer] = useState(new Map<string | undefined, string | undefined>());
  function turnTo(next: string | undefined): void {
    onQuery({ view, cursor: next });
    scrollTo(0, 0);
  }
  function older(): void {
    newer.set(page?.next, cursor);
    turnTo(page?.next);
  }
  const count = page && page.items.length + page.rejected.length;
  return (
    <>
      <Switch label="Lists" options={TITLES} chosen={view} onChoose={(next) => onQuery({ view: next })} />
      <Card title={TITLES[view]}>
        <p class="hint" role="status">
          {count === 0 && (view === 'waiting' ? 'Nothing is waiting for you.' : 'There is nothing here.')}
          {count
            ? `${count} ${count === 1 ? 'approval' : 'approvals'}${(cursor ?? page.next) ? ' on this page' : ''}.`
            : ''}{' '}
          This list updates by itself.
        </p>
        {page?.rejected.map(({ id, reason }) => (
          <Notice key={id} tone="bad">
            The inbox listed something that failed this page's checks, and cannot be signed. {reason}{' '}
            {!reason.includes(id) && <code>{id}</code>}
          </Notice>
        ))}
        {page?.items[0] && (
          <ul class="approvals">
            {page.items.map((item) => (
              <Row key={item.id} item={item} onOpen={onOpen} />
            ))}
          </ul>
        )}
        <Actions>
          {cursor && <button onClick={() => turnTo(newer.get(cursor))}>Newer</button>}
          {page?.next && <button onClick={older}>Older</button>}
          <button
            class="link"
            onClick={() => history.run({ link }, (text) => download('history.csv', text, 'text/csv'))}
          >
            Download the history
          </button>
        </Actions>
        <TaskStatus of={history} />
      </Card>
    </>
  );
}
