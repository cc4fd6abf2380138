/** Making a key that travels as files. */
import { useState } from 'preact/hooks';
import type { Output } from '../jobs/all.js';
import type { Picked } from '../jobs/inputs.js';
import { BytesPicker, download, stemOf } from '../ui/files.js';
import { Field, Form, type Filled } from '../ui/form.js';
import { Actions, Card, Hint, More, Notice, Title } from '../ui/layout.js';
import { TaskStatus, useRead, useTask } from '../ui/task.js';
import { NewPassword, newPasswordIn, Phrase } from '../you/secrets.js';

type NewKey = Output<'createKey'>;

function KeyForm({ onCreated }: { onCreated: (key: NewKey) => void }) {
  const [{ params, failure }, setParams] = useState<{ params?: Picked | undefined; failure?: string }>({});
  const [reading, creating] = [useRead('readParams', params), useTask('createKey')];
  function submit(filled: Filled): void {
    // A file that was chosen and is not known to be good must not give way to the standard parameters.
    if (failure ?? reading.progress ?? reading.failure)
      return creating.fail('Choose a good parameters file, or remove this one.');
    const password = newPasswordIn(filled, creating.fail);
    if (password)
      creating.run(
        { params, password, name: filled.text('name'), revoker: filled.text('revoker') },
        onCreated,
      );
  }
  return (
    <Card title="Your new key">
      <Form onSubmit={submit}>
        <Field
          label="Name"
          name="name"
          maxLength={100}
          help="A label that other signers will see, such as your role."
        />
        <NewPassword />
        <Field
          label="Who may revoke it"
          name="revoker"
          required={false}
          placeholder="0x…"
          help="Optional: an address, such as your team's Safe. If it is empty, nobody ever can."
        />
        <More title="If your team has parameters of its own">
          <BytesPicker
            label="Parameters file"
            help="Drop it here, or choose it"
            onChange={(file) => setParams({ params: file })}
            onError={(message) => setParams({ failure: message })}
          />
          <TaskStatus of={failure ? { failure } : reading}>
            {reading.output && (
              <Notice tone="good">
                Parameters <code>{reading.output}</code>
              </Notice>
            )}
          </TaskStatus>
        </More>
        <Actions>
          <button class="primary" disabled={creating.isBusy}>
            Make the key
          </button>
        </Actions>
      </Form>
      <TaskStatus of={creating} />
    </Card>
  );
}

function Handover({
  created: { name, keyId, keystore, publicFile, phrase },
  onDone,
}: {
  created: NewKey;
  onDone: () => void;
}) {
  const [unsaved, setUnsaved] = useState(['keystore', 'pub']);
  const save = (kind: string, text: string) => () => {
    download(`${stemOf(name)}.${kind}.json`, text);
    setUnsaved((kinds) => kinds.filter((each) => each !== kind));
  };
  return (
    <Card title="Your key is ready" takesFocus>
      <Notice tone="good">
        Key <code>{keyId}</code>
      </Notice>
      <h3>1. Save its two files</h3>
      <Hint>Keep the key file to yourself. Send the public file to whoever decides who signs.</Hint>
      <Actions>
        <button onClick={save('keystore', keystore)}>Download the key file</button>
        <button onClick={save('pub', publicFile)}>Download the public file</button>
      </Actions>
      <h3>2. Write down the recovery phrase</h3>
      <Phrase phrase={phrase} />
      <Actions>
        <button class="primary" disabled={unsaved.length > 0} onClick={onDone}>
          I have written it down
        </button>
        {unsaved.length > 0 && <span class="hint">Download both files first.</span>}
      </Actions>
    </Card>
  );
}

export function NewKeyScreen() {
  const [stage, setStage] = useState<'form' | NewKey | 'saved'>('form');
  return (
    <>
      <Title isQuiet>Make a key</Title>
      {stage === 'form' && <KeyForm onCreated={setStage} />}
      {typeof stage === 'object' && <Handover created={stage} onDone={() => setStage('saved')} />}
      {stage === 'saved' && (
        <Card title="Your key is saved" takesFocus>
          <Hint>
            The phrase is gone from this page. To approve something, open its file, and then your key file.
          </Hint>
          <Actions>
            <button onClick={() => setStage('form')}>Make another key</button>
          </Actions>
        </Card>
      )}
    </>
  );
}
