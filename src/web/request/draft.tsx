/** A new request, read back before it goes to the team. */
import type { ComponentChildren } from 'preact';
import type { Draft } from '../jobs/drafts.js';
import { useApp } from '../ui/context.js';
import { Actions, Card, Hint, Lines, More } from '../ui/layout.js';
import { go } from '../ui/router.js';
import { TaskStatus, useTask, type Status } from '../ui/task.js';
import { Summary } from './summary.js';

/** @param faults Stands in place of a failure's message. */
export function DraftCard({ of, faults }: { of: Status<Draft>; faults?: ComponentChildren }) {
  const [{ sources, member }, sending] = [useApp(), useTask('send')];
  const draft = of.output;
  return (
    <>
      <TaskStatus
        of={faults ? {} : { ...of, progress: of.progress && { label: 'Checking it', fraction: 0 } }}
      >
        {faults}
      </TaskStatus>
      {draft && (
        <Card title="Check it, and send it">
          <p class="headline">{draft.title}</p>
          <Summary gist={draft} />
          <Hint>
            To be approved by {draft.order}
            {draft.routeName && (
              <>
                {' '}
                (<bdi>{draft.routeName}</bdi>)
              </>
            )}
            {draft.wait ? `, and then to wait ${draft.wait}.` : '.'}
            {draft.first.some((id) => member?.keyIds.includes(id)) &&
              ' Asking is not approving: you do that on the next screen.'}
          </Hint>
          <Actions>
            <button
              class="primary wide"
              disabled={sending.isBusy}
              onClick={() => sending.run({ sources, file: draft.file }, (id) => go('requests', id))}
            >
              Ask for approval
            </button>
          </Actions>
          <TaskStatus of={sending} />
          <More title="Addresses and effects">
            <Lines
              kind="notes"
              label="Addresses and effects"
              lines={[
                `${draft.reading.headline}.`,
                ...(draft.reading.details ?? []),
                ...(draft.reading.effects ?? []),
                ...draft.reading.notes,
              ]}
            />
          </More>
        </Card>
      )}
    </>
  );
}
