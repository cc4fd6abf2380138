/** A change that only the Safe's owners can make, read back as who can move how much, before and after. */
import type { Output } from '../jobs/all.js';
import { turnoverLines } from './route-change.js';
import { download, stemOf } from '../ui/files.js';
import { Actions, Cautions, Lines, More, Notice } from '../ui/layout.js';
import { TaskStatus, type Status } from '../ui/task.js';

function Part({ title, lines }: { title: string; lines: readonly string[] }) {
  return lines.length > 0 ? (
    <div>
      <p class="name">{title}</p>
      <Lines label={title} lines={lines} />
    </div>
  ) : null;
}

export function OwnersFile({ of }: { of: Status<Output<'changeRules'>> }) {
  if (!of.output) return <TaskStatus of={of} />;
  const { name, file, calls, before, after, unchanged, oldApprovals, warnings } = of.output;
  return (
    <div class="stack" role="group" aria-label="The owners' file">
      <Notice tone="plain" takesFocus>
        <strong>Nothing has changed yet.</strong> Download this file, and give it to an owner. In the Safe's
        own app, they open Transaction Builder, drop the file in, and the owners confirm it.
      </Notice>
      <Part title="Today" lines={before} />
      <Part title="Afterwards" lines={after} />
      <Part title="Keys that join or leave" lines={turnoverLines(of.output)} />
      <Part title="Requests that are already approved" lines={oldApprovals} />
      <Cautions lines={warnings} />
      <Actions>
        <button
          type="button"
          class="primary"
          onClick={() => download(`${stemOf(name).toLowerCase()}.json`, file)}
        >
          Download the owners' file
        </button>
      </Actions>
      <More title="Its calls, and what stays as it is">
        <Lines kind="items" label="Its calls" lines={calls} />
        <Lines kind="notes" label="What stays" lines={unchanged} />
      </More>
    </div>
  );
}
