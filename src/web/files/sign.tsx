/** Signing a file: the key's file first, so that nobody types a password out of turn. */
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Picked } from '../jobs/inputs.js';
import { Consent } from '../request/consent.js';
import type { Shown } from '../request/examination.js';
import { useApp } from '../ui/context.js';
import { BytesPicker } from '../ui/files.js';
import { Field, Form, type Filled } from '../ui/form.js';
import { Hint } from '../ui/layout.js';
import { TaskStatus, useRead, useTask } from '../ui/task.js';

export function SignFile({ shown, onSigned }: { shown: Shown; onSigned: (bytes: Uint8Array) => void }) {
  const [{ sources }, { subject }] = [useApp(), shown];
  const [{ keystore, failure }, setChoice] = useState<{ keystore?: Picked | undefined; failure?: string }>(
    {},
  );
  const turn = useRead('checkTurn', keystore && { sources, subject, keystore });
  const signing = useTask('signFile');
  const place = useRef<HTMLDivElement>(null);
  // The password is what comes next, and where to try again.
  useLayoutEffect(
    () => place.current?.querySelector<HTMLElement>('[name=password]')?.focus(),
    [turn.output, signing.failure],
  );
  function submit(filled: Filled): void {
    if (!keystore) return;
    signing.run({ sources, subject, keystore, password: filled.password('password') }, (text) =>
      onSigned(new TextEncoder().encode(text)),
    );
    filled.forget('password');
  }
  function choose(file: Picked | undefined): void {
    signing.cancel();
    setChoice({ keystore: file });
  }
  return (
    <div ref={place} class="stack">
      <BytesPicker
        label="Your key file"
        help="To approve it, choose the file that holds your key"
        onChange={choose}
        onError={(message) => setChoice({ failure: message })}
      />
      {turn.output && (
        <Form onSubmit={submit}>
          <Consent shown={shown} />
          <div class="inline">
            <Field label="Password" name="password" type="password" autocomplete="current-password" />
            <button class="primary" disabled={shown.isAsking || signing.isBusy}>
              Approve
            </button>
          </div>
          <Hint>
            It is this key's turn: <bdi>{turn.output.name ?? turn.output.keyId}</bdi>.
          </Hint>
          <TaskStatus of={signing} />
        </Form>
      )}
      <TaskStatus of={failure ? { failure } : turn} />
    </div>
  );
}
