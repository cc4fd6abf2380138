/** Getting a key into this browser: a new one, or for a member who has one, the same again. */
import { useState } from 'preact/hooks';
import type { Output } from '../jobs/all.js';
import type { OwnKey } from '../storage/key.js';
import { useMember } from '../ui/context.js';
import { Check, Field, Form, type Filled } from '../ui/form.js';
import { Actions, Card, Hint, More, Notice, Title } from '../ui/layout.js';
import { useScreenWarning } from '../ui/leaving.js';
import { go, hrefOf } from '../ui/router.js';
import { TaskStatus, useTask } from '../ui/task.js';
import { createPasskey, whyNoPasskey } from './passkey.js';
import { BackupForm, PhraseForm } from './recover.js';
import { NewPassword, newPasswordIn, Phrase } from './secrets.js';
import { SharedDevice } from './shared-device.js';

type NewKey = Output<'createKey'>;

function NewKeyForm({ onCreated }: { onCreated: (key: NewKey) => void }) {
  const { me, view, overview, account } = useMember();
  const task = useTask('createKey');
  // An executor's main route could revoke its own recovery route with that power, so only a Safe is offered it.
  const safe = view?.chain?.kind === 'safe' ? view.account?.address : undefined;
  function submit(filled: Filled): void {
    const password = newPasswordIn(filled, task.fail);
    const revoker = safe ? filled.text('bySafe') && safe : filled.text('revoker');
    if (
      revoker &&
      revoker.toLowerCase() === view?.account?.address.toLowerCase() &&
      view.chain?.kind === 'executor'
    )
      return task.fail(
        'The executor must not be able to revoke keys: its main route could then end its recovery route.',
      );
    if (password) task.run({ name: me.name, revoker, password }, onCreated);
  }
  return (
    <Form onSubmit={submit}>
      <NewPassword />
      {account && (view?.problem ?? (view?.hasChain === false || overview.failure)) && (
        <Notice tone="caution">
          The account could not be checked, so it will not be able to revoke this key. If you can, wait until
          it can be.
        </Notice>
      )}
      <More title="More options">
        {safe ? (
          <Check name="bySafe" defaultChecked>
            The team's Safe may revoke this key, if it is lost or stolen
          </Check>
        ) : (
          <Field
            label="Who may revoke this key"
            name="revoker"
            required={false}
            placeholder="0x…"
            help="Optional: a wallet of yours, or your Safe. If it is empty, nobody can."
          />
        )}
        <SharedDevice />
      </More>
      <Actions>
        <button class="primary wide" disabled={task.isBusy || overview.progress !== undefined}>
          Make my key
        </button>
      </Actions>
      <TaskStatus of={task} />
    </Form>
  );
}

function PhraseCard({
  created: { keystore, phrase },
  onKey,
}: {
  created: NewKey;
  onKey: (key: OwnKey) => void;
}) {
  const { me, settings } = useMember();
  const task = useTask('sealKey');
  useScreenWarning('Your key is not kept until you press Done. Leave without it?');
  const mayUsePasskey = !whyNoPasskey() && !settings.isShared;
  async function withPasskey(): Promise<void> {
    const { secret, ...credential } = await createPasskey(`${me.name}, ${me.team}`);
    task.run({ keystore, proof: { phrase }, secret }, (box) =>
      onKey({ keystore, passkey: { ...credential, ...box } }),
    );
    secret.fill(0);
  }
  return (
    <Card title="Write down your recovery phrase" takesFocus>
      <p>
        Browsers sometimes clear what they store. These words bring your key back, here or on another device.
      </p>
      <Phrase phrase={phrase} />
      <p>Once you have written it down, choose how you will approve.</p>
      <Actions>
        {mayUsePasskey && (
          <button
            class="primary wide"
            disabled={task.isBusy}
            onClick={() => void withPasskey().catch(({ message }: Error) => task.fail(message))}
          >
            Done: use a passkey
          </button>
        )}
        <button
          class={mayUsePasskey ? 'wide' : 'primary wide'}
          disabled={task.isBusy}
          onClick={() => onKey({ keystore })}
        >
          Done: use my password
        </button>
      </Actions>
      {mayUsePasskey && (
        <Hint>A passkey is your fingerprint, face or PIN. Your password works either way.</Hint>
      )}
      <TaskStatus of={task} />
    </Card>
  );
}

/** A new key is on no route, so it is offered only once the member knows what it costs. */
function Lost({ onCreated }: { onCreated: (key: NewKey) => void }) {
  return (
    <More title="I have lost the phrase too">
      <p>
        Then nobody can bring that key back. The team's money is safe, but you cannot approve until it is
        replaced:
      </p>
      <ol class="numbered">
        <li>
          Tell your admin and the account's owners, above all if someone else may have found the phrase.
        </li>
        <li>Make a new key below.</li>
        <li>
          Under Team, make a route with the new key, and have it put in place of each route that had the old
          one.
        </li>
        <li>Add the new key's name to the book.</li>
      </ol>
      <NewKeyForm onCreated={onCreated} />
    </More>
  );
}

export function JoinScreen() {
  const { own, keys, me } = useMember();
  const [created, setCreated] = useState<NewKey>();
  const mine = keys.filter(({ member }) => member === me.name);
  const keep = (key: OwnKey) => own.keep(key) && go();
  if (own.key)
    return (
      <>
        <Title>Your key is in this browser</Title>
        <p>
          To use another, first remove this one under <a href={hrefOf('you')}>You</a>.
        </p>
      </>
    );
  return (
    <>
      <Title>{mine.length > 0 && !created ? `Welcome back, ${me.name}` : 'Make your key'}</Title>
      {created ? (
        <PhraseCard created={created} onKey={keep} />
      ) : mine.length > 0 ? (
        <>
          <p>
            You already have a key, but it is not in this browser. That happens on a new device, or when a
            browser clears its storage.
          </p>
          <Card title="Get your key back">
            <PhraseForm publicFiles={mine.map(({ file }) => file)} onKey={keep} />
            <SharedDevice />
          </Card>
          <div class="card folded">
            <More title="I have a backup file instead">
              <BackupForm onKey={keep} />
            </More>
            <Lost onCreated={setCreated} />
          </div>
        </>
      ) : (
        <>
          <p>
            You approve requests with a key of your own. It is locked by a password, and never leaves this
            browser.
          </p>
          <div class="card">
            <NewKeyForm onCreated={setCreated} />
          </div>
          <div class="card folded">
            <More title="I already have a key file">
              <BackupForm onKey={keep} />
            </More>
          </div>
        </>
      )}
      {own.failure && <Notice tone="bad">{own.failure}</Notice>}
      {!created && <a href={hrefOf()}>Not now: just look around</a>}
    </>
  );
}
