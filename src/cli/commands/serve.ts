import { ensure } from '../../base/errors.js';
import type { EndpointOptions } from '../../inbox/server/chain/endpoints.js';
import { ensureLibraries } from '../../inbox/server/libraries.js';
import type { Command } from '../command.js';
import { creating, DATA, portOption, readPort, readStorage, whereIs } from '../hosting.js';
import { readReporting } from '../reporting.js';
import { print } from '../terminal.js';

const USUAL_PORT = 2538;

/** `OMS_RPC_URL`, and `OMS_RPC_URL_1` and the like for each of several chains. */
function readEndpoints(): EndpointOptions[] {
  return Object.entries(process.env).flatMap(([name, url]) => {
    if (!url || !/^OMS_RPC_URL(_|$)/.test(name)) return [];
    const match = /^OMS_RPC_URL(?:_([1-9]\d*))?$/.exec(name);
    ensure(match, 'INVALID_ARGUMENT', `${name} must end in a chain id, as OMS_RPC_URL_1 does.`);
    return [{ url, chainId: match[1] }];
  });
}

export const serve: Command = {
  options: {
    ...DATA,
    ...portOption(USUAL_PORT),
    host: {
      value: 'address',
      help: 'Where to listen: 127.0.0.1 unless given. Put TLS in front of any other',
    },
    url: { value: 'url', help: "Where members reach the inbox, for the links in a webhook's notices" },
  },
  example: 'oms serve --data inbox-data --port 2538',
  async run(args) {
    const [storage, port, reporting] = [readStorage(args), readPort(args, USUAL_PORT), readReporting()];
    ensureLibraries();
    const { startServer } = await import('../../inbox/server/server.js');
    const log = (text: string) => print(process.stderr, `${new Date().toISOString()} ${text}`.split('\n'));
    const { url, stop } = await startServer({
      database: creating(storage),
      storage,
      port,
      endpoints: readEndpoints(),
      host: args.optional('host'),
      publicUrl: args.optional('url'),
      ...reporting,
      log,
    });
    // A terminal and npm may both pass on one Ctrl-C, so a second signal only joins the first.
    let stopping: Promise<void> | undefined;
    const stopOn = (signal: string) => {
      log(`Stopping on ${signal}.`);
      return stop().then(() => log('Stopped.'));
    };
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void (stopping ??= stopOn(signal)));
    return {
      json: { url },
      lines: [
        `The inbox is at ${url}`,
        `Its data is in ${whereIs(storage)}.`,
        'Give each member a link with oms invite. Press Ctrl-C to stop.',
      ],
    };
  },
};
