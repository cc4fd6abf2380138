import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { decodePayments } from '../../src/files/payments.js';
import { NO_ENTRIES } from '../../src/requests/book.js';
import { ZERO } from '../support/fixtures.js';

const [ACME, USDC, OTHER] = ['42', '55', '66'].map((byte) => `0x${byte.repeat(20)}` as const);
const book = {
  ...NO_ENTRIES,
  payees: [{ name: 'Acme Ltd', address: ACME }],
  tokens: [{ symbol: 'USDC', address: USDC, decimals: 6 }],
};
const read = (text: string, options = {}) =>
  decodePayments(text, { book, ...options }).payments.map(({ to, token }) => [to, token]);

describe("a list of payments, with a team's book", () => {
  it('takes names and symbols beside addresses', () => {
    for (const column of ['token', 'token_address'])
      assert.deepEqual(
        read(`receiver,amount,${column}\n acme ltd ,1,usdc\n${OTHER},2,${USDC}\nAcme Ltd,3,native`),
        [
          [ACME, USDC],
          [OTHER, USDC],
          [ACME, ZERO],
        ],
      );
  });

  it('refuses, by row, a name that is not in it or is of another kind', () => {
    assert.throws(() => read('receiver,amount,token\nAcme,1,USDC\nUSDC,1,USDC\nAcme Ltd,1,Acme Ltd'), {
      code: 'INVALID_FILE',
      message: /Row 2: "Acme" .* no payee.* Row 3: "USDC" .* no payee.* Row 4: "Acme Ltd" .* no token/,
    });
    assert.throws(
      () => read('receiver,amount,token\nAcme Ltd,1,USDC', { book: undefined }),
      /must be an address/,
    );
  });

  it('refuses a symbol that contradicts the chosen token, and for the page a row with no token', () => {
    assert.throws(() => read('receiver,amount,token\nAcme Ltd,1,USDC', { token: OTHER }), /contradicts/);
    assert.throws(
      () => read('receiver,amount,token\nAcme Ltd,1,', { mustNameToken: true }),
      /Row 2: It names no token/,
    );
  });
});
