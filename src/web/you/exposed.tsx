/** Replaces a seal that anyone could open. It is not just deleted, as it may be its owner's only way to the key. */
import { useMember } from '../ui/context.js';
import { Form, type Filled } from '../ui/form.js';
import { Actions, Card, Hint, Notice } from '../ui/layout.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { NewPassword, newPasswordIn } from './secrets.js';

export function ExposedCard() {
  const [{ own }, task] = [useMember(), useTask('relockKey')];
  function submit(filled: Filled): void {
    const [{ keystore, passkey } = {}, password] = [own.key, newPasswordIn(filled, task.fail)];
    if (password && keystore && passkey)
      task.run({ keystore, passkey, password }, (next) =>
        own.keep({ keystore: next }, { replaced: keystore }),
      );
  }
  return (
    <Card title="Protect your key">
      <Notice tone="bad">
        Your passkey gave no secret when it was added, so whoever can read this browser's storage can read
        your key. If anyone else could have, have the key revoked, and make another.
      </Notice>
      <Hint>Choose a password, which may be your old one. You can then add a passkey again, under You.</Hint>
      <Form onSubmit={submit}>
        <NewPassword />
        <Actions>
          <button class="primary">Protect the key</button>
        </Actions>
      </Form>
      <TaskStatus of={own.failure ? { failure: own.failure } : task} />
    </Card>
  );
}
