/** Opens either database. Only this file knows which one it is. */
import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  CompiledQuery,
  Kysely,
  PostgresDialect,
  SqliteDialect,
  type Dialect,
  type SqliteDatabase,
} from 'kysely';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { migrate, type Database, type Tables } from './schema.js';

/** A folder for a SQLite file, or a PostgreSQL URL, which may hold a password. */
export type Storage = { readonly folder: string } | { readonly url: string };

export const SQLITE_FILE = 'inbox.sqlite';
const PATIENCE_MS = 10_000;
/** Any number would do, if all copies use the same. */
const MIGRATION_LOCK = 2537;

interface Engine {
  readonly dialect: Dialect;
  readonly beginAlone: readonly string[];
}

async function sqlite(folder: string): Promise<Engine> {
  const { default: Sqlite } = await import('libsql');
  const path = join(folder, SQLITE_FILE);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  // SQLite would make it readable by all. Its side files take this one's mode.
  if (!existsSync(path)) closeSync(openSync(path, 'a', 0o600));
  const file = new Sqlite(path);
  file.exec(`pragma busy_timeout = ${PATIENCE_MS}`);
  // Of two that switch a new file to WAL at once, one is refused with no wait.
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(20)) {
    try {
      file.exec('pragma journal_mode = wal');
      break;
    } catch (error) {
      if ((error as { code?: string }).code !== 'SQLITE_BUSY' || Date.now() > deadline) throw error;
    }
  }
  file.exec('pragma synchronous = full; pragma fullfsync = on; pragma foreign_keys = on');
  const database: SqliteDatabase = {
    prepare: (statement) => file.prepare(statement),
    close() {
      // So that the one file holds everything, for whoever copies it.
      file.exec('pragma wal_checkpoint(truncate)');
      file.close();
    },
  };
  return { dialect: new SqliteDialect({ database }), beginAlone: ['begin immediate'] };
}

async function postgres(url: string): Promise<Engine> {
  ensure(/^postgres(ql)?:\/\//.test(url), 'INVALID_ARGUMENT', "A database's URL starts with postgresql://.");
  const { default: pg } = await import('pg');
  // Every bigint here is below 2^53, and SQLite gives numbers too.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    types,
    connectionTimeoutMillis: PATIENCE_MS,
    keepAlive: true,
    // A copy that freezes must not keep its team's lock from the others.
    idle_in_transaction_session_timeout: PATIENCE_MS,
  });
  // A lost connection fails its query, and the pool makes another. Unheard, it would end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  // Whatever the server's defaults: a commit is on disk, and a query sees what the last lock's holder wrote.
  const settings = CompiledQuery.raw(`select
    set_config('default_transaction_isolation', 'read committed', false),
    set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), false)`);
  return {
    dialect: new PostgresDialect({
      pool,
      async onCreateConnection(connection) {
        await connection.executeQuery(settings);
      },
    }),
    beginAlone: ['begin', `select pg_advisory_xact_lock(${MIGRATION_LOCK})`],
  };
}

/** Opens the database, and makes or updates its tables. Call `destroy` when done. */
export async function openDatabase(storage: Storage): Promise<Database> {
  let db: Database | undefined;
  try {
    const { dialect, beginAlone } = await ('url' in storage ? postgres(storage.url) : sqlite(storage.folder));
    db = new Kysely<Tables>({ dialect });
    await migrate(db, beginAlone);
    return db;
  } catch (error) {
    await db?.destroy();
    if (error instanceof OrderedMultisigError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    // A driver's message may quote parts of the URL, and a mistyped URL puts its password in any part.
    throw new OrderedMultisigError(
      'INBOX_FAILED',
      'url' in storage
        ? `PostgreSQL cannot be used (${code ?? 'no connection'}). Check that it runs, and its URL's user, password and database.`
        : `The database in ${storage.folder} cannot be used: ${message}`,
    );
  }
}
