import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { inspect } from 'node:util';
import { concat } from 'ethers';
import { toHex } from '../../src/curve/bytes.js';
import { D, G, H } from '../../src/curve/points.js';
import { isValidFor } from '../../src/schemes/equation.js';
import { standardParams } from '../../src/schemes/params.js';
import {
  AggregateKey,
  certifyKey,
  keygen,
  OrderedMultisigError,
  Params,
  PublicKey,
  SecretKey,
  setup,
} from '../../src/index.js';
import { oms } from '../../src/schemes/index.js';
import { paramsFromSecret } from '../../src/schemes/params.js';
import {
  chosenKey,
  ENCODINGS,
  fixedKey,
  pairsOf,
  params,
  refusal,
  trapdoor,
  vectorKey,
  vectors,
  ZERO,
} from '../support/fixtures.js';
import { evm1, evm2, secretOf } from '../support/forge.js';

describe('parameters', () => {
  it('match the known answers', () => {
    for (const encoding of ENCODINGS) {
      assert.equal(paramsFromSecret(trapdoor).toHex(encoding), vectors.params[encoding]);
      assert.equal(Params.fromBytes(vectors.params[encoding], encoding).id, vectors.params.paramsId);
    }
  });

  it('are fresh at each setup', () => assert.notEqual(setup().id, setup().id));

  it('skip their pairing only if they are the standard ones, which pass it', () => {
    assert.ok(isValidFor(standardParams.start, standardParams.U));
    const U = H.subtract(D);
    for (const points of [
      [evm1(G.double(), G), evm2(U)],
      [evm1(G, G.double()), evm2(U)],
      [evm1(G, G), evm2(U.double())],
    ])
      assert.throws(() => Params.fromBytes(concat(points), 'evm'), refusal('INVALID_PARAMS', /ill formed/));
  });

  it('are refused when ill formed or at infinity', () => {
    assert.throws(
      () => Params.fromBytes(concat([evm1(G, G), evm2(H)]), 'evm'),
      refusal('INVALID_PARAMS', /ill formed/),
    );
    for (const x of [
      [0n, 1n],
      [1n, 0n],
      [0n, 0n],
    ] as const) {
      assert.throws(() => paramsFromSecret(x), refusal('INVALID_PARAMS', /infinity/));
    }
  });
});

describe('certified keys', () => {
  it('match the known answers', () => {
    for (const entry of vectors.keys) {
      assert.equal(vectorKey(entry).id, entry.keyId);
      const { certifiedKey } = chosenKey('approval', pairsOf(entry), entry.controller);
      for (const encoding of ENCODINGS) {
        assert.equal(certifiedKey.publicKey.toHex(encoding), entry.publicKey[encoding]);
        assert.equal(
          PublicKey.fromBytes(entry.publicKey[encoding], encoding).toHex(),
          entry.publicKey.compressed,
        );
      }
    }
  });

  for (const { name, publicKey, controller, proof } of vectors.refusedKeys) {
    it(`refuse the vector: ${name}`, () => {
      assert.throws(
        () => certifyKey(params, { publicKey: PublicKey.fromBytes(publicKey, 'evm'), controller, proof }),
        (error) =>
          error instanceof OrderedMultisigError && ['INVALID_PROOF', 'INVALID_ENCODING'].includes(error.code),
      );
    });
  }

  it('serve one set of parameters', () => {
    assert.throws(() => certifyKey(setup(), fixedKey(1).certifiedKey), refusal('INVALID_PROOF'));
  });

  it('need a controller, a sensible name and two points', () => {
    assert.throws(
      () => keygen(params, undefined as any),
      refusal('INVALID_ARGUMENT', /controller.*must be an address/),
    );
    assert.throws(
      () => keygen(params, { controller: `0xAb${'ab'.repeat(19)}` }),
      refusal('INVALID_ARGUMENT', /checksum/),
    );
    assert.throws(
      () => keygen(params, { controller: ZERO, name: 'x'.repeat(101) }),
      refusal('INVALID_ARGUMENT', /name/),
    );
    assert.throws(() => keygen({} as any, { controller: ZERO }), refusal('INVALID_ARGUMENT', /parameters/));
    assert.throws(
      () => certifyKey(params, fixedKey(1, { purpose: 'sas', length: 3 }).certifiedKey),
      refusal('INVALID_ARGUMENT', /2 points/),
    );
    assert.throws(
      () => fixedKey(1, { purpose: 'oms', controller: vectors.keys[0].controller }),
      refusal('INVALID_ARGUMENT', /controller/),
    );
  });

  it('refuse infinity and a wrong count of points', () => {
    assert.throws(() => PublicKey.fromBytes('0x'), refusal('INVALID_ENCODING', /1 to 32/));
    assert.throws(() => PublicKey.fromBytes(new Uint8Array(96 * 33)), refusal('INVALID_ENCODING', /1 to 32/));
    assert.throws(() => AggregateKey.fromBytes(evm2(H), 'evm'), refusal('INVALID_ENCODING', /2 points/));
    assert.throws(
      () => AggregateKey.fromBytes(evm2(H, H.subtract(H)), 'evm'),
      refusal('INVALID_ENCODING', /infinity/),
    );
  });
});

describe('secret keys', () => {
  it('show no secret when logged, cloned or stringified', () => {
    const pair = keygen(params, { controller: ZERO });
    const shown = [
      inspect(pair, { depth: null, showHidden: true, getters: true }),
      inspect(structuredClone(pair.secretKey), { depth: null }),
      JSON.stringify(pair),
    ].join();
    assert.ok(shown.includes(pair.certifiedKey.id));
    assert.doesNotMatch(shown, /seed|pairs|Uint8Array/);
    for (const y of secretOf(pair).flat())
      assert.ok(!shown.includes(y.toString()) && !shown.includes(y.toString(16)));
    assert.ok(!shown.includes(toHex(pair.secretKey.toBytes().slice(-32)).slice(2)));
  });

  it('come back from their bytes, for their own parameters and purpose only', () => {
    const { secretKey } = keygen(params, { controller: vectors.keys[0].controller });
    const bytes = secretKey.toBytes();
    assert.equal(SecretKey.fromBytes(params, 'approval', bytes).certify().id, secretKey.keyId);
    assert.throws(() => SecretKey.fromBytes(params, 'oms', bytes), refusal('WRONG_PURPOSE'));
    assert.throws(() => SecretKey.fromBytes(setup(), 'approval', bytes), refusal('WRONG_PARAMS'));
  });

  it('give unrelated points when one seed is put under another scope', () => {
    const variants = [
      fixedKey(1).secretKey,
      fixedKey(1, { purpose: 'oms' }).secretKey,
      fixedKey(1, { controller: vectors.keys[0].controller }).secretKey,
      SecretKey.derive(
        { params: setup(), purpose: 'approval', controller: ZERO },
        2,
        fixedKey(1).secretKey.toBytes().slice(-32),
      ),
    ];
    assert.equal(new Set(variants.map((key) => key.publicKey.toHex())).size, 4);
  });

  it('refuse all use once destroyed', () => {
    const { secretKey } = oms.keygen(params);
    secretKey.destroy();
    assert.throws(() => oms.sign(secretKey, 1n), refusal('INVALID_ARGUMENT', /destroyed/));
    assert.throws(() => secretKey.toBytes(), refusal('INVALID_ARGUMENT', /destroyed/));
  });
});
