import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { concat, MaxUint256 } from 'ethers';
import fc from 'fast-check';
import { sharedAddresses } from '../../src/base/shared.js';
import { readingLines, showReview } from '../../src/cli/show.js';
import {
  documentTypedData,
  foldApprovals,
  requestAccountApproval,
  requestApproval,
  requestCancellation,
} from '../../src/index.js';
import { transferCall } from '../../src/requests/calls.js';
import { readBatch, readRequest } from '../../src/review/reading.js';
import { reviewApproval, reviewSigned } from '../../src/review/review.js';
import { tokensIn } from '../../src/review/sources.js';
import { showAddress, showAmount, showPeriod, showTime } from '../../src/review/words.js';
import { DIGEST, seeded, signAll, ZERO } from '../support/fixtures.js';
import {
  ACME,
  BOB,
  byOwners,
  call,
  CALL_ONLY_15,
  facts,
  MODULE,
  multiSend,
  OTHER,
  pack,
  pay,
  PERMIT2,
  readTx,
  route,
  SAFE,
  safeTx,
  sendPacked,
  signer,
  treasury,
  UNREADABLE,
  USDC,
  viaModule,
} from './requests.js';

describe('words', () => {
  const amountOf = (symbol: any, decimals: any, amount = 1_500_000n) =>
    showAmount(amount, USDC, '1', { tokens: new Map([[USDC, { symbol, decimals }]]) });

  it('gives exact amounts, or says that they are raw', () => {
    assert.equal(amountOf('USDC', 6, 250_000_000n), '250 USDC');
    assert.equal(amountOf('USDC', 0), '1,500,000 USDC');
    assert.equal(showAmount(10n ** 27n + 1n, ZERO, '1'), '1,000,000,000.000000000000000001 ETH');
    assert.equal(showAmount(5n, ZERO, '777'), '5 of the smallest units of the native coin');
    assert.equal(showAmount(5n, USDC, '1'), `5 of the smallest units of token ${USDC}`);
    for (const decimals of [undefined, -1, 1.5, 1e9])
      assert.equal(amountOf('USDC', decimals), '1,500,000 of the smallest units of USDC');
  });

  it('takes only a plain symbol, and tells twins apart', () => {
    for (const symbol of [
      '',
      'USDC to Acme',
      'USD\u0421',
      'USD₵',
      '\u212aNC',
      '$100',
      '000',
      '0x12',
      'A'.repeat(13),
      'A\n',
    ])
      assert.equal(amountOf(symbol, 6), `1.50 of token ${USDC}`);
    for (const symbol of ['USD₮0', 'USD₮', 'UNI-V2', 'USD+', '$MOON'])
      assert.equal(amountOf(symbol, 6), `1.50 ${symbol}`);
    assert.equal(amountOf('eth', 6), `1.50 eth (token ${USDC})`);
    const tokens = new Map([...facts.tokens, [OTHER, { symbol: 'usdc', decimals: 6 }]]);
    assert.equal(showAmount(10n ** 6n, USDC, '1', { tokens }), `1 USDC (token ${USDC})`);
  });

  it('shortens only an address in the book, and escapes its name', () => {
    assert.equal(showAddress(BOB, facts), BOB);
    assert.equal(showAddress(BOB, { names: new Map([[BOB, 'B\u202eob']]) }), 'B\\u{202e}ob (0x4444…4444)');
  });

  it('gives periods and times', () => {
    assert.deepEqual([604_800n, 2_592_000n, 3600n, 90n, 0n].map(showPeriod), [
      'a week',
      '30 days',
      'an hour',
      '90 seconds',
      '0 seconds',
    ]);
    assert.deepEqual([60n, MaxUint256].map(showTime), ['1970-01-01 00:01:00 UTC', 'never, in effect']);
  });
});

describe('a reading', () => {
  it('says a payment in a sentence, and quotes the memo', () => {
    assert.deepEqual(readRequest(viaModule([pay], 'a"\nWarning: b'), facts), {
      headline: 'Pay 1,250.50 USDC to Acme (0x3333…3333)',
      items: [],
      totals: [],
      notes: [
        `From the Safe ${SAFE}, on chain 1.`,
        String.raw`The sender's memo: "a\"\u{a}Warning: b"`,
        `The token ${USDC} calls itself USDC.`,
        'Effects were not checked.',
      ],
      warnings: [],
    });
    assert.equal(
      readRequest(viaModule([pay])).notes[1],
      `The token ${USDC} was not looked up, as there is no RPC. Its amounts are in its smallest units.`,
    );
  });

  it('leads a list with its totals, and with what they leave out', () => {
    const calls = [pay, pay, { to: BOB, value: 10n ** 18n, data: '0x' }];
    assert.equal(byOwners(...calls).headline, 'Make 3 payments totalling 2,501 USDC and 1 ETH');
    assert.deepEqual(readingLines(byOwners(pay, { ...pay, value: 10n ** 18n })), [
      'Make 1 call that cannot be read and 1 payment totalling 1,250.50 USDC',
      `  From the Safe ${SAFE}, on chain 1.`,
      `  The token ${USDC} calls itself USDC.`,
      '',
      '  1  Pay 1,250.50 USDC to Acme (0x3333…3333)',
      `  2  Make a call that cannot be read to ${USDC} (68 bytes, starting 0xa9059cbb), and send it 1 ETH`,
      '',
      'Total: 1,250.50 USDC in 1 payment',
      'Total: 1 ETH with 1 call that cannot be read',
      '',
      `Warning: Call 2 ${UNREADABLE}`,
    ]);
  });

  it('has a sentence for each known call', () => {
    const R = route.id;
    for (const [each, sentence] of [
      [call(USDC, 'transferFrom(address,address,uint256)', SAFE, BOB, 1e6), `Pay 1 USDC to ${BOB}`],
      [
        call(USDC, 'transferFrom(address,address,uint256)', OTHER, BOB, 1e6),
        `Move 1 USDC from ${OTHER} to ${BOB}`,
      ],
      [call(USDC, 'approve(address,uint256)', BOB, 1e6), `Let ${BOB} spend up to 1 USDC`],
      [call(USDC, 'increaseAllowance(address,uint256)', BOB, 1e6), `Let ${BOB} spend a further 1 USDC`],
      [
        call(USDC, 'setApprovalForAll(address,bool)', BOB, false),
        `Stop ${BOB} from taking every item of USDC`,
      ],
      [
        call(PERMIT2, 'approve(address,address,uint160,uint48)', USDC, BOB, 1e6, 60),
        `Let ${BOB} spend up to 1 USDC through Permit2 (expires: 1970-01-01 00:01:00 UTC)`,
      ],
      [
        call(SAFE, 'addOwnerWithThreshold(address,uint256)', BOB, 2),
        `Add ${BOB} as an owner, and set the threshold to 2`,
      ],
      [
        call(SAFE, 'removeOwner(address,address,uint256)', OTHER, BOB, 1),
        `Remove the owner ${BOB}, and set the threshold to 1`,
      ],
      [
        call(SAFE, 'swapOwner(address,address,address)', ACME, BOB, OTHER),
        `Replace the owner ${BOB} with ${OTHER}`,
      ],
      [call(SAFE, 'changeThreshold(uint256)', 3), "Set the owners' threshold to 3"],
      [call(SAFE, 'enableModule(address)', MODULE), `Switch on this Safe's OrderedSafeModule, ${MODULE}`],
      [call(SAFE, 'enableModule(address)', BOB), `Give the module ${BOB} full control of the Safe`],
      [call(SAFE, 'disableModule(address,address)', OTHER, BOB), `Switch off the module ${BOB}`],
      [call(SAFE, 'setGuard(address)', ZERO), "Remove the Safe's guard"],
      [call(SAFE, 'setModuleGuard(address)', BOB), `Make ${BOB} the Safe's module guard`],
      [call(SAFE, 'setFallbackHandler(address)', BOB), `Make ${BOB} the Safe's fallback handler`],
      [
        call(sharedAddresses.safeModule, 'createFor(address)', SAFE),
        `Deploy the OrderedSafeModule of the Safe ${SAFE}`,
      ],
      [call(MODULE, 'setRoute(bytes32)', R), `Make ${R} the main route`],
      [
        call(MODULE, 'setLimit(bytes32,address,uint128,uint48)', R, USDC, 5e9, 604_800),
        `Let route ${R} pay up to 5,000 USDC in a week`,
      ],
      [call(MODULE, 'removeLimit(bytes32,address)', R, ZERO), `Stop route ${R} from paying ETH`],
      [
        call(MODULE, 'moveLimit(bytes32,address,bytes32)', R, USDC, DIGEST),
        `Hand the limit for USDC from route ${R} to route ${DIGEST}`,
      ],
      [call(MODULE, 'setSubmitter(address,bool)', BOB, true), `Let ${BOB} submit approvals`],
      [call(MODULE, 'setOpen(bool)', true), 'Let anyone submit approvals'],
      [call(MODULE, 'cancel(bytes32,uint256)', R, 7), `Cancel the approval of route ${R} with nonce 7`],
    ]) {
      assert.equal(byOwners(each).headline, sentence);
    }
  });

  it("warns of a limit's period under an hour", () => {
    const warningsFor = (period: number) =>
      byOwners(
        call(MODULE, 'setLimit(bytes32,address,uint128,uint48)', DIGEST, USDC, 5e9, period),
      ).warnings.join();
    assert.match(warningsFor(60), /under an hour, so its limit comes to about 7,200,000 USDC a day/);
    for (const period of [0, 3600]) assert.doesNotMatch(warningsFor(period), /under an hour/);
  });

  it('reads only a canonical call, at the address where it has that meaning', () => {
    for (const each of [
      { ...pay, data: `${pay.data}00` },
      { ...pay, data: pay.data.slice(0, -2) },
      { ...pay, data: pay.data.replace('cbb00', 'cbb01') },
      { ...pay, to: ZERO },
      { ...pay, to: SAFE },
      { to: MODULE, value: 0n, data: call(MODULE, 'setOpen(bool)', true).data.replace(/1$/, '2') },
      call(OTHER, 'changeThreshold(uint256)', 1),
      call(OTHER, 'setRoute(bytes32)', DIGEST),
      call(OTHER, 'approve(address,address,uint160,uint48)', USDC, BOB, 1, 1),
      call(PERMIT2, 'approve(address,address,uint160,uint48)', ZERO, BOB, 1, 1),
    ])
      assert.deepEqual(byOwners(each).warnings, [`This ${UNREADABLE}`]);
  });

  it('warns of unlimited allowances and lost payments', () => {
    for (const each of [
      ...[MaxUint256, MaxUint256 - 1n, 2n ** 96n - 1n].map((n) =>
        call(USDC, 'approve(address,uint256)', BOB, n),
      ),
      call(USDC, 'increaseAllowance(address,uint256)', BOB, 2n ** 200n),
      call(USDC, 'setApprovalForAll(address,bool)', BOB, true),
      call(PERMIT2, 'approve(address,address,uint160,uint48)', USDC, BOB, 2n ** 160n - 1n, 0),
    ])
      assert.deepEqual(byOwners(each).warnings, [
        `This is an unlimited allowance: ${BOB} could take all of the Safe's holding of USDC.`,
      ]);
    assert.deepEqual(byOwners(transferCall(USDC, ZERO, 1n), transferCall(USDC, USDC, 1n)).warnings, [
      'Call 1 pays the empty address, 0x00…00, from which nothing comes back.',
      "Call 2 pays the token's own contract, where tokens are usually lost.",
    ]);
  });

  it('warns of a call that the module refuses, and of a lookalike', () => {
    const data = viaModule([pay]).typedData!;
    const changed = (message: object) =>
      reviewApproval(requestApproval(route, { ...data, message: { ...data.message, ...message } }));
    for (const to of [SAFE, MODULE, ZERO])
      assert.deepEqual(changed({ calls: [{ ...pay, to }] }).warnings, [
        'This is to the Safe, the contract that holds its rules, or the empty address. That is refused, so the whole approval will fail.',
      ]);
    const { reading, warnings, isDecoded } = changed({ safe: OTHER });
    assert.deepEqual([reading.headline, isDecoded], ['Approve typed data of the type "SafeCalls"', false]);
    assert.match(warnings.join(), /^This bears the name of OrderedSafeModule, but is not exactly/);
    assert.match(
      changed({ memo: 'x'.repeat(5000) }).reading.notes[1]!,
      /^The start of the sender's memo: "x{1000}"$/,
    );
  });

  it('gives every other request a headline', () => {
    const payment = { token: USDC, to: BOB, amount: 250e6, memo: '' };
    for (const [approval, headline] of [
      [
        treasury('Payment', 'address token,address to,uint256 amount,string memo', payment),
        `Pay 250 USDC to ${BOB}`,
      ],
      [
        treasury('RecoverRoute', 'bytes32 newRoute', { newRoute: DIGEST }),
        `Replace the main route with ${DIGEST}, by recovery`,
      ],
      [requestCancellation(viaModule([pay])), `Cancel this route's approval with nonce 7 at ${MODULE}`],
      [requestApproval(route, DIGEST), 'Approve a bare digest'],
      [
        requestApproval(route, documentTypedData({ name: 'a.pdf', size: 1, sha256: DIGEST })),
        'Approve the document "a.pdf"',
      ],
    ] as const) {
      assert.equal(readRequest(approval, facts).headline, headline);
    }
  });
});

describe('a SafeTx', () => {
  it("is the domain's Safe's, also inside ERC-7739", () => {
    const contents = safeTx(multiSend([pay, multiSend([pay])]));
    const approval = requestAccountApproval(route, { chainId: 1, verifyingContract: OTHER }, contents);
    const { headline, notes, warnings } = readRequest(approval, facts);
    assert.deepEqual(
      [headline, notes[0], warnings],
      ['Make 2 payments totalling 2,501 USDC', `From the Safe ${SAFE}, on chain 1.`, []],
    );
    assert.deepEqual(tokensIn(approval), [USDC]);
  });

  it('is not read under another domain, or with an unknown operation', () => {
    for (const { warnings } of [readTx(pay, { name: 'x' }), readTx({ ...pay, operation: 2 })])
      assert.match(warnings.join(), /^This is named SafeTx, but/);
  });

  it('claims nothing for a delegatecall to other code', () => {
    const { headline, items, warnings } = readTx(multiSend([pay], OTHER));
    assert.deepEqual(
      [headline, items],
      [`Give the code at ${OTHER} full control of the Safe, by delegatecall`, []],
    );
    assert.match(warnings.join(), /^This is a delegatecall/);
  });

  it('knows that MultiSend 1.5 takes the zero address for the Safe', () => {
    const change = call(ZERO, 'changeThreshold(uint256)', 1);
    assert.equal(readTx(multiSend([change], CALL_ONLY_15)).headline, "Set the owners' threshold to 1");
    assert.deepEqual(readTx(multiSend([change])).warnings, [`This ${UNREADABLE}`]);
  });

  it('does not read packing that is malformed, too deep or too long', () => {
    const good = multiSend([pay]);
    for (const tx of [
      { ...good, operation: 0 },
      { ...good, data: `${good.data}${'00'.repeat(32)}` },
      { ...good, data: good.data.replace(/0$/, '1') },
      sendPacked(`${pack([pay])}00`),
      sendPacked(pack([pay]).slice(0, -2)),
      multiSend([{ ...pay, operation: 2 }]),
      multiSend([good], CALL_ONLY_15),
      [1, 2, 3, 4].reduce((inner) => multiSend([inner]), good),
      sendPacked(concat(Array(1001).fill(pack([pay])))),
    ])
      assert.deepEqual(readTx(tx).warnings, [`This ${UNREADABLE}`]);
  });

  it('never throws on changed bytes', () => {
    const { data, ...tx } = multiSend([pay, multiSend([pay])]);
    fc.assert(
      fc.property(fc.integer({ min: 2, max: data.length - 1 }), fc.constantFrom(...'018f'), (i, digit) => {
        assert.match(
          readTx({ ...tx, data: data.slice(0, i) + digit + data.slice(i + 1) }).headline,
          /^(Make|Pay|Give) /,
        );
      }),
      seeded(100),
    );
  });

  it('warns of a gas refund', () => {
    const { headline, warnings } = readTx({ ...pay, gasPrice: 1e6, gasToken: USDC, baseGas: 50_000 });
    assert.equal(headline, 'Pay 1,250.50 USDC to Acme (0x3333…3333), and pay a gas refund');
    assert.deepEqual(warnings, [
      'The Safe also pays a gas refund to whoever sends it, which is in no total: up to 1 USDC for each unit of gas used, and for 50,000 units more.',
    ]);
  });
});

describe('a review', () => {
  const batchOf = (...requests: any[]) =>
    foldApprovals(
      route,
      requests.map((request) => signAll(request, [signer])),
    );

  it('totals a batch, and counts what is in no total', () => {
    const batch = batchOf(viaModule([pay]), viaModule([pay, pay]), requestApproval(route, DIGEST));
    const { lines } = showReview(reviewSigned(batch, { facts }));
    assert.equal(
      lines[0],
      'A batch of 3 approvals: 1 request that is in no total and 3 payments totalling 3,751.50 USDC',
    );
    assert.deepEqual(readBatch(batch, facts).totals, ['3,751.50 USDC in 3 payments']);
  });

  it("applies one chain's facts to no batch that spans two", () => {
    const batch = batchOf(viaModule([pay]), viaModule([pay], '', 10n));
    assert.deepEqual(
      readBatch(batch, facts).totals,
      [1, 10].map(
        (chain) => `1,250,500,000 of the smallest units of token ${USDC} on chain ${chain} in 1 payment`,
      ),
    );
    assert.doesNotMatch(JSON.stringify(reviewSigned(batch, { facts })), /USDC|Acme/);
  });

  it('keeps the raw fields one step away, and shows each warning once', () => {
    const review = reviewApproval(viaModule([{ ...pay, data: '0x1234' }]), { facts });
    const [short, raw] = [false, true].map((raw) => showReview(review, { raw }).lines.join('\n')) as [
      string,
      string,
    ];
    assert.match(short, /--raw[^]*Chain +1[^]*Contract[^]*Deadline[^]*Digest/);
    assert.doesNotMatch(short, /calls\[0\]/);
    assert.match(raw, /calls\[0\]\.data +0x1234/);
    assert.equal(short.split(UNREADABLE).length, 2);
  });
});
