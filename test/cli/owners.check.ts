/** What `oms` prints for a Safe's owners. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, it } from 'node:test';
import { connectSafe, deployRegistry } from '../../src/chain/index.js';
import { encodeCalls, encodeFile } from '../../src/files/index.js';
import { omsIn } from '../support/cli.js';
import { startAnvil, tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { fundedSafe } from '../support/team.js';

const { url, wallet, stop } = await startAnvil();
after(stop);

it("revokes a key through the Safe that controls it, in the reader's names", async () => {
  const registry = await deployRegistry(wallet);
  const { safeAddress, runAsOwners } = await fundedSafe(wallet, '1.4.1');
  const [clerk, cfo] = [standardKey(1, 'clerk', wallet.address), standardKey(2, 'cfo', safeAddress)];
  const route = routeOf([clerk, cfo], [1, 1], [1, 1]);
  await registry.publishRoute(route);
  await runAsOwners(encodeCalls(await (await connectSafe(wallet, safeAddress)).owners.addModule(route)));
  const oms = omsIn(tempDir(), { OMS_RPC_URL: url });
  for (const [name, value] of Object.entries({ route, clerk: clerk.certifiedKey, cfo: cfo.certifiedKey }))
    writeFileSync(join(oms.cwd, `${name}.json`), encodeFile(value));

  const [{ stdout }, { powers }] = await Promise.all([
    oms.expect(
      0,
      'revoke cfo.json --known-route route.json --out revoke.json',
      /Now\n {2}"clerk", then "cfo", can move everything[^]*Warning: This stops the main route/,
    ),
    oms.json('revoke cfo.json --known-route route.json --out again.json'),
    oms.expect(2, 'revoke cfo.json --yes', /controller is the Safe .*--out/),
    oms.expect(2, 'revoke clerk.json --out x.json', /is none on this chain/),
    oms.expect(2, 'revoke cfo.json --known-route route.json --out route.json --force', /one of the inputs/),
  ]);
  const file = readFileSync(join(oms.cwd, 'revoke.json'), 'utf8');
  for (const text of [stdout, JSON.parse(file).meta.description]) assert.ok(text.includes(powers.after[0]));
  assert.doesNotMatch(stdout, /cannot be read/);

  await runAsOwners(file);
  assert.equal(await registry.keyStatus(cfo.certifiedKey), 'revoked');
  const shown = await oms.json(`safe show --safe ${safeAddress} --route route.json`);
  assert.deepEqual([shown.powers, shown.routes[0].status], [powers.after, 'revoked']);
});
