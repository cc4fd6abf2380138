/** Signing: the keystore first, so that nobody types a password out of turn. */
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Endpoint, Files, Picked } from '../jobs/inputs.js';
import { BytesPicker } from '../ui/files.js';
import { Form, takeValue, TextField } from '../ui/form.js';
import { Actions, Card, Notice, type Parent } from '../ui/layout.js';
import { TaskStatus, useJob, useTask } from '../ui/task.js';
import { Consent, type Shown } from './subject.js';

interface SignProps {
  readonly files: Files;
  readonly shown: Shown;
  readonly endpoint: Endpoint | undefined;
  /** It gets the approval with one more signature. */
  readonly onSigned: (approval: Picked) => void;
}

function PasswordForm(props: SignProps & Parent & { keystore: Picked }) {
  const { files, shown, endpoint, keystore, onSigned, children } = props;
  const signing = useTask('sign');
  const password = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => password.current?.focus(), []);

  function submit(): void {
    signing.run({ ...files, endpoint, keystore, password: takeValue(password) }, (text) =>
      onSigned({ name: files.approval.name, bytes: new TextEncoder().encode(text) }),
    );
    // If it was wrong, this is where to try again.
    password.current?.focus();
  }
  return (
    <Form onSubmit={submit}>
      {children}
      <TextField label="Password" input={password} type="password" autocomplete="current-password" />
      <Consent shown={shown} />
      <Actions>
        <button class="primary" disabled={shown.isAsking}>
          Sign
        </button>
      </Actions>
      <TaskStatus of={signing} />
    </Form>
  );
}

export function SignCard(props: SignProps) {
  const [{ keystore, failure }, setChoice] = useState<{ keystore?: Picked; failure?: string }>({});
  const turn = useJob('checkTurn', keystore && { ...props.files, keystore });
  return (
    <Card title="Sign">
      <BytesPicker
        label="Your keystore"
        help="The file that ends in .keystore.json"
        onChange={(file) => setChoice({ keystore: file })}
        onError={(message) => setChoice({ failure: message })}
      />
      {keystore && turn.output && (
        <PasswordForm {...props} keystore={keystore}>
          <Notice tone="good">
            It is this key's turn: {turn.output.name && <bdi>{turn.output.name} </bdi>}
            <code>{turn.output.keyId}</code>
          </Notice>
        </PasswordForm>
      )}
      <TaskStatus of={failure ? { failure } : turn} />
    </Card>
  );
}
