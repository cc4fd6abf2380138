/** The routes under `api/`, as `../protocol.ts` describes them. */
import type { HttpBindings } from '@hono/node-server';
import { Hono, type Context } from 'hono';
import { cors } from 'hono/cors';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { ensure, OrderedMultisigError, type ErrorCode } from '../../base/errors.js';
import { readHash } from '../../curve/bytes.js';
import { parseJson, readRecord } from '../../files/json.js';
import { parseAccount } from '../../requests/team-account.js';
import { LIMITS, type Me, type Refusal } from '../protocol.js';
import { inviteAsAdmin, revokeAsAdmin } from './admins.js';
import { decline, markExecuted, withdraw } from './advice.js';
import { addApproval, addSignatures } from './approvals.js';
import { listAlerts } from './chain/alerts.js';
import { ledgerCsv } from './chain/ledger.js';
import { teamBook } from './chain/names.js';
import { relay } from './chain/relay.js';
import { listEditions } from './editions.js';
import { DatabaseFault } from './faults.js';
import { bounded, Health } from './health.js';
import { historyCsv } from './history.js';
import { readAttempt, readBody, readName, readPaging, readText, readView } from './input.js';
import { limiter, RateLimited, type Limits } from './limits.js';
import { getRow, listApprovals, recordOf } from './lists.js';
import { authenticate, isAdmin, listMembers } from './members.js';
import { OPENAPI } from './openapi.js';
import { HEADERS } from './page.js';
import type { Log, Services } from './services.js';
import { listKeys, listLabels, listRoutes, routeFile, shareKey, shareRoute } from './sharing.js';
import { LONG_TEXT } from './verifier.js';

type Env = { Bindings: HttpBindings; Variables: { me: Me } };

/** Every other refusal is of bad input, and is 400. */
const STATUS: Partial<Record<ErrorCode, ContentfulStatusCode>> = {
  UNAUTHORIZED: 401,
  NOT_ALLOWED: 403,
  NOT_FOUND: 404,
  CONFLICT: 409,
  LIMIT_EXCEEDED: 413,
  ALTERED_FILE: 422,
  INCOMPLETE_APPROVAL: 422,
  INVALID_PROOF: 422,
  INVALID_SIGNATURE: 422,
  RATE_LIMITED: 429,
  INBOX_FAILED: 503,
};

function refuse(c: Context, error: OrderedMultisigError): Response {
  const { code, message } = error;
  if (error instanceof RateLimited) c.header('retry-after', `${error.seconds}`);
  if (code === 'UNAUTHORIZED') c.header('www-authenticate', 'Bearer');
  return c.json({ error: { code, message } } satisfies Refusal, STATUS[code] ?? 400);
}

export function createApi(services: Services, limits: Limits, log: Log) {
  const { db, verifier } = services;
  const api = new Hono<Env>().basePath('/api');
  const [reads, writes, exports] = [
    limiter(limits.reads, 'requests'),
    limiter(limits.writes, 'changes'),
    limiter(limits.exports, 'exports'),
  ];
  const relays = limiter(limits.relays, 'reads of the chain');
  /** A JSON object with exactly these fields, read as strictly as a file. */
  async function body<Name extends string>(c: Context<Env>, ...fields: Name[]) {
    const file = await readBody(c.env.incoming);
    const json = file.length > LONG_TEXT ? await verifier.run(c.var.me, 'json', { file }) : parseJson(file);
    return readRecord(json, 'The body', fields);
  }
  const noteIn = async (c: Context<Env>) => readText((await body(c, 'note')).note, 'The note', LIMITS.note);

  api.notFound((c) => refuse(c, new OrderedMultisigError('NOT_FOUND', 'The API has no such route.')));
  const [health, logRefusal] = [new Health(db, log), bounded(log)];
  api.onError((error, c) => {
    if (error instanceof OrderedMultisigError && !(error instanceof DatabaseFault)) {
      // Nothing that the caller wrote is logged: a mistyped secret is nearly a secret.
      if (error.code === 'UNAUTHORIZED')
        logRefusal(`Refused a link from ${c.env.incoming.socket.remoteAddress}.`);
      return refuse(c, error);
    }
    health.failed(error);
    return refuse(c, new OrderedMultisigError('INBOX_FAILED', 'The inbox failed. It is safe to try again.'));
  });

  // Any origin may call, since a browser adds no bearer token by itself, and there are no cookies.
  api.use(
    cors({
      allowMethods: ['GET', 'POST'],
      allowHeaders: ['authorization', 'content-type'],
      exposeHeaders: ['retry-after'],
      maxAge: 7200,
    }),
    (c, next) => {
      for (const [name, value] of Object.entries(HEADERS)) c.header(name, value);
      return next();
    },
  );

  api.get('/openapi.json', (c) => c.json(OPENAPI));
  api.get('/health', async (c) => {
    ensure(await health.isWell(), 'INBOX_FAILED', 'The inbox cannot store changes. Its log says why.');
    return c.json({ status: 'ok' });
  });

  // Everything below needs a link. No body is read before this.
  api.use(async (c, next) => {
    const me = await authenticate(db, c.req.header('authorization'));
    (c.req.path === '/api/relay' ? relays : c.req.method === 'POST' ? writes : reads)(me);
    c.set('me', me);
    await next();
  });

  api.get('/me', async (c) =>
    c.json({ ...c.var.me, ...((await isAdmin(db, c.var.me)) && { isAdmin: true }) }),
  );

  api.get('/members', async (c) => c.json({ items: await listMembers(db, c.var.me) }));
  api.post('/members', async (c) => {
    const { name, account } = await body(c, 'name', 'account?');
    return c.json(await inviteAsAdmin(db, c.var.me, readName(name, "A member's name"), account));
  });
  api.post('/members/revoke', async (c) => {
    const name = readName((await body(c, 'name')).name, "A member's name");
    await revokeAsAdmin(db, c.var.me, name);
    return c.json({ name });
  });

  api.get('/keys', async (c) => c.json(await listKeys(db, c.var.me, readPaging(c.req.query()))));
  api.post('/keys', async (c) => {
    const { file } = await body(c, 'file');
    return c.json(await shareKey(services, c.var.me, readText(file, 'The file')));
  });

  api.get('/routes', async (c) => c.json(await listRoutes(db, c.var.me, readPaging(c.req.query()))));
  api.post('/routes', async (c) => {
    const { file, name = null } = await body(c, 'file', 'name?');
    const chosen = name === null ? null : readName(name, "A route's name");
    const mayRelabel = c.req.query('relabel') === 'true';
    return c.json(await shareRoute(services, c.var.me, readText(file, 'The file'), chosen, mayRelabel));
  });
  api.get('/routes/:routeId', async (c) =>
    c.json({ file: await routeFile(db, c.var.me, readHash(c.req.param('routeId'), 'The routeId')) }),
  );
  api.get('/routes/:routeId/labels', async (c) =>
    c.json({ items: await listLabels(db, c.var.me, readHash(c.req.param('routeId'), 'The routeId')) }),
  );

  api.get('/approvals', async (c) =>
    c.json(await listApprovals(db, c.var.me, readView(c.req.query('view')), readPaging(c.req.query()))),
  );
  api.post('/approvals', async (c) => {
    const sent = await body(c, 'routeId', 'request', 'signed', 'signature', 'attempt');
    const [routeId, attempt] = [readHash(sent.routeId, 'The routeId'), readAttempt(sent.attempt)];
    return c.json(await addApproval(services, c.var.me, { ...sent, routeId, attempt }));
  });
  api.get('/approvals/:id', async (c) =>
    c.json(await recordOf(db, c.var.me, await getRow(db, c.var.me, c.req.param('id')))),
  );
  api.post('/approvals/:id/signatures', async (c) =>
    c.json(await addSignatures(services, c.var.me, c.req.param('id'), await body(c, 'signed', 'signature'))),
  );
  api.post('/approvals/:id/decline', async (c) =>
    c.json(await decline(services, c.var.me, c.req.param('id'), await noteIn(c))),
  );
  api.post('/approvals/:id/withdraw', async (c) =>
    c.json(await withdraw(services, c.var.me, c.req.param('id'), await noteIn(c))),
  );
  api.post('/approvals/:id/executed', async (c) => {
    const transaction = readHash((await body(c, 'transaction')).transaction, "The transaction's hash");
    return c.json(await markExecuted(services, c.var.me, c.req.param('id'), transaction));
  });

  api.post('/relay', async (c) =>
    c.json(await relay(services, c.var.me, await body(c, 'method', 'params?'))),
  );
  api.get('/editions', async (c) => {
    const { account = '', routeId } = c.req.query();
    return c.json(await listEditions(db, c.var.me, parseAccount(account), readHash(routeId, 'The routeId')));
  });

  api.get('/alerts', async (c) => c.json(await listAlerts(db, c.var.me, readPaging(c.req.query()))));

  function download(c: Context<Env>, name: string, chunks: AsyncGenerator<Uint8Array>) {
    const stream = new ReadableStream<Uint8Array>({
      async pull(controller) {
        const next = await chunks.next().catch((error: Error) => {
          log(`An export failed: ${error.message}`);
          // So that what was sent cannot pass for a short history.
          c.env.outgoing.destroy();
          return { done: true } as const;
        });
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
    });
    return c.body(stream, 200, {
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': `attachment; filename="${name}"`,
    });
  }
  api.get('/history.csv', (c) => {
    exports(c.var.me);
    return download(c, 'history.csv', historyCsv(db, c.var.me));
  });
  api.get('/ledger.csv', async (c) => {
    exports(c.var.me);
    return download(c, 'ledger.csv', ledgerCsv(services, c.var.me, await teamBook(services, c.var.me)));
  });

  return api;
}
