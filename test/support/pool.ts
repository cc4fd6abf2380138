import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeBlocks } from './docs.js';
import { tempDir } from './processes.js';
import { compile } from './solc.js';

export const GUIDE = 'docs/put-a-contract-under-a-route.md';
export const TIMELOCK = '@openzeppelin/contracts/governance/TimelockController.sol';

/** The guide's `Ownable` contract, and those of any other files, by name. */
export function compilePool(...others: string[]): Record<string, any> {
  const file = join(tempDir(), 'Pool.sol');
  writeFileSync(file, codeBlocks(GUIDE, 'solidity')[0]!);
  const { contracts, errors } = compile([file, ...others], false);
  assert.equal(errors, undefined);
  return Object.assign({}, ...Object.values(contracts));
}
