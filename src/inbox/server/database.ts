/** Opens either database. Nothing above this file knows which one it is. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Kysely } from 'kysely';
import { dialectOf, type Engine } from './driver.js';
import { explainPostgres, explainSqlite } from './faults.js';
import { openPostgres } from './postgres.js';
import { migrate, versionOf, type Database, type Tables } from './schema.js';
import { openSqlite } from './sqlite.js';

/** A folder for a SQLite file, or a PostgreSQL URL, which may hold a password. */
export type Storage = { readonly folder: string } | { readonly url: string };

export interface DatabaseOptions {
  /** Called before a new database is made. If it throws, none is. */
  readonly beforeCreating?: () => void;
  /** How long to wait for a lock. */
  readonly patienceMs?: number;
}

export const SQLITE_FILE = 'inbox.sqlite';
const PATIENCE_MS = 5_000;
const MIGRATION_PATIENCE_MS = 120_000;

/** Opens the database, and makes or updates its tables. Call `destroy` when done. */
export async function openDatabase(storage: Storage, options: DatabaseOptions = {}): Promise<Database> {
  const { beforeCreating, patienceMs = PATIENCE_MS } = options;
  const explain = 'url' in storage ? explainPostgres : explainSqlite(storage.folder);
  const lacksFile = 'folder' in storage && !existsSync(join(storage.folder, SQLITE_FILE));
  if (lacksFile) beforeCreating?.();
  let engine: Engine | undefined;
  try {
    engine = await ('url' in storage
      ? openPostgres(storage.url)
      : openSqlite(join(storage.folder, SQLITE_FILE), patienceMs));
    const db = new Kysely<Tables>({ dialect: dialectOf(engine, explain, patienceMs) });
    const version = await versionOf(db, engine.findVersions);
    if (version === 0 && !lacksFile) beforeCreating?.();
    const patient = new Kysely<Tables>({ dialect: dialectOf(engine, explain, MIGRATION_PATIENCE_MS) });
    await migrate(patient, version, engine.lockSchema);
    return db;
  } catch (error) {
    await engine?.close();
    throw explain(error, 'opening');
  }
}
