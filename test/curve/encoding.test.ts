import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { bls12_381 } from '@noble/curves/bls12-381.js';
import { concat, getBytes, toBeHex, toUtf8Bytes } from 'ethers';
import fc from 'fast-check';
import { chunks, readBytes, toHex } from '../../src/curve/bytes.js';
import { g1, g2, type Codec } from '../../src/curve/encoding.js';
import { pairingProductIsOne } from '../../src/curve/pairing.js';
import { combine, D, G, G1, G2, H } from '../../src/curve/points.js';
import { decodeProof, Fr } from '../../src/curve/scalars.js';
import {
  anyMessage,
  eipVectors,
  ENCODINGS,
  needsEipVectors,
  refusal,
  seeded,
  vectors,
} from '../support/fixtures.js';
import { compressUnchecked, evm1, evm2, strayG1, strayG2 } from '../support/forge.js';

const P = G1.Fp.ORDER;
const groups: [string, Codec<any>, any, any][] = [
  ['G1', g1, G1, G],
  ['G2', g2, G2, H],
];

describe('points', () => {
  it('has G, H and D as their names hash to the curve', () => {
    const hashed = (group: 'G1' | 'G2', name: string): any =>
      bls12_381[group].hashToCurve(toUtf8Bytes(name), {
        DST: `ORDERED-MULTISIG-V1_BLS12381${group}_XMD:SHA-256_SSWU_RO_`,
      });
    assert.ok(G.equals(hashed('G1', 'G')));
    assert.ok(H.equals(hashed('G2', 'H')));
    assert.ok(D.equals(hashed('G2', 'D')));
  });

  it('encodes G, H and D to the known answers', () => {
    for (const encoding of ENCODINGS) {
      assert.equal(toHex(g1.encode([G], encoding)), vectors.constants.G[encoding]);
      assert.equal(toHex(g2.encode([H], encoding)), vectors.constants.H[encoding]);
      assert.equal(toHex(g2.encode([D], encoding)), vectors.constants.D[encoding]);
    }
  });

  for (const [name, codec, , base] of groups) {
    it(`round-trips ${name}, with infinity however it was reached`, () => {
      fc.assert(
        fc.property(anyMessage, fc.constantFrom(...ENCODINGS), (k, encoding) => {
          const point = base.multiplyUnsafe(k);
          const [back, zero] = codec.decode(
            codec.encode([point, point.subtract(point)], encoding),
            2,
            encoding,
            'It',
          );
          return back!.equals(point) && zero!.is0();
        }),
        seeded(10),
      );
    });

    it(`names each fault of a ${name} point`, () => {
      const refused = (bytes: any, encoding: any, why: RegExp) =>
        assert.throws(() => codec.decode(bytes, 1, encoding, 'It'), refusal('INVALID_ENCODING', why));
      const edited = (encoding: any, index: number, change: (byte: number) => number) =>
        codec.encode([base], encoding).map((byte, i) => (i === index ? change(byte) : byte));
      const size = codec.size('compressed');

      refused(codec.encode([base], 'evm'), 'compressed', /bytes long/);
      refused('0x123', 'evm', /whole bytes/);
      refused(
        edited('evm', 15, () => 1),
        'evm',
        /padding/,
      );
      refused(
        edited('evm', 63, (byte) => byte ^ 1),
        'evm',
        /off the curve/,
      );
      refused(concat([toBeHex(P, 64), codec.encode([base], 'evm').slice(64)]), 'evm', /field modulus/);
      refused(name === 'G1' ? evm1(strayG1) : evm2(strayG2), 'evm', /subgroup/);
      refused(
        edited('compressed', 0, (byte) => byte & 0x1f),
        'compressed',
        /flag/,
      );
      refused(
        edited('compressed', 0, (byte) => (byte & 0x1f) | 0xc0),
        'compressed',
        /flag/,
      );
      refused(concat(['0xe0', new Uint8Array(size - 1)]), 'compressed', /flag/);
      refused(
        concat([toBeHex(P | (1n << 383n), 48), new Uint8Array(size - 48)]),
        'compressed',
        /field modulus/,
      );
      refused(concat(['0x80', new Uint8Array(size - 2), '0x01']), 'compressed', /off the curve/);
    });
  }

  it('refuses a compressed point outside the subgroup, and an unknown encoding', () => {
    assert.throws(
      () => g1.decode(compressUnchecked(strayG1), 1, 'compressed', 'It'),
      refusal('INVALID_ENCODING', /subgroup/),
    );
    assert.throws(() => g1.encode([G], 'EVM' as any), refusal('INVALID_ARGUMENT', /encoding/));
  });

  it('refuses a scalar that is not below r', () => {
    const proof = (s: bigint) => concat([toBeHex(1, 32), toBeHex(s, 32), toBeHex(0, 32)]);
    assert.deepEqual(decodeProof(proof(Fr.ORDER - 1n)), [1n, Fr.ORDER - 1n, 0n]);
    assert.throws(() => decodeProof(proof(Fr.ORDER)), refusal('INVALID_ENCODING', /group order/));
  });
});

describe('the official EIP-2537 vectors, in the SDK', needsEipVectors, () => {
  const CAUSES: [RegExp, RegExp][] = [
    [/length/, /bytes long/],
    [/top bytes/, /padding/],
    [/fp\.Element/, /field modulus|padding/],
    [/not on curve/, /off the curve/],
    [/subgroup/, /subgroup/],
  ];

  function check(file: string, run: (input: Uint8Array) => string) {
    for (const { Name, Input, Expected, ExpectedError } of [
      ...eipVectors(file),
      ...eipVectors(`fail-${file}`),
    ]) {
      // Addition alone skips the subgroup check. Our decoders never do.
      const error = ExpectedError ?? (Name.includes('not_in_correct_subgroup') ? 'subgroup' : undefined);
      const input = getBytes(`0x${Input}`);
      if (error === undefined) assert.equal(run(input), `0x${Expected}`, Name);
      else
        assert.throws(
          () => run(input),
          refusal('INVALID_ENCODING', CAUSES.find(([theirs]) => theirs.test(error))![1]),
          Name,
        );
    }
  }

  for (const [name, codec, group] of groups) {
    it(`adds in ${name}`, () =>
      check(`add_${name}`, (input) => {
        const [a, b] = codec.decode(input, 2, 'evm', 'It');
        return toHex(codec.encode([a!.add(b!)], 'evm'));
      }));

    it(`multiplies in ${name}`, () =>
      check(`mul_${name}`, (input) => {
        const points = codec.decode(input.slice(0, -32), 1, 'evm', 'It');
        return toHex(
          codec.encode([combine(group, points, [BigInt(toHex(input.slice(-32))) % Fr.ORDER])], 'evm'),
        );
      }));
  }

  it('pairs', () =>
    check('pairing_check', (input) => {
      const size = 384 * Math.max(1, Math.round(input.length / 384));
      const pairs = chunks(readBytes(input, 'It', size), 384).map(
        (pair) =>
          [
            g1.decode(pair.slice(0, 128), 1, 'evm', 'It')[0]!,
            g2.decode(pair.slice(128), 1, 'evm', 'It')[0]!,
          ] as const,
      );
      return toBeHex(Number(pairingProductIsOne(pairs)), 32);
    }));
});
