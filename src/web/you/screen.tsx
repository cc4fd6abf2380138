/** The member: their key, its passkey, and what this device keeps. */
import { useLayoutEffect, useState } from 'preact/hooks';
import type { OwnKey } from '../storage/key.js';
import { forgetLink } from '../storage/link.js';
import { useMember } from '../ui/context.js';
import { download, stemOf } from '../ui/files.js';
import { Field, Form, type Filled } from '../ui/form.js';
import { Actions, Card, Hint, More, Notice, Title } from '../ui/layout.js';
import { hrefOf } from '../ui/router.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { createPasskey, whyNoPasskey } from './passkey.js';
import { SharedDevice } from './shared-device.js';

function Passkey({ held: { keystore, passkey } }: { held: OwnKey }) {
  const [{ me, own }, task] = [useMember(), useTask('sealKey')];
  async function add(filled: Filled): Promise<void> {
    const password = filled.password('password');
    filled.forget('password');
    const { secret, ...credential } = await createPasskey(`${me.name}, ${me.team}`);
    task.run({ keystore, proof: { password }, secret }, (box) =>
      own.keep({ keystore, passkey: { ...credential, ...box } }),
    );
    secret.fill(0);
  }
  const obstacle = whyNoPasskey();
  return (
    <Card title="Passkey">
      {passkey ? (
        <>
          <Notice tone="good">
            A passkey unlocks your key here. The password and the phrase still work.
          </Notice>
          <Actions>
            <button onClick={() => own.keep({ keystore })}>Stop using the passkey</button>
          </Actions>
        </>
      ) : obstacle ? (
        <Hint>{obstacle}</Hint>
      ) : (
        <Form onSubmit={(filled) => void add(filled).catch(({ message }: Error) => task.fail(message))}>
          <Field
            label="Password"
            name="password"
            type="password"
            autocomplete="current-password"
            help="Give it once more, and then approve with a fingerprint, a face or a PIN."
          />
          <Actions>
            <button disabled={task.isBusy}>Add a passkey</button>
          </Actions>
          <TaskStatus of={task} />
        </Form>
      )}
    </Card>
  );
}

function Key() {
  const { me, own, keyIds } = useMember();
  const { key } = own;
  return (
    <Card title="Your key">
      {key ? (
        <>
          <Hint>If a colleague asks for your key's id, read them this. It is no secret.</Hint>
          <code class="large">{own.keyId}</code>
          <Actions>
            <button onClick={() => download(`${stemOf(me.name)}.keystore.json`, key.keystore)}>
              Download a backup
            </button>
            <span class="hint">It opens only with your password.</span>
          </Actions>
        </>
      ) : (
        <p>
          None is in this browser.{' '}
          <a href={hrefOf('join')}>{keyIds.length > 0 ? 'Get your key back' : 'Make your key'}</a>
        </p>
      )}
      {own.failure && <Notice tone="bad">{own.failure}</Notice>}
      {(key ?? own.failure) && (
        <More title="Remove it from this browser">
          <Notice tone="caution">
            Only its recovery phrase or a backup can bring it back. If you have forgotten your password,
            remove it, and restore it from the phrase.
          </Notice>
          <Actions>
            <button class="danger" onClick={own.forget}>
              I have one of them: remove it
            </button>
          </Actions>
        </More>
      )}
    </Card>
  );
}

function Device() {
  const { sources, settings, own } = useMember();
  const [isPersistent, setPersistent] = useState<boolean>();
  useLayoutEffect(() => void navigator.storage?.persisted?.().then(setPersistent, () => undefined), []);
  function signOut(): void {
    forgetLink(sources.link ?? '', { inTab: true });
    location.replace(location.pathname);
  }
  return (
    <Card title="This device">
      {!settings.isShared && (
        <Hint>
          This browser keeps your link{own.key && ' and your locked key'}.{' '}
          {isPersistent
            ? 'It has agreed not to clear them by itself.'
            : 'It may clear them if you stay away for long, so keep your link and your phrase.'}{' '}
          Whoever has your link can read and ask in your name, but cannot approve.
        </Hint>
      )}
      <SharedDevice />
      <Actions>
        <button onClick={signOut}>Forget my link</button>
        <a href={hrefOf('you', 'settings')}>Settings</a>
        <a href={hrefOf('file')}>Open an approval from a file</a>
      </Actions>
    </Card>
  );
}

export function YouScreen() {
  const { me, own } = useMember();
  return (
    <>
      <Title>{`You are ${me.name}, in ${me.team}`}</Title>
      <Key />
      {own.key && own.keyId && !own.isExposed && <Passkey held={own.key} />}
      <Device />
    </>
  );
}
