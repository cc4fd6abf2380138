/** A list of payments, in the columns of the CSV Airdrop app. Nothing is rounded or dropped in silence. */
import { ensure } from '../base/errors.js';
import { readAddress, ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { MAX_CALLS } from '../requests/safe.js';
import { decimalMarkShownBy, ensureDecimalMark, readAmount, type DecimalMark } from './amounts.js';
import { holdsAddress, readAddressCell, readRows, readTable, type Row, type Table } from './csv.js';
import type { FileContent } from './decode-text.js';

const COLUMNS = {
  token_type: ['tokentype'],
  token_address: ['tokenaddress'],
  token: ['token'],
  receiver: ['receiver'],
  amount: ['amount', 'value'],
  id: ['id'],
};

type Column = keyof typeof COLUMNS;
type Cells = Partial<Record<Column, string>>;

export interface Payment {
  /** As a spreadsheet numbers it. */
  row: number;
  to: Hex;
  /** The zero address for the native coin. */
  token: Hex;
  /** In tokens, not raw units, such as "1250.5". */
  amount: string;
}

export interface PaymentOptions {
  /** An address, or "native". A file that names its tokens must agree with it. */
  readonly token?: string | undefined;
  readonly decimalMark?: DecimalMark | undefined;
}

const isNative = (text: unknown) => typeof text === 'string' && text.toLowerCase() === 'native';

/** Beside `token_address`, a column `token` is only a label. Alone, it must not be overlooked. */
const tokenCell = (cells: Cells) => cells.token_address ?? cells.token;

function readToken(cells: Cells, given: Hex | undefined): Hex {
  const type = (cells.token_type ?? '').toLowerCase().replace('-', '');
  ensure(
    !['nft', 'erc721', 'erc1155'].includes(type),
    'INVALID_FILE',
    'It sends an NFT, which a list of payments cannot. Use a Transaction Builder file.',
  );
  ensure(['', 'erc20', 'native'].includes(type), 'INVALID_FILE', 'The token_type must be erc20 or native.');
  ensure(
    !cells.id,
    'INVALID_FILE',
    'It has an id, which only an NFT has. Empty the cell, or rename a column of your own ids.',
  );
  const cell = tokenCell(cells) ?? given;
  const token = !cell || isNative(cell) ? ZERO_ADDRESS : readAddressCell(cell, 'The token');
  const isCoin = token === ZERO_ADDRESS;
  ensure(
    type !== 'erc20' || !isCoin,
    'INVALID_FILE',
    "The token_type is erc20, but there is no token's address.",
  );
  ensure(
    type !== 'native' || isCoin,
    'INVALID_FILE',
    "The token_type is native, but there is a token's address.",
  );
  ensure(
    given === undefined || token === given,
    'INVALID_FILE',
    `It pays in ${isCoin ? 'the native coin' : token}, which contradicts --token.`,
  );
  return token;
}

/** An unquoted 1,250.50 can spill into the next column, without making its row longer than the header. */
function checkSpill({ delimiter, header, places }: Table<Column>, row: Row, warnings: string[]): void {
  const next = (places.amount ?? 0) + 1;
  const pair = `${row.cells[next - 1]},${row.cells[next]}`;
  if (delimiter !== ',' || !/^\d+,\d+(\.\d+)?$/.test(pair)) return;
  const doubt = `amount and the next cell may be one number, "${pair}". If so, put quotes around it.`;
  ensure(header.cells[next] && row.cells.length === header.cells.length, 'INVALID_FILE', `The ${doubt}`);
  if (/^\d{1,3},\d{3}(\.|$)/.test(pair)) warnings.push(`Row ${row.number}: The ${doubt}`);
}

function repeatsIn(payments: readonly Payment[]): string[] {
  return payments.flatMap(({ row, to, token, amount }) => {
    const first = payments.find((each) => each.to === to && each.token === token && each.amount === amount);
    return first && first.row < row ? [`Row ${row} repeats row ${first.row}. Both will be paid.`] : [];
  });
}

/**
 * Reads payments from CSV, or refuses the file and names its bad rows. Show the warnings to the payer.
 *
 * @example
 * const { payments, warnings } = decodePayments(bytes, { token: 'native' });
 */
export function decodePayments(
  content: FileContent,
  options: PaymentOptions = {},
): { payments: Payment[]; warnings: string[] } {
  ensureDecimalMark(options.decimalMark);
  const stated = isNative(options.token) ? ZERO_ADDRESS : options.token;
  const given = stated === undefined ? undefined : readAddress(stated, 'The token, unless it is "native",');
  const table = readTable(content, {
    title: 'a list of payments',
    columns: COLUMNS,
    required: ['receiver', 'amount'],
    maxRows: MAX_CALLS,
  });
  const { places, rows } = table;
  ensure(
    given !== undefined || (places.token_address ?? places.token) !== undefined,
    'INVALID_FILE',
    'The file has no token_address column. Add one, or give --token an address or "native".',
  );
  ensure(rows.length > 0, 'INVALID_FILE', 'The file has no payments below its header.');

  const shown = decimalMarkShownBy(rows.map(({ cells }) => cells[places.amount ?? 0] ?? ''));
  // Other rows may settle "1.250" as a decimal, but never as thousands: that is the larger reading.
  const markFor = (text: string) =>
    options.decimalMark ?? (shown && text.includes(shown) ? shown : undefined);
  const warnings = table.titles
    .filter(holdsAddress)
    .map(({ number }) => `Row ${number} holds an address, but is above the header, so it will not be paid.`);
  const unnamed: number[] = [];

  const payments = readRows(table, (cells, row) => {
    const to = readAddressCell(cells.receiver, 'The receiver');
    ensure(to !== ZERO_ADDRESS, 'INVALID_FILE', 'The receiver is the zero address.');
    checkSpill(table, row, warnings);
    const token = readToken(cells, given);
    ensure(to !== token, 'INVALID_FILE', 'The receiver is the token itself, where the money would be lost.');
    if (!cells.token_type && !tokenCell(cells)) unnamed.push(row.number);
    const written = cells.amount ?? '';
    return { row: row.number, to, token, amount: readAmount(written, 'The amount', markFor(written)) };
  });

  // A token that was not filled down its column would turn into the native coin.
  if (given === undefined && payments.some(({ token }) => token !== ZERO_ADDRESS))
    warnings.push(...unnamed.map((row) => `Row ${row} names no token, so it pays in the native coin.`));
  return { payments, warnings: [...warnings, ...repeatsIn(payments)] };
}
