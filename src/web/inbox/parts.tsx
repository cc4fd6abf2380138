/** Pieces that several of the inbox's views show. */
import type { Note, RouteRecord } from '../../inbox/protocol.js';
import { Lines } from '../approval/reading-card.js';
import type { Output } from '../jobs/all.js';
import { stemOf } from '../keys/result-card.js';
import { download } from '../ui/files.js';
import { Form, SelectField } from '../ui/form.js';
import { Actions, Card, Hint, Notice } from '../ui/layout.js';
import { TaskStatus, useTask } from '../ui/task.js';
import type { Listed } from '../jobs/poll.js';

interface Named {
  readonly keyId: string;
  readonly name: string | undefined;
}

export const keyLabel = ({ name, keyId }: Named) => `${name ?? 'No name'} (${keyId.slice(0, 10)}…)`;

export function Key({ name, keyId, note }: Named & { note?: string }) {
  return (
    <span class="key">
      <span>
        <bdi class="name">{name ?? 'No name'}</bdi>
        {note && <bdi class="note">{note}</bdi>}
      </span>
      <code>{keyId}</code>
    </span>
  );
}

export function Switch<K extends string>(props: {
  label: string;
  options: Record<K, string>;
  chosen: K;
  onChoose: (key: K) => void;
}) {
  const { label, options, chosen, onChoose } = props;
  return (
    <div class="switch" role="group" aria-label={label}>
      {(Object.keys(options) as K[]).map((key) => (
        <button type="button" aria-pressed={key === chosen} onClick={() => onChoose(key)}>
          {options[key]}
        </button>
      ))}
    </div>
  );
}

export function RouteSelect({
  routes,
  ...choice
}: {
  routes: readonly RouteRecord[];
  value: string;
  onChange: (id: string) => void;
}) {
  return (
    <SelectField label="Route" {...choice}>
      <option value="">Choose…</option>
      {routes.map(({ routeId, name }) => (
        <option value={routeId}>{keyLabel({ keyId: routeId, name: name ?? undefined })}</option>
      ))}
    </SelectField>
  );
}

export function Origin({ item: { requester, createdAt } }: { item: Listed }) {
  const time = new Date(createdAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return (
    <Hint>
      Asked by <bdi>{requester}</bdi> on {time}, the inbox says.
    </Hint>
  );
}

/** What members have said of an approval. No signature covers it. */
export function Advice({
  item: { declines, withdrawal, otherAttempts = [], transaction, advice },
}: {
  item: Listed;
}) {
  const said = (what: string, { member, note }: Note) => (
    <Notice tone="caution">
      <bdi class="name">{member}</bdi> has {what}
      {note ? (
        <>
          :{' '}
          <q>
            <bdi>{note}</bdi>
          </q>
        </>
      ) : (
        '.'
      )}
    </Notice>
  );
  return (
    <>
      {otherAttempts.map((note) => said(`${note.kind} another attempt at this request`, note))}
      {declines.map((note) => said('declined it', note))}
      {withdrawal && said('withdrawn it', withdrawal)}
      {(withdrawal ?? declines[0] ?? otherAttempts[0]) && !transaction && <Hint>{advice}</Hint>}
    </>
  );
}

export function ChangeCard(props: {
  link: string;
  routeId: string;
  change: NonNullable<Listed['change']>;
  onAccepted: () => void;
}) {
  const { link, routeId, change, onAccepted } = props;
  const task = useTask('acceptRoute');
  return (
    <Card title="The route has changed">
      <Notice tone="caution">{change.summary}</Notice>
      {change.joining.length > 0 && <h3>Joins</h3>}
      {change.joining.map((key) => (
        <Key {...key} />
      ))}
      {change.leaving.length > 0 && <h3>Leaves</h3>}
      {change.leaving.map((key) => (
        <Key {...key} />
      ))}
      <Hint>Anyone can give a key any name. You cannot sign on this route until you accept it.</Hint>
      <Form onSubmit={() => task.run({ link, routeId }, onAccepted)}>
        <label class="check">
          <input type="checkbox" required />I have checked this change with my team, outside this inbox.
        </label>
        <Actions>
          <button>Accept the new route</button>
        </Actions>
      </Form>
      <TaskStatus of={task} />
    </Card>
  );
}

export function OwnersFile({ name, file, reading, powers, warnings }: Output<'appointRoute'>) {
  return (
    <>
      <p class="name">{reading.headline}</p>
      <Lines kind="items" label="Its calls" lines={reading.items} />
      <Lines kind="notes" label="Notes on the file" lines={reading.notes} />
      <p class="name">Afterwards</p>
      <Lines kind="notes" label="Who can move how much afterwards" lines={powers.after} />
      <p class="name">Approvals that are already signed</p>
      <Lines kind="notes" label="Approvals that are already signed" lines={powers.oldApprovals} />
      {warnings.map((warning) => (
        <Notice tone="caution">{warning}</Notice>
      ))}
      <Hint>
        Nothing has changed yet: an owner opens the file in the Safe's Transaction Builder, and the owners run
        it.
      </Hint>
      <Actions>
        <button class="primary" onClick={() => download(`${stemOf(name).toLowerCase()}.json`, file)}>
          Download the owners' file
        </button>
      </Actions>
    </>
  );
}
