/** Members, and the secrets in their links. */
import { createHash, randomBytes } from 'node:crypto';
import { ensure } from '../../base/errors.js';
import { SECRET, type Me } from '../protocol.js';
import { change } from './change.js';
import type { Database } from './schema.js';

// A secret is 32 random bytes, so a fast hash is enough, and the time of a look-up tells nothing of it.
const hashOf = (secret: string) => createHash('sha256').update(secret).digest('hex');

/** Gives a member a new secret. Any earlier one stops working, and their keys and history stay. */
export function invite(database: Database, member: Me): Promise<string> {
  const secret = randomBytes(32).toString('base64url');
  const hash = { secret_hash: hashOf(secret) };
  return change(database, member, async ({ db, record }) => {
    await db
      .insertInto('members')
      .values({ team: member.team, name: member.name, ...hash })
      .onConflict((conflict) => conflict.columns(['team', 'name']).doUpdateSet(hash))
      .execute();
    await record({ kind: 'invited' });
    return secret;
  });
}

export function revoke(database: Database, member: Me): Promise<void> {
  return change(database, member, async ({ db, record }) => {
    const { numUpdatedRows } = await db
      .updateTable('members')
      .set({ secret_hash: null })
      .where('team', '=', member.team)
      .where('name', '=', member.name)
      .executeTakeFirstOrThrow();
    ensure(numUpdatedRows > 0n, 'NOT_FOUND', 'That team has no member of that name.');
    await record({ kind: 'revoked' });
  });
}

/** The database is asked every time, so that a revocation holds at once in every copy. */
export async function authenticate(db: Database, authorization = ''): Promise<Me> {
  const secret = /^Bearer (.*)$/i.exec(authorization)?.[1] ?? '';
  const member =
    SECRET.test(secret) &&
    (await db
      .selectFrom('members')
      .select(['team', 'name'])
      .where('secret_hash', '=', hashOf(secret))
      .executeTakeFirst());
  ensure(
    member,
    'UNAUTHORIZED',
    "The link is missing, mistyped or revoked. Ask the inbox's operator for one.",
  );
  return member;
}
