/**
 * PostgreSQL. Nothing is set for a session, since behind PgBouncer each transaction may get another one.
 */
import { PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import type { Pool, QueryConfig, QueryResult } from 'pg';
import { ensure } from '../../base/errors.js';
import type { Engine, Transaction } from './driver.js';

/** Any number would do, if all copies use the same. */
const MIGRATION_LOCK = 2537;
const CONNECT_MS = 10_000;

/**
 * Whatever the server's defaults, a query sees what the last lock's holder wrote, and a commit is on disk. A copy
 * that freezes does not keep its locks from the others.
 */
const opening = (patienceMs: number) => `begin isolation level read committed; select
  set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true),
  set_config('lock_timeout', '${patienceMs}', true),
  set_config('statement_timeout', '${2 * patienceMs}', true),
  set_config('idle_in_transaction_session_timeout', '${Math.max(2 * patienceMs, CONNECT_MS)}', true),
  current_setting('transaction_read_only') as read_only`;

async function begin(pool: Pool, patienceMs: number): Promise<Transaction> {
  const client = await pool.connect();
  /** A session that has failed, or is read-only, may stay so. Hanging up rolls back, and PgBouncer drops it too. */
  let isSound = true;
  async function send(text: string, values: unknown[] = []): Promise<QueryResult> {
    // The last resort, for a server that has stopped answering.
    const query: QueryConfig & { query_timeout: number } = { text, values, query_timeout: 3 * patienceMs };
    return client.query(query).catch((error: unknown) => {
      isSound = false;
      throw error;
    });
  }
  async function rollback(): Promise<void> {
    if (isSound) await send('rollback').catch(() => {});
    client.release(!isSound);
  }

  try {
    const [, settings] = (await send(opening(patienceMs))) as unknown as QueryResult<{ read_only: string }>[];
    isSound = settings!.rows[0]!.read_only === 'off';
    const isReadOnly = !isSound;
    return {
      async query({ sql, parameters }) {
        const { rows, rowCount } = await send(sql, [...parameters]);
        return { rows: rows as never[], numAffectedRows: BigInt(rowCount ?? 0) };
      },
      async commit() {
        if (!isReadOnly) await send('commit');
        client.release(isReadOnly);
      },
      rollback,
    };
  } catch (error) {
    await rollback();
    throw error;
  }
}

export async function openPostgres(url: string): Promise<Engine> {
  ensure(/^postgres(ql)?:\/\//.test(url), 'INVALID_ARGUMENT', "A database's URL starts with postgresql://.");
  const { default: pg } = await import('pg');
  // Every bigint here is below 2^53, and SQLite gives numbers too.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    types,
    connectionTimeoutMillis: CONNECT_MS,
    keepAlive: true,
    // A server that has stopped answering never hangs up, and must not keep this process from ending.
    allowExitOnIdle: true,
  });
  // A lost connection fails its query, and the pool makes another. Unheard, it would end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  return {
    language: {
      createAdapter: () => new PostgresAdapter(),
      createQueryCompiler: () => new PostgresQueryCompiler(),
      createIntrospector: (db) => new PostgresIntrospector(db),
    },
    findVersions: `select 1 where to_regclass('schema_version') is not null`,
    lockSchema: [`select pg_advisory_xact_lock(${MIGRATION_LOCK})`],
    begin: (_, patienceMs) => begin(pool, patienceMs),
    close: () => pool.end(),
  };
}
