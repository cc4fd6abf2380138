import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { ContractFactory, getBytes } from 'ethers';
import { connectRegistry, gasLimitFor } from '../../src/chain/index.js';
import { withMargin } from '../../src/base/gas-cap.js';
import { revocationMargin } from '../../src/chain/registry/gas.js';
import { createRoute, evmSignature, placeholderSignature, verifyApproval } from '../../src/index.js';
import { gasOf, measure, revert, startChain, startRegistry, TRANSACTION_CAP } from '../support/chain.js';
import {
  approve,
  DIGEST,
  fixedKey,
  keysOf,
  params,
  refusal,
  vectorKey,
  vectors,
} from '../support/fixtures.js';
import {
  bareFold,
  bareRoute,
  digestsOf,
  range,
  registerAll,
  signedBy,
  type BareRoute,
} from '../support/quorum-forge.js';
import { skipRegistrations } from '../support/scatter.js';
import { compile } from '../support/solc.js';

const { routeId, digest, cases } = vectors.verify;
const knownRoute = createRoute(params, vectors.keys.slice(0, 3).map(vectorKey));

/** Every verdict that the call gives as its gas limit rises. */
async function sweep(contract: any, signature: string, from: number, to: number, step: number) {
  const seen = new Set<boolean | 'reverted'>();
  for (let gasLimit = from; gasLimit <= to; gasLimit += step) {
    seen.add(await contract.verify(routeId, digest, signature, { gasLimit }).catch(() => 'reverted'));
  }
  return [...seen];
}

describe('gas, with 256 keys registered together', async () => {
  const { registry, contract, wallet } = await startRegistry();
  const signers = Array.from({ length: 256 }, (_, n) => fixedKey(n, { controller: wallet.address }));
  let registerKey = 0;
  for (const { publicKey, controller, proof } of keysOf(signers)) {
    registerKey = Math.max(
      registerKey,
      await gasOf(contract.registerKey(publicKey.toHex('evm'), controller, proof, { gasLimit: 400_000 })),
    );
  }

  const single = (count: number) => bareRoute(...signers.slice(0, count).map((key) => [1, [key]] as const));
  const create = (route: BareRoute) =>
    gasOf(contract.createQuorumRoute(route.steps, { gasLimit: TRANSACTION_CAP }));
  async function accepted(method: 'verify' | 'verifyBatch', ...args: unknown[]) {
    assert.equal(await (contract as any)[method](...args), true);
    const { total, execution } = await measure(contract, method, args);
    // One signature is priced with its calldata at the dearest, and a word with one byte of signers on top.
    return method === 'verify' ? Math.max(total, execution + 6_372 + 152) : total;
  }
  let junkKeys = 0;
  async function strangerRevokes() {
    const junk = fixedKey(999 + junkKeys++, { controller: wallet.address }).certifiedKey;
    await registry.registerKey(junk);
    await registry.revokeKey(junk);
  }

  it('is within its bounds for routes of 1 to 256, and verify costs the same for each', async (t) => {
    t.diagnostic(`registerKey: ${registerKey}`);
    assert.ok(registerKey <= 320_000);

    const calls = [];
    for (const size of [1, 2, 5, 256]) {
      const route = createRoute(params, keysOf(signers.slice(0, size)));
      const created = await gasOf(
        contract.createRoute(
          route.keys.map((key) => key.id),
          { gasLimit: TRANSACTION_CAP },
        ),
      );
      const approval = approve(route, DIGEST, signers.slice(0, size));
      const args = [route.id, DIGEST, evmSignature(approval)];
      const gas = await measure(contract, 'verify', args);
      t.diagnostic(`${size} signers: createRoute ${created}, verify ${gas.total}`);
      assert.ok(verifyApproval(route, approval) && (await registry.verify(approval)));
      assert.ok(created <= 230_000 + 18_000 * size);
      // The second term is the calldata at its dearest: no zero byte in the ids or the coordinates.
      assert.ok(gas.execution + 6_372 <= 198_000 && gas.total <= 198_000);
      calls.push({ route, args, gas });
    }
    assert.equal(new Set(calls.map(({ gas }) => gas.execution)).size, 1);

    await strangerRevokes();
    for (const { route, args, gas } of calls) {
      assert.throws(() => gasLimitFor(route, `${gas.total}` as any), /bigint/);
      const gasLimit = gasLimitFor(route, BigInt(gas.total));
      assert.equal(await contract.verify(...(args as [string, string, string]), { gasLimit }), true);
      // Polygon PoS charges 3,360 more for each member's slot, and each of four nested calls keeps back 1/64.
      const extra = (await measure(contract, 'verify', args)).total - gas.total + 3_360 * route.keys.length;
      assert.ok(extra * (64 / 63) ** 4 <= revocationMargin(route.keys.length));
    }

    // Amsterdam charges 7,200 more to write the route's slot, and 500 more to read its members.
    const refresh = () => gasOf(contract.refreshRoute(calls[0]!.route.id));
    assert.ok((await refresh()) - (await refresh()) + 7_700 <= revocationMargin(1));
  });

  it("is within its bound for 100 signers after a stranger's revocation", async (t) => {
    const route = single(100);
    await create(route);
    await strangerRevokes();
    const gas = await accepted('verify', route.id, DIGEST, signedBy(route, DIGEST, range(100)));
    t.diagnostic(`verify: ${gas}`);
    assert.ok(gas <= 202_000);
  });

  it('is within its bounds for quorum routes', async (t) => {
    const keys = (count: number, from = 0) => signers.slice(from, from + count);
    for (const [name, route, who, bound] of [
      ['1 of 2', bareRoute([1, keys(2)]), [1], 218_000],
      [
        '1 of 2, 2 of 3, 1 of 2',
        bareRoute([1, keys(2)], [2, keys(3, 2)], [1, keys(2, 5)]),
        [1, 2, 3, 6],
        218_000,
      ],
      // The dearest signers: the verifier walks to the last key that it must read.
      ['95 of 100', bareRoute([95, keys(100)]), range(95), 240_000],
      [
        '67 of 100, spread',
        bareRoute([67, keys(100, 1)]),
        range(100).filter((j) => j === 0 || j % 3 !== 0),
        375_000,
      ],
      ['67 of 100', bareRoute([67, keys(100)]), range(67), 375_000],
      [
        '128 steps of 2 of 2',
        bareRoute(...range(128).map((s) => [2, keys(2, 2 * s)] as const)),
        range(256),
        Infinity,
      ],
    ] as const) {
      const created = await create(route);
      const gas = await accepted('verify', route.id, DIGEST, signedBy(route, DIGEST, who));
      t.diagnostic(`${name}: createQuorumRoute ${created}, verify ${gas}`);
      assert.ok(created <= 230_000 + 27_000 * route.members.length, name);
      assert.ok(gas <= bound, name);
    }
  });

  it('is within its bounds for batches with hints', async (t) => {
    const route = single(3);
    await create(route);
    for (const [count, bound] of [
      [32, 17_500],
      [128, 11_000],
    ] as const) {
      const digests = digestsOf(count);
      const { hinted } = bareFold(route, digests, range(3));
      const each = (await accepted('verifyBatch', route.id, digests, hinted)) / count;
      t.diagnostic(`each of ${count}: ${Math.ceil(each)}`);
      assert.ok(each <= bound);
    }
  });

  it('fits routes of 256 scattered keys, and the margin covers their slow path', async (t) => {
    const { contract, rpc, registry } = await startRegistry();
    for (const signer of signers) {
      await skipRegistrations(rpc, registry.address);
      await registerAll(contract, [signer]);
    }
    const junk = range(3, 2000).map((n) => fixedKey(n, { controller: wallet.address }));
    await registerAll(contract, junk);
    const ones = (from: number) => signers.slice(from).map((key) => [1, [key]] as const);
    const cases = [
      ['plain', single(256), range(256)],
      ['the most steps', bareRoute([1, signers.slice(0, 2)], ...ones(2)), range(255, 1)],
      [
        '128 steps of 1 of 2',
        bareRoute(...range(128).map((s) => [1, signers.slice(2 * s, 2 * s + 2)] as const)),
        range(128).map((s) => 2 * s + 1),
      ],
      ['1 of 256', bareRoute([1, signers]), [255]],
      ['256 of 256', bareRoute([256, signers]), range(256)],
      ['1 of 2', bareRoute([1, signers.slice(0, 2)]), [1]],
    ] as const;
    for (const [name, route] of cases) {
      const created = await gasOf(contract.createQuorumRoute(route.steps, { gasLimit: TRANSACTION_CAP }));
      t.diagnostic(`${name}: createQuorumRoute ${created}`);
      assert.ok(created <= 11_000_000, name);
    }

    async function marginCovers(stranger: number, live: (typeof cases)[number][]) {
      const refresh = (route: BareRoute) => gasOf(contract.refreshRoute(route.id, { gasLimit: 3_000_000 }));
      const flat = [];
      for (const [, route, who] of live) {
        const args = [route.id, DIGEST, signedBy(route, DIGEST, who)] as const;
        await refresh(route);
        flat.push({
          args,
          verify: (await measure(contract, 'verify', [...args])).total,
          refresh: await refresh(route),
        });
      }
      await contract.revokeKey(junk[stranger]!.certifiedKey.id);
      for (const [i, [name, route]] of live.entries()) {
        const [before, size] = [flat[i]!, route.members.length];
        assert.equal(await contract.verify(...before.args), true, name);
        // As above: Polygon's slots through four nested calls, and Amsterdam's write.
        const extra = (await measure(contract, 'verify', [...before.args])).total - before.verify;
        const refreshExtra = (await refresh(route)) - before.refresh;
        t.diagnostic(`${name}: verify ${before.verify} + ${extra}, refreshRoute + ${refreshExtra}`);
        assert.ok((extra + 3_360 * size) * (64 / 63) ** 4 <= revocationMargin(size), name);
        assert.ok(refreshExtra + 3_360 * size + 7_700 <= revocationMargin(size), name);
      }
    }
    await marginCovers(0, [...cases]);
    // Dearer still is a route that holds a revoked key, since the registry must then find out which.
    await contract.revokeKey(signers[0]!.certifiedKey.id);
    await marginCovers(
      1,
      cases.filter(([, , who]) => who[0] !== 0),
    );
    for (const { certifiedKey } of signers.slice(1, 255))
      await contract.revokeKey(certifiedKey.id, { gasLimit: 100_000 });
    await marginCovers(2, [cases[3]]);
    const [, anyOne] = cases[3];
    for (const j of [0, 100, 254])
      assert.equal(await contract.verify(anyOne.id, DIGEST, signedBy(anyOne, DIGEST, [j])), false);
  });
});

describe('gas', () => {
  it('gets a margin that never lifts a fitting estimate past the cap, and never cuts an estimate', () => {
    const [cap, margin] = [BigInt(TRANSACTION_CAP), revocationMargin(3)];
    for (const [estimate, limit] of [
      [200_000n, 200_000n + margin],
      [cap - margin - 1n, cap - 1n],
      [cap - margin + 1n, cap],
      [cap, cap],
      [cap + 1n, cap + 1n + margin],
      [20_000_000n, 20_000_000n + margin],
    ] as const) {
      assert.equal(withMargin(estimate, margin), limit);
      assert.equal(gasLimitFor(knownRoute, estimate), limit);
    }
  });

  it('is estimated with the placeholder at no less than a real signature needs', async () => {
    const { registry, contract } = await startRegistry();
    await registry.publishRoute(knownRoute);
    const placeholder = placeholderSignature(knownRoute);
    assert.equal(await contract.verify(routeId, digest, placeholder), false);
    const gasLimit = await contract.verify.estimateGas(routeId, digest, placeholder);
    assert.equal(await contract.verify(routeId, digest, cases[0].signature, { gasLimit }), true);

    const [fake, real] = [
      await measure(contract, 'verify', [routeId, digest, placeholder]),
      await measure(contract, 'verify', [routeId, digest, cases[0].signature]),
    ];
    assert.ok(fake.execution >= real.execution && fake.total <= real.total + 1_000);
    // Only the 16 bytes of padding before each of the six coordinates are zero.
    assert.equal(getBytes(placeholder).filter((byte) => byte === 0).length, 96);
    assert.throws(() => placeholderSignature({} as any), refusal('INVALID_ARGUMENT'));
  });

  it('never makes a valid signature read as false', async () => {
    const { registry, contract } = await startRegistry();
    await registry.publishRoute(knownRoute);
    assert.deepEqual(await sweep(contract, cases[0].signature, 40_000, 220_000, 211), ['reverted', true]);
    await assert.rejects(contract.verify(routeId, digest, cases[0].signature, { gasLimit: 100_000 }));
  });

  it('is bounded for a malformed point', async (t) => {
    const { registry, contract } = await startRegistry();
    await registry.publishRoute(knownRoute);
    let worst = 0;
    for (const { signature } of cases)
      worst = Math.max(worst, (await measure(contract, 'verify', [routeId, digest, signature])).total);
    t.diagnostic(`worst verify: ${worst}`);
    assert.ok(worst < 600_000);
    for (const { publicKey, controller, proof } of vectors.refusedKeys) {
      await assert.rejects(
        contract.registerKey.staticCall(publicKey, controller, proof, { gasLimit: TRANSACTION_CAP }),
        revert(contract, 'InvalidProof'),
      );
      await assert.rejects(measure(contract, 'registerKey', [publicKey, controller, proof]));
      assert.ok((await contract.runner!.provider!.getBlock('latest'))!.gasUsed < 600_000n);
    }
  });

  it('gives the right verdicts when every cap is too low, as after a repricing', async () => {
    let edits = 0;
    const file = 'contracts/OrderedRegistry.sol';
    const output = compile([file], false, (source) =>
      source.replace(/(constant \w+_GAS = [\d_]+);/g, (_, declaration) => (edits++, `${declaration} / 5;`)),
    );
    assert.equal(edits, 5);
    const { abi, evm } = output.contracts[file].OrderedRegistry;
    // By default Hardhat will not estimate a call in which an inner call runs out of gas, as these must.
    const { wallet } = await startChain({ gasEstimationMode: 'topLevelSuccess' });
    const deployed = await new ContractFactory(abi, evm.bytecode.object, wallet).deploy(vectors.params.evm);
    const registry = await connectRegistry(wallet, await deployed.getAddress(), params);
    await registry.publishRoute(knownRoute);

    for (const { name, signature, valid } of cases) {
      assert.equal(await registry.contract.verify(routeId, digest, signature), valid, name);
      assert.ok(
        (await measure(registry.contract, 'verify', [routeId, digest, signature])).total < 600_000,
        name,
      );
    }
    assert.deepEqual(await sweep(registry.contract, cases[0].signature, 40_000, 450_000, 997), [
      'reverted',
      true,
    ]);
  });

  it('reverts, and blames no input, when a precompile refuses even a good one', async () => {
    const { wallet, rpc } = await startChain();
    const [file, refuser] = ['contracts/OrderedRegistry.sol', `0x${'dead'.padStart(40, '0')}`];
    await rpc.request({ method: 'hardhat_setCode', params: [refuser, '0x5f5ffd'] });
    const output = compile([file], false, (source) => source.replace('address(0x0f)', 'address(0xdead)'));
    const factory = ContractFactory.fromSolidity(output.contracts[file].OrderedRegistry, wallet);
    await assert.rejects(factory.deploy(vectors.params.evm), revert(factory, 'InsufficientGas'));
  });
});
