/**
 * What an admin may do to members. Whoever makes a link could use it, so an admin never gets one for a name that
 * someone has used, the team sees who made each, and only the operator makes admins or sets the account.
 */
import { ensure } from '../../base/errors.js';
import { accountText } from '../../requests/team-account.js';
import { LIMITS, type InvitationRecord, type Me } from '../protocol.js';
import { change, type Change } from './change.js';
import { timeOf } from './lists.js';
import { endSecret, giveSecret, isAdmin } from './members.js';
import type { Database } from './schema.js';
import { accountOf } from './teams.js';

/** What is left of a name without its case, spacing, accents and unseen characters. */
const outlineOf = (name: string) =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{Mn}\p{Z}\p{Default_Ignorable_Code_Point}]/gu, '');

/** The role is read under the team's lock, so an admin who has just been revoked changes nothing. */
function asAdmin<T>(db: Database, me: Me, name: string, work: (current: Change) => Promise<T>): Promise<T> {
  return change(db, { team: me.team, name }, async (current) => {
    ensure(await isAdmin(current.db, me), 'NOT_ALLOWED', 'Only an admin can invite or revoke.');
    return work(current);
  });
}

/** @param account The one that the admin will put in the link, if they say. */
export function inviteAsAdmin(
  database: Database,
  me: Me,
  name: string,
  account: unknown,
): Promise<InvitationRecord> {
  return asAdmin(database, me, name, async (current) => {
    const { db } = current;
    const own = await accountOf(db, me.team);
    ensure(
      account === undefined || account === (own ? accountText(own) : null),
      'CONFLICT',
      "Your link does not name the team's account, so neither would theirs. Ask the operator for a new one.",
    );
    const members = await db.selectFrom('members').selectAll().where('team', '=', me.team).execute();
    // An admin's invitation that nobody has opened can be made again, so a request is safe to repeat.
    const others = members.filter(
      (row) => !(row.name === name && row.invited_by !== null && row.is_unopened),
    );
    const taken = others.find((row) => outlineOf(row.name) === outlineOf(name));
    ensure(
      !taken,
      'CONFLICT',
      `The name ${taken?.name} is taken, and only the operator can give it a new link. Choose another.`,
    );
    ensure(
      others.length < LIMITS.members,
      'LIMIT_EXCEEDED',
      `The team has had ${LIMITS.members} members, so only the operator can invite more.`,
    );
    const { secret, expiresAt } = await giveSecret(current, me.name);
    return { secret, expiresAt: expiresAt === null ? null : timeOf(expiresAt) };
  });
}

export const revokeAsAdmin = (db: Database, me: Me, name: string): Promise<void> =>
  asAdmin(db, me, name, (current) => endSecret(current, me.name));
