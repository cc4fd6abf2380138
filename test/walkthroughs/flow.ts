import assert from 'node:assert/strict';
import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'node:test';
import { omsIn } from '../support/cli.js';
import { startAnvil, tempDir } from '../support/processes.js';
import { preparePayment } from '../support/payment.js';

/** Four people, each in a folder of their own, who share nothing but the files that they hand on. */
export async function fromCeremonyToPayment(t: TestContext, program?: string) {
  const { url, wallet, provider, stop } = await startAnvil();
  t.after(stop);
  const office = omsIn(tempDir(), { OMS_WALLET_KEY: wallet.privateKey, OMS_PASSWORD: 'board' }, program);
  const people = ['clerk', 'manager', 'cfo'].map((name) => ({
    name,
    receipt: '',
    ...omsIn(tempDir(), { OMS_PASSWORD: `${name} pass` }, program),
  }));
  const hand = (file: string, from: { cwd: string }, to: { cwd: string }) =>
    copyFileSync(join(from.cwd, file), join(to.cwd, file));

  await office.expect(0, 'ceremony start --out ceremony.json');
  for (const person of people) {
    hand('ceremony.json', office, person);
    person.receipt = (await person.json('ceremony contribute ceremony.json')).receipt;
    hand('ceremony.json', person, office);
  }
  const { paramsId } = await office.json('ceremony finish ceremony.json --out params.json');

  for (const person of people) {
    for (const file of ['ceremony.json', 'params.json']) hand(file, office, person);
    assert.equal(
      (await person.json(`ceremony verify ceremony.json --receipt ${person.receipt}`)).paramsId,
      paramsId,
    );
    await person.expect(
      0,
      `keygen --params params.json --name ${person.name} --controller ${wallet.address} --out ${person.name}`,
    );
    assert.equal(statSync(join(person.cwd, `${person.name}.keystore.json`)).mode & 0o777, 0o600);
    hand(`${person.name}.pub.json`, person, office);
  }
  await office.expect(0, `keygen --params params.json --controller ${wallet.address} --out board`);
  const { routeId } = await office.json(
    'route --params params.json clerk.pub.json manager.pub.json cfo.pub.json --out route.json',
  );
  const recovery = await office.json('route --params params.json board.pub.json --out recovery.json');

  const { registry } = await office.json(`deploy --params params.json --rpc ${url}`);
  const chain = `--rpc ${url} --registry ${registry}`;
  assert.equal((await office.json(`publish route.json ${chain}`)).transactions.length, 4);
  await office.expect(0, `publish route.json ${chain}`, /already published/);
  await office.expect(0, `publish recovery.json ${chain}`);
  const pay = await preparePayment(
    wallet,
    [registry, routeId, recovery.routeId],
    join(office.cwd, 'payment.json'),
  );
  await office.expect(
    0,
    'request --route route.json --typed-data payment.json --deadline 7d --out approval.json',
  );

  for (const person of people) {
    await office.expect(
      1,
      'verify approval.json --route route.json',
      new RegExp(`${person.name} \\(\\d of 3\\) signs next`),
    );
    for (const file of ['approval.json', 'route.json']) hand(file, office, person);
    await person.expect(
      0,
      `sign approval.json --keystore ${person.name}.keystore.json --route route.json --yes`,
      /^Pay 0\.25 ETH to 0x(42){20}$/m,
    );
    hand('approval.json', person, office);
  }
  await office.expect(0, `verify approval.json --route route.json ${chain}`, /registry accepts/);

  assert.equal(
    await pay((await office.json('calldata approval.json --as approval')).calldata),
    250_000_000_000_000_000n,
  );
  return { office, chain, provider, registry };
}
