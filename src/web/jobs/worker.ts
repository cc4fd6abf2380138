/** Runs a job. The page then ends the worker, and every secret in it goes too. Only the one that polls is kept. */
import { OrderedMultisigError } from '../../base/errors.js';
import { escapeText } from '../../base/text.js';
import { jobs } from './all.js';
import type { Host } from './inputs.js';
import type { FromWorker, ToWorker, WalletReply } from './messages.js';

const post = (message: FromWorker, transfer: Transferable[] = []) => self.postMessage(message, { transfer });

let pins: ToWorker['pins'] = {};

const host: Host = {
  pins: {
    getItem: (name) => pins[name],
    setItem(name, text) {
      post({ kind: 'pins', name, before: pins[name], text });
      pins[name] = text;
    },
  },
  progress: (label) => ({
    onProgress: (done, total) => post({ kind: 'progress', label, fraction: done / total }),
  }),
  announce: (hash) => post({ kind: 'sent', hash }),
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
  pins = data.pins;
  try {
    post({ kind: 'done', output: await jobs[data.name](data.input as never, host) });
  } catch (error) {
    const message =
      error instanceof OrderedMultisigError
        ? error.message
        : `Something went wrong: ${escapeText(String(error))}`;
    post({ kind: 'failed', message, code: error instanceof OrderedMultisigError ? error.code : undefined });
  }
};
