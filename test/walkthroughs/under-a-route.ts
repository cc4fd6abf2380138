/** The guide to putting a contract under a route, typed into a shell. The package's check runs it too. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { ContractFactory, ZeroAddress } from 'ethers';
import { codeBlocks } from '../support/docs.js';
import { GUIDE } from '../support/pool.js';
import { startAnvil } from '../support/processes.js';
import { shell } from './shell.js';

export async function underARoute(t: TestContext, artifacts: Record<string, any>, program?: string) {
  const { url, wallet, provider, stop } = await startAnvil(11155111);
  t.after(stop);
  const deploy = async (name: string, ...args: unknown[]): Promise<any> =>
    (await ContractFactory.fromSolidity(artifacts[name], wallet).deploy(...args)).waitForDeployment();
  const pool = await deploy('Pool');
  const chain = { OMS_RPC_URL: url, OMS_WALLET_KEY: wallet.privateKey, ADDRESS: wallet.address };
  const { cwd, env, sh } = shell({ ...chain, POOL: pool.target }, program);
  writeFileSync(join(cwd, 'Pool.json'), JSON.stringify(artifacts.Pool));
  const type = (script: string) => sh(`exec 2>&1\n${script}`);
  const blocks = codeBlocks(GUIDE, 'sh');
  assert.equal(blocks.length, 5);
  const [make, change, recover, handOver, wait] = blocks as [string, string, string, string, string];

  const made = await type(make);
  assert.match(made, /another chain.*first two routes/);
  const executor = (env.EXECUTOR = /^Executor (0x\w{40})/m.exec(made)![1]!);
  await (await pool.transferOwnership(executor)).wait();

  const changed = await type(change);
  assert.doesNotMatch(changed, /cannot be read|no copy of/);
  assert.match(changed, /Call setFee\(.*30\)[^]*Call setFee\(basisPoints: 30\)[^]*Executed/);
  assert.equal(await pool.fee(), 30n);

  await type(`oms call "$POOL" setFee 99 --abi Pool.json --from "$EXECUTOR" --route route.json --out stale.json
    rm lead.keystore.json`);
  assert.match(await type(recover), /The main route[^]*"successor"[^]*The recovery route[^]*"board"/);
  assert.match(await type('! oms status stale.json'), /void for good/);

  const timelock = await deploy('TimelockController', 86_400, [executor], [executor], ZeroAddress);
  env.TIMELOCK = timelock.target;
  env.DATA = pool.interface.encodeFunctionData('setFee', [25]);
  const [zero, schedule, execute] = wait.split('\n');
  await type(`${handOver}${zero}\n${schedule}`);
  assert.equal(await pool.owner(), timelock.target);
  const refused = (line: string) =>
    type(
      `${zero}\n! ${line.replace('approve', 'oms call')} --from "$EXECUTOR" --route new-route.json --out no.json`,
    );
  assert.match(await refused(`approve "$POOL" 'setFee(uint256)' 25`), /is not the contract's owner/);
  assert.match(await refused(execute!), /its wait is not over/);
  assert.match(await refused(schedule!), /needs another salt/);
  assert.match(
    await refused(schedule!.replace('86400', '60').replace(' 0 ', ' 1 ')),
    /at least 86400 seconds/,
  );
  await provider.send('anvil_mine', [2, 86_400]);
  await type(`${/^[^]*^}/m.exec(handOver)![0]}\n${zero}\n${execute}`);
  assert.equal(await pool.fee(), 25n);
}
