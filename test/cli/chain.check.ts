import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { encryptKeystoreJson, Wallet } from 'ethers';
import { omsIn } from '../support/cli.js';
import { deadUrl, startAnvil } from '../support/processes.js';
import { sampleFolder } from '../support/samples.js';

describe('oms, with a chain', () => {
  it('names what is wrong with the endpoint, the registry or the wallet', async (t) => {
    const [sepolia, cancun] = await Promise.all([
      startAnvil(11155111),
      startAnvil(31337, '--hardfork', 'cancun'),
    ]);
    t.after(() => [sepolia, cancun].forEach((anvil) => anvil.stop()));
    const { privateKey, address } = sepolia.wallet;
    const oms = omsIn(sampleFolder(), { OMS_RPC_URL: sepolia.url });
    const paying = { OMS_WALLET_KEY: privateKey };
    const deploy = 'deploy --params params.json';

    const dead = await oms.expect(
      2,
      `${deploy} --rpc ${await deadUrl()}/v3/API-KEY`,
      /cannot be reached: ECONNREFUSED/,
      paying,
    );
    assert.doesNotMatch(dead.text, /API-KEY/);
    await oms.expect(2, `${deploy} --rpc localhost`, /starts with http/, paying);
    await oms.expect(2, `${deploy} --chain-id 1`, /chain 11155111, but this is for chain 1\./, paying);
    await oms.expect(2, `${deploy} --rpc ${cancun.url}`, /EIP-2537/, paying);
    await oms.expect(2, deploy, /--wallet or OMS_WALLET_KEY/);
    const pauper = Wallet.createRandom();
    await oms.expect(2, deploy, new RegExp(`${pauper.address} has no ETH`), {
      OMS_WALLET_KEY: pauper.privateKey,
    });
    await sepolia.provider.send('anvil_setBalance', [pauper.address, '0x100']);
    await oms.expect(2, deploy, /too little ETH/, { OMS_WALLET_KEY: pauper.privateKey });
    for (const [line, env] of [
      [deploy, { OMS_WALLET_KEY: `${privateKey}f` }],
      [`${deploy} --wallet ${privateKey}`, {}],
    ] as const) {
      assert.ok(!(await oms.expect(2, line, /wallet/i, env)).text.includes(privateKey.slice(2, 20)));
    }
    await oms.expect(2, `${deploy} --wallet clerk.keystore.json`, /cannot pay for gas/);

    // ethers stores it under the composed form of this password.
    writeFileSync(
      join(oms.cwd, 'wallet.json'),
      await encryptKeystoreJson({ address, privateKey }, 'cafe\u0301', { scrypt: { N: 1024 } }),
    );
    await oms.expect(2, `${deploy} --wallet wallet.json`, /password is wrong/, { OMS_PASSWORD: 'tea' });
    const { stdout } = await oms.expect(0, `${deploy} --wallet wallet.json --json`, /registry/, {
      OMS_PASSWORD: 'cafe\u0301',
    });

    const verify = `verify approval-finished.json --route route.json --registry ${JSON.parse(stdout).registry}`;
    await oms.expect(1, verify, /not been published/);
    await oms.expect(1, `${verify.replace('-finished', '')} --rpc ${await deadUrl()}`, /was not asked/);
    const revoke = `revoke cfo.pub.json --yes --registry ${JSON.parse(stdout).registry}`;
    await oms.expect(2, revoke, /Only its controller/, { OMS_WALLET_KEY: pauper.privateKey });
    await oms.expect(0, revoke, /Sent[^]*Sent[^]*is revoked/, paying);
    await oms.expect(2, `${verify} --rpc ${cancun.url}`, /chain 31337, but this is for chain 11155111/);
    await oms.expect(
      2,
      `verify approval-finished.json --route route.json --registry ${address}`,
      /no contract at/,
    );
    // The registry above happens to have the address of the sample's Treasury.
    const unnamed = `verify approval-finished.json --route route.json --rpc ${sepolia.url}`;
    await oms.expect(2, unnamed, /did not say whether the approval has been used/);
    await sepolia.provider.send('anvil_setCode', [JSON.parse(stdout).registry, '0x']);
    await oms.expect(2, unnamed, /own registry's address \(--registry\)/);
  });

  it('follows no redirect, sends a login from the URL, and names a server that is no node', async (t) => {
    const seen: string[] = [];
    const server = createServer((request, response) => {
      seen.push(`${request.url} ${request.headers.authorization}`);
      if (request.url === '/moved') response.writeHead(307, { location: '/elsewhere' }).end();
      else if (request.url!.includes('KEY'))
        response.end(JSON.stringify({ error: { code: 1, message: `bad project ${request.url}` } }));
      else response.writeHead(403).end('<html>');
    });
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    t.after(() => server.close());
    const host = `127.0.0.1:${(server.address() as any).port}`;
    const oms = omsIn(sampleFolder());
    await oms.expect(2, `deploy --params params.json --rpc http://${host}/moved`, /redirect/);
    await oms.expect(
      2,
      `deploy --params params.json --rpc http://me:5%o%40@${host}/`,
      /did not answer in JSON-RPC \(HTTP 403\)/,
    );
    assert.deepEqual(seen, ['/moved undefined', `/ Basic ${btoa('me:5%o@')}`]);
    await oms.expect(2, `deploy --params params.json --rpc http://${host}/v3/API-KEY`, /bad project \/v3\/…/);
  });
});
