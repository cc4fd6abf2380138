/** Work that runs in a worker, and the place on the page that shows its progress or its failure. */
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Input, JobName, Output } from '../jobs/all.js';
import { startJob } from './start-job.js';
import { Notice, type Parent } from './layout.js';

export interface Status<T> {
  readonly progress?: { readonly label: string; readonly fraction: number };
  readonly failure?: string;
  readonly output?: T;
  /** The hash of what it sent. A failure keeps it, as the transaction may still be mined. */
  readonly transaction?: string | undefined;
}

const STARTED = { progress: { label: 'Working', fraction: 0 } };

/** A job that the user starts. It ends with its component, whose files its answer would be about. */
export function useTask<N extends JobName>(name: N) {
  const [status, setStatus] = useState<Status<Output<N>>>({});
  const stop = useRef<(() => void) | undefined>(undefined);
  const isGone = useRef(false);
  useLayoutEffect(
    () => () => {
      isGone.current = true;
      stop.current?.();
    },
    [],
  );

  function reset(next: Status<Output<N>>): void {
    stop.current?.();
    setStatus(next);
  }
  function fail(failure: string): void {
    stop.current?.();
    setStatus(({ transaction }) => ({ failure, transaction }));
  }
  /** If there is a `then`, it takes the output, and the task keeps no copy: that may be a recovery phrase. */
  function run(input: Input<N>, then?: (output: Output<N>) => void): void {
    // A passkey may answer after the reader has moved on.
    if (isGone.current) return;
    reset(STARTED);
    stop.current = startJob(name, input, (report) => {
      if (report.kind === 'progress') setStatus((old) => ({ ...old, progress: report }));
      else if (report.kind === 'sent') setStatus((old) => ({ ...old, transaction: report.hash }));
      else if (report.kind === 'failed') fail(report.message);
      else {
        setStatus(then ? {} : { output: report.output });
        then?.(report.output);
      }
    });
  }
  return { ...status, run, cancel: () => reset({}), fail };
}

/** A job that follows its input: it runs again when a member of that is another object, and not at all without one. */
export function useJob<N extends JobName>(name: N, input: Input<N> | undefined): Status<Output<N>> {
  const task = useTask(name);
  const members: unknown[] = Object.values(input ?? {});
  const current = useMemo(() => input, [members.length, ...members]);
  const started = useRef<Input<N> | undefined>(undefined);
  useLayoutEffect(() => {
    started.current = current;
    if (current) task.run(current);
    else task.cancel();
  }, [current]);
  // Not even for one frame may an answer stand beside another input.
  if (started.current === current) return task;
  return current ? STARTED : {};
}

/** A job's last answer, which stands while another is fetched, so that a form built on it is not lost. */
export function useLastOutput<T>({ output }: Status<T>): T | undefined {
  const last = useRef(output);
  return (last.current = output ?? last.current);
}

export function TaskStatus({ of: { progress, failure }, children }: Parent & { of: Status<unknown> }) {
  return (
    <div class="task" aria-live="polite">
      {progress && (
        <label class="progress">
          <span>{progress.label}…</span>
          {progress.fraction > 0 ? <progress key="known" max={1} value={progress.fraction} /> : <progress />}
        </label>
      )}
      {failure && <Notice tone="bad">{failure}</Notice>}
      {children}
    </div>
  );
}
