/** The page's end of a worker. */
import type { Input, JobName, Output } from '../jobs/all.js';
import type { FromWorker, Report, ToWorker } from '../jobs/messages.js';
import JobWorker from '../jobs/worker.js?worker&inline';
import { savePins, storedPins } from '../storage/pins.js';
import { askWallet } from './wallets.js';

type Listener<N extends JobName> = (report: Report<Output<N>>) => void;

const NO_STORAGE = 'This browser does not let the page remember your team. Allow site data for it.';
const NO_WORKER = 'This browser could not run the work. Try a current Chrome, Edge, Firefox or Safari.';

/** @param timeout How long its jobs wait for an inbox. */
function openWorker(timeout: number) {
  const worker = new JobWorker();
  const listeners = new Map<number, (report: Report<never>) => void>();
  let jobs = 0;
  function tell(job: number, report: Report<never>): void {
    const listener = listeners.get(job);
    if (report.kind === 'done' || report.kind === 'failed') listeners.delete(job);
    listener?.(report);
  }
  const failAll = (message: string) =>
    [...listeners.keys()].forEach((job) => tell(job, { kind: 'failed', message }));

  let isBroken = false;
  worker.onerror = () => {
    isBroken = true;
    failAll(NO_WORKER);
  };
  worker.onmessage = ({ data, ports }: MessageEvent<FromWorker>) => {
    if (data.kind === 'report') return tell(data.job, data.report as Report<never>);
    if (data.kind === 'wallet')
      return void askWallet(data.request).then((reply) => ports[0]?.postMessage(reply));
    try {
      savePins(data);
    } catch {
      failAll(NO_STORAGE);
    }
  };
  return {
    /** Gives a function that stops listening. */
    run<N extends JobName>(name: N, input: Input<N>, listener: Listener<N>): () => void {
      const job = ++jobs;
      listeners.set(job, listener);
      // It may have failed to start before it had any job.
      if (isBroken && jobs === 1) queueMicrotask(() => failAll(NO_WORKER));
      let pins = {};
      try {
        // Work on files alone touches no storage.
        if ('sources' in input && input.sources.link) pins = storedPins();
      } catch {
        tell(job, { kind: 'failed', message: NO_STORAGE });
      }
      if (listeners.has(job)) worker.postMessage({ job, name, input, pins, timeout } satisfies ToWorker);
      return () => listeners.delete(job);
    },
    stop(): void {
      worker.onmessage = worker.onerror = null;
      worker.terminate();
    },
  };
}

// It starts with the page, so that it is ready by the time that a file has been chosen.
const reader = openWorker(6000);

/** Runs a job that only reads, in the one worker that is kept with all that it has checked. It never sees a secret. */
export function startRead<N extends JobName>(name: N, input: Input<N>, listener: Listener<N>): () => void {
  return reader.run(name, input, listener);
}

/** Runs a job in a fresh worker, which ends with it, and takes any secret along. Gives a function that ends it sooner. */
export function startJob<N extends JobName>(name: N, input: Input<N>, listener: Listener<N>): () => void {
  const worker = openWorker(20_000);
  worker.run(name, input, (report) => {
    if (report.kind === 'done' || report.kind === 'failed') worker.stop();
    listener(report);
  });
  return () => worker.stop();
}
