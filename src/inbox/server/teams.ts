/** A team's account, which only the operator sets. */
import { accountText, parseAccount, type TeamAccount } from '../../requests/team-account.js';
import type { Me } from '../protocol.js';
import { change } from './change.js';
import type { Database } from './schema.js';

export async function accountOf(db: Database, team: string): Promise<TeamAccount | undefined> {
  const row = await db.selectFrom('teams').select('account').where('name', '=', team).executeTakeFirst();
  return row?.account ? parseAccount(row.account) : undefined;
}

/** @param member Whose invitation it comes with, for the history. */
export function setAccount(database: Database, member: Me, account: TeamAccount): Promise<void> {
  return change(database, member, async ({ db, record }) => {
    const [text, before] = [accountText(account), await accountOf(db, member.team)];
    if (before && accountText(before) === text) return;
    await db.updateTable('teams').set({ account: text }).where('name', '=', member.team).execute();
    await record({ kind: 'account set', detail: text });
  });
}
