/** What the links lead to. It passes requests to the real inbox, and adds one script to the page. */
import { createServer, request as send, type IncomingMessage, type ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { HEADERS, listen } from '../../src/inbox/server/page.js';
import { CHAIN_PATH, type Cast } from './browser/cast.js';

const SCRIPT_PATH = '/playground.js';

interface Targets {
  readonly inboxUrl: string;
  readonly chainUrl: string;
}

async function scriptFor(cast: Cast): Promise<string> {
  const entry = fileURLToPath(new URL('browser/enter.ts', import.meta.url));
  const built = await build({
    configFile: false,
    logLevel: 'silent',
    build: { write: false, minify: false, lib: { entry, name: 'playground', formats: ['iife'] } },
  });
  const [bundle] = [built].flat();
  if (!bundle || !('output' in bundle)) throw new Error("The playground's script was not built.");
  return `(() => {\n${bundle.output[0].code}\nplayground.enter(${JSON.stringify(cast)});\n})();\n`;
}

/** Another site may link to the page, and do nothing else. A script tag sends no Origin, so the third header counts too. */
function isForeign({ headers }: IncomingMessage, own: URL): boolean {
  const isFromElsewhere = /^(cross|same)-site$/.test(String(headers['sec-fetch-site']));
  return (
    headers.host !== own.host ||
    (headers.origin ?? own.origin) !== own.origin ||
    (isFromElsewhere && headers['sec-fetch-dest'] !== 'document')
  );
}

function answer(response: ServerResponse, status: number, type: string, body: string): void {
  response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(body);
}

function fail(response: ServerResponse): void {
  if (response.headersSent) response.destroy();
  else answer(response, 502, 'text/plain', 'The playground is not running.');
}

/** Only the port is taken from `target`, and the request chooses nothing but a path. */
function pass(request: IncomingMessage, response: ServerResponse, target: string, path = request.url): void {
  const { method, headers } = request;
  const options = { host: '127.0.0.1', port: new URL(target).port, path, method, headers, agent: false };
  const onward = send(options, (reply) => {
    response.writeHead(reply.statusCode ?? 502, reply.headers);
    pipeline(reply, response, () => {});
  });
  request.pipe(onward.on('error', () => fail(response)));
}

async function sendPage(response: ServerResponse, inboxUrl: string): Promise<void> {
  const page = await (await fetch(inboxUrl)).text();
  answer(response, 200, 'text/html', page.replace('<script', `<script src="${SCRIPT_PATH}"></script>$&`));
}

export async function openFront(port: number) {
  const server = createServer();
  const own = new URL(`http://localhost:${(await listen(server, port)).port}/`);
  let targets: Targets | undefined;
  let script = '';

  server.on('request', (request, response) => {
    const path = request.url?.split('?')[0];
    response.setHeader('cross-origin-resource-policy', 'same-origin');
    if (isForeign(request, own))
      answer(response, 403, 'text/plain', `The playground is at ${own.href} only.`);
    else if (!targets) fail(response);
    else if (path === SCRIPT_PATH) answer(response, 200, 'text/javascript', script);
    else if (path === CHAIN_PATH) pass(request, response, targets.chainUrl, '/');
    else if (path === '/' || path === '/index.html')
      sendPage(response, targets.inboxUrl).catch(() => fail(response));
    else pass(request, response, targets.inboxUrl);
  });

  return {
    url: own.href,
    origin: own.origin,
    passTo: (given: Targets) => void (targets = given),
    addScript: async (cast: Cast) => void (script = await scriptFor(cast)),
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}
