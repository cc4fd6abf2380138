/** Reading approvals. Each view walks one index from its newest end, so a long history costs it nothing. */
import { sql, type SelectQueryBuilder } from 'kysely';
import { sizeOf } from '../../approval/signer-set.js';
import { ensure } from '../../base/errors.js';
import {
  APPROVAL_ID,
  LIMITS,
  type ApprovalRecord,
  type ChainWord,
  type Me,
  type Note,
  type Page,
  type View,
} from '../protocol.js';
import { pageOf, type Paging } from './input.js';
import type { Database, Tables } from './schema.js';

export type Row = Tables['approvals'];

/** A page ends early once its requests are this long, so that no answer is fifty bodies' worth. */
const PAGE_SIZE = 2 * LIMITS.body;

export const timeOf = (at: number) => new Date(at).toISOString();

/** One page of a query's rows, newest first. */
export async function fetchPage<Table extends keyof Tables, Found extends { seq: number }>(
  query: SelectQueryBuilder<Tables, Table, Found>,
  { before, limit }: Paging,
) {
  const older = query.where(sql.ref('seq'), '<', before).orderBy(sql.ref('seq'), 'desc');
  return pageOf(await older.limit(limit + 1).execute(), limit);
}

export function findRow(db: Database, me: Me, id: string): Promise<Row | undefined> {
  return db
    .selectFrom('approvals')
    .selectAll()
    .where('team', '=', me.team)
    .where('id', '=', id)
    .executeTakeFirst();
}

export async function getRow(db: Database, me: Me, id: string): Promise<Row> {
  const row = APPROVAL_ID.test(id) && (await findRow(db, me, id));
  ensure(row, 'NOT_FOUND', 'Your team has no approval with that id.');
  return row;
}

/**
 * Both start from the index of digests. With an order, or with a join that it may turn round, SQLite would walk the
 * team's whole history instead.
 */
export function noteQueries(db: Database, me: Me, digests: readonly Row['digest'][]) {
  const attempts = db
    .selectFrom('approvals')
    .select(['approvals.id', 'approvals.digest'])
    .where('approvals.team', '=', me.team)
    .where('approvals.digest', 'in', digests);
  return {
    withdrawals: attempts
      .select(['seq', 'withdrawal'])
      .where('withdrawal', 'is not', null)
      .$narrowType<{ withdrawal: string }>(),
    declines: attempts
      .crossJoin('declines')
      .whereRef('declines.team', '=', 'approvals.team')
      .whereRef('declines.approval', '=', 'approvals.seq')
      .select(['declines.member', 'declines.note', 'declines.at']),
  };
}

/** All that was said of these rows' requests, under any id and on any route: withdrawals first, and oldest first. */
async function notesOn(db: Database, me: Me, rows: readonly Row[]) {
  const { withdrawals, declines } = noteQueries(
    db,
    me,
    rows.map(({ digest }) => digest),
  );
  const withdrawn = (await withdrawals.execute()).sort((a, b) => a.seq - b.seq);
  const declined = (await declines.execute()).sort((a, b) => a.at - b.at);
  return [
    ...withdrawn.map(({ id, digest, withdrawal }) => ({
      ...{ id, digest, kind: 'withdrawn' as const },
      said: JSON.parse(withdrawal) as Note,
    })),
    ...declined.map(({ id, digest, member, note, at }) => ({
      ...{ id, digest, kind: 'declined' as const },
      said: { member, note: JSON.parse(note) as string, at: timeOf(at) },
    })),
  ];
}

function toRecord(row: Row, notes: Awaited<ReturnType<typeof notesOn>>): ApprovalRecord {
  const otherAttempts = notes
    .filter(({ id, digest }) => digest === row.digest && id !== row.id)
    .slice(0, LIMITS.page)
    .map(({ id, kind, said }) => ({ id, kind, ...said }));
  return {
    id: row.id,
    attempt: row.attempt,
    routeId: row.route_id,
    request: JSON.parse(row.request),
    signed: sizeOf(BigInt(row.signers)),
    signature: row.signature,
    requester: row.requester,
    createdAt: timeOf(row.created_at),
    declines: notes.filter(({ id, kind }) => id === row.id && kind === 'declined').map(({ said }) => said),
    withdrawal: row.withdrawal === null ? null : (JSON.parse(row.withdrawal) as Note),
    ...(otherAttempts.length > 0 && { otherAttempts }),
    transaction: row.executed_in,
    ...(row.chain_word && { chain: JSON.parse(row.chain_word) as ChainWord }),
  };
}

export async function recordOf(db: Database, me: Me, row: Row): Promise<ApprovalRecord> {
  return toRecord(row, await notesOn(db, me, [row]));
}

/** The places and sizes of a view's approvals, newest first. */
export function viewQuery(db: Database, me: Me, view: View, { before, limit }: Paging) {
  if (view === 'waiting')
    return (
      db
        .selectFrom('turns')
        .innerJoin('approvals', (join) =>
          join.onRef('approvals.team', '=', 'turns.team').onRef('approvals.seq', '=', 'turns.approval'),
        )
        .select((eb) => ['turns.approval as seq', eb.fn.max('request_size').as('request_size')])
        .where('turns.team', '=', me.team)
        .where('turns.member', '=', me.name)
        .where('turns.approval', '<', before)
        .where('expires_at', '>', Date.now())
        .where((eb) =>
          eb.not(
            eb.exists(
              eb
                .selectFrom('declines')
                .select('at')
                .where('declines.team', '=', me.team)
                .where('declines.member', '=', me.name)
                .whereRef('declines.approval', '=', 'turns.approval'),
            ),
          ),
        )
        // A member may hold several of a step's keys.
        .groupBy('turns.approval')
        .orderBy('turns.approval', 'desc')
        .limit(limit + 1)
    );
  const all = db
    .selectFrom('approvals')
    .select(['seq', 'request_size'])
    .where('team', '=', me.team)
    .where('seq', '<', before)
    .orderBy('seq', 'desc')
    .limit(limit + 1);
  return view === 'all' ? all : all.where('is_open', '=', 1).where('expires_at', '>', Date.now());
}

export async function listApprovals(
  db: Database,
  me: Me,
  view: View,
  paging: Paging,
): Promise<Page<ApprovalRecord>> {
  const found = await viewQuery(db, me, view, paging).execute();
  let [count, size] = [0, 0];
  for (; count < paging.limit && size < PAGE_SIZE; count++) size += found[count]?.request_size ?? 0;
  const { items, next } = pageOf(found, count);
  if (items.length === 0) return { items: [], next };
  const places = items.map(({ seq }) => seq);
  const rows = await db
    .selectFrom('approvals')
    .selectAll()
    .where('team', '=', me.team)
    .where('seq', 'in', places)
    .orderBy('seq', 'desc')
    .execute();
  const notes = await notesOn(db, me, rows);
  return { items: rows.map((row) => toRecord(row, notes)), next };
}
