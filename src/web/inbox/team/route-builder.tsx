/** Makes a route of steps and quorums out of the team's keys. */
import { useRef, useState } from 'preact/hooks';
import { LIMITS } from '../../../inbox/protocol.js';
import type { Output } from '../../jobs/all.js';
import { Check, Form, SelectField, TextField, textOf } from '../../ui/form.js';
import { Actions, Card, Hint } from '../../ui/layout.js';
import { TaskStatus, useTask } from '../../ui/task.js';
import { Key } from '../parts.js';

type TeamKey = Output<'teamKeys'>[number];

interface Step {
  readonly quorum: number;
  readonly keys: readonly TeamKey[];
}

const EMPTY: Step = { quorum: 1, keys: [] };
const holds = ({ keys }: Step, { keyId }: TeamKey) => keys.some((key) => key.keyId === keyId);

export function RouteBuilder({
  link,
  keys,
  onShared,
}: {
  link: string;
  keys: readonly TeamKey[];
  onShared: (routeId: string) => void;
}) {
  const [steps, setSteps] = useState([EMPTY]);
  const name = useRef<HTMLInputElement>(null);
  const task = useTask('shareRoute');

  function toggle(i: number, step: Step, key: TeamKey): void {
    const chosen = keys.filter((each) => holds(step, each) !== (each === key));
    setSteps(steps.with(i, { keys: chosen, quorum: Math.max(1, Math.min(step.quorum, chosen.length)) }));
  }
  function share(): void {
    const input = steps.map((step) => ({ quorum: step.quorum, files: step.keys.map(({ file }) => file) }));
    task.run({ link, name: textOf(name), steps: input }, (routeId) => {
      setSteps([EMPTY]);
      onShared(routeId);
    });
  }
  return (
    <Card title="Build a route">
      <Hint>The steps sign in order. A key can be in one step only.</Hint>
      <Form onSubmit={share}>
        {steps.map((step, i) => (
          <fieldset>
            <legend>Step {i + 1}</legend>
            {keys
              .filter((key) => !steps.some((other, j) => j !== i && holds(other, key)))
              .map((key) => (
                <Check key={key.keyId} checked={holds(step, key)} onChange={() => toggle(i, step, key)}>
                  {/* The whole id, as a short one can be imitated. */}
                  <Key keyId={key.keyId} name={key.name} />
                </Check>
              ))}
            {step.keys.length > 1 && (
              <SelectField
                label="How many must sign"
                value={String(step.quorum)}
                onChange={(value) => setSteps(steps.with(i, { ...step, quorum: Number(value) }))}
              >
                {step.keys.map((_, n) => (
                  <option value={String(n + 1)}>
                    {n + 1} of {step.keys.length}
                  </option>
                ))}
              </SelectField>
            )}
          </fieldset>
        ))}
        <Actions>
          <button type="button" onClick={() => setSteps([...steps, EMPTY])}>
            Add a step
          </button>
          {steps.length > 1 && (
            <button type="button" class="quiet" onClick={() => setSteps(steps.slice(0, -1))}>
              Remove the last step
            </button>
          )}
        </Actions>
        <TextField
          label="Route name"
          input={name}
          maxLength={LIMITS.name}
          help="A name that is in use moves to this route."
        />
        <Actions>
          <button class="primary">Share the route</button>
        </Actions>
      </Form>
      <TaskStatus of={task} />
    </Card>
  );
}
