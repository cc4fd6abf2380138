/** The parts of the page that need no browser. They are imported by a variable, as the page's types are not the tests'. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import * as chains from 'viem/chains';
import { COINS } from '../src/base/chains.js';
import { ROOT } from './support/fixtures.js';

const { thrifty } = await import(`${ROOT}src/web/jobs/thrifty.ts`);
const { explorerUrl } = await import(`${ROOT}src/web/ui/explorers.ts`);

describe("the page's reads through a relay", () => {
  function node() {
    const state = { hash: '0xa', balance: '0x1', asked: 0, isDown: false };
    const relay = thrifty({
      async request({ method }: { method: string }) {
        if (method === 'eth_getBlockByNumber') return { number: '0x7', hash: state.hash };
        state.asked++;
        if (state.isDown) throw new Error('down');
        return state.balance;
      },
    });
    async function balance(block?: string) {
      const head = await relay.request({ method: 'eth_blockNumber' });
      return relay.request({ method: 'eth_getBalance', params: ['0x01', block ?? head] });
    }
    return { state, balance };
  }

  it('asks once of a block, and again when another block has its number', async (t) => {
    t.mock.timers.enable({ apis: ['Date'] });
    const { state, balance } = node();
    await balance();
    t.mock.timers.tick(1000);
    assert.deepEqual([await balance(), state.asked], ['0x1', 1]);
    Object.assign(state, { hash: '0xb', balance: '0x2' });
    t.mock.timers.tick(1000);
    assert.equal(await balance(), '0x2');
  });

  it('keeps no failure, and nothing that is said of "latest"', async () => {
    const { state, balance } = node();
    state.isDown = true;
    await assert.rejects(balance(), /down/);
    state.isDown = false;
    assert.deepEqual([await balance(), await balance('latest')], ['0x1', '0x1']);
    state.balance = '0x2';
    assert.equal(await balance('latest'), '0x2');
  });
});

it('links to an explorer that viem knows for each chain that we name, and to none for a local one', () => {
  const hash = `0x${'ab'.repeat(32)}`;
  for (const id of [...COINS.keys()].filter((each) => each !== '31337')) {
    const hosts = Object.values(chains)
      .filter((chain: any) => String(chain.id) === id)
      .flatMap((chain: any) =>
        Object.values(chain.blockExplorers).map(({ url }: any) => new URL(url).origin),
      );
    assert.ok(
      hosts.some((host) => explorerUrl(id, hash) === `${host}/tx/${hash}`),
      id,
    );
  }
  assert.equal(explorerUrl('1', hash.slice(0, 42)), `https://etherscan.io/address/${hash.slice(0, 42)}`);
  assert.equal(explorerUrl('31337', hash), undefined);
});
