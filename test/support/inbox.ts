/** An inbox in this process: on a temporary SQLite file, or on a fresh database under TEST_DATABASE_URL. */
import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { linkOf } from '../../src/inbox/protocol.js';
import { openDatabase, type Storage } from '../../src/inbox/server/database.js';
import { invite, revoke } from '../../src/inbox/server/members.js';
import type { Database } from '../../src/inbox/server/schema.js';
import { startServer, type ServerOptions } from '../../src/inbox/server/server.js';
import { accountOf, setAccount } from '../../src/inbox/server/teams.js';
import type { TeamAccount } from '../../src/requests/team-account.js';
import { tempDir } from './processes.js';

export const POSTGRES_URL = process.env.TEST_DATABASE_URL;

export interface Scope {
  after(cleanup: () => unknown): void;
}

/** An empty database. On PostgreSQL it is left behind, for the throwaway cluster to take with it. */
export async function freshStorage(): Promise<Storage> {
  if (!POSTGRES_URL) return { folder: tempDir() };
  const url = new URL(POSTGRES_URL);
  url.pathname = `oms_test_${randomBytes(8).toString('hex')}`;
  const admin = new pg.Client(POSTGRES_URL);
  await admin.connect();
  await admin.query(`create database ${url.pathname.slice(1)}`).finally(() => admin.end());
  return { url: url.href };
}

export async function withDatabase<T>(storage: Storage, work: (db: Database) => Promise<T>): Promise<T> {
  const db = await openDatabase(storage);
  return work(db).finally(() => db.destroy());
}

/** Runs until `stop`, or the end of the scope. Pass another's `storage` for a second copy, or a restart. */
export async function startInbox(scope: Scope, options: Partial<ServerOptions> = {}) {
  const storage = options.storage ?? (await freshStorage());
  const logs: string[] = [];
  const { url, stop } = await startServer({ port: 0, log: (line) => logs.push(line), ...options, storage });
  scope.after(stop);
  return {
    ...{ url, stop, storage, logs },
    invite: (team: string, name: string, account?: TeamAccount, role?: { isAdmin: boolean }) =>
      withDatabase(storage, async (db) => {
        if (account) await setAccount(db, { team, name }, account);
        return linkOf(url, await invite(db, { team, name }, role), await accountOf(db, team));
      }),
    revoke: (team: string, name: string) => withDatabase(storage, (db) => revoke(db, { team, name })),
  };
}
