/** From `oms serve` to the ledger, with the built command, and the lines in docs/book.md. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import Sqlite from 'libsql';
import { connectSafe, deployRegistry } from '../../src/chain/index.js';
import { encodeCalls, encodeFile, lockKey } from '../../src/files/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { SQLITE_FILE } from '../../src/inbox/server/database.js';
import { keyFile, memberAt } from '../inbox/members.js';
import { BUILT_CLI } from '../support/cli.js';
import { codeBlocks } from '../support/docs.js';
import { signAll } from '../support/fixtures.js';
import { PAYEE } from '../support/payment.js';
import { MACHINE_NODE, start, startAnvil, tempDir, until } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { fundedSafe } from '../support/team.js';
import { shell } from './shell.js';

const OTHER = `0x${'56'.repeat(20)}`;

it('a team gets a book, pays by name, and finds the payment in its ledger', async (t) => {
  const { url, wallet, stop } = await startAnvil(31337, '--slots-in-an-epoch', '0');
  t.after(stop);
  const keys = [standardKey(1, 'label-a'), standardKey(2, 'label-b')];
  const route = routeOf(keys, [1, 1], [1, 1]);
  await (await deployRegistry(wallet)).publishRoute(route);
  const { safeAddress, tokenAddress, runAsOwners } = await fundedSafe(wallet);
  const safe = await connectSafe(wallet, safeAddress);
  await runAsOwners(encodeCalls(await safe.owners.addModule(route)));

  const { cwd, env, sh } = shell({ OMS_RPC_URL: url, XDG_CONFIG_HOME: tempDir() });
  const server = start(MACHINE_NODE, [BUILT_CLI, 'serve', '--data', 'data', '--port', '0'], {
    cwd,
    env: { ...env, OMS_RPC_URL: '', OMS_RPC_URL_31337: url },
  });
  t.after(() => server.child.kill('SIGKILL'));
  const [, address] = await until(() => /(http:\S+)\n/.exec(server.output.stdout));
  const account = `--account ${safeAddress} --chain-id 31337`;
  const invite = async (name: string): Promise<string> =>
    JSON.parse(await sh(`oms invite --data data --team t --name ${name} --url ${address} ${account} --json`))
      .link;
  const inbox = await connectInbox((env.OMS_LINK = await invite('Ann')));
  inbox.confirmAccount({ chainId: '31337', address: safeAddress as `0x${string}` });
  await inbox.shareKey(keys[0]!.certifiedKey);
  await inbox.shareRoute(route, 'Main');
  const open = async () => (await inbox.list({ view: 'open' })).items;
  const finish = async () => (await inbox.send(signAll((await open())[0]!.approval, keys))).approval;

  const [first, later, show, pay] = codeBlocks('docs/book.md', 'sh')[0]!.trim().split('\n');
  writeFileSync(join(cwd, 'safe-address-book.csv'), `address,name,chainId\n${OTHER},Old Supplier,31337\n`);
  await sh(first!.replace('0x…', tokenAddress));
  await finish();
  await sh(later!.replace('0x…', PAYEE));
  await finish();
  const book = await sh(show!);
  assert.match(book, /Edition 2[^]*payee "Acme"/);
  assert.doesNotMatch(book, /Old Supplier/);

  await sh(`${pay}\n${pay}`);
  writeFileSync(join(cwd, 'second.json'), encodeFile(await lockKey(keys[1]!, 'pass')));
  const early = await sh(`oms sign ${(await open())[0]!.id} --keystore second.json --yes 2>&1 || true`);
  assert.match(early, /may pay twice: .* 250 USDC to Acme[^]*not this key's turn.*Ann.* signs next/);
  assert.equal(early.match(/may pay twice/g)!.length, 1);
  assert.doesNotMatch(early, /label-/);

  writeFileSync(join(cwd, 'paid.json'), encodeFile(await finish()));
  env.OMS_WALLET_KEY = wallet.privateKey;
  await sh('oms execute paid.json --yes');
  await until(async () => (await open()).length === 1);
  await sh('oms history --ledger --out ledger.csv');
  assert.match(readFileSync(join(cwd, 'ledger.csv'), 'utf8'), new RegExp(`${PAYEE}.*,250,.*USDC`));
  assert.match(await sh('oms alerts'), /edition/i);

  // The second request is withdrawn, and another member sends it again with all its signatures.
  const { id, approval } = (await open())[0]!;
  await sh(`oms withdraw ${id} --note Twice`);
  writeFileSync(join(cwd, 'twice.json'), encodeFile(signAll(approval, keys)));
  env.OMS_LINK = await invite('Bo');
  const again = JSON.parse(await sh('oms send twice.json --again --json')).id;
  assert.match(await sh(`! oms execute ${again} --yes 2>&1`), /"Twice"[^]*--despite-withdrawal/);

  // A write that waits for a lock does not keep the server from stopping.
  const other = new Sqlite(join(cwd, 'data', SQLITE_FILE), { timeout: 5_000 });
  t.after(() => other.close());
  other.exec('begin immediate');
  const member = memberAt(env.OMS_LINK);
  const waiting = member.call('keys', { file: keyFile(2) });
  await member.ok('me');
  server.child.kill('SIGTERM');
  assert.equal((await server.done).status, 0);
  assert.equal(await waiting.then(({ ok }) => ok).catch(() => false), false);
});
