/** Work that runs in a worker, and the place on the page that shows its progress or its failure. */
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { ErrorCode } from '../../base/errors.js';
import type { Input, JobName, Output } from '../jobs/all.js';
import { Notice, type Parent } from './layout.js';
import { startJob, startRead } from './start-job.js';

export interface Status<T> {
  readonly progress?: { readonly label: string; readonly fraction: number } | undefined;
  readonly failure?: string | undefined;
  readonly code?: ErrorCode | undefined;
  readonly output?: T | undefined;
  /** The hash of what it sent. A failure keeps it, as the transaction may still be mined. */
  readonly transaction?: string | undefined;
}

const working = (label: string) => ({ progress: { label, fraction: 0 } });
/** An event of the window: the inbox has refused the link. */
export const REFUSED = 'link-refused';
const live = new Set<() => void>();

/** Has all that the page keeps up to date read again, now. */
export const refreshAll = () => live.forEach((refresh) => refresh());

/** A job that the user starts. It ends with its component, whose subject its answer would be about. */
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
    reset(working('Working'));
    stop.current = startJob(name, input, (report) => {
      if (report.kind === 'progress') return setStatus((old) => ({ ...old, progress: report }));
      if (report.kind === 'sent') return setStatus((old) => ({ ...old, transaction: report.hash }));
      if (report.kind === 'failed') fail(report.message);
      else {
        setStatus(then ? {} : { output: report.output });
        then?.(report.output);
      }
      if ('sources' in input) refreshAll();
    });
  }
  return { ...status, isBusy: status.progress !== undefined, run, cancel: () => reset({}), fail };
}

export const isOutage = ({ code }: Status<unknown>) => code === 'INBOX_FAILED' || code === 'RATE_LIMITED';

/**
 * A job that follows its input: it runs again when a member of that is another object, and not at all without one.
 *
 * @param every Keeps it up to date at this interval in milliseconds, while anyone can see the page.
 */
export function useRead<N extends JobName>(name: N, input: Input<N> | undefined, every?: number) {
  const members: unknown[] = Object.values(input ?? {});
  const current = useMemo(() => input, [members.length, ...members]);
  const [latest, setLatest] = useState<Status<Output<N>> & { of?: Input<N> }>({});
  const refresh = useRef<() => void>(() => undefined);

  useLayoutEffect(() => {
    if (!current) return undefined;
    let [stop, isStale, timer]: [(() => void) | undefined, boolean, number] = [undefined, false, 0];
    function ask(): void {
      clearTimeout(timer);
      isStale = stop !== undefined;
      if (!current || stop || (every && document.hidden)) return;
      const start = Date.now();
      stop = startRead(name, current, (report) => {
        if (report.kind === 'sent') return;
        if (report.kind === 'progress')
          return setLatest((old) =>
            old.of === current && !old.progress ? old : { of: current, progress: report },
          );
        if (report.kind === 'done') setLatest({ of: current, output: report.output });
        // What was checked stays through an outage. After any other failure it must not be signed from.
        else
          setLatest((old) => ({
            ...{ of: current, failure: report.message, code: report.code },
            output: isOutage(report) && old.of === current ? old.output : undefined,
          }));
        stop = undefined;
        if (report.kind === 'failed' && report.code === 'UNAUTHORIZED')
          return void dispatchEvent(new Event(REFUSED));
        // Slow work is repeated less often, so that it cannot take all of a phone's time.
        const pause =
          report.kind === 'done'
            ? Math.max(every ?? 0, 2 * (Date.now() - start))
            : Math.min(every ?? 0, 3000);
        if (isStale || every) timer = window.setTimeout(ask, isStale ? 0 : pause);
      });
    }
    refresh.current = ask;
    ask();
    if (every) {
      live.add(ask);
      document.addEventListener('visibilitychange', ask);
    }
    return () => {
      live.delete(ask);
      document.removeEventListener('visibilitychange', ask);
      clearTimeout(timer);
      stop?.();
      refresh.current = () => undefined;
    };
  }, [current]);

  // Not even for one frame may an answer stand beside another input.
  const status: Status<Output<N>> = latest.of === current ? latest : current ? working('Loading') : {};
  return { ...status, refresh: () => refresh.current() };
}

export function TaskStatus({ of, children }: Parent & { of: Status<unknown> }) {
  const { progress, failure } = of;
  const place = useRef<HTMLDivElement>(null);
  // On a phone, the answer to a tap may lie below the screen's edge.
  useLayoutEffect(() => {
    if (failure && 'isBusy' in of) place.current?.scrollIntoView({ block: 'nearest' });
  }, [failure]);
  return (
    <div ref={place} class="task" aria-live="polite">
      {progress && (
        <label class="progress">
          <span>{progress.label}…</span>
          {progress.fraction > 0 ? <progress key="known" max={1} value={progress.fraction} /> : <progress />}
        </label>
      )}
      {failure &&
        (isOutage(of) ? (
          <Notice tone="caution">
            <strong>You are offline, or the inbox is.</strong>{' '}
            {of.output !== undefined && 'What you see may be out of date. '}
            The page keeps trying. <span class="hint">{failure}</span>
          </Notice>
        ) : (
          <Notice tone="bad">{failure}</Notice>
        ))}
      {children}
    </div>
  );
}
