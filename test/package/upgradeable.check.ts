/** The manual's upgrade of a live proxy, from the tarball, under `OrderedTesting` in Foundry. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { codeBlocks } from '../support/docs.js';
import { ROOT } from '../support/fixtures.js';
import { cleanEnv, foundryBinary, run } from '../support/processes.js';
import { newProject } from './project.js';

const read = (path: string) => readFileSync(`${ROOT}test/${path}`, 'utf8');

it('a project that installs the optional peer adds approvals to its proxy, and tests them', async () => {
  const { folder, write } = await newProject('module', '@openzeppelin/contracts-upgradeable');
  const solc = JSON.stringify(`${ROOT}test/package/foundry/solc.js`);
  write('foundry.toml', `${codeBlocks('docs/add-approvals.md', 'toml')[0]}solc = ${solc}\n`);
  write('contracts/Pool.sol', read('support/upgrades/Pool.sol'));
  write('contracts/PoolV2.sol', codeBlocks('docs/integration.md', 'solidity')[0]!);
  write('test/Pool.t.sol', read('package/consumer/Pool.t.sol'));
  const { stdout, stderr } = await run(foundryBinary('forge'), ['test', '--offline'], {
    cwd: folder,
    env: cleanEnv({ NO_COLOR: '1', SOLC_PACKAGE: `${ROOT}node_modules/solc` }),
  });
  assert.match(stdout, /1 tests passed, 0 failed/, stdout + stderr);
  assert.doesNotMatch(stdout + stderr, /warning/i);
});
