/** One transaction at a time. The app holds it above its screens, so that it outlives any of them. */
import { useState } from 'preact/hooks';
import type { Sources } from '../jobs/inputs.js';
import type { Deed } from '../jobs/transact.js';
import { useLeaveWarning } from './leaving.js';
import { useTask } from './task.js';

export interface Errand {
  readonly deed: Deed;
  readonly chainId: string;
  /** What it is for, in words. */
  readonly title: string;
  /** The key of the request that it is for, if it is for one. */
  readonly request?: string | undefined;
}

export function useTransaction(sources: Sources) {
  const task = useTask('transact');
  const [errand, setErrand] = useState<Errand>();
  useLeaveWarning(task.isBusy);
  return {
    errand,
    status: task,
    start(next: Errand): void {
      if (task.isBusy) return;
      setErrand(next);
      task.run({ sources, deed: next.deed, chainId: next.chainId });
    },
    stopWaiting: () =>
      task.fail(
        'This page has stopped waiting. What your wallet has sent, or still sends, may yet go through.',
      ),
    dismiss: () => setErrand(undefined),
  };
}

export type Transaction = ReturnType<typeof useTransaction>;
