/** Types the manual's commands into a shell, as a reader would. */
import assert from 'node:assert/strict';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { codeBlocks } from '../support/docs.js';
import { ROOT } from '../support/fixtures.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil } from '../support/processes.js';
import { samplePath } from '../support/samples.js';
import { fundedSafe } from '../support/team.js';
import { shell } from './shell.js';

describe('the manual', () => {
  it('gets a team from no keys to a payment from its Safe in twelve commands, and on from there', async (t) => {
    const { url, wallet, stop } = await startAnvil(11155111);
    t.after(stop);
    const { safeAddress, token, tokenAddress, runAsOwners } = await fundedSafe(wallet, '1.4.1');
    const chain = { OMS_RPC_URL: url, OMS_WALLET_KEY: wallet.privateKey };
    const { cwd, sh } = shell({
      ...chain,
      SAFE: safeAddress,
      TOKEN: tokenAddress,
      PAYEE,
      ADDRESS: wallet.address,
    });
    const outputs: string[] = [];
    for (const line of codeBlocks('docs/pay-from-your-safe.md', 'sh').join('').trim().split('\n')) {
      outputs.push(await sh(`${line} 2>&1`));
      const forOwners = /^oms safe .*--out (\S+)/.exec(line)?.[1];
      if (forOwners) await runAsOwners(readFileSync(join(cwd, forOwners), 'utf8'));
      if (outputs.length === 12) assert.equal(await token.balanceOf(PAYEE), 1_250_500_000n);
    }
    assert.match(outputs[8]!, new RegExp(`^Pay 1,250\\.50 USDC to ${PAYEE}[^]*${tokenAddress}`));
    assert.doesNotMatch(outputs[8]!, /Warning|1250500000/);
    assert.match(
      outputs.join(''),
      /Pending\. .*clerk[^]*It is cancelled[^]*Joins .*successor[^]*Leaves .*clerk[^]*Up to 5,000 USDC in a week/,
    );
  });

  it('deploys to a testnet, and has an approval accepted there', async (t) => {
    const { url, wallet, stop } = await startAnvil(11155111);
    t.after(stop);
    const { sh } = shell({ OMS_RPC_URL: url, OMS_WALLET_KEY: wallet.privateKey, ADDRESS: wallet.address });
    const page = 'docs/deploy-to-a-testnet.md';
    const lastLine = (await sh(codeBlocks(page, 'sh').join(''))).trim().split('\n').at(-1);
    assert.ok(readFileSync(ROOT + page, 'utf8').includes(`The last line is \`${lastLine}\``), lastLine);
  });

  it("runs the command line's page", async (t) => {
    const { url, wallet, stop } = await startAnvil(11155111);
    t.after(stop);
    const { cwd, env, sh } = shell({ RPC: url, ADDRESS: wallet.address, OMS_WALLET_KEY: wallet.privateKey });
    copyFileSync(samplePath('payment.json'), join(cwd, 'payment.json'));
    let outputs = '';
    for (const line of codeBlocks('docs/cli.md', 'sh').join('').trim().split('\n')) {
      const output = await sh(line);
      outputs += output;
      // What a reader would copy from one command's output to the next.
      if (line.includes('contribute')) env.RECEIPT = /0x\w+/.exec(output)![0];
      if (line.includes('revoke')) assert.match(output, /is revoked/);
    }
    assert.match(outputs, /is revoked[^]*nobody has signed yet/);
  });
});
