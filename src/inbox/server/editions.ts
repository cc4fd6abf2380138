/** Finished editions of a team's book. Which route is in force is for each client to ask its own chain. */
import type { Hex } from '../../curve/bytes.js';
import { accountText, type TeamAccount } from '../../requests/team-account.js';
import { LIMITS, type ApprovalRecord, type Me, type Page } from '../protocol.js';
import { getRow, recordOf } from './lists.js';
import type { Database } from './schema.js';

/**
 * Those with the route's highest number: one, or several in conflict. A withdrawal hides none, as no one
 * member can take back what the route approved.
 */
export async function listEditions(
  db: Database,
  me: Me,
  account: TeamAccount,
  routeId: Hex,
): Promise<Page<ApprovalRecord>> {
  const found = await db
    .selectFrom('approvals')
    .select((eb) => ['edition', eb.fn.min('id').as('id')])
    .where('team', '=', me.team)
    .where('edition_account', '=', accountText(account))
    .where('route_id', '=', routeId)
    .where('step', 'is', null)
    // Attempts at one edition count once, so that reposting it cannot crowd out its rival.
    .groupBy(['edition', 'digest'])
    .orderBy('edition', 'desc')
    .orderBy('digest')
    .limit(LIMITS.editions)
    .execute();
  const latest = found.filter(({ edition }) => edition === found[0]?.edition);
  const items = await Promise.all(latest.map(async ({ id }) => recordOf(db, me, await getRow(db, me, id))));
  return { items, next: null };
}
