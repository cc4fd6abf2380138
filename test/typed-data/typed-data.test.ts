import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { TypedDataEncoder } from 'ethers';
import { hashTypedData, readTypedData } from '../../src/typed-data/typed-data.js';
import { payment, refusal } from '../support/fixtures.js';

const digestOf = (input: unknown) => hashTypedData(readTypedData(input));
const expected = TypedDataEncoder.hash(payment.domain, payment.types, payment.message);
const payload = TypedDataEncoder.getPayload(payment.domain, payment.types, payment.message);
const withMessage = (changes: object) => ({ ...payment, message: { ...payment.message, ...changes } });
const single = (type: string, value: unknown) => ({
  domain: {},
  types: { T: [{ name: 'v', type }] },
  message: { v: value },
});

describe('typed data', () => {
  it("hashes EIP-712's own example", () => {
    const mail = {
      domain: {
        name: 'Ether Mail',
        version: '1',
        chainId: 1,
        verifyingContract: '0xCcCCccccCCCCcCCCCCCcCcCccCcCCCcCcccccccC',
      },
      types: {
        Person: [
          { name: 'name', type: 'string' },
          { name: 'wallet', type: 'address' },
        ],
        Mail: [
          { name: 'from', type: 'Person' },
          { name: 'to', type: 'Person' },
          { name: 'contents', type: 'string' },
        ],
      },
      message: {
        from: { name: 'Cow', wallet: '0xCD2a3d9F938E13CD947Ec05AbC7FE734Df8DD826' },
        to: { name: 'Bob', wallet: '0xbBbBBBBbbBBBbbbBbbBbbbbBBbBbbbbBbBbbBBbB' },
        contents: 'Hello, Bob!',
      },
    };
    assert.equal(digestOf(mail), '0xbe609aee343fb3c4b28e1df9e632fca64fcfaede20f02e86244efddf30957bd2');
  });

  it('reads every usual spelling to one value', () => {
    const spellings = [
      payload,
      readTypedData(payment),
      withMessage({ amount: '1000000000000000000' }),
      withMessage({ amount: '0X0DE0B6B3A7640000', to: payment.message.to.toUpperCase() }),
      { ...payment, domain: { ...payment.domain, chainId: '0x7a69', salt: null } },
      { ...payment, primaryType: 'Payment', types: { ...payment.types, Unused: [] } },
    ];
    for (const spelling of spellings) {
      assert.deepEqual(readTypedData(spelling), readTypedData(payment));
      assert.equal(digestOf(spelling), expected);
    }
  });

  it('agrees with ethers on arrays, bytes and signed integers', () => {
    const cases: [string, unknown][] = [
      ['int8', -128],
      ['uint', 5],
      [
        'uint8[2][]',
        [
          [1, 2],
          [3, 4],
        ],
      ],
      ['bytes', new Uint8Array(3)],
      ['bytes2', '0xABCD'],
      ['bool', false],
    ];
    for (const [type, value] of cases) {
      const data = single(type, value);
      assert.equal(digestOf(data), TypedDataEncoder.hash({}, data.types, data.message), type);
    }
  });

  const domainType = payload.types.EIP712Domain;
  const refused: [string, unknown, RegExp][] = [
    ['a field outside the types', withMessage({ note: 'refund' }), /message\.note is not covered/],
    [
      'a domain field outside EIP-712',
      { ...payment, domain: { ...payment.domain, owner: 'x' } },
      /domain\.owner is not covered/,
    ],
    [
      'a domain field outside EIP712Domain',
      { ...payload, types: { ...payload.types, EIP712Domain: domainType.slice(0, 2) } },
      /domain\.chainId is not covered/,
    ],
    [
      'a reordered EIP712Domain',
      { ...payload, types: { ...payload.types, EIP712Domain: domainType.toReversed() } },
      /EIP712Domain/,
    ],
    ['a stray top-level field', { ...payment, summary: 'harmless' }, /summary/],
    [
      'a stray key in a field',
      { ...payment, types: { Payment: [{ name: 'to', type: 'address', label: 'x' }] } },
      /label/,
    ],
    ['a missing field', { ...payment, message: { to: payment.message.to } }, /message\.amount is missing/],
    ['an unsafe number', withMessage({ amount: 2 ** 53 }), /message\.amount.*2\^53/],
    ['an empty number', withMessage({ amount: '' }), /whole number/],
    ['an overflow', single('uint8', 256), /does not fit uint8/],
    ['a negative uint', single('uint256', '-1'), /does not fit/],
    ['"false" as a bool', single('bool', 'false'), /true or false/],
    ['a lone surrogate', single('string', '\ud800'), /well-formed/],
    ['a name as an address', single('address', 'treasury.eth'), /message\.v must be an address/],
    ['short bytes', single('bytes32', '0x00'), /32 bytes/],
    ['a wrong array length', single('bool[2]', [true]), /2 items/],
    ['text as an array', single('string[]', 'ab'), /must be an array/],
    ['an unknown type', single('uint7', 1), /unknown type uint7/],
    ['a malformed type', single('uint8 a,uint8', 1), /is not a type/],
    ['a recursive type', { ...single('T[]', []), primaryType: 'T' }, /contains itself/],
    [
      'a name that forges the type string',
      { ...payment, types: { Payment: [{ name: 'a,bool b', type: 'bool' }] } },
      /ambiguous/,
    ],
    [
      'a field declared twice',
      { ...payment, types: { Payment: [...payment.types.Payment, payment.types.Payment[0]] } },
      /twice/,
    ],
    ['a struct named like a built-in', { ...payment, types: { ...payment.types, address: [] } }, /built-in/],
    [
      'two candidates for the primary type',
      { ...payment, types: { ...payment.types, Other: [] } },
      /primaryType/,
    ],
    ['an undefined primary type', { ...payment, primaryType: 'Other' }, /do not define/],
    ['a struct that is no list', { ...payment, types: { Payment: {} } }, /array of fields/],
    ['null', null, /must be an object/],
  ];
  for (const [name, input, why] of refused) {
    it(`refuses ${name}`, () =>
      assert.throws(() => readTypedData(input), refusal('INVALID_TYPED_DATA', why)));
  }

  it('refuses types with too many paths, and values that are too deep', () => {
    const types: any = { A30: [], B30: [] };
    for (let i = 0; i < 30; i++) {
      types[`A${i}`] = types[`B${i}`] = [
        { name: 'a', type: `A${i + 1}[]` },
        { name: 'b', type: `B${i + 1}[]` },
      ];
    }
    assert.throws(
      () => readTypedData({ domain: {}, types, primaryType: 'A0', message: { a: [], b: [] } }),
      refusal('LIMIT_EXCEEDED', /1024 ways/),
    );
    const deep = JSON.parse(`${'['.repeat(70)}${']'.repeat(70)}`);
    assert.throws(
      () => readTypedData(single(`bool${'[]'.repeat(70)}`, deep)),
      refusal('LIMIT_EXCEEDED', /deep/),
    );
  });

  it('refuses types and values that would take too long to hash or to show', () => {
    const wide = Array.from({ length: 2000 }, (_, i) => ({ name: `field${i}`, type: 'bool' }));
    const users = Array.from({ length: 100 }, (_, i) => [`S${i}`, [{ name: 'w', type: 'Wide[]' }]] as const);
    const types = {
      Wide: wide,
      ...Object.fromEntries(users),
      Root: users.map(([name]) => ({ name, type: `${name}[]` })),
    };
    assert.throws(
      () => readTypedData({ domain: {}, types, message: {} }),
      refusal('LIMIT_EXCEEDED', /types.*too large/),
    );

    readTypedData(single('bool[]', Array(9_999).fill(true)));
    assert.throws(
      () => readTypedData(single('bool[]', Array(10_000).fill(true))),
      refusal('LIMIT_EXCEEDED', /too long to review/),
    );
    const name = 'n'.repeat(128);
    const labelled = {
      domain: {},
      types: { T: [{ name, type: 'bool[]' }] },
      message: { [name]: Array(9_000).fill(true) },
    };
    assert.throws(() => readTypedData(labelled), refusal('LIMIT_EXCEEDED', /too long to review/));
  });
});
