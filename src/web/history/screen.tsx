/** All that the team has asked for, newest first. */
import { useState } from 'preact/hooks';
import type { Row } from '../jobs/rows.js';
import { Rejected, Rows } from '../request/rows.js';
import { useMember } from '../ui/context.js';
import { download } from '../ui/files.js';
import { Field } from '../ui/form.js';
import { Actions, Card, Hint, Title } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { TaskStatus, useRead, useTask } from '../ui/task.js';

/** Every request is verified as it is listed, so a search goes this far back before it asks. */
const PAGES_IN_A_SEARCH = 10;

// "1250" finds "1,250.50".
const fold = (text: string) =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=\d),(?=\d)/g, '');
const matches = ({ text }: Row, search: string) =>
  fold(search)
    .split(/\s+/)
    .every((word) => fold(text).includes(word));

/** A page, and after it the next, if that is wanted. */
function Pages({
  cursor,
  search,
  found = 0,
  depth = 1,
}: {
  cursor?: string;
  search: string;
  found?: number;
  depth?: number;
}) {
  const { sources } = useMember();
  const [wantsMore, setWantsMore] = useState(false);
  const page = useRead('pageOfRows', { sources, view: 'all', cursor }, cursor ? undefined : 5000);
  const { rows = [], rejected = [], next } = page.output ?? {};
  const shown = rows.filter((row) => matches(row, search));
  const total = found + shown.length;
  return (
    <>
      <Rejected items={rejected} />
      <Rows rows={shown} />
      <TaskStatus of={page}>
        {page.output && !next && total === 0 && (
          <p class="empty">{search ? 'No request matches.' : 'Nobody has asked for anything yet.'}</p>
        )}
      </TaskStatus>
      {next &&
        (wantsMore || (search && depth % PAGES_IN_A_SEARCH !== 0) ? (
          <Pages cursor={next} search={search} found={total} depth={depth + 1} />
        ) : (
          <Actions>
            <button onClick={() => setWantsMore(true)}>
              {search ? 'Search further back' : 'Show older'}
            </button>
          </Actions>
        ))}
    </>
  );
}

export function HistoryScreen() {
  const { sources, account } = useMember();
  const [search, setSearch] = useState('');
  const task = useTask('exportCsv');
  const save = (kind: 'ledger' | 'history') => () =>
    task.run({ sources, kind }, (text) => download(`${kind}.csv`, text, 'text/csv'));
  return (
    <>
      <div class="spread">
        <Title>History</Title>
        {account && <a href={hrefOf('alerts')}>Alerts</a>}
      </div>
      <Field
        label="Search"
        type="search"
        required={false}
        placeholder="Payee, amount or memo"
        value={search}
        onChange={setSearch}
      />
      <section class="card pages" aria-label="Requests">
        <Pages search={search.trim()} />
      </section>
      <Card title="For your accountant">
        <Hint>
          {account &&
            'The ledger has a row for each payment that left the account, once the network has made it final. '}
          The activity log is for audits: it has a row for each thing that anyone did here, with amounts as
          the network counts them.
        </Hint>
        <Actions>
          {account && <button onClick={save('ledger')}>Download the ledger</button>}
          <button onClick={save('history')}>Download the activity log</button>
        </Actions>
        <TaskStatus of={task} />
      </Card>
    </>
  );
}
