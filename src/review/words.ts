/** Amounts, addresses and times as a person reads them. Nothing is rounded. */
import { getAddress } from 'ethers/address';
import { IN_TERMINAL } from '../base/audience.js';
import { COINS } from '../base/chains.js';
import { excerpt, literal } from '../base/text.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import type { Book, Facts, Token } from './facts.js';
import { hasTwin, isAlike, isPlain } from './symbols.js';

const UNITS = [
  [604_800n, 'a week', 'weeks'],
  [86_400n, 'a day', 'days'],
  [3600n, 'an hour', 'hours'],
  [60n, 'a minute', 'minutes'],
] as const;
const LAST_DATE = 253_402_300_799n;

const checksummed = (address: Hex) => getAddress(address.toLowerCase()) as Hex;

export const coinOf = (chainId: string) => COINS.get(chainId);

export const showCount = (count: bigint | number) => count.toLocaleString('en-US');

export const counted = (count: number, one: string, many = `${one}s`) =>
  `${showCount(count)} ${count === 1 ? one : many}`;

export const listed = (parts: readonly string[]) =>
  parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts.join();

/** The first three, each cut short, and how many more there are. */
export function listedFew(parts: readonly string[]): string {
  const more = parts.length - 3;
  return listed([...parts.slice(0, 3).map(excerpt), ...(more > 0 ? [`${showCount(more)} more`] : [])]);
}

export function bookTitle({ isFormer, isHearsay }: Book): string {
  if (isHearsay) return "the inbox's unverified book";
  return isFormer ? "the former route's book" : "the team's book";
}

/** To follow a clause that says what was not checked. */
export const whyUnasked = (facts?: Facts) =>
  facts?.tokens ? '' : IN_TERMINAL ? ', as there is no RPC' : ', as there is no connection to the network';

/** What follows each name from a book that is in doubt. */
export const markOf = (book: Book | undefined) =>
  book?.isFormer || book?.isHearsay ? ` [in ${bookTitle(book)}]` : '';

const bookNaming = (address: Hex, facts?: Facts) =>
  facts?.namedByBook?.has(checksummed(address)) ? facts.book : undefined;

/** Where an address has its name from. */
export function sourceOf(address: Hex, facts?: Facts): string {
  const book = bookNaming(address, facts);
  return book ? bookTitle(book) : 'your address book';
}

/** A book that is in doubt is not trusted with amounts. */
export const tokenInBook = (token: Hex, facts?: Facts): Token | undefined =>
  markOf(facts?.book) ? undefined : facts?.book?.tokens.find(({ address }) => address === checksummed(token));

const tokenOf = (token: Hex, facts?: Facts) =>
  tokenInBook(token, facts) ?? facts?.tokens?.get(checksummed(token));

/** The name in the reader's address book or the team's book, escaped. */
export function nameOf(address: Hex, facts?: Facts): string | undefined {
  const name = facts?.names?.get(checksummed(address))?.trim();
  return name ? literal(excerpt(name)) + markOf(bookNaming(address, facts)) : undefined;
}

/** Anyone can grind an address with a given short form, so only one in the reader's book is shortened. */
export function showAddress(address: Hex, facts?: Facts): string {
  const [whole, name] = [checksummed(address), nameOf(address, facts)];
  if (!name) return whole;
  return `${name} (${markOf(bookNaming(address, facts)) ? whole : `${whole.slice(0, 6)}…${whole.slice(-4)}`})`;
}

export function symbolOf(token: Hex, facts?: Facts): string | undefined {
  const symbol = tokenOf(token, facts)?.symbol;
  return symbol !== undefined && isPlain(symbol) ? symbol : undefined;
}

export function decimalsOf(token: Hex, chainId: string, facts?: Facts): number | undefined {
  if (token === ZERO_ADDRESS) return COINS.has(chainId) ? 18 : undefined;
  const decimals = tokenOf(token, facts)?.decimals;
  return decimals !== undefined && Number.isInteger(decimals) && decimals >= 0 && decimals <= 255
    ? decimals
    : undefined;
}

/** The token's symbol, with its address if something else goes by that symbol too. */
function tickerOf(token: Hex, chainId: string, facts?: Facts): string | undefined {
  if (token === ZERO_ADDRESS) return coinOf(chainId);
  const symbol = symbolOf(token, facts);
  if (symbol === undefined) return undefined;
  const posesAsKnown = facts?.book?.tokens.some(
    (each) => each.address !== checksummed(token) && isAlike(symbol, each.symbol),
  );
  return posesAsKnown || hasTwin(symbol, coinOf(chainId), facts)
    ? `${symbol} (token ${checksummed(token)})`
    : symbol;
}

/** @param token The zero address for the native coin. */
export function showToken(token: Hex, chainId: string, facts?: Facts): string {
  return (
    tickerOf(token, chainId, facts) ??
    (token === ZERO_ADDRESS ? 'the native coin' : `token ${checksummed(token)}`)
  );
}

/** @param token The zero address for the native coin. */
export function showAmount(amount: bigint, token: Hex, chainId: string, facts?: Facts): string {
  const decimals = decimalsOf(token, chainId, facts);
  if (decimals === undefined)
    return `${showCount(amount)} of the smallest units of ${showToken(token, chainId, facts)}`;
  const unit = 10n ** BigInt(decimals);
  const fraction = `${amount % unit}`.padStart(decimals, '0').replace(/0+$/, '');
  const number = showCount(amount / unit) + (fraction && `.${fraction.padEnd(2, '0')}`);
  return `${number} ${tickerOf(token, chainId, facts) ?? `of ${showToken(token, chainId, facts)}`}`;
}

/** In the largest unit that divides it: "a week", "30 days". */
export function showPeriod(seconds: bigint): string {
  const unit = UNITS.find(([size]) => seconds > 0n && seconds % size === 0n);
  const [size, one, many] = unit ?? [1n, 'a second', 'seconds'];
  return seconds === size ? one : `${showCount(seconds / size)} ${many}`;
}

/** Time that is left, in its two largest units: "1 day 3 hours". The smaller is rounded down, so a guardian is never late. */
export function showTimeLeft(seconds: number): string {
  const counts = [
    [Math.floor(seconds / 86_400), 'day'],
    [Math.floor(seconds / 3600) % 24, 'hour'],
    [Math.floor(seconds / 60) % 60, 'minute'],
    [seconds % 60, 'second'],
  ] as const;
  const parts = counts.slice(counts.findIndex(([count]) => count > 0)).slice(0, 2);
  return parts.flatMap(([count, unit]) => (count > 0 ? counted(count, unit) : [])).join(' ') || 'no time';
}

/** @param seconds Unix time. */
export function showTime(seconds: bigint): string {
  if (seconds > LAST_DATE) return 'never, in effect';
  return new Date(Number(seconds) * 1000).toISOString().replace('T', ' ').replace('.000Z', ' UTC');
}
