/** Makes a route of steps and quorums out of the team's keys. */
import { useState } from 'preact/hooks';
import { LIMITS } from '../../inbox/protocol.js';
import type { Chain } from '../jobs/overview.js';
import type { Session } from '../jobs/people.js';
import { useMember } from '../ui/context.js';
import { Check, Field, Form, Select, type Filled, type Option } from '../ui/form.js';
import { Actions, Back, Hint, Notice, Title } from '../ui/layout.js';
import { go, hrefOf } from '../ui/router.js';
import { TaskStatus, useTask } from '../ui/task.js';

type Key = Session['keys'][number];

interface Step {
  readonly quorum: number;
  readonly keys: readonly Key[];
}

const EMPTY: Step = { quorum: 1, keys: [] };
const holds = ({ keys }: Step, { keyId }: Key) => keys.some((key) => key.keyId === keyId);

export function NewRouteScreen() {
  const { sources, keys: shared, view } = useMember();
  const [steps, setSteps] = useState([EMPTY]);
  const task = useTask('shareRoute');
  // Someone who has made a new key has lost the old one, so only each member's newest is offered.
  const keys = shared
    .filter((key) => !key.hasLeft && shared.find(({ member }) => member === key.member) === key)
    .reverse();
  const sure = view?.book?.warnings.length === 0 ? view.book : undefined;
  const nameInBook = ({ keyId }: Key) => sure?.entries.find(({ id }) => id === keyId)?.name;

  function toggle(i: number, step: Step, key: Key): void {
    const chosen = holds(step, key)
      ? step.keys.filter(({ keyId }) => keyId !== key.keyId)
      : [...step.keys, key];
    setSteps(steps.with(i, { keys: chosen, quorum: Math.max(1, Math.min(step.quorum, chosen.length)) }));
  }
  /** Each of its people, with the key that they have now. Those who have left are left out. */
  function copy(route: Chain['routes'][number]): void {
    const holderOf = (id: string) => shared.find(({ keyId }) => keyId === id)?.member;
    const copied = route.steps.map(({ quorum, keyIds }) => ({
      quorum,
      keys: keys.filter(({ member }) => keyIds.some((id) => holderOf(id) === member)),
    }));
    setSteps(
      copied.map((step) => ({ ...step, quorum: Math.max(1, Math.min(step.quorum, step.keys.length)) })),
    );
  }
  function share(filled: Filled): void {
    const empty = steps.findIndex((step) => step.keys.length === 0);
    if (empty >= 0)
      return task.fail(`Choose someone for step ${empty + 1}${empty > 0 ? ', or remove it' : ''}.`);
    const input = steps.map((step) => ({ quorum: step.quorum, files: step.keys.map(({ file }) => file) }));
    task.run({ sources, name: filled.text('name'), steps: input }, (routeId) =>
      go('team', 'routes', routeId),
    );
  }
  return (
    <>
      <Back href={hrefOf('team')}>Team</Back>
      <Title>Choose who approves, in order</Title>
      {keys.length === 0 ? (
        <Notice tone="plain">Nobody has made a key yet. Everyone who is to approve needs one first.</Notice>
      ) : (
        <div class="card">
          <Hint>
            Have each person read you their key's id from the You screen: only the inbox says whose a new key
            is.
          </Hint>
          <Actions>
            {view?.chain?.routes.map((route) => (
              <button onClick={() => copy(route)}>
                Start from <bdi>{route.name ?? `the ${route.role} route`}</bdi>
              </button>
            ))}
          </Actions>
          <Form onSubmit={share} onInput={task.cancel}>
            {steps.map((step, i) => (
              <fieldset>
                <legend>Step {i + 1}</legend>
                {keys
                  .filter((key) => !steps.some((other, j) => j !== i && holds(other, key)))
                  .map((key) => (
                    <Check key={key.keyId} checked={holds(step, key)} onChange={() => toggle(i, step, key)}>
                      <bdi class="name">{nameInBook(key) ?? key.member}</bdi>
                      {/* The whole id, as a short one can be imitated. */}
                      {!nameInBook(key) && <code> {key.keyId}</code>}
                    </Check>
                  ))}
                {step.keys.length > 1 && (
                  <Select
                    label="How many of them must approve"
                    value={String(step.quorum)}
                    onChange={(value) => setSteps(steps.with(i, { ...step, quorum: Number(value) }))}
                    options={step.keys.map((_, n): Option => [
                      String(n + 1),
                      `${n + 1} of ${step.keys.length}`,
                    ])}
                  />
                )}
              </fieldset>
            ))}
            <Actions>
              <button
                type="button"
                disabled={steps.flatMap((step) => step.keys).length >= keys.length}
                onClick={() => setSteps([...steps, EMPTY])}
              >
                Add a step
              </button>
              {steps.length > 1 && (
                <button type="button" class="quiet" onClick={() => setSteps(steps.slice(0, -1))}>
                  Remove the last step
                </button>
              )}
            </Actions>
            <Field label="A name for it" name="name" maxLength={LIMITS.name} placeholder="Payments" />
            <Actions>
              <button class="primary" disabled={task.isBusy}>
                Save the route
              </button>
            </Actions>
          </Form>
          <TaskStatus of={task} />
        </div>
      )}
    </>
  );
}
