/** Migrations, durability, indexes and the commands that open a database. */
import assert from 'node:assert/strict';
import {
  copyFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  renameSync,
  readFileSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { sql } from 'kysely';
import { SQLITE_FILE } from '../../src/inbox/server/database.js';
import { noteQueries, viewQuery } from '../../src/inbox/server/lists.js';
import { VIEWS } from '../../src/inbox/protocol.js';
import { BUILT_CLI, omsIn } from '../support/cli.js';
import { ROOT } from '../support/fixtures.js';
import { freshStorage, POSTGRES_URL, startInbox, withDatabase } from '../support/inbox.js';
import { cleanEnv, MACHINE_NODE, start, tempDir, until } from '../support/processes.js';
import { ANN, BO, CY, digestOf, memberAt, signedBy, startReceiver, WEBHOOK_SECRET } from './members.js';

const onSqlite = { skip: !!POSTGRES_URL && 'It is about SQLite' };
const onPostgres = { skip: !POSTGRES_URL && 'It is about PostgreSQL' };
const INVITE = 'invite --team a --name ann --url';

describe("an inbox's database", () => {
  it('is made once when several start at once, and is refused if it is newer', async () => {
    const storage = await freshStorage();
    const oms =
      'url' in storage ? omsIn(tempDir(), { OMS_DATABASE_URL: storage.url }) : omsIn(storage.folder);
    await Promise.all([1, 2, 3].map(() => oms.expect(0, `${INVITE} http://localhost --data .`)));
    await withDatabase(storage, (db) => db.insertInto('schema_version').values({ version: 99 }).execute());
    await assert.rejects(
      withDatabase(storage, async () => {}),
      { code: 'UNSUPPORTED_VERSION' },
    );
    await oms.expect(2, 'serve --port 0 --data .', /version 99, which is newer/);
  });

  it('takes turns to migrate', onPostgres, async () => {
    const storage = await freshStorage();
    const versions = await Promise.all(
      [1, 2, 3, 4].map(() =>
        withDatabase(storage, (db) => db.selectFrom('schema_version').selectAll().execute()),
      ),
    );
    assert.deepEqual(versions, Array(4).fill([{ version: 1 }, { version: 2 }]));
  });

  it('commits to the disk whatever its default, and outlives lost connections', onPostgres, async (t) => {
    const inbox = await startInbox(t);
    const ann = memberAt(await inbox.invite('a', 'ann'));
    await withDatabase(inbox.storage, async (db) => {
      const name = new URL((inbox.storage as { url: string }).url).pathname.slice(1);
      await sql`alter database ${sql.id(name)} set synchronous_commit = off`.execute(db);
      await sql`select pg_terminate_backend(pid) from pg_stat_activity where datname = ${name} and pid <> pg_backend_pid()`.execute(
        db,
      );
    });
    const { rows } = await withDatabase(inbox.storage, (db) => sql`show synchronous_commit`.execute(db));
    assert.deepEqual(rows, [{ synchronous_commit: 'on' }]);
    await until(async () => (await ann.call('me')).ok);
  });

  it(
    'is private to its owner, commits to the disk, and reads each view from an index',
    onSqlite,
    async () => {
      const folder = join(tempDir(), 'data');
      await withDatabase({ folder }, async (db) => {
        const modes = ['.', ...readdirSync(folder)].map((name) => statSync(join(folder, name)).mode & 0o777);
        assert.deepEqual(modes, [0o700, 0o600, 0o600, 0o600]);
        assert.deepEqual((await sql`pragma synchronous`.execute(db)).rows, [{ synchronous: 2 }]);
        const indexes = { waiting: /turns_member/, open: /approvals_open/, all: /\(team=\? AND seq<\?\)/ };
        for (const view of VIEWS) {
          const query = viewQuery(db, { team: 'a', name: 'b' }, view, { before: 9, limit: 9 });
          const plan = (await query.explain(undefined, sql`query plan`))
            .map(({ detail }) => detail)
            .join('\n');
          assert.match(plan, indexes[view]);
          assert.doesNotMatch(plan, /SCAN|TEMP B-TREE/);
        }
        for (const query of Object.values(noteQueries(db, { team: 'a', name: 'b' }, ['0x01', '0x02']))) {
          const plan = (await query.explain(undefined, sql`query plan`)).map(({ detail }) => detail).join();
          assert.match(plan, /^SEARCH approvals USING INDEX approvals_attempts/);
          assert.doesNotMatch(plan, /SCAN|\(team=\?\)/);
        }
      });
    },
  );

  it('of version 1 opens whole, and goes on', onSqlite, async (t) => {
    const folder = tempDir();
    copyFileSync(`${ROOT}test/samples/inbox/v1.sqlite`, join(folder, SQLITE_FILE));
    const sample = JSON.parse(readFileSync(`${ROOT}test/samples/inbox/v1.json`, 'utf8'));
    const { received, webhook } = await startReceiver(t);
    const { url } = await startInbox(t, { storage: { folder }, webhook });
    const member = (secret: string) => memberAt(`${url}#invite=${secret}`);
    // The one addition to those answers: the second attempt at a request says that the first was withdrawn.
    for (const { answers } of sample.members)
      for (const { items = [] } of Object.values<any>(answers))
        for (const item of items.filter(({ attempt }: any) => attempt === 1)) {
          const first = answers['approvals?view=all'].items.find(({ withdrawal }: any) => withdrawal);
          item.otherAttempts = [{ id: first.id, kind: 'withdrawn', ...first.withdrawal }];
        }
    for (const { secret, answers } of sample.members)
      for (const [path, answer] of Object.entries(answers))
        assert.deepEqual(await member(secret).ok(path), answer, path);
    await member(sample.revoked).refused(401, 'UNAUTHORIZED', 'me');
    await until(() => received.length >= sample.notices.length);
    assert.deepEqual(received.map(({ headers }) => headers['webhook-id']).sort(), sample.notices);
    const finished = signedBy(digestOf(1), ANN | BO | CY);
    assert.equal(
      (await member(sample.members[0].secret).ok(`approvals/${sample.pending}/signatures`, finished)).signed,
      3,
    );
  });
});

describe('oms serve and oms invite', () => {
  it('refuse bad settings, and repeat no secret', onSqlite, async () => {
    const oms = omsIn(tempDir());
    const hook = { OMS_WEBHOOK_URL: 'http://127.0.0.1/hunter2', OMS_WEBHOOK_SECRET: WEBHOOK_SECRET };
    const mistakes: [string, RegExp, Record<string, string>?][] = [
      [`${INVITE} http://inbox.example.org`, /https/],
      [`${INVITE} https://inbox.example.org/#invite=hunter2`, /no user, query or fragment/],
      ['invite --team a --name nobody --revoke', /no inbox in .*check --data/],
      ['serve --port 0', /both/, { OMS_WEBHOOK_URL: hook.OMS_WEBHOOK_URL }],
      ['serve --port 0', /whsec_/, { ...hook, OMS_WEBHOOK_SECRET: 'hunter2' }],
      ['serve --port 0', /URL starts with/, { ...hook, OMS_WEBHOOK_URL: 'hunter2' }],
      [
        'serve --port 0',
        /PostgreSQL cannot be used/,
        { OMS_DATABASE_URL: `postgresql://a:hunter2@localhost/a?host=${oms.cwd}` },
      ],
    ];
    for (const [line, cause, env] of mistakes)
      assert.doesNotMatch((await oms.expect(2, line, cause, env)).text, /hunter2/);
    await oms.expect(
      0,
      `${INVITE} http://localhost --data mistyped`,
      /Creating a new, empty inbox in .*mistyped/,
    );
    await oms.expect(2, 'invite --team a --name nobody --revoke --data mistyped', /no member/);
    assert.match(
      (await oms.json(`${INVITE} https://example.org/inbox`)).link,
      /^https:\/\/example\.org\/inbox\/#invite=[\w-]{43}$/,
    );
  });

  it('give the address as JSON, and stop cleanly on Ctrl-C', onSqlite, async () => {
    const { child, output, done } = start(MACHINE_NODE, [BUILT_CLI, 'serve', '--port', '0', '--json'], {
      cwd: tempDir(),
      env: cleanEnv(),
    });
    await until(() => output.stdout.endsWith('}\n'));
    assert.deepEqual(await (await fetch(`${JSON.parse(output.stdout).url}api/health`)).json(), {
      status: 'ok',
    });
    child.kill('SIGINT');
    assert.equal((await done).status, 0);
    assert.match(
      output.stderr,
      /^Creating a new, empty inbox in .*\n\S+ Stopping on SIGINT\.\n\S+ Stopped\.\n$/,
    );
  });

  it('name the one command that installs their libraries, and give help without them', onSqlite, async () => {
    const home = tempDir();
    cpSync(`${ROOT}dist`, join(home, 'dist'), { recursive: true, filter: (path) => !path.endsWith('.d.ts') });
    copyFileSync(`${ROOT}package.json`, join(home, 'package.json'));
    mkdirSync(join(home, 'node_modules'));
    for (const name of ['@noble', 'ethers', 'papaparse'])
      symlinkSync(`${ROOT}node_modules/${name}`, join(home, 'node_modules', name));
    const oms = omsIn(tempDir(), {}, join(home, 'dist/cli/main.js'));
    for (const line of ['serve --port 0', `${INVITE} http://localhost`]) {
      await oms.expect(
        2,
        line,
        /npm install "hono@\S+ "@hono\/node-server@\S+ "kysely@\^0\.28\S+ "libsql@\S+ "pg@\S+\n/,
      );
      await oms.expect(0, `${line} --help`, /--data/);
    }
    assert.deepEqual(readdirSync(oms.cwd), []);

    const global = join(tempDir(), 'node_modules');
    mkdirSync(global);
    renameSync(home, join(global, 'ordered-multisig'));
    await omsIn(tempDir(), {}, join(global, 'ordered-multisig/dist/cli/main.js')).expect(
      2,
      'serve --port 0',
      /npm install --global "hono/,
    );
  });
});
