import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { FoldedSignature } from '../../src/approval/folded-signature.js';
import { addHints, fold } from '../../src/approval/folding.js';
import { createVerifier } from '../../src/approval/mcl.js';
import { deployRegistry } from '../../src/chain/index.js';
import { G } from '../../src/curve/points.js';
import { placeholderSignature, verifyFolded, verifySignature, type Hex } from '../../src/index.js';
import { measure, startChain } from '../support/chain.js';
import { DIGEST, seeded } from '../support/fixtures.js';
import { routeOf, signAs, standardKey } from '../support/quorum.js';

const { wallet, rpc } = await startChain();
const registry = await deployRegistry(wallet);
const { contract } = registry;
const people = Array.from({ length: 12 }, (_, n) => standardKey(n, undefined, wallet.address));
for (const { certifiedKey } of people) await registry.registerKey(certifiedKey);

/** A step, with a quorum of its members. */
const step = fc
  .integer({ min: 1, max: 4 })
  .chain((size) =>
    fc.record({ size: fc.constant(size), chosen: fc.subarray([...Array(size).keys()], { minLength: 1 }) }),
  );

const scenario = fc.record({
  steps: fc.array(step, { minLength: 1, maxLength: 3 }),
  flaw: fc.constantFrom('none', 'none', 'none', 'miscounted', 'misnamed'),
  bit: fc.nat(12),
  revoked: fc.subarray([...people.keys()], { maxLength: 2 }),
  refresh: fc.boolean(),
  hints: fc.constantFrom('none', 'right', 'right', 'wrong'),
});

describe('noble, mcl and the contract give one verdict', () => {
  it('over random steps, signers, revocations and hints', async () => {
    const seen = new Set<string>();
    await fc.assert(
      fc.asyncProperty(scenario, async ({ steps, flaw, bit, revoked, refresh, hints }) => {
        const snapshot = await rpc.request({ method: 'evm_snapshot' });
        const route = routeOf(people, ...steps.map(({ size, chosen }) => [chosen.length, size] as const));
        await registry.publishRoute(route);
        let [set, start] = [0n, 0];
        for (const { size, chosen } of steps) {
          for (const j of chosen) set |= 1n << BigInt(start + j);
          start += size;
        }
        const other = set ^ (1n << BigInt(bit % start));
        // A miscounted signature satisfies the equation for the set that it names. A misnamed one does not.
        const [signed, named] = { none: [set, set], miscounted: [other, other], misnamed: [other, set] }[
          flaw
        ]!;
        const claims = [DIGEST as Hex, route.id].map((digest) => ({
          digest,
          signature: signAs(route, people, digest, signed!).naming(route.isPlain ? undefined : named),
        }));
        const digests = claims.map(({ digest }) => digest);
        let folded = fold(route, claims);
        if (hints !== 'none') folded = addHints(route, digests, folded);
        if (hints === 'wrong')
          folded = new FoldedSignature({ ...folded, hints: folded.hints!.with(bit % 2, G) as any });

        for (const j of revoked) await contract.revokeKey(people[j]!.certifiedKey.id);
        if (refresh && (await contract.getRoute(route.id)).active) await contract.refreshRoute(route.id);
        const isLive = revoked.every((j) => ((set >> BigInt(j)) & 1n) === 0n);

        const bytes = claims[0]!.signature.toHex('evm');
        const [single, batch] = [flaw === 'none', flaw === 'none' && hints !== 'wrong'];
        assert.deepEqual(
          [
            verifySignature(route, DIGEST, bytes),
            (await createVerifier(route)).verify(DIGEST, bytes),
            await contract.verify(route.id, DIGEST, bytes),
            verifyFolded(route, digests, folded.toHex('evm')),
            await contract.verifyBatch(route.id, digests, folded.toHex('evm')),
          ],
          [single, single, single && isLive, batch, batch && isLive],
        );
        seen.add(`${single} ${batch} ${isLive}`);
        await rpc.request({ method: 'evm_revert', params: [snapshot] });
      }),
      seeded(50),
    );
    assert.equal(seen.size, 6);
  });

  it('and a placeholder estimates enough for any signers', async () => {
    const route = routeOf(people, [1, 2], [2, 3], [5, 7]);
    await registry.publishRoute(route);
    const gasOf = async (signature: string) =>
      (await measure(contract, 'verify', [route.id, DIGEST, signature])).total;
    const estimate = await contract.verify.estimateGas(route.id, DIGEST, placeholderSignature(route));
    for (const set of [0b0011111_011_01n, 0b1111100_110_10n, 0b0111110_101_10n]) {
      const signature = signAs(route, people, DIGEST, set).toHex('evm');
      assert.equal(await contract.verify(route.id, DIGEST, signature, { gasLimit: estimate }), true);
      assert.ok((await gasOf(signature)) <= estimate);
    }
  });
});
