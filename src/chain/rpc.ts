/** A provider for an endpoint or an injected wallet, which fails at once and names the cause. */
import { BrowserProvider, Network, type Eip1193Provider } from 'ethers';
import { isRecord } from '../files/json.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { onChain } from './errors.js';

const TIMEOUT_MS = 20_000;

function unreachable(host: string, error: unknown): OrderedMultisigError {
  const { name, cause } = error as { name?: string; cause?: { code?: string; message?: string } };
  const reason =
    name === 'TimeoutError'
      ? `no answer in ${TIMEOUT_MS / 1000} seconds`
      : (cause?.code ?? cause?.message ?? 'it is down, or refuses requests from this page');
  return new OrderedMultisigError('RPC_FAILED', `The RPC endpoint ${host} cannot be reached: ${reason}.`);
}

/** Talks to this URL and follows no redirect. Errors name only its host, as the rest may be an API key. */
export function httpTransport(address: string): Eip1193Provider {
  ensure(
    URL.canParse(address) && /^https?:\/\//i.test(address),
    'INVALID_ARGUMENT',
    'An RPC address starts with http:// or https://.',
  );
  const url = new URL(address);
  const headers: Record<string, string> = { 'content-type': 'application/json' };
  // A node may quote the address in its errors.
  const secrets = [url.password, ...`${url.pathname}${url.search}`.split(/[/?&=]/)].filter(
    (part) => part.length >= 6,
  );
  const redact = (text: unknown) =>
    secrets.reduce((soFar, secret) => soFar.replaceAll(secret, '…'), String(text));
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
      const response = await fetch(url, {
        method: 'POST',
        headers,
        body,
        signal,
        redirect: 'error',
        credentials: 'omit',
      }).catch((error: unknown) => {
        throw unreachable(url.host, error);
      });
      const reply: unknown = await response.json().catch(() => undefined);
      if (isRecord(reply) && isRecord(reply.error))
        throw Object.assign(new Error(), reply.error, { message: redact(reply.error.message) });
      ensure(
        isRecord(reply) && 'result' in reply,
        'RPC_FAILED',
        `The RPC endpoint ${url.host} did not answer in JSON-RPC (HTTP ${response.status}).`,
      );
      return reply.result;
    },
  };
}

/** Asks for the chain id, and holds it against each that the caller expects. */
export async function openProvider(
  transport: Eip1193Provider,
  expected: readonly (string | undefined)[],
): Promise<BrowserProvider> {
  const chainId = await onChain(async () =>
    BigInt((await transport.request({ method: 'eth_chainId' })) as string),
  );
  const other = expected.find((id) => id !== undefined && BigInt(id) !== chainId);
  ensure(
    other === undefined,
    'WRONG_CHAIN',
    `The connection is to chain ${chainId}, but this is for chain ${other}.`,
  );
  const network = Network.from(chainId);
  return new BrowserProvider(transport, network, {
    staticNetwork: network,
    cacheTimeout: -1,
    pollingInterval: 1000,
  });
}
