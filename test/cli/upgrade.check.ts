/** A Safe on the released module, through every command, and then on the second. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, it } from 'node:test';
import { deployRegistry } from '../../src/chain/index.js';
import { callSafe } from '../../src/chain/safe/owner-batch.js';
import { decodeFile, encodeFile } from '../../src/files/index.js';
import { omsIn } from '../support/cli.js';
import { signAll } from '../support/fixtures.js';
import { ownedSafe } from '../support/owners.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { payee } from '../support/safe-rig.js';

const { url, wallet, stop } = await startAnvil();
after(stop);
const [clerk, cfo] = [standardKey(1, 'clerk'), standardKey(2, 'cfo')];
const routes = {
  route: routeOf([clerk, cfo], [1, 1], [1, 1]),
  light: routeOf([clerk], [1, 1]),
  next: routeOf([cfo, clerk], [1, 1], [1, 1]),
};
const registry = await deployRegistry(wallet);
const oms = omsIn(tempDir(), { OMS_RPC_URL: url, OMS_WALLET_KEY: wallet.privateKey });
const read = (name: string) => readFileSync(join(oms.cwd, name), 'utf8');
const write = (name: string, text: string) => writeFileSync(join(oms.cwd, name), text);
for (const [name, route] of Object.entries(routes)) {
  await registry.publishRoute(route);
  write(`${name}.json`, encodeFile(route));
}
const { safe, first, second, runAsOwners, runCalls } = await ownedSafe(wallet, [routes.route], { module: 1 });
const at = `--safe ${safe.address}`;
let files = 0;

/** Writes a file for the owners, and gives it. */
async function written(line: string, pattern?: RegExp) {
  const name = `owners-${files++}.json`;
  const { stdout } = await oms.expect(0, `${line} --out ${name}`, pattern);
  assert.doesNotMatch(stdout, /cannot be read/);
  return read(name);
}

it('works on the first module with a half-signed payment, which says why it is void after the upgrade', async () => {
  const pay = async (name: string, route: string) => {
    await oms.expect(0, `pay ${at} --route ${route}.json --to ${PAYEE} --amount 0.25 --out ${name}`);
    write(name, encodeFile(signAll(decodeFile('approval', read(name)), [clerk])));
  };
  const [limit, submitters] = await Promise.all([
    written(
      `safe limit ${at} --route light.json --amount 1 --period 1d`,
      /1 ETH in a day, in the first module/,
    ),
    written(`safe submitters ${at} --add ${PAYEE}`),
    pay('half.json', 'route'),
  ]);
  for (const file of [limit, submitters]) await runAsOwners(file);
  const [upgrade, ...others] = await Promise.all([
    written(`safe upgrade ${at} --wait 1d`, /Safe's app rates .* high risk[^]*Afterwards[^]*wait a day/),
    written('cancel half.json'),
    written(`safe replace ${at} --route next.json`),
    written(`safe disable ${at}`),
  ]);
  for (const file of others) assert.ok(JSON.parse(file).meta.description.includes(`module at ${first}`));
  await Promise.all([
    oms.expect(0, 'status half.json', /Pending/),
    oms.expect(0, 'inspect half.json', /Pay 0\.25 ETH/),
    oms.expect(0, `safe show ${at}`, /This is the first module/),
    oms.expect(2, `safe delay ${at} --wait 1d --out x.json`, /lacks a wait.*oms safe upgrade/),
    pay('small.json', 'light').then(() => oms.expect(0, 'execute small.json --yes', /Executed/)),
  ]);

  await runAsOwners(upgrade);
  await Promise.all([
    oms.expect(1, 'status half.json', /void: it is for the first module/),
    oms.expect(0, `safe show ${at}`, new RegExp(`${second}  is on[^]*wait a day[^]*0\\.75 ETH is left`)),
  ]);
});

it('then sets the wait, guardians and payees, restarts, and shows them', async () => {
  const [acme, abroad, other] = [payee('acme'), payee('abroad'), payee('other')];
  write('book.csv', `address,name,chainId\n${acme},Acme,31337\n${abroad},Abroad,1\n`);
  write('former.csv', `address,name\n${other},Former\n${abroad},Never listed\n`);
  write('abroad.csv', `address,name,chainId\n${abroad},Abroad,1\n`);
  const [rules] = await Promise.all([
    Promise.all([
      written(`safe payees ${at} --add-book book.csv --add ${other} --only`, /Put Acme .* on the list/),
      written(`safe guardians ${at} --add ${acme} --add ${other}`),
      written(`safe delay ${at} --wait 0`, /Warning: This leaves no wait/),
    ]),
    oms.expect(2, `safe payees ${at} --add-book abroad.csv --out x.json`, /nobody on chain 31337/),
    oms.expect(
      2,
      `safe payees ${at} --remove-book former.csv --only --out x.json`,
      /Nobody in the address book/,
    ),
  ]);
  for (const file of rules) await runAsOwners(file);
  const changes = await Promise.all([
    written(`safe payees ${at} --remove-book former.csv --anyone`),
    written(
      `safe restart ${at} --route next.json --remove-route ${routes.light.id} --remove-guardian ${other}`,
    ),
  ]);
  for (const file of changes) await runAsOwners(file);
  await runCalls(callSafe(safe.address, 'enableModule', other));
  const [{ delay, guardians, payees, onlyPayees, routeId, limits, warnings }, { stdout }] = await Promise.all(
    [
      oms.json(`safe show ${at}`),
      oms.expect(0, `safe show ${at} --address-book book.csv`, /Guardian .*"Acme"\n +Payee .*"Acme"/),
    ],
  );
  assert.deepEqual(
    [delay, guardians, payees, onlyPayees, routeId, limits],
    [0, [acme], [acme], false, routes.next.id, []],
  );
  assert.match(warnings[0], new RegExp(`another module, ${other}`));
  assert.ok(stdout.includes(`Warning: ${warnings[0]}`));
});

it('says what it means to add the module with no wait', async () => {
  const bare = await ownedSafe(wallet, [], { module: 'none' });
  await written(
    `safe add --safe ${bare.safeAddress} --route route.json`,
    /With no wait, .*--wait 1d[^]*high risk/,
  );
});
