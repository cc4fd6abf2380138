/** Warnings of a request that could never be executed. */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { TRANSACTION_CAP } from '../../src/base/gas-cap.js';
import { requestApproval } from '../../src/index.js';
import { newNonce } from '../../src/requests/nonce.js';
import { moduleAddressOf, safeTypedData } from '../../src/requests/safe.js';
import { readRequest } from '../../src/review/reading.js';
import { facts, pay, route, SAFE, terms } from './requests.js';

function warningsOf(given: object) {
  const message = { safe: SAFE, calls: [pay], memo: '', ...terms, nonce: 7n, ...given };
  const typedData = safeTypedData(1n, moduleAddressOf(SAFE, 2), message);
  return readRequest(requestApproval(route, typedData), facts).warnings;
}

it('warns of a deadline that has passed', () => {
  assert.deepEqual(warningsOf({}), []);
  assert.deepEqual(warningsOf({ deadline: 1n }), ['The deadline has passed.']);
});

it('warns of a nonce that asks for more gas than a transaction can have', () => {
  const asking = (gas: bigint) => warningsOf({ nonce: newNonce(0n, gas) });
  assert.deepEqual(asking(BigInt(TRANSACTION_CAP) - 1n), []);
  assert.match(asking(BigInt(TRANSACTION_CAP)).join(), /no transaction can have/);
});
