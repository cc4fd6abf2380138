/** Three ways to a key: a new one, a keystore, or the phrase. */
import { useRef, useState } from 'preact/hooks';
import type { Picked } from '../../jobs/inputs.js';
import { CreateCard, type NewKey } from '../../keys/create-card.js';
import { Phrase, stemOf } from '../../keys/result-card.js';
import { BytesPicker, download } from '../../ui/files.js';
import { Check, Form, SelectField, takeValue, TextField, textOf } from '../../ui/form.js';
import { Actions, Card, Hint, Notice, type Parent } from '../../ui/layout.js';
import { useLeaveWarning } from '../../ui/leaving.js';
import { TaskStatus, useJob, useTask } from '../../ui/task.js';
import type { KeyHolder } from '../own-key.js';
import { keyLabel, Switch } from '../parts.js';

/** Children are the choice of whether the browser remembers it. */
type WayProps = Parent & { readonly onKey: (keystore: string) => void };

function NewKeyCard({ created, isKept, onKey, children }: WayProps & { created: NewKey; isKept: boolean }) {
  const [isDownloaded, setDownloaded] = useState(false);
  useLeaveWarning(true);
  function save(): void {
    download(`${stemOf(created.name)}.keystore.json`, created.keystore);
    setDownloaded(true);
  }
  const isSafe = isKept || isDownloaded;
  return (
    <Card title="Your key is ready" takesFocus>
      <h3>1. Write down the recovery phrase</h3>
      <Phrase phrase={created.phrase} />
      <h3>2. Keep the key</h3>
      {children}
      <Actions>
        <button onClick={save}>Download the keystore</button>
      </Actions>
      <h3>3. Share its public half with the team</h3>
      <Actions>
        <button class="primary" disabled={!isSafe} onClick={() => onKey(created.keystore)}>
          I have written the phrase down
        </button>
        {!isSafe && <span class="hint">First let the browser remember the key, or download it.</span>}
      </Actions>
    </Card>
  );
}

function KeystoreCard({ onKey, children }: WayProps) {
  const [file, setFile] = useState<Picked>();
  const password = useRef<HTMLInputElement>(null);
  const task = useTask('openKeystore');
  const submit = () =>
    file ? task.run({ file, password: takeValue(password) }, onKey) : task.fail('Choose your keystore.');
  return (
    <Card title="Bring a keystore">
      <BytesPicker
        label="Your keystore"
        help="The file that ends in .keystore.json"
        onChange={setFile}
        onError={task.fail}
      />
      <Form onSubmit={submit}>
        <TextField label="Password" input={password} type="password" autocomplete="current-password" />
        {children}
        <Actions>
          <button class="primary">Use this key</button>
        </Actions>
      </Form>
      <TaskStatus of={task} />
    </Card>
  );
}

function RestoreCard({ link, onKey, children }: WayProps & { link: string }) {
  const keys = useJob('teamKeys', { link, round: 0 });
  const task = useTask('restoreKey');
  const [keyId, setKeyId] = useState('');
  const phrase = useRef<HTMLInputElement>(null);
  const password = useRef<HTMLInputElement>(null);
  const repeat = useRef<HTMLInputElement>(null);
  function submit(): void {
    const publicFile = keys.output?.find((key) => key.keyId === keyId)?.file;
    if (!publicFile) return task.fail('Choose the key to restore.');
    // The phrase stays in its field until it has worked, so that one slip does not cost 24 words.
    const input = { publicFile, phrase: textOf(phrase), password: takeValue(password) };
    if (takeValue(repeat) !== input.password) return task.fail('The two passwords differ.');
    task.run(input, onKey);
  }
  return (
    <Card title="Restore from the phrase">
      <Hint>This is for a key that the team has.</Hint>
      <TaskStatus of={keys} />
      <Form onSubmit={submit}>
        <SelectField label="Key" value={keyId} onChange={setKeyId}>
          <option value="">Choose…</option>
          {keys.output?.map((key) => (
            <option value={key.keyId}>{keyLabel(key)}</option>
          ))}
        </SelectField>
        <TextField label="Recovery phrase" input={phrase} help="Its 24 words, with spaces between them." />
        <div class="pair">
          <TextField label="New password" input={password} type="password" autocomplete="new-password" />
          <TextField label="Repeat the password" input={repeat} type="password" autocomplete="new-password" />
        </div>
        {children}
        <Actions>
          <button class="primary">Restore the key</button>
        </Actions>
      </Form>
      <TaskStatus of={task} />
    </Card>
  );
}

const WAYS = { create: 'New key', bring: 'Keystore', restore: 'Phrase' };

export function JoinView({ link, own }: { link: string; own: KeyHolder }) {
  const [way, setWay] = useState<keyof typeof WAYS>('create');
  const [created, setCreated] = useState<NewKey>();
  const [remember, setRemember] = useState(false);
  const shared = {
    onKey: (keystore: string) => void own.keep({ keystore }, remember),
    children: (
      <Check checked={remember} onChange={setRemember}>
        Remember the key in this browser, encrypted under its password
      </Check>
    ),
  };
  return (
    <>
      {!created && <Switch label="Ways to a key" options={WAYS} chosen={way} onChoose={setWay} />}
      {way === 'create' &&
        (created ? (
          <NewKeyCard created={created} isKept={remember} {...shared} />
        ) : (
          <CreateCard isStandard onCreated={setCreated} />
        ))}
      {way === 'bring' && <KeystoreCard {...shared} />}
      {way === 'restore' && <RestoreCard link={link} {...shared} />}
      {own.failure && <Notice tone="bad">{own.failure}</Notice>}
    </>
  );
}
