/** Endpoints on loopback for an inbox to follow, and a follower that moves only when it is told to. */
import assert from 'node:assert/strict';
import { createServer } from 'node:http';
import { getAddress, toBeHex, toQuantity } from 'ethers';
import type { Hex } from '../../src/curve/bytes.js';
import { openEndpoints } from '../../src/inbox/server/chain/endpoints.js';
import { Follower } from '../../src/inbox/server/chain/follower.js';
import { openDatabase, type Storage } from '../../src/inbox/server/database.js';
import { listen } from '../../src/inbox/server/page.js';
import type { Services } from '../../src/inbox/server/services.js';
import { setAccount } from '../../src/inbox/server/teams.js';
import { freshStorage, type Scope } from '../support/inbox.js';
import { API_KEY } from '../support/proxy.js';

export type Answer = (method: string, params: any[]) => unknown;

/** Its errors quote its own address, as some hosted ones do. */
export async function startEndpoint(scope: Scope, answer: Answer) {
  const server = createServer(async (request, response) => {
    const { method, params } = JSON.parse(Buffer.concat(await request.toArray()).toString());
    try {
      response.end(JSON.stringify({ result: await answer(method, params) }));
    } catch (error: any) {
      const data = error.data?.data ?? error.data;
      response.end(JSON.stringify({ error: { code: -32000, message: `${error.message} at ${url}`, data } }));
    }
  });
  const url: string = `http://127.0.0.1:${(await listen(server, 0)).port}/v3/${API_KEY}`;
  scope.after(() => server.close().closeAllConnections());
  return url;
}

/** Chain 31337, with empty blocks and no contracts. */
export const emptyChain =
  (head = () => 100): Answer =>
  (method, [tag]) => {
    if (method === 'eth_chainId') return toQuantity(31337);
    if (method === 'eth_blockNumber') return toQuantity(head());
    if (method === 'eth_getLogs') return [];
    if (method !== 'eth_getBlockByNumber') return '0x';
    const number = tag === 'latest' ? head() : tag === 'finalized' ? head() - 64 : Number(tag);
    return { number: toQuantity(number), hash: toBeHex(number, 32), timestamp: toQuantity(number) };
  };

export async function startFollower(
  scope: Scope,
  storage: Storage,
  url: string,
  log: (line: string) => void = assert.fail,
) {
  const db = await openDatabase(storage);
  scope.after(() => db.destroy());
  const endpoints = await openEndpoints([{ url }]);
  const services = { db, endpoints, notifies: () => false } as unknown as Services;
  const follower = new Follower(services, endpoints[0]!, new AbortController().signal, log);
  async function follow() {
    while (await follower.follow());
  }
  return { db, follow };
}

/** The requests of ten rounds, each after a new block in which nothing happens. */
export async function requestsToFollow(scope: Scope, accounts: number): Promise<number> {
  let [head, requests] = [100, 0];
  const chain = emptyChain(() => head);
  const url = await startEndpoint(scope, (...request) => (requests++, chain(...request)));
  const { db, follow } = await startFollower(scope, await freshStorage(), url);
  for (let n = 1; n <= accounts; n++) {
    const address = getAddress(toBeHex(n, 20)) as Hex;
    await setAccount(db, { team: `team ${n}`, name: 'ann' }, { chainId: '31337', address });
    // Teams come at different blocks.
    if (n % 10 === 1) await follow().then(() => head++);
  }
  await follow();
  requests = 0;
  for (let round = 0; round < 10; round++) await (head++, follow());
  const cursors = await db.selectFrom('cursors').select('seen').execute();
  assert.deepEqual(
    cursors.map(({ seen }) => seen),
    Array(accounts).fill(head),
  );
  return requests;
}
