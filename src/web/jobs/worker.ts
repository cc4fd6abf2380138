/** Runs jobs. The page ends a worker that has seen a secret, and keeps one that only reads. */
import { speedUpRoutes } from '../../approval/mcl-keys.js';
import { OrderedMultisigError } from '../../base/errors.js';
import { escapeText } from '../../base/text.js';
import { jobs } from './all.js';
import type { Host } from './inputs.js';
import type { FromWorker, Report, ToWorker, WalletReply } from './messages.js';

const PROGRESS_MS = 250;

const post = (message: FromWorker, transfer: Transferable[] = []) => self.postMessage(message, { transfer });

// Where WebAssembly is switched off, noble gives the same verdicts, more slowly.
const started = speedUpRoutes().catch(() => undefined);
let pins: ToWorker['pins'] = {};

const lent: Pick<Host, 'pins' | 'wallet'> = {
  pins: {
    getItem: (name) => pins[name],
    setItem(name, text) {
      if (text !== pins[name]) post({ kind: 'pins', name, before: pins[name], text });
      pins[name] = text;
    },
  },
  wallet: {
    request: ({ method, params }) =>
      new Promise((resolve, reject) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = ({ data }: MessageEvent<WalletReply>) =>
          'result' in data ? resolve(data.result) : reject(Object.assign(new Error(), data.error));
        post({ kind: 'wallet', request: { method, params } }, [port2]);
      }),
  },
};

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  const report = (message: Report<unknown>) => post({ kind: 'report', job: data.job, report: message });
  const host: Host = {
    ...lent,
    timeout: data.timeout,
    progress(label) {
      report({ kind: 'progress', label, fraction: 0 });
      let toldAt = performance.now();
      // Each report has the page drawn again, which takes time from the work.
      function onProgress(done: number, total: number): void {
        if (performance.now() - toldAt < PROGRESS_MS) return;
        toldAt = performance.now();
        report({ kind: 'progress', label, fraction: done / total });
      }
      return { onProgress };
    },
    announce: (hash) => report({ kind: 'sent', hash }),
  };
  pins = data.pins;
  await started;
  try {
    report({ kind: 'done', output: await jobs[data.name](data.input as never, host) });
  } catch (error) {
    report(
      error instanceof OrderedMultisigError
        ? { kind: 'failed', message: error.message, code: error.code }
        : { kind: 'failed', message: `Something went wrong: ${escapeText(String(error))}` },
    );
  }
};
