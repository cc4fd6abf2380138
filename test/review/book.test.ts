/** An edition's typed data and its review, with no chain. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { getAddress, toBeHex } from 'ethers';
import { openBook } from '../../src/chain/lifecycle/book.js';
import { whyDead } from '../../src/chain/registry/verdict.js';
import { explainChange, Pins } from '../../src/inbox/client/pins.js';
import { bookTypedData, requestApproval, type Hex } from '../../src/index.js';
import { BOOK_LIMITS, NO_ENTRIES } from '../../src/requests/book.js';
import { editionIn } from '../../src/requests/kinds.js';
import { inBookNames, withBook } from '../../src/review/book.js';
import { readRequest } from '../../src/review/reading.js';
import { reviewApproval } from '../../src/review/review.js';
import { DIGEST, refusal, ROOT, signAll } from '../support/fixtures.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { call, viaModule } from './requests.js';

const at = (byte: string) => getAddress(`0x${byte.repeat(20)}`) as Hex;
const [account, ACME, THIEF, USDC] = [{ chainId: '1', address: at('12') }, at('34'), at('56'), at('78')];
const clerk = standardKey(1, 'clerk');
const route = routeOf([clerk], [1, 1]);
const payees = [{ name: 'Acme', address: ACME }];
const book = {
  ...NO_ENTRIES,
  account,
  number: 1,
  payees,
  routeId: route.id,
  editions: [],
  isFormer: false,
  isHearsay: false,
};
const dataOf = (entries: object) => bookTypedData({ account, number: 2, ...entries });
const read = (entries: object, facts: object = { book }) =>
  readRequest(requestApproval(route, dataOf(entries)), facts);

describe('an edition', () => {
  it('names its account and no contract, and is no edition with one', () => {
    const typedData = dataOf({ payees });
    assert.deepEqual(editionIn({ typedData })?.account, account);
    assert.equal(typedData.domain.verifyingContract, undefined);
    assert.equal(
      editionIn({ typedData: { ...typedData, domain: { ...typedData.domain, verifyingContract: ACME } } }),
      undefined,
    );
  });

  it('refuses names that deceive or have two answers, and holds as many as it says', () => {
    for (const name of ['', ' Acme', 'Ac\u200bme', 'Acme (0x3434…3434)', 'a'.repeat(65)])
      assert.throws(
        () => dataOf({ payees: [{ name, address: ACME }] }),
        refusal('INVALID_ARGUMENT', /cannot be a name/),
      );
    for (const other of [
      { name: 'ACME', address: THIEF },
      { name: 'Other', address: ACME },
    ])
      assert.throws(() => dataOf({ payees: [...payees, other] }), refusal('INVALID_ARGUMENT', /two entries/));
    const many = (length: number) => ({
      tokens: Array.from({ length }, (_, i) => ({
        symbol: `T${i}`.padEnd(64, 'x'),
        address: toBeHex(i + 1, 20),
        decimals: 6,
      })),
    });
    assert.equal(
      editionIn({ typedData: dataOf(many(BOOK_LIMITS.entries)) })?.tokens.length,
      BOOK_LIMITS.entries,
    );
    assert.throws(() => dataOf(many(BOOK_LIMITS.entries + 1)), refusal('LIMIT_EXCEEDED'));
  });

  it('shows what changes, or every entry to a reader with no verified book', () => {
    const next = { payees: [...payees, { name: 'Bolt', address: THIEF }] };
    assert.deepEqual([read(next).items, read(next).warnings], [[`Add the payee "Bolt": ${THIEF}`], []]);
    assert.deepEqual(read({}).items, [`Remove the payee "Acme": ${ACME}`]);
    for (const facts of [{}, { book: { ...book, isHearsay: true } }])
      assert.equal(read(next, facts).items.length, 2);
    assert.match(
      read(next, { book: { ...book, routeId: toBeHex(1, 32), isFormer: true } }).items.join(),
      /Keep the payee "Acme"/,
    );
  });

  it('warns of a name that moves, of look-alikes, of a wrong token and of a used number', () => {
    const beside = (name: string, address: string) => ({ payees: [...payees, { name, address }] });
    const tokens = [{ symbol: 'USDC', address: USDC, decimals: 18 }];
    const ann = (n: number) => [{ name: 'Ann', keyId: toBeHex(n, 32) }];
    const cases: [object, RegExp, object?][] = [
      [{ payees: [{ name: 'Acme', address: THIEF }] }, /"Acme" moves to another address/],
      [{ people: ann(2) }, /"Ann" moves to another key/, { book: { ...book, people: ann(1) } }],
      [beside('Acrne', THIEF), /looks like the payee "Acme"/],
      [beside('\u0410cme', THIEF), /looks like the payee "Acme"/],
      [beside('Bolt', `0x3434${'0'.repeat(32)}3434`), /address of the payee "Bolt" looks like/],
      [
        { tokens },
        /18 decimals here, but .* 6 decimals/,
        { tokens: new Map([[USDC, { symbol: 'USDC', decimals: 6 }]]) },
      ],
      [{ tokens }, /was not looked up/],
      [{ number: 1 }, /in conflict/],
    ];
    for (const [entries, pattern, facts] of cases)
      assert.match(read(entries, facts).warnings.join(), pattern);
  });

  it('warns of an edition that will not count, of an ABI that will not be used, and of a book in conflict', () => {
    const editions = [payees, []].map((payees) => requestApproval(route, dataOf({ number: 1, payees })));
    const cases: [object, RegExp, object?][] = [
      [{ isFormer: true }, /no longer the account's current one/],
      [{ routeId: toBeHex(1, 32) }, /by another route/],
      [{ number: 3 }, /verified edition 3 already/],
      [{ account: { ...account, address: THIEF } }, /not for your team's account/],
      [{ editions }, /book is in conflict: 2 finished editions/],
      [
        {},
        /ABI of "Pool" cannot be read/,
        { contracts: [{ name: 'Pool', address: USDC, abi: ['function ('] }] },
      ],
    ];
    for (const [held, pattern, entries = {}] of cases)
      assert.match(read(entries, { book: { ...book, ...held } }).warnings.join(), pattern);
  });
});

describe("a book's ABI", () => {
  const contracts = [
    { name: 'Pool', address: USDC, abi: ['function setFee(uint256 fee)'] },
    { name: 'Vault', address: at('9a'), abi: ['function setFee(uint256 percent)'] },
  ];
  const facts = withBook({}, { ...book, contracts }, '1');
  const reading = (each: object) => readRequest(viaModule([each]), facts);
  const setFee = (to: string) => call(to, 'setFee(uint256)', 30);

  it('reads calls to its own contract, and to no other', () => {
    assert.match(reading(setFee(USDC)).headline, /setFee\(fee: 30\) on Pool/);
    assert.match(reading(setFee(at('9a'))).headline, /setFee\(percent: 30\) on Vault/);
    for (const to of [THIEF, ACME]) {
      assert.doesNotMatch(reading(setFee(to)).headline, /setFee/);
      assert.match(reading(setFee(to)).warnings.join(), /cannot be read/);
    }
  });

  it("goes by an inner call's own target", () => {
    const zero = toBeHex(0, 32);
    const through = (timelock: string, to: string) =>
      JSON.stringify(
        reading(
          call(
            timelock,
            'execute(address,uint256,bytes,bytes32,bytes32)',
            to,
            0,
            setFee(to).data,
            zero,
            zero,
          ),
        ),
      );
    assert.match(through(THIEF, USDC), /fee: 30/);
    assert.doesNotMatch(through(USDC, THIEF), /setFee/);
  });
});

describe("a key's label", () => {
  const facts = { book: { ...book, people: [{ name: 'Ann', keyId: clerk.certifiedKey.id }] } };
  const approval = requestApproval(route, DIGEST);

  it("is called one, or gives way to the book's name, in who is next and whose key is revoked", () => {
    assert.match(
      reviewApproval(approval).summary,
      /clerk \(1 of 1\) signs next, by the route file's own labels\.$/,
    );
    assert.match(reviewApproval(approval, { facts }).summary, /and Ann \(1 of 1\) signs next\.$/);
    const reason = whyDead('active', route.keys)!;
    assert.match(reason, /signed by clerk \(the route file's own label for 0x/);
    assert.match(inBookNames(reason, signAll(approval, [clerk]), facts), /signed by Ann, and a key/);
  });

  it('is treated alike in a change of route', () => {
    const [pins, impostor] = [new Pins(new URL('http://localhost')), standardKey(2, 'Ann')];
    pins.add(route);
    const change = pins.changeIn(routeOf([impostor], [1, 1]))!;
    assert.match(change.summary, /It is Ann, by the route file's own labels\./);
    const stranger = `the new key ${impostor.certifiedKey.id}`;
    assert.equal(
      explainChange(change, facts),
      `You have not used this route before. It is ${stranger}. The one that you know is Ann. One key joins: ${stranger}. One key leaves: Ann.`,
    );
  });
});

describe('the stored book', () => {
  const text = readFileSync(`${ROOT}test/samples/book-1.json`, 'utf8');
  const open = (stored: string) =>
    openBook(account, { store: { getItem: () => stored, setItem: () => assert.fail() } });

  it('opens as version 1 wrote it', async () => {
    const { number, payees: found, isFormer } = (await open(text))!;
    assert.deepEqual([number, found, isFormer], [1, payees, false]);
  });

  it('is refused if it is altered, or from a newer release', async () => {
    await assert.rejects(open(text.replace('Acme', 'Acne')), refusal('ALTERED_FILE'));
    await assert.rejects(open(text.replace('"version": 1', '"version": 2')), refusal('UNSUPPORTED_VERSION'));
  });

  it('takes no edition that lacks a signature', async () => {
    const record = JSON.parse(text);
    Object.assign(record.routes[0].editions[0], { signed: 0, signature: null });
    await assert.rejects(open(JSON.stringify(record)), refusal('ALTERED_FILE', /did not approve/));
  });

  it("takes no other route's edition", async () => {
    const record = JSON.parse(text);
    record.routeInForce = record.routes[0].routeId = toBeHex(1, 32);
    await assert.rejects(open(JSON.stringify(record)), refusal('ALTERED_FILE', /did not approve/));
  });

  it("takes no other account's edition", async () => {
    const stored = JSON.stringify({ ...JSON.parse(text), account: `eip155:1:${THIEF}` });
    const store = { getItem: () => stored, setItem: () => assert.fail() };
    await assert.rejects(
      openBook({ ...account, address: THIEF }, { store }),
      refusal('ALTERED_FILE', /did not approve/),
    );
  });
});
