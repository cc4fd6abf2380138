/** What one member may store. The count is in the database, so it holds across copies and restarts. */
import { ensure } from '../../base/errors.js';
import type { Change } from './change.js';
import type { Services } from './services.js';

/** For a change's own rows, and its line in the history. */
const BYTES_A_CHANGE = 2048;
const DAY_MS = 86_400_000;

const inMiB = (bytes: number) => `${Number((bytes / 2 ** 20).toPrecision(3))} MiB`;

/**
 * Counts a change and its text against the member, or refuses it. Signing, a first decline and withdrawing are
 * free: each can be done only so often to an approval, and must work for a member whose quota is spent.
 */
export async function charge({ quota }: Services, { db, me, at }: Change, text: string): Promise<void> {
  const last = (await db
    .selectFrom('quotas')
    .select(['bytes', 'at'])
    .where('team', '=', me.team)
    .where('member', '=', me.name)
    .executeTakeFirst()) ?? { bytes: 0, at };
  const regained = Math.floor((Math.max(0, at - last.at) / DAY_MS) * quota.bytesPerDay);
  const bytes = Math.max(0, last.bytes - regained) + BYTES_A_CHANGE + Buffer.byteLength(text);
  ensure(
    bytes <= quota.bytes,
    'LIMIT_EXCEEDED',
    `This would pass your quota of ${inMiB(quota.bytes)} in this inbox. You regain ${inMiB(quota.bytesPerDay)} a day, and can still sign, decline and withdraw.`,
  );
  await db
    .insertInto('quotas')
    .values({ team: me.team, member: me.name, bytes, at })
    .onConflict((conflict) => conflict.columns(['team', 'member']).doUpdateSet({ bytes, at }))
    .execute();
}
