import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { TypedDataEncoder } from 'ethers';
import { messageFor } from '../../src/approval/route.js';
import {
  checkApproval,
  createRoute,
  evmSignature,
  keygen,
  requestApproval,
  resumeApproval,
  setup,
  signApproval,
  Signature,
  verifyApproval,
  verifySignature,
  WrongTurnError,
} from '../../src/index.js';
import {
  approve,
  chosenKey,
  DIGEST,
  ENCODINGS,
  fixedKey,
  keysOf,
  office,
  pairsOf,
  params,
  payment,
  refusal,
  vectorKey,
  vectors,
  ZERO,
} from '../support/fixtures.js';
import { secretOf } from '../support/forge.js';

const signers = office();
const [clerk, manager, cfo] = signers;
const route = createRoute(params, keysOf(signers));

describe('routes', () => {
  const keys = vectors.keys.map(vectorKey);

  it('match the known answers, after each signer', () => {
    for (const entry of vectors.routes) {
      const known = createRoute(
        params,
        entry.keys.map((i: number) => keys[i]),
      );
      assert.equal(known.id, entry.routeId);
      assert.equal(messageFor(known.id, entry.digest), BigInt(entry.message));
      for (const encoding of ENCODINGS) {
        assert.equal(known.aggregateKey.toHex(encoding), entry.aggregateKey[encoding]);
        entry.signatureAfterEachSigner.forEach((bytes: any, i: number) => {
          const signature = Signature.fromBytes(bytes[encoding], encoding);
          assert.equal(signature.toHex(), bytes.compressed);
          const status = checkApproval(
            known,
            resumeApproval(known, entry.digest, { signed: i + 1, signature }),
          );
          assert.equal(status, i + 1 === entry.keys.length ? 'approved' : 'pending');
        });
      }
    }
  });

  it("let us finish an approval that the vectors' implementation began", () => {
    const entry = vectors.routes[1];
    const known = createRoute(params, keys.slice(0, 3));
    const begun = resumeApproval(known, entry.digest, {
      signed: 2,
      signature: Signature.fromBytes(entry.signatureAfterEachSigner[1].compressed),
    });
    const last = chosenKey('approval', pairsOf(vectors.keys[2]), vectors.keys[2].controller);
    assert.ok(verifyApproval(known, signApproval(begun, last.secretKey)));
  });

  it('give the known verdicts', () => {
    const known = createRoute(params, keys.slice(0, 3));
    assert.equal(known.id, vectors.verify.routeId);
    for (const { name, signature, valid } of vectors.verify.cases) {
      assert.equal(verifySignature(known, vectors.verify.digest, signature, 'evm'), valid, name);
    }
  });

  it('hold 1 to 256 keys', () => {
    assert.throws(() => createRoute(params, []), refusal('INVALID_ARGUMENT', /1 to 256 keys, not 0/));
    assert.throws(
      () => createRoute(params, Array(257).fill(keys[0])),
      refusal('LIMIT_EXCEEDED', /1 to 256 keys, not 257/),
    );
  });

  it('refuse repeated points, even under another controller', () => {
    const twin = chosenKey('approval', secretOf(clerk), vectors.keys[0].controller);
    assert.throws(
      () => createRoute(params, keysOf([clerk, manager, twin])),
      refusal('REPEATED_KEY', /Key 3/),
    );
  });

  it('refuse keys of other parameters or another purpose', () => {
    assert.throws(() => createRoute(setup(), route.keys), refusal('WRONG_PARAMS', /clerk/));
    assert.throws(
      () => createRoute(params, [fixedKey(1, { purpose: 'oms' }).certifiedKey as any]),
      refusal('WRONG_PURPOSE'),
    );
  });

  it("do not follow later changes to the caller's array", () => {
    const input = keysOf(signers);
    const made = createRoute(params, input);
    input.reverse();
    assert.deepEqual(
      made.keys.map((key) => key.name),
      ['clerk', 'manager', 'cfo'],
    );
  });
});

describe('approvals', () => {
  it('know who has signed and who is next', () => {
    let approval = requestApproval(route, payment);
    assert.equal(approval.digest, TypedDataEncoder.hash(payment.domain, payment.types, payment.message));
    for (const [i, signer] of signers.entries()) {
      assert.equal(approval.next, signer.certifiedKey);
      assert.deepEqual(approval.signers, route.keys.slice(0, i));
      assert.equal(checkApproval(route, approval), 'pending');
      assert.equal(verifyApproval(route, approval), false);
      assert.throws(
        () => evmSignature(approval),
        refusal('INCOMPLETE_APPROVAL', /signs next, by the route file's own labels/),
      );
      approval = signApproval(approval, signer.secretKey);
    }
    assert.equal(approval.next, undefined);
    assert.ok(verifyApproval(route, approval));
    assert.ok(verifySignature(route, approval.digest, evmSignature(approval), 'evm'));
  });

  it('say whose turn it is', () => {
    const approval = approve(route, DIGEST, [clerk]);
    assert.throws(() => signApproval(approval, cfo.secretKey), {
      constructor: WrongTurnError,
      message:
        "It is not this key's turn: manager (2 of 3) signs next, and cfo is 3, by the route file's own labels.",
      next: manager.certifiedKey,
    });
    assert.throws(
      () => signApproval(approval, clerk.secretKey),
      refusal('WRONG_TURN', /clerk has already signed/),
    );
    assert.throws(
      () => signApproval(approval, fixedKey(9).secretKey),
      refusal('WRONG_TURN', /not on the route: manager/),
    );
    assert.throws(
      () => signApproval(approve(route, DIGEST, signers), cfo.secretKey),
      refusal('WRONG_TURN', /already signed/),
    );
    assert.throws(
      () => signApproval(approval, keygen(setup(), { controller: ZERO }).secretKey),
      refusal('WRONG_PARAMS'),
    );
  });

  it('escape a hostile name in an error', () => {
    const hostile = createRoute(params, [fixedKey(9, { name: 'a\u001b[2J\u202eb' }).certifiedKey]);
    assert.throws(
      () => signApproval(requestApproval(hostile, DIGEST), clerk.secretKey),
      refusal('WRONG_TURN', /a\\u\{1b\}\[2J\\u\{202e\}b/),
    );
  });

  it('refuse to sign after a changed amount or an overstated count', () => {
    const { signature } = approve(route, payment, [clerk]);
    const changed = resumeApproval(
      route,
      { ...payment, message: { ...payment.message, amount: 5n } },
      { signed: 1, signature },
    );
    assert.equal(checkApproval(route, changed), 'invalid');
    assert.throws(() => signApproval(changed, manager.secretKey), refusal('INVALID_SIGNATURE'));
    assert.throws(
      () => signApproval(resumeApproval(route, payment, { signed: 2, signature }), cfo.secretKey),
      refusal('INVALID_SIGNATURE'),
    );
    assert.throws(
      () => resumeApproval(route, payment, { signed: 4, signature }),
      refusal('INVALID_ARGUMENT', /0 to 3/),
    );
    assert.throws(
      () => resumeApproval(route, payment, { signed: 3 }),
      refusal('INVALID_ARGUMENT', /signature/),
    );
  });

  it('sign the digest of the typed data, whatever digest is claimed beside it', () => {
    const honest = requestApproval(route, payment);
    const lying = Object.assign(Object.create(Object.getPrototypeOf(honest)), honest, { digest: DIGEST });
    const signed = signApproval(lying, clerk.secretKey);
    assert.equal(signed.digest, honest.digest);
    assert.equal(checkApproval(route, signed), 'pending');
  });

  it('are judged by the route that the caller trusts', () => {
    const own = createRoute(params, [clerk.certifiedKey]);
    const approval = approve(own, payment, [clerk]);
    assert.equal(checkApproval(route, approval), 'other-route');
    assert.equal(verifyApproval(route, approval), false);
  });

  it('can be logged as JSON', () => {
    const approval = approve(route, payment, [clerk]);
    assert.equal(JSON.parse(JSON.stringify(approval)).signature, approval.signature!.toHex());
  });

  it('cannot be changed, and refuse look-alikes', () => {
    const approval = requestApproval(route, payment);
    assert.throws(() => ((approval.typedData!.message as any).amount = '1'), TypeError);
    assert.throws(
      () => signApproval({ ...approval } as any, clerk.secretKey),
      refusal('INVALID_ARGUMENT', /approval/),
    );
    assert.throws(() => requestApproval({ ...route } as any, DIGEST), refusal('INVALID_ARGUMENT', /route/));
    assert.throws(() => requestApproval(route, '0x1234'), refusal('INVALID_ENCODING', /32 bytes/));
  });
});
