// Measures which lines and branches of contracts/ the contracts' tests reach, or the test files that are given.
// Hardhat's own --coverage counts no branches, and Forge's sees no TypeScript test. The probes move the shared
// addresses, so the work is done in a copy, in which they are pinned anew.
import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  globSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { posix, resolve } from 'node:path';
import { addProbes, PROBE_SOURCE, type Probe } from './probes.js';

const COPY = 'cache/coverage';
const PROBE_FILE = 'contracts/utils/Probe.sol';
const CONTRACT_TESTS = globSync(
  ['test/contracts/**/*.test.ts', 'test/traps*.test.ts', 'test/schemes/{ds,sas}.test.ts'],
  {
    // They take long. One runs no contract, and the other fills transactions to a cap that the probes would pass.
    exclude: ['test/contracts/compile.test.ts', 'test/contracts/batch-gas.test.ts'],
  },
);
const TESTS = process.argv.length > 2 ? process.argv.slice(2) : CONTRACT_TESTS;

/** The copy compiles in the quickest way, and each of its chains notes the probes that it reaches. */
const CONFIG = `import { appendFileSync } from 'node:fs';
import base from './base.config.js';
const { version, path } = base.solidity.profiles.default;
const seen = new Set();
async function onCoverageData(_, tags) {
  for (const tag of tags) if (seen.size < seen.add(tag).size) appendFileSync('hits', tag + '\\n');
}
export default {
  ...base,
  plugins: [...base.plugins, { id: 'probes', hookHandlers: { network: async () => ({ default: async () => ({ onCoverageData }) }) } }],
  solidity: { version, path, settings: { evmVersion: 'cancun', optimizer: { enabled: true, runs: 200 } } },
  coverage: { skipFiles: ['**'] },
};
`;

function makeCopy() {
  rmSync(COPY, { recursive: true, force: true });
  for (const path of [
    'contracts',
    'dist',
    'docs',
    'scripts',
    'src',
    'test',
    'hardhat.config.ts',
    'package.json',
    'tsconfig.json',
  ])
    cpSync(path, `${COPY}/${path}`, { recursive: true });
  symlinkSync(resolve('node_modules'), `${COPY}/node_modules`);
  process.chdir(COPY);
  renameSync('hardhat.config.ts', 'base.config.ts');
  writeFileSync('hardhat.config.ts', CONFIG);
}

function instrument(): Probe[] {
  const probes: Probe[] = [];
  for (const file of globSync('contracts/**/*.sol').sort()) {
    writeFileSync(file, addProbes(file, readFileSync(file), probes));
    appendFileSync(
      file,
      `import {__branch, __hit} from "./${posix.relative(posix.dirname(file), PROBE_FILE)}";\n`,
    );
  }
  writeFileSync(PROBE_FILE, PROBE_SOURCE);
  return probes;
}

const node = (...args: string[]) => spawnSync(process.execPath, args, { stdio: 'inherit' }).status === 0;
const hardhat = (...args: string[]) => node('node_modules/hardhat/dist/src/cli.js', ...args);

/** The ids of the probes that were reached. Tests that hold gas, sizes or addresses fail here, and that is ignored. */
function runTests(): Set<number> {
  if (!hardhat('build', '--no-tests') || !node('--import', 'tsx', 'scripts/pin-shared.ts')) process.exit(1);
  writeFileSync('hits', '');
  node('--import', 'tsx', '--test', '--test-concurrency=2', '--test-reporter=spec', ...TESTS);
  hardhat('test', 'solidity', '--coverage');
  const ofSolidityTests = globSync('coverage/data/*/*.json').flatMap((path) =>
    Object.keys(JSON.parse(readFileSync(path, 'utf8'))),
  );
  const tags = [...(readFileSync('hits', 'utf8').match(/.+/g) ?? []), ...ofSolidityTests];
  return new Set(tags.map((tag) => parseInt(tag, 16)));
}

function report(probes: Probe[], hits: Set<number>) {
  const missed = probes.filter((_, id) => !hits.has(id));
  const lines = (list: Probe[]) =>
    new Set(list.filter(({ kind }) => kind === 'statement').map(({ file, line }) => `${file}:${line}`)).size;
  const branches = (list: Probe[]) => list.filter(({ kind }) => kind !== 'statement').length;
  for (const { file, line, kind } of missed)
    console.log(`${file}:${line} ${kind === 'statement' ? 'never ran' : `was never ${kind}`}`);
  for (const folder of [...new Set(probes.map(({ file }) => posix.dirname(file))), 'all']) {
    const within = (list: Probe[]) =>
      list.filter(({ file }) => folder === 'all' || posix.dirname(file) === folder);
    const share = (count: typeof lines) =>
      `${count(within(probes)) - count(within(missed))} of ${count(within(probes))}`;
    console.log(`${folder}: ${share(lines)} lines, ${share(branches)} branches`);
  }
}

makeCopy();
report(instrument(), runTests());
