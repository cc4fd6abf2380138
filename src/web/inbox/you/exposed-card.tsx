/** Replaces a seal that anyone could open. It is not just deleted, as it may be its owner's only way to the key. */
import { useRef } from 'preact/hooks';
import type { Sealed } from '../../storage/key.js';
import { Form, takeValue, TextField } from '../../ui/form.js';
import { Actions, Card, Hint, Notice } from '../../ui/layout.js';
import { TaskStatus, useTask } from '../../ui/task.js';
import type { KeyHolder } from '../own-key.js';

export function ExposedCard({
  own,
  keystore,
  passkey,
}: {
  own: KeyHolder;
  keystore: string;
  passkey: Sealed;
}) {
  const task = useTask('relockKey');
  const first = useRef<HTMLInputElement>(null);
  const repeat = useRef<HTMLInputElement>(null);
  function submit(): void {
    const password = takeValue(first);
    if (takeValue(repeat) !== password) return task.fail('The two passwords differ.');
    task.run({ keystore, passkey, password }, (next) => own.keep({ keystore: next }, true, keystore));
  }
  return (
    <Card title="Protect your key">
      <Notice tone="bad">
        Your passkey gave no secret when it was added, so whoever can read this browser's storage can read
        your key. If anyone else could have, revoke the key and make another.
      </Notice>
      <Hint>
        Choose a password, which may be your old one. You can then add a passkey again, under "You".
      </Hint>
      <Form onSubmit={submit}>
        <div class="pair">
          <TextField label="New password" input={first} type="password" autocomplete="new-password" />
          <TextField label="Repeat the password" input={repeat} type="password" autocomplete="new-password" />
        </div>
        <Actions>
          <button class="primary">Protect the key</button>
        </Actions>
      </Form>
      <TaskStatus of={own.failure ? { failure: own.failure } : task} />
    </Card>
  );
}
