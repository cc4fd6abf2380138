/** The executor, in a project that compiles none of our Solidity. */
import assert from 'node:assert/strict';
import { globSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { codeBlocks } from '../support/docs.js';
import { ROOT } from '../support/fixtures.js';
import { GUIDE, TIMELOCK } from '../support/pool.js';
import { MACHINE_NODE, startAnvil } from '../support/processes.js';
import { underARoute } from '../walkthroughs/under-a-route.js';
import { newProject } from './project.js';

const project = await newProject('module');
const solidity = { version: '0.8.39', path: `${ROOT}node_modules/solc/soljson.js` };
project.borrow('hardhat');
project.write('contracts/Pool.sol', codeBlocks(GUIDE, 'solidity')[0]!);
project.write(
  'hardhat.config.js',
  `export default ${JSON.stringify({ solidity: { ...solidity, npmFilesToBuild: [TIMELOCK] } })};`,
);
await project.sh(process.execPath, project.path('node_modules/hardhat/dist/src/cli.js'), 'build');
const built = globSync(project.path('artifacts/**/*.sol/*.json')).map((path) =>
  JSON.parse(readFileSync(path, 'utf8')),
);
const artifacts = Object.fromEntries(built.map((artifact) => [artifact.contractName, artifact]));

describe('a project with an Ownable contract', () => {
  it('follows the guide with the installed command', async (t) => {
    assert.deepEqual(Object.keys(artifacts).sort(), ['Pool', 'TimelockController']);
    await underARoute(t, artifacts, project.path('node_modules/.bin/oms'));
  });

  it("type-checks and runs the guide's TypeScript", async (t) => {
    const { url, wallet, stop } = await startAnvil();
    t.after(stop);
    project.write(
      'main.ts',
      `import { Contract, ContractFactory, JsonRpcProvider } from 'ethers';
      import { createRoute, keygen, standardParams } from 'ordered-multisig';
      const wallet = await new JsonRpcProvider('${url}', undefined, { cacheTimeout: -1 }).getSigner();
      const signers = [keygen(standardParams, { controller: '${wallet.address}' })];
      const [route, recoveryRoute] = [...signers, keygen(standardParams, { controller: wallet.address })].map(
        ({ certifiedKey }) => createRoute(standardParams, [certifiedKey]),
      );
      const poolAbi = ${JSON.stringify(artifacts.Pool.abi)};
      const deployed = await new ContractFactory(poolAbi, '${artifacts.Pool.bytecode}', wallet).deploy();
      const pool = new Contract((await deployed.waitForDeployment()).target, poolAbi, wallet);
      ${codeBlocks(GUIDE, 'ts')[0]}
      console.log(headline, await pool.fee());`,
    );
    await project.compile('main.ts');
    assert.match(await project.sh(MACHINE_NODE, 'main.js'), /^Call setFee\(basisPoints: 30\) on .* 30n\n$/);
  });
});
