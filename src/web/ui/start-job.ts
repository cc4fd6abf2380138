/** The page's end of a worker. */
import type { Input, JobName, Output } from '../jobs/all.js';
import type { FromWorker, ToWorker, WalletReply, WalletRequest } from '../jobs/messages.js';
import { savePins, storedPins } from '../storage/pins.js';
import JobWorker from '../jobs/worker.js?worker&inline';

declare global {
  interface Window {
    ethereum?: { request(request: WalletRequest): Promise<unknown> };
  }
}

async function askWallet(request: WalletRequest): Promise<WalletReply> {
  try {
    return { result: await window.ethereum?.request(request) };
  } catch (error) {
    const { code, message, data } = error as Record<string, unknown>;
    return { error: { code, message, data } };
  }
}

export type Report<T> =
  Exclude<FromWorker, { kind: 'wallet' | 'pins' | 'done' }> | { kind: 'done'; output: T };

const NO_STORAGE =
  'This browser does not let the page keep the routes that you accept. Allow site data for it.';

/** A worker that takes jobs one after another, until it is stopped. */
export function openWorker() {
  const worker = new JobWorker();
  function stop(): void {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  }
  function run<N extends JobName>(
    name: N,
    input: Input<N>,
    listener: (report: Report<Output<N>>) => void,
  ): void {
    function withStorage(work: () => void): void {
      try {
        work();
      } catch {
        listener({ kind: 'failed', message: NO_STORAGE });
      }
    }
    worker.onmessage = ({ data, ports }: MessageEvent<FromWorker>) => {
      if (data.kind === 'wallet') void askWallet(data.request).then((reply) => ports[0]?.postMessage(reply));
      else if (data.kind === 'pins') withStorage(() => savePins(data));
      else listener(data as Report<Output<N>>);
    };
    worker.onerror = () =>
      listener({
        kind: 'failed',
        message: 'This browser could not run the work. Try a current Chrome, Edge, Firefox or Safari.',
      });
    // Work on files alone touches no storage.
    withStorage(() =>
      worker.postMessage({ name, input, pins: 'link' in input ? storedPins() : {} } satisfies ToWorker),
    );
  }
  return { run, stop };
}

/** Runs a job in a fresh worker, which ends with it. Gives a function that ends it sooner. */
export function startJob<N extends JobName>(
  name: N,
  input: Input<N>,
  listener: (report: Report<Output<N>>) => void,
): () => void {
  const { run, stop } = openWorker();
  run(name, input, (report) => {
    if (report.kind === 'done' || report.kind === 'failed') stop();
    listener(report);
  });
  return stop;
}
