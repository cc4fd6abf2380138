import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { bls12_381 } from '@noble/curves/bls12-381.js';
import fc from 'fast-check';
import { combine, D, G2, H } from '../../src/curve/points.js';
import { Fr } from '../../src/curve/scalars.js';
import { combineSplit } from '../../src/curve/split.js';
import { anyMessage, seeded } from '../support/fixtures.js';

const X = bls12_381.params.ateLoopSize;

describe('a sum with split scalars', () => {
  const P = H.add(D);

  it('is the plain multiple on each side of every digit', () => {
    const edges = [1n, X, X ** 2n, X ** 3n, Fr.ORDER - 1n].flatMap((k) => [k - 1n, k]);
    for (const k of edges) assert.ok(combineSplit([P], [k]).equals(P.multiplyUnsafe(k)), String(k));
  });

  it('is the plain sum, with repeated and opposite points and infinity', () => {
    const term = fc.tuple(fc.constantFrom(H, D, P, P.negate(), G2.ZERO, P.subtract(P)), anyMessage);
    fc.assert(
      fc.property(fc.array(term, { maxLength: 4 }), (terms) => {
        const [points, scalars] = [terms.map(([point]) => point), terms.map(([, k]) => k)];
        return combineSplit(points, scalars).equals(combine(G2, points, scalars));
      }),
      seeded(15),
    );
  });

  it('cancels to infinity', () => assert.ok(combineSplit([P, P], [5n, Fr.neg(5n)]).is0()));
});
