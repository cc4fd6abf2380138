/** What is one tap away: addresses, ids, the signed fields, and the forms that a contract takes. */
import { useLayoutEffect } from 'preact/hooks';
import { useApp } from '../ui/context.js';
import { download, FilePicker } from '../ui/files.js';
import { Field, Form } from '../ui/form.js';
import { Actions, Card, Hint, Lines, More, Notice } from '../ui/layout.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { CalldataBox } from './calldata.js';
import type { Shown } from './examination.js';
import { Fields } from './fields.js';
import { Steps } from './steps.js';

const requestsOf = ({ review }: Shown) => ('requests' in review ? review.requests : [review]);

/** Fields that no sentence stands for are all that there is to read, so they come early, and start open. */
export const isUnread = (shown: Shown) => requestsOf(shown).some(({ isDecoded }) => !isDecoded);

/** Holds the reader's copy of a document against the one that is being approved. */
export function DocumentCard({ shown: { subject } }: { shown: Shown }) {
  const [{ sources }, task] = [useApp(), useTask('compareDocument')];
  return (
    <Card title="Document">
      <FilePicker
        label="Your copy of the document"
        help="Drop it here, or choose it"
        onChange={(document) => (document ? task.run({ sources, subject, document }) : task.cancel())}
      />
      <TaskStatus of={task}>
        {task.output === true && <Notice tone="good">This is the document that is being approved.</Notice>}
        {task.output === false && (
          <Notice tone="bad">This is not the document that is being approved.</Notice>
        )}
      </TaskStatus>
    </Card>
  );
}

function RegistryCheck({ shown: { subject } }: { shown: Shown }) {
  const [{ sources }, task] = [useApp(), useTask('checkRegistry')];
  // An answer must not outlive the endpoint that gave it.
  useLayoutEffect(task.cancel, [sources]);
  return (
    <Form
      onSubmit={(filled) => task.run({ sources, subject, registry: filled.text('registry') })}
      onInput={task.cancel}
    >
      <Field
        label="Registry address"
        name="registry"
        placeholder="0x…"
        required={false}
        help="Leave it empty for the usual registry."
      />
      <Actions>
        <button>Ask the registry</button>
      </Actions>
      <TaskStatus of={task}>
        {task.output && <Notice tone={task.output.valid ? 'good' : 'bad'}>{task.output.summary}</Notice>}
      </TaskStatus>
    </Form>
  );
}

export function Details({ shown, notes }: { shown: Shown; notes: readonly string[] }) {
  const { review, reading, state, said, calldata, file, isOver } = shown;
  const requests = requestsOf(shown);
  const hash = state?.transaction ?? said?.transaction;
  return (
    <section class="card folded" aria-label="Details">
      <More title="Addresses and signed fields" isOpen={isUnread(shown)}>
        <Lines
          kind="notes"
          label="Addresses"
          lines={[`${reading.headline}.`, ...notes, ...(hash ? [`Transaction ${hash}`] : [])]}
        />
        {requests.map((request, i) => (
          <>
            <h2>{requests.length > 1 ? `Approval ${i + 1} of ${requests.length}` : 'As it is signed'}</h2>
            <Fields request={request} />
          </>
        ))}
      </More>
      <More title="The signers' ids" isLarge>
        <Steps
          people={review.steps.map((each) => ({ ...each, state: undefined }))}
          quorums={review.quorums}
          withIds
        />
        <Hint>
          The route's id is <code>{review.routeId}</code>
        </Hint>
      </More>
      {(file ?? (calldata && !isOver)) && (
        <More title="For developers">
          {file && (
            <Actions>
              <button onClick={() => download(`${said?.id}.json`, file)}>Download it as a file</button>
            </Actions>
          )}
          {calldata && !isOver && (
            <>
              <RegistryCheck shown={shown} />
              <CalldataBox calldata={calldata} />
            </>
          )}
        </More>
      )}
    </section>
  );
}
