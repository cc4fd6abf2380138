import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { concat, dataSlice, getBytes } from 'ethers';
import { G1 } from '../../src/curve/points.js';
import { measure, revert, startChain, startRegistry } from '../support/chain.js';
import { DIGEST, fixedKey, ROOT } from '../support/fixtures.js';
import { strayG1 } from '../support/forge.js';
import {
  bareFold,
  bareRoute,
  digestsOf,
  publishBare,
  range,
  registerAll,
  signedBy,
  signersWord,
} from '../support/quorum-forge.js';
import { skipRegistrations } from '../support/scatter.js';

const known = JSON.parse(readFileSync(`${ROOT}test/vectors/protocol-v1-additions.json`, 'utf8'));
const eventsOf = async (sent: Promise<any>) =>
  (await (await sent).wait()).logs.map((log: any) => [log.eventName, ...log.args.toArray(true)]);

describe('OrderedRegistry, on the known answers of the additions', async () => {
  const { deploy } = await startChain();
  const standard = await (await deploy('AssemblyHarness')).standardParameters();
  const contract = await deploy('OrderedRegistry', standard);
  for (const { publicKey, controller, proof } of known.keys)
    await contract.registerKey(publicKey.evm, controller, proof);

  it('takes the standard parameters, and is version 2', async () => {
    assert.equal(standard, known.standardParams.evm);
    assert.equal(await contract.paramsId(), known.standardParams.paramsId);
    assert.equal(await contract.version(), 2n);
  });

  it('creates the routes once, and accepts their signatures', async () => {
    for (const { steps: listed, routeId, digest, signature, aggregateKey } of known.routes) {
      const steps = listed.map(({ quorum, keys }: any) => [
        BigInt(quorum),
        keys.map((i: number) => known.keys[i].keyId),
      ]);
      const keyIds = steps.flatMap((step: any) => step[1]);
      const plain = keyIds.length === steps.length;
      assert.deepEqual(await eventsOf(contract.createQuorumRoute(steps)), [
        plain ? ['RouteCreated', routeId, keyIds] : ['QuorumRouteCreated', routeId, steps],
      ]);
      assert.deepEqual(await eventsOf(contract.createQuorumRoute(steps)), []);
      assert.equal(await contract.createQuorumRoute.staticCall(steps), routeId);
      assert.deepEqual((await contract.getSteps(routeId)).toArray(true), steps);
      assert.deepEqual(
        (await contract.getRoute(routeId)).toArray(true),
        plain ? [keyIds, aggregateKey.evm, true] : [[], '0x', true],
      );
      assert.equal(await contract.verify(routeId, digest, signature), true);
    }
  });

  it('gives the known verdicts', async () => {
    const { routeId, digest, cases } = known.verify;
    for (const { name, signature, valid } of cases)
      assert.equal(await contract.verify(routeId, digest, signature), valid, name);
    for (const { routeId, digests, folded, foldedWithHints, refusedHints } of known.batches) {
      assert.equal(await contract.verifyBatch(routeId, digests, folded), true);
      assert.equal(await contract.verifyBatch(routeId, digests, foldedWithHints), true);
      assert.equal(await contract.verifyBatch(routeId, digests, refusedHints), false);
    }
  });
});

describe('quorum routes', async () => {
  const { contract, wallet, rpc, registry } = (await startRegistry()) as any;
  const keys = range(7).map((n) => fixedKey(n, { controller: wallet.address }));
  // Keys 0, 2 and 5 share a word of the bitmap, as do 1 and 3. Keys 4 and 6 have one each, and the same bit.
  for (const group of [[0, 2, 5], [3, 1], [4], [6]]) {
    await registerAll(
      contract,
      group.map((j) => keys[j]!),
    );
    await skipRegistrations(rpc, registry.address, 256 - group.length);
  }
  // One step that adds its signers, one that subtracts its absent, and one that needs all its keys.
  const route = await publishBare(
    contract,
    bareRoute([1, keys.slice(0, 2)], [2, keys.slice(2, 5)], [2, keys.slice(5)]),
  );
  const plain = await publishBare(contract, bareRoute(...keys.map((key) => [1, [key]] as const)));
  const complete = [0, 1].flatMap((clerk) =>
    [
      [2, 3],
      [2, 4],
      [3, 4],
    ].map((managers) => [clerk, ...managers, 5, 6]),
  );
  const signatures = complete.map((signers) => signedBy(route, DIGEST, signers));
  const digests = digestsOf(2);
  const batch = bareFold(route, digests, complete[0]!);

  it('accept exactly the complete ones of all 128 sets of signers', async () => {
    const accepted = [];
    for (const set of range(128)) {
      const signers = range(7).filter((j) => (set >> j) & 1);
      if (await contract.verify(route.id, DIGEST, signedBy(route, DIGEST, signers))) accepted.push(signers);
    }
    assert.deepEqual(accepted.sort(), complete);
  });

  it('refuse bad quorums, bad counts and unknown ids', async () => {
    const [a, b] = keys.map((key) => key.certifiedKey.id);
    const tooMany = Array(129).fill([1, [a, b]]);
    for (const [steps, ...error] of [
      [[], 'InvalidSignerCount', 0n],
      [tooMany, 'InvalidSignerCount', 258n],
      [[[0, [a, b]]], 'InvalidQuorum', 0n, 0n, 2n],
      [[[257, [a, b]]], 'InvalidQuorum', 0n, 257n, 2n],
      [
        [
          [1, [a]],
          [2, [b]],
        ],
        'InvalidQuorum',
        1n,
        2n,
        1n,
      ],
      [
        [
          [1, [a, b]],
          [0, []],
        ],
        'InvalidQuorum',
        1n,
        0n,
        0n,
      ],
      [[[1, [a, DIGEST]]], 'UnknownKey', DIGEST],
      [
        [
          [1, [a, b]],
          [1, [a]],
        ],
        'RepeatedKey',
        2n,
      ],
    ] as [unknown, string, ...unknown[]][])
      await assert.rejects(contract.createQuorumRoute(steps), revert(contract, ...error));
    await assert.rejects(contract.getSteps(DIGEST), revert(contract, 'UnknownRoute', DIGEST));
  });

  it('read any other length, and any malformed hint, as false at a bounded cost', async () => {
    const signature = signatures[0]!;
    const word = signersWord(complete[0]!);
    for (const bad of [
      '0x',
      dataSlice(word, 1),
      word,
      dataSlice(signature, 0, 384),
      concat([signature, word]),
    ]) {
      assert.equal(await contract.verify(route.id, DIGEST, bad), false);
      assert.equal(await contract.verifyBatch(route.id, [DIGEST], bad), false);
    }
    assert.equal(
      await contract.verify(
        plain.id,
        DIGEST,
        concat([signedBy(plain, DIGEST, range(7)), signersWord(range(7))]),
      ),
      false,
    );

    const { B, C, S1, S2, encode, hinted } = batch;
    const offCurve = (at: number) => getBytes(hinted).with(at, getBytes(hinted)[at]! ^ 1);
    for (const bad of [
      encode(B, C, S1),
      encode(B, C, S1, S2, S2),
      encode(B, C, S2, S1),
      encode(B, C, S1.add(strayG1), S2),
      encode(B, C, S1, S2.add(strayG1)),
      encode(B, C, G1.ZERO, G1.ZERO),
      ...range(6).map((point) => offCurve(128 * point + 127)),
    ]) {
      assert.equal(await contract.verifyBatch(route.id, digests, bad), false);
      assert.ok((await measure(contract, 'verifyBatch', [route.id, digests, bad])).total < 600_000);
    }
  });

  it('never read as false for want of gas', async () => {
    for (const [method, ...args] of [
      ['verify', route.id, DIGEST, signatures[0]],
      ['verifyBatch', route.id, digests, batch.hinted],
      ['verifyBatch', plain.id, digests, bareFold(plain, digests, range(7)).hinted],
    ] as [string, ...unknown[]][]) {
      const seen = new Set();
      // The additions come first, and each costs only 600, so the steps start small.
      for (let gasLimit = 35_000; gasLimit < 290_000; gasLimit += gasLimit < 65_000 ? 251 : 1_999)
        seen.add(await contract[method](...args, { gasLimit }).catch(() => 'reverted'));
      assert.deepEqual([...seen], ['reverted', true]);
    }
  });

  it('lose exactly the signatures that name a revoked key, before and after a refresh', async () => {
    const junk = range(1, 100).map((n) => fixedKey(n, { controller: wallet.address }));
    await registerAll(contract, junk);
    const plainSignature = signedBy(plain, DIGEST, range(7));
    const flat = (await measure(contract, 'verify', [route.id, DIGEST, signatures[0]])).total;

    async function check(revoked: number[]) {
      const valid = complete.map((signers) => !signers.some((j) => revoked.includes(j)));
      for (const [i, signature] of signatures.entries())
        assert.equal(
          await contract.verify(route.id, DIGEST, signature),
          valid[i],
          `${revoked}: ${complete[i]}`,
        );
      for (const folded of [batch.folded, batch.hinted])
        assert.equal(await contract.verifyBatch(route.id, digests, folded), valid[0]);
      assert.equal((await contract.getRoute(route.id)).active, valid.includes(true));
      assert.equal(await contract.verify(plain.id, DIGEST, plainSignature), revoked.length === 0);
      return valid.includes(true);
    }

    for (const order of [[], ...range(7).map((j) => [j]), [0, 1], [4, 2], [1, 4, 3]]) {
      const snapshot = await rpc.request({ method: 'evm_snapshot' });
      for (const [i, j] of order.entries()) {
        await contract.revokeKey(keys[j]!.certifiedKey.id);
        const revoked = order.slice(0, i + 1);
        await assert.rejects(contract.createQuorumRoute(route.steps), revert(contract, 'RevokedKey'));
        if (!(await check(revoked))) {
          await assert.rejects(contract.refreshRoute(route.id), revert(contract, 'InactiveRoute', route.id));
          continue;
        }
        assert.deepEqual(await eventsOf(contract.refreshRoute(route.id)), [['RouteRefreshed', route.id]]);
        assert.deepEqual(await eventsOf(contract.refreshRoute(route.id)), []);
        await check(revoked);
        // One more slot, where the bitmap would take four.
        if (!revoked.some((j) => complete[0]!.includes(j)))
          assert.ok(
            (await measure(contract, 'verify', [route.id, DIGEST, signatures[0]])).total < flat + 3_000,
          );
      }
      await contract.revokeKey(junk[0]!.certifiedKey.id);
      if (await check(order)) await contract.refreshRoute(route.id);
      await check(order);
      await rpc.request({ method: 'evm_revert', params: [snapshot] });
    }
  });
});
