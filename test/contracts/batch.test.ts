import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { concat } from 'ethers';
import { FoldedSignature } from '../../src/approval/folded-signature.js';
import { batchRoot, fold, hashedWeights } from '../../src/approval/folding.js';
import { messageFor } from '../../src/approval/route.js';
import { G, G1 } from '../../src/curve/points.js';
import { Fr } from '../../src/curve/scalars.js';
import {
  BatchError,
  contractBatch,
  createRoute,
  foldApprovals,
  resumeApproval,
  Signature,
  verifyBatch,
  verifyFolded,
  type Approval,
  type Hex,
} from '../../src/index.js';
import { TORSION } from '../support/alter.js';
import { manyApprovals } from '../support/batch.js';
import { measure, revert, startRegistry } from '../support/chain.js';
import { approve, DIGEST, keysOf, office, params, refusal, vectorKey, vectors } from '../support/fixtures.js';
import { bareOrdered, evm1, pointsOf } from '../support/forge.js';
import { startTreasury } from '../support/treasury.js';

const { registry, contract, wallet } = await startRegistry();
const signers = office(wallet.address);
const route = createRoute(params, keysOf(signers));
await registry.publishRoute(route);
const approvals = manyApprovals(route, signers, 128);
const claimsOf = (list: Approval[]) =>
  list.map(({ digest, signature }) => ({ digest, signature: signature! }));
const three = claimsOf(approvals.slice(0, 3));
const digestsOf = (claims: { digest: Hex }[]) => claims.map(({ digest }) => digest);

/** The contract's verdict, once the SDK has given the same. */
async function verdict(digests: string[], folded: FoldedSignature | string, on = route) {
  const bytes = typeof folded === 'string' ? folded : folded.toHex('evm');
  const onChain = await contract.verifyBatch(on.id, digests, bytes);
  assert.equal(verifyFolded(on, digests, bytes, 'evm'), onChain);
  return onChain;
}

describe('folded batches', () => {
  it('match the known answer, on-chain too', async () => {
    const { digests, signatures, weights, folded } = vectors.batch;
    const known = createRoute(params, vectors.keys.slice(0, 3).map(vectorKey));
    await registry.publishRoute(known);
    const batch = foldApprovals(
      known,
      digests.map((digest: string, i: number) =>
        resumeApproval(known, digest, { signed: 3, signature: Signature.fromBytes(signatures[i], 'evm') }),
      ),
    );
    assert.deepEqual(
      hashedWeights(batchRoot(known.id, digests, batch.folded), digests.length),
      weights.map(BigInt),
    );
    assert.equal(batch.folded.toHex('evm'), folded);
    assert.ok(
      (await verdict(digests, folded, known)) &&
        verifyBatch(known, batch) &&
        (await registry.verifyBatch(batch)),
    );
    assert.ok(verifyFolded(known, digests, batch.folded.toBytes()));
    assert.ok(!verifyBatch(route, batch) && !(await registry.verifyBatch(batch, route)));
  });

  it('hold 1 to 512 members, and refuse 0 and 513 although the equation holds', async () => {
    const repeated = (count: number) => Array.from({ length: count }, (_, i) => three[i % 3]!);
    for (const [count, valid] of [
      [0, false],
      [1, true],
      [512, true],
      [513, false],
    ] as const) {
      assert.equal(
        await verdict(digestsOf(repeated(count)), fold(route, repeated(count))),
        valid,
        `${count}`,
      );
    }
    assert.throws(() => foldApprovals(route, []), refusal('INVALID_ARGUMENT', /1 to 512/));
    assert.throws(
      () => foldApprovals(route, Array(513).fill(approvals[0])),
      refusal('LIMIT_EXCEEDED', /1 to 512/),
    );
  });

  it('refuse a member at infinity, wherever it stands', async () => {
    for (const index of [0, 1, 2]) {
      const claims = three.with(index, {
        digest: DIGEST as Hex,
        signature: new Signature(G1.ZERO, G1.ZERO, G1.ZERO),
      });
      assert.equal(await verdict(digestsOf(claims), fold(route, claims)), false);
    }
  });

  it('refuse swapped members, a changed digest, and malformed bytes', async () => {
    const [digests, { A, B, C }] = [digestsOf(three), fold(route, three)];
    assert.equal(await verdict(digests, new FoldedSignature({ A, B, C })), true);
    assert.equal(await verdict(digests.toReversed(), new FoldedSignature({ A, B, C })), false);
    assert.equal(
      await verdict(digests.toReversed(), new FoldedSignature({ A: A.toReversed(), B, C })),
      false,
    );
    assert.equal(await verdict(digests.with(1, DIGEST as Hex), new FoldedSignature({ A, B, C })), false);
    assert.equal(await verdict(digests, concat([evm1(...A, B, C), '0x00'])), false);
    for (const index of [0, 2, 3, 4]) {
      const bytes = concat([
        evm1(...[...A, B, C].map((point, i) => (i === index ? point.add(TORSION[0]) : point))),
      ]);
      assert.equal(await verdict(digests, bytes), false);
      assert.ok(
        (await measure(contract, 'verifyBatch', [route.id, digests, bytes])).total <
          (index < 3 ? 130_000 : 600_000),
      );
    }
    assert.equal(await contract.verifyBatch(DIGEST, [DIGEST], concat([evm1(G, G1.ZERO, G1.ZERO)])), false);
  });

  it('refuse errors that cancel without weights', async () => {
    // One real signature on m, and two forged members whose unweighted sums are its own:
    // a + b = 1, and a·m1 + b·m2 = m.
    const [
      {
        digest,
        signature: { A, B, C },
      },
    ] = three as [(typeof three)[0]];
    const unsigned = [DIGEST, route.id] as Hex[];
    const [m, m1, m2] = [digest, ...unsigned].map((each) => messageFor(route.id, each)) as [
      bigint,
      bigint,
      bigint,
    ];
    const a = Fr.div(Fr.sub(m, m2), Fr.sub(m1, m2));
    const parts = [A.multiplyUnsafe(a), A.multiplyUnsafe(Fr.sub(1n, a))];
    assert.ok(
      parts[0]!.add(parts[1]!).equals(A) &&
        parts[0]!.multiplyUnsafe(m1).add(parts[1]!.multiplyUnsafe(m2)).equals(A.multiplyUnsafe(m)),
    );
    assert.ok(bareOrdered(signers.map(pointsOf), m, new Signature(A, B, C)));
    assert.equal(await verdict(unsigned, new FoldedSignature({ A: parts, B, C })), false);

    const nudged = three.slice(0, 2).map(({ digest, signature: s }, i) => ({
      digest,
      signature: new Signature(s.A, s.B.add(i ? G : G.negate()), s.C),
    }));
    assert.equal(await verdict(digestsOf(nudged), fold(route, nudged)), false);
    const asApprovals = nudged.map(({ digest, signature }) =>
      resumeApproval(route, digest, { signed: 3, signature }),
    );
    assert.throws(
      () => foldApprovals(route, asApprovals),
      refusal('INVALID_BATCH', /approval 1 .*approval 2 /),
    );
  });

  it('name every bad approval before folding', () => {
    const other = createRoute(params, route.keys.slice(0, 1));
    const list = approvals
      .slice(0, 6)
      .with(1, resumeApproval(route, DIGEST, { signed: 3, signature: approvals[1]!.signature }))
      .with(3, approve(route, DIGEST, signers.slice(0, 2)))
      .with(4, approve(other, DIGEST, signers.slice(0, 1)));
    assert.throws(() => foldApprovals(route, list), {
      constructor: BatchError,
      faults: [
        { index: 1, reason: 'has an invalid signature' },
        { index: 3, reason: 'is not finished' },
        { index: 4, reason: 'is for another route' },
      ],
    });
  });

  it('cost at most 25,500 gas each of 32, and 18,000 each of 128', async (t) => {
    for (const [count, limit] of [
      [32, 25_500],
      [128, 18_000],
    ] as const) {
      const batch = foldApprovals(route, approvals.slice(0, count));
      assert.ok(await registry.verifyBatch(batch));
      const { total } = await measure(contract, 'verifyBatch', [
        route.id,
        batch.digests,
        batch.folded.toHex('evm'),
      ]);
      t.diagnostic(`each of ${count}: ${total / count}`);
      assert.ok(total / count <= limit);
    }
  });

  it('never read as false for want of gas', async () => {
    const args = [route.id, digestsOf(three), fold(route, three).toHex('evm')] as [string, string[], string];
    const seen = new Set();
    for (let gasLimit = 60_000; gasLimit < 320_000; gasLimit += 997)
      seen.add(await contract.verifyBatch(...args, { gasLimit }).catch(() => 'reverted'));
    assert.deepEqual([...seen], ['reverted', true]);
  });

  it('are refused on a revoked route', async () => {
    const batch = foldApprovals(route, approvals.slice(0, 2));
    await registry.revokeKey(route.keys[1]!);
    assert.equal(await registry.verifyBatch(batch), false);
  });
});

describe('Treasury.payBatch', () => {
  it('pays all or nothing, and no payment twice', async () => {
    const { treasury, main, payment, sign, balanceOf, deploy } = await startTreasury();
    const payee = await deploy('TestPayee');
    const payments = [
      { ...payment, amount: 1n },
      { ...payment, amount: 20n },
      { ...payment, to: payee.target },
    ];
    const signed = payments.map((each, nonce) => sign(main, 'Payment', each, { nonce }));
    const late = sign(main, 'Payment', payment, { deadline: 1 });
    const batchOf = (list: Approval[]) => contractBatch(foldApprovals(main.route, list));
    const batch = batchOf(signed);

    await assert.rejects(
      treasury.payBatch([payments[0], payments[0]], batchOf([signed[0]!, signed[0]!])),
      revert(treasury, 'NonceAlreadyUsed', main.route.id, 0n),
    );
    await assert.rejects(treasury.payBatch(payments.toReversed(), batch), revert(treasury, 'NotApproved'));
    await assert.rejects(
      treasury.payBatch([], { terms: [], folded: new Uint8Array(256) }),
      revert(treasury, 'NotApproved'),
    );
    await assert.rejects(
      treasury.payBatch(payments.slice(1), batch),
      revert(treasury, 'BatchLengthMismatch', 2n, 3n),
    );
    await assert.rejects(
      treasury.payBatch([payments[0], payment], batchOf([signed[0]!, late])),
      revert(treasury, 'ApprovalExpired'),
    );
    await payee.configure(true, '0x');
    await assert.rejects(
      treasury.payBatch(payments, batch, { gasLimit: 2_000_000 }),
      revert(treasury, 'Error', 'refused'),
    );
    assert.equal(await balanceOf(), 0n);

    await payee.configure(
      false,
      treasury.interface.encodeFunctionData('payBatch', [
        [payment],
        batchOf([sign(main, 'Payment', payment)]),
      ]),
    );
    await treasury.payBatch(payments, batch);
    assert.equal(treasury.interface.parseError(await payee.answer())?.name, 'ReentrancyGuardReentrantCall');
    assert.deepEqual([await balanceOf(), await balanceOf(payee.target)], [21n, 1000n]);
    await assert.rejects(
      treasury.payBatch([payments[1]], batchOf([signed[1]!])),
      revert(treasury, 'NonceAlreadyUsed'),
    );
  });
});
