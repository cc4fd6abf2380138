/** The operator's endpoints. Their addresses are secrets, so nothing that one says of a failure leaves this file. */
import type { Eip1193Provider } from 'ethers';
import { ensure } from '../../../base/errors.js';
import { readFailure, type FailureKind } from '../../../chain/node/failure.js';
import { httpTransport } from '../../../chain/node/rpc.js';

export interface EndpointOptions {
  readonly url: string;
  /** In decimal. Without it, the endpoint serves whichever chain it first says that it is on. */
  readonly chainId?: string | undefined;
}

/** How long an endpoint's word on its chain id is relied on. */
const CHECK_MS = 60_000;

/** Our own words, in which `readFailure` finds the same kind again. */
const WORDS: Partial<Record<FailureKind, string>> = {
  revert: 'execution reverted',
  'out-of-gas': 'out of gas',
  funds: 'insufficient funds',
  behind: "the block was not found by the inbox's network provider",
  'rolled-back': 'invalid block tag',
  busy: "the inbox's network provider has reached a rate limit",
  lost: "the inbox's network provider is unavailable",
  unreachable: "the inbox's network provider is unavailable",
};

/** A failure as JSON-RPC has it. */
export class EndpointError extends Error {
  readonly kind: FailureKind;
  readonly code: number;
  readonly data: string | undefined;

  constructor(cause: unknown) {
    const { kind, revertData } = readFailure(cause);
    super(WORDS[kind] ?? "the inbox's network provider refused the request");
    this.kind = kind;
    this.code = kind === 'revert' ? 3 : -32000;
    this.data = revertData;
  }
}

export class Endpoint implements Eip1193Provider {
  readonly #transport: Eip1193Provider;
  #chainId: string | undefined;
  #checkedAt = -Infinity;

  constructor({ url, chainId }: EndpointOptions) {
    this.#transport = httpTransport(url);
    this.#chainId = chainId;
  }

  /** Unknown only while an endpoint that was named for no chain has never answered. */
  get chainId(): string | undefined {
    return this.#chainId;
  }

  /** @returns its chain id, or throws if it is on another chain than it should be. */
  async check(): Promise<string> {
    if (this.#chainId && performance.now() - this.#checkedAt < CHECK_MS) return this.#chainId;
    const found = `${Number(await this.#send({ method: 'eth_chainId' }))}`;
    ensure(/^\d+$/.test(found), 'RPC_FAILED', "The inbox's endpoint gave no chain id.");
    this.#chainId ??= found;
    ensure(
      found === this.#chainId,
      'WRONG_CHAIN',
      `The inbox's endpoint for chain ${this.#chainId} is on chain ${found}.`,
    );
    this.#checkedAt = performance.now();
    return found;
  }

  async request(request: Parameters<Eip1193Provider['request']>[0]): Promise<unknown> {
    const chainId = await this.check();
    return request.method === 'eth_chainId' ? `0x${BigInt(chainId).toString(16)}` : this.#send(request);
  }

  #send(request: Parameters<Eip1193Provider['request']>[0]): Promise<unknown> {
    return this.#transport.request(request).catch((error: unknown) => {
      throw new EndpointError(error);
    });
  }
}

/** One that is named for a chain comes first. One that is down may come back, but one on a wrong chain is refused. */
export async function openEndpoints(options: readonly EndpointOptions[] = []): Promise<Endpoint[]> {
  const endpoints = options
    .toSorted((a, b) => Number(!a.chainId) - Number(!b.chainId))
    .map((each) => new Endpoint(each));
  await Promise.all(
    endpoints.map((endpoint) =>
      endpoint.check().catch((error: unknown) => {
        if (!(error instanceof EndpointError)) throw error;
      }),
    ),
  );
  return endpoints;
}

/** A chain's endpoint, or else the one that may yet turn out to be. */
export const endpointFor = (endpoints: readonly Endpoint[], chainId: string) =>
  endpoints.find((endpoint) => (endpoint.chainId ?? chainId) === chainId);
