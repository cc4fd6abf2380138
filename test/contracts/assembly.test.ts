import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { concat } from 'ethers';
import fc from 'fast-check';
import { D, H } from '../../src/curve/points.js';
import { Fr } from '../../src/curve/scalars.js';
import { revert, startChain } from '../support/chain.js';
import { anyMessage, seeded } from '../support/fixtures.js';
import { evm2 } from '../support/forge.js';

const harness = await (await startChain()).deploy('AssemblyHarness');
const bytes = (minLength: number, maxLength = minLength) =>
  fc.uint8Array({ minLength, maxLength, size: 'max' });
const index = fc.nat(80);
const outOfBounds = revert(harness, 'OutOfBounds');

function agrees(
  method: string,
  inputs: fc.Arbitrary<any[]>,
  inRange: (...args: any[]) => boolean = () => true,
) {
  it(method, () =>
    fc.assert(
      fc.asyncProperty(inputs, async (args) => {
        if (!inRange(...args)) return assert.rejects(harness[method].staticCall(...args), outOfBounds);
        const [ours, plain] = await harness[method].staticCall(...args);
        assert.equal(ours, plain);
      }),
      seeded(60),
    ),
  );
}

describe('assembly equals plain Solidity, on dirty memory', () => {
  agrees(
    'slice',
    fc.tuple(bytes(0, 160), index, index),
    (data, start, length) => start + length <= data.length,
  );
  agrees(
    'copy',
    fc.tuple(bytes(40, 160), index, bytes(40, 160), index, index),
    (target, offset, source, start, length) =>
      offset + length <= target.length && start + length <= source.length,
  );
  agrees('readWord', fc.tuple(bytes(0, 120), index), (data, offset) => offset + 32 <= data.length);
  agrees(
    'writeWord',
    fc.tuple(bytes(0, 120), index, anyMessage),
    (data, offset) => offset + 32 <= data.length,
  );
  const fits = (data: Uint8Array, offset: number, size: number) => offset + size <= data.length;
  agrees('readUint', fc.tuple(bytes(0, 120), index, fc.nat(32)), fits);
  agrees('writeUint', fc.tuple(bytes(0, 120), index, fc.nat(32), anyMessage), fits);
  agrees('hashRange', fc.tuple(bytes(0, 160), index, index), fits);
  agrees('toMemory', fc.tuple(fc.array(bytes(32))));
  agrees(
    'batchRootOf',
    fc.tuple(bytes(32), fc.array(bytes(32)), bytes(0, 160), index, fc.oneof(bytes(0), bytes(32))),
    (_route, _digests, folded, size) => size <= folded.length,
  );
  // Small multiples of one point, so that infinity, doubling and cancelling all come up.
  const multiples = [-3n, -2n, -1n, 0n, 1n, 2n, 3n].map((k) => evm2(H.multiplyUnsafe(Fr.create(k))));
  const point = fc.constantFrom(...multiples, evm2(D));
  const key = fc.tuple(point, point).map(concat);
  agrees('keySums', fc.tuple(key, fc.array(key, { maxLength: 4 }), fc.nat(15)));
  agrees('pairingInput', fc.tuple(bytes(384), fc.tuple(bytes(256), bytes(256), bytes(256))));
  agrees('message', fc.tuple(bytes(32), bytes(32)));
  agrees('batchWeight', fc.tuple(bytes(32), index));
  agrees(
    'g2Msm',
    bytes(32).map((k) => [concat([evm2(D), k])]),
  );
  agrees(
    'setG1Term',
    fc.tuple(bytes(100, 500), fc.nat(2), bytes(100, 400), anyMessage),
    (terms, i, points) => 160 * (i + 1) <= terms.length && 128 * (i + 1) <= points.length,
  );
  agrees('store', fc.tuple(bytes(160, 700), index, index));
  agrees(
    'g2AddInto',
    fc
      .tuple(anyMessage, bytes(0, 40))
      .map(([k, junk]) => [evm2(H.multiplyUnsafe(k)), concat([junk, evm2(D), junk]), junk.length]),
  );
  const oneByteSet = fc.nat(199).map((at) => new Uint8Array(200).with(at, 1));
  agrees('isG1Zero', fc.tuple(oneByteSet, index), (data, offset) => offset + 128 <= data.length);

  it('refuses ranges that wrap, and values of the wrong size', async () => {
    const [max, point] = [2n ** 256n - 1n, new Uint8Array(256)];
    await assert.rejects(harness.slice(point, max, 2), outOfBounds);
    await assert.rejects(harness.slice(point, 2, max), outOfBounds);
    await assert.rejects(harness.allocate(max), outOfBounds);
    await assert.rejects(harness.pairingInput(point, [point, point, point]), outOfBounds);
    for (const i of [0, 1, 2])
      await assert.rejects(
        harness.pairingInput(new Uint8Array(384), [point, point, point].with(i, point.slice(1))),
        outOfBounds,
      );
    for (const size of [24_576, 65_536])
      await assert.rejects(
        harness.store.staticCall(new Uint8Array(size), 0, 0),
        revert(harness, 'StoreFailed'),
      );
  });
});
