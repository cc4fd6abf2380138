import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { chainIdsOf } from '../../src/review/chains.js';
import { decodeFile, encodeFile } from '../../src/files/index.js';
import {
  accountSignature,
  createRoute,
  requestAccountApproval,
  requestApproval,
  resumeApproval,
  signApproval,
} from '../../src/index.js';
import { ensureSignable, reviewApproval } from '../../src/review/review.js';
import { DOMAIN_FIELDS } from '../../src/typed-data/typed-data.js';
import { fixedKey, params, refusal } from '../support/fixtures.js';

const signer = fixedKey(1);
const route = createRoute(params, [signer.certifiedKey]);
const account = { chainId: 11155111, verifyingContract: `0x${'11'.repeat(20)}` };

const struct = (type: string, names: string[], domain = {}) => ({
  domain,
  types: { [type]: names.map((name) => ({ name, type: 'bool' })) },
  message: Object.fromEntries(names.map((name) => [name, true])),
});

/** Each field adds 106 bytes to the description, and the rest of it is 9 more than the last name. */
const ofLength = (bytes: number) =>
  struct('T', [
    ...Array.from({ length: 618 }, (_, i) => `${i}`.padStart(100, 'f')),
    'g'.repeat(bytes - 618 * 106 - 9),
  ]);

const wrap = (type: string, { types, message }: any) => ({
  domain: {},
  types: { ...types, TypedDataSign: [{ name: 'contents', type }, ...DOMAIN_FIELDS] },
  primaryType: 'TypedDataSign',
  message: { contents: message, name: 'A', version: '1', salt: route.id, ...account },
});

describe("an ERC-7739 account's request", () => {
  it("is for the account's chain, and shows the account", () => {
    for (const domain of [{}, { chainId: 1 }]) {
      const approval = requestAccountApproval(route, account, struct('Vote', ['yes'], domain));
      assert.deepEqual(chainIdsOf(approval), ['11155111']);
      const { context, warnings } = reviewApproval(approval);
      assert.deepEqual(context.slice(2, 4), [
        { label: 'Account', value: account.verifyingContract },
        { label: "Account's chain", value: '11155111', note: 'Sepolia' },
      ]);
      assert.deepEqual(
        warnings.slice(1),
        'chainId' in domain ? ['The app is on chain 1, but the account is on chain 11155111.'] : [],
      );
    }
    assert.deepEqual(chainIdsOf(requestAccountApproval(route, account, 'Sign in')), ['11155111']);
    assert.deepEqual(chainIdsOf(requestApproval(route, struct('T', ['a'], { chainId: 1 }))), ['1']);
  });

  it('takes the longest description that a signature can hold, and no longer', () => {
    assert.match(accountSignature(requestAccountApproval(route, account, ofLength(65_535)), '0x'), /ffff$/);
    assert.throws(
      () => requestAccountApproval(route, account, ofLength(65_536)),
      refusal('LIMIT_EXCEEDED', /65536 bytes/),
    );
  });

  it('is refused by requester and signer if no account could accept it, though its file opens', () => {
    assert.throws(
      () => requestAccountApproval(route, account, struct('Log in', ['a'])),
      refusal('INVALID_TYPED_DATA', /ERC-7739/),
    );
    const hopeless: [any, any][] = [
      [wrap('T', ofLength(65_536)), 'LIMIT_EXCEEDED'],
      [wrap('T\0', struct('T\0', ['a'])), 'INVALID_TYPED_DATA'],
      [wrap('bytes32', { types: {}, message: route.id }), 'INVALID_TYPED_DATA'],
    ];
    for (const [typedData, code] of hopeless) {
      const why = refusal(code, /ERC-7739/);
      assert.throws(() => requestApproval(route, typedData), why);
      const stored = decodeFile('approval', encodeFile(resumeApproval(route, typedData, { signed: 0 })), {
        route,
      });
      assert.throws(() => ensureSignable(stored, reviewApproval(stored), signer.certifiedKey), why);
      assert.throws(() => signApproval(stored, signer.secretKey), why);
    }
  });

  it('warns of a name that only some accounts refuse', () => {
    const { warnings } = reviewApproval(requestAccountApproval(route, account, struct('vote', ['yes'])));
    assert.match(warnings.join(), /lower case/);
  });
});
