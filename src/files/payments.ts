/** A list of payments, in the columns of the CSV Airdrop app. Nothing is rounded or dropped in silence. */
import { IN_TERMINAL } from '../base/audience.js';
import { ensureForChain, showChain } from '../base/chains.js';
import { about, ensure } from '../base/errors.js';
import { excerpt, hiddenFaultIn, quote } from '../base/text.js';
import { splitAddress, ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { MAX_CALLS } from '../requests/calls.js';
import { addressNamed, type Entries } from '../requests/book.js';
import {
  decimalMarkShownBy,
  ensureDecimalMark,
  mayBeRounded,
  readAmount,
  readingsOf,
  type DecimalMark,
} from './amounts.js';
import { readAddressCell, readRows, readTable, type Row } from './csv.js';
import { inFile, type FileContent } from './decode-text.js';
import { checkLabel, readClaims } from './payment-columns.js';
import { doubtsOfTitle, repeatsIn, spillIn, tell } from './payment-doubts.js';
import { checkTotals, isTotal } from './payment-totals.js';

const COLUMNS = {
  token_type: ['tokentype'],
  token_address: ['tokenaddress'],
  token: ['token'],
  receiver: ['receiver'],
  amount: ['amount', 'value'],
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
  /** The chain that the row names, if it does. `requestPayments` refuses any other. */
  chainId?: string;
  /** What the row calls its token, if it does. `requestPayments` compares that with the token's symbol. */
  label?: string;
}

export interface PaymentOptions {
  /** An address, or "native". A file that names its tokens must agree with it. */
  readonly token?: string | undefined;
  readonly decimalMark?: DecimalMark | undefined;
  /** The chain to pay on. Without it, a row that names a chain draws a warning. */
  readonly chainId?: bigint | undefined;
  /** @internal Refuses a row that names no token, where it would pay in the native coin. */
  readonly mustNameToken?: boolean;
  /** @internal A team's book. A row may then give a payee's name, and a token's symbol, for their addresses. */
  readonly book?: Entries | undefined;
}

type Token = ReturnType<typeof splitAddress>;

const COIN: Token = { address: ZERO_ADDRESS, chainId: undefined };

const isNative = (text: unknown) => typeof text === 'string' && text.trim().toLowerCase() === 'native';

function readGivenToken(text: string | undefined): Token | undefined {
  if (text === undefined) return undefined;
  return isNative(text) ? COIN : splitAddress(text, 'The token, unless it is "native",');
}

/** Beside `token_address`, a column `token` is a label, like any other that names the token. */
const tokenCell = (cells: Cells) => cells.token_address ?? cells.token;

function withAddresses(cells: Cells, book: Entries | undefined): Cells {
  if (!book) return cells;
  const resolve = (text: string | undefined, kinds: readonly string[]) => {
    if (!text || /0x/i.test(text) || isNative(text)) return text;
    const address = addressNamed(book, text, kinds);
    ensure(
      address,
      'INVALID_FILE',
      `${quote(excerpt(text))} is no address, and no ${kinds[0]} in the team's book.`,
    );
    return address;
  };
  const column = cells.token_address === undefined ? 'token' : 'token_address';
  return {
    ...cells,
    receiver: resolve(cells.receiver, ['payee', 'contract']),
    [column]: resolve(cells[column], ['token']),
  };
}

function readToken(cells: Cells, given: Token | undefined): Token {
  const type = (cells.token_type ?? '').toLowerCase().replace(/[ -]/, '');
  ensure(
    !['nft', 'erc721', 'erc1155'].includes(type),
    'INVALID_FILE',
    'It sends an NFT, which a list of payments cannot. Use a Transaction Builder file.',
  );
  ensure(
    ['', 'erc20', 'native'].includes(type),
    'INVALID_FILE',
    `The token_type must be erc20 or native.${hiddenFaultIn(type)}`,
  );
  const cell = tokenCell(cells);
  const stated = cell && !isNative(cell) ? splitAddress(cell, 'The token') : COIN;
  const token = cell === undefined && given ? given : stated;
  const isCoin = token.address === ZERO_ADDRESS;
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
    given === undefined || token.address === given.address,
    'INVALID_FILE',
    `It pays in ${isCoin ? 'the native coin' : token.address}, which contradicts ${IN_TERMINAL ? '--token' : 'your "Token" choice'}.`,
  );
  return token;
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
  const used = options.chainId?.toString();
  const given = readGivenToken(options.token);
  ensureForChain('The token', given?.chainId, used);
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
    `The file has no token_address column. Add one, or ${IN_TERMINAL ? 'give --token an address or "native"' : 'choose a "Token"'}.`,
  );

  const amountIn = ({ cells }: Row) => cells[places.amount ?? 0] ?? '';
  const shown = decimalMarkShownBy(rows.map(amountIn));
  // Other rows may settle "1.250" as a decimal, but never as thousands: that is the larger reading.
  const amountOf = (row: Row, what: string) =>
    readAmount(
      amountIn(row),
      what,
      options.decimalMark ?? (shown && amountIn(row).includes(shown) ? shown : undefined),
    );
  const isSum = (row: Row) => isTotal(row, row.cells[places.receiver ?? 0]);
  const read = [places.token_type, places.token_address ?? places.token, places.receiver, places.amount];
  const others = [...table.header.cells.keys()].filter((place) => !read.includes(place));
  const doubts: { row: number; text: string }[] = [];
  const labelsOfTokens = new Map<Hex, string>();
  const unnamed: number[] = [];
  let firstChain = used;

  const payments = readRows(table, (written, row): Payment[] => {
    if (isSum(row)) return [];
    const cells = withAddresses(written, options.book);
    const receiver = readAddressCell(cells.receiver, 'The receiver');
    const to = receiver.address;
    ensure(to !== ZERO_ADDRESS, 'INVALID_FILE', 'The receiver is the empty address, 0x00…00.');
    const { address: token, chainId: tokenChain } = readToken(cells, given);
    ensure(to !== token, 'INVALID_FILE', 'The receiver is the token itself, where the money would be lost.');
    const amount = amountOf(row, 'The amount');
    const claims = readClaims(table, row, others, { to, token, amount });

    const chainIds = [receiver.chainId, tokenChain, ...claims.chainIds].filter((id) => id !== undefined);
    const [chainId] = chainIds;
    firstChain ??= chainId;
    for (const named of chainIds) ensureForChain('It', named, firstChain);
    for (const label of claims.labels) checkLabel(label, token, firstChain, labelsOfTokens);
    const [label] = claims.labels;
    const isNamed = cells.token_type || tokenCell(cells) || label;
    ensure(isNamed || given || !options.mustNameToken, 'INVALID_FILE', 'It names no token.');
    if (!isNamed) unnamed.push(row.number);

    const texts = [...spillIn(table, row, amount), ...claims.doubts];
    if (mayBeRounded(amountIn(row)))
      texts.push(
        `The amount is read as "${amount}". A spreadsheet may have rounded it, in scientific notation.`,
      );
    if (chainId && !used) texts.push(`It is for ${showChain(chainId)}. Pay it on no other.`);
    doubts.push(...texts.map((text) => ({ row: row.number, text })));
    return [{ row: row.number, to, token, amount, ...(chainId && { chainId }), ...(label && { label }) }];
  }).flat();
  ensure(payments.length > 0, 'INVALID_FILE', 'The file has no payments below its header.');

  const totals = [...table.titles.filter((row) => readingsOf(amountIn(row)).length > 0), ...rows]
    .filter(isSum)
    .map((row) => ({
      row: row.number,
      amount: inFile(() => about(`Row ${row.number}`, () => amountOf(row, 'The total'))),
    }));
  checkTotals(totals, payments);

  // A token that was not filled down its column would turn into the native coin.
  const isMixed = given === undefined && payments.some(({ token }) => token !== ZERO_ADDRESS);
  const warnings = [
    ...table.titles.flatMap((title) => doubtsOfTitle(title, !given && unnamed.length > 0, firstChain)),
    ...tell(doubts),
    ...(isMixed ? unnamed : []).map((row) => `Row ${row} names no token, so it pays in the native coin.`),
    ...repeatsIn(payments),
  ];
  return { payments, warnings };
}
