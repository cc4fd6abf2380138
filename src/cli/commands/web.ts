import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { ensure } from '../../base/errors.js';
import { usageError, type Command } from '../command.js';

const FOLDER = new URL('../../web/', import.meta.url);
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

// The page carries its own policy. These are what only a header can say.
const HEADERS = {
  'content-security-policy': "frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

export const web: Command = {
  options: { port: { value: 'number', help: 'The port: 2537 unless given, or 0 for any free one' } },
  example: 'oms web',
  async run(args) {
    const port = args.optional('port') ?? '2537';
    ensure(
      /^\d+$/.test(port) && Number(port) <= 65_535,
      'INVALID_ARGUMENT',
      '--port must be a number from 0 to 65535.',
    );
    // The files are read now, so that no request ever chooses a path on the disk.
    const files = new Map(readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER))]));

    const server = createServer((request, response) => {
      const name = request.url?.slice(1).split('?')[0] || 'index.html';
      const body = files.get(name);
      const type = `${(body && TYPES[extname(name)]) ?? 'text/plain'}; charset=utf-8`;
      response.writeHead(body ? 200 : 404, { ...HEADERS, 'content-type': type }).end(body ?? 'Not found');
    });
    await once(server.listen(Number(port), '127.0.0.1'), 'listening').catch(
      (error: NodeJS.ErrnoException) => {
        throw usageError(`Port ${port} cannot be used (${error.code}). Choose another with --port.`);
      },
    );
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    return { json: { url }, lines: [`The approval page is at ${url}`, 'Press Ctrl-C to stop.'] };
  },
};
