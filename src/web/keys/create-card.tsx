/** The form for a new key. */
import { useRef, useState } from 'preact/hooks';
import type { Output } from '../jobs/all.js';
import type { Picked } from '../jobs/inputs.js';
import { BytesPicker } from '../ui/files.js';
import { Form, takeValue, TextField, textOf } from '../ui/form.js';
import { Actions, Card, Notice } from '../ui/layout.js';
import { TaskStatus, useTask } from '../ui/task.js';

export type NewKey = Output<'createKey'> & { readonly name: string };

export function CreateCard({
  onCreated,
  isStandard,
}: {
  onCreated: (key: NewKey) => void;
  isStandard?: boolean;
}) {
  const [params, setParams] = useState<Picked>();
  const [reading, creating] = [useTask('readParams'), useTask('createKey')];
  const name = useRef<HTMLInputElement>(null);
  const controller = useRef<HTMLInputElement>(null);
  const password = useRef<HTMLInputElement>(null);
  const repeat = useRef<HTMLInputElement>(null);

  function onParams(file: Picked | undefined): void {
    setParams(file);
    creating.cancel();
    if (file) reading.run(file);
    else reading.cancel();
  }

  function submit(): void {
    // A file that was chosen and is not known to be good must not give way to the standard parameters.
    if (reading.progress ?? reading.failure)
      return creating.fail('Choose a good parameters file, or remove this one.');
    const label = textOf(name);
    const input = { params, name: label, controller: textOf(controller), password: takeValue(password) };
    if (takeValue(repeat) !== input.password) return creating.fail('The two passwords differ.');
    creating.run(input, (key) => onCreated({ ...key, name: label }));
  }

  return (
    <Card title="Create a key" takesFocus>
      {!isStandard && (
        <BytesPicker
          label="Parameters file"
          help="Optional: only if your team has parameters of its own"
          onChange={onParams}
          onError={reading.fail}
        />
      )}
      <TaskStatus of={reading}>
        {reading.output && (
          <Notice tone="good">
            Parameters <code>{reading.output}</code>
          </Notice>
        )}
      </TaskStatus>
      <Form onSubmit={submit}>
        <TextField
          label="Name"
          input={name}
          maxLength={100}
          help="A label that other signers will see, such as your role."
        />
        <TextField
          label="Controller address"
          input={controller}
          placeholder="0x…"
          help="The Ethereum address that may revoke this key. The zero address means nobody."
        />
        <div class="pair">
          <TextField label="New password" input={password} type="password" autocomplete="new-password" />
          <TextField label="Repeat the password" input={repeat} type="password" autocomplete="new-password" />
        </div>
        <Actions>
          <button class="primary">Create the key</button>
        </Actions>
      </Form>
      <TaskStatus of={creating} />
    </Card>
  );
}
