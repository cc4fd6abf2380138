import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { concat, getAddress, getBytes, MaxUint256, toBeHex, toUtf8Bytes } from 'ethers';
import { sharedAddresses } from '../../src/base/shared.js';
import { describeApproval } from '../../src/chain/lifecycle/describe.js';
import { recapLines } from '../../src/cli/show.js';
import { decodeFile, encodeFile } from '../../src/files/index.js';
import {
  createRoute,
  documentTypedData,
  foldApprovals,
  requestAccountApproval,
  requestApproval,
  requestCancellation,
  resumeApproval,
  signApproval,
} from '../../src/index.js';
import { transferCall } from '../../src/requests/calls.js';
import { struct } from '../../src/requests/shapes.js';
import { readBatch, readOwnerCalls, readRequest } from '../../src/review/reading.js';
import { reviewApproval } from '../../src/review/review.js';
import { holding, payeesIn } from '../../src/review/sources.js';
import { DOMAIN_FIELDS } from '../../src/typed-data/typed-data.js';
import { DIGEST, fixedKey, params, refusal, signAll, ZERO } from '../support/fixtures.js';
import { routeOf, standardKey } from '../support/quorum.js';
import {
  ACME,
  BOB,
  byOwners,
  call,
  facts,
  MODULE,
  multiSend,
  OTHER,
  pay,
  PERMIT2,
  route,
  SAFE,
  safeTx,
  signer,
  terms,
  treasury,
  USDC,
  viaModule,
} from './requests.js';

const account = { name: 'OrderedAccount', version: '1', chainId: 1, verifyingContract: OTHER };
const forAccount = (contents: any) => requestAccountApproval(route, account, contents);
const read = (approval: any, more = {}) => readRequest(approval, { ...facts, ...more });
const batchOf = (...requests: any[]) =>
  foldApprovals(
    route,
    requests.map((each) => signAll(each, [signer])),
  );
const typed = (verifyingContract: string, types: Record<string, string>, message: object) => ({
  domain: { name: 'App', chainId: 1, verifyingContract },
  types: Object.fromEntries(Object.entries(types).map(([name, fields]) => [name, struct(fields)])),
  message: message as any,
});

/** It has just these warnings, in this order. */
function warns({ warnings }: { warnings: readonly string[] }, ...patterns: RegExp[]) {
  assert.equal(warnings.length, patterns.length, warnings.join('\n'));
  patterns.forEach((pattern, i) => assert.match(warnings[i]!, pattern));
}

describe('a personal message', () => {
  const personal = (prefixed: string) => ({
    domain: account,
    types: { PersonalSign: struct('bytes prefixed') },
    message: { prefixed },
  });
  const after = (text: string) => concat([toUtf8Bytes(`\x19Ethereum Signed Message:\n${text}`)]);
  const transfer = concat(['0x1901', DIGEST, DIGEST]);

  it('is shown as text, with no warning', () => {
    for (const text of ['', '7 days', '1'.repeat(10), `Sign in as ${BOB}`, 'Café\n'.repeat(200)]) {
      const reading = read(signAll(forAccount(text), [signer]));
      warns(reading);
      assert.equal(reading.notes.length, text.length > 100 ? 1 : 0);
    }
    assert.equal(
      read(forAccount('Hi\n"you"')).headline,
      String.raw`Sign the message "Hi\u{a}\"you\"" for the account ${OTHER}`,
    );
  });

  it('has a warning if it could stand for something else', () => {
    warns(read(forAccount(getBytes(DIGEST))), /as long as a hash/);
    warns(read(forAccount('ground until it reads as a text.')), /as long as a hash/);
    for (const bytes of [getBytes(transfer), Uint8Array.of(1, 2)])
      warns(read(forAccount(bytes)), /is not text/);
    for (const hash of [DIGEST, `${BigInt(DIGEST)}`, Buffer.alloc(32, 0xfb).toString('base64')])
      warns(read(forAccount(`Approve ${hash}`)), /holds a hash/);
  });

  it('is refused without its exact prefix, however it is dressed, though its file opens', () => {
    const wrapped = {
      domain: { ...account, verifyingContract: BOB },
      types: {
        ...personal('').types,
        TypedDataSign: [{ name: 'contents', type: 'PersonalSign' }, ...DOMAIN_FIELDS],
      },
      message: { contents: { prefixed: transfer }, ...account, salt: DIGEST },
    };
    const padded = {
      ...personal(transfer),
      types: { Unused: [], PersonalSign: [{ type: 'bytes', name: 'prefixed' }] },
      primaryType: 'PersonalSign',
    };
    const malformed = [
      transfer,
      '0x',
      ...['', '3ab', '1ab', '02ab', 'ab'].map(after),
      concat(['0x00', after('1a')]),
    ];
    for (const data of [...malformed.map(personal), wrapped, padded]) {
      const why = refusal('INVALID_TYPED_DATA', /not an EIP-191 personal message/);
      assert.throws(() => requestApproval(route, data), why);
      const stored = decodeFile('approval', encodeFile(resumeApproval(route, data, { signed: 0 })), {
        route,
      });
      assert.throws(() => signApproval(stored, signer.secretKey), why);
      warns(read(stored), /not a personal message/);
    }
  });
});

describe('what cannot be interpreted', () => {
  it('has a warning from describeApproval, as in the review', async () => {
    const digest = requestApproval(route, DIGEST);
    for (const approval of [
      digest,
      treasury('Ship', 'uint256 order', { order: 1 }),
      forAccount(viaModule([pay]).typedData),
    ]) {
      const reading = await describeApproval(approval);
      assert.match(reading.warnings[0]!, /bare digest|up to the app|were not read/);
      assert.deepEqual(reading.warnings, reviewApproval(approval).warnings);
    }
    warns(await describeApproval(batchOf(viaModule([pay]), digest)), /^Approval 2: This is a bare digest/);
  });

  it('has its raw bytes and its spender named', () => {
    const order = typed(
      BOB,
      { Order: 'Leg[] legs,bytes none,string memo,address spender', Leg: 'bytes32 id' },
      { legs: [{ id: DIGEST }], none: '0x', memo: DIGEST, spender: ACME },
    );
    warns(read(forAccount(order)), /up to the app/, /in legs\[0\]\.id and memo\./, /hand power to Acme/);
    warns(
      read(forAccount(typed(SAFE, { SafeMessage: 'bytes message' }, { message: DIGEST }))),
      /in the name of a Safe/,
      /in message/,
    );
  });

  it('includes a document under any domain but ours', () => {
    const document = documentTypedData({ name: 'a.pdf', size: 1, sha256: DIGEST });
    warns(read(requestApproval(route, document)));
    warns(
      read(requestApproval(route, { ...document, domain: { ...document.domain, verifyingContract: BOB } })),
      /up to the app/,
      /sha256/,
    );
  });
});

describe('a permit', () => {
  const { deadline } = terms;
  const erc2612 = { Permit: 'address owner,address spender,uint256 value,uint256 nonce,uint256 deadline' };
  const permit = { owner: OTHER, spender: BOB, value: 1e6, nonce: 0, deadline };
  const grant = { token: USDC, amount: 1e6 };
  const details = { ...grant, expiration: 60, nonce: 0 };
  const PermitDetails = 'address token,uint160 amount,uint48 expiration,uint48 nonce';
  const TokenPermissions = 'address token,uint256 amount';
  const rest = 'address spender,uint256 nonce,uint256 deadline';
  const once = { permitted: grant, spender: BOB, nonce: 0, deadline };
  const allowance = new RegExp(`is an allowance: ${BOB} could take 1 USDC`);

  it('says who may take how much, bare or wrapped', () => {
    const cases: [any, string, ...RegExp[]][] = [
      [typed(USDC, erc2612, permit), `Let ${BOB} spend up to 1 USDC`, allowance],
      [
        typed(
          USDC,
          { Permit: 'address holder,address spender,uint256 nonce,uint256 expiry,bool allowed' },
          { holder: OTHER, spender: BOB, nonce: 0, expiry: 0, allowed: true },
        ),
        `Let ${BOB} spend any amount of USDC`,
        /unlimited/,
        /never, in effect/,
      ],
      ...['Transfer', 'Receive'].map((verb): [any, string, RegExp] => [
        typed(
          USDC,
          {
            [`${verb}WithAuthorization`]:
              'address from,address to,uint256 value,uint256 validAfter,uint256 validBefore,bytes32 nonce',
          },
          { from: OTHER, to: BOB, value: 1e6, validAfter: 0, validBefore: deadline, nonce: DIGEST },
        ),
        `Pay 1 USDC to ${BOB}`,
        /cheque/,
      ]),
      [
        typed(
          PERMIT2,
          { PermitSingle: 'PermitDetails details,address spender,uint256 sigDeadline', PermitDetails },
          { details, spender: BOB, sigDeadline: deadline },
        ),
        `Let ${BOB} spend up to 1 USDC through Permit2 (expires: 1970-01-01 00:01:00 UTC)`,
        allowance,
      ],
      [
        typed(
          PERMIT2,
          { PermitBatch: 'PermitDetails[] details,address spender,uint256 sigDeadline', PermitDetails },
          { details: [details, details], spender: BOB, sigDeadline: deadline },
        ),
        'Make 2 allowances',
        allowance,
        /^Item 2/,
      ],
      [
        typed(PERMIT2, { PermitTransferFrom: `TokenPermissions permitted,${rest}`, TokenPermissions }, once),
        `Let ${BOB} take up to 1 USDC once, through Permit2`,
        allowance,
      ],
      [
        typed(
          PERMIT2,
          {
            PermitBatchWitnessTransferFrom: `TokenPermissions[] permitted,${rest},Order witness`,
            TokenPermissions,
            Order: 'uint8 n',
          },
          { ...once, permitted: [grant], witness: { n: 1 } },
        ),
        `Let ${BOB} take up to 1 USDC once, through Permit2`,
        allowance,
        /own terms/,
      ],
    ];
    for (const [data, headline, ...patterns] of cases) {
      for (const approval of [requestApproval(route, data), forAccount(data)]) {
        assert.equal(read(approval).headline, headline);
        warns(read(approval), ...patterns);
      }
    }
  });

  it('is not read away from Permit2, or for the zero address', () => {
    for (const data of [
      typed(BOB, { PermitTransferFrom: `TokenPermissions permitted,${rest}`, TokenPermissions }, once),
      typed(ZERO, erc2612, permit),
    ])
      warns(read(forAccount(data)), /up to the app/, new RegExp(`hand power to ${BOB}`));
  });
});

describe('a call', () => {
  const R = route.id;

  it('that hands over power says who gets it', () => {
    for (const [each, who] of [
      [call(USDC, 'approve(address,uint256)', BOB, 1), BOB],
      [call(USDC, 'increaseAllowance(address,uint256)', BOB, 1), BOB],
      [call(PERMIT2, 'approve(address,address,uint160,uint48)', USDC, BOB, 1, 1), BOB],
      [call(USDC, 'transferFrom(address,address,uint256)', OTHER, BOB, 1), OTHER],
      [call(USDC, 'transferFrom(address,address,uint256)', SAFE, BOB, 1), 'NFT'],
      [call(SAFE, 'addOwnerWithThreshold(address,uint256)', BOB, 2), BOB],
      [call(SAFE, 'removeOwner(address,address,uint256)', OTHER, BOB, 1), BOB],
      [call(SAFE, 'swapOwner(address,address,address)', ACME, OTHER, BOB), BOB],
      [call(SAFE, 'changeThreshold(uint256)', 3), 'any 3 of the owners'],
      [call(SAFE, 'enableModule(address)', BOB), BOB],
      [call(SAFE, 'disableModule(address,address)', OTHER, BOB), BOB],
      [call(SAFE, 'setGuard(address)', BOB), BOB],
      [call(SAFE, 'setGuard(address)', ZERO), 'removes'],
      [call(SAFE, 'setModuleGuard(address)', BOB), BOB],
      [call(SAFE, 'setFallbackHandler(address)', BOB), BOB],
      [call(MODULE, 'setRoute(bytes32)', R), R],
      [call(MODULE, 'setLimit(bytes32,address,uint128,uint48)', R, USDC, 1, 86_400), R],
      [call(MODULE, 'moveLimit(bytes32,address,bytes32)', R, USDC, DIGEST), DIGEST],
      [call(MODULE, 'setSubmitter(address,bool)', BOB, true), BOB],
      [call(MODULE, 'setOpen(bool)', true), 'anyone'],
      [call(sharedAddresses.registry, 'revokeKey(bytes32)', DIGEST), DIGEST],
    ] as const)
      warns(byOwners(each), new RegExp(who));
  });

  it('that only takes power back has no warning', () => {
    const none = call(USDC, 'approve(address,uint256)', BOB, 0);
    warns(
      byOwners(
        none,
        call(USDC, 'setApprovalForAll(address,bool)', BOB, false),
        call(MODULE, 'removeLimit(bytes32,address)', R, USDC),
        call(MODULE, 'setSubmitter(address,bool)', BOB, false),
        call(MODULE, 'setOpen(bool)', false),
      ),
    );
    // Unless it may be of an NFT's item 0.
    warns(readOwnerCalls(SAFE, '1', [none]), /is an allowance/);
  });

  it("that changes a Treasury's route names the signers from the reader's own copy", async () => {
    const [bo, cy] = ['bo', 'cy'].map((name, i) => fixedKey(2 + i, { name }).certifiedKey);
    const next = createRoute(params, [signer.certifiedKey, { quorum: 1, keys: [bo!, cy!] }]);
    for (const type of ['ReplaceRoute', 'RecoverRoute', 'ReplaceRecoveryRoute']) {
      const approval = treasury(type, 'bytes32 newRoute', { newRoute: next.id });
      warns(read(approval), /Check who they are/);
      warns(await describeApproval(approval, { routes: [next] }), /\(clerk → 1 of bo and cy\)\.$/);
    }
  });

  it('to the shared registry is read', () => {
    const people = ['ann', 'bo', 'cy'].map((name, i) => standardKey(i + 1, name));
    const [known, [a, b, c]] = [
      routeOf(people, [1, 1], [1, 2]),
      people.map((each) => each.certifiedKey),
    ] as const;
    const callsTo = (to: string) => [
      call(to, 'registerKey(bytes,address,bytes)', a!.publicKey.toBytes('evm'), a!.controller, a!.proof),
      call(to, 'createRoute(bytes32[])', [a!.id, DIGEST]),
      call(to, 'createQuorumRoute((uint256,bytes32[])[])', [
        [1, [a!.id]],
        [1, [b!.id, c!.id]],
      ]),
      call(to, 'refreshRoute(bytes32)', known.id),
      call(to, 'revokeKey(bytes32)', b!.id),
    ];
    const reading = readOwnerCalls(SAFE, '1', callsTo(sharedAddresses.registry), {
      routes: new Map([[known.id, known]]),
    });
    assert.equal(reading.headline, 'Make 1 revocation of a key and 4 entries in the registry');
    assert.deepEqual(reading.items, [
      `Register the key ${a!.id} (ann), which ${a!.controller === ZERO ? 'nobody' : a!.controller} may revoke`,
      `Register the route ann → ${DIGEST}`,
      'Register the route ann → 1 of bo and cy',
      `Refresh the registry's record of route ${known.id} (ann → 1 of bo and cy)`,
      `Revoke the key ${b!.id} (bo)`,
    ]);
    warns(reading, /^Call 5 cannot be undone/);
    const list = callsTo(sharedAddresses.registry)[1]!;
    const odd = [
      { ...list, data: `${list.data}00` },
      call(list.to, 'createRoute(bytes32[])', Array(257).fill(DIGEST)),
    ];
    for (const each of [...callsTo(BOB), ...odd]) warns(byOwners(each), /cannot be read/);
  });
});

describe('a payment', () => {
  const to = (payee: any, token: any = USDC) => viaModule([transferCall(token, payee, 1n)]);
  const having = (...tokens: [string, string | undefined, number?][]) => ({
    tokens: new Map(tokens.map(([address, symbol, decimals]) => [address, { symbol, decimals }])),
  });
  const alike = getAddress(`0x333${'ab'.repeat(17)}333`);

  it('has no warning if it is plain, with or without a node', () => {
    for (const approval of [to(ACME), to(BOB), to(ACME, ZERO)]) {
      warns(read(approval));
      warns(readRequest(approval));
    }
    warns(read(to(ACME), having([USDC, 'USD₮0', 6])));
  });

  it('warns of a payee that is a token, or another dead end', () => {
    warns(read(to(BOB), { payees: new Map([[BOB, { isToken: true }]]) }), /itself a token/);
    warns(readRequest(viaModule([pay, transferCall(OTHER, USDC, 1n)])), /^Call 2 .* itself a token/);
    warns(readBatch(batchOf(to(ACME), to(USDC, OTHER))), /^Approval 2: .* itself a token/);
    for (const payee of [MODULE, sharedAddresses.registry]) warns(read(to(payee)), /cannot pay anything out/);
  });

  it('warns of whatever was past the bounds of a look-up', () => {
    const calls = Array.from({ length: 513 }, (_, i) => ({ to: toBeHex(i + 1, 20), value: 1n, data: '0x' }));
    const approval = requestApproval(route, safeTx(multiSend(calls)));
    const payees = new Map(payeesIn(approval).map((payee) => [payee, { isToken: false }]));
    warns(read(approval, { payees }), /^Call 513 .* too many payees/);
    warns(read(to(ACME, OTHER)), /too many tokens/);
  });

  it('warns of an address that looks like one that the reader knows', () => {
    warns(read(to(alike)), new RegExp(`looks like Acme in your address book, but is not: that is ${ACME}`));
    warns(read(to(alike), { names: new Map([...facts.names, [alike, 'Acme too']]) }));
    warns(read(to(getAddress(`0x33${'ab'.repeat(17)}a333`))));
    warns(read(to(getAddress(`0x1111${'ab'.repeat(16)}1111`))), /the Safe's own address/);
    warns(
      byOwners(call(SAFE, 'addOwnerWithThreshold(address,uint256)', alike, 1)),
      /controls/,
      /looks like Acme/,
    );
    warns(read(to(BOB, alike), having([alike, 'A', 6])), /^The token .* looks like Acme/);
  });

  it('warns of a token that is none, or passes for another', () => {
    warns(read(to(ACME), having([USDC, 'APE'])), /may be an NFT/);
    warns(read(to(ACME), having([USDC, 'USD\u0421', 6])), /look-alike/);
    warns(read(to(ACME), having([USDC, 'ETH', 18])), /may be a fake/);
    warns(
      read(to(ACME), { names: new Map([[BOB, 'usdc']]) }),
      new RegExp(`in your address book that is ${BOB}`),
    );
    const twins = { ...having([USDC, 'USD₮0', 6], [OTHER, 'USDTO', 6]), names: new Map([[USDC, 'Tether']]) };
    warns(
      read(viaModule([pay, { ...pay, to: OTHER }, { ...pay, to: OTHER }]), twins),
      new RegExp(`^The token ${OTHER} .* fake`),
    );
  });

  it('warns of a deadline more than a year away', () => {
    const data = to(ACME).typedData!;
    const until = (deadline: bigint) =>
      requestApproval(route, { ...data, message: { ...data.message, deadline } });
    warns(read(until(terms.deadline + 360n * 86_400n)));
    for (const deadline of [terms.deadline + 370n * 86_400n, MaxUint256])
      warns(read(until(deadline)), /more than a year/);
    warns(readRequest(requestCancellation(until(MaxUint256)), holding([until(MaxUint256)], {})));
  });
});

describe('a cancellation', () => {
  const approval = viaModule([transferCall(ZERO, BOB, 10n ** 18n)]);
  const cancellation = requestCancellation(approval);

  it('says what it cancels, if the reader has that', async () => {
    const reading = await describeApproval(cancellation, { cancels: [approval, approval, cancellation] });
    assert.equal(
      reading.headline,
      `Cancel this route's approval with nonce 7 at ${MODULE}: Pay 1 ETH to ${BOB}`,
    );
    warns(reading);
    const byNonce = [call(MODULE, 'cancel(bytes32,uint256)', route.id, 7)];
    warns(readOwnerCalls(SAFE, '1', byNonce), /only a nonce/);
    warns(readOwnerCalls(SAFE, '1', byNonce, holding([approval], {})));
  });

  it('takes no other approval for that, and lets no decoy stand for it', async () => {
    const data = approval.typedData!;
    const others = [
      requestApproval(route, { ...data, message: { ...data.message, nonce: 8 } }),
      requestApproval(createRoute(params, [fixedKey(2).certifiedKey]), data),
      viaModule([pay], '', 10n),
      treasury('Ship', 'uint256 order', { order: 1 }),
    ];
    warns(await describeApproval(cancellation, { cancels: others }), /only a nonce/);
    const shared = await describeApproval(cancellation, { cancels: [viaModule([pay]), approval] });
    warns(shared, /share a nonce.*smallest units/, /share a nonce.*1 ETH/);
    assert.doesNotMatch(shared.headline, /Pay/);
  });
});

describe('beside the question', () => {
  it('stand the headline and the worst few warnings, wherever they were in the list', () => {
    const calls = Array(200)
      .fill(pay)
      .fill(transferCall(USDC, ZERO, 1n), 0, 9);
    const lines = recapLines(
      read(viaModule(calls.with(136, call(USDC, 'approve(address,uint256)', BOB, 10n ** 30n)))),
    );
    assert.match(lines[0]!, /^Make 1 allowance and 199 payments/);
    assert.match(lines[1]!, new RegExp(`^Warning: Call 137 is an allowance: ${BOB}`));
    assert.deepEqual(lines.slice(6), ['Warning: Read the 5 other warnings above.']);
  });
});
