import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { computeAddress, TypedDataEncoder } from 'ethers';
import fc from 'fast-check';
import { toHex } from '../../src/curve/bytes.js';
import { decodeFile, decodeTypedData, encodeFile, restoreKey } from '../../src/files/index.js';
import { parseJson } from '../../src/files/json.js';
import { decrypt, readEncrypted } from '../../src/files/secret-storage.js';
import { requestApproval } from '../../src/index.js';
import { reviewApproval } from '../../src/review/review.js';
import { hashTypedData } from '../../src/typed-data/typed-data.js';
import { caseText } from '../support/cases.js';
import { refusal, seeded, ZERO } from '../support/fixtures.js';
import { sampleText } from '../support/samples.js';

const route = decodeFile('route', sampleText('route.json'));
const PAY = '0x557ecaf55de52bb08f8cc401f79e0f98a49c8c2603970e2bd25b1e321be229a2';
const payText: string = JSON.parse(caseText('json-string.json'));
const pay = JSON.parse(payText);

function read(input: unknown) {
  const [warnings, paths] = [[] as string[], [] as string[]];
  const typedData = decodeTypedData(typeof input === 'string' ? input : JSON.stringify(input), {
    onWarning: (warning, path) => (warnings.push(warning), paths.push(path)),
  });
  return { typedData, digest: hashTypedData(typedData), warnings, paths };
}

describe('typed data that other tools take', () => {
  const known: [string, string, string[]][] = [
    [
      'extra-field',
      '0xbddf6ebaf92734c6268211d129179157d73005356db3c77ce978538da7c2ddab',
      ['message.totalOriginalConsiderationItems'],
    ],
    ['colon-in-type', '0xf032177b9fe28d7e519546565c4e344f094085356173ecd162b647f09817ed2f', []],
    ['big-number', '0x3d052a01a4ece3389812cfb909936142862cf26a7537580cf53213ecba0e6f1e', []],
    ['json-string', PAY, []],
  ];
  for (const [name, digest, paths] of known) {
    it(`gives their digest for ${name}, in an approval that opens again`, () => {
      const result = read(caseText(`${name}.json`));
      assert.deepEqual([result.digest, result.paths], [digest, paths]);
      assert.equal(
        decodeFile('approval', encodeFile(requestApproval(route, result.typedData))).digest,
        digest,
      );
    });
  }

  it('names each unsigned field once, wherever it is', () => {
    const order = JSON.parse(caseText('extra-field.json'));
    order.message.offer.push(order.message.offer[0]);
    const { digest } = read(order);
    order.message.offer[0]['a\nb'] = 1;
    order.types.OfferItem[0].internalType = 'enum';
    const result = read({ ...order, note: 'x', domain: { ...order.domain, salt: route.id, url: 'x' } });
    assert.equal(result.digest, digest);
    assert.deepEqual(result.paths.toSorted(), [
      'domain.salt',
      'domain.url',
      'message.offer[]."a\\u{a}b"',
      'message.totalOriginalConsiderationItems',
      'note',
      'types.OfferItem[].internalType',
    ]);
    assert.throws(
      () => read({ ...pay, message: { y: 1 } }),
      refusal('INVALID_TYPED_DATA', /message\.x is missing/),
    );
  });

  it('leaves nothing out unless someone listens', () => {
    const text = caseText('extra-field.json');
    const approval = JSON.parse(encodeFile(requestApproval(route, read(text).typedData)));
    approval.request.typedData.message.totalOriginalConsiderationItems = '1';
    for (const work of [
      () => decodeTypedData(text),
      () => requestApproval(route, JSON.parse(text)),
      () => decodeFile('approval', JSON.stringify(approval)),
    ])
      assert.throws(work, refusal('INVALID_TYPED_DATA', /totalOriginal/));
  });

  it('finds it in every ordinary wrapping', () => {
    const { domain, types, message } = pay;
    const request = { method: 'eth_signTypedData_v4', params: [ZERO, payText] };
    for (const wrapped of [
      [ZERO, payText],
      [pay, ZERO],
      [pay],
      [domain, { Pay: types.Pay }, message],
      { jsonrpc: '2.0', id: 1, ...request },
      { id: 1, topic: 'a', params: { request, chainId: 'eip155:1' } },
      { typedData: pay },
      { data: payText },
      { domain, types, value: message },
      { account: ZERO, ...pay },
      JSON.stringify(JSON.stringify(payText)),
    ]) {
      const { digest, warnings } = read(wrapped);
      assert.deepEqual([digest, warnings], [PAY, []]);
    }
  });

  it('refuses what is not one piece of typed data, and says what it is', () => {
    const refused: [unknown, any, RegExp][] = [
      [[pay, pay], 'WRONG_FILE_KIND', /list of 2/],
      [[pay, pay, pay], 'WRONG_FILE_KIND', /list of 3/],
      [{ data: pay, typedData: pay }, 'INVALID_FILE', /could be in/],
      [{ method: 'personal_sign', params: [payText, ZERO] }, 'WRONG_FILE_KIND', /another method/],
      [[{ type: 'string', name: 'a', value: 'b' }], 'WRONG_FILE_KIND', /first eth_signTypedData/],
      [[payText.replace('"x":1', '"x":1,"x":2')], 'INVALID_FILE', /duplicate/],
      [caseText('domain-only.json'), 'INVALID_TYPED_DATA', /approves nothing/],
      [caseText('not-typed-data.json'), 'WRONG_FILE_KIND', /Safe Transaction Builder.*oms pay --calls/],
    ];
    for (const [input, code, why] of refused) assert.throws(() => read(input), refusal(code, why));
  });

  it('takes a large number only if a double holds it exactly', () => {
    const withX = (literal: string) => read(payText.replace('"x":1', `"x":${literal}`)).typedData.message.x;
    assert.deepEqual(['1.5e18', '1E22', '9007199254740992', '0.0'].map(withX), [
      `${15n * 10n ** 17n}`,
      `${10n ** 22n}`,
      `${2n ** 53n}`,
      '0',
    ]);
    for (const literal of ['1e23', '1000000000000000001', '1152921504606847000', '1e400', '1.5'])
      assert.throws(() => withX(literal), refusal('INVALID_FILE', /message\.x/), literal);
    assert.throws(() => parseJson('[1e18]'), refusal('INVALID_FILE', /2\^53/));
  });

  it('takes blank bytes for none, and names what is hidden in others', () => {
    const text = caseText('bytes-blank.json');
    assert.match(read(text).digest, /^0x66f0fd9ae549ef4c/);
    assert.equal(decodeTypedData(text).message.x, '0x');
    assert.throws(() => read(text.replace('"bytes"', '"bytes1"')), refusal('INVALID_TYPED_DATA'));
    assert.throws(
      () => read(text.replace('"x":""', '"x":"0x\u200b"')),
      refusal('INVALID_TYPED_DATA', /message\.x is no bytes\. It holds an invisible character, U\+200B\.$/),
    );
  });

  it('warns of uint, and hashes it as ethers does', () => {
    const { domain, types, message } = JSON.parse(caseText('uint-alias.json'));
    const { digest, warnings } = read(caseText('uint-alias.json'));
    assert.equal(digest, TypedDataEncoder.hash(domain, { Pay: types.Pay }, message));
    assert.match(warnings.join(), /^types\.Pay\.x has the type uint, which is signed as uint256/);
  });
});

describe('odd names', () => {
  const named = (struct: string, name: string, inner = 'Inner') => ({
    domain: {},
    types: { [struct]: [{ name, type: `${inner}[]` }], [inner]: [] },
    message: { [name]: [] },
  });

  it('are shown quoted and escaped', () => {
    const review = reviewApproval(requestApproval(route, named('Log in\u001b2J', 'a.b  c\n', 'x\u202e')));
    assert.deepEqual(
      [review.type, review.fields[0]!.label, review.fields[0]!.type],
      [String.raw`"Log in\u{1b}2J"`, String.raw`"a.b \u{20}c\u{a}"`, String.raw`"x\u{202e}"[]`],
    );
  });

  it('draw a warning among nested structs, where tools disagree', () => {
    assert.deepEqual(read(named('A', 'a b', 'B:C')).paths, ['types."B:C"']);
  });

  it('are refused where the type string would be ambiguous', () => {
    const names = [
      ['A(', 'a'],
      ['A)', 'a'],
      ['A,B', 'a'],
      ['A[]', 'a'],
      ['', 'a'],
      ['A', 'a)B('],
      ['A', ''],
      ['A', '\ud800'],
      ['A', 'a', 'B c'],
    ];
    for (const [struct, name, inner] of names)
      assert.throws(
        () => requestApproval(route, named(struct!, name!, inner)),
        refusal('INVALID_TYPED_DATA', /ambiguous|name of 1 to|not a type/),
      );
  });
});

describe('text that is not JSON', () => {
  it('is refused with its line and cause, and is not quoted', () => {
    const faults: [string, number, RegExp][] = [
      ['{\n// hunter2\n"a": 1}', 2, /comments/],
      ['{"a": "//",\r\n\r\n"b": 1 /* hunter2 */}', 3, /comments/],
      ['```json\n{"a": 1}\n```', 1, /Markdown fence/],
      ['hunter2:\n{"a": 1}', 1, /text before/],
      ['{"a": [{}, []],\n"b": NaN}', 2, /NaN/],
      ['{"a":\n-Infinity}', 2, /Infinity/],
      ['{"a": True}', 1, /Python/],
      ["{'a': 'hunter2'}", 1, /straight double quotes/],
      ['{\nhunter2: 1}', 2, /key in double quotes/],
      ['{"a": 10n}', 1, /bigint/],
      ['{"a": [1,\n]}', 2, /comma stands/],
      ['{"a": 1\n"b": 2}', 2, /expected a comma/],
      ['{"a":\u00a01}', 1, /invisible/],
      ['{"a": "C:\\hunter2"}', 1, /backslash/],
      ['{"a": "hunter2\n}', 1, /not closed/],
      ['{"a": 1,\n', 2, /cut off/],
      ['{"a": 1}\n{"a": 2}', 2, /more after/],
    ];
    for (const [text, line, cause] of faults) {
      assert.throws(
        () => parseJson(text),
        (error: any) =>
          refusal('INVALID_FILE', cause)(error) &&
          error.message.includes(`line ${line}:`) &&
          !error.message.includes('hunter2'),
        text,
      );
    }
    assert.throws(() => parseJson('#hunter2'), { message: 'The file is not valid JSON.' });
  });

  it('is never faulted in the valid part before the fault', () => {
    fc.assert(
      fc.property(fc.jsonValue({ maxDepth: 4 }), (value) => {
        const text = `{"a": ${JSON.stringify(value)},\n"b": NaN}`;
        assert.throws(() => parseJson(text), refusal('INVALID_FILE', /line 2: JSON has no NaN/));
      }),
      seeded(200),
    );
  });
});

describe('a wallet with scrypt r = 1 and p = 8', () => {
  const wallet = JSON.parse(caseText('wallet-r1p8.json'));

  it('opens', async () => {
    const key = await decrypt(readEncrypted(wallet.crypto), Buffer.from('pw'), {});
    assert.equal(computeAddress(toHex(key)).toLowerCase(), `0x${wallet.address}`);
  });

  it('refuses a key that fails the MAC', async () => {
    const cheap = { ...wallet.crypto, kdfparams: { ...wallet.crypto.kdfparams, n: 2 ** 16, p: 1 } };
    await assert.rejects(decrypt(readEncrypted(cheap), Buffer.from('pw'), {}), refusal('WRONG_PASSWORD'));
  });
});

describe('a recovery phrase as people write it down', () => {
  const key = decodeFile('key', caseText('numbered-phrase.pub.json'));
  const numbered = caseText('numbered-phrase.txt');
  const words = numbered.match(/[a-z]+/g)!;
  const restore = (text: string) => restoreKey(key.params, text, key).certifiedKey.id;

  it('restores its key', () => {
    for (const text of [
      numbered,
      words.map((word, i) => `${i + 1})${word}`).join(' '),
      words.map((word, i) => `Word ${i + 1}: ${word}`).join('\r\n'),
      words
        .slice(0, 12)
        .map((word, i) => `| ${i + 1} | ${word} | ${i + 13} | ${words[i + 12]} |`)
        .join('\n'),
      `# My key\n\`\`\`text\n${words.map((word) => `• ${word}`).join('\n')}\n\`\`\``,
      `Recovery phrase: "${words.join(',\u200b')}".`,
      JSON.stringify(words),
    ])
      assert.equal(restore(text), key.id);
  });

  it('gives a mistyped word by its number alone', () => {
    assert.throws(() => restore(numbered.replace('penalty', 'pena1ty')), {
      message: "Word 7 of the recovery phrase is not on BIP-39's English list.",
    });
    assert.throws(() => restore(numbered.replace('wing', 'wign').replace('pizza', 'piza')), {
      message: "Words 2, 12 of the recovery phrase are not on BIP-39's English list.",
    });
  });
});
