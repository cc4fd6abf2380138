/** A form whose result is a file for the Safe's owners. */
import type { RuleChange } from '../jobs/rules.js';
import { useApp } from '../ui/context.js';
import { Form, type Filled, type Option } from '../ui/form.js';
import { Actions, type Parent } from '../ui/layout.js';
import { useTask } from '../ui/task.js';
import { OwnersFile } from '../request/owners-file.js';

const [HOUR, DAY] = [3600, 86_400];
const optionsOf = (periods: Record<string, number>) =>
  Object.entries(periods).map(([text, seconds]): Option => [`${seconds}`, text]);

export const WAITS = optionsOf({
  'No wait': 0,
  '10 minutes': 600,
  'An hour': HOUR,
  '6 hours': 6 * HOUR,
  'A day': DAY,
  '2 days': 2 * DAY,
  '3 days': 3 * DAY,
  'A week': 7 * DAY,
  '30 days': 30 * DAY,
});
export const PERIODS = optionsOf({ 'A day': DAY, 'A week': 7 * DAY, '30 days': 30 * DAY });

export function RuleForm({ changeOf, children }: Parent & { changeOf: (filled: Filled) => RuleChange }) {
  const [{ sources }, task] = [useApp(), useTask('changeRules')];
  return (
    <>
      {/* A file must not outlive the form that it came from. */}
      <Form onSubmit={(filled) => task.run({ sources, change: changeOf(filled) })} onInput={task.cancel}>
        {children}
        {!task.output && (
          <Actions>
            <button class="primary" disabled={task.isBusy}>
              Prepare the owners' file
            </button>
          </Actions>
        )}
      </Form>
      <OwnersFile of={task} />
    </>
  );
}
