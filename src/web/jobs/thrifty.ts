/** The page asks the same of a chain many times over, and an inbox relays only so much for each member. */
import type { Eip1193Provider } from 'ethers';

const HEAD_MS = 250;
const MAX_KEPT = 2000;
/** Where each method's parameters name a block. */
const BLOCK_AT: Record<string, number> = {
  eth_call: 1,
  eth_getBalance: 1,
  eth_getCode: 1,
  eth_simulateV1: 1,
  eth_getBlockByNumber: 0,
};

/** Keeps what is said of a numbered block until the newest block is another, which a reorganisation makes it too. */
export function thrifty(transport: Eip1193Provider): Eip1193Provider {
  const kept = new Map<string, Promise<unknown>>();
  let head: { until: number; number: Promise<string> } | undefined;
  let newest: string | undefined;

  async function askHead(): Promise<string> {
    const request = { method: 'eth_getBlockByNumber', params: ['latest', false] };
    const { number, hash } = (await transport.request(request)) as { number: string; hash: string };
    if (hash !== newest || kept.size > MAX_KEPT) kept.clear();
    newest = hash;
    return number;
  }
  return {
    request(request) {
      const { method, params = [] } = request;
      if (method === 'eth_blockNumber') {
        if (!head || head.until < Date.now()) head = { until: Date.now() + HEAD_MS, number: askHead() };
        return head.number;
      }
      const block: unknown = Array.isArray(params) && params[BLOCK_AT[method] ?? -1];
      if (method !== 'eth_chainId' && !/^0x/.test(String(block))) return transport.request(request);
      const key = JSON.stringify([method, params]);
      const answer = kept.get(key) ?? transport.request(request);
      kept.set(key, answer);
      // A refusal may pass, and a node that is behind has no block yet.
      answer.then(
        (result) => result === null && kept.delete(key),
        () => kept.delete(key),
      );
      return answer;
    },
  };
}
