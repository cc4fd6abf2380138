/** Calls as they are typed for `cast`. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { FunctionFragment, Interface } from 'ethers';
import { Args } from '../../src/cli/command.js';
import { readTypedCall, readWei } from '../../src/files/typed-call.js';
import { refusal } from '../support/fixtures.js';
import { PAYEE } from '../support/payment.js';

const KNOWN = ['setFee(uint256 basisPoints)', 'mint(uint8)', 'mint(uint16)', 'mint(address to, uint256)'].map(
  (text) => FunctionFragment.from(text),
);
const read = (...words: string[]) => readTypedCall(words, KNOWN, 1n);
const encode = (signature: string, ...values: unknown[]) =>
  new Interface([`function ${signature}`]).encodeFunctionData(signature, values);
const refuses = (words: string[], message: RegExp) =>
  assert.throws(() => read(...words), refusal('INVALID_ARGUMENT', message), words.join(' '));

describe('a typed call', () => {
  it('takes each kind of value', () => {
    const cases: [string, string, unknown][] = [
      ['uint256', '030', 30],
      ['uint256', '1ether', 10n ** 18n],
      ['uint256', '1.5 gwei', 1_500_000_000],
      ['uint256', '1e18', 10n ** 18n],
      ['uint256', '4.2E1', 42],
      ['uint256', '25e-18 ether', 25],
      ['uint256', '1.000000000000000001ether', 10n ** 18n + 1n],
      ['uint256', '0x1e18', 7704],
      ['uint256', '0x10 gwei', 16_000_000_000],
      ['uint8', '0b101', 5],
      ['uint8', '0o17', 15],
      ['int8', '-128', -128],
      ['int8', '+127', 127],
      ['int256', '-0x10', -16],
      ['int256', '-1.5ether', -15n * 10n ** 17n],
      ['bool', 'false', false],
      ['bool', 'true', true],
      ['address', `eth:${PAYEE}`, PAYEE],
      ['address', PAYEE.slice(2), PAYEE],
      ['bytes', '0x', '0x'],
      ['bytes2', 'beef', '0xbeef'],
      ['string', '', ''],
      ['string', "it's [1, 2)\nor 1e18 ", "it's [1, 2)\nor 1e18"],
      ['string', '" a "', ' a '],
      ['string', `'"a"'`, '"a"'],
      ['uint8[]', '[ ]', []],
      [
        'uint8[2][]',
        '[[1, 2],[3,4,] ]',
        [
          [1, 2],
          [3, 4],
        ],
      ],
      ['string[]', `[a b , "c,]", '', f(x)]`, ['a b', 'c,]', '', 'f(x)']],
      ['address[]', `["${PAYEE}", eth:${PAYEE}]`, [PAYEE, PAYEE]],
      ['(string,uint256)', '(foo [bar], 2.5 gwei)', ['foo [bar]', 2_500_000_000]],
      [
        '(int8,(bool,bytes)[])[]',
        '[(-1, [(true, 0x12)]), (2, [])]',
        [
          [-1, [[true, '0x12']]],
          [2, []],
        ],
      ],
    ];
    for (const [type, word, value] of cases)
      assert.equal(read(`f(${type})`, word).data, encode(`f(${type})`, value), `${type} ${word}`);
  });

  it('refuses a value that it would have to guess at, and names its place', () => {
    const cases: [string, string, RegExp][] = [
      ['uint256', '1.5', /whole number/],
      ['uint256', '1e-1', /whole number/],
      ['uint256', '0.1234567891 gwei', /whole number/],
      ...['1,000', '1 000', '1eth', '1 constructor', '0x1ether', '0x', '1e9999', '--1', '.5ether'].map(
        (word): [string, string, RegExp] => ['uint256', word, /must be a number/],
      ),
      ['uint256', '1e78', /does not fit in uint256/],
      ['uint256', '-1', /does not fit/],
      ['int8', '128', /does not fit/],
      ['bytes', '', /empty\. For no bytes, write 0x/],
      ['bytes', '0x123', /whole bytes/],
      ['bytes32', '0x00', /32 bytes long/],
      ['bool', 'no', /true or false/],
      ['address', 'pool.eth', /ENS/],
      ['address', '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAeD', /checksum/],
      ['address', `sep:${PAYEE}`, /Sepolia/],
      ['string', '"a', /never closed/],
      ['string', '"a" b', /goes on after/],
      ['uint8[]', '[1] 2', /goes on after/],
      ['uint8[]', '1]', /list written as \[a, b\]/],
      ['uint8[]', '[1', /list written/],
      ['string[]', '[a,,b]', /list written/],
      ['string[]', '["a" "b"]', /list written/],
      ['uint8[2]', '[1]', /list of 2/],
      ['(uint8,bool)', '[1,true]', /list of 2, written as \(a, b\)/],
      ['(uint8,bool)', '(1,true,2)', /list of 2/],
      ['(uint8,bool)[]', '[(1,true),(256,true)]', /Item 2: Item 1: It does not fit in uint8/],
    ];
    for (const [type, word, message] of cases)
      refuses(
        [`f(bool, ${type} x)`, 'true', word],
        new RegExp(`^Argument 2 \\(.* x\\): .*${message.source}`),
      );
  });

  it('takes a signature in any of its forms, a known name, or calldata', () => {
    const data = encode('setFee(uint256)', 30);
    for (const head of [
      'setFee(uint)',
      'setFee(uint256)(bool,(uint8,bytes))',
      ' function setFee (uint256 fee) external payable returns (bool)',
      'setFee',
    ]) {
      const call = read(head, '30');
      assert.deepEqual([call.data, call.method?.inputs[0]?.name], [data, 'basisPoints'], head);
    }
    assert.equal(
      read('f(string memory s, bytes calldata)', 'a', '0x').data,
      encode('f(string,bytes)', 'a', '0x'),
    );
    assert.equal(read('pause()').data, '0x8456cb59');
    assert.equal(read('mint', PAYEE, '1').data, encode('mint(address,uint256)', PAYEE, 1));
    assert.deepEqual([read(data), read(data.slice(2)), read()], [{ data }, { data }, { data: '0x' }]);
  });

  it('refuses a function that it would have to guess at', () => {
    for (const head of [
      'f(uint256',
      'f(Order)',
      'f(uint7)',
      'f(uint8 uint8)',
      '(uint8)',
      'a b()',
      'f() 30',
      'f(())',
    ])
      refuses([head], /must be a signature/);
    for (const head of ['burn', '']) refuses([head], /with its types.*--abi/);
    refuses(['mint', '1'], /mint\(uint8\) or mint\(uint16\)\.$/);
    refuses(['setFee'], /setFee\(uint256\) takes 1 argument, not 0\.$/);
    refuses(['setFee', '1', 'ether'], /not 2\. Put quotes/);
    refuses(['0x8456cb59', '1'], /already holds/);
    refuses(['0x8456cb5'], /^The calldata: .*whole bytes/);
  });

  it('sends wei, unless there is a unit', () => {
    assert.deepEqual([readWei('7', '--value'), readWei('0.5ether', '--value')], [7n, 5n * 10n ** 17n]);
    for (const word of ['0.5', '-1'])
      assert.throws(() => readWei(word, '--value'), refusal('INVALID_ARGUMENT', /^--value: /));
  });

  it('keeps negative numbers apart from options', () => {
    const options = { memo: { value: 'text', help: '' } };
    const command = { operand: '<word>...', options, example: '', run: () => assert.fail() };
    const args = new Args('call', command, ['-5', '-1e-3 ether', '--memo', '-2%', '6', '--', '--memo']);
    assert.deepEqual([args.operands, args.get('memo')], [['-5', '-1e-3 ether', '6', '--memo'], '-2%']);
  });
});
