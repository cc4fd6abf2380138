/** The contracts' side of the traps of quorums and hints. Each forgery passes the bare equation. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { concat, toBeHex } from 'ethers';
import { hashToScalar, keccak, tag } from '../src/curve/hash.js';
import { G1 } from '../src/curve/points.js';
import { Fr } from '../src/curve/scalars.js';
import { Signature, type Hex } from '../src/index.js';
import { revert, startRegistry } from './support/chain.js';
import { chosenKey, DIGEST, fixedKey, params, trapdoor } from './support/fixtures.js';
import { scale, scalePair, secretOf } from './support/forge.js';
import {
  bareFold,
  bareHolds,
  barePairing,
  bareRoute,
  digestsOf,
  messageOf,
  naming,
  publishBare,
  range,
  registerAll,
  signAs,
  signedBy,
  sumsOf,
  type BareRoute,
} from './support/quorum-forge.js';

const { contract, wallet, deploy } = await startRegistry();
const keys = range(5).map((n) => fixedKey(n, { controller: wallet.address }));
const managers = keys.slice(2);
const route = await publishBare(contract, bareRoute([1, keys.slice(0, 2)], [2, managers]));
const SIGNERS = [0, 2, 3];

/** The registry's verdicts, alone and as both kinds of batch, on a signature that the equation takes. */
async function verdicts(on: BareRoute, signers: number[], named = signers) {
  const signature = signAs(on, DIGEST, signers);
  assert.ok(bareHolds(on, DIGEST, signers, signature));
  const { folded, hinted } = bareFold(on, [DIGEST], named, [signature]);
  return [
    ...new Set([
      await contract.verify(on.id, DIGEST, naming(on, signature, named)),
      await contract.verifyBatch(on.id, [DIGEST], folded),
      await contract.verifyBatch(on.id, [DIGEST], hinted),
    ]),
  ];
}

describe('traps of quorums, on-chain', () => {
  it("any subset's signature satisfies the equation for that subset", async () => {
    assert.deepEqual(await verdicts(route, SIGNERS), [true]);
    for (const signers of [[], [0, 2], [2, 3], [2, 3, 4], [0, 1, 2], [0, 1, 2, 3], [0, 2, 3, 4]])
      assert.deepEqual(await verdicts(route, signers), [false], `${signers}`);
  });

  it('a stray bit names nobody, and would give one approval many forms', async () => {
    for (const stray of [5, 255])
      assert.deepEqual(await verdicts(route, SIGNERS, [...SIGNERS, stray]), [false]);
  });

  it('half of a "2 of 3" signature is a whole one for "1 of 3"', async () => {
    const two = await publishBare(contract, bareRoute([2, managers]));
    const one = await publishBare(contract, bareRoute([1, managers]));
    const half = signAs(two, DIGEST, [1]);
    // The keys are the same, so only the message tells the routes apart.
    assert.ok(bareHolds({ ...one, id: two.id }, DIGEST, [1], half));
    for (const { id } of [one, two])
      assert.equal(await contract.verify(id, DIGEST, naming(one, half, [1])), false);
    assert.deepEqual(await verdicts(one, [1]), [true]);
  });

  it('one key takes two places, under two controllers', async () => {
    const twin = chosenKey('approval', secretOf(keys[0]!));
    await registerAll(contract, [twin]);
    const alone = signAs(bareRoute([2, [keys[0]!, keys[1]!, twin]]), DIGEST, [0, 2]);
    assert.ok(bareHolds(bareRoute([2, [keys[0]!, keys[1]!, twin]]), DIGEST, [0, 2], alone));
    for (const { steps } of [
      bareRoute([2, [keys[0]!, keys[1]!, twin]]),
      bareRoute([1, keys.slice(0, 2)], [1, [twin]]),
    ])
      await assert.rejects(contract.createQuorumRoute(steps), revert(contract, 'RepeatedKey', 2n));
  });

  it('keys cancel each other out in one set of signers, and not in another', async () => {
    const [[first, second], [other]] = [secretOf(keys[0]!), secretOf(keys[1]!)];
    const cancelling = [
      chosenKey('approval', [scalePair(first!, -1n), other!]),
      chosenKey('approval', [other!, scalePair(second!, Fr.neg(Fr.inv(2n)))]),
    ];
    for (const [half, key] of cancelling.entries()) {
      const on = await publishBare(contract, bareRoute([1, [keys[0]!]], [1, [key, keys[2]!]]));
      assert.ok(sumsOf(on, [0, 1])[half]!.is0());
      assert.deepEqual(await verdicts(on, [0, 1]), [false]);
      assert.deepEqual(await verdicts(on, [0, 2]), [true]);
    }
    // Here the stored base is infinity, and so is one of the sums after a subtraction.
    const opposite = (key: (typeof keys)[number]) =>
      chosenKey(
        'approval',
        secretOf(key).map((pair) => scalePair(pair, -1n)),
      );
    const on = await publishBare(
      contract,
      bareRoute([3, [keys[0]!, opposite(keys[0]!), keys[1]!, opposite(keys[1]!)]]),
    );
    assert.deepEqual(await verdicts(on, [0, 1, 2]), [true]);
    const three = await publishBare(contract, bareRoute([2, [keys[0]!, opposite(keys[0]!), keys[1]!]]));
    assert.deepEqual(await verdicts(three, [0, 1]), [false]);
    assert.deepEqual(await verdicts(three, [1, 2]), [true]);
  });

  it('a key makes U + K2 zero, which exposes only the sets with no honest key', async () => {
    const rogue = chosenKey('approval', [secretOf(keys[0]!)[0]!, scalePair(trapdoor, -1n)]);
    const alone = await publishBare(contract, bareRoute([1, [rogue, keys[1]!]]));
    const joined = await publishBare(contract, bareRoute([2, [rogue, keys[1]!]]));
    assert.ok(params.U.add(sumsOf(alone, [0])[1]).is0());
    assert.deepEqual(await verdicts(alone, [0]), [true]);
    const other = digestsOf(1)[0]!;
    for (const [on, signers, valid] of [
      [alone, [0], true],
      [alone, [1], false],
      [joined, [0, 1], false],
    ] as const) {
      const rescaled = scale(
        signAs(on, DIGEST, signers),
        Fr.div(messageOf(on, other), messageOf(on, DIGEST)),
      );
      assert.equal(bareHolds(on, other, signers, rescaled), valid);
      assert.equal(await contract.verify(on.id, other, naming(on, rescaled, signers)), valid);
    }
  });

  it('one member cancels every approval', async () => {
    const recovery = await publishBare(contract, bareRoute([1, [keys[0]!]]));
    const treasury = await deploy('Treasury', contract.target, route.id, recovery.id);
    // A contract that lets any key of `getRoute` cancel finds none.
    assert.equal((await contract.getRoute(route.id)).keyIds.length, 0);
    for (const { certifiedKey } of keys)
      await assert.rejects(
        treasury.cancelApproval(route.id, 1, certifiedKey.id),
        revert(treasury, 'NotRouteController', route.id, wallet.address),
      );
  });
});

describe('traps of hints, on-chain', async () => {
  const plain = await publishBare(contract, bareRoute([1, [keys[0]!]], [1, [keys[1]!]]));
  const [signed, alsoSigned, unsigned] = digestsOf(3) as [string, string, string];

  for (const [kind, on, signers] of [
    ['plain', plain, [0, 1]],
    ['quorum', route, SIGNERS],
  ] as const) {
    it(`the pairing sees neither the members nor the digests, on a ${kind} route`, async () => {
      const { B, C, S1, S2, hinted } = bareFold(on, [signed, alsoSigned], signers);
      assert.ok(barePairing(on, signers, [B, C, S1, S2]));
      assert.equal(await contract.verifyBatch(on.id, [signed, alsoSigned], hinted), true);
      assert.equal(await contract.verifyBatch(on.id, [signed, unsigned], hinted), false);
    });

    it(`hints are fitted to a ρ that is known before them, on a ${kind} route`, async () => {
      const old = signAs(on, signed, signers);
      const { root, S1: wA, S2: wmA, encode } = bareFold(on, [unsigned], signers, [old]);
      const w = 1n + (BigInt(keccak(root, toBeHex(0, 32) as Hex)) >> 128n);
      const [rho, m0, m] = [hashToScalar(tag('hints'), root), messageOf(on, signed), messageOf(on, unsigned)];
      const t = Fr.div(Fr.create(w * (1n + rho * m)), Fr.create(1n + rho * m0));
      const [B, C, S1] = [old.B, old.C, old.A].map((point) => point.multiplyUnsafe(t)) as [G1, G1, G1];
      const S2 = S1.multiplyUnsafe(m0);
      assert.ok(barePairing(on, signers, [B, C, S1, S2]));
      assert.ok(wA.add(wmA.subtract(S2).multiplyUnsafe(rho)).equals(S1));
      assert.equal(await contract.verifyBatch(on.id, [unsigned], encode(B, C, S1, S2)), false);
    });

    it(`a member at infinity leaves both hints right, on a ${kind} route`, async () => {
      const members = [signAs(on, signed, signers), new Signature(G1.ZERO, G1.ZERO, G1.ZERO)];
      const { B, C, S1, S2, hinted } = bareFold(on, [signed, unsigned], signers, members);
      assert.ok(barePairing(on, signers, [B, C, S1, S2]));
      assert.equal(await contract.verifyBatch(on.id, [signed, unsigned], hinted), false);
    });
  }

  it('a batch whose root leaves out its signers', async () => {
    const { hinted, B, C, S1, S2 } = bareFold({ ...route, plain: true }, [signed, alsoSigned], SIGNERS);
    assert.ok(barePairing(route, SIGNERS, [B, C, S1, S2]));
    const word = `0x${signedBy(route, signed, SIGNERS).slice(-64)}`;
    assert.equal(await contract.verifyBatch(route.id, [signed, alsoSigned], concat([hinted, word])), false);
  });
});
