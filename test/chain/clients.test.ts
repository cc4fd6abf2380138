/** The chain client on viem's clients and on EIP-1193 providers, through endpoints that fail as real ones do. */
import assert from 'node:assert/strict';
import { after, describe, it, type TestContext } from 'node:test';
import { inspect } from 'node:util';
import { ZeroHash } from 'ethers';
import * as viem from 'viem';
import { privateKeyToAccount } from 'viem/accounts';
import { mainnet } from 'viem/chains';
import { readFailure } from '../../src/chain/node/failure.js';
import { connectRegistry, deployRegistry } from '../../src/chain/index.js';
import {
  createRoute,
  requestAccountApproval,
  requestApproval,
  requestContractApproval,
} from '../../src/index.js';
import { fixedKey, keysOf, params } from '../support/fixtures.js';
import { deadUrl, startAnvil } from '../support/processes.js';
import {
  API_KEY,
  hangUp,
  Http,
  lags,
  losesReplies,
  once,
  rateLimited,
  startProxy,
  status,
  stripsRevertData,
  type Fault,
} from '../support/proxy.js';

const anvil = await startAnvil();
after(anvil.stop);
const account = privateKeyToAccount(anvil.wallet.privateKey as viem.Hex);
const { address } = await deployRegistry(anvil.wallet, params);
let keys = 0;
const newKey = () => fixedKey(++keys, { controller: account.address }).certifiedKey;
const endpoint = async (t: TestContext, ...faults: Fault[]) =>
  viem.http(await startProxy(t, anvil.url, ...faults));
const open = (client: any, options = {}) => connectRegistry(client, address, params, options);

describe('sending', () => {
  it('with a local account gives the hash first, and pays once, whatever the endpoint does', async (t) => {
    const events: string[] = [];
    const watch: Fault = ({ method, params }) => {
      if (method.startsWith('eth_send')) events.push(`sent ${viem.keccak256(params[0])}`);
    };
    const transport = await endpoint(t, watch, once(rateLimited), losesReplies(), stripsRevertData, lags());
    const registry = await open(viem.createWalletClient({ account, transport }), {
      onTransaction: (hash: string) => events.push(`known ${hash}`),
    });
    const before = await anvil.wallet.getNonce();
    const { hash } = (await registry.registerKey(newKey()))!;
    assert.deepEqual([...new Set(events)], [`known ${hash}`, `sent ${hash}`]);
    assert.equal(await anvil.wallet.getNonce(), before + 1);
  });

  it('with a local account works on a chain without EIP-1559, and for a deployment', async (t) => {
    const legacy: Fault = async ({ method, forward }) =>
      method === 'eth_getBlockByNumber'
        ? { result: { ...(await forward()).result, baseFeePerGas: undefined } }
        : undefined;
    const registry = await deployRegistry(
      viem.createWalletClient({ account, transport: await endpoint(t, legacy) }),
      params,
    );
    assert.equal((await registry.registerKey(newKey()))!.type, 0);
  });

  const wallets: Record<string, (transport: viem.HttpTransport) => unknown> = {
    'an address': (transport) => viem.createWalletClient({ account: account.address, transport }),
    'a wallet client with no account': (transport) => viem.createWalletClient({ transport }),
    'an EIP-1193 provider': (transport) => ({ request: transport({ retryCount: 0 }).request }),
  };
  for (const [name, make] of Object.entries(wallets)) {
    it(`with ${name} asks once, and finds the transaction if the reply is lost`, async (t) => {
      let asked = 0;
      const count: Fault = ({ method }) => void (method === 'eth_sendTransaction' && asked++);
      const registry = await open(make(await endpoint(t, count, losesReplies())));
      assert.equal((await registry.registerKey(newKey()))!.from, account.address);
      assert.equal(asked, 1);
    });
  }

  it('is refused for a public client, a locked wallet and a smart account, which can all read', async (t) => {
    const transport = viem.http(anvil.url);
    const locked = await endpoint(t, ({ method }) =>
      method === 'eth_accounts' ? { result: [] } : undefined,
    );
    for (const [client, message] of [
      [viem.createPublicClient({ transport }), /needs a wallet/],
      [{ request: locked({}).request }, /shows no account/],
      [
        viem.createClient({ transport, account: { type: 'smart', address: account.address } as any }),
        /smart account/,
      ],
    ] as const) {
      await assert.rejects((await open(client)).registerKey(newKey()), { code: 'INVALID_ARGUMENT', message });
    }
  });

  it('is cancelled when the wallet declines', async (t) => {
    const declines = once(() => ({ error: { code: 4001, message: 'No.' } }), 'eth_sendTransaction');
    const registry = await open(viem.createWalletClient({ transport: await endpoint(t, declines) }));
    await assert.rejects(registry.registerKey(newKey()), { code: 'CANCELLED' });
  });

  it('is refused for a client that was made for another chain', () =>
    assert.rejects(
      open(viem.createWalletClient({ account, chain: mainnet, transport: viem.http(anvil.url) })),
      {
        code: 'WRONG_CHAIN',
      },
    ));

  it("leaves the registry's contract its decoded reverts", async () => {
    const { contract } = await open(viem.createPublicClient({ transport: viem.http(anvil.url) }));
    await assert.rejects(contract.getKey(ZeroHash), (error: any) => error.revert.name === 'UnknownKey');
  });
});

describe("viem's errors", () => {
  const rpc = (code: number, message: string, data?: string) => ({ error: { code, message, data } });
  const cases: [string, unknown, RegExp, number?][] = [
    ['busy', status(429, `slow down, ${API_KEY}`, { 'retry-after': '7' }), /slow down/, 7000],
    ['busy', rpc(-32005, `over quota: ${API_KEY}`), /over quota/],
    ['lost', status(502, '<h1>Bad gateway</h1>'), /Bad gateway/],
    ['lost', hangUp, /closed/],
    ['lost', status(200, '{"jsonrpc":"2.0","res'), /JSON/],
    ['lost', new Http(() => {}), /timed out/],
    ['refused', status(401, `{"error":"no such key: ${API_KEY}"}`), /no such key/],
    ['refused', rpc(-32601, 'no such method'), /no such method/],
    ['behind', rpc(-32000, 'header not found'), /header not found/],
    ['nonce', rpc(-32003, 'nonce too low'), /nonce too low/],
    ['funds', rpc(-32000, 'insufficient funds for gas'), /insufficient funds/],
    ['revert', rpc(3, 'execution reverted', '0x12345678'), /reverted/],
  ];
  for (const [kind, reply, words, retryAfter] of cases) {
    it(`are ${kind} for ${words.source}, and hold no key`, async (t) => {
      const url = await startProxy(t, anvil.url, () => reply);
      const timeout = words.test('timed out') ? 50 : undefined;
      const client = viem.createPublicClient({ transport: viem.http(url, { retryCount: 0, timeout }) });
      const failure = readFailure(await client.request({ method: 'eth_chainId' }).catch((error) => error));
      assert.deepEqual([failure.kind, failure.retryAfter], [kind, retryAfter]);
      assert.match(failure.reason, words);
      assert.ok(!inspect(failure).includes(API_KEY));
    });
  }

  it('end the call at once for an address that has never answered', async () => {
    const error = await open(
      viem.createPublicClient({ transport: viem.http(`${await deadUrl()}/${API_KEY}`) }),
    ).catch((e) => e);
    assert.equal(error.failure.kind, 'unreachable');
    assert.doesNotMatch(inspect(error, { depth: 9 }), new RegExp(`${API_KEY}|gave up`));
  });
});

describe('a zero salt', () => {
  const route = createRoute(params, keysOf([fixedKey(1)]));
  const domain = { name: 'App', version: '1', chainId: 1, verifyingContract: address };
  const salted = { ...domain, salt: viem.zeroHash };
  const data = { types: { Ship: [{ name: 'order', type: 'uint256' }] }, message: { order: 1n } };

  it("is left out of a contract's domain, declared or not", () => {
    const digest = (change: object) =>
      requestContractApproval(route, { domain, ...data, nonce: 1, deadline: 9, ...change }).digest;
    const types = { ...data.types, EIP712Domain: viem.getTypesForEIP712Domain({ domain: salted }) };
    assert.equal(digest({ domain: salted }), digest({}));
    assert.equal(digest({ domain: salted, types }), digest({}));
    assert.notEqual(digest({ domain: { ...domain, salt: viem.toHex(1, { size: 32 }) } }), digest({}));
  });

  it("is left out of an account's domain", () => {
    for (const contents of ['hello', { domain, ...data }])
      assert.equal(
        requestAccountApproval(route, salted, contents).digest,
        requestAccountApproval(route, domain, contents).digest,
      );
  });

  it('stays in any other typed data', () => {
    const typedData = { domain: salted, ...data, primaryType: 'Ship' } as const;
    assert.equal(requestApproval(route, typedData).digest, viem.hashTypedData(typedData as any));
    assert.equal(requestAccountApproval(route, domain, typedData).typedData!.domain.salt, viem.zeroHash);
  });
});
