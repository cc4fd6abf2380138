/** A token chooses its own symbol, and may choose it to deceive. */
import type { Facts } from './facts.js';

/**
 * One short word, which can pass neither for more digits of the amount nor for an address. Beyond ASCII it may hold
 * only Tether's ₮: other alphabets, and other currency signs, have twins of Latin letters.
 */
const PLAIN_SYMBOL = /^(?!0)[\d$]?[a-z][a-z\d.+_₮-]{0,10}$/i;

export const isPlain = (symbol: string) => PLAIN_SYMBOL.test(symbol);

export const isDisguised = (symbol = '') => /[^ -~₮]/.test(symbol);

/** What is left once characters that are taken for each other are made the same. */
const skeletonOf = (symbol: string) =>
  symbol.toLowerCase().replaceAll('₮', 't').replaceAll('0', 'o').replace(/[1i]/g, 'l');

export const isAlike = (symbol: string, other: string | undefined) =>
  other?.length === symbol.length && skeletonOf(other) === skeletonOf(symbol);

/** Whether the native coin goes by this symbol too, or more than one of the tokens that were looked up. */
export function hasTwin(symbol: string, coin: string | undefined, facts?: Facts): boolean {
  return (
    ['ETH', 'ether', 'gwei', 'wei', coin].some((name) => isAlike(symbol, name)) ||
    [...(facts?.tokens?.values() ?? [])].filter((token) => isAlike(symbol, token.symbol)).length > 1
  );
}
