/** The SDK and the command, through endpoints that fail as real ones do. */
import assert from 'node:assert/strict';
import { describe, it, type TestContext } from 'node:test';
import { inspect } from 'node:util';
import { JsonRpcProvider, JsonRpcSigner, NonceManager, Transaction, type Signer } from 'ethers';
import { network } from 'hardhat';
import { readFailure } from '../../src/chain/node/failure.js';
import { connectRegistry, deployRegistry } from '../../src/chain/index.js';
import { httpTransport, openProvider } from '../../src/chain/node/rpc.js';
import { createRoute } from '../../src/index.js';
import { omsIn } from '../support/cli.js';
import { approve, DIGEST, fixedKey, keysOf, params, refusal } from '../support/fixtures.js';
import { startAnvil, until } from '../support/processes.js';
import {
  API_KEY,
  hangUp,
  lags,
  losesReplies,
  once,
  rateLimited,
  staleLatest,
  startProxy,
  status,
  stripsRevertData,
  type Fault,
} from '../support/proxy.js';
import { sampleFolder } from '../support/samples.js';

const OWNER = '0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266';
const [signer, spare] = [1, 2].map((n) => fixedKey(n, { controller: OWNER }));
const route = createRoute(params, keysOf([signer!]));

async function stage(t: TestContext, ...faults: Fault[]) {
  const anvil = await startAnvil(11155111);
  t.after(anvil.stop);
  const url = await startProxy(t, anvil.url, ...faults);
  // As a user makes it: with ethers' cache, its batching and its own errors.
  const provider = new JsonRpcProvider(url, 11155111, { staticNetwork: true });
  t.after(() => provider.destroy());
  return {
    anvil,
    url,
    provider,
    wallet: anvil.wallet.connect(provider),
    paid: () => anvil.wallet.getNonce('pending'),
  };
}

/** Five transactions, each of which depends on the one before. */
async function wholeLife(wallet: Signer, onTransaction?: (hash: string) => void) {
  const registry = await deployRegistry(wallet, params, { onTransaction });
  assert.equal((await registry.publishRoute(route)).length, 2);
  assert.equal(await registry.verify(approve(route, DIGEST, [signer!]), route), true);
  await registry.registerKey(spare!.certifiedKey);
  await registry.revokeKey(spare!.certifiedKey);
  assert.equal(await registry.keyStatus(spare!.certifiedKey), 'revoked');
  return registry;
}

const everything = () => [once(rateLimited), losesReplies(), stripsRevertData, lags()];
const SEND = 'eth_sendRawTransaction';

describe('a bad endpoint', { concurrency: true }, () => {
  const ENDPOINTS: Record<string, () => Fault[]> = {
    'fails each kind of request once': () => [
      once(({ method }) => (method.length % 2 ? status(503, '<h1>Down</h1>') : hangUp)),
    ],
    'has a stale "latest"': () => [staleLatest],
    'lags, and takes no block for an estimate': () => [
      ({ method, params: [, block] }) =>
        method === 'eth_estimateGas' && block
          ? { error: { code: -32602, message: 'too many arguments' } }
          : undefined,
      lags(),
    ],
    'limits its rate, loses replies, strips reverts and lags': everything,
  };
  for (const [name, faults] of Object.entries(ENDPOINTS)) {
    it(`that ${name} stops nothing, and nothing is paid twice`, async (t) => {
      const { wallet, paid, anvil } = await stage(t, ...faults());
      const hashes: string[] = [];
      await wholeLife(wallet, (hash) => hashes.push(hash));
      assert.deepEqual([await paid(), hashes.length], [5, 5]);
      for (const hash of hashes) assert.equal((await anvil.provider.getTransactionReceipt(hash))?.status, 1);
    });
  }

  it("stops nothing for a node's own account either, through ethers or Hardhat", async (t) => {
    const plain = await stage(t, ...everything());
    const other = await stage(
      t,
      once(() => status(503), 'eth_getTransactionByHash'),
      staleLatest,
    );
    const { ethers } = await network.create({ network: 'localhost', override: { url: other.url } });
    await Promise.all([
      wholeLife(new JsonRpcSigner(plain.provider, OWNER)),
      wholeLife(await ethers.getSigner(OWNER)),
    ]);
    assert.deepEqual([await plain.paid(), await other.paid()], [5, 5]);
  });

  it('stops no command', async (t) => {
    const { anvil } = await stage(t);
    const oms = omsIn(sampleFolder(), { OMS_WALLET_KEY: anvil.wallet.privateKey });
    async function run(line: string, pattern: RegExp) {
      const result = await oms.expect(0, line, pattern, {
        OMS_RPC_URL: await startProxy(t, anvil.url, ...everything()),
      });
      assert.ok(!result.text.includes(API_KEY));
      return result;
    }
    const { stdout } = await run('deploy --params params.json --json', /Sending 0x\w{64}/);
    const registry = `--registry ${JSON.parse(stdout).registry}`;
    await run(`revoke cfo.pub.json --yes ${registry}`, /in block 2[^]*in block 3[^]*is revoked/);
    const second = `--registry ${(await oms.json(`deploy --params params.json --rpc ${anvil.url}`)).registry}`;
    await run(`publish route.json ${second}`, /is now published/);
    await run(`verify approval-finished.json --route route.json ${second}`, /registry accepts/);
    assert.equal(await anvil.wallet.getNonce('pending'), 8);
  });

  it('that strips reverts still gives typed refusals', async (t) => {
    const { wallet, provider } = await stage(t, stripsRevertData);
    const registry = await deployRegistry(wallet, params);
    await assert.rejects(registry.loadRoute(DIGEST), { reason: 'UnknownRoute' });
    await assert.rejects(registry.revokeKey(DIGEST), { reason: 'UnknownKey' });
    await registry.publishRoute(route);
    const stranger = await connectRegistry(await provider.getSigner(1), registry.address, params);
    await assert.rejects(stranger.revokeKey(signer!.certifiedKey), { reason: 'NotController' });
    await registry.revokeKey(signer!.certifiedKey);
    await assert.rejects(registry.refreshRoute(route), { reason: 'InactiveRoute' });
    await assert.rejects(registry.registerKey(signer!.certifiedKey), { reason: 'RevokedKey' });
  });

  it('that is busy is never taken to say "unknown"', async (t) => {
    let busy = false;
    const { wallet } = await stage(t, ({ method }) =>
      busy && method === 'eth_call' ? { error: { code: -32603 } } : undefined,
    );
    const registry = await deployRegistry(wallet, params);
    busy = true;
    await assert.rejects(registry.keyStatus(DIGEST), refusal('RPC_FAILED'));
  });

  it('that stays down gives the hash and its own reason, and never its key', async (t) => {
    const down: Fault = ({ method }) =>
      method === 'eth_getTransactionReceipt' ? status(503, `Plan of ${API_KEY} is used up`) : undefined;
    const { wallet, url, anvil, paid } = await stage(t, down);
    for (const sender of [wallet, anvil.wallet.connect(await openProvider(httpTransport(url), []))]) {
      let hash = '';
      const error = await deployRegistry(sender, params, {
        timeout: 8000,
        onTransaction: (each) => (hash = each),
      }).catch((e) => e);
      refusal('RPC_FAILED', new RegExp(`${hash} was sent.*Plan of … is used up`))(error);
      assert.ok(hash && !inspect(error, { depth: 9 }).includes(API_KEY));
    }
    assert.equal(await paid(), 2);
  });

  it('is told the hash only after the caller is, and a flat refusal is not retried', async (t) => {
    const events: string[] = [];
    const { wallet } = await stage(t, ({ method, params: [raw] }) => {
      if (method !== SEND) return undefined;
      events.push(`sent ${Transaction.from(raw).hash}`);
      return { error: { code: -32000, message: 'tx fee exceeds the configured cap' } };
    });
    await assert.rejects(
      deployRegistry(wallet, params, { onTransaction: (hash) => events.push(hash) }),
      refusal('RPC_FAILED', /^The request to the chain failed: tx fee exceeds/),
    );
    assert.deepEqual(events, [events[0], `sent ${events[0]}`]);
  });

  it('that asks for more time than is left is not asked again', async (t) => {
    let requests = 0;
    const { url } = await stage(t, () => (requests++, status(429, 'Slow down', { 'retry-after': '3600' })));
    await assert.rejects(
      openProvider(httpTransport(url), []),
      refusal('RPC_FAILED', /Slow down.*3600 s more/),
    );
    assert.equal(requests, 1);
  });
});

describe('a wallet that is used elsewhere too', { concurrency: true }, () => {
  it('signs afresh when its nonce was gone before the node saw the transaction', async (t) => {
    const chain = await stage(
      t,
      once(async () => void (await (await chain.anvil.wallet.sendTransaction({ to: OWNER })).wait()), SEND),
    );
    const registry = await deployRegistry(chain.wallet, params);
    assert.deepEqual([await chain.paid(), await registry.keyStatus(DIGEST)], [2, 'unknown']);
  });

  for (const [name, isSameCall] of [
    ['follows a speed-up', true],
    ['respects a cancellation', false],
  ] as const) {
    it(name, async (t) => {
      const { anvil, wallet, paid } = await stage(t);
      await anvil.provider.send('evm_setAutomine', [false]);
      let hash = '';
      const outcome = deployRegistry(wallet, params, { onTransaction: (each) => (hash = each) }).catch(
        (e) => e,
      );
      const { data, gasLimit } = await until(() => (hash ? anvil.provider.getTransaction(hash) : null));
      const fees = { nonce: 0, gasLimit, maxFeePerGas: 10n ** 11n, maxPriorityFeePerGas: 10n ** 11n };
      const other = await anvil.wallet.sendTransaction({
        ...fees,
        ...(isSameCall ? { data } : { to: OWNER }),
      });
      await anvil.provider.send('evm_mine', []);
      if (isSameCall) assert.equal((await outcome).address, (await other.wait())!.contractAddress);
      else refusal('CANCELLED', /never be mined/)(await outcome);
      assert.equal(await paid(), 1);
    });
  }

  it('does not repeat what an interrupted run left pending', async (t) => {
    let polls = 0;
    const { anvil, wallet, paid } = await stage(
      t,
      ({ method }) => void (polls += Number(method === 'eth_getTransactionCount')),
    );
    const registry = await deployRegistry(wallet, params);
    await anvil.provider.send('evm_setAutomine', [false]);
    const { publicKey, controller, proof } = signer!.certifiedKey;
    await registry.contract.connect(anvil.wallet).registerKey(publicKey.toHex('evm'), controller, proof);
    polls = 0;
    const again = registry.registerKey(signer!.certifiedKey);
    await until(() => polls > 2);
    await anvil.provider.send('anvil_setIntervalMining', [1]);
    assert.deepEqual([await again, await paid()], [undefined, 2]);
  });

  it('does not ask a NonceManager twice when a request beside its send is refused', async (t) => {
    let isSending = false;
    const limit = once(() => ({ error: { code: -32005, message: 'rate limit' } }), 'eth_blockNumber');
    const { wallet, paid } = await stage(t, (exchange) => (isSending ? limit(exchange) : undefined));
    const manager = new NonceManager(wallet);
    const send = manager.sendTransaction.bind(manager);
    manager.sendTransaction = (request) => ((isSending = true), send(request));
    await deployRegistry(manager, params);
    assert.equal(await paid(), 1);
  });

  it('finds the transaction of an account whose node says that it has it already', async (t) => {
    const repeated = once(
      async ({ forward }) => (await forward(), { error: { code: -32000, message: 'already known' } }),
      'eth_sendTransaction',
    );
    const { provider, paid } = await stage(t, repeated);
    await deployRegistry(new JsonRpcSigner(provider, OWNER), params);
    assert.equal(await paid(), 1);
  });

  it("leaves a NonceManager's count right, and outlives a return to a snapshot", async (t) => {
    const { anvil, wallet } = await stage(t);
    const manager = new NonceManager(wallet);
    await (await manager.sendTransaction({ to: OWNER })).wait();
    const registry = await deployRegistry(manager, params);
    assert.equal((await manager.sendTransaction({ to: OWNER })).nonce, 2);
    const snapshot = await anvil.provider.send('evm_snapshot', []);
    await registry.registerKey(signer!.certifiedKey);
    await anvil.provider.send('evm_revert', [snapshot]);
    assert.equal(await registry.keyStatus(signer!.certifiedKey), 'unknown');
  });
});

describe("a node's failure", () => {
  it('is sorted by what the node said', () => {
    const KINDS = {
      revert: [
        { code: 3, message: 'x' },
        { code: -32015, message: 'VM execution error.' },
        { data: '0x12345678' },
      ],
      busy: [{ code: -32005 }, { message: 'Your app has exceeded its compute units per second capacity' }],
      behind: [
        { message: 'header not found' },
        { message: 'Unknown block' },
        { code: -32002, message: 'No state available for block 0x1' },
      ],
      funds: [
        { message: 'Upfront cost exceeds account balance' },
        { message: 'insufficient sender balance' },
      ],
      nonce: [{ message: 'already known' }, { message: 'replacement transaction underpriced' }],
      declined: [{ code: 4001, message: 'User rejected the request.' }],
      refused: [
        { status: 401, message: 'invalid project id' },
        { status: 429, message: 'Monthly capacity limit exceeded.' },
        { shortMessage: 'missing revert data' },
      ],
    };
    for (const [kind, errors] of Object.entries(KINDS))
      for (const error of errors) assert.equal(readFailure({ error }).kind, kind, inspect(error));
  });

  it('gives Retry-After in seconds or as a date, and only the host of any address', () => {
    const after = (value: string) =>
      readFailure({ response: { headers: { 'retry-after': value } } }).retryAfter;
    assert.deepEqual([after('7'), after('soon')], [7000, undefined]);
    assert.ok(after('Fri, 01 Jan 2100 00:00:00 GMT')! > 1e9);
    assert.equal(
      readFailure(new Error('no route to https://a:b@node.test/v2/k?x=1')).reason,
      'no route to https://node.test',
    );
  });
});
