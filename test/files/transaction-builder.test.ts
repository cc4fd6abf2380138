import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { FunctionFragment, Interface } from 'ethers';
import { decodeCalls, encodeCalls } from '../../src/files/transaction-builder.js';
import { caseText } from '../support/cases.js';
import { refusal } from '../support/fixtures.js';

const A = '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed';
const SAFE = `0x${'22'.repeat(20)}`;
const BIG = 2n ** 200n + 1n;

const file = (entry: object, rest = {}) =>
  JSON.stringify({
    version: '1.0',
    chainId: '1',
    meta: {},
    transactions: [{ to: A, value: '0', data: null, ...entry }],
    ...rest,
  });
const method = (input: string, field: unknown) => ({
  contractMethod: JSON.parse(FunctionFragment.from(`f(${input})`).format('json')),
  contractInputsValues: { [input.endsWith(' x') ? 'x' : 0]: field },
});
const encoded = (input: string, value: unknown) =>
  new Interface([`function f(${input})`]).encodeFunctionData('f', [value]);
const dataOf = (entry: object) => decodeCalls(file(entry)).calls[0]?.data;

describe('a Transaction Builder file', () => {
  it('is written as the frozen sample, which reads back', (t) => {
    const sample = readFileSync(new URL('transaction-builder.sample.json', import.meta.url), 'utf8');
    const batch = {
      chainId: 1n,
      safe: SAFE,
      calls: [
        { to: SAFE, value: 0n, data: '0x12345678' },
        { to: A, value: BIG, data: '0x' },
      ],
    };
    t.mock.method(Date, 'now', () => 1_700_000_000_000);
    assert.equal(encodeCalls({ ...batch, name: 'Set up', description: 'For the café' }), sample);
    assert.deepEqual(decodeCalls(sample), batch);
    assert.throws(
      () => encodeCalls({ ...batch, name: '', description: '', calls: [{ to: A, value: -1n, data: '0x' }] }),
      refusal('INVALID_ARGUMENT'),
    );
  });

  it('has its methods encoded from the fields as the Builder saves them', () => {
    for (const [input, field, value] of [
      ['address x', ` ${A.toLowerCase()}`, A],
      ['address x', `eth:${A}`, A],
      ['uint8 x', ' "7" ', 7],
      ['bytes x', '', '0x'],
      ['bool x', 'False', false],
      ['bool', '1', true],
      ['int8 x', '-128', -128],
      ['string x', ' [a] ', ' [a] '],
      ['bytes2 x', '0xABcd', '0xabcd'],
      ['uint256[] x', `[1, "2", ${BIG}, 0x10]`, [1, 2, BIG, 16]],
      ['address[] x', `[${A},'${SAFE}']`, [A, SAFE]],
      [
        'bool[2][] x',
        '[[true, 0], ["false", TRUE]]',
        [
          [true, false],
          [false, true],
        ],
      ],
      ['bytes[] x', '[]', []],
      ['string[] x', '["a, b", "]"]', ['a, b', ']']],
      ['(address,uint256,(bool,string))[] x', `[["${A}","${BIG}",[false,"c"]]]`, [[A, BIG, [false, 'c']]]],
    ] as const)
      assert.equal(dataOf(method(input, field)), encoded(input, value), input);
    assert.equal(dataOf({}), '0x');
    assert.equal(dataOf({ contractMethod: { name: 'receive', inputs: [] } }), '0x');
    assert.equal(dataOf({ ...method('bool', 'true'), data: encoded('bool', true) }), encoded('bool', true));
  });

  it('may have stray spaces', () => {
    assert.deepEqual(decodeCalls(file({ to: ` ${A} `, value: ' 5 ', data: '0x12 \n' }, { chainId: ' 1 ' })), {
      chainId: 1n,
      safe: undefined,
      calls: [{ to: A, value: 5n, data: '0x12' }],
    });
  });

  it("gets the caller's chain, with a warning, only if it names none", () => {
    const read = (chainId: unknown) => decodeCalls(file({}, { chainId }), { chainId: 10n });
    const blank = decodeCalls(caseText('builder-blank-chain.json'), { chainId: 10n });
    for (const { chainId, warnings } of [blank, ...[undefined, null, 0, '0', 'NaN', '<CHAIN>'].map(read)]) {
      assert.equal(chainId, 10n);
      assert.match(String(warnings), /taken to be for chain 10 \(Optimism\)/);
    }
    for (const same of [10, '0xa', 'eip155:10', 'oeth']) assert.equal(read(same).warnings, undefined);
    for (const other of ['1', 'mainnet'])
      assert.throws(() => read(other), refusal('WRONG_CHAIN', /for chain 1 \(Ethereum\), not for chain 10/));
    assert.throws(() => read('1\u200b'), refusal('INVALID_FILE', /U\+200B/));
    assert.throws(() => decodeCalls(file({}), { chainId: 0n }), refusal('INVALID_ARGUMENT'));
  });

  it('runs its data, and warns of whatever says otherwise', () => {
    const no = encoded('bool', false);
    for (const [text, data, warning] of [
      [caseText('builder-stale-method.json'), '0x12345678', 'disagree'],
      [file({ ...method('bool', 'true'), data: no }), no, 'disagree'],
      [file({ ...method('bool', 'unreadable'), data: no }), no, 'disagree'],
      [file({ ...method('bool', 'true'), data: '0x' }), '0x', 'disagree'],
      [file({ value: '' }), '0x', 'no value'],
      [file({ amount: '5', id: 1 }), '0x', '"amount" is not read'],
    ] as const) {
      const { calls, warnings } = decodeCalls(text);
      assert.deepEqual([calls[0]?.data, calls[0]?.value, warnings?.length], [data, 0n, 1]);
      assert.match(String(warnings), RegExp(`^Transaction 1: .*${warning}`));
    }
  });

  it('is refused where it is wrong or could be read in two ways', () => {
    for (const [entry, cause] of [
      [{ operation: 1 }, 'delegatecall'],
      [{ value: '0.5' }, 'whole number'],
      [{ value: '-1' }, 'uint256'],
      [{ to: A.replace('aA', 'aa') }, 'checksum'],
      [{ data: '0x1' }, 'hex'],
      [{ contractInputsValues: { x: '1' } }, 'no contractMethod'],
      [{ contractMethod: { name: 'f', inputs: [{ type: 'tuple' }] }, contractInputsValues: { 0: '1' } }, ''],
      [{ value: '1e18' }, 'exponent'],
      [{ value: '1\u200b' }, 'invisible character, U.200B'],
      [{ data: '0x12\u200b34' }, 'invisible character, U.200B'],
      [{ to: `gno:${A}` }, 'chain 100 .Gnosis Chain.'],
      [method('address[] x', `[gno:${A}]`), 'chain 100'],
      [method('bool', 'no'), 'true or false'],
      [method('(bool) x', '["false"]'), 'true or false'],
      [method('(uint256) x', `[${BIG}]`), 'double quotes'],
      [method('uint8 x', '256'), 'fit in uint8'],
      [method('uint8 x', ''), 'whole number'],
      [method('uint8[2] x', '[1]'), 'list of 2'],
      [method('string x', undefined), 'no value'],
    ] as const)
      assert.throws(() => dataOf(entry), refusal('INVALID_FILE', RegExp(`^Transaction 1: .*${cause}`)));
    assert.throws(() => decodeCalls(file({}, { chainId: '' })), refusal('INVALID_FILE', /chainId/));
    assert.throws(() => decodeCalls(file({}, { version: '2.0' })), refusal('INVALID_FILE', /version/));
    assert.throws(
      () => decodeCalls(file({}, { transactions: Array(251).fill({}) })),
      refusal('LIMIT_EXCEEDED'),
    );
    assert.throws(() => decodeCalls('{}'), refusal('WRONG_FILE_KIND'));
  });
});
