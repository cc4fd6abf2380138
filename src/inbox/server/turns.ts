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

/** The views leave out what has expired in any case. This keeps them from stepping over more and more of it. */
export async function closeExpired(db: Database): Promise<void> {
  const rows = await db
    .selectFrom('approvals')
    .select(['team', 'seq', 'requester'])
    .where('is_open', '=', 1)
    .where('expires_at', '<=', Date.now())
    .limit(CLOSED_AT_ONCE)
    .execute();
  for (const row of rows)
    await change(db, { team: row.team, name: row.requester }, (current) => close(current, row));
}
