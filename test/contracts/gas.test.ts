import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { ContractFactory, getBytes } from 'ethers';
import { connectRegistry, gasLimitFor } from '../../src/chain/index.js';
import { revocationMargin, withMargin } from '../../src/chain/gas.js';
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

describe('gas', () => {
  it('is within its bounds for routes of 1 to 256, and verify costs the same for each', async (t) => {
    const { registry, contract, wallet } = await startRegistry();
    const signers = Array.from({ length: 256 }, (_, n) => fixedKey(n, { controller: wallet.address }));
    let registerKey = 0;
    for (const { publicKey, controller, proof } of keysOf(signers)) {
      registerKey = Math.max(
        registerKey,
        await gasOf(contract.registerKey(publicKey.toHex('evm'), controller, proof, { gasLimit: 400_000 })),
      );
    }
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

    const junk = fixedKey(999, { controller: wallet.address }).certifiedKey;
    await registry.registerKey(junk);
    await registry.revokeKey(junk);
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
