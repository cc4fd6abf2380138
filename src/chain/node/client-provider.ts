/**
 * An ethers provider on an EIP-1193 `request`. ethers' own `BrowserProvider` drops an error's causes, which
 * tell a lost reply from a refusal, and asks a dead endpoint for its chain id for as long as the process lives.
 */
import { JsonRpcApiProvider, Network, type JsonRpcPayload, type JsonRpcResult } from 'ethers';
import { briefChain } from '../../base/chains.js';
import { ensure } from '../../base/errors.js';
import { readFailure } from './failure.js';

type Params = JsonRpcPayload['params'];
type Request = (args: { method: string; params: Params }) => Promise<unknown>;

/** What a client says of itself. */
interface Endpoint {
  readonly url?: string | undefined;
  readonly chainId?: number | undefined;
}

export class ClientProvider extends JsonRpcApiProvider {
  readonly #request: Request;
  readonly #endpoint: Endpoint;

  constructor(request: Request, endpoint: Endpoint = {}) {
    super(undefined, { cacheTimeout: -1 });
    this.#request = request;
    this.#endpoint = endpoint;
  }

  override async send(method: string, params: Params): Promise<unknown> {
    try {
      return await this.#request({ method, params });
    } catch (error) {
      const { revertData: data, reason: message } = readFailure(error, this.#endpoint.url);
      if (!data) throw error;
      // A `Contract` decodes a revert only from an error of ethers' own.
      const payload = { id: 0, jsonrpc: '2.0', method, params } as const;
      throw this.getRpcError(payload, { id: 0, error: { code: 3, message: `reverted: ${message}`, data } });
    }
  }

  /** ethers asks this before each read, so a wallet that has moved to another chain is noticed. */
  override async _detectNetwork(): Promise<Network> {
    const chainId = BigInt((await this.send('eth_chainId', [])) as string);
    const expected = this.#endpoint.chainId;
    ensure(
      expected === undefined || BigInt(expected) === chainId,
      'WRONG_CHAIN',
      `The client was made for ${briefChain(String(expected))}, but is connected to ${briefChain(chainId)}.`,
    );
    return Network.from(chainId);
  }

  /** As on `JsonRpcProvider`. It tells `Connection` what to keep out of errors. */
  _getConnection(): { url: string } {
    return { url: this.#endpoint.url ?? '' };
  }

  /** ethers requires it, for the queue that `send` passes by. */
  _send(payload: JsonRpcPayload | JsonRpcPayload[]): Promise<JsonRpcResult[]> {
    return Promise.all(
      [payload]
        .flat()
        .map(async ({ id, method, params }) => ({ id, result: await this.send(method, params) })),
    );
  }
}
