import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { decodeAddressBook, namesOn } from '../../src/files/address-book.js';
import { decodePayments } from '../../src/files/payments.js';
import { MAX_CALLS } from '../../src/requests/calls.js';
import { caseText } from '../support/cases.js';
import { refusal, ZERO } from '../support/fixtures.js';

const A = '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed';
const B = `0x${'22'.repeat(20)}` as const;
const T = `0x${'33'.repeat(20)}`;
const HEADER = 'token_type,token_address,receiver,amount,id';

describe('a list of payments', () => {
  const plain = `${HEADER}\nerc20,${T},${A},1250.50,\nnative,,${B},2,\n`;
  const forms: [string, string | Uint8Array, number?, number?][] = [
    ['as CSV Airdrop has it', plain],
    ['with a byte-order mark and CRLF', Buffer.from(`\ufeff${plain.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16 with tabs', Buffer.from(`\ufeff${plain.replaceAll(',', '\t')}`, 'utf16le')],
    ['with a sep line and decimal commas', `sep=;\n${plain.replaceAll(',', ';').replace('1250.', '1.250,')}`],
    [
      'in another order and case',
      `Value,RECEIVER,Token Address\n"1,250.50",${A.toLowerCase()},${T}\n2,${B},native`,
    ],
    ['with titles and empty rows', `Pay, May\n\n${plain.replace('\nnative', '\n,,,,\nnative')}`, 4, 6],
    [
      'with a code page in a note',
      Buffer.from(`note;token;receiver;amount\n"Café\nbar";${T};${A};1250,5\né;native;${B};2`, 'latin1'),
    ],
  ];
  for (const [name, content, first = 2, second = 3] of forms)
    it(`is read ${name}`, () =>
      assert.deepEqual(decodePayments(content), {
        payments: [
          { row: first, to: A, token: T, amount: '1250.5' },
          { row: second, to: B, token: ZERO, amount: '2' },
        ],
        warnings: [],
      }));

  it('names each bad row and its cause', () => {
    for (const [row, cause] of [
      [`erc20,${T},${A},1.250,`, 'ambiguous.*--decimal-mark'],
      [`erc20,${T},${A.replace('aA', 'aa')},1,`, 'checksum'],
      [`erc20,${T},,1,`, 'receiver is missing'],
      [`erc20,${T},${ZERO},1,`, 'empty address'],
      [`erc20,${T},acme.eth,1,`, 'ENS'],
      [`erc20,${T},moon:${A},1,`, 'the chain "moon"'],
      [`erc20,${T},${A.slice(0, -1)},1,`, 'It has 39'],
      [`erc20,${T},${T},1,`, 'token itself'],
      [`nft,${T},${A},1,`, 'sends an NFT'],
      [`coin,${T},${A},1,`, 'erc20 or native'],
      [`erc20,,${A},1,`, 'no token'],
      [`native,${T},${A},1,`, 'is native'],
      [`erc20,${T},${A},1,250.50,`, 'more cells'],
      [`erc20,${T},${A},"1,`, 'broken quotes'],
      [`erc20,${T},${A},1,"x\nerc20,${T},${B},1,x"`, 'broken quotes'],
      [`erc20,${T},${A},1\u00a0250,`, 'code page'],
    ])
      assert.throws(
        () => decodePayments(Buffer.from(`${HEADER}\n,,${A},0\n${row}`, 'latin1')),
        refusal('INVALID_FILE', RegExp(`^Row 2: .*zero.* Row 3: .*${cause}`)),
      );
  });

  it('refuses a file of the wrong shape', () => {
    for (const [text, code, cause] of [
      ['', 'INVALID_FILE', /empty/],
      [HEADER, 'INVALID_FILE', /no payments/],
      [`${A},1`, 'INVALID_FILE', /no header/],
      [`${HEADER},Value\n`, 'INVALID_FILE', /more than one column for amount/],
      [`receiver,amount\n${A},1`, 'INVALID_FILE', /--token/],
      [`token,receiver,amount,note,more\n,${A},1,250.50`, 'INVALID_FILE', /one number/],
      [`token,receiver,amount,\n,${A},1,5`, 'INVALID_FILE', /one number/],
      ['{}', 'WRONG_FILE_KIND', /JSON/],
      ['PK\x03\x04\x14\0', 'WRONG_FILE_KIND', /workbook/],
      [HEADER + `\n,,${A},1`.repeat(MAX_CALLS + 1), 'LIMIT_EXCEEDED', /250 rows/],
    ] as const)
      assert.throws(() => decodePayments(Buffer.from(text)), refusal(code, cause));
    assert.equal(decodePayments(HEADER + `\n\n,,${A},1`.repeat(MAX_CALLS)).payments.length, MAX_CALLS);
  });

  it('takes a token from the options, unless the file contradicts it', () => {
    const bare = `receiver,amount\n${A},1`;
    assert.equal(decodePayments(bare, { token: T }).payments[0]?.token, T);
    assert.equal(decodePayments(bare, { token: 'native' }).payments[0]?.token, ZERO);
    assert.throws(() => decodePayments(bare, { token: '' }), refusal('INVALID_ARGUMENT'));
    assert.throws(() => decodePayments(plain, { token: T }), refusal('INVALID_FILE', /^Row 3.*contradicts/));
  });

  it('lets other rows settle a decimal, but never thousands', () => {
    const amounts = (texts: string[], decimalMark?: '.' | ',') =>
      decodePayments(`receiver;amount${texts.map((text) => `\n${A};${text}`).join('')}`, {
        token: T,
        decimalMark,
      }).payments.map(({ amount }) => amount);
    assert.deepEqual(amounts(['1,250', '2,5']), ['1.25', '2.5']);
    assert.deepEqual(amounts(['1.250', '2,5'], ','), ['1250', '2.5']);
    for (const others of [['2,5'], ['2.5', '2,5'], ['2.5', '1.000.000'], ['2.250'], ['1,000,000']])
      assert.throws(() => amounts(['1.250', ...others]), refusal('INVALID_FILE', /^Row 2.*ambiguous/));
  });

  it('warns of what may be a slip', () => {
    const text = `${T},${B},9\ntoken,receiver,amount,note\n${T},${A},5,\n,${B},1,250.50\n${T},${A},5.0,`;
    assert.deepEqual(decodePayments(text).warnings, [
      'Row 1 holds an address, but is above the header, so it will not be paid.',
      'Row 4: The amount and the next cell may be one number, "1,250.50". If so, put quotes around it.',
      'Row 4 names no token, so it pays in the native coin.',
      'Row 5 repeats row 3. Both will be paid.',
    ]);
  });
});

describe('an address book', () => {
  const text = `address,name,chainId\n${A.toLowerCase()},"Acme, Inc.",1\n${A},Other,10.0\n${B},Café,\n`;

  it('gives the names that hold on a chain', () => {
    const book = decodeAddressBook(text);
    assert.deepEqual(Object.fromEntries(namesOn(book, '1')), { [A]: 'Acme, Inc.', [B]: 'Café' });
    assert.equal(namesOn(book, '10').get(A), 'Other');
    assert.deepEqual([...namesOn(book, undefined)], [[B, 'Café']]);
    assert.throws(
      () => namesOn([...book, { address: B, name: 'Bar', chainId: '1' }], '1'),
      refusal('INVALID_ARGUMENT'),
    );
  });

  it('refuses two names only on the chain where both hold', () => {
    const book = decodeAddressBook(caseText('book-duplicate-on-other-chain.csv'));
    assert.deepEqual([...namesOn(book, '31337').values()], ['Acme']);
    assert.throws(
      () => namesOn(book, '5'),
      refusal('INVALID_ARGUMENT', /chain 5: "Tester" and "Old tester"/),
    );
    assert.equal(namesOn(decodeAddressBook(`${text}${B},Bar,1`), '10').get(B), 'Café');
    assert.throws(() => decodeAddressBook(`${text}${B},Bar,`), refusal('INVALID_FILE', /two names/));
  });

  it("takes a row's chain from its prefix", () => {
    assert.deepEqual(decodeAddressBook(`address,name\ngno:${A},Acme`), [
      { address: A, name: 'Acme', chainId: '100' },
    ]);
  });

  it('refuses a row that it cannot read', () => {
    for (const [row, cause] of [
      [`eth:${T},Bar,10`, 'The address is for chain 1 .Ethereum., not for chain 10'],
      [`${T},,1`, 'The name is missing'],
      [`${T},Bar,moon`, 'The chainId'],
    ])
      assert.throws(() => decodeAddressBook(text + row), refusal('INVALID_FILE', RegExp(`^Row 5: ${cause}`)));
    assert.throws(
      () => decodeAddressBook(Buffer.from(text, 'latin1')),
      refusal('INVALID_FILE', /Row 4.*code page/),
    );
  });
});
