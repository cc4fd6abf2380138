import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import mcl from 'mcl-wasm';
import { createVerifier } from '../../src/approval/mcl.js';
import { Fr } from '../../src/curve/scalars.js';
import { createRoute, findInvalid, verifySignature } from '../../src/index.js';
import { alteration, alterSignature } from '../support/alter.js';
import { manyApprovals } from '../support/batch.js';
import {
  approve,
  chosenKey,
  trapdoor,
  DIGEST,
  ENCODINGS,
  keysOf,
  office,
  params,
  refusal,
  seeded,
  vectorKey,
  vectors,
} from '../support/fixtures.js';

const signers = office();
const route = createRoute(params, keysOf(signers));
const approvals = manyApprovals(route, signers, 16);
await mcl.init(mcl.BLS12_381);
const verifier = await createVerifier(route);
const encodings = fc.constantFrom(...ENCODINGS);

describe('the verifier on mcl-wasm', () => {
  it('gives the known verdicts', async () => {
    const known = await createVerifier(createRoute(params, vectors.keys.slice(0, 3).map(vectorKey)));
    for (const { name, signature, valid } of vectors.verify.cases)
      assert.equal(known.verify(vectors.verify.digest, signature, 'evm'), valid, name);
    assert.throws(() => known.verify('0x00', '0x'), refusal('INVALID_ENCODING', /digest/));
  });

  it("gives noble's verdict on valid, malformed and out-of-subgroup points, whatever mcl's own setting", () => {
    const verdicts = new Set();
    fc.assert(
      fc.property(
        fc.constantFrom(...approvals),
        alteration,
        encodings,
        fc.boolean(),
        ({ digest, signature }, change, encoding, checksOrder) => {
          mcl.verifyOrderG1(checksOrder);
          const bytes = alterSignature(signature!, change, encoding);
          const verdict = verifySignature(route, digest, bytes, encoding);
          assert.equal(verifier.verify(digest, bytes, encoding), verdict);
          assert.equal(verifier.verify(DIGEST, bytes, encoding), false);
          verdicts.add(`${encoding} ${verdict}`);
        },
      ),
      seeded(250),
    );
    assert.equal(verdicts.size, 4);
  });

  it('neither heeds nor disturbs other users of mcl', async () => {
    const { digest, signature } = approvals[0]!;
    for (const curve of [mcl.BN254, mcl.BLS12_381, mcl.BN_SNARK1]) {
      await mcl.init(curve);
      mcl.setETHserialization(false);
      mcl.verifyOrderG1(false);
      const theirs = () => mcl.hashAndMapToG1('theirs').serializeToHexStr();
      const before = theirs();
      for (const each of [verifier, await createVerifier(route)]) {
        for (const encoding of ENCODINGS) {
          assert.equal(each.verify(digest, signature!.toBytes(encoding)), true);
          assert.equal(each.verify(DIGEST, signature!.toBytes(encoding)), false);
        }
      }
      assert.deepEqual([mcl.curveType, theirs()], [curve, before]);
    }
  });
});

describe('every verifier', () => {
  it('takes B at infinity in its one spelling only', async () => {
    const signer = chosenKey('approval', [
      [0n, 1n],
      [Fr.neg(trapdoor[0]), 1n],
    ]);
    const own = createRoute(params, [signer.certifiedKey]);
    const bytes = approve(own, DIGEST, [signer]).signature!.toBytes();
    assert.equal(bytes[48], 0xc0);
    const onMcl = await createVerifier(own);
    const spellings = [
      bytes,
      bytes.with(48, 0xe0),
      bytes.with(48, 0x40),
      bytes.with(48, 0),
      bytes.with(48, 0xc1),
      bytes.with(95, 1),
    ];
    for (const [i, spelling] of spellings.entries()) {
      assert.deepEqual(
        [verifySignature(own, DIGEST, spelling), onMcl.verify(DIGEST, spelling)],
        [i === 0, i === 0],
        `${i}`,
      );
    }
  });

  it('takes a signature in any form, unless it is told the encoding', () => {
    const { digest, signature } = approvals[0]!;
    for (const form of [signature!, signature!.toBytes(), signature!.toHex('evm')]) {
      assert.ok(verifySignature(route, digest, form) && verifier.verify(digest, form));
      assert.deepEqual(findInvalid(route, [{ digest, signature: form }]), []);
    }
    assert.ok(
      !verifySignature(route, digest, signature!.toBytes(), 'evm') &&
        !verifier.verify(digest, signature!.toBytes(), 'evm'),
    );
  });
});

describe('findInvalid', () => {
  it('finds nothing among valid signatures, or among none', () => {
    assert.deepEqual(
      findInvalid(
        route,
        approvals.map(({ digest, signature }) => ({ digest, signature: signature!.toHex() })),
      ),
      [],
    );
    assert.deepEqual(findInvalid(route, []), []);
  });

  it('finds exactly what verifySignature refuses', () => {
    fc.assert(
      fc.property(
        fc.constantFrom(1, 5, 16),
        fc.array(fc.tuple(fc.nat(), alteration), { maxLength: 4 }),
        encodings,
        (count, changes, encoding) => {
          const items = approvals
            .slice(0, count)
            .map(({ digest, signature }) => ({ digest, signature: signature!.toBytes(encoding) }));
          for (const [n, change] of changes)
            items[n % count]!.signature = alterSignature(approvals[n % count]!.signature!, change, encoding);
          const touched = [...new Set(changes.map(([n]) => n % count))].sort((a, b) => a - b);
          assert.deepEqual(
            findInvalid(route, items, encoding),
            touched.filter((i) => !verifySignature(route, items[i]!.digest, items[i]!.signature, encoding)),
          );
        },
      ),
      seeded(12),
    );
  });
});
