/** A team's history as CSV, oldest first. It is read a page at a time, as fast as the client takes it. */
import { setImmediate as giveWay } from 'node:timers/promises';
import Papa from 'papaparse';
import { escapeText } from '../../base/text.js';
import type { Me } from '../protocol.js';
import type { Database } from './schema.js';

const COLUMNS = ['time', 'member', 'event', 'approval', 'route', 'digest', 'signers', 'headline', 'detail'];
const ROWS_AT_ONCE = 200;

/**
 * What a spreadsheet might take for a formula, a number, a truth value or a date. It gets an apostrophe in front.
 * Text that starts with an apostrophe gets one too, so a program can always take the first away.
 */
const NOT_PLAIN = /^\P{L}|^(true|false)\s*$|^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}*\W*\d/iu;

/** Where the list separator is a semicolon, a spreadsheet starts a cell after one, even within quotes. */
export const cellOf = (text: string | null) => escapeText(text ?? '').replace(/;(?=[\s"]*[=+\-@])/g, ";'");

export const linesOf = (rows: unknown[][]) => `${Papa.unparse(rows, { escapeFormulae: NOT_PLAIN })}\r\n`;

/** The mark tells Excel that it is UTF-8. */
export const headerOf = (columns: string[]) => Buffer.from(`\ufeff${linesOf([columns])}`);

export async function* historyCsv(db: Database, me: Me): AsyncGenerator<Uint8Array> {
  yield headerOf(COLUMNS);
  for (let after = 0; ; await giveWay()) {
    const events = await db
      .selectFrom('events')
      .leftJoin('approvals', (join) =>
        join.onRef('approvals.team', '=', 'events.team').onRef('approvals.id', '=', 'events.approval_id'),
      )
      .selectAll('events')
      .select(['digest', 'headline'])
      .where('events.team', '=', me.team)
      .where('events.seq', '>', after)
      .orderBy('events.seq')
      .limit(ROWS_AT_ONCE)
      .execute();
    const last = events.at(-1);
    if (!last) return;
    after = last.seq;
    const rows = events.map((event) => {
      const { at, member, kind, approval_id: approval, route_id: route, digest, headline } = event;
      const signers = (JSON.parse(event.signers) as string[]).join(', ');
      const detail = JSON.parse(event.detail) as string;
      return [
        new Date(at),
        ...[member, kind, approval, route, digest, signers, headline, detail].map(cellOf),
      ];
    });
    yield Buffer.from(linesOf(rows));
  }
}
