// The `deploy` task. The shared contracts need no journal, as their addresses say whether they are there.
// A registry of one's own goes through Hardhat Ignition, whose journal lets an interrupted run resume.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { verifyContract } from '@nomicfoundation/hardhat-verify/verify';
import type { Signer } from 'ethers';
import type { HardhatRuntimeEnvironment } from 'hardhat/types/hre';
import { ensure, OrderedMultisigError } from '../src/base/errors.js';
import { connectRegistry, deployRegistry, ensureEip2537 } from '../src/chain/registry/open.js';
import { Connection } from '../src/chain/node/connection.js';
import { sharedContracts } from '../src/chain/registry/deploy-shared.js';
import { sharedAddresses, type SharedName } from '../src/base/shared.js';
import { decodeFile } from '../src/files/index.js';
import type { Params } from '../src/schemes/params.js';

const DEVELOPMENT_CHAIN = 31337n;

interface Options {
  params?: string;
  yes: boolean;
  verify: boolean;
}

function loadParams(given: string): Params {
  // npm runs scripts in the project's root. A path is meant from where the user typed it.
  const path = resolve(process.env.INIT_CWD ?? '', given);
  ensure(existsSync(path), 'INVALID_ARGUMENT', `There is no file ${path}.`);
  return decodeFile('params', readFileSync(path));
}

async function confirm(question: string): Promise<void> {
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await reader.question(`${question} [y/N] `).finally(() => reader.close());
  ensure(/^y(es)?$/i.test(answer.trim()), 'CANCELLED', 'Cancelled. Nothing was sent.');
}

async function deployShared(wallet: Signer, options: Options, hre: HardhatRuntimeEnvironment): Promise<void> {
  const { params } = await deployRegistry(wallet, {
    onTransaction: (hash) => console.log(`Sending ${hash}…`),
  });
  const contracts = Object.entries(sharedAddresses) as [SharedName, string][];
  console.log(`\n${contracts.map((row) => row.join('  ')).join('\n')}\nparamsId  ${params.id}`);
  // The first module's source is no longer here.
  const verifiable = contracts.filter(([name]) => options.verify && name !== 'safeModule');
  for (const [name, address] of verifiable)
    await verifyContract({ address, constructorArgs: sharedContracts()[name].args }, hre);
}

async function deploy(options: Options, hre: HardhatRuntimeEnvironment): Promise<void> {
  const { ethers, networkConfig } = await hre.network.create();
  ensure(
    networkConfig.type === 'http',
    'INVALID_ARGUMENT',
    'Choose a chain with --network: localhost, sepolia or hoodi.',
  );
  const params = options.params === undefined ? undefined : loadParams(options.params);
  const connection = new Connection(ethers.provider);
  const chainId = await connection.chainId();
  await ensureEip2537(connection);

  // The chain id decides, not the network's name: "localhost" can be a tunnel to anywhere.
  const mustAsk =
    chainId !== DEVELOPMENT_CHAIN && !options.yes && !process.env.HARDHAT_IGNITION_CONFIRM_DEPLOYMENT;
  ensure(
    !mustAsk || process.stdin.isTTY,
    'INVALID_ARGUMENT',
    'There is no terminal on which to confirm the deployment. Pass --yes.',
  );
  if (!params) {
    if (mustAsk) await confirm(`Deploy whichever shared contracts chain ${chainId} lacks?`);
    return deployShared(await connection.ask(() => ethers.provider.getSigner()), options, hre);
  }

  // Ignition asks by itself.
  if (options.yes) process.env.HARDHAT_IGNITION_CONFIRM_DEPLOYMENT = 'true';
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
