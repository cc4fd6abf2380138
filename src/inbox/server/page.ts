/** Serves the built page, for `oms web` and `oms serve`. It needs none of the inbox's libraries. */
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import type { RequestListener, Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { OrderedMultisigError } from '../../base/errors.js';

const FOLDER = new URL('../../../dist/web/', import.meta.url);
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

// The page carries its own policy. These are what only a header can say.
export const HEADERS = {
  'content-security-policy': "frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

export function pageListener(): RequestListener {
  // The files are read now, so that no request ever chooses a path on the disk.
  const files = new Map(readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER))]));
  return (request, response) => {
    const name = request.url?.slice(1).split('?')[0] || 'index.html';
    const body = files.get(name);
    const type = `${(body && TYPES[extname(name)]) ?? 'text/plain'}; charset=utf-8`;
    response.writeHead(body ? 200 : 404, { ...HEADERS, 'content-type': type }).end(body ?? 'Not found');
  };
}

export async function listen(server: Server, port: number, host = '127.0.0.1'): Promise<AddressInfo> {
  await once(server.listen(port, host), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw new OrderedMultisigError(
      'INVALID_ARGUMENT',
      code === 'EADDRINUSE' || code === 'EACCES'
        ? `Port ${port} cannot be used (${code}). Choose another with --port.`
        : `That address cannot be used (${code}). Choose one of this machine's with --host.`,
    );
  });
  return server.address() as AddressInfo;
}
