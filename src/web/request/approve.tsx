/** Approving a request in the inbox, with a passkey or a password. */
import { useState } from 'preact/hooks';
import type { OwnKey } from '../storage/key.js';
import { useMember } from '../ui/context.js';
import { Field, Form, type Filled } from '../ui/form.js';
import { Actions } from '../ui/layout.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { askPasskey } from '../you/passkey.js';
import { Consent } from './consent.js';
import type { Shown } from './examination.js';

interface ApproveProps {
  readonly id: string;
  readonly shown: Shown;
  readonly held: OwnKey;
  readonly onSigned: () => void;
}

export function Approve({ id, shown, held: { keystore, passkey }, onSigned }: ApproveProps) {
  const { sources, own } = useMember();
  const task = useTask('signItem');
  const [prefersPassword, setPrefersPassword] = useState(false);
  const sealed = prefersPassword || own.isExposed ? undefined : passkey;
  // Only a withdrawal that is on the screen is passed over.
  const despiteWithdrawal = shown.said?.otherAttempts?.some(({ kind }) => kind === 'withdrawn') === true;
  const input = { sources, subject: { id }, keystore, despiteWithdrawal };

  function signed(): void {
    // The password has just opened the keystore, so nobody needs the seal.
    if (own.isExposed) own.keep({ keystore });
    onSigned();
  }
  async function submit(filled: Filled): Promise<void> {
    if (!sealed) {
      task.run({ ...input, unlock: { password: filled.password('password') } }, signed);
      return filled.forget('password');
    }
    const secret = await askPasskey(sealed);
    task.run({ ...input, unlock: { sealed, secret } }, signed);
    secret.fill(0);
  }
  return (
    <Form onSubmit={(filled) => void submit(filled).catch(({ message }: Error) => task.fail(message))}>
      <Consent shown={shown} />
      {!sealed && <Field label="Password" name="password" type="password" autocomplete="current-password" />}
      <Actions>
        <button class="primary wide" disabled={task.isBusy || shown.isAsking}>
          Approve
        </button>
        {sealed && (
          <button type="button" class="link" onClick={() => setPrefersPassword(true)}>
            Use my password
          </button>
        )}
      </Actions>
      <TaskStatus of={task} />
    </Form>
  );
}
