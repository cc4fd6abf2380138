/** Keeps the `turns` table and `is_open`, which the views are read from, true to each approval. */
import { change, type Change } from './change.js';
import type { NamedKey } from './checks.js';
import type { Row } from './lists.js';
import { dropStale, type Turn } from './notices.js';
import type { Database } from './schema.js';

const CLOSED_AT_ONCE = 100;

export const isOpen = (row: Row, now: number) => row.is_open === 1 && row.expires_at > now;

/** Makes an approval wait for just these keys. */
export async function setTurns(
  { db }: Change,
  { team, seq }: Pick<Row, 'team' | 'seq'>,
  keys: readonly NamedKey[],
): Promise<Turn[]> {
  await db.deleteFrom('turns').where('team', '=', team).where('approval', '=', seq).execute();
  if (keys.length === 0) return [];
  const shared = await db
    .selectFrom('keys')
    .select(['id', 'member'])
    .where('team', '=', team)
    .where(
      'id',
      'in',
      keys.map(({ id }) => id),
    )
    .execute();
  const turns = keys.map((key) => ({
    ...key,
    member: shared.find(({ id }) => id === key.id)?.member ?? null,
  }));
  await db
    .insertInto('turns')
    .values(turns.map(({ id, member }) => ({ team, approval: seq, key_id: id, member })))
    .execute();
  return turns;
}

export async function close(
  current: Change,
  row: Pick<Row, 'team' | 'seq'>,
  columns: Partial<Pick<Row, 'withdrawal' | 'executed_in'>> = {},
): Promise<void> {
  await current.db
    .updateTable('approvals')
    .set({ ...columns, is_open: 0 })
    .where('team', '=', row.team)
    .where('seq', '=', row.seq)
    .execute();
  await setTurns(current, row, []);
  await dropStale(current, row);
}

/**
 * The views leave out what has expired in any case. This keeps them from stepping over more and more of it.
 * One team's failure is thrown once the others have had their turn.
 */
export async function closeExpired(db: Database, signal: AbortSignal): Promise<void> {
  const expired = db.selectFrom('approvals').where('is_open', '=', 1).where('expires_at', '<=', Date.now());
  const failures: unknown[] = [];
  for (const { team } of await expired.select('team').distinct().execute()) {
    const rows = expired.select(['team', 'seq', 'requester']).where('team', '=', team).limit(CLOSED_AT_ONCE);
    try {
      for (const row of await rows.execute()) {
        if (signal.aborted) return;
        await change(db, { team, name: row.requester }, (current) => close(current, row));
      }
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
