/** A table with named columns, from CSV as spreadsheets save it. */
import Papa from 'papaparse';
import { ensure, OrderedMultisigError, unless } from '../base/errors.js';
import { splitAddress } from '../curve/address.js';
import { decodeText, type FileContent } from './decode-text.js';

const DELIMITERS = [',', ';', '\t'];
const MAX_TITLES = 50;
const MAX_FAULTS_TOLD = 10;
const ADDRESS = /0x[0-9a-f]{40}/i;

export const holdsAddress = (cell = '') => ADDRESS.test(cell);

export interface Layout<Column extends string> {
  /** As in "a list of payments". */
  readonly title: string;
  /** Each column's headings, in lower case, without spaces or underscores. */
  readonly columns: Readonly<Record<Column, readonly string[]>>;
  /** The first holds an address in each row that counts. */
  readonly required: readonly [NoInfer<Column>, ...NoInfer<Column>[]];
  readonly maxRows: number;
}

export interface Row {
  /** As a spreadsheet numbers it. */
  readonly number: number;
  readonly cells: readonly string[];
  readonly hasBrokenQuotes: boolean;
}

export interface Table<Column extends string> {
  readonly delimiter: string;
  /** The rows above the header. */
  readonly titles: readonly Row[];
  readonly header: Row;
  readonly places: Partial<Record<Column, number>>;
  readonly rows: readonly Row[];
}

/** A legacy code page is let through as U+FFFD, for `readRows` to refuse in the columns that count. */
function textOf(content: FileContent, title: string): string {
  const text =
    unless('INVALID_FILE', () => decodeText(content)) ?? new TextDecoder().decode(content as Uint8Array);
  ensure(
    !/^(PK\p{Cc}{2}|\ufffd+\p{Cc})/u.test(text) || !text.includes('\0'),
    'WRONG_FILE_KIND',
    `Expected ${title} as CSV, but this is a workbook or another binary file. Save it as CSV.`,
  );
  // Zero bytes are no code page: they are UTF-32 or damaged UTF-16, which the strict reader names.
  const checked = text.includes('\0') ? decodeText(content) : text;
  // Where two exports were joined, the second brings its own byte-order mark.
  const lines = checked.replace(/\r\n?/g, '\n').replaceAll('\n\ufeff', '\n');
  // A Markdown fence opens as a title would, but its end would be taken for a row.
  return lines.trimEnd().replace(/\n```$/, '');
}

/** Without stray spaces, or the marks by which a spreadsheet keeps digits as text: '0x… and ="0x…". */
const unwrap = (cell: string) => cell.trim().replace(/^'(?=\d)|^="(.*)"$/, '$1');

/** The first rows that are not empty. */
function parse(text: string, delimiter: string, count: number): Row[] {
  const rows: Row[] = [];
  let number = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors }, parser) {
      const row = {
        number: ++number,
        cells: data.map(unwrap),
        hasBrokenQuotes: errors.length > 0,
      };
      if (row.hasBrokenQuotes || row.cells.some(Boolean)) rows.push(row);
      if (rows.length >= count) parser.abort();
    },
  });
  return rows;
}

/** No invisible character may hide a column. A sign is kept, since "Amount ($)" is not in tokens. */
const bare = (heading: string) =>
  heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\p{Cf}\p{Default_Ignorable_Code_Point}-]/gu, '');

function placesOf(headings: readonly string[], { cells }: Row): number[] {
  return cells.flatMap((cell, i) => (headings.includes(bare(cell)) ? [i] : []));
}

/** Whether a row is only the head of a second export, which was joined to the first. */
function repeats(header: Row, row: Row): boolean {
  const spell = ({ cells }: Row) => cells.map(bare).join().replace(/,+$/, '');
  return !row.hasBrokenQuotes && [spell(header), 'sep='].includes(spell(row));
}

export function readTable<Column extends string>(
  content: FileContent,
  { title, columns, required, maxRows }: Layout<Column>,
): Table<Column> {
  const whole = textOf(content, title);
  // Excel obeys this line and does not show it, so it is no row.
  const [hint = '', stated] = /^"?sep=([,;\t|])"?[,;\t]*\n/i.exec(whole) ?? [];
  const text = whole.slice(hint.length);
  const isHeader = (row: Row) => required.every((name) => placesOf(columns[name], row).length > 0);
  // This leaves room for totals and repeated headers, which `maxRows` does not count.
  const mostRows = MAX_TITLES + 3 * maxRows;

  // The header decides the delimiter. Counting characters would be misled by decimal commas.
  for (const delimiter of stated ? [stated] : DELIMITERS) {
    const all = parse(text, delimiter, mostRows);
    const at = all.slice(0, MAX_TITLES + 1).findIndex(isHeader);
    const header = all[at];
    if (!header) continue;
    const [key = 0] = placesOf(columns[required[0]], header);
    const titles = all.slice(0, at);
    const rows = all.slice(at + 1).filter((row) => !repeats(header, row));
    ensure(
      all.length < mostRows && rows.filter(({ cells }) => holdsAddress(cells[key])).length <= maxRows,
      'LIMIT_EXCEEDED',
      `The file has more than ${maxRows} rows. Split it.`,
    );
    const rival = rows.find(isHeader);
    ensure(
      !rival,
      'INVALID_FILE',
      `Row ${rival?.number} is a second header, with other columns than row ${header.number}. Make them the same, or split the file.`,
    );
    const broken = [...titles, header].find((row) => row.hasBrokenQuotes);
    ensure(!broken, 'INVALID_FILE', `Row ${broken?.number} has broken quotes.`);
    const places: Table<Column>['places'] = {};
    for (const name of Object.keys(columns) as Column[]) {
      const [place, again] = placesOf(columns[name], header);
      ensure(
        again === undefined,
        'INVALID_FILE',
        `Row ${header.number} has more than one column for ${name}. Remove or rename all but one.`,
      );
      if (place !== undefined) places[name] = place;
    }
    return { delimiter, titles, header, places, rows };
  }
  // The file is not quoted: it may be a secret, given by mistake.
  ensure(text.trim(), 'INVALID_FILE', 'The file is empty.');
  ensure(!/^\s*[{[]/.test(text), 'WRONG_FILE_KIND', `Expected ${title} as CSV, but this is JSON.`);
  throw new OrderedMultisigError(
    'INVALID_FILE',
    `Expected ${title}, but found no header row with the columns ${required.join(' and ')}. Add one, or mend any broken quotes above it.`,
  );
}

function cellsOf<Column extends string>(table: Table<Column>, row: Row): Partial<Record<Column, string>> {
  // Two stray quotes make valid CSV, in which the rows between them are one cell.
  const swallowsRow = (cell: string) =>
    cell
      .split('\n')
      .slice(1)
      .some((line) => ADDRESS.test(line) && line.includes(table.delimiter));
  ensure(
    !row.hasBrokenQuotes && !row.cells.some(swallowsRow),
    'INVALID_FILE',
    'It has broken quotes. Close each quote, and double one that is part of the text.',
  );
  // Even if the last are empty: a cell that was cut in two has moved all those after it.
  ensure(
    row.cells.length <= table.header.cells.length,
    'INVALID_FILE',
    `It has more cells than the header. Put quotes around any cell that holds "${table.delimiter}".`,
  );
  const cells: Partial<Record<Column, string>> = {};
  for (const [name, place] of Object.entries(table.places) as [Column, number][]) {
    const cell = row.cells[place] ?? '';
    ensure(
      !cell.includes('\ufffd'),
      'INVALID_FILE',
      `Its ${name} may be in a legacy code page such as Windows-1252. Save the file as CSV UTF-8.`,
    );
    cells[name] = cell;
  }
  return cells;
}

/** Reads every row, or refuses the file and names its bad rows. A column that it lacks is `undefined`. */
export function readRows<Column extends string, T>(
  table: Table<Column>,
  read: (cells: Partial<Record<Column, string>>, row: Row) => T,
): T[] {
  const faults: string[] = [];
  const values = table.rows.flatMap((row) => {
    try {
      return [read(cellsOf(table, row), row)];
    } catch (error) {
      if (!(error instanceof OrderedMultisigError)) throw error;
      faults.push(`Row ${row.number}: ${error.message}`);
      return [];
    }
  });
  const untold = faults.splice(MAX_FAULTS_TOLD).length;
  if (untold > 0) faults.push(`Further bad rows: ${untold}.`);
  ensure(faults.length === 0, 'INVALID_FILE', faults.join(' '));
  return values;
}

export function readAddressCell(cell: string | undefined, what: string) {
  ensure(cell, 'INVALID_FILE', `${what} is missing.`);
  return splitAddress(cell, what);
}
