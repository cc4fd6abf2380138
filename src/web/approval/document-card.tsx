/** Holds the reader's copy of a document against the one that is being approved. */
import type { Files } from '../jobs/inputs.js';
import { FilePicker } from '../ui/files.js';
import { Card, Notice } from '../ui/layout.js';
import { TaskStatus, useTask } from '../ui/task.js';

export function DocumentCard({ files }: { files: Files }) {
  const task = useTask('compareDocument');
  return (
    <Card title="Document">
      <FilePicker
        label="Your copy of the document"
        help="Drop it here, or choose it"
        onChange={(document) => (document ? task.run({ ...files, document }) : task.cancel())}
      />
      <TaskStatus of={task}>
        {task.output === true && <Notice tone="good">This is the document that is being approved.</Notice>}
        {task.output === false && (
          <Notice tone="bad">This is not the document that is being approved.</Notice>
        )}
      </TaskStatus>
    </Card>
  );
}
