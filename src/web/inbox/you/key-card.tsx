/** The member's key: sharing it, keeping it, and its passkey. */
import { useRef, useState } from 'preact/hooks';
import type { Me } from '../../../inbox/protocol.js';
import { createPasskey, whyNoPasskey } from '../passkey.js';
import { stemOf } from '../../keys/result-card.js';
import type { OwnKey } from '../../storage/key.js';
import { download } from '../../ui/files.js';
import { Form, takeValue, TextField } from '../../ui/form.js';
import { Actions, Card, Hint, Notice } from '../../ui/layout.js';
import { TaskStatus, useJob, useTask } from '../../ui/task.js';
import type { KeyHolder } from '../own-key.js';
import { Key } from '../parts.js';

interface KeyProps {
  readonly me: Me;
  readonly own: KeyHolder;
  readonly held: OwnKey;
}

function Passkey({ me, own, held: { keystore, passkey } }: KeyProps) {
  const task = useTask('sealKey');
  const field = useRef<HTMLInputElement>(null);
  async function add(): Promise<void> {
    const password = takeValue(field);
    const { secret, ...credential } = await createPasskey(`${me.name}, ${me.team}`);
    task.run({ keystore, password, secret }, (box) =>
      own.keep({ keystore, passkey: { ...credential, ...box } }, true),
    );
    secret.fill(0);
  }
  if (passkey)
    return (
      <>
        <Notice tone="good">A passkey unlocks this key here. The password and the phrase still work.</Notice>
        <Actions>
          <button onClick={() => own.keep({ keystore }, true)}>Stop using the passkey</button>
        </Actions>
      </>
    );
  const obstacle = whyNoPasskey();
  if (obstacle) return <Hint>{obstacle}</Hint>;
  return (
    <Form onSubmit={() => void add().catch(({ message }: Error) => task.fail(message))}>
      <TextField
        label="Password"
        input={field}
        type="password"
        autocomplete="current-password"
        help="Give it once more, and then sign with a fingerprint, a face or a PIN."
      />
      <Actions>
        <button>Add a passkey</button>
      </Actions>
      <TaskStatus of={task} />
    </Form>
  );
}

export function KeyCard({ link, ...props }: KeyProps & { link: string }) {
  const { me, own, held } = props;
  const [round, setRound] = useState(0);
  const [isAsking, setAsking] = useState(false);
  const sharing = useJob('shareKey', { link, keystore: held.keystore, round });
  return (
    <Card title="Your key" takesFocus>
      {own.about && <Key {...own.about} />}
      <TaskStatus of={sharing}>
        {sharing.output && (
          <Notice tone="good">The team has its public half. Tell them its id by another channel.</Notice>
        )}
      </TaskStatus>
      <Hint>
        {own.isRemembered
          ? `This browser remembers it, ${own.isExposed ? 'unprotected' : 'encrypted'}.`
          : 'It is here until you leave the page. Next time, bring its keystore.'}
      </Hint>
      <Actions>
        {sharing.failure && <button onClick={() => setRound(round + 1)}>Share it again</button>}
        {!own.isRemembered && (
          <button onClick={() => own.keep(held, true)}>Remember the key in this browser</button>
        )}
        <button onClick={() => download(`${stemOf(me.name)}.keystore.json`, held.keystore)}>
          Download the keystore
        </button>
        <button aria-expanded={isAsking} onClick={() => setAsking(!isAsking)}>
          Forget the key
        </button>
      </Actions>
      {isAsking && (
        <>
          <Notice tone="caution">Only its keystore or its phrase can bring it back.</Notice>
          <Actions>
            <button onClick={own.forget}>I have one of them: forget it</button>
          </Actions>
        </>
      )}
      {own.failure && <Notice tone="bad">{own.failure}</Notice>}
      {own.isRemembered && own.about && !own.isExposed && (
        <>
          <h3>Passkey</h3>
          <Passkey {...props} />
        </>
      )}
    </Card>
  );
}
