/** A loopback endpoint in front of Anvil, which misbehaves as real ones do. */
import { createServer, type ServerResponse } from 'node:http';

export const API_KEY = 'k3y-0f-the-endpoint';

export interface Exchange {
  method: string;
  params: any[];
  /** Asks Anvil, and gives its reply without sending it on. */
  forward(method?: string, params?: any[]): Promise<{ result?: any; error?: any }>;
}

/** What to do in place of answering in JSON-RPC. */
export class Http {
  constructor(readonly send: (response: ServerResponse) => void) {}
}
export const status = (code: number, body = '', headers = {}) =>
  new Http((response) => response.writeHead(code, headers).end(body));
export const hangUp = new Http((response) => response.destroy());

/** Gives a reply, or nothing to leave the request to the next fault. */
export type Fault = (exchange: Exchange) => unknown;

export async function startProxy(
  t: { after(cleanup: () => unknown): void },
  target: string,
  ...faults: Fault[]
) {
  async function answer(method: string, params: any[], from: number): Promise<any> {
    if (from === faults.length) {
      const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
      return (
        await fetch(target, { method: 'POST', headers: { 'content-type': 'application/json' }, body })
      ).json();
    }
    const forward = (m = method, p = params) => answer(m, p, from + 1);
    return (await faults[from]!({ method, params, forward })) ?? forward();
  }

  const server = createServer(async (request, response) => {
    try {
      const body = JSON.parse(Buffer.concat(await request.toArray()).toString());
      const replies = [];
      for (const { id, method, params } of [body].flat()) {
        const reply = await answer(method, params, 0);
        if (reply instanceof Http) return reply.send(response);
        replies.push({ ...reply, jsonrpc: '2.0', id });
      }
      response.end(JSON.stringify(Array.isArray(body) ? replies : replies[0]));
    } catch {
      response.destroy();
    }
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as any).port}/v3/${API_KEY}`;
}

/** Fails the first request of each of these methods, or of every method. */
export function once(reply: (exchange: Exchange) => unknown, ...methods: string[]): Fault {
  const seen = new Set<string>();
  return (exchange) => {
    const { method } = exchange;
    const applies = !seen.has(method) && (methods.length === 0 || methods.includes(method));
    return applies ? (seen.add(method), reply(exchange)) : undefined;
  };
}

export const rateLimited = () =>
  status(429, `{"message":"too many requests for ${API_KEY}"}`, { 'retry-after': '0' });

/** The first copy of each transaction reaches the chain, and its reply does not come back. */
export function losesReplies(): Fault {
  const seen = new Set<string>();
  return async ({ method, params, forward }) => {
    const key = JSON.stringify(params);
    if (!method.startsWith('eth_send') || seen.has(key)) return undefined;
    seen.add(key);
    await forward();
    return hangUp;
  };
}

export const stripsRevertData: Fault = async ({ forward }) => {
  const reply = await forward();
  return reply.error?.code === 3 ? { error: { code: -32000, message: 'execution reverted' } } : reply;
};

/**
 * Many nodes behind one address. The receipt comes from one that has the newest block. Until a client has
 * insisted on that block twice, or asked four times what the newest is, its other questions go to one that has not.
 */
export function lags(): Fault {
  let [known, refusals, polls] = [-1, 0, 0];
  return async ({ method, params, forward }) => {
    const head = Number((await forward('eth_blockNumber', [])).result);
    if (known < 0 || refusals === 2 || polls === 4) [known, refusals, polls] = [head, 0, 0];
    if (known === head) return undefined;
    const stale = `0x${known.toString(16)}`;
    if (method === 'eth_blockNumber') return (polls++, { result: stale });
    if (
      !['eth_call', 'eth_estimateGas', 'eth_getCode', 'eth_getBalance', 'eth_getTransactionCount'].includes(
        method,
      )
    )
      return undefined;
    if (!(Number(params[1]) > known)) return forward(method, [params[0], stale]);
    refusals++;
    return { error: { code: -32000, message: 'header not found' } };
  };
}

/** One whose "latest" and "pending" are always a block old, though it serves any block by its number. */
export const staleLatest: Fault = async ({ method, params, forward }) => {
  if (!['eth_call', 'eth_estimateGas', 'eth_getCode', 'eth_getTransactionCount'].includes(method))
    return undefined;
  const head = Number((await forward('eth_blockNumber', [])).result);
  return Number(params[1]) >= 0
    ? undefined
    : forward(method, [params[0], `0x${Math.max(head - 1, 0).toString(16)}`]);
};
