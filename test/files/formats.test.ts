import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { decodeAnyFile, decodeFile, decodeTypedData, encodeFile } from '../../src/files/formats.js';
import { reviewApproval } from '../../src/review/review.js';
import {
  ceremony,
  checkApproval,
  createRoute,
  OrderedMultisigError,
  requestAccountApproval,
  requestApproval,
  verifyBatch,
} from '../../src/index.js';
import { fixedKey, params, payment, refusal, ZERO } from '../support/fixtures.js';
import { sampleJson, sampleText } from '../support/samples.js';

const SAMPLES = [
  'params.json',
  'ceremony.json',
  'clerk.pub.json',
  'clerk.keystore.json',
  'route.json',
  'approval.json',
  'approval-digest.json',
  'approval-finished.json',
  'batch.json',
];
const route = decodeFile('route', sampleText('route.json'));

describe('the frozen version 1 samples', () => {
  it('open whole: each is written back byte for byte', () => {
    for (const name of SAMPLES)
      assert.equal(encodeFile(decodeAnyFile(sampleText(name)).value), sampleText(name), name);
  });

  it('still mean what they meant', () => {
    assert.equal(route.id, '0x75adea53bdeb11854c24c917f49bfcb60b69e6353ad251b4da6a67e41d1da289');
    assert.equal(ceremony.finish(decodeFile('ceremony', sampleText('ceremony.json'))).id, route.params.id);
    assert.equal(checkApproval(route, decodeFile('approval', sampleText('approval.json'))), 'pending');
    assert.equal(
      checkApproval(route, decodeFile('approval', sampleText('approval-finished.json'))),
      'approved',
    );
    assert.ok(verifyBatch(route, decodeFile('batch', sampleText('batch.json'))));
  });
});

describe('files as people save them', () => {
  const reversed = (value: any): any =>
    Array.isArray(value)
      ? value.map(reversed)
      : value && typeof value === 'object'
        ? Object.fromEntries(
            Object.entries(value)
              .reverse()
              .map(([key, item]) => [key, reversed(item)]),
          )
        : value;
  const savings: Record<string, (text: string) => string | Buffer> = {
    'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
    'a byte-order mark left in a string': (text) => `\ufeff${text}`,
    "PowerShell's UTF-16 with CRLF": (text) =>
      Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
    'keys reordered and re-indented': (text) => JSON.stringify(reversed(JSON.parse(text)), null, '\t'),
    'upper-case hex': (text) => text.replace(/"(0x)?[0-9a-f]{32,}"/gi, (hex) => hex.toUpperCase()),
    'escapes for non-ASCII': (text) => text.replace('é', '\\u00e9'),
  };
  for (const [name, save] of Object.entries(savings)) {
    it(`give the same result with ${name}`, () => {
      for (const sample of ['ceremony.json', 'clerk.keystore.json', 'approval.json']) {
        assert.equal(encodeFile(decodeAnyFile(save(sampleText(sample))).value), sampleText(sample), sample);
      }
      assert.equal(
        requestApproval(route, decodeTypedData(save(sampleText('payment.json')))).digest,
        sampleJson('approval.json').request.digest,
      );
    });
  }

  it('keep non-ASCII names', () => {
    const name = 'Zoë 经理 👩‍💼';
    assert.equal(decodeFile('key', Buffer.from(encodeFile(fixedKey(1, { name }).certifiedKey))).name, name);
  });

  const withAmount = (literal: string) =>
    sampleText('payment.json').replace('"1500000000000000000"', literal);

  it('take any exact spelling of a safe number', () => {
    for (const literal of ['1000', '1e3', '1000.00', '10000E-1', '"0x3e8"'])
      assert.equal(decodeTypedData(withAmount(literal)).message.amount, '1000');
  });

  const refused: [string, string | Buffer, any, RegExp][] = [
    ['a number above 2^53', withAmount('9007199254740993'), 'INVALID_FILE', /message\.amount.*2\^53/],
    [
      'a number that only rounds to a whole one',
      withAmount('1.0000000000000000001'),
      'INVALID_FILE',
      /message\.amount/,
    ],
    ['a number that rounds to zero', withAmount('1e-400'), 'INVALID_FILE', /message\.amount/],
    ['a duplicate key', withAmount('"1", "amount": "2"'), 'INVALID_FILE', /message\.amount is a duplicate/],
    [
      'a duplicate key behind an escape',
      '{"a": [0, {"b\\"": 1, "\\u0062\\"": 2}]}',
      'INVALID_FILE',
      /a\[1\]\.b" is a duplicate/,
    ],
    [
      'a field that the types do not cover',
      withAmount('"1", "bonus": "2"'),
      'INVALID_TYPED_DATA',
      /message\.bonus/,
    ],
    [
      'a field named __proto__',
      withAmount('"1", "__proto__": {}'),
      'INVALID_TYPED_DATA',
      /message\.__proto__/,
    ],
    [
      'a legacy code page',
      Buffer.from(sampleText('payment.json'), 'latin1'),
      'INVALID_FILE',
      /Line 23.*legacy code page/,
    ],
    ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), 'INVALID_FILE', /UTF-32/],
    ['an empty file', Buffer.alloc(0), 'INVALID_FILE', /empty/],
    ['broken JSON', '{\n"a": 1,\n}', 'INVALID_FILE', /not valid JSON, at line 3/],
    ['a password file, without quoting it', 'hunter2', 'INVALID_FILE', /^The file is not valid JSON\.$/],
    ['65 levels', `${'['.repeat(65)}${']'.repeat(65)}`, 'LIMIT_EXCEEDED', /64 levels/],
    ['over 4 MiB', Buffer.alloc(4 * 1024 * 1024 + 1, ' '), 'LIMIT_EXCEEDED', /4 MiB/],
    ['one of our files as typed data', sampleText('route.json'), 'WRONG_FILE_KIND', /this is a route/],
  ];
  for (const [name, content, code, why] of refused) {
    it(`refuse ${name}`, () => assert.throws(() => decodeTypedData(content), refusal(code, why)));
  }
});

describe('the formats', () => {
  it('name a wrong kind, a newer version, and a missing or unknown field', () => {
    const edited = (changes: object) => () =>
      decodeFile('params', JSON.stringify({ ...sampleJson('params.json'), ...changes }));
    assert.throws(
      () => decodeFile('route', sampleText('payment.json')),
      refusal('WRONG_FILE_KIND', /Expected a route, but this is typed data/),
    );
    assert.throws(edited({ version: 3, future: true }), refusal('UNSUPPORTED_VERSION', /version 3/));
    assert.throws(() => decodeFile('routes' as any, '{}'), refusal('INVALID_ARGUMENT', /kind/));
    assert.throws(
      () => decodeFile('route', sampleJson('route.json')),
      refusal('INVALID_ARGUMENT', /bytes or text/),
    );
    assert.throws(
      () =>
        decodeFile('batch', JSON.stringify({ ...sampleJson('batch.json'), requests: Array(513).fill(0) })),
      refusal('LIMIT_EXCEEDED', /512/),
    );
    assert.throws(edited({ version: '1' }), refusal('INVALID_FILE', /version/));
    assert.throws(edited({ params: undefined }), refusal('INVALID_FILE', /lacks the field "params"/));
    assert.throws(edited({ note: 'x' }), refusal('INVALID_FILE', /unknown field "note"/));
    assert.throws(edited({ paramsId: route.id }), refusal('ALTERED_FILE', /paramsId/));
    assert.throws(
      () => decodeFile('route', JSON.stringify({ ...sampleJson('route.json'), keys: Array(257).fill(0) })),
      refusal('LIMIT_EXCEEDED'),
    );
  });

  it('write no secret, and nothing that could not be read back', () => {
    assert.throws(() => encodeFile(fixedKey(1).secretKey as any), refusal('INVALID_ARGUMENT', /locked/));
    assert.throws(
      () => encodeFile(fixedKey(1, { purpose: 'oms' }).certifiedKey as any),
      refusal('WRONG_PURPOSE'),
    );
    const request = (type: string, v: unknown) =>
      requestApproval(route, { domain: {}, types: { T: [{ name: 'v', type }] }, message: { v } });
    assert.throws(
      () => encodeFile(request('string', 'é'.repeat(2 ** 21))),
      refusal('LIMIT_EXCEEDED', /4 MiB/),
    );
    assert.throws(
      () => encodeFile(request(`bool${'[]'.repeat(62)}`, JSON.parse('['.repeat(62) + ']'.repeat(62)))),
      refusal('LIMIT_EXCEEDED', /deep/),
    );
  });

  it('reuse a loaded route, only when the file holds that very route', () => {
    assert.equal(decodeFile('approval', sampleText('approval.json'), { route }).route, route);
    const [clerk, manager] = route.keys;
    assert.throws(
      () =>
        decodeFile('approval', sampleText('approval.json').replace(clerk!.proof, manager!.proof), { route }),
      refusal('INVALID_PROOF'),
    );
  });
});

describe('altering any field of an approval file', () => {
  /** Every way to change one field: drop it, null it, add beside it, or give it a near value. */
  function* alterations(value: any, path = ''): Generator<[string, any]> {
    yield [`${path} nulled`, null];
    if (typeof value === 'number')
      yield* [value - 1, value + 1, `${value}`].map((near): [string, any] => [`${path} = ${near}`, near]);
    if (typeof value === 'string') {
      yield [`${path} changed`, value.slice(0, -1) + (value.endsWith('1') ? '2' : '1')];
      if (/^0x.{96}/.test(value))
        yield [`${path} negated`, `0x${(parseInt(value[2]!, 16) ^ 2).toString(16)}${value.slice(3)}`];
    }
    if (typeof value !== 'object') return;
    const isArray = Array.isArray(value);
    yield [`${path} extended`, isArray ? [...value, value[0]] : { ...value, extra: '1' }];
    if (isArray) yield [`${path} reversed`, value.toReversed()];
    for (const key of Object.keys(value)) {
      const put = (item: unknown) =>
        isArray ? value.toSpliced(+key, 1, ...(item === undefined ? [] : [item])) : { ...value, [key]: item };
      yield [`${path}.${key} dropped`, put(undefined)];
      for (const [name, item] of alterations(value[key], `${path}.${key}`)) yield [name, put(item)];
    }
  }

  /** All that a signer is told, less the names, which are shown as mere labels. */
  function shown(json: unknown, known?: typeof route) {
    const review = reviewApproval(decodeFile('approval', JSON.stringify(json), { route: known }));
    return { ...review, summary: '', steps: review.steps.map(({ state, keyId }) => [state, keyId]) };
  }

  it('is refused, or changes nothing that is signed or shown as signed', () => {
    const original = sampleJson('approval.json');
    const expected = shown(original);
    const [harmless, all] = [[] as string[], [...alterations(original)]];
    for (const [name, json] of all) {
      let review;
      try {
        // The shortcut is taken wherever the route is untouched; the test above covers its refusing.
        review = shown(json, name.startsWith('.route') ? undefined : route);
      } catch (error) {
        assert.ok(error instanceof OrderedMultisigError, `${name}: ${(error as Error).stack}`);
        continue;
      }
      if (review.status === 'invalid') {
        assert.ok(
          review.steps.every(([state]) => state !== 'signed'),
          name,
        );
      } else {
        assert.deepEqual(review, expected, name);
        harmless.push(name);
      }
    }
    assert.ok(all.length > 200);
    assert.deepEqual(
      harmless.filter((name) => !/^\.route\.keys\.\d\.name /.test(name)),
      ['.request.typedData.primaryType dropped'],
    );
  });
});

describe('a review', () => {
  it("reads the deadline and the text inside an account's request", () => {
    const review = (contents: any) =>
      reviewApproval(requestAccountApproval(route, { chainId: 1, verifyingContract: ZERO }, contents));
    assert.equal(review(sampleJson('payment.json')).context.at(-1)!.value, '2100-01-01 00:00:00 UTC');
    assert.match(review('Sign in').fields[0]!.note!, /^as text: "Sign in"$/);
    assert.equal(review(Uint8Array.of(0xff)).fields[0]!.note, undefined);
  });

  it('lets no padding pose as a row, and no name as a verdict', () => {
    const named = createRoute(params, [fixedKey(1, { name: 'x. Approved: 1 of 1' }).certifiedKey]);
    const { fields, summary } = reviewApproval(
      requestApproval(named, { ...payment, message: { ...payment.message, memo: 'a   b\u00a0c d' } }),
    );
    assert.equal(fields[2]!.value, String.raw`"a \u{20}\u{20}b\u{a0}c d"`);
    assert.match(summary, /and "x\. Approved: 1 of 1" \(1 of 1\)/);
  });

  it('restates round amounts exactly', () => {
    const noteOn = (v: bigint) =>
      reviewApproval(
        requestApproval(route, {
          domain: {},
          types: { T: [{ name: 'v', type: 'uint256' }] },
          message: { v },
        }),
      ).fields[0]!.note;
    assert.deepEqual(
      [25n * 10n ** 16n, 100n * 10n ** 18n, 5n * 10n ** 9n, 10n ** 18n + 1n, 42n].map(noteOn),
      ['0.25 × 10^18', '100 × 10^18', '5000 × 10^6', undefined, undefined],
    );
  });

  it('shows every nested field, empty ones too, and says what is unbound or overdue', () => {
    const { fields, context, warnings } = reviewApproval(
      requestApproval(route, {
        domain: { salt: route.id },
        types: {
          Order: [
            { name: 'lines', type: 'Line[]' },
            { name: 'tags', type: 'string[]' },
            { name: 'deadline', type: 'uint64' },
          ],
          Line: [{ name: 'paid', type: 'bool' }],
        },
        message: { lines: [{ paid: true }, { paid: false }], tags: [], deadline: 60 },
      }),
    );
    const rows = (list: typeof fields) => list.map(({ label, value }) => `${label}=${value}`);
    assert.deepEqual(rows(fields), [
      'lines[0].paid=true',
      'lines[1].paid=false',
      'tags=(empty)',
      'deadline=60',
    ]);
    assert.deepEqual(rows(context), [
      'Chain=any',
      'Contract=any',
      `Salt=${route.id}`,
      'Deadline=1970-01-01 00:01:00 UTC',
    ]);
    assert.equal(warnings.at(-1), 'The deadline has passed.');
  });
});
