import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { executorGas, MOST_ADDED } from '../support/executor-gas.js';

/** The EVM charges any contract 9,000 for sending ETH, and a payee without code gives 2,300 back. A wallet pays neither. */
const SENDING_ETH = 6_700;

const rows = await executorGas();

describe("the gas that an executor adds to `verify` and the call's own execution, under Osaka", () => {
  for (const { name, added, sendsEth } of rows) {
    it(`${name}: at most ${MOST_ADDED}${sendsEth ? ", besides the EVM's charge for sending it" : ''}`, (t) => {
      t.diagnostic(String(added));
      assert.ok(added <= MOST_ADDED + (sendsEth ? SENDING_ETH : 0), String(added));
    });
  }
});
