import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { it } from 'node:test';
import { ROOT } from '../support/fixtures.js';
import { contractFiles } from '../support/solc.js';

const read = (path: string) => readFileSync(ROOT + path, 'utf8');
const linesOfCode = (file: string) => read(file).match(/^ *(?!\/\/)\S/gm)!.length;

it('SECURITY.md gives each folder of contracts, with its files and lines', () => {
  const rows = read('SECURITY.md').matchAll(/^\| `(contracts\S*)\/` +\|.+\| +(\d+) \| +([\d,]+) \|$/gm);
  const stated = [...rows].map(([, folder, files, lines]) => [
    folder,
    [Number(files), Number(lines!.replace(',', ''))],
  ]);
  const folders = Object.groupBy(contractFiles(), posix.dirname);
  delete folders['contracts/testing'];
  const actual = Object.entries(folders).map(([folder, files]) => [
    folder,
    [files!.length, files!.reduce((sum, file) => sum + linesOfCode(file), 0)],
  ]);
  assert.deepEqual(Object.fromEntries(stated), Object.fromEntries(actual));
});
