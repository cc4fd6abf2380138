/** What may be a slip in a list of payments, though it can be read. The payer is warned of each. */
import { chainCalled } from '../base/chains.js';
import { ensure } from '../base/errors.js';
import { excerpt, quote } from '../base/text.js';
import type { Hex } from '../curve/bytes.js';
import { readingsOf } from './amounts.js';
import { holdsAddress, type Row, type Table } from './csv.js';
import { namesCoin, topicOf, WELL_KNOWN_SYMBOL } from './payment-columns.js';

const MAX_ROWS_TOLD = 10;

/** Whether a column numbers the rows, one by one. */
function countsUp(rows: readonly Row[], place: number): boolean {
  const numbers = rows.map(({ cells }) => (/^\d+$/.test(cells[place] ?? '') ? Number(cells[place]) : NaN));
  return numbers.length > 1 && numbers.every((number, i) => number - i === numbers[0]);
}

/** An unquoted 12,75 or 1,250.50 can spill into the next column, and leave its row no longer than the header. */
export function spillIn(
  { delimiter, header, places, rows }: Table<'receiver' | 'amount'>,
  row: Row,
  amount: string,
): string[] {
  const next = (places.amount ?? 0) + 1;
  const pair = `${row.cells[next - 1]},${row.cells[next]}`;
  if (delimiter !== ',' || readingsOf(pair).every((reading) => reading === amount)) return [];
  const doubt = `The amount and the next cell may be one number, "${pair}". If so, put quotes around it.`;
  ensure(header.cells[next] && row.cells.length === header.cells.length, 'INVALID_FILE', doubt);
  const paying = rows.filter(({ cells }) => holdsAddress(cells[places.receiver ?? 0]));
  return countsUp(paying, next) && !/,\d{3}$/.test(pair) ? [] : [doubt];
}

/** Titles are not paid, but one may be a payment that strayed, or say what all the rows are in. */
export function doubtsOfTitle(
  { number, cells }: Row,
  paysCoinUnasked: boolean,
  chainId: string | undefined,
): string[] {
  if (cells.some(holdsAddress))
    return [`Row ${number} holds an address, but is above the header, so it will not be paid.`];
  // As in "Currency: GBP", in one cell or two.
  const [key = '', value = ''] = cells.filter(Boolean).join(':').split(/:+ ?/);
  const topic = value && topicOf(key);
  if (topic === 'chain' && (!chainId || chainCalled(value) !== chainId))
    return [`Row ${number} speaks of the chain ${quote(excerpt(value))}. Check that it is the one in use.`];
  const label = topic === 'token' ? value : WELL_KNOWN_SYMBOL.exec(cells.join())?.[0];
  return label && paysCoinUnasked && !namesCoin(label, chainId)
    ? [
        `Row ${number} speaks of ${quote(excerpt(label))}, but a row with no token's address pays in the native coin.`,
      ]
    : [];
}

/** One warning for each kind of doubt, however many rows raise it, so that none drowns the others. */
export function tell(doubts: readonly { row: number; text: string }[]): string[] {
  const kindOf = (text: string) => text.replace(/"[\d.,' e+-]+"/gi, '');
  return [...new Set(doubts.map(({ text }) => kindOf(text)))].map((kind) => {
    const [first, ...rest] = doubts.filter(({ text }) => kindOf(text) === kind);
    const rows = rest.slice(0, MAX_ROWS_TOLD).map(({ row }) => row);
    const untold = rest.length > rows.length ? ` and ${rest.length - rows.length} more` : '';
    const more = ` The same goes for ${rest.length > 1 ? 'rows' : 'row'} ${rows.join(', ')}${untold}.`;
    return `Row ${first?.row}: ${first?.text}${rest.length > 0 ? more : ''}`;
  });
}

export function repeatsIn(
  payments: readonly { row: number; to: Hex; token: Hex; amount: string }[],
): string[] {
  return payments.flatMap(({ row, to, token, amount }) => {
    const first = payments.find((each) => each.to === to && each.token === token && each.amount === amount);
    return first && first.row < row ? [`Row ${row} repeats row ${first.row}. Both will be paid.`] : [];
  });
}
