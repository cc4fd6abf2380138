/** Nothing in a list of payments that could say what, where or how much is paid is passed over. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { fitsSymbol } from '../../src/files/payment-columns.js';
import { decodePayments, type PaymentOptions } from '../../src/files/payments.js';
import { caseText } from '../support/cases.js';
import { refusal, ZERO } from '../support/fixtures.js';

const A = '0x52C6e46a3AB4f8235b4f82028f4E48F3f6fCbD73';
const B = '0xea1E6A80C5bf2af005534Cbc00566eA0CD308B10';
const T = '0x172b930f0c71A0F8F9867aECB4453aE7823c57FD';
const HEADER = 'token_address,receiver,amount';
const ETHEREUM = { chainId: 1n };

function pays(text: string, amounts: string[], warning = /^$/, options?: PaymentOptions) {
  const { payments, warnings } = decodePayments(text, options);
  assert.deepEqual(
    payments.map(({ amount }) => amount),
    amounts,
  );
  assert.match(warnings.join('\n'), warning, text);
  return payments;
}
const refuses = (text: string, cause: RegExp, options?: PaymentOptions) =>
  assert.throws(() => decodePayments(text, options), refusal('INVALID_FILE', cause), text);
/** One payment of 5, with one more column. */
const beside = (heading: string, cell: string, token = '') => `${HEADER},${heading}\n${token},${A},5,${cell}`;

describe('what a row calls its token', () => {
  it('must be the coin, if it gives no address', () => {
    refuses(caseText('label-without-address.csv'), /^Row 2: It says "USDC", but gives no token's address/);
    for (const heading of ['Currency', 'tokenSymbol', 'ASSET', 'pay_in_coin', 'token'])
      refuses(beside(heading, 'GBP'), /says "GBP"/);
    refuses(beside('Währung', 'USDT'), /says "USDT"/);
    refuses(beside('symbol', 'ETH'), /would pay in xDAI/, { chainId: 100n });
    refuses(beside('symbol', 'ETH'), /would pay in the native coin/, { chainId: 777n });
    for (const label of ['eth', 'Ether', 'native']) pays(beside('symbol', label), ['5'], /^$/, ETHEREUM);
    pays(`USDC for May\n${HEADER}\n,${A},5`, ['5'], /^Row 1 speaks of "USDC"/);
    pays(`Currency:,GBP\n${HEADER}\n,${A},5`, ['5'], /^Row 1 speaks of "GBP"/);
    pays(`USDC for May\n${HEADER}\n${T},${A},5`, ['5']);
  });

  it('must be one name for one token, which the Safe then checks', () => {
    const text = caseText('currency-column.csv');
    refuses(text, /^Row 3: It says "ETH", the native coin, but would pay in the token/, { token: T });
    refuses(text, /^Row 2: It says "USDC"/, { token: 'native' });
    refuses(text.replace('ETH', 'DAI'), /^Row 3: It says "DAI".*also calls "USDC"/, { token: T });
    assert.equal(pays(beside('currency', 'ETH', T), ['5'], /^$/, { chainId: 56n })[0]?.label, 'ETH');
  });

  it('fits a symbol only in its usual spellings', () => {
    const fits = (pair: string) => fitsSymbol(...(pair.split('|') as [string, string]));
    for (const pair of ['usdc|USDC', 'ＵＳＤＣ.|USDC', 'USD Coin|USDC', 'USDC|USDC.e', 'USDT|USD₮0'])
      assert.ok(fits(pair), pair);
    for (const pair of ['USDC|USDT', 'ETH|WETH', 'USD|USDC', 'USDC.e|USDC']) assert.ok(!fits(pair), pair);
  });
});

describe('the other columns', () => {
  it('may not name another token or receiver', () => {
    refuses(beside('Token contract', T), /"Token contract" disagrees: it would pay in the native coin/);
    refuses(beside('Recipient', B), /"Recipient" disagrees/);
    pays(beside('Recipient', A.toLowerCase()), ['5']);
    pays(beside('New wallet', B), ['5'], /^Row 2: Its column "New wallet" holds an address/);
    refuses(`token_\u200baddress,receiver,amount\n,${A},5`, /contradicts --token/, { token: T });
    refuses(`token_address,receiver,Amount ($)\n,${A},5`, /no header/);
  });

  it('draw one warning if they give another amount', () => {
    pays(beside('Net amount', '5.0'), ['5']);
    const rows = Array.from({ length: 13 }, (_, i) => i + 1);
    pays(
      `Value in USD,${HEADER}${rows.map((amount) => `\n99,,${A},${amount}`).join('')}`,
      rows.map(String),
      /^Row 2: Its column "Value in USD" is not read.* The same goes for rows 3, .*, 12 and 2 more\.$/,
    );
  });

  it('may number the rows, but draw a warning if an amount could have spilled into them', () => {
    assert.deepEqual(pays(caseText('row-ids.csv'), ['12.5', '7.25'])[1], {
      row: 3,
      to: B,
      token: T,
      amount: '7.25',
    });
    pays(`${HEADER},id\n,${A},12,1\n,${B},7,2\nTotal,,19,`, ['12', '7']);
    pays(beside('id', '0'), ['5']);
    pays(caseText('decimal-comma-spill.csv'), ['12', '3'], /^Row 2: .*one number, "12,75"[^\n]*$/);
    pays(`${HEADER},id\n,${A},12,75\n,${B},7,50`, ['12', '7'], /"12,75".*goes for row 3\.$/);
    pays(`${HEADER},id\n,${A},1,250\n,${B},7,251`, ['1', '7'], /"1,250"/);
    pays(`${HEADER},note\n,${A},1 200,75`, ['1200'], /"1 200,75"/);
  });
});

describe("a row's chain", () => {
  it('must be the one in use', () => {
    const text = caseText('prefixed-receiver.csv');
    assert.deepEqual(pays(text, ['1'], /^$/, ETHEREUM), [
      { row: 2, to: A, token: ZERO, amount: '1', chainId: '1' },
    ]);
    pays(text, ['1'], /^Row 2: It is for chain 1 \(Ethereum\)/);
    for (const other of [
      text,
      beside('Network', 'Ethereum'),
      beside('chain_id', '1'),
      beside('copy', `eth:${A}`),
      beside('note', '', `eth:${T}`),
    ])
      refuses(other, /^Row 2: It is for chain 1 \(Ethereum\), not for chain 8453 \(Base\)/, {
        chainId: 8453n,
      });
    refuses(`${text},base:${B},1`, /^Row 3: It is for chain 8453/);
    pays(`Network: Base\n${text}`, ['1'], /^Row 1 speaks of the chain "Base"/, ETHEREUM);
    pays(`Network: Mainnet\n${text}`, ['1'], /^$/, ETHEREUM);
    refuses(beside('network', 'Moon'), /does not know/);
    assert.throws(() => decodePayments(text, { token: `base:${T}`, ...ETHEREUM }), refusal('WRONG_CHAIN'));
  });
});

describe('rows that are no payment', () => {
  it('may repeat the header, but not change it', () => {
    pays(caseText('second-header.csv'), ['1', '2']);
    const exported = (to: string) => `\ufeffsep=,\n\ufeff"token_address",receiver,amount\n,${to},1\n`;
    pays(exported(A) + exported(B), ['1', '1']);
    refuses(`${HEADER}\n,${A},1\nreceiver,token_address,amount\n${B},${T},2`, /^Row 3 is a second header/);
    assert.throws(() => decodePayments(`${`${HEADER}\n`.repeat(900)},${A},1`), refusal('LIMIT_EXCEEDED'));
  });

  it('may give a total, if it is right', () => {
    const text = caseText('total-row.csv');
    pays(text, ['1', '2']);
    refuses(text.replace(',,3', ',,4'), /^Row 4: The total is 4, but the payments add up to 3\./);
    refuses(`Total,,4\n${text}`, /^Row 1: The total is 4/);
    refuses(text.replace('Total', ''), /^Row 4: The receiver is missing/);
    refuses(text.replace('Total,', 'Total,sum.eth'), /^Row 4: The receiver is a name/);
    refuses(`${HEADER}\nTotal,,3`, /no payments/);
    pays(`${HEADER}\n,${A},0.1\n,${B},0.25\n,Subtotal,0.35\n,${A},2\n,Subtotal,2\n,Grand total:,2.35`, [
      '0.1',
      '0.25',
      '2',
    ]);
    pays(`${HEADER}\n${T},${A},1\nnative,${B},2\n${T},Total,1\n,Total,2`, ['1', '2']);
    pays(`${HEADER},name\n,${A},1,Acme\n,${B},1,Total Energy`, ['1', '1']);
    assert.equal(decodePayments(`${HEADER}${`\n,${A},1`.repeat(250)}\nTotal,,250`).payments.length, 250);
  });
});

describe("a spreadsheet's habits", () => {
  it('are forgiven, with a warning where digits may be lost', () => {
    pays(`${HEADER}\n , ${A}\u00a0, 1E+3 \n,'${B},1.5E-7\n,="${A}",'2`, ['1000', '0.00000015', '2']);
    pays(['```csv', HEADER, `,${A},1`, '```', ''].join('\n'), ['1']);
    pays(`${HEADER}\n,${A},1.23457E+11`, ['123457000000'], /^Row 2: .*"123457000000".*may have rounded/);
  });

  it('are named where they cannot be seen', () => {
    refuses(`${HEADER}\n,${A}\u200b,1`, /receiver .*an invisible character, U\+200B/);
    refuses(`${HEADER}\n,${A.replace('e', '\u0435')},1`, /the character "\u0435", U\+0435/);
    refuses(`${HEADER}\n\u2060,${A},1`, /token .*U\+2060/);
    refuses(`${HEADER}\n,${A.replace('e', ' e')},1`, /a space/);
  });
});
