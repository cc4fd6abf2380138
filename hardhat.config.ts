import { fileURLToPath } from 'node:url';
import hardhatEthers from '@nomicfoundation/hardhat-ethers';
import hardhatIgnition from '@nomicfoundation/hardhat-ignition';
import hardhatKeystore from '@nomicfoundation/hardhat-keystore';
import hardhatTypechain from '@nomicfoundation/hardhat-typechain';
import hardhatVerify from '@nomicfoundation/hardhat-verify';
import { configVariable, defineConfig, task } from 'hardhat/config';
import { ArgumentType } from 'hardhat/types/arguments';
import { nodeTests } from './scripts/node-tests/plugin.js';

// One setting for both profiles, so that the bytecode tested is the bytecode deployed, and the one that source
// verification compiles. The compiler comes from the `solc` package, so that a build downloads nothing.
const compiler = {
  version: '0.8.39',
  path: fileURLToPath(import.meta.resolve('solc/soljson.js')),
  settings: {
    evmVersion: 'cancun',
    viaIR: true,
    optimizer: { enabled: true, runs: 1_000_000 },
    // The metadata's hash would cover comments, and whichever other files were compiled alongside.
    metadata: { bytecodeHash: 'none' },
  },
};

const testnet = (name: string, chainId: number) => ({
  type: 'http' as const,
  chainId,
  url: configVariable(`${name}_RPC_URL`),
  accounts: [configVariable(`${name}_PRIVATE_KEY`)],
});

const deploy = task('deploy', 'Deploy the shared contracts, or a registry of your own')
  .addOption({
    name: 'params',
    description: 'A parameters file, for a registry of your own',
    type: ArgumentType.STRING_WITHOUT_DEFAULT,
    defaultValue: undefined,
  })
  .addFlag({ name: 'yes', description: 'Do not ask for confirmation' })
  .addFlag({ name: 'verify', description: 'Publish the source on block explorers afterwards' })
  .setAction(() => import('./scripts/deploy.js'))
  .build();

export default defineConfig({
  plugins: [hardhatEthers, hardhatIgnition, hardhatKeystore, hardhatTypechain, hardhatVerify, nodeTests],
  tasks: [deploy],
  solidity: { profiles: { default: compiler, production: compiler } },
  paths: {
    sources: ['contracts', 'test/harness'],
    tests: { solidity: 'test/contracts' },
    ignition: 'scripts/ignition',
  },
  typechain: { outDir: 'src/chain/generated' },
  networks: {
    default: { type: 'edr-simulated', hardfork: 'osaka' },
    localhost: { type: 'http', url: process.env.LOCALHOST_RPC_URL ?? 'http://127.0.0.1:8545' },
    sepolia: testnet('SEPOLIA', 11155111),
    hoodi: testnet('HOODI', 560048),
  },
  verify: { etherscan: { apiKey: configVariable('ETHERSCAN_API_KEY') } },
});
