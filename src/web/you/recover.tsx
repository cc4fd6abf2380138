/** Two ways to bring a key back: its phrase, and its file. */
import { useId, useState } from 'preact/hooks';
import type { Picked } from '../jobs/inputs.js';
import type { OwnKey } from '../storage/key.js';
import { BytesPicker } from '../ui/files.js';
import { Field, Form, type Filled } from '../ui/form.js';
import { Actions } from '../ui/layout.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { NewPassword, newPasswordIn } from './secrets.js';

interface Props {
  readonly onKey: (key: OwnKey) => void;
}

export function PhraseForm({ publicFiles, onKey }: Props & { publicFiles: readonly string[] }) {
  const [task, id] = [useTask('restoreKey'), useId()];
  function submit(filled: Filled): void {
    const password = newPasswordIn(filled, task.fail);
    if (password)
      task.run({ publicFiles, password, phrase: filled.text('phrase') }, (keystore) => onKey({ keystore }));
  }
  return (
    <Form onSubmit={submit}>
      <div class="field">
        <label for={id}>Recovery phrase</label>
        {/* Spell checkers may send text to a server. */}
        <textarea
          id={id}
          name="phrase"
          rows={5}
          required
          spellcheck={false}
          autocapitalize="off"
          autocomplete="off"
          placeholder="The 24 words that you wrote down, in order"
        />
      </div>
      <NewPassword />
      <Actions>
        <button class="primary wide" disabled={task.isBusy}>
          Restore my key
        </button>
      </Actions>
      <TaskStatus of={task} />
    </Form>
  );
}

export function BackupForm({ onKey }: Props) {
  const [file, setFile] = useState<Picked>();
  const task = useTask('openKeystore');
  function submit(filled: Filled): void {
    if (!file) return task.fail('Choose your key file.');
    task.run({ file, password: filled.password('password') }, (keystore) => onKey({ keystore }));
    filled.forget('password');
  }
  return (
    <Form onSubmit={submit}>
      <BytesPicker
        label="Your key file"
        help="Drop it here, or choose it"
        onChange={setFile}
        onError={task.fail}
      />
      <Field label="Its password" name="password" type="password" autocomplete="current-password" />
      <Actions>
        <button disabled={task.isBusy}>Use this key</button>
      </Actions>
      <TaskStatus of={task} />
    </Form>
  );
}
