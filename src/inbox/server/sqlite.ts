/**
 * SQLite, through libsql, which blocks the thread while it waits and never resets a statement that met a lock.
 * So locks are taken by `exec` alone, with no wait, and the waiting is done here. Reads have a connection of
 * their own, and go on while a write waits.
 */
import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler, type QueryResult } from 'kysely';
import { mutex, type Engine, type Transaction } from './driver.js';

const RETRY_MS = 10;
const SETTINGS =
  'pragma journal_mode = wal; pragma synchronous = full; pragma fullfsync = on; pragma foreign_keys = on';
/** A plain `begin` takes no lock until something is read. */
const BEGIN = { read: 'begin; select count(*) from sqlite_master', write: 'begin immediate' };

async function connect(path: string, patienceMs: number) {
  const { default: Sqlite } = await import('libsql');
  const file = new Sqlite(path, { timeout: 0 });
  const lock = mutex();

  /** For clearing up, where a failure leaves nothing more to be done. */
  function attempt(statement: string): void {
    try {
      file.exec(statement);
    } catch {
      // SQLite has rolled back already, or will recover from its log.
    }
  }

  async function insist(statements: string, deadline: number): Promise<void> {
    for (; ; await sleep(RETRY_MS)) {
      try {
        return void file.exec(statements);
      } catch (error) {
        attempt('rollback');
        const isLocked = (error as { code?: string }).code?.startsWith('SQLITE_BUSY');
        if (!isLocked || performance.now() > deadline) throw error;
      }
    }
  }

  function run<Row>(sql: string, parameters: readonly unknown[]): QueryResult<Row> {
    const statement = file.prepare(sql);
    return statement.reader
      ? { rows: statement.all(parameters) as Row[] }
      : { rows: [], numAffectedRows: BigInt(statement.run(parameters).changes) };
  }

  async function begin(statements: string, patienceMs: number): Promise<Transaction> {
    const deadline = performance.now() + patienceMs;
    const unlock = await lock();
    await insist(statements, deadline).catch((error: unknown) => {
      unlock();
      throw error;
    });
    const promised = <T>(work: () => T) => Promise.resolve().then(work);
    return {
      query: ({ sql, parameters }) => promised(() => run(sql, parameters)),
      commit: () => promised(() => file.exec('commit')).then(unlock),
      rollback: () => promised(() => attempt('rollback')).then(unlock),
    };
  }

  async function close(): Promise<void> {
    const unlock = await lock();
    // So that the one file holds everything, for whoever copies it. Beside a reader it does what it can.
    attempt('pragma wal_checkpoint(truncate)');
    file.close();
    unlock();
  }

  await insist(SETTINGS, performance.now() + patienceMs);
  return { begin, close };
}

export async function openSqlite(path: string, patienceMs: number): Promise<Engine> {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  // SQLite would make it readable by all. Its side files take this one's mode.
  if (!existsSync(path)) closeSync(openSync(path, 'a', 0o600));
  const connections = { write: await connect(path, patienceMs), read: await connect(path, patienceMs) };
  return {
    language: {
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    },
    findVersions: `select 1 from sqlite_master where name = 'schema_version'`,
    lockSchema: [],
    begin: (purpose, patienceMs) => connections[purpose].begin(BEGIN[purpose], patienceMs),
    close: () => connections.read.close().then(connections.write.close),
  };
}
