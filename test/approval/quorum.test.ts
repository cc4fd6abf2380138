import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { FoldedSignature } from '../../src/approval/folded-signature.js';
import { batchRoot } from '../../src/approval/folding.js';
import { createVerifier } from '../../src/approval/mcl.js';
import { messageFor } from '../../src/approval/route.js';
import { decodeFile, encodeFile } from '../../src/files/index.js';
import {
  certifyKey,
  checkApproval,
  createRoute,
  evmSignature,
  findInvalid,
  foldApprovals,
  Params,
  PublicKey,
  requestApproval,
  resumeApproval,
  signApproval,
  Signature,
  standardParams,
  verifyBatch,
  verifyFolded,
  verifySignature,
  withHints,
  type Route,
} from '../../src/index.js';
import { approve, DIGEST, ENCODINGS, keysOf, pairsOf, payment, refusal, ROOT } from '../support/fixtures.js';
import { additions, chosenStandardKey, company, routeOf, signAs } from '../support/quorum.js';
import { readFileSync } from 'node:fs';

const { clerk, assistant, sales, ops, legal, cfo, deputy, people, route } = company();
const names = (keys: readonly { name: string | undefined }[]) => keys.map(({ name }) => name).join(' ');

describe('the known answers for the additions', () => {
  const keys = additions.keys.map((entry: any) =>
    certifyKey(standardParams, { ...entry, publicKey: PublicKey.fromBytes(entry.publicKey.compressed) }),
  );
  const routes: Route[] = additions.routes.map(({ steps }: any) =>
    createRoute(
      standardParams,
      steps.map((step: any) => ({ quorum: step.quorum, keys: step.keys.map((i: number) => keys[i]) })),
    ),
  );
  const byId = (id: string) => routes.find((each) => each.id === id)!;

  it('give the standard parameters and the ids', () => {
    const { compressed, evm, paramsId } = additions.standardParams;
    assert.deepEqual([standardParams.toHex(), standardParams.toHex('evm')], [compressed, evm]);
    assert.deepEqual([standardParams.id, Params.fromBytes(compressed).id], [paramsId, paramsId]);
    additions.keys.forEach((entry: any, i: number) => {
      assert.equal(keys[i].id, entry.keyId);
      assert.equal(chosenStandardKey(pairsOf(entry), entry.controller).certifiedKey.id, entry.keyId);
    });
  });

  it('hold after each signer', () => {
    additions.routes.forEach((known: any, i: number) => {
      const on = routes[i]!;
      assert.deepEqual([on.id, messageFor(on.id, known.digest)], [known.routeId, BigInt(known.message)]);
      let set = 0n;
      const states = known.afterEachSigner.map(({ signer, compressed }: any, count: number) => {
        set |= 1n << BigInt(signer);
        const signature = Signature.fromBytes(compressed).naming(on.isPlain ? undefined : set);
        return resumeApproval(on, known.digest, { signed: count + 1, signature });
      });
      assert.deepEqual(
        states.map((state: any) => checkApproval(on, state)),
        [...Array(states.length - 1).fill('pending'), 'approved'],
      );
      assert.equal(evmSignature(states.at(-1)), known.signature);
      assert.equal(on.sums.of(set).aggregateKey.toHex('evm'), known.aggregateKey.evm);
    });
  });

  it('give each verdict, on noble and on mcl', async () => {
    const { routeId, digest, cases } = additions.verify;
    const mcl = await createVerifier(byId(routeId));
    for (const { name, signature, valid } of cases)
      assert.deepEqual(
        [verifySignature(byId(routeId), digest, signature), mcl.verify(digest, signature)],
        [valid, valid],
        name,
      );
    assert.deepEqual(
      findInvalid(
        byId(routeId),
        cases.map(({ signature }: any) => ({ digest, signature })),
      ),
      cases.flatMap(({ valid }: any, i: number) => (valid ? [] : [i])),
    );
  });

  it('give the same batches, with and without hints', () => {
    for (const {
      routeId,
      digests,
      signatures,
      root,
      folded,
      foldedWithHints,
      refusedHints,
    } of additions.batches) {
      const on = byId(routeId);
      const signed = on.steps.reduce((sum, { quorum }) => sum + quorum, 0);
      const batch = foldApprovals(
        on,
        digests.map((digest: string, i: number) =>
          resumeApproval(on, digest, { signed, signature: Signature.fromBytes(signatures[i], 'evm') }),
        ),
      );
      assert.equal(batchRoot(on.id, digests, batch.folded), root);
      assert.deepEqual(
        [batch.folded.toHex('evm'), withHints(batch).folded.toHex('evm')],
        [folded, foldedWithHints],
      );
      assert.deepEqual(
        [folded, foldedWithHints, refusedHints, withHints(batch).folded.toBytes()].map((each) =>
          verifyFolded(on, digests, each),
        ),
        [true, true, false, true],
      );
      assert.equal(encodeFile(withHints(batch)), encodeFile(batch));
    }
  });
});

describe('a route with quorums', () => {
  it('is the plain route when each step has one key', () => {
    const plain = createRoute(standardParams, keysOf([clerk, cfo]));
    const stepped = routeOf([clerk, cfo], [1, 1], [1, 1]);
    assert.equal(encodeFile(stepped), encodeFile(plain));
    assert.equal(evmSignature(approve(stepped, DIGEST, [clerk, cfo])).length, 2 + 2 * 384);
    assert.equal({ ...stepped }.aggregateKey.toHex(), plain.aggregateKey.toHex());
  });

  it('refuses a bad step, and has no aggregate key to misuse', () => {
    const keys = keysOf([clerk, cfo]);
    for (const quorum of [0, 3, 1.5, '1', NaN])
      assert.throws(
        () => createRoute(standardParams, [{ quorum, keys } as any]),
        refusal('INVALID_ARGUMENT', /quorum of step 1/),
      );
    assert.throws(
      () => createRoute(standardParams, [{ quorum: 1, keys: [] }]),
      refusal('INVALID_ARGUMENT', /Step 1 holds/),
    );
    const crowd = { quorum: 1, keys: Array(129).fill(keys[0]) };
    assert.throws(() => createRoute(standardParams, [crowd, crowd]), refusal('LIMIT_EXCEEDED'));
    assert.throws(() => route.aggregateKey, refusal('INVALID_ARGUMENT', /no one aggregate key/));
    assert.ok(JSON.stringify(route));
  });

  it('knows who has signed, who may, and how many more are needed', () => {
    let approval = requestApproval(route, payment);
    const seen = [assistant, legal, sales, deputy].map(({ secretKey }) => {
      const { step, needed, eligible, next } = approval;
      assert.equal(next, eligible[0]);
      approval = signApproval(approval, secretKey);
      return `${step}: ${needed} of ${names(eligible)}`;
    });
    assert.deepEqual(seen, [
      '1: 1 of clerk assistant',
      '2: 2 of sales ops legal',
      '2: 1 of sales ops',
      '3: 1 of cfo deputy',
    ]);
    assert.deepEqual(
      [names(approval.signers), approval.next, approval.needed],
      ['assistant sales legal deputy', undefined, 0],
    );
    assert.equal(checkApproval(route, approval), 'approved');
    assert.deepEqual(
      ENCODINGS.map((encoding) => approval.signature!.toBytes(encoding).length),
      [176, 416],
    );
    assert.throws(
      () => signApproval(approval, cfo.secretKey),
      refusal('WRONG_TURN', /already has its quorum/),
    );
  });

  it('says why it is not a key’s turn', () => {
    const half = approve(route, DIGEST, [clerk, ops]);
    for (const [who, reason] of [
      [cfo, 'cfo is in step 3'],
      [ops, 'ops has already signed'],
      [assistant, 'assistant is in step 1, which has its quorum'],
    ] as const) {
      assert.throws(() => signApproval(half, who.secretKey), {
        message: `It is not this key's turn: one more of sales and legal signs step 2, and ${reason}, by the route file's own labels.`,
        eligible: keysOf([sales, legal]),
      });
    }
    assert.throws(
      () => evmSignature(approve(route, DIGEST, [clerk])),
      /2 of sales, ops and legal sign step 2/,
    );
  });

  it('keeps a program right that carries only a count and the signature’s bytes', () => {
    let approval = requestApproval(route, DIGEST);
    while (approval.next) {
      const { secretKey } = people.find(({ certifiedKey }) => certifiedKey === approval.next)!;
      const { signers, signature } = signApproval(approval, secretKey);
      approval = resumeApproval(route, DIGEST, {
        signed: signers.length,
        signature: Signature.fromBytes(signature!.toHex()),
      });
    }
    assert.ok(verifySignature(route, DIGEST, approval.signature!));
    for (const progress of [
      { signed: 3, signature: approval.signature },
      { signed: 4, signature: approval.signature!.naming(undefined) },
    ])
      assert.throws(() => resumeApproval(route, DIGEST, progress), refusal('INVALID_ARGUMENT', /must name/));
  });

  it('gives every subset of signers the right verdict', async () => {
    const small = routeOf(people, [1, 2], [2, 3]);
    const mcl = await createVerifier(small);
    const complete = [0b01101n, 0b01110n, 0b10101n, 0b10110n, 0b11001n, 0b11010n];
    for (let set = 0n; set < 64n; set++) {
      const signature = signAs(small, people, DIGEST, set);
      const expected = complete.includes(set);
      assert.deepEqual(
        [verifySignature(small, DIGEST, signature), mcl.verify(DIGEST, signature)],
        [expected, expected],
        `${set}`,
      );
    }
  });

  it('takes no signer set on a plain route', async () => {
    const plain = createRoute(standardParams, keysOf([clerk]));
    const signature = approve(plain, DIGEST, [clerk]).signature!.naming(1n);
    assert.equal(verifySignature(plain, DIGEST, signature), false);
    assert.equal((await createVerifier(plain)).verify(DIGEST, signature), false);
    assert.deepEqual(findInvalid(plain, [{ digest: DIGEST, signature }]), [0]);
    assert.throws(() => resumeApproval(plain, DIGEST, { signed: 1, signature }), refusal('INVALID_ARGUMENT'));
  });

  it('folds approvals by the same signers, and names those by others', () => {
    const usual = [clerk, sales, ops, cfo];
    const approvals = [[clerk, sales, ops, deputy], usual, usual].map((by, i) =>
      approve(route, `0x${`0${i}`.repeat(32)}`, by),
    );
    assert.throws(() => foldApprovals(route, approvals), {
      faults: [{ index: 0, reason: 'has other signers than approval 2' }],
    });
    const batch = decodeFile('batch', encodeFile(foldApprovals(route, approvals.slice(1))), { route });
    assert.deepEqual([names(batch.signers), verifyBatch(route, batch)], ['clerk sales ops cfo', true]);
    const { A, B, C } = batch.folded;
    for (const signers of [undefined, approvals[0]!.signerSet])
      assert.equal(
        verifyFolded(route, batch.digests, new FoldedSignature({ A, B, C, signers }).toBytes()),
        false,
      );
  });
});

describe('version 2 files', () => {
  const sample = (name: string) => readFileSync(`${ROOT}test/samples/v2/${name}.json`, 'utf8');

  it('open from their frozen samples, and are written back the same', () => {
    const kinds = {
      route: 'route',
      approval: 'approval',
      'approval-finished': 'approval',
      batch: 'batch',
    } as const;
    const [frozen, half, finished, batch] = Object.entries(kinds).map(([name, kind]): any => {
      const value = decodeFile(kind, sample(name));
      assert.equal(encodeFile(value), sample(name));
      return value;
    });
    assert.deepEqual(
      [checkApproval(frozen, half), checkApproval(frozen, finished), verifyBatch(frozen, batch)],
      ['pending', 'approved', true],
    );
    assert.equal(names(half.eligible), 'sales legal');
  });

  it('refuse a changed quorum, a wrong version and hints, with or without a known route', () => {
    const known = decodeFile('route', sample('route'));
    for (const options of [{}, { route: known }]) {
      const lowered = sample('approval').replace('"quorum": 2', '"quorum": 3');
      assert.throws(() => decodeFile('approval', lowered, options), refusal('ALTERED_FILE', /steps/));
    }
    assert.throws(
      () => decodeFile('route', sample('route').replace('"version": 2', '"version": 1')),
      refusal('INVALID_FILE', /version/),
    );
    const batch = decodeFile('batch', sample('batch'), { route: known });
    const hinted = sample('batch').replace(batch.folded.toHex(), withHints(batch).folded.toHex());
    assert.throws(() => decodeFile('batch', hinted, { route: known }), refusal('INVALID_FILE', /no hints/));
  });
});
