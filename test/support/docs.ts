import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './fixtures.js';
import { tempDir } from './processes.js';
import { compile } from './solc.js';

/** The fenced code blocks of one language in a page of the manual. */
export function codeBlocks(page: string, language: string): string[] {
  const fence = new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, 'gm');
  return [...readFileSync(ROOT + page, 'utf8').matchAll(fence)].map((match) => match[1]!);
}

/** The contract of the guide to adding approvals. */
export function compileWarehouse() {
  const file = join(tempDir(), 'Warehouse.sol');
  writeFileSync(file, codeBlocks('docs/add-approvals.md', 'solidity')[0]!);
  const { contracts, errors } = compile([file], false);
  assert.equal(errors, undefined);
  return contracts[file].Warehouse;
}
