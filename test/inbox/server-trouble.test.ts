/** Locks, full disks, read-only databases and missing rights, and what the health and the log say of them. */
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { sql } from 'kysely';
import Sqlite from 'libsql';
import pg from 'pg';
import { existing } from '../../src/cli/hosting.js';
import { change } from '../../src/inbox/server/change.js';
import { openDatabase, SQLITE_FILE, type Storage } from '../../src/inbox/server/database.js';
import { DatabaseFault, explainPostgres } from '../../src/inbox/server/faults.js';
import { bounded, Health } from '../../src/inbox/server/health.js';
import { invite } from '../../src/inbox/server/members.js';
import { closeExpired } from '../../src/inbox/server/turns.js';
import { freshStorage, POSTGRES_URL, startInbox, withDatabase, type Scope } from '../support/inbox.js';
import { tempDir, until } from '../support/processes.js';
import { keyFile, memberAt, teamAt } from './members.js';

const onSqlite = { skip: !!POSTGRES_URL && 'It is about SQLite' };
const onPostgres = { skip: !POSTGRES_URL && 'It is about PostgreSQL' };
const [ann, bo] = [
  { team: 'a', name: 'ann' },
  { team: 'b', name: 'bo' },
];
const urlOf = (storage: Storage) => new URL((storage as { url: string }).url);

async function open(t: Scope, storage: Storage, patienceMs?: number) {
  const db = await openDatabase(storage, { patienceMs });
  t.after(() => db.destroy());
  return db;
}

/** Another program on the same database. */
async function outsider(t: Scope, storage: Storage): Promise<(statements: string) => unknown> {
  if ('folder' in storage) {
    const file = new Sqlite(join(storage.folder, SQLITE_FILE), { timeout: 5_000 });
    t.after(() => file.close());
    return (statements) => file.exec(statements);
  }
  const client = new pg.Client(storage.url);
  await client.connect();
  t.after(() => client.end());
  return (statements) => client.query(statements);
}

describe('a database in trouble', () => {
  it('gives up on a lock, in a change or outside one, and works once it is free', async (t) => {
    const storage = await freshStorage();
    const [db, other] = [await open(t, storage, 300), await outsider(t, storage)];
    await invite(db, ann);
    await other('begin; update teams set seq = seq');
    const alone = () => db.updateTable('teams').set({ seq: 9 }).execute();
    await Promise.all([invite(db, ann), alone()].map((write) => assert.rejects(write, { kind: 'busy' })));
    await other('rollback');
    await alone();
    await invite(db, ann);
  });

  it('reads, opens and closes while a write waits', async (t) => {
    const storage = await freshStorage();
    const [db, other] = [await open(t, storage), await outsider(t, storage)];
    await invite(db, ann);
    await other('begin; update teams set seq = seq');
    const waiting = invite(db, ann);
    await withDatabase(storage, async () => {});
    assert.equal((await db.selectFrom('events').selectAll().execute()).length, 1);
    await other('rollback');
    await waiting;
  });

  it("waits for no lock inside SQLite, and invites beside a backup's reader", onSqlite, async (t) => {
    const storage = await freshStorage();
    const [db, other] = [await open(t, storage), await outsider(t, storage)];
    await other('begin; select count(*) from teams');
    await withDatabase(storage, (second) => invite(second, ann));
    await invite(db, bo);
    assert.deepEqual((await sql`pragma busy_timeout`.execute(db)).rows, [{ timeout: 0 }]);
  });

  it('names a full disk, commits no part of that change, and recovers', onSqlite, async (t) => {
    const db = await open(t, await freshStorage());
    await sql`pragma max_page_count = 1`.execute(db);
    const full = { code: 'INBOX_FAILED', message: /Its disk is full/ };
    const heedless = change(db, ann, async ({ db, record }) => {
      await assert.rejects(record({ kind: 'invited', detail: 'x'.repeat(100_000) }), full);
      await db.insertInto('health').values({ id: 1, at: 1 }).execute();
    });
    await assert.rejects(heedless, full);
    assert.deepEqual(await db.selectFrom('health').selectAll().execute(), []);
    await sql`pragma max_page_count = 100000`.execute(db);
    await invite(db, ann);
  });

  it('serves other teams while one is locked, and fails its whole line at once', onPostgres, async (t) => {
    const storage = await freshStorage();
    const [db, other] = [await open(t, storage, 2_000), await outsider(t, storage)];
    await invite(db, ann);
    await other(`begin; update teams set seq = seq where name = 'a'`);
    const failures: unknown[] = [];
    const stuck = Array.from({ length: 30 }, () => invite(db, ann).catch((error) => failures.push(error)));
    await invite(db, bo);
    assert.equal(failures.length, 0);
    await Promise.all(stuck);
    assert.deepEqual([failures.length, new Set(failures).size], [30, 1]);
  });

  it("closes other teams' expired items while one is locked", onPostgres, async (t) => {
    const inbox = await startInbox(t);
    for (const team of ['a', 'b', 'c']) await (await teamAt(inbox, team)).ann.start(1);
    await inbox.stop();
    const [db, other] = [await open(t, inbox.storage, 300), await outsider(t, inbox.storage)];
    await db.updateTable('approvals').set({ expires_at: 1 }).execute();
    const stillOpen = async () =>
      (await db.selectFrom('approvals').select('team').where('is_open', '=', 1).execute()).map(
        ({ team }) => team,
      );
    await closeExpired(db, AbortSignal.abort());
    assert.equal((await stillOpen()).length, 3);
    // Whichever comes first in the round is locked in one of these.
    for (const team of ['a', 'b', 'c']) {
      await db.updateTable('approvals').set({ is_open: 1 }).execute();
      await other(`begin; update teams set seq = seq where name = '${team}'`);
      await assert.rejects(closeExpired(db, t.signal), { kind: 'busy' });
      await other('rollback');
      assert.deepEqual(await stillOpen(), [team]);
    }
  });

  it('gives up on a server that has stopped answering, and connects afresh', onPostgres, async (t) => {
    const [url, folder] = [urlOf(await freshStorage()), tempDir()];
    const [socket, real] = [`.s.PGSQL.${url.port}`, url.searchParams.get('host')!];
    const upstreams: Socket[] = [];
    const proxy = createServer((client) => {
      const upstream = connect(join(real, socket));
      client.pipe(upstream).pipe(client);
      upstreams.push(upstream);
    });
    await once(proxy.listen(join(folder, socket)), 'listening');
    url.searchParams.set('host', folder);
    const db = await open(t, { url: url.href }, 300);
    t.after(() => upstreams.forEach((upstream) => upstream.destroy()));
    t.after(() => proxy.close());
    for (const upstream of upstreams) upstream.unpipe();
    await assert.rejects(invite(db, ann), /did not answer in time/);
    await invite(db, ann);
  });

  it('sets every statement up, and leaves nothing set in the session', onPostgres, async (t) => {
    const storage = await freshStorage();
    const name = urlOf(storage).pathname.slice(1);
    const other = await outsider(t, { url: POSTGRES_URL! });
    await other(`alter database ${name} set synchronous_commit = off`);
    await other(`alter database ${name} set default_transaction_isolation = serializable`);
    const db = await open(t, storage);
    const settings = `select current_setting('synchronous_commit') || ' ' || current_setting('lock_timeout') || ' ' ||
      current_setting('statement_timeout') || ' ' || current_setting('transaction_isolation') as all`;
    assert.deepEqual((await sql.raw(settings).execute(db)).rows, [{ all: 'on 5s 10s read committed' }]);
    const { rows } = (await (await outsider(t, storage))(settings)) as pg.QueryResult;
    assert.deepEqual(rows, [{ all: 'off 0 0 serializable' }]);
  });

  it('keeps no connection that saw it read-only', onPostgres, async (t) => {
    const storage = await freshStorage();
    const db = await open(t, storage);
    const name = urlOf(storage).pathname.slice(1);
    const other = await outsider(t, { url: POSTGRES_URL! });
    await other(`alter database ${name} set default_transaction_read_only = on`);
    await other(`select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = '${name}'`);
    await until(() =>
      invite(db, ann).then(
        () => false,
        ({ kind }) => kind === 'read-only',
      ),
    );
    await Promise.all([1, 2, 3].map(() => db.selectFrom('teams').selectAll().execute()));
    await other(`alter database ${name} reset default_transaction_read_only`);
    await Promise.all([invite(db, ann), invite(db, bo)]);
  });

  it(
    'needs no right to create once its tables are there, and names a missing right',
    onPostgres,
    async (t) => {
      const storage = await freshStorage();
      const [url, other] = [urlOf(storage), await outsider(t, storage)];
      url.username = 'plain';
      await other('revoke create on schema public from public');
      await assert.rejects(openDatabase({ url: url.href }), /lacks a privilege/);
      await withDatabase(storage, async () => {});
      await other('grant select, insert, update, delete on all tables in schema public to plain');
      await withDatabase({ url: url.href }, (db) => invite(db, ann));
      url.searchParams.set('sslmode', 'verify-full');
      await assert.rejects(openDatabase({ url: url.href }), /offers no TLS/);
    },
  );

  it('blames the password only for the password, and quotes no driver', () => {
    const causes: [string | undefined, string, RegExp][] = [
      ['28P01', 'password authentication failed for user "hunter2"', /user or password/],
      ['28000', 'no pg_hba.conf entry for host "h", user "hunter2", no encryption', /without TLS/],
      ['DEPTH_ZERO_SELF_SIGNED_CERT', 'self-signed certificate', /certificate/],
      ['ERR_TLS_CERT_ALTNAME_INVALID', 'Host: hunter2', /certificate/],
      ['3D000', 'database "hunter2" does not exist', /no database/],
      ['53100', 'could not extend file', /disk is full/],
      ['ENOTFOUND', 'getaddrinfo ENOTFOUND hunter2', /cannot be reached/],
      [undefined, 'hunter2', /Check its URL/],
    ];
    for (const [code, message, words] of causes) {
      const said = (explainPostgres({ code, message }, 'opening') as Error).message;
      assert.match(said, words);
      assert.doesNotMatch(said, code === '28P01' ? /hunter2/ : /hunter2|password/);
    }
  });

  it('is not made by a command that needs one to be there', async () => {
    const storage = POSTGRES_URL ? await freshStorage() : { folder: join(tempDir(), 'mistyped') };
    for (let i = 0; i < 2; i++) await assert.rejects(openDatabase(storage, existing(storage)), /no inbox in/);
    assert.ok('url' in storage || !existsSync(storage.folder));
    await withDatabase(storage, async () => {});
    await (await openDatabase(storage, existing(storage))).destroy();
  });
});

describe("an inbox's health and log", () => {
  it('say once that writes fail, with no stack, and tell members nothing of the cause', async (t) => {
    const inbox = await startInbox(t, { database: { patienceMs: 300 } });
    const member = memberAt(await inbox.invite('a', 'ann'));
    const other = await outsider(t, inbox.storage);
    await other(POSTGRES_URL ? 'begin; lock health, teams in exclusive mode' : 'begin immediate');
    for (let i = 0; i < 3; i++) await member.refused(503, 'INBOX_FAILED', 'health');
    const { error } = await (await member.call('keys', { file: keyFile(0) })).json();
    assert.equal(error.message, 'The inbox failed. It is safe to try again.');
    await other('rollback');
    await until(async () => (await member.call('health')).ok);
    assert.match(
      inbox.logs.filter((line) => !line.startsWith('The database failed')).join('\n'),
      /^Unhealthy: .* lock .*\nA request failed: .* lock .*\nHealthy again\.$/,
    );
  });

  it("count a member's write that found the disk full, and write once for many probes", async (t) => {
    const db = await open(t, await freshStorage());
    t.mock.timers.enable({ apis: ['Date'], now: 1_000 });
    const health = new Health(db, () => {});
    health.failed(new DatabaseFault('busy', 'One team is locked.'));
    assert.equal(await health.isWell(), true);
    t.mock.timers.tick(999);
    await health.isWell();
    assert.deepEqual(await db.selectFrom('health').select('at').execute(), [{ at: 1_000 }]);
    health.failed(new DatabaseFault('full', 'Its disk is full.'));
    t.mock.timers.tick(1);
    assert.equal(await health.isWell(), false);
    t.mock.timers.tick(30_000);
    assert.equal(await health.isWell(), true);
  });

  it('note refused links, ten a minute, without their secrets', async (t) => {
    const inbox = await startInbox(t);
    const member = memberAt(await inbox.invite('a', 'ann'));
    await inbox.revoke('a', 'ann');
    for (let i = 0; i < 12; i++) await member.refused(401, 'UNAUTHORIZED', `me?${member.secret}`);
    assert.deepEqual(inbox.logs, Array(10).fill('Refused a link from 127.0.0.1.'));
  });

  it('say how many lines were left out', (t) => {
    t.mock.timers.enable({ apis: ['Date'] });
    const lines: string[] = [];
    const log = bounded((line) => lines.push(line));
    for (let i = 0; i < 13; i++) log('No.');
    t.mock.timers.tick(60_000);
    log('No.');
    assert.deepEqual(lines.slice(9), ['No.', 'No. (3 more lines of this kind were left out.)']);
  });
});
