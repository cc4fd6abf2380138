import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it, type TestContext } from 'node:test';
import { getCreateAddress, JsonRpcProvider, Wallet } from 'ethers';
import { encodeFile } from '../../src/files/index.js';
import { connectRegistry, deployRegistry, sharedAddresses } from '../../src/chain/index.js';
import { OrderedRegistry__factory } from '../../src/chain/typechain.js';
import { createRoute, setup } from '../../src/index.js';
import { approve, DIGEST, keysOf, office, params as known, refusal, ROOT } from '../support/fixtures.js';
import { cleanEnv, run, start, startAnvil, tempDir, until } from '../support/processes.js';
import { losesReplies, once, startProxy, status } from '../support/proxy.js';

const SEPOLIA = 11155111;

/** Anvil on loopback, standing in for every network of the configuration. */
async function stage(t: TestContext, chainId: number, ...flags: string[]) {
  const anvil = await startAnvil(chainId, ...flags);
  const [params, cwd] = [setup(), tempDir()];
  writeFileSync(join(cwd, 'params.json'), encodeFile(params));
  const records = `${ROOT}scripts/ignition/deployments/chain-${chainId}-${params.id.slice(2, 10)}`;
  t.after(() => {
    anvil.stop();
    rmSync(records, {
      recursive: true,
      force: true,
    });
  });
  // The environment wins over Hardhat's keystore, so a developer's real endpoints are never used.
  const env = cleanEnv({ LOCALHOST_RPC_URL: anvil.url });
  for (const name of ['SEPOLIA', 'HOODI'])
    Object.assign(env, { [`${name}_RPC_URL`]: anvil.url, [`${name}_PRIVATE_KEY`]: anvil.wallet.privateKey });
  const command = (args: string): Parameters<typeof start> => [
    'npm',
    ['--prefix', ROOT, 'run', '--silent', 'deploy', '--', ...args.split(' ')],
    { cwd, env, detached: true },
  ];
  return {
    ...anvil,
    records,
    params,
    command,
    deploy: (args: string) => run(...command(args)),
    address: getCreateAddress({ from: anvil.wallet.address, nonce: 0 }),
  };
}

describe('npm run deploy', () => {
  it("deploys under Sepolia's chain id, resumes after being killed, and never pays twice", async (t) => {
    const { provider, wallet, params, records, command, deploy, address } = await stage(
      t,
      SEPOLIA,
      '--no-mining',
    );
    const args = '--network sepolia --params params.json --yes';
    const first = start(...command(args));
    const journal = join(records, 'journal.jsonl');
    await until(() => existsSync(journal) && readFileSync(journal, 'utf8').includes('"TRANSACTION_SEND"'));
    process.kill(-first.child.pid!, 'SIGKILL');
    assert.doesNotMatch((await first.done).stdout, /paramsId/);
    await provider.send('anvil_mine', [6]);

    const { status, stdout, stderr } = await deploy(args);
    assert.equal(status, 0, stderr);
    assert.ok(stdout.includes(`registry  ${address}\nparamsId  ${params.id}`), stdout);
    assert.ok(!(stdout + stderr).includes(wallet.privateKey.slice(2)));
    assert.equal(await wallet.getNonce('pending'), 1);
    await connectRegistry(provider, address, params);
    const [creation] = (await provider.getBlock(1, true))!.prefetchedTransactions;
    assert.ok(
      creation!.data.startsWith(OrderedRegistry__factory.bytecode),
      'the deployed code is the tested code',
    );
  });

  it("deploys under Hoodi's chain id", async (t) => {
    const { deploy, address } = await stage(t, 560048);
    assert.match(
      (await deploy('--network hoodi --params params.json --yes')).stdout,
      new RegExp(`registry  ${address}`),
    );
  });

  it('puts the shared contracts at their addresses, through a bad endpoint, and finds them the second time', async (t) => {
    const { command, url, wallet, provider } = await stage(t, SEPOLIA);
    const [program, args, options] = command('--network sepolia --yes');
    const faults = [once(() => status(503), 'eth_getTransactionReceipt', 'eth_getCode'), losesReplies()];
    options!.env!.SEPOLIA_RPC_URL = await startProxy(t, url, ...faults);
    for (const attempt of [1, 2]) {
      const { stdout, stderr } = await run(program, args, options);
      for (const row of Object.entries(sharedAddresses)) assert.ok(stdout.includes(row.join('  ')), stderr);
      assert.equal(await wallet.getNonce(), Object.keys(sharedAddresses).length, `run ${attempt}`);
    }
    await connectRegistry(provider);
  });

  it('spends nothing without consent, the right chain or EIP-2537', async (t) => {
    const { deploy, wallet } = await stage(t, SEPOLIA, '--hardfork', 'cancun');
    const modern = await stage(t, SEPOLIA);
    const refusals = [
      [() => modern.deploy('--network localhost'), /--yes/],
      [() => modern.deploy('--network sepolia --params params.json'), /--yes/],
      [() => modern.deploy('--network hoodi --params params.json --yes'), /560048/],
      [() => deploy('--network sepolia --params params.json --yes'), /EIP-2537/],
    ] as const;
    for (const [attempt, cause] of refusals) {
      const { status, stderr } = await attempt();
      assert.equal(status, 1);
      assert.match(stderr, cause);
    }
    assert.deepEqual([await wallet.getNonce(), await modern.wallet.getNonce()], [0, 0]);
  });
});

describe('the registry client, over JSON-RPC', () => {
  it("works with a plain wallet and ethers' default cache, and still names reverts", async (t) => {
    const { url, wallet: funded } = await stage(t, SEPOLIA);
    const provider = new JsonRpcProvider(url);
    t.after(() => provider.destroy());
    const signers = office();
    const route = createRoute(known, keysOf(signers));
    const registry = await deployRegistry(funded.connect(provider), known);
    await registry.publishRoute(route);
    assert.equal(await registry.verify(approve(await registry.loadRoute(route.id), DIGEST, signers)), true);
    await assert.rejects(registry.revokeKey(route.keys[0]!), refusal('REVERTED', /Only its controller/));
    await assert.rejects(deployRegistry(Wallet.createRandom(provider), known), refusal('INSUFFICIENT_FUNDS'));
  });
});
