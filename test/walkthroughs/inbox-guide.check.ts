/** Runs the commands and the code in docs/run-an-inbox.md. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { it } from 'node:test';
import { BUILT_CLI } from '../support/cli.js';
import { codeBlocks } from '../support/docs.js';
import { freshStorage, startInbox } from '../support/inbox.js';
import { cleanEnv, MACHINE_NODE, onMachinePath, run, start, tempDir, until } from '../support/processes.js';
import { ANN, memberAt, startReceiver, teamAt } from '../inbox/members.js';

const PAGE = 'docs/run-an-inbox.md';

it('leads to a link that works, a webhook that checks out, and a backup that restores', async (t) => {
  const blocks = codeBlocks(PAGE, 'sh');
  assert.equal(blocks.length, 7);
  const [serve, invite, revoke, secret, copy, liveCopy, dump] = blocks;
  const [cwd, bin, storage] = [tempDir(), tempDir(), await freshStorage()];
  writeFileSync(join(bin, 'oms'), `#!/bin/sh\nexec '${MACHINE_NODE}' '${BUILT_CLI}' "$@"\n`, { mode: 0o755 });
  const env = cleanEnv({ PATH: bin + delimiter + process.env.PATH });
  async function sh(script = '') {
    const { status, stdout, stderr } = await run('sh', ['-ec', script], { cwd, env });
    assert.equal(status, 0, `${script}\n${stderr}`);
    return stdout;
  }
  const database = 'url' in storage ? new URL(storage.url) : undefined;
  if (database)
    Object.assign(env, {
      OMS_DATABASE_URL: database.href,
      PGHOST: database.searchParams.get('host') ?? database.hostname,
      PGPORT: database.port,
      PGUSER: database.username,
      PGDATABASE: database.pathname.slice(1),
    });
  const { received, webhook } = await startReceiver(t);
  env.OMS_WEBHOOK_URL = webhook.url;
  env.OMS_WEBHOOK_SECRET = await sh(`${secret}printf %s "$OMS_WEBHOOK_SECRET"`);

  const server = start('sh', ['-c', `exec ${serve!.replace('2538', '0')}`], { cwd, env });
  t.after(() => server.child.kill('SIGKILL'));
  const [, port] = await until(() => /localhost:(\d+)\/\n/.exec(server.output.stdout));
  const linkFor = async (name: string) =>
    /http:\S+/.exec(await sh(invite!.replace('2538', port!).replace('clerk', name)))![0];
  const clerk = memberAt(await linkFor('clerk'));
  assert.match(await (await fetch(clerk.link)).text(), /<html/);
  assert.deepEqual(await clerk.ok('me'), { team: 'finance', name: 'clerk' });
  await sh(revoke);
  await clerk.refused(401, 'UNAUTHORIZED', 'me');

  const { ann } = await teamAt({ invite: (_, name) => linkFor(name) });
  await ann.start(1, ANN);
  const { headers, body } = await until(() => received[0]);
  const { isFromInbox } = await import(
    `data:text/javascript,${encodeURIComponent(codeBlocks(PAGE, 'js')[0]!)}`
  );
  assert.equal(isFromInbox(headers, body, env.OMS_WEBHOOK_SECRET), true);
  assert.equal(isFromInbox(headers, `${body} `, env.OMS_WEBHOOK_SECRET), false);

  const everything = (member = ann) =>
    Promise.all(['keys', 'routes', 'approvals', 'history.csv'].map((path) => member.ok(path)));
  const before = await everything();
  const backups = [];
  if (database) {
    await sh(dump);
    database.pathname = 'inbox_restored';
    backups.push({ url: database.href });
  } else if (onMachinePath('sqlite3')) {
    await sh(liveCopy);
    backups.push({ folder: join(cwd, 'inbox-live-backup') });
  } else t.diagnostic('There is no sqlite3 here, so the backup of a running server was not tried.');
  server.child.kill('SIGTERM');
  assert.equal((await server.done).status, 0);
  assert.match(
    server.output.stderr,
    /^(Creating a new.*\n)?(\S+ Refused a link.*\n)*\S+ Stopping on SIG\w+\.\n\S+ Stopped\.\n$/,
  );
  if (!database) {
    await sh(copy);
    backups.push({ folder: join(cwd, 'inbox-backup') });
  }
  for (const backup of backups) {
    const restored = memberAt(ann.link, (await startInbox(t, { storage: backup })).url);
    assert.deepEqual(await everything(restored), before);
    await restored.ok('keys', { file: before[0].items[0].file });
  }
});
