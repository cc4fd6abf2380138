/** `npm run test:package`: packs once, and runs every check in this folder against that tarball. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { ROOT } from '../support/fixtures.js';
import { tarball } from './tarball.js';

const checks = readdirSync(`${ROOT}test/package`)
  .filter((name) => name.endsWith('.check.ts'))
  .map((name) => `test/package/${name}`);
const flags = ['--test', '--test-reporter=spec', `--test-concurrency=${availableParallelism()}`];
const { status } = spawnSync(process.execPath, ['--import', 'tsx', ...flags, ...checks], {
  cwd: ROOT,
  env: { ...process.env, PACKED_TARBALL: await tarball() },
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
