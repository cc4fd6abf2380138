/** Members, their roles, and the secrets in their links. */
import { createHash, randomBytes } from 'node:crypto';
import { ensure } from '../../base/errors.js';
import { INVITATION_DAYS, SECRET, type Me, type MemberRecord } from '../protocol.js';
import { change, type Change } from './change.js';
import type { Database, Tables } from './schema.js';
import { accountOf } from './teams.js';

const DAY_MS = 86_400_000;

// A secret is 32 random bytes, so a fast hash is enough, and the time of a look-up tells nothing of it.
const hashOf = (secret: string) => createHash('sha256').update(secret).digest('hex');

const hasExpired = ({ expires_at }: Pick<Tables['members'], 'expires_at'>) =>
  expires_at !== null && expires_at <= Date.now();

/**
 * Gives the change's member a new secret. Any earlier one stops working, and their keys and history stay.
 *
 * @param by The admin who invites them, or null for the operator.
 */
export async function giveSecret({ db, me, at, record }: Change, by: string | null, isAdmin = false) {
  const secret = randomBytes(32).toString('base64url');
  const expiresAt = (await accountOf(db, me.team)) ? at + INVITATION_DAYS * DAY_MS : null;
  const columns = {
    secret_hash: hashOf(secret),
    is_admin: isAdmin ? 1 : 0,
    invited_by: by,
    is_unopened: by !== null || expiresAt !== null ? 1 : 0,
    expires_at: expiresAt,
  } as const;
  await db
    .insertInto('members')
    .values({ team: me.team, name: me.name, ...columns })
    .onConflict((conflict) => conflict.columns(['team', 'name']).doUpdateSet(columns))
    .execute();
  await record({ kind: 'invited', detail: by === null ? (isAdmin ? 'as an admin' : '') : `by ${by}` });
  return { secret, expiresAt };
}

/** @param by As for `giveSecret`. */
export async function endSecret({ db, me, record }: Change, by: string | null): Promise<void> {
  const row = await db
    .selectFrom('members')
    .select('secret_hash')
    .where('team', '=', me.team)
    .where('name', '=', me.name)
    .executeTakeFirst();
  ensure(row, 'NOT_FOUND', 'That team has no member of that name.');
  if (row.secret_hash === null) return;
  await db
    .updateTable('members')
    .set({ secret_hash: null, is_admin: 0 })
    .where('team', '=', me.team)
    .where('name', '=', me.name)
    .execute();
  await record({ kind: 'revoked', detail: by === null ? '' : `by ${by}` });
}

/** As the operator, who alone makes admins. */
export const invite = (database: Database, member: Me, { isAdmin = false } = {}): Promise<string> =>
  change(database, member, async (current) => (await giveSecret(current, null, isAdmin)).secret);

export const revoke = (database: Database, member: Me): Promise<void> =>
  change(database, member, (current) => endSecret(current, null));

export async function isAdmin(db: Database, { team, name }: Me): Promise<boolean> {
  const row = await db
    .selectFrom('members')
    .select('is_admin')
    .where('team', '=', team)
    .where('name', '=', name)
    .executeTakeFirst();
  return row?.is_admin === 1;
}

export async function listMembers(db: Database, { team }: Me): Promise<MemberRecord[]> {
  const rows = await db.selectFrom('members').selectAll().where('team', '=', team).orderBy('name').execute();
  return rows.map((row) => {
    const whileHeld = hasExpired(row) ? 'expired' : row.is_unopened ? 'unopened' : 'active';
    const link = row.secret_hash === null ? 'revoked' : whileHeld;
    return { name: row.name, isAdmin: row.is_admin === 1, link, invitedBy: row.invited_by };
  });
}

/** The database is asked every time, so that a revocation holds at once in every copy. */
export async function authenticate(db: Database, authorization = ''): Promise<Me> {
  const secret = /^Bearer (.*)$/i.exec(authorization)?.[1] ?? '';
  const hash = hashOf(secret);
  const row =
    SECRET.test(secret) &&
    (await db
      .selectFrom('members')
      .select(['team', 'name', 'is_unopened', 'expires_at'])
      .where('secret_hash', '=', hash)
      .executeTakeFirst());
  ensure(row, 'UNAUTHORIZED', "The link is missing, mistyped or revoked. Ask the inbox's operator for one.");
  ensure(
    !hasExpired(row),
    'UNAUTHORIZED',
    `The link has expired, as it was not opened within ${INVITATION_DAYS} days. Ask for a new one.`,
  );
  const me = { team: row.team, name: row.name };
  if (!row.is_unopened) return me;
  await change(db, me, (current) =>
    current.db
      .updateTable('members')
      .set({ is_unopened: 0, expires_at: null })
      .where('secret_hash', '=', hash)
      .execute(),
  );
  // An admin may have replaced the invitation meanwhile.
  return authenticate(db, authorization);
}
