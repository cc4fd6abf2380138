/** A provider for an endpoint or an injected wallet, whose failures name their cause. */
import { BrowserProvider, Network, type Eip1193Provider } from 'ethers';
import { IN_TERMINAL } from '../../base/audience.js';
import { ensure } from '../../base/errors.js';
import { isRecord } from '../../files/json.js';
import { Connection, ensureSameChain, type ChainOptions } from './connection.js';
import { redact, wordsOf } from './failure.js';

const TIMEOUT_MS = 20_000;

const nodeAt = (host: string) => (IN_TERMINAL ? `the RPC endpoint ${host}` : `the network provider ${host}`);

function unreachable(host: string, error: unknown): Error {
  const { name, cause } = error as { name?: string; cause?: { code?: string; message?: string } };
  // A browser gives no cause, so that a page cannot probe the network.
  const [code, reason] =
    name === 'TimeoutError'
      ? ['TIMEOUT', `no answer in ${TIMEOUT_MS / 1000} seconds`]
      : cause
        ? [cause.code, cause.code ?? cause.message]
        : ['UNREACHABLE', 'it is down, or refuses requests from this page'];
  return Object.assign(new Error(`${nodeAt(host)} cannot be reached: ${reason}`), { code });
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The result in a reply. ethers keeps only an error's code, message and data, so HTTP's facts go in the last. */
function resultOf(response: Response, text: string, address: string): unknown {
  const reply = parse(text);
  if (isRecord(reply) && 'result' in reply && !isRecord(reply.error)) return reply.result;
  const { status } = response;
  const words = wordsOf(text);
  const error = (isRecord(reply) && isRecord(reply.error) && reply.error) || {
    // A reply that stops short has a good status, and may be whole the next time.
    code: response.ok && text.startsWith('{') && reply === undefined ? 'ECONNRESET' : undefined,
    message: `${nodeAt(new URL(address).host)} did not answer ${IN_TERMINAL ? 'in JSON-RPC' : 'as it should'} (HTTP ${status})${words && `: ${words}`}`,
  };
  throw Object.assign(new Error(redact(typeof error.message === 'string' ? error.message : '', address)), {
    code: error.code,
    data: { data: error.data, status, headers: { 'retry-after': response.headers.get('retry-after') } },
  });
}

/** Talks to this URL and follows no redirect. Errors name only its host, as the rest may be an API key. */
export function httpTransport(address: string): Eip1193Provider {
  ensure(
    URL.canParse(address) && /^https?:\/\//i.test(address),
    'INVALID_ARGUMENT',
    `${IN_TERMINAL ? 'An RPC' : "A network provider's"} address starts with http:// or https://.`,
  );
  const url = new URL(address);
  const headers: Record<string, string> = { 'content-type': 'application/json' };
  if (url.username || url.password) {
    const login = `${url.username}:${url.password}`.replace(/%([0-9a-f]{2})/gi, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
    headers.authorization = `Basic ${btoa(login)}`;
    url.username = url.password = '';
  }
  return {
    async request({ method, params = [] }) {
      const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      const init = { method: 'POST', headers, body, signal, redirect: 'error', credentials: 'omit' } as const;
      const [response, text] = await fetch(url, init)
        .then(async (answer) => [answer, await answer.text()] as const)
        .catch((error: unknown) => {
          throw unreachable(url.host, error);
        });
      return resultOf(response, text, address);
    },
  };
}

/** Asks for the chain id, and holds it against each that the caller expects. */
export async function openProvider(
  transport: Eip1193Provider,
  expected: readonly (string | undefined)[],
  options?: ChainOptions,
): Promise<BrowserProvider> {
  const first = new Connection(new BrowserProvider(transport), options);
  const chainId = await first.ask(async () =>
    BigInt((await transport.request({ method: 'eth_chainId' })) as string),
  );
  ensureSameChain(chainId, expected);
  const network = Network.from(chainId);
  return new BrowserProvider(transport, network, {
    staticNetwork: network,
    cacheTimeout: -1,
    pollingInterval: 1000,
  });
}
