import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AbiCoder, concat, getAddress, getBytes, hexlify, ParamType, toBeHex } from 'ethers';
import fc from 'fast-check';
import { decodeExactly } from '../../src/review/calls/encoding.js';
import { seeded } from '../support/fixtures.js';

const coder = AbiCoder.defaultAbiCoder();
const hex = (minLength: number, maxLength = minLength) =>
  fc.uint8Array({ minLength, maxLength }).map(hexlify);
const SCALARS: Record<string, fc.Arbitrary<unknown>> = {
  address: hex(20).map(getAddress),
  bool: fc.boolean(),
  uint8: fc.bigInt(0n, 255n),
  uint256: fc.bigInt(0n, 2n ** 256n - 1n),
  int24: fc.bigInt(-(2n ** 23n), 2n ** 23n - 1n),
  int256: fc.bigInt(-(2n ** 255n), 2n ** 255n - 1n),
  bytes4: hex(4),
  bytes: hex(0, 70),
  string: fc.string({ unit: 'grapheme' }),
};
const { type } = fc.letrec<{ type: string }>((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...Object.keys(SCALARS)),
    fc.tuple(tie('type'), fc.constantFrom('[]', '[2]')).map((parts) => parts.join('')),
    fc.array(tie('type'), { minLength: 1, maxLength: 3 }).map((parts) => `(${parts.join()})`),
  ),
}));
function valueOf(of: ParamType): fc.Arbitrary<unknown> {
  if (of.isTuple()) return fc.tuple(...of.components.map(valueOf));
  if (!of.isArray()) return SCALARS[of.type]!;
  return fc.array(valueOf(of.arrayChildren), { minLength: Math.max(of.arrayLength, 0), maxLength: 2 });
}
const sample = type.map((each) => ParamType.from(each)).chain((of) => fc.tuple(fc.constant(of), valueOf(of)));
const decode = (of: ParamType | string, ...data: (string | Uint8Array)[]) =>
  decodeExactly([ParamType.from(of)], concat(['0x12345678', ...data]));
const words = (...numbers: (number | bigint)[]) => numbers.map((each) => toBeHex(each, 32));

describe("a call's encoding", () => {
  it('is read as ethers wrote it, and whatever else is read encodes to the very same data', () => {
    const property = fc.property(
      sample,
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
      ([of, value], at, mask) => {
        const data = getBytes(coder.encode([of], [value]));
        assert.deepEqual(decode(of, data), [value]);
        assert.equal(decode(of, data, '0x00'), undefined);
        assert.equal(decode(of, data.slice(0, -1)), undefined);
        data[at % data.length]! ^= mask;
        const changed = decode(of, data);
        if (changed) assert.equal(coder.encode([of], changed), hexlify(data));
      },
    );
    fc.assert(property, seeded(400));
  });

  it('is not read if values share their place, or a length is beyond the data', () => {
    assert.equal(decode('uint256[][]', ...words(32, 2, 64, 64, 1, 7)), undefined);
    assert.equal(decode('uint256[]', ...words(32, 2n ** 31n)), undefined);
    assert.equal(decode('uint256[2000000000]', ...words(1)), undefined);
    assert.equal(decode('bytes', ...words(32, 2n ** 255n)), undefined);
  });

  it("keeps a text's byte-order mark, and refuses what is not UTF-8", () => {
    assert.deepEqual(decode('string', coder.encode(['string'], ['\ufeffa'])), ['\ufeffa']);
    assert.equal(decode('string', coder.encode(['bytes'], ['0xff'])), undefined);
  });
});
