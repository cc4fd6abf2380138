/** A route that neither the member nor the team's account has accepted. */
import type { Glance } from '../jobs/examine.js';
import { useApp } from '../ui/context.js';
import { Check, Form } from '../ui/form.js';
import { Actions, Hint, Lines, Notice } from '../ui/layout.js';
import { TaskStatus, useTask } from '../ui/task.js';

type Change = NonNullable<NonNullable<Glance['said']>['change']>;

export function turnoverLines({ joining, leaving }: Pick<Change, 'joining' | 'leaving'>): string[] {
  const lines = (verb: string, keys: Change['joining']) =>
    keys.map(({ name, keyId }) => `${verb}: ${name ?? 'no name'}, ${keyId}`);
  return [...lines('Joins', joining), ...lines('Leaves', leaving)];
}

export function RouteChange({ routeId, change }: { routeId: string; change: Change }) {
  const [{ sources }, task] = [useApp(), useTask('acceptRoute')];
  return (
    <Form onSubmit={() => task.run({ sources, routeId })}>
      <Notice tone="caution">
        <strong>Who signs has changed.</strong> {change.summary}
      </Notice>
      <Lines kind="notes" label="Keys that join or leave" lines={turnoverLines(change)} />
      <Hint>Anyone can give a key any name. You cannot go on until you accept these signers.</Hint>
      <Check required>I have checked this change with my team, outside this app.</Check>
      <Actions>
        <button disabled={task.isBusy}>Accept these signers</button>
      </Actions>
      <TaskStatus of={task} />
    </Form>
  );
}
