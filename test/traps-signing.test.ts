/**
 * With public parameters, a signer's checks are the only defence. Each forgery here is built, shown to
 * satisfy the bare equation, and refused. Those that a verifier must refuse are in traps-quorum.test.ts.
 */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { createVerifier } from '../src/approval/mcl.js';
import { FoldedSignature } from '../src/approval/folded-signature.js';
import { batchRoot, hashedWeights } from '../src/approval/folding.js';
import { messageFor } from '../src/approval/route.js';
import { g1 } from '../src/curve/encoding.js';
import { hashToScalar, tag } from '../src/curve/hash.js';
import { pairingProductIsOne } from '../src/curve/pairing.js';
import { combine, D, G1, H } from '../src/curve/points.js';
import { Fr } from '../src/curve/scalars.js';
import {
  AggregateKey,
  certifyKey,
  checkApproval,
  createRoute,
  foldApprovals,
  Params,
  PublicKey,
  resumeApproval,
  SecretKey,
  signApproval,
  Signature,
  standardParams,
  verifyFolded,
  verifySignature,
  withHints,
  type Hex,
} from '../src/index.js';
import { addMessage, isValidFor } from '../src/schemes/equation.js';
import { oms, sas } from '../src/schemes/index.js';
import { approve, DIGEST, fixedKey, keysOf, params, refusal, ZERO } from './support/fixtures.js';
import { pointsOf, scale, scalePair, secretOf } from './support/forge.js';
import { chosenStandardKey, company, routeOf, signAs } from './support/quorum.js';

const { clerk, assistant, sales, ops, cfo, people, route } = company();
const { U, start } = standardParams;
const OTHER = `0x${'cd'.repeat(32)}` as Hex;

/** Adds `k` times the parameters' own secrets, which everyone knows. */
const shift = ({ A, B, C }: Signature, k: bigint) =>
  new Signature(A, B.add(A.multiplyUnsafe(Fr.create(k))), C.add(A.multiplyUnsafe(Fr.create(k))));

describe('traps of the standard parameters', () => {
  it('a raw signature on (m, 1) becomes one on (2m, 2), so oms and sas refuse them', () => {
    const [V1, V2] = pointsOf(clerk);
    const honest = addMessage(start, secretOf(clerk), [7n, 1n]);
    const doubled = shift(scale(shift(honest, -1n), 2n), 1n);
    assert.ok(isValidFor(doubled, U.add(V1.multiply(14n)).add(V2.multiply(2n))));

    const raw = fixedKey(1, { purpose: 'oms' });
    const { publicKey, proof } = raw.certifiedKey;
    const bytes = raw.secretKey.toBytes();
    bytes.set(Buffer.from(standardParams.id.slice(2), 'hex'), 2);
    for (const loaded of [standardParams, Params.fromBytes(standardParams.toHex('evm'), 'evm')]) {
      const attempts = [
        () => oms.keygen(loaded),
        () => sas.keygen(loaded),
        () => oms.certifyKey(loaded, { publicKey, proof }),
        () => sas.certifyKey(loaded, { publicKey, proof }),
        () => SecretKey.fromBytes(loaded, 'oms', bytes),
        () => oms.aggregate(loaded, [raw.certifiedKey]),
        () => oms.verify(loaded, new AggregateKey({ K1: V1, K2: V2.double() }), 14n, doubled),
        () => sas.verify(loaded, [], doubled),
      ];
      for (const attempt of attempts) assert.throws(attempt, refusal('WRONG_PARAMS', /approvals only/));
    }
  });

  it('an uncertified key, or an unchecked signature, turns an old approval into any other', () => {
    const [V1, V2] = pointsOf(cfo);
    const own = createRoute(standardParams, keysOf([cfo]));
    const [m0, target] = [messageFor(own.id, DIGEST as Hex), messageFor(own.id, OTHER)];
    // Valid for W = m0·V1 + V2.
    const old = shift(approve(own, DIGEST, [cfo]).signature!, -1n);
    const W = V1.multiply(m0).add(V2);
    const lambda = Fr.inv(Fr.sub(target, m0));
    const second = Fr.neg(Fr.mul(2n, Fr.add(Fr.mul(lambda, m0), 1n)));
    const rogue = [W.multiply(lambda), W.multiply(second).subtract(U)];

    // Whatever the CFO is asked to sign, second behind that key, is a multiple of the target.
    const pair = createRoute(standardParams, keysOf([clerk, cfo]));
    const m = messageFor(pair.id, DIGEST as Hex);
    const bait = scale(old, Fr.add(Fr.mul(m, lambda), second));
    assert.ok(isValidFor(bait, U.add(rogue[0]!.multiply(m)).add(rogue[1]!)));
    const answer = addMessage(bait, secretOf(cfo), [m, 2n]);
    const forged = shift(scale(answer, Fr.inv(Fr.add(Fr.add(Fr.mul(m, lambda), second), 2n))), 1n);
    assert.equal(verifySignature(own, OTHER, forged), true);

    const publicKey = new PublicKey(rogue);
    assert.throws(
      () => createRoute(standardParams, [{ quorum: 1, keys: [{ publicKey } as any, cfo.certifiedKey] }]),
      refusal('UNCERTIFIED_KEY'),
    );
    assert.throws(
      () => certifyKey(standardParams, { publicKey, controller: ZERO, proof: cfo.certifiedKey.proof }),
      refusal('INVALID_PROOF'),
    );
    assert.throws(
      () => signApproval(resumeApproval(pair, DIGEST, { signed: 1, signature: bait }), cfo.secretKey),
      refusal('INVALID_SIGNATURE'),
    );
  });
});

describe('traps of quorums and hints', () => {
  it('a signer that does not check the exact set so far lets a later step sign before it', () => {
    // The clerk, one manager and the CFO have signed. The second manager would complete it, last.
    const early = signAs(route, people, DIGEST, 0b0100101n);
    const completed = addMessage(early, secretOf(ops), [messageFor(route.id, DIGEST as Hex), 2n]);
    assert.equal(verifySignature(route, DIGEST, completed.naming(0b0101101n)), true);

    assert.throws(
      () => resumeApproval(route, DIGEST, { signed: 3, signature: early }),
      refusal('INVALID_SIGNATURE', /in order/),
    );
    const hidden = resumeApproval(route, DIGEST, { signed: 2, signature: early.naming(0b0000101n) });
    assert.throws(() => signApproval(hidden, ops.secretKey), refusal('INVALID_SIGNATURE'));
    const surplus = signAs(route, people, DIGEST, 0b11n);
    assert.throws(
      () => resumeApproval(route, DIGEST, { signed: 2, signature: surplus }),
      refusal('INVALID_SIGNATURE'),
    );
  });

  it('two members whose keys cancel approve nothing, and nobody signs behind them', async () => {
    const mirror = chosenStandardKey(secretOf(clerk).map((pair) => scalePair(pair, -1n)));
    const team = [clerk, mirror, assistant, sales];
    const [alone, followed] = [routeOf(team, [2, 3]), routeOf(team, [2, 3], [1, 1])];
    const signature = start.naming(0b11n);
    assert.ok(isValidFor(start, U));
    assert.equal(verifySignature(alone, DIGEST, signature), false);
    assert.equal((await createVerifier(alone)).verify(DIGEST, signature), false);
    const half = resumeApproval(followed, DIGEST, { signed: 2, signature });
    assert.equal(checkApproval(followed, half), 'invalid');
    assert.throws(() => signApproval(half, sales.secretKey), refusal('CANCELLING_KEYS'));
  });

  it('a key that makes U + K2 zero has published its secrets, and the verifiers agree', async () => {
    const careless = chosenStandardKey([secretOf(clerk)[0]!, [Fr.neg(1n), Fr.neg(1n)]]);
    const own = routeOf([careless, assistant], [1, 2]);
    const ratio = Fr.div(messageFor(own.id, OTHER), messageFor(own.id, DIGEST as Hex));
    const rescaled = scale(approve(own, DIGEST, [careless]).signature!, ratio);
    const mcl = await createVerifier(own);
    for (const [set, valid] of [
      [1n, true],
      [2n, false],
    ] as const)
      assert.deepEqual(
        [verifySignature(own, OTHER, rescaled.naming(set)), mcl.verify(OTHER, rescaled.naming(set))],
        [valid, valid],
      );
  });

  it('half of "2 of 3" is no signature for "1 of 3", and one key cannot take two places', () => {
    const [two, one] = [routeOf(people, [2, 3]), routeOf(people, [1, 3])];
    const half = approve(two, DIGEST, [clerk]).signature!;
    const [V1, V2] = pointsOf(clerk);
    assert.ok(
      isValidFor(half.naming(undefined), U.add(V1.multiply(messageFor(two.id, DIGEST as Hex))).add(V2)),
    );
    assert.equal(verifySignature(one, DIGEST, half), false);

    const twin = chosenStandardKey(secretOf(clerk), `0x${'11'.repeat(20)}`);
    assert.throws(() => routeOf([clerk, sales, twin, ops], [1, 2], [1, 2]), refusal('REPEATED_KEY'));
  });

  it('the pairings of a hinted batch see neither its members nor its digests', () => {
    const solo = createRoute(standardParams, keysOf([clerk]));
    const { folded } = withHints(
      foldApprovals(
        solo,
        [DIGEST, OTHER].map((digest) => approve(solo, digest, [clerk])),
      ),
    );
    const [S1, S2] = folded.hints!;
    const { base, aggregateKey } = solo.sums.of(1n);
    assert.ok(
      pairingProductIsOne([
        [S1, base],
        [S2, aggregateKey.K1],
        [folded.B, D],
        [folded.C.negate(), H],
      ]),
    );
    const unsigned = [DIGEST, solo.id] as Hex[];
    assert.equal(verifyFolded(solo, unsigned, folded.toBytes()), false);

    // One approval gives a passing pairing for any multiple of (A, m·A). Were ρ drawn from the root alone,
    // that multiple could be chosen to pass the other check too.
    const { A, B, C } = approve(solo, DIGEST, [clerk]).signature!;
    const root = batchRoot(solo.id, [OTHER], { A: [A], signers: undefined });
    const [[w], m, wanted] = [
      hashedWeights(root, 1),
      messageFor(solo.id, DIGEST as Hex),
      messageFor(solo.id, OTHER),
    ];
    for (const rho of [
      hashToScalar(tag('hints'), root),
      hashToScalar(tag('hints'), root, g1.encode([A], 'evm')),
    ]) {
      const k = Fr.div(Fr.mul(w!, Fr.add(1n, Fr.mul(rho, wanted))), Fr.add(1n, Fr.mul(rho, m)));
      const hints = [A.multiply(k), A.multiply(Fr.mul(k, m))] as const;
      assert.ok(
        combine(G1, [A, hints[1]], [Fr.mul(w!, Fr.add(1n, Fr.mul(rho, wanted))), Fr.neg(rho)]).equals(
          hints[0],
        ),
      );
      const forged = new FoldedSignature({ A: [A], B: B.multiply(k), C: C.multiply(k), hints });
      assert.equal(verifyFolded(solo, [OTHER], forged.toBytes()), false);
    }
  });

  it('a signer set is no part of a raw signature', () => {
    const { secretKey, certifiedKey } = fixedKey(1, { purpose: 'oms' });
    const { aggregateKey } = oms.aggregate(params, [certifiedKey]);
    const signature = oms.sign(secretKey, 5n);
    assert.deepEqual(
      [signature, signature.naming(1n)].map((each) => oms.verify(params, aggregateKey, 5n, each)),
      [true, false],
    );
  });
});
