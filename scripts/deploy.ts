// The `deploy` task: checks the parameters and the chain, then hands over to Hardhat Ignition, whose
// journal lets an interrupted run resume.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { HardhatRuntimeEnvironment } from 'hardhat/types/hre';
import { decodeFile, encodeFile } from '../src/files/index.js';
import { connectRegistry, ensureEip2537 } from '../src/chain/connect.js';
import { Connection } from '../src/chain/connection.js';
import { ensure, OrderedMultisigError } from '../src/base/errors.js';
import { setup, type Params } from '../src/schemes/params.js';

const DEVELOPMENT_CHAIN = 31337n;

interface Options {
  params?: string;
  yes: boolean;
  verify: boolean;
}

function loadParams(given: string | undefined, chainId: bigint, hre: HardhatRuntimeEnvironment): Params {
  // npm runs scripts in the project's root. A path is meant from where the user typed it.
  let path = given && resolve(process.env.INIT_CWD ?? '', given);
  if (!path) {
    // The chain id decides, not the network's name: "localhost" can be a tunnel to anywhere.
    ensure(
      chainId === DEVELOPMENT_CHAIN,
      'INVALID_ARGUMENT',
      `Chain ${chainId} needs --params <file>, from a ceremony or a setup that its users trust. None are invented for it.`,
    );
    path = join(hre.config.paths.ignition, 'deployments', 'development.params.json');
    mkdirSync(dirname(path), { recursive: true });
    if (!existsSync(path)) writeFileSync(path, encodeFile(setup()));
    console.log(`Using throwaway parameters: ${relative('', path)}`);
  }
  ensure(existsSync(path), 'INVALID_ARGUMENT', `There is no file ${path}.`);
  return decodeFile('params', readFileSync(path));
}

async function deploy(options: Options, hre: HardhatRuntimeEnvironment): Promise<void> {
  const { ethers, networkConfig } = await hre.network.create();
  ensure(
    networkConfig.type === 'http',
    'INVALID_ARGUMENT',
    'Choose a chain with --network: localhost, sepolia or hoodi.',
  );
  const connection = new Connection(ethers.provider);
  const chainId = await connection.chainId();
  const params = loadParams(options.params, chainId, hre);
  await ensureEip2537(connection);

  // Ignition asks before it deploys to any other chain.
  if (options.yes) process.env.HARDHAT_IGNITION_CONFIRM_DEPLOYMENT = 'true';
  ensure(
    chainId === DEVELOPMENT_CHAIN || process.stdin.isTTY || process.env.HARDHAT_IGNITION_CONFIRM_DEPLOYMENT,
    'INVALID_ARGUMENT',
    'There is no terminal on which to confirm the deployment. Pass --yes.',
  );
  const deploymentId = `chain-${chainId}-${params.id.slice(2, 10)}`;
  const result = await hre.tasks.getTask(['ignition', 'deploy']).run({
    modulePath: join(hre.config.paths.ignition, 'modules', 'registry.ts'),
    parameters: JSON.stringify({ Registry: { params: params.toHex('evm') } }),
    deploymentId,
  });
  // Ignition has already said why, and set the exit code.
  if (result?.type !== 'SUCCESSFUL_DEPLOYMENT') return;

  const registry = await connectRegistry(
    ethers.provider,
    result.contracts['Registry#OrderedRegistry'].address,
    params,
  );
  console.log(`\nregistry  ${registry.address}\nparamsId  ${params.id}`);
  if (options.verify) await hre.tasks.getTask(['ignition', 'verify']).run({ deploymentId });
}

export default async function (options: Options, hre: HardhatRuntimeEnvironment): Promise<void> {
  try {
    await deploy(options, hre);
  } catch (error) {
    if (!(error instanceof OrderedMultisigError)) throw error;
    console.error(`Error: ${error.message}`);
    process.exitCode = 1;
  }
}
