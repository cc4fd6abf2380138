/** One transaction at a time. A view holds it above its cards, so that it outlives any change of file or field. */
import { useState } from 'preact/hooks';
import type { Files } from '../jobs/inputs.js';
import { useLeaveWarning } from '../ui/leaving.js';
import { useTask } from '../ui/task.js';

/** What a transaction is for. `id` is a review's, and is the same for the same requests in another file. */
interface Subject {
  readonly id: string;
  readonly headline: string;
  /** Its id in the inbox, if it came from there. */
  readonly itemId?: string | undefined;
}

export function useExecution() {
  const task = useTask('execute');
  const [subject, setSubject] = useState<Subject>();
  const isBusy = task.progress !== undefined;
  useLeaveWarning(isBusy);
  return {
    subject,
    status: task,
    isBusy,
    start(files: Files, about: Subject): void {
      if (isBusy) return;
      setSubject(about);
      task.run(files);
    },
    stopWaiting: () =>
      task.fail(
        'This page has stopped waiting. What your wallet has sent, or still sends, may yet be executed.',
      ),
    dismiss: () => setSubject(undefined),
  };
}

export type Execution = ReturnType<typeof useExecution>;
