/** A Hardhat 2 project in TypeScript: CommonJS, ts-node, and its own ethers. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { codeBlocks } from '../support/docs.js';
import { ROOT } from '../support/fixtures.js';
import { MACHINE_NODE } from '../support/processes.js';
import { newProject } from './project.js';

const read = (path: string) => readFileSync(ROOT + path, 'utf8');
const TOOLS = [
  'hardhat@2',
  '@nomicfoundation/hardhat-ethers@3',
  'ethers@6',
  'ts-node@10',
  'typescript@5',
  '@types/node@20',
];

// The compiler comes from the solc package, so that Hardhat downloads none.
const CONFIG = `
import '@nomicfoundation/hardhat-ethers';
import { TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD } from 'hardhat/builtin-tasks/task-names';
import { subtask } from 'hardhat/config';

subtask(TASK_COMPILE_SOLIDITY_GET_SOLC_BUILD, async () => ({
  compilerPath: ${JSON.stringify(`${ROOT}node_modules/solc/soljson.js`)},
  isSolcJs: true,
  version: '0.8.39',
  longVersion: '0.8.39',
}));
export default {
  solidity: { version: '0.8.39', settings: { evmVersion: 'cancun' } },
  networks: { hardhat: { hardfork: 'prague' } },
};`;

const ENTRIES = Object.keys(JSON.parse(read('package.json')).exports)
  .filter((entry) => !/\*|\.json$/.test(entry))
  .map((entry) => `ordered-multisig${entry.slice(1)}`);

// Values cross between the two kinds of module, so each class must be one class to TypeScript and to Node.
const BOTH = `
import assert from 'node:assert/strict';
import * as required from 'ordered-multisig';
${ENTRIES.map((entry, i) => `import type * as entry${i} from '${entry}';`).join('\n')}

export async function both() {
  const imported = await import('ordered-multisig');
  const { certifiedKey } = required.keygen(imported.standardParams, { controller: '0x${'11'.repeat(20)}' });
  const route: required.Route = imported.createRoute(required.standardParams, [certifiedKey]);
  assert.equal(route.keys.length, 1);
}`;

describe('a Hardhat 2 project', async () => {
  const { write, sh } = await newProject('commonjs', ...TOOLS);
  write('hardhat.config.ts', CONFIG);
  write('contracts/Warehouse.sol', read('test/samples/release-0.1.0/Warehouse.sol'));
  write('publish.ts', codeBlocks('docs/toolchains.md', 'ts')[0]!);
  write('main.ts', read('test/package/consumer/hardhat2.ts'));
  write('both.ts', BOTH);

  const configure = (module: string, files: string[], skipLibCheck: boolean) => {
    const options = { target: 'es2022', strict: true, esModuleInterop: true, types: ['node'], outDir: 'out' };
    write('tsconfig.json', { compilerOptions: { module, skipLibCheck, ...options }, files });
  };
  const tsc = () => sh(MACHINE_NODE, 'node_modules/typescript/bin/tsc');

  for (const module of ['node16', 'nodenext', 'commonjs']) {
    it(`type-checks and runs under ${module}, on the machine's own Node`, async () => {
      configure(module, ['hardhat.config.ts', 'main.ts'], true);
      await tsc();
      assert.match(await sh(MACHINE_NODE, 'node_modules/.bin/hardhat', 'run', 'main.ts'), /^shipped on/m);
    });
  }

  it('has sound declarations for every entry point, and one implementation', async () => {
    configure('node16', ['both.ts'], false);
    await tsc();
    // The one that is left out needs an optional library.
    const loadable = JSON.stringify(ENTRIES.filter((entry) => !entry.endsWith('/mcl')));
    await sh(
      MACHINE_NODE,
      '-e',
      `${loadable}.forEach((entry) => require(entry)); require('./out/both').both();`,
    );
  });
});
