/**
 * A test for each attack that docs/security.md says a rule stops. Where that is a forgery, the test builds
 * it, shows that the bare equation accepts it, and shows that the product refuses it.
 */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { concat } from 'ethers';
import { messageFor } from '../src/approval/route.js';
import { pairingProductIsOne } from '../src/curve/pairing.js';
import { D, G, G1, H } from '../src/curve/points.js';
import { encodeProof, Fr } from '../src/curve/scalars.js';
import {
  ceremony,
  certifyKey,
  checkApproval,
  createRoute,
  evmSignature,
  PublicKey,
  resumeApproval,
  setup,
  signApproval,
  Signature,
  verifyFolded,
  verifySignature,
  type Hex,
} from '../src/index.js';
import { addMessage, type Pair } from '../src/schemes/equation.js';
import { ds, oms, sas } from '../src/schemes/index.js';
import { provePossession } from '../src/schemes/possession.js';
import { computeKeyId } from '../src/schemes/public-key.js';
import { measure, revert, startChain, startRegistry, TRANSACTION_CAP } from './support/chain.js';
import {
  approve,
  chosenKey,
  DIGEST,
  fixedKey,
  keysOf,
  knownTranscript,
  office,
  params,
  refusal,
  trapdoor,
  vectors,
  ZERO,
} from './support/fixtures.js';
import {
  bareEquation,
  bareOrdered,
  evm1,
  evm2,
  HALF,
  pointsOf,
  scale,
  scalePair,
  secretOf,
  strayG1,
  strayG2,
} from './support/forge.js';

const { registry, contract, deploy, wallet } = await startRegistry();
const harness = await deploy('CryptoHarness');
const signers = office();
const [clerk, manager, cfo] = signers;
const route = createRoute(params, keysOf(signers));
await registry.publishRoute(route);
const m = messageFor(route.id, DIGEST as Hex);
const victim = fixedKey(7, { purpose: 'oms' as const });
const attacker = fixedKey(8, { purpose: 'oms' as const });

async function verdicts(signature: Signature | Uint8Array | string, on = route) {
  const bytes = signature instanceof Signature ? signature.toHex('evm') : signature;
  return [verifySignature(on, DIGEST, bytes, 'evm'), await contract.verify(on.id, DIGEST, bytes)];
}

/** The best proof that the attacker can make for points whose secret it does not know. */
function bluff(publicKey: PublicKey, purpose: 'oms' | 'approval') {
  return encodeProof(
    provePossession(computeKeyId({ params, purpose, controller: ZERO }, publicKey), secretOf(attacker)),
  );
}

describe('traps', () => {
  it("a key chosen as (own − victim's)", async () => {
    const [V1, V2] = pointsOf(clerk);
    const [own1, own2] = pointsOf(attacker);
    const rogue = new PublicKey([own1.subtract(V1), own2.subtract(V2).multiplyUnsafe(HALF)]);
    assert.ok(
      bareOrdered([pointsOf(clerk), rogue.V], m, addMessage(params.start, secretOf(attacker), [m, 1n])),
    );

    const proof = bluff(rogue, 'approval');
    assert.throws(
      () => certifyKey(params, { publicKey: rogue, controller: ZERO, proof }),
      refusal('INVALID_PROOF'),
    );
    await assert.rejects(
      contract.registerKey(rogue.toHex('evm'), ZERO, proof),
      revert(contract, 'InvalidProof'),
    );
    const lookAlike = Object.assign(
      Object.create(Object.getPrototypeOf(cfo.certifiedKey)),
      cfo.certifiedKey,
      { publicKey: rogue },
    );
    for (const key of [rogue, lookAlike])
      assert.throws(() => createRoute(params, [clerk.certifiedKey, key]), refusal('UNCERTIFIED_KEY'));
  });

  it('signing after an uncertified key turns (m, 2) into (m/2, 1)', () => {
    const rogue = new PublicKey([H, params.U.subtract(H.multiplyUnsafe(m))]);
    const bait = scale(params.start, 2n);
    assert.ok(bareOrdered([rogue.V], m, bait));
    const forged = scale(addMessage(bait, secretOf(victim), [m, 2n]), HALF);
    assert.ok(bareOrdered([pointsOf(victim)], Fr.mul(m, HALF), forged));

    assert.throws(
      () => oms.certifyKey(params, { publicKey: rogue, proof: bluff(rogue, 'oms') }),
      refusal('INVALID_PROOF'),
    );
    assert.throws(() => oms.aggregate(params, [rogue as any]), refusal('UNCERTIFIED_KEY'));
    const list: any = {
      params,
      keys: [{ publicKey: rogue }],
      aggregateKey: { K1: rogue.V[0], K2: rogue.V[1] },
    };
    assert.throws(
      () => oms.sign(victim.secretKey, m, { list, signature: bait }),
      refusal('INVALID_ARGUMENT', /key list/),
    );
    const honest = oms.aggregate(params, [attacker.certifiedKey]);
    assert.throws(
      () => oms.sign(victim.secretKey, m, { list: honest, signature: bait }),
      refusal('INVALID_SIGNATURE'),
    );
  });

  it('a key listed twice splits the message that it signed', async () => {
    const signer = fixedKey(1, { purpose: 'sas' as const, length: 1 });
    const signature = sas.sign(signer.secretKey, [100n]);
    assert.ok(bareEquation([pointsOf(signer), pointsOf(signer)], [[1n], [99n]], signature));

    const key = signer.certifiedKey;
    assert.equal(
      sas.verify(
        params,
        [
          { key, message: [1n] },
          { key, message: [99n] },
        ],
        signature,
      ),
      false,
    );
    const bytes = key.publicKey.toHex('evm');
    assert.equal(
      await harness.verifySequential(
        vectors.params.evm,
        [bytes, bytes],
        [[1n], [99n]],
        signature.toHex('evm'),
      ),
      false,
    );
    assert.throws(
      () => sas.sign(signer.secretKey, [1n], { entries: [{ key, message: [100n] }], signature }),
      refusal('REPEATED_KEY'),
    );
  });

  it('whoever knows x1, x2 turns (m, 1) into (2m, 2)', async () => {
    const { A, B, C } = approve(route, DIGEST, [clerk]).signature!;
    const moved = new Signature(
      A,
      B.double().subtract(A.multiplyUnsafe(trapdoor[0])),
      C.double().subtract(A.multiplyUnsafe(trapdoor[1])),
    );
    const doubled = Fr.mul(2n, m);
    const forged = addMessage(moved, secretOf(manager), [doubled, 1n]);
    assert.ok(bareOrdered([pointsOf(manager), pointsOf(clerk)], doubled, forged));

    // One more honest share in the ceremony, and those secrets are no longer the trapdoor.
    const sum = ceremony.finish(ceremony.contribute(knownTranscript).transcript);
    assert.ok(!sum.start.B.equals(G.multiply(trapdoor[0])) && !sum.start.C.equals(G.multiply(trapdoor[1])));
    // 2m is not the hash of anything that the forger knows, and a key does not move to the forger's parameters.
    const swapped = createRoute(params, keysOf([manager, clerk]));
    await registry.publishRoute(swapped);
    assert.deepEqual(await verdicts(forged, swapped), [false, false]);
    assert.throws(() => certifyKey(setup(), clerk.certifiedKey), refusal('INVALID_PROOF'));
  });

  it('handing the first signer (G, X1/2, X2/2) does the same', () => {
    const bait = scale(params.start, HALF);
    const moved = scale(addMessage(bait, secretOf(victim), [m, 1n]), 2n);
    assert.ok(bareEquation([pointsOf(victim)], [[Fr.mul(2n, m), 2n]], moved));

    assert.throws(
      () => resumeApproval(route, DIGEST, { signed: 0, signature: bait }),
      refusal('INVALID_ARGUMENT', /not before/),
    );
    assert.throws(() => oms.aggregate(params, []), refusal('INVALID_ARGUMENT'));
    assert.throws(
      () => oms.sign(victim.secretKey, m, { signature: bait } as any),
      refusal('INVALID_ARGUMENT'),
    );
  });

  it('a raw SAS signature on (m, 3) completes an approval', async () => {
    const twoOfThree = approve(route, DIGEST, [clerk, manager]);
    assert.deepEqual(await verdicts(addMessage(twoOfThree.signature!, secretOf(cfo), [m, 3n])), [true, true]);

    assert.throws(() => sas.sign(cfo.secretKey as any, [m, 3n]), refusal('WRONG_PURPOSE'));
    const entries: any = keysOf([clerk, manager]).map((key, i) => ({ key, message: [m, BigInt(i + 1)] }));
    assert.throws(() => sas.verify(params, entries, twoOfThree.signature!), refusal('WRONG_PURPOSE'));
    assert.throws(() => oms.sign(cfo.secretKey as any, m), refusal('WRONG_PURPOSE'));
    assert.throws(() => signApproval(twoOfThree, victim.secretKey as any), refusal('WRONG_PURPOSE'));
  });

  it('two certified keys cancel, and the parameters approve everything', async () => {
    const [y1, y2] = secretOf(clerk) as [Pair, Pair];
    const [cancel1, cancel2] = [scalePair(y1, -1n), scalePair(y2, -HALF)];
    const partners = [
      [cancel1, cancel2],
      [cancel1, y2],
      [y1, cancel2],
    ].map((pairs) => chosenKey('approval', pairs));
    assert.ok(bareOrdered([pointsOf(clerk), pointsOf(partners[0]!)], m, params.start));

    for (const { certifiedKey } of partners) {
      assert.throws(
        () => createRoute(params, [clerk.certifiedKey, certifiedKey]),
        refusal('CANCELLING_KEYS'),
      );
      await registry.registerKey(certifiedKey);
      await assert.rejects(
        contract.createRoute([clerk.certifiedKey.id, certifiedKey.id]),
        revert(contract, 'CancellingKeys'),
      );
    }
    // A third key hides the cancelling from the route's sums, but not from the signer who comes third.
    const padded = createRoute(params, keysOf([clerk, partners[0]!, cfo]));
    const unsigned = resumeApproval(padded, DIGEST, { signed: 2, signature: params.start });
    assert.throws(() => signApproval(unsigned, cfo.secretKey), refusal('CANCELLING_KEYS'));
    assert.equal(checkApproval(padded, unsigned), 'invalid');
  });

  it('a half-made signature is valid for the shorter list', async () => {
    const half = approve(route, DIGEST, [clerk, manager]).signature!;
    assert.ok(bareOrdered([pointsOf(clerk), pointsOf(manager)], m, half));

    const shorter = createRoute(params, keysOf([clerk, manager]));
    await registry.publishRoute(shorter);
    assert.deepEqual(await verdicts(half, shorter), [false, false]);
  });

  it('three points at infinity pass the pairing', async () => {
    const zero = evm1(G1.ZERO);
    assert.deepEqual(
      [...(await harness.pairing(concat([zero, evm2(params.U), zero, evm2(D), zero, evm2(H)])))],
      [true, true],
    );
    assert.ok(pairingProductIsOne([[G1.ZERO, H]]));

    assert.deepEqual(await verdicts(new Uint8Array(384)), [false, false]);
    assert.equal(verifyFolded(route, [DIGEST], new Uint8Array(384), 'evm'), false);
    assert.equal(await contract.verifyBatch(route.id, [DIGEST], new Uint8Array(384)), false);
  });

  it('a malformed point burns all the gas that a precompile is given', async () => {
    const precompile = `0x${'0f'.padStart(40, '0')}`;
    await assert.rejects(
      wallet.sendTransaction({
        to: precompile,
        data: concat([evm1(strayG1), evm2(H)]),
        gasLimit: TRANSACTION_CAP,
      }),
    );
    assert.equal((await wallet.provider.getBlock('latest'))!.gasUsed, BigInt(TRANSACTION_CAP));

    assert.ok((await measure(contract, 'verify', [route.id, DIGEST, evm1(strayG1, G, G)])).total < 600_000);
  });

  it('anyone can re-randomise a signature', async () => {
    const approval = approve(route, DIGEST, signers);
    const copy = ds.rerandomize(approval.signature!);
    assert.notEqual(copy.toHex('evm'), evmSignature(approval));
    assert.deepEqual(await verdicts(copy), [true, true]);
  });

  it('two signatures with the same A are enough to forge', (t) => {
    const [y1] = secretOf(victim) as [Pair];
    const onOne = oms.sign(victim.secretKey, 1n);
    const onTwo = new Signature(
      onOne.A,
      onOne.B.add(onOne.A.multiply(y1[0])),
      onOne.C.add(onOne.A.multiply(y1[1])),
    );
    const forged = new Signature(
      onOne.A,
      onTwo.B.double().subtract(onOne.B),
      onTwo.C.double().subtract(onOne.C),
    );
    assert.ok(bareOrdered([pointsOf(victim)], 3n, forged));

    const A = (signer: typeof victim, message: bigint) => oms.sign(signer.secretKey, message).A.toHex();
    assert.notEqual(A(victim, 1n), A(victim, 1n));
    t.mock.method(globalThis.crypto, 'getRandomValues', (bytes: Uint8Array) => bytes.fill(7));
    assert.equal(A(victim, 1n), A(victim, 1n), 'the generator is now stuck');
    assert.equal(new Set([A(victim, 1n), A(victim, 2n), A(attacker, 1n)]).size, 3);
    // With the secret (0, 0), s1 is the bare nonce.
    const nonce = (id: string) => provePossession(id as Hex, [[0n, 0n]])[1];
    assert.notEqual(nonce(DIGEST), nonce(route.id));
  });

  it('G2ADD skips the subgroup check', async () => {
    const { aggregateKey } = oms.aggregate(params, [victim.certifiedKey]);
    const signature = oms.sign(victim.secretKey, m).toHex('evm');
    const [U, K2] = [params.U.add(strayG2), aggregateKey.K2.subtract(strayG2)];
    assert.equal(await harness.g2Add(evm2(U), evm2(K2)), concat([evm2(params.U.add(aggregateKey.K2))]));

    const shifted = concat([evm1(params.start.B, params.start.C), evm2(U)]);
    assert.equal(await harness.verifyOrdered(shifted, evm2(aggregateKey.K1, K2), m, signature), false);
    const { publicKey, controller, proof } = vectors.refusedKeys.find((key: any) =>
      /subgroup/.test(key.name),
    );
    await assert.rejects(
      contract.registerKey(publicKey, controller, proof),
      revert(contract, 'InvalidProof'),
    );
  });

  it('without the precompiles a call succeeds, with no output', async () => {
    const cancun = await startChain({ hardfork: 'cancun' });
    assert.equal(await cancun.wallet.call({ to: `0x${'0f'.padStart(40, '0')}`, data: '0x00' }), '0x');

    await assert.rejects(
      cancun.deploy('OrderedRegistry', vectors.params.evm),
      revert(contract, 'EIP2537Unavailable'),
    );
    const stranded = await cancun.deploy('CryptoHarness');
    await assert.rejects(stranded.g2Add(evm2(H), evm2(H)), revert(contract, 'EIP2537Unavailable'));
  });

  it('zero scalars and points at infinity, at which noble throws', async () => {
    const y1: Pair = [3n, 5n];
    const cancelling = (half: 0 | 1) => Fr.neg(Fr.add(trapdoor[half], Fr.mul(m, y1[half])));
    const cases: [Pair, boolean, boolean][] = [
      [[cancelling(0), 1n], true, false],
      [[1n, cancelling(1)], false, true],
      [[cancelling(0), cancelling(1)], true, true], // Q is infinity too.
      [[Fr.neg(Fr.mul(m, 3n)), 0n], false, false], // The signer multiplies by zero.
    ];
    for (const [y2, zeroB, zeroC] of cases) {
      const { secretKey, certifiedKey } = chosenKey('oms', [y1, y2]);
      const { aggregateKey } = oms.aggregate(params, [certifiedKey]);
      const signature = Signature.fromBytes(oms.sign(secretKey, m).toBytes());
      assert.deepEqual([signature.B.is0(), signature.C.is0()], [zeroB, zeroC]);
      assert.equal(oms.verify(params, aggregateKey, m, signature), true);
      assert.equal(
        await harness.verifyOrdered(vectors.params.evm, aggregateKey.toHex('evm'), m, signature.toHex('evm')),
        true,
      );
    }
  });

  it('SAS signatures commute, so only OMS proves order', () => {
    const [first, second] = [1, 2].map((n) => fixedKey(n, { purpose: 'sas' as const, length: 1 }));
    const entries = [
      { key: first!.certifiedKey, message: [5n] },
      { key: second!.certifiedKey, message: [6n] },
    ];
    const both = sas.sign(second!.secretKey, [6n], {
      entries: entries.slice(0, 1),
      signature: sas.sign(first!.secretKey, [5n]),
    });
    assert.ok(sas.verify(params, entries, both) && sas.verify(params, entries.toReversed(), both));

    const list = oms.aggregate(params, [victim.certifiedKey]);
    const ordered = oms.sign(attacker.secretKey, m, { list, signature: oms.sign(victim.secretKey, m) });
    const under = (order: (typeof victim)[]) =>
      oms.verify(params, oms.aggregate(params, keysOf(order)).aggregateKey, m, ordered);
    assert.deepEqual([under([victim, attacker]), under([attacker, victim])], [true, false]);
  });
});
