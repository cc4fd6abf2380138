/** One transaction at a time. The app holds it above its screens, so that it outlives any of them. */
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Hex } from '../../curve/bytes.js';
import type { ApprovalState } from '../../review/state.js';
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

export type Receipt = ApprovalState & { readonly state: 'executed' | 'cancelled' };

export function useTransaction(sources: Sources) {
  const task = useTask('transact');
  const [errand, setErrand] = useState<Errand>();
  const [receipts, setReceipts] = useState<Record<string, Receipt>>({});
  useLeaveWarning(task.isBusy);
  useLayoutEffect(() => {
    const kind = errand?.deed.kind;
    if (!task.output || !errand?.request || (kind !== 'execute' && kind !== 'cancel')) return;
    const state = kind === 'execute' ? 'executed' : 'cancelled';
    const transaction = task.output.hash as Hex;
    const receipt = { state, transaction, isFinal: true, reason: `It has been ${state}.` } as const;
    setReceipts({ ...receipts, [errand.request]: receipt });
  }, [task.output]);
  return {
    errand,
    /** For each request that this page has ended, by its key. They stay when their card is closed. */
    receipts,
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
