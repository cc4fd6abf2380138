import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { sharedAddresses } from '../../src/chain/index.js';
import { decodeFile, encodeFile } from '../../src/files/index.js';
import { omsIn } from '../support/cli.js';
import { approve, payment, signAll } from '../support/fixtures.js';
import { startAnvil } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { sampleFolder } from '../support/samples.js';

describe('oms, with no setup and with quorums', () => {
  it('has a deputy sign, and starts again after that key is revoked', async (t) => {
    const { url, wallet, stop } = await startAnvil();
    t.after(stop);
    const oms = omsIn(sampleFolder(), {
      OMS_RPC_URL: url,
      OMS_WALLET_KEY: wallet.privateKey,
      OMS_PASSWORD: 'pass',
    });
    const write = (name: string, value: any) => writeFileSync(join(oms.cwd, name), encodeFile(value));
    const read = (name: string) => decodeFile('approval', readFileSync(join(oms.cwd, name)));
    const [first, boss] = ['first', 'boss'].map((name, n) => standardKey(n, name, wallet.address)) as any;
    write('first.pub.json', first.certifiedKey);
    write('boss.pub.json', boss.certifiedKey);
    await oms.expect(0, `keygen --name deputy --controller ${wallet.address} --out deputy`, /\(standard\)/);

    await Promise.all([
      oms.expect(2, 'route --step boss.pub.json,deputy.pub.json --out r.json', /a quorum and files/),
      oms.expect(2, 'route --step 3:boss.pub.json,deputy.pub.json --out r.json', /quorum of step 1/),
      oms.expect(2, 'route first.pub.json --step boss.pub.json --out r.json', /either/),
      oms.expect(2, 'route --step 1:boss.pub.json,cfo.pub.json --out r.json', /other parameters/),
      oms.expect(2, 'route --step boss.pub.json --out boss.pub.json --force', /one of the inputs/),
    ]);
    await oms.expect(
      0,
      'route --step first.pub.json --step 1:boss.pub.json,deputy.pub.json --out team.json',
      /1 of these 2:/,
    );
    await oms.expect(2, 'publish team.json', /run oms deploy/);
    await oms.expect(0, 'deploy', new RegExp(`Deployed[^]*${sharedAddresses.registry}`));
    await oms.expect(0, 'deploy', /already there/);
    await oms.expect(0, 'publish team.json');

    const route = decodeFile('route', readFileSync(join(oms.cwd, 'team.json')));
    write('a.json', approve(route, payment, []));
    const sign = 'sign a.json --keystore deputy.keystore.json --route team.json --yes';
    await oms.expect(2, sign, /first signs step 1, and deputy is in step 2/);
    write('a.json', approve(route, payment, [first]));
    await oms.expect(0, sign, /one of boss and deputy signs step 2[^]*/);
    const verify = `verify a.json --route team.json --rpc ${url}`;
    await oms.expect(0, verify, /skipped .*boss[^]*signed .*deputy[^]*registry accepts/);

    write('b.json', approve(route, route.id, [first, boss]));
    await oms.expect(
      1,
      'fold a.json b.json --route team.json --out ab.json',
      /b\.json has other signers than a\.json/,
    );

    await oms.expect(0, 'revoke deputy.pub.json --yes');
    await oms.expect(1, verify, /signed by deputy.*oms request --restart/);
    write('other.json', routeOf([first], [1, 1]));
    await oms.expect(1, 'request --restart a.json --route other.json --out c.json', /another route/);
    await oms.expect(0, 'request --restart a.json --route team.json --out c.json');
    assert.equal(read('c.json').digest, read('a.json').digest);
    write('a.json', signAll(read('c.json'), [first, boss]));
    await oms.expect(0, verify, /registry accepts/);

    await oms.expect(0, 'fold a.json b.json --route team.json --out ab.json');
    const [plain, hinted] = await Promise.all(
      ['', ' --hints'].map((flag) => oms.json(`calldata ab.json${flag}`)),
    );
    assert.equal(hinted.calldata.length - plain.calldata.length, 2 * 256);
  });
});
