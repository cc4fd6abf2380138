/** Calls that the reader's own ABIs read. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { FunctionFragment, Interface, MaxUint256, ZeroHash } from 'ethers';
import { describeApproval } from '../../src/chain/lifecycle/describe.js';
import { readingLines } from '../../src/cli/show.js';
import { decodeAbi } from '../../src/files/abi.js';
import { foldApprovals, requestApproval } from '../../src/index.js';
import { readRequest } from '../../src/review/reading.js';
import { DIGEST, refusal, signAll } from '../support/fixtures.js';
import {
  ACME,
  address,
  BOB,
  call,
  MODULE,
  OTHER,
  pay,
  PERMIT2,
  route,
  SAFE,
  safeTx,
  signer,
  UNREADABLE,
  USDC,
  viaModule,
} from './requests.js';

const POOL = address(6);
const SET_FEE = 'setFee(uint256 basisPoints)';
const setFee = call(POOL, SET_FEE, 30);
const addressBook = [{ address: ACME, name: 'Acme', chainId: undefined }];
const read = (calls: any, ...abis: any[]) =>
  describeApproval(viaModule([calls].flat()), { abis, addressBook });
const readAs = (signature: string, ...args: unknown[]) => read(call(POOL, signature, ...args), [signature]);
const json = JSON.parse(
  new Interface([
    `function ${SET_FEE}`,
    'event Fee(uint256 indexed)',
    'error No()',
    'constructor(uint8)',
  ]).formatJson(),
);

describe("the reader's ABI", () => {
  it('names a call in every form, with a note and no warning, and only for that reader', async () => {
    const approval = viaModule([setFee]);
    for (const abi of [
      json,
      { abi: json },
      new Interface(json),
      new Interface(json).format(),
      new Interface(json).fragments,
    ]) {
      const { headline, notes, warnings } = await describeApproval(approval, { abis: [abi] });
      assert.deepEqual([headline, warnings], [`Call setFee(basisPoints: 30) on ${POOL}`, []]);
      assert.match(notes[1]!, /from your own ABI. Nothing shows that/);
      assert.deepEqual((await describeApproval(approval)).warnings, [`This ${UNREADABLE}`]);
    }
  });

  it('shows short arguments on a line, with names from the book and text escaped', async () => {
    const { headline, details } = await readAs(
      'f((address to, int8[2] ticks) leg, string, uint256 cap, bool on)',
      [ACME, [-1, 2]],
      'a") on\n',
      10n ** 18n,
      true,
    );
    assert.equal(
      headline,
      `Call f(leg: {to: Acme (0x3333…3333), ticks: [-1, 2]}, "a\\") on\\u{a}", cap: 1000000000000000000 (1 × 10^18), on: true) on ${POOL}`,
    );
    assert.equal(details, undefined);
  });

  it('lays long ones out in rows, alone and in a batch', async () => {
    const signature = 'split((address to, uint16 share)[] legs, uint8[] none, address)';
    const args = [[BOB, OTHER, USDC].map((to, i) => [to, i]), [], BOB];
    const reading = await readAs(signature, ...args);
    assert.equal(reading.headline, `Call split(…) on ${POOL}`);
    const legs = [BOB, OTHER, USDC].flatMap((to, i) => [
      `    [${i}]:`,
      `      to: ${to}`,
      `      share: ${i}`,
    ]);
    assert.deepEqual(reading.details, [
      'The arguments of split:',
      '  legs:',
      ...legs,
      '  none: []',
      `  #3: ${BOB}`,
    ]);
    assert.ok(readingLines(reading).includes('        share: 2'));

    const members = [1n, 10n].map((chainId) =>
      signAll(viaModule([call(POOL, signature, ...args)], '', chainId), [signer]),
    );
    const batch = await describeApproval(foldApprovals(route, members), { abis: [[signature]] });
    assert.equal(batch.headline, 'A batch of 2 approvals: 2 calls read by your ABI');
    assert.deepEqual(batch.details!.slice(0, 2), ['Approval 1:', '  The arguments of split:']);
    assert.match(batch.notes.join(), /from your own ABI/);
  });

  it('warns of what is too long to show', async () => {
    for (const [type, value] of [
      ['uint8[]', Array(600).fill(1)],
      ['string', 'a'.repeat(5000)],
    ] as const) {
      const { details, warnings } = await readAs(`f(${type} x)`, value);
      assert.ok(details!.length <= 502 && details!.every((row) => row.length < 1100));
      assert.match(warnings.join(), /^This is too long to be shown in full/);
    }
  });

  it('says and totals a value', async () => {
    const { items, totals } = await read([setFee, { ...setFee, value: 10n ** 18n }], json);
    assert.equal(items[1], `Call setFee(basisPoints: 30) on ${POOL}, and send it 1 ETH`);
    assert.deepEqual(totals, ['1 ETH with 1 call read by your ABI']);
  });

  it('reads inner calls', async () => {
    const { headline, warnings } = await read(call(POOL, 'multicall(bytes[])', [setFee.data]), json);
    assert.deepEqual(
      [headline, warnings],
      [`Make 1 call to ${POOL} by multicall: Call setFee(basisPoints: 30) on ${POOL}`, []],
    );
  });

  it('warns of bytes, hashes, powers and look-alikes, and of nothing else', async () => {
    for (const [signature, args, warning] of [
      [
        'run((bytes hook)[] steps)',
        [[['0x'], [pay.data]]],
        /^This carries bytes that cannot be read, in steps\[1\].hook\./,
      ],
      ['setRoot(bytes32)', [DIGEST], /^This carries bytes that cannot be read, in #1\./],
      ['setGovernor(address a)', [ACME], /^This may hand over a power to Acme/],
      ['set(address[] operators)', [[ACME]], /^This may hand over a power to Acme/],
      ['setRoute(bytes32 id)', [DIGEST], /^This may hand over a power, going/],
      ['setTreasury(address to)', [`0x3333${'0'.repeat(32)}3333`], /looks like Acme/],
      ['setTreasury(address to, bytes data, bytes32 salt)', [BOB, '0x', ZeroHash], /^$/],
      ['setAdminFee(uint8 fee)', [1], /^$/],
    ] as const)
      assert.match((await readAs(signature, ...args)).warnings.join(), warning, signature);
  });

  it('reads only a canonical encoding', async () => {
    for (const data of [`${setFee.data}00`, setFee.data.slice(0, -2)])
      assert.deepEqual((await read({ ...setFee, data }, json)).warnings, [`This ${UNREADABLE}`]);
  });

  it('changes nothing about a selector or a contract that we know', async () => {
    const abi = [
      'many_msg_babbage(bytes1 tip)',
      'approve(address nobody, uint256 nothing)',
      'renounceOwnership()',
      SET_FEE,
    ];
    for (const each of [
      pay,
      call(USDC, abi[0]!, '0x01'),
      call(USDC, abi[1]!, BOB, MaxUint256),
      { ...call(USDC, abi[1]!, BOB, 1), value: 1n },
      call(POOL, abi[2]!),
      { ...setFee, to: PERMIT2 },
    ])
      assert.deepEqual(await read(each, abi), await read(each));
    for (const to of [SAFE, MODULE]) {
      const approval = requestApproval(route, safeTx({ ...setFee, to }));
      assert.deepEqual((await describeApproval(approval, { abis: [abi] })).warnings, [`This ${UNREADABLE}`]);
    }
    // As if someone had ground a name with this selector.
    const enable = call(OTHER, 'enableModule(address)', BOB);
    const functions = new Map([[enable.data.slice(0, 10), [FunctionFragment.from('ping(address)')]]]);
    assert.deepEqual(readRequest(viaModule([enable]), { functions }).warnings, [`This ${UNREADABLE}`]);
  });
});

describe('two ABIs', () => {
  it('that give a selector two signatures read nothing, in either order', async () => {
    const abis = [['burn(uint256)'], ['collate_propagate_storage(bytes16)']];
    for (const each of [abis, abis.toReversed()]) {
      const { headline, warnings } = await read(call(POOL, 'burn(uint256)', 0), ...each);
      assert.match(headline, /cannot be read/);
      assert.match(warnings[1]!, /your ABIs disagree: .*collate_propagate_storage/);
    }
  });

  it("that differ in arguments' names show none, unless one only has fewer", async () => {
    const range = call(POOL, 'f((uint8,uint8)[])', [[1, 2]]);
    const named = ['f((uint8 min, uint8 max)[] all)'];
    const { headline, warnings } = await read(range, named, ['f((uint8 max, uint8 min)[] all)']);
    assert.equal(headline, `Call f([{1, 2}]) on ${POOL}`);
    assert.match(warnings.join(), /disagree: f\(\(uint8 min, uint8 max\)\[\] all\) and f\(\(uint8 max/);
    const agreed = await read(range, ['f((uint8,uint8 _Max)[])'], named, named);
    assert.deepEqual([agreed.headline, agreed.warnings], [`Call f(all: [{min: 1, max: 2}]) on ${POOL}`, []]);
  });
});

describe('an ABI file', () => {
  const entry = (type: string) => ({ type: 'function', name: 'f', inputs: [{ name: 'x', type }] });

  it('may be an artifact with a deep syntax tree, old entries and types that ethers lacks', () => {
    const ast = JSON.parse('['.repeat(200) + ']'.repeat(200));
    const abi = [
      ...json,
      { name: 'old', inputs: [], constant: false, payable: true },
      { type: 'receive' },
      entry('function'),
    ];
    const functions = decodeAbi(Buffer.from(`\ufeff${JSON.stringify({ abi, ast })}`, 'utf16le'));
    assert.deepEqual(
      functions.map(({ name, payable }) => [name, payable]),
      [
        ['setFee', false],
        ['old', true],
      ],
    );
  });

  it('is refused with its cause', async () => {
    for (const [content, cause] of [
      [{ bytecode: '0x' }, /An ABI is a list/],
      [[], /no functions/],
      [[null], /^Entry 1 of the ABI is not/],
      [[...json, { type: 'function', name: 'f' }], /^Entry 5 of the ABI, "f", is not/],
      [[{ ...entry('bool'), name: 'a\u202eb' }], /"a\\u\{202e\}b"/],
      [[{ ...entry('bool'), inputs: [{ name: 'to: Acme, x', type: 'bool' }] }], /^Entry 1/],
      ...['uint7', 'tuple', 'bool[0]', `bool${'[]'.repeat(16)}`].map((type) => [[entry(type)], /^Entry 1/]),
      [['f(()[] x)'], /^Entry 1/],
    ] as [unknown, RegExp][])
      assert.throws(() => decodeAbi(JSON.stringify(content)), refusal('INVALID_FILE', cause));
    assert.throws(() => decodeAbi('[{},]'), refusal('INVALID_FILE'));
    assert.throws(() => decodeAbi(JSON.stringify(Array(10_001).fill('f()'))), refusal('LIMIT_EXCEEDED'));
    await assert.rejects(read(setFee, ...json), refusal('INVALID_ARGUMENT', /^abis\[0\]: An ABI is a list/));
    await assert.rejects(
      describeApproval(viaModule([setFee]), { abis: { abi: json } as any }),
      refusal('INVALID_ARGUMENT', /list of ABIs/),
    );
  });
});
