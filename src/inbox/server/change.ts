/** The one way to write: a transaction that holds its team's lock, and leaves a line in the history. */
import type { Hex } from '../../curve/bytes.js';
import type { Me } from '../protocol.js';
import { DatabaseFault } from './faults.js';
import type { Database } from './schema.js';

export interface Event {
  readonly kind:
    | 'invited'
    | 'revoked'
    | 'account set'
    | 'key shared'
    | 'route shared'
    | 'requested'
    | 'signed'
    | 'declined'
    | 'withdrawn'
    | 'closed'
    | 'executed';
  readonly approvalId?: string;
  readonly routeId?: Hex;
  readonly signers?: readonly string[];
  readonly detail?: string;
}

export interface Change {
  readonly db: Database;
  readonly me: Me;
  /** Its place among the team's changes, in the order of their commits. */
  readonly seq: number;
  readonly at: number;
  /** At most once. */
  readonly record: (event: Event) => Promise<void>;
}

/** The last change in line, for each team that has one. */
const lines = new WeakMap<Database, Map<string, Promise<unknown>>>();

/**
 * A team's changes wait here for each other, so that a locked team holds one connection and not the whole pool.
 * When the database fails one of them, those behind it fail too, and do not each wait as long again.
 */
function inLine<T>(database: Database, team: string, work: () => Promise<T>): Promise<T> {
  const line = lines.get(database) ?? new Map<string, Promise<unknown>>();
  const turn = (line.get(team) ?? Promise.resolve()).then(work, (error: unknown) => {
    if (error instanceof DatabaseFault) throw error;
    return work();
  });
  lines.set(database, line.set(team, turn));
  return turn.finally(() => line.get(team) === turn && line.delete(team));
}

/** Whatever the work reads of its team stays true until it commits, in every copy. Verify beforehand. */
export function change<T>(database: Database, me: Me, work: (change: Change) => Promise<T>): Promise<T> {
  async function transact(db: Database): Promise<T> {
    // Writing first takes this row's lock in PostgreSQL. In SQLite the transaction holds the whole file's.
    const { seq } = await db
      .insertInto('teams')
      .values({ name: me.team, seq: 1 })
      .onConflict((conflict) =>
        conflict.column('name').doUpdateSet((eb) => ({ seq: eb('teams.seq', '+', 1) })),
      )
      .returning('seq')
      .executeTakeFirstOrThrow();
    const at = Date.now();
    async function record({ kind, approvalId, routeId, signers = [], detail = '' }: Event) {
      await db
        .insertInto('events')
        .values({
          ...{ team: me.team, seq, at, member: me.name, kind },
          approval_id: approvalId ?? null,
          route_id: routeId ?? null,
          signers: JSON.stringify(signers),
          detail: JSON.stringify(detail),
        })
        .execute();
    }
    return work({ db, me, seq, at, record });
  }
  return inLine(database, me.team, () => database.transaction().execute(transact));
}
