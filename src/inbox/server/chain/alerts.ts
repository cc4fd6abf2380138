/** Alerts. Each is stored with its notice, and once, however many copies see its cause and however often. */
import { escapeText } from '../../../base/text.js';
import type { Hex } from '../../../curve/bytes.js';
import type { AlertRecord, Me, Page } from '../../protocol.js';
import type { Change } from '../change.js';
import type { Paging } from '../input.js';
import { fetchPage, timeOf, type Row } from '../lists.js';
import { enqueue, forChat, itemLine } from '../notices.js';
import { deliveryOf } from '../outbox.js';
import type { Database } from '../schema.js';
import type { Services } from '../services.js';

export interface Alert {
  readonly type: AlertRecord['type'];
  /** What tells it from the team's other alerts of this type. */
  readonly occasion: string;
  readonly lines: AlertRecord['lines'];
  readonly commands?: AlertRecord['commands'];
  readonly transaction?: Hex;
  readonly digest?: Hex | undefined;
  /** The item that it is about, if the inbox has one. */
  readonly item?: Row | undefined;
}

/** Who the history names for what the follower does. */
export const theChain = (team: string): Me => ({ team, name: '(the chain)' });

export async function wasRaised(db: Database, team: string, { type, occasion }: Omit<Alert, 'lines'>) {
  const found = db.selectFrom('alerts').select('seq').where('team', '=', team);
  return !!(await found.where('type', '=', type).where('occasion', '=', occasion).executeTakeFirst());
}

/** At most once in a change. */
export async function raise(services: Services, current: Change, alert: Alert): Promise<void> {
  const { db, seq, at, me } = current;
  if (await wasRaised(db, me.team, alert)) return;
  const { type, occasion, transaction = null, digest = null, commands = [], item } = alert;
  const ending = item ? [itemLine(item)] : [];
  const lines = [...alert.lines, ...ending];
  const content = {
    lines: lines.map((line) => escapeText(line)),
    commands,
    id: item?.id ?? null,
    transaction,
    digest,
  };
  const text = `${forChat(me.team)}: ${[...alert.lines, ...commands, ...ending].map(forChat).join('\n')}`;
  const notice = services.notifies(me.team)
    ? await enqueue(current, { type, occasion, text, data: content })
    : null;
  await db
    .insertInto('alerts')
    .values({ team: me.team, seq, at, type, occasion, notice, content: JSON.stringify(content) })
    .execute();
}

export async function listAlerts(db: Database, me: Me, paging: Paging): Promise<Page<AlertRecord>> {
  const { items, next } = await fetchPage(
    db.selectFrom('alerts').selectAll().where('team', '=', me.team),
    paging,
  );
  const deliveries = await deliveryOf(
    db,
    items.flatMap(({ notice }) => notice ?? []),
  );
  const alerts = items.map(({ type, at, content, notice }): AlertRecord => ({
    ...{ type, at: timeOf(at), delivery: deliveries.get(notice ?? '') ?? 'none', commands: [], id: null },
    ...(JSON.parse(content) as Pick<AlertRecord, 'lines' | 'transaction' | 'digest'>),
  }));
  return { items: alerts, next };
}

/** Whether its route is in force is for each client to ask, so every finished edition is told of. */
export function raiseEdition(services: Services, current: Change, row: Row): Promise<void> {
  return raise(services, current, {
    ...{ type: 'alert.edition', occasion: `${row.route_id} ${row.digest}`, digest: row.digest, item: row },
    lines: [
      `An edition of the book has all its signatures, by route ${row.route_id}.`,
      row.headline,
      'If nobody expected it, its route may be stolen. Trust none of its names, and replace the route.',
    ],
    commands: [`See what it changes with: oms status ${row.id}`],
  });
}
