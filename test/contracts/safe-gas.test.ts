import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { moduleGas } from '../support/module-gas.js';

const rows = await moduleGas();

describe("the module's gas, as whole transactions under Osaka, with no delay", () => {
  for (const [name, target] of [
    ['One payment in a token', 318_000],
    ['Payroll of 100 in a token', 1_750_000],
  ] as const) {
    it(`${name}: at most ${target}`, (t) => {
      const { module } = rows.get(name)!;
      t.diagnostic(String(module));
      assert.ok(module <= target, String(module));
    });
  }
});
