/**
 * The tables, and the migrations that make them, in SQL that SQLite and PostgreSQL both take. An id comes from
 * content, so two teams may hold the same one: every row is found by its team first.
 *
 * `seq` is a team's own count of changes. Times are Unix milliseconds. Free text is stored as JSON, since a
 * text column cannot hold NUL or half a surrogate pair.
 */
import { sql, type Generated, type Kysely } from 'kysely';
import { ensure } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import type { AlertRecord } from '../protocol.js';

export interface Tables {
  /** One row, which the health probe rewrites. */
  health: { id: 1; at: number };
  schema_version: { version: number };
  /** `account` is as `accountText` writes it. */
  teams: { name: string; seq: number; account: string | null };
  /** A revoked member has no hash. `expires_at` is cleared when the link is opened. */
  members: {
    team: string;
    name: string;
    secret_hash: string | null;
    is_admin: Generated<0 | 1>;
    invited_by: string | null;
    is_unopened: Generated<0 | 1>;
    expires_at: number | null;
  };
  keys: { team: string; id: Hex; seq: number; member: string; file: string; former_member: string | null };
  routes: { team: string; id: Hex; seq: number; name: string | null; member: string; file: string };
  /** The files of members who named a route's keys otherwise than the one in `routes`. */
  route_labels: { team: string; route_id: Hex; member: string; seq: number; file: string };
  approvals: {
    team: string;
    id: string;
    seq: number;
    attempt: number;
    route_id: Hex;
    digest: Hex;
    headline: string;
    requester: string;
    created_at: number;
    expires_at: number;
    is_open: 0 | 1;
    /** The set of signers, as a word. */
    signers: Hex;
    signature: Hex | null;
    /** Null once it is finished. */
    step: number | null;
    /** A `Note`, as JSON. */
    withdrawal: string | null;
    executed_in: Hex | null;
    /** For an edition of the book: its number, and its account as `accountText` writes it. */
    edition?: number | null;
    edition_account?: string | null;
    /** Whether the follower may yet learn something of it. These four start from their defaults. */
    chain_watch?: 0 | 1;
    /** The newest block when it was last looked at, or -1 if it is to be looked at now. */
    chain_seen?: number;
    /** It is looked at again when this block is final. */
    chain_due?: number | null;
    /** A `ChainWord`, as JSON. */
    chain_word?: string | null;
    request_size: number;
    request: string;
  };
  /** Each key that may sign an open approval now, with the member who has shared it, if one has. */
  turns: { team: string; approval: number; key_id: Hex; member: string | null };
  declines: { team: string; approval: number; member: string; note: string; at: number };
  events: {
    team: string;
    seq: number;
    at: number;
    member: string;
    kind: string;
    approval_id: string | null;
    route_id: Hex | null;
    signers: string;
    detail: string;
  };
  /** How much of their quota a member had used, and when. */
  quotas: { team: string; member: string; bytes: number; at: number };
  /** Notifications that the webhook has yet to take. */
  outbox: {
    id: string;
    /** This and the next two are null as version 1 queued it. */
    team: string | null;
    type: string | null;
    /** The `seq` of the approval that it is about. An alert has none. */
    approval: number | null;
    body: string;
    due_at: number;
    attempts: number;
  };
  /** How far each team's account has been followed, in blocks. `seen_at` is the time of the block `seen`. */
  cursors: {
    team: string;
    account: string;
    settled: number;
    seen: number;
    seen_hash: string | null;
    seen_at: number;
  };
  /** `notice` is its id in the outbox. */
  alerts: {
    team: string;
    seq: number;
    at: number;
    type: AlertRecord['type'];
    occasion: string;
    content: string;
    notice: string | null;
  };
  /** `place` orders the logs of a chain, and `paid` is a `Paid`, as JSON. */
  executions: {
    team: string;
    occasion: string;
    account: string;
    route_id: Hex;
    digest: Hex;
    executed_in: Hex;
    at: number;
    place: number;
    is_final: 0 | 1;
    paid: string;
  };
}

export type Database = Kysely<Tables>;

/** The statements of each version. Never change one that is released: add the next. */
const MIGRATIONS: readonly (readonly string[])[] = [
  [
    `create table teams (name text not null primary key, seq bigint not null)`,
    `create table members (
      team text not null references teams, name text not null, secret_hash text unique,
      primary key (team, name))`,
    `create table keys (
      team text not null references teams, id text not null, seq bigint not null,
      member text not null, file text not null,
      primary key (team, id), unique (team, seq))`,
    `create table routes (
      team text not null references teams, id text not null, seq bigint not null,
      name text, member text not null, file text not null,
      primary key (team, id), unique (team, seq), unique (team, name))`,
    `create table approvals (
      team text not null, id text not null, seq bigint not null, attempt integer not null,
      route_id text not null, digest text not null, headline text not null, requester text not null,
      created_at bigint not null, expires_at bigint not null, is_open integer not null,
      signers text not null, signature text, step integer, withdrawal text, executed_in text,
      request_size integer not null, request text not null,
      primary key (team, id), unique (team, seq), foreign key (team, route_id) references routes (team, id))`,
    `create index approvals_open on approvals (team, is_open, seq)`,
    `create index approvals_expiry on approvals (is_open, expires_at)`,
    `create table turns (
      team text not null, approval bigint not null, key_id text not null, member text,
      primary key (team, approval, key_id), foreign key (team, approval) references approvals (team, seq))`,
    `create index turns_member on turns (team, member, approval)`,
    `create index turns_key on turns (team, key_id)`,
    `create table declines (
      team text not null, approval bigint not null, member text not null, note text not null, at bigint not null,
      primary key (team, approval, member), foreign key (team, approval) references approvals (team, seq))`,
    `create table events (
      team text not null references teams, seq bigint not null, at bigint not null, member text not null,
      kind text not null, approval_id text, route_id text, signers text not null, detail text not null,
      primary key (team, seq))`,
    `create table outbox (
      id text not null primary key, body text not null, due_at bigint not null, attempts integer not null)`,
    `create index outbox_due on outbox (due_at)`,
  ],
  [
    // Health.
    `create table health (id integer not null primary key, at bigint not null)`,

    // Accounts and roles.
    `alter table teams add column account text`,
    `alter table members add column is_admin integer not null default 0`,
    `alter table members add column invited_by text`,
    `alter table members add column is_unopened integer not null default 0`,
    `alter table members add column expires_at bigint`,
    `alter table keys add column former_member text`,
    `create table route_labels (
      team text not null, route_id text not null, member text not null, seq bigint not null, file text not null,
      primary key (team, route_id, member), foreign key (team, route_id) references routes (team, id))`,
    `create index approvals_attempts on approvals (team, digest)`,

    // Notices.
    `alter table outbox add column team text`,
    `alter table outbox add column type text`,
    `alter table outbox add column approval bigint`,
    `create index outbox_approval on outbox (team, approval)`,

    // The quota.
    `create table quotas (
      team text not null, member text not null, bytes bigint not null, at bigint not null,
      primary key (team, member))`,

    // Following a chain.
    `alter table approvals add column chain_watch integer not null default 1`,
    `alter table approvals add column chain_seen bigint not null default -1`,
    `alter table approvals add column chain_due bigint`,
    `alter table approvals add column chain_word text`,
    `create index approvals_watched on approvals (chain_watch, team)`,
    `create index events_by_approval on events (team, approval_id)`,
    `create table cursors (
      team text not null primary key references teams, account text not null,
      settled bigint not null, seen bigint not null, seen_hash text, seen_at bigint not null)`,
    `create table alerts (
      team text not null references teams, seq bigint not null, at bigint not null,
      type text not null, occasion text not null, content text not null, notice text,
      primary key (team, seq), unique (team, type, occasion))`,
    `create table executions (
      team text not null references teams, occasion text not null, account text not null,
      route_id text not null, digest text not null, executed_in text not null,
      at bigint not null, place bigint not null, is_final integer not null, paid text not null,
      primary key (team, occasion))`,
    `create index executions_order on executions (team, at, place)`,

    // The book.
    `alter table approvals add column edition bigint`,
    `alter table approvals add column edition_account text`,
    `create index approvals_editions on approvals (team, edition_account, route_id, edition)
      where edition_account is not null`,
  ],
];

async function latestApplied(db: Database): Promise<number> {
  const applied = await db.selectFrom('schema_version').select('version').execute();
  const version = Math.max(0, ...applied.map(({ version }) => version));
  ensure(
    version <= MIGRATIONS.length,
    'UNSUPPORTED_VERSION',
    `The database is version ${version}, which is newer than the version ${MIGRATIONS.length} that this release reads. Upgrade ordered-multisig.`,
  );
  return version;
}

/** It is 0 for a database with no tables. Asking takes no lock, and no right but to read. */
export function versionOf(database: Database, findVersions: string): Promise<number> {
  return database
    .transaction()
    .setAccessMode('read only')
    .execute(async (db) => ((await sql.raw(findVersions).execute(db)).rows.length ? latestApplied(db) : 0));
}

/**
 * Brings a database up to this release, wholly or not at all.
 *
 * @param lock What keeps every other copy from doing so at the same time.
 */
export async function migrate(database: Database, version: number, lock: readonly string[]): Promise<void> {
  if (version === MIGRATIONS.length) return;
  await database.transaction().execute(async (db) => {
    const run = async (statements: readonly string[]) => {
      for (const statement of statements) await sql.raw(statement).execute(db);
    };
    await run([...lock, 'create table if not exists schema_version (version integer not null primary key)']);
    // Another copy may have done the work while this one waited.
    for (let done = await latestApplied(db); done < MIGRATIONS.length; done++) {
      await run(MIGRATIONS[done]!);
      await db
        .insertInto('schema_version')
        .values({ version: done + 1 })
        .execute();
    }
  });
}
