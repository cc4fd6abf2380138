/** The page's end of a worker. */
import type { Input, JobName, Output } from './jobs.js';
import type { FromWorker, ToWorker, WalletReply, WalletRequest } from './messages.js';
import JobWorker from './worker.js?worker&inline';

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

export type Report<T> = Exclude<FromWorker, { kind: 'wallet' | 'done' }> | { kind: 'done'; output: T };

/** Runs a job in a fresh worker, which ends with it. Gives a function that ends it sooner. */
export function startJob<N extends JobName>(
  name: N,
  input: Input<N>,
  listener: (report: Report<Output<N>>) => void,
): () => void {
  const worker = new JobWorker();
  function stop(): void {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
  }
  worker.onmessage = ({ data, ports }: MessageEvent<FromWorker>) => {
    if (data.kind === 'wallet')
      return void askWallet(data.request).then((reply) => ports[0]?.postMessage(reply));
    if (data.kind === 'done' || data.kind === 'failed') stop();
    listener(data as Report<Output<N>>);
  };
  worker.onerror = () => {
    stop();
    listener({
      kind: 'failed',
      message: 'This browser could not run the work. Try a current Chrome, Edge, Firefox or Safari.',
    });
  };
  worker.postMessage({ name, input } satisfies ToWorker);
  return stop;
}
