import { createServer } from 'node:http';
import { listen, pageListener } from '../../inbox/server/page.js';
import type { Command } from '../command.js';
import { portOption, readPort } from '../hosting.js';

const USUAL_PORT = 2537;

export const web: Command = {
  options: portOption(USUAL_PORT),
  example: 'oms web',
  async run(args) {
    const { port } = await listen(createServer(pageListener()), readPort(args, USUAL_PORT));
    const url = `http://127.0.0.1:${port}/`;
    return {
      json: { url },
      lines: [
        `The approval page is at ${url}`,
        // A passkey needs a host name.
        `A member of a team can paste their link at http://localhost:${port}/#/team`,
        'Press Ctrl-C to stop.',
      ],
    };
  },
};
