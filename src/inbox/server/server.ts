/** One copy of the inbox: the API, the page, and the work between requests. */
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import { createApi } from './api.js';
import { openEndpoints, type EndpointOptions } from './chain/endpoints.js';
import { Follower, lagsOf } from './chain/follower.js';
import { openDatabase, type DatabaseOptions, type Storage } from './database.js';
import { USUAL_LIMITS, type Limits } from './limits.js';
import { readPublicUrl } from './links.js';
import { Metrics, metricsListener } from './metrics.js';
import { Outbox } from './outbox.js';
import { listen, pageListener } from './page.js';
import type { Log } from './services.js';
import { closeExpired } from './turns.js';
import { Verifier } from './verifier.js';
import { Webhook, type WebhookOptions } from './webhook.js';

export interface ServerOptions {
  readonly storage: Storage;
  readonly database?: DatabaseOptions | undefined;
  readonly port: number;
  readonly host?: string | undefined;
  /** Where members reach the inbox, for the links in notices. A server on loopback takes its own address. */
  readonly publicUrl?: string | undefined;
  /** For every team that has none of its own. */
  readonly webhook?: WebhookOptions | undefined;
  readonly teamWebhooks?: ReadonlyMap<string, WebhookOptions> | undefined;
  /** Without one, there are no metrics to read. */
  readonly metricsToken?: string | undefined;
  readonly endpoints?: readonly EndpointOptions[] | undefined;
  readonly limits?: Partial<Limits> | undefined;
  readonly log: Log;
}

export interface RunningServer {
  readonly url: string;
  /** Takes no more requests, finishes those that it has, and closes the database. */
  readonly stop: () => Promise<void>;
}

const DELIVERY_PAUSE_MS = 250;
const EXPIRY_PAUSE_MS = 10_000;
const PAUSE_AFTER_FAILURE_MS = 5_000;

/** Repeats work until the signal. It pauses unless the work says that there is more. */
async function repeat(work: () => Promise<boolean | void>, pauseMs: number, signal: AbortSignal, log: Log) {
  while (!signal.aborted) {
    const pause = await work().then(
      (hasMore) => (hasMore ? 0 : pauseMs),
      (error: Error) => (log(`The database failed: ${error.message}`), PAUSE_AFTER_FAILURE_MS),
    );
    await sleep(pause, undefined, { signal }).catch(() => {});
  }
}

const isLoopback = ({ address }: AddressInfo) => address === '::1' || address.startsWith('127.');

/** Passkeys work on the name `localhost`, and not on its addresses. */
function urlOf({ address, family, port }: AddressInfo): string {
  const isLocal = ['127.0.0.1', '::1', '0.0.0.0', '::'].includes(address);
  return `http://${isLocal ? 'localhost' : family === 'IPv6' ? `[${address}]` : address}:${port}/`;
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { log } = options;
  const limits = { ...USUAL_LIMITS, ...options.limits };
  const givenUrl = options.publicUrl === undefined ? undefined : readPublicUrl(options.publicUrl);
  const webhook = options.webhook && new Webhook(options.webhook);
  const endpoints = await openEndpoints(options.endpoints);
  const own = new Map([...(options.teamWebhooks ?? [])].map(([team, each]) => [team, new Webhook(each)]));
  const webhookOf = (team: string) => own.get(team) ?? webhook;
  const metrics = new Metrics();
  const scrape = options.metricsToken && metricsListener(metrics, options.metricsToken);
  const page = pageListener();
  const db = await openDatabase(options.storage, options.database);
  // The notices of a team whose name is mistyped here would go to the shared address, or nowhere.
  for (const team of own.keys())
    if (!(await db.selectFrom('teams').select('name').where('name', '=', team).executeTakeFirst()))
      log(`A webhook is set for ${JSON.stringify(team)}, but there is no team of that name yet.`);
  const verifier = new Verifier(limits);
  const countAnswer = metrics.counter('oms_http_responses_total', 'Answers to requests, by status.');
  metrics.gauge('oms_verifier_queue', 'Places taken by checks that wait or run.', () => [
    { value: verifier.waiting },
  ]);
  metrics.gauge('oms_chain_lag_seconds', 'The age of the newest block that has been followed.', () =>
    lagsOf(db),
  );
  const notifies = (team: string) => webhookOf(team) !== undefined;
  const services = { db, verifier, endpoints, notifies, metrics, quota: limits.quota };
  const api = getRequestListener(createApi(services, limits, log).fetch, {
    overrideGlobalObjects: false,
  });

  const stopping = new AbortController();
  const timeouts = {
    headersTimeout: limits.headersMs,
    requestTimeout: limits.requestMs,
    // After Node's own 5 seconds, a proxy or a busy client may send on a connection just as it closes.
    keepAliveTimeout: limits.idleMs,
  };
  const server = createServer(
    { ...timeouts, connectionsCheckingInterval: limits.headersMs / 10 },
    (request, response) => {
      // A connection that is kept alive would hold up the stop.
      response.on('close', () => stopping.signal.aborted && server.closeIdleConnections());
      response.on('finish', () => countAnswer({ status: response.statusCode }));
      if (request.url?.startsWith('/api/')) void api(request, response);
      else if (scrape && request.url === '/metrics') scrape(request, response);
      else page(request, response);
    },
  ).setTimeout(limits.idleMs);
  const address = await listen(server, options.port, options.host).catch(async (error: unknown) => {
    await db.destroy();
    throw error;
  });

  const publicUrl = givenUrl ?? (isLoopback(address) ? urlOf(address) : undefined);
  const hasWebhook = webhook !== undefined || own.size > 0;
  if (hasWebhook && !publicUrl) log('Notices will have no link. Give --url, where members reach the inbox.');
  const outbox = new Outbox(db, webhookOf, metrics, log, publicUrl);
  const chores = [
    ...endpoints.map((endpoint) => {
      const follower = new Follower(services, endpoint, stopping.signal, log);
      return repeat(() => follower.follow(), limits.followMs, stopping.signal, log);
    }),
    repeat(() => closeExpired(db, stopping.signal), EXPIRY_PAUSE_MS, stopping.signal, log),
    ...(hasWebhook
      ? [
          repeat(() => outbox.dispatch(), DELIVERY_PAUSE_MS, stopping.signal, log).then(() =>
            outbox.stop(limits.shutdownMs),
          ),
        ]
      : []),
  ];

  async function stop() {
    stopping.abort();
    const cutOff = setTimeout(() => server.closeAllConnections(), limits.shutdownMs);
    await Promise.all([new Promise((resolve) => server.close(resolve)), ...chores]);
    clearTimeout(cutOff);
    await verifier.stop();
    await db.destroy();
  }
  let stopped: Promise<void> | undefined;
  return { url: urlOf(address), stop: () => (stopped ??= stop()) };
}
