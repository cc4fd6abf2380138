import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AbiCoder, Wallet } from 'ethers';
import { connectRegistry, deployRegistry, RegistryError } from '../../src/chain/index.js';
import { createRoute, keygen, setup } from '../../src/index.js';
import { startChain, startRegistry } from '../support/chain.js';
import {
  approve,
  DIGEST,
  fixedKey,
  keysOf,
  office,
  params,
  payment,
  refusal,
  ZERO,
} from '../support/fixtures.js';

/** The wallet, with one method replaced. */
const patched = (wallet: any, method: string, replacement: (...args: any[]) => unknown) =>
  new Proxy(wallet, {
    get: (target, key) => (key === method ? replacement : (target[key]?.bind?.(target) ?? target[key])),
  });

async function published() {
  const chain = await startRegistry();
  const signers = office(chain.wallet.address);
  const route = createRoute(params, keysOf(signers));
  await chain.registry.publishRoute(route);
  return { ...chain, signers, route };
}

describe('the registry client', () => {
  it('publishes, loads back and verifies, with a provider alone for reading', async () => {
    const { registry, ethers, route, signers } = await published();
    const reader = await connectRegistry(ethers.provider, registry.address.toLowerCase(), params);
    const progress: number[] = [];
    const loaded = await reader.loadRoute(route.id, { onProgress: (done) => progress.push(done) });
    assert.deepEqual([loaded.id, progress], [route.id, [1, 2, 3]]);

    const approval = approve(loaded, payment, signers);
    assert.equal(await reader.verify(approval), true);
    assert.equal(await reader.verify(approval, DIGEST), false);
    assert.equal(await reader.verify(approve(route, payment, signers.slice(0, 2))), false);
    await assert.rejects(reader.refreshRoute(route), refusal('INVALID_ARGUMENT', /wallet/));
  });

  it('resumes publishing after an interruption at any step, and then sends nothing', async () => {
    const route = createRoute(params, keysOf(office()));
    for (let allowed = 0; allowed < 4; allowed++) {
      const { registry, wallet } = await startRegistry();
      let sent = 0;
      const flaky = patched(wallet, 'sendTransaction', (tx) =>
        sent++ < allowed ? wallet.sendTransaction(tx) : Promise.reject(new Error('the wallet is locked')),
      );
      await assert.rejects(
        (await connectRegistry(flaky, registry.address, params)).publishRoute(route),
        refusal('RPC_FAILED', /is locked/),
      );
      assert.equal(await registry.routeStatus(route), 'unknown');
      assert.equal((await registry.publishRoute(route)).length, 4 - allowed);
      assert.deepEqual(await registry.publishRoute(route), []);
      assert.equal(await registry.registerKey(route.keys[0]!), undefined);
    }
  });

  it('revokes and refreshes, with typed and readable reverts', async () => {
    const { registry, stranger, wallet, route, signers } = await published();
    const [clerk, , cfo] = keysOf(signers);
    const outsider = await connectRegistry(stranger, registry.address, params);
    await assert.rejects(outsider.revokeKey(cfo!), {
      constructor: RegistryError,
      reason: 'NotController',
      args: [cfo!.id, stranger.address],
      message: /Only its controller/,
    });
    await assert.rejects(registry.loadRoute(DIGEST), refusal('REVERTED', /has not been published/));

    const short = createRoute(params, [clerk!]);
    await registry.publishRoute(short);
    await registry.revokeKey(cfo!.id);
    assert.deepEqual(
      [await registry.keyStatus(cfo!), await registry.keyStatus(clerk!), await registry.keyStatus(DIGEST)],
      ['revoked', 'active', 'unknown'],
    );
    assert.equal(await registry.routeStatus(route), 'revoked');
    assert.equal(await registry.verify(approve(route, DIGEST, signers)), false);
    assert.equal((await outsider.refreshRoute(short)).logs.length, 1);
    await assert.rejects(registry.refreshRoute(route), refusal('REVERTED', /holds a revoked key/));

    const nonce = await wallet.getNonce();
    await assert.rejects(
      registry.publishRoute(createRoute(params, [fixedKey(9).certifiedKey, cfo!])),
      refusal('REVERTED', /has been revoked/),
    );
    assert.equal(await wallet.getNonce(), nonce);
  });

  it('checks what it connects to', async () => {
    const { registry, wallet, stranger, deploy, rpc } = await startRegistry();
    await assert.rejects(
      connectRegistry(wallet, stranger.address, params),
      refusal('NOT_A_REGISTRY', /no contract/),
    );
    await assert.rejects(
      connectRegistry(wallet, (await deploy('CryptoHarness')).target, params),
      refusal('NOT_A_REGISTRY', /not an OrderedRegistry/),
    );
    await rpc.request({ method: 'hardhat_setCode', params: [stranger.address, '0x00'] });
    await assert.rejects(
      connectRegistry(wallet, stranger.address, params),
      refusal('NOT_A_REGISTRY', /not an OrderedRegistry/),
    );
    await assert.rejects(connectRegistry(wallet, registry.address, setup()), refusal('WRONG_PARAMS'));
    await assert.rejects(
      connectRegistry(Wallet.createRandom(), registry.address, params),
      refusal('INVALID_ARGUMENT', /provider/),
    );

    const paramsCall = registry.contract.interface.encodeFunctionData('params');
    const hollow = patched(wallet, 'call', (tx) =>
      tx.data === paramsCall ? AbiCoder.defaultAbiCoder().encode(['bytes'], ['0x']) : wallet.call(tx),
    );
    await assert.rejects(connectRegistry(hollow, registry.address, params), refusal('NOT_A_REGISTRY'));
  });

  it('refuses keys and routes of other parameters before sending', async () => {
    const { registry } = await startRegistry();
    const other = setup();
    const { certifiedKey } = keygen(other, { controller: ZERO });
    await assert.rejects(registry.registerKey(certifiedKey), refusal('WRONG_PARAMS'));
    await assert.rejects(registry.publishRoute(createRoute(other, [certifiedKey])), refusal('WRONG_PARAMS'));
  });

  it('catches a node that answers with another route', async () => {
    const { registry, wallet, route } = await published();
    const liar = patched(wallet, 'call', (tx) =>
      wallet.call({ ...tx, data: tx.data.replace(DIGEST.slice(2), route.id.slice(2)) }),
    );
    await assert.rejects(
      (await connectRegistry(liar, registry.address, params)).loadRoute(DIGEST),
      refusal('WRONG_ROUTE'),
    );

    const flood = registry.contract.interface.encodeFunctionResult('getRoute', [
      Array(257).fill(route.keys[0]!.id),
      '0x',
      true,
    ]);
    const flooder = patched(wallet, 'call', (tx) =>
      tx.data.includes(DIGEST.slice(2)) ? flood : wallet.call(tx),
    );
    const onProgress = () => assert.fail('No key should be fetched.');
    await assert.rejects(
      (await connectRegistry(flooder, registry.address, params)).loadRoute(DIGEST, { onProgress }),
      refusal('LIMIT_EXCEEDED'),
    );
  });

  it('names a transaction that was sent and is not seen, and warns of one that may have been', async () => {
    const { wallet } = await startChain();
    const outcomes = [
      [async () => ({ hash: DIGEST }), new RegExp(`${DIGEST} was sent.*in no block`)],
      [() => Promise.reject(new Error('socket hang up')), /may have sent.*hang up/],
    ] as const;
    await Promise.all(
      outcomes.map(([send, message]) =>
        assert.rejects(
          deployRegistry(patched(wallet, 'sendTransaction', send), params, { timeout: 4000 }),
          refusal('RPC_FAILED', message),
        ),
      ),
    );
  });

  it('names an unfunded wallet', async () => {
    const { ethers } = await startChain();
    await assert.rejects(
      deployRegistry(Wallet.createRandom(ethers.provider), params),
      refusal('INSUFFICIENT_FUNDS'),
    );
  });

  it('names EIP-2537 on a Cancun chain, and spends nothing', async () => {
    const { wallet } = await startChain({ hardfork: 'cancun' });
    await assert.rejects(deployRegistry(wallet, params), refusal('EIP2537_UNAVAILABLE', /EIP-2537/));
    assert.equal(await wallet.getNonce(), 0);
  });
});
