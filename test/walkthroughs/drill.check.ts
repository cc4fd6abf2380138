/** The guide to stopping a thief, on each Safe. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { connectSafe, deployRegistry } from '../../src/chain/index.js';
import { encodeCalls, encodeFile, lockKey } from '../../src/files/index.js';
import { codeBlocks } from '../support/docs.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { payee } from '../support/safe-rig.js';
import { SAFE_VERSIONS } from '../support/safe.js';
import { fundedSafe } from '../support/team.js';
import { shell } from './shell.js';

const THIEF = payee('thief');
const [cfo, successor] = [standardKey(1, 'cfo'), standardKey(2, 'new-cfo')];
const route = routeOf([cfo], [1, 1]);
const files = {
  'route.json': route,
  'cfo.keystore.json': await lockKey(cfo, 'pass'),
  'new-cfo.keystore.json': await lockKey(successor, 'pass'),
  'new-cfo.pub.json': successor.certifiedKey,
};

for (const version of SAFE_VERSIONS) {
  it(`stops a thief on Safe ${version}, and pays again`, async (t) => {
    const { url, wallet, provider, stop } = await startAnvil(11155111);
    t.after(stop);
    await (await deployRegistry(wallet)).publishRoute(route);
    const { safeAddress, token, tokenAddress, runAsOwners } = await fundedSafe(wallet, version);
    await runAsOwners(encodeCalls(await (await connectSafe(wallet, safeAddress)).owners.addModule(route)));
    const chain = { OMS_RPC_URL: url, OMS_WALLET_KEY: wallet.privateKey };
    const { cwd, sh } = shell({ ...chain, SAFE: safeAddress, TOKEN: tokenAddress, PAYEE, THIEF });
    for (const [name, value] of Object.entries(files)) writeFileSync(join(cwd, name), encodeFile(value));
    const refused = (line: string) => sh(`! ${line} 2>&1`);
    const aDayPasses = () => provider.send('anvil_mine', [2, 86_400]);

    for (const line of codeBlocks('docs/stop-a-thief.md', 'sh').join('').trim().split('\n')) {
      if (line.startsWith('oms execute')) {
        assert.match(await refused(line), /Nothing was sent: it must wait .* leaves (23 hours|1 day)/);
        await aDayPasses();
        assert.match(await refused('oms execute theft.json --yes'), /void for good/);
      }
      const output = await sh(`${line} 2>&1`);
      if (line.includes('safe show'))
        assert.match(
          output,
          new RegExp(`(23 hours.*|1 day) left[^]*Pay 100,000 USDC to ${THIEF}[^]*oms safe pause`),
        );
      if (line.includes('safe pause')) {
        await aDayPasses();
        assert.match(await refused('oms execute theft.json --yes'), /paused/);
      }
      const forOwners = /^oms safe .*--out (\S+)/.exec(line)?.[1];
      if (forOwners) await runAsOwners(readFileSync(join(cwd, forOwners), 'utf8'));
    }
    assert.deepEqual([await token.balanceOf(THIEF), await token.balanceOf(PAYEE)], [0n, 250_000_000n]);
  });
}
