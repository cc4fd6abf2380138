/** Runs Forge on the tests in this folder. */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/fixtures.js';
import { cleanEnv, foundryBinary, run } from '../support/processes.js';

/** The only place where foundry.toml lets the tests write. */
export const CACHE = `${ROOT}cache/invariants`;

/** What is fuzzed. The names of its Forge tests begin with the key. */
export const SUBJECTS = {
  Module: { file: 'contracts/safe/OrderedSafeModule.sol', name: 'OrderedSafeModule' },
  Executor: { file: 'contracts/executor/OrderedExecutor.sol', name: 'OrderedExecutor' },
};
export type Subject = keyof typeof SUBJECTS;

/** The bytecode that is deployed. */
const built = ({ file, name }: (typeof SUBJECTS)[Subject]) => `${ROOT}artifacts/${file}/${name}.json`;

/** `reached` counts each path that the handlers tallied. */
export async function fuzz(subject: Subject, artifact = built(SUBJECTS[subject])) {
  mkdirSync(CACHE, { recursive: true });
  const scratch = mkdtempSync(join(CACHE, 'run-'));
  const tally = join(scratch, 'tally');
  writeFileSync(tally, '');
  const env = cleanEnv({
    NO_COLOR: '1',
    SOLC_PACKAGE: `${ROOT}node_modules/solc`,
    ARTIFACT: artifact,
    TALLY: tally,
    // Otherwise Forge would begin with the last run's failure.
    FOUNDRY_INVARIANT_FAILURE_PERSIST_DIR: scratch,
  });
  // One thread, so that the lines of the tally do not mix.
  const { status, stdout, stderr } = await run(
    foundryBinary('forge'),
    ['test', '--threads', '1', '--fail-fast', '--match-contract', `^${subject}`],
    { cwd: ROOT, env },
  );
  const reached = new Map<string, number>();
  for (const path of readFileSync(tally, 'utf8').match(/.+/g) ?? [])
    reached.set(path, (reached.get(path) ?? 0) + 1);
  rmSync(scratch, { recursive: true });
  return { passed: status === 0, output: stdout + stderr, reached };
}
