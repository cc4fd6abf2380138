/**
 * What a row of payments says beside its receiver, token and amount. A cell that could say what, where or
 * how much is paid is never passed over: it agrees with the payment, or draws a refusal or a warning.
 */
import { chainCalled, COINS } from '../base/chains.js';
import { ensure } from '../base/errors.js';
import { excerpt, quote } from '../base/text.js';
import { splitAddress, ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { readingsOf } from './amounts.js';
import type { Row, Table } from './csv.js';

/** What a column is about, by a word in its heading. The first that fits counts. */
const TOPICS = [
  [
    'amount',
    /\b(amount|amt|value|total|sum|quantity|qty|price|fee|net|gross|wei|units|decimals|(call)?data)\b/,
  ],
  ['chain', /\b(chain(id)?|blockchain|network)\b/],
  ['token', /\b(token(symbol|name)?|currency|ccy|symbol|ticker|asset|coin|denomination)\b(?! ids?\b)/],
  ['receiver', /\b(to|receiver|recipient|payee|beneficiary|destination)\b/],
] as const;

/** These name a token under any heading, in any language. */
export const WELL_KNOWN_SYMBOL = /\b(W?ETH|WBTC|USDC|USDT|USDS|DAI|EURC)\b/;
const LONE_ADDRESS = /^(\S+:)?0x[0-9a-f]{40}$/i;
const COIN_NAMES: Readonly<Record<string, string>> = { ETH: 'ether', POL: 'matic' };

export function topicOf(heading: string) {
  const words = heading.replace(/(?<=[a-z])(?=[A-Z])|[\W_]+/g, ' ').toLowerCase();
  return TOPICS.find(([, pattern]) => pattern.test(words))?.[0];
}

const fold = (text: string) =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/₮/g, 't')
    .replace(/[\s$]|\.$/g, '');

/** Whether a label fits a token's symbol. "USDC" fits USDC.e, "USDT" fits USD₮0, and "USD Coin" fits USDC. */
export function fitsSymbol(label: string, symbol: string): boolean {
  const [said, own] = [fold(label), fold(symbol)];
  return [own, own.replace(/(\.e|0)$/, '')].includes(said) || (label.includes(' ') && said.startsWith(own));
}

/** Whether a label names the chain's own coin, or with no chain given, that of some chain. */
export function namesCoin(label: string, chainId: string | undefined): boolean {
  const coins = chainId === undefined ? [...COINS.values()] : [COINS.get(chainId)];
  const names = coins.flatMap((coin) => (coin ? [fold(coin), COIN_NAMES[coin]] : []));
  return ['native', ...names].includes(fold(label));
}

export interface Claims {
  /** What the row calls its token. */
  readonly labels: string[];
  readonly chainIds: string[];
  /** Each is the rest of a sentence that starts with the row. */
  readonly doubts: string[];
}

/** @param places The columns that were not read as part of the payment. */
export function readClaims(
  { header }: Table<string>,
  row: Row,
  places: readonly number[],
  { to, token, amount }: { to: Hex; token: Hex; amount: string },
): Claims {
  const claims: Claims = { labels: [], chainIds: [], doubts: [] };
  for (const place of places) {
    const [heading = '', cell] = [header.cells[place], row.cells[place]];
    if (!cell) continue;
    const column = heading ? `Its column ${quote(excerpt(heading))}` : `Its column ${place + 1}`;
    const topic = topicOf(heading);
    if (LONE_ADDRESS.test(cell)) {
      const holds = (address: Hex) => cell.toLowerCase().endsWith(address.toLowerCase());
      const paid = token === ZERO_ADDRESS ? 'the native coin' : token;
      ensure(
        topic !== 'token' || holds(token),
        'INVALID_FILE',
        `${column} disagrees: it would pay in ${paid}.`,
      );
      ensure(topic !== 'receiver' || holds(to), 'INVALID_FILE', `${column} disagrees: it would pay ${to}.`);
      if (holds(to) || holds(token))
        claims.chainIds.push(...[splitAddress(cell, column).chainId ?? []].flat());
      else claims.doubts.push(`${column} holds an address, which is neither the receiver nor the token.`);
    } else if (topic === 'chain') {
      const chainId = chainCalled(cell);
      ensure(
        chainId,
        'INVALID_FILE',
        `${column} names a chain that this release does not know. Write its id.`,
      );
      claims.chainIds.push(chainId);
    } else if (topic === 'token' || WELL_KNOWN_SYMBOL.exec(cell)?.[0] === cell) {
      claims.labels.push(cell);
    } else if (topic === 'amount' && !readingsOf(cell).includes(amount)) {
      claims.doubts.push(`${column} is not read. What is paid is the amount, in whole tokens.`);
    }
  }
  return claims;
}

/**
 * As far as the file alone can show, what a row calls its token must be what is paid.
 *
 * @param known What earlier rows call each token.
 */
export function checkLabel(
  label: string,
  token: Hex,
  chainId: string | undefined,
  known: Map<Hex, string>,
): void {
  const says = `It says ${quote(excerpt(label))}`;
  if (token === ZERO_ADDRESS) {
    const coin = COINS.get(chainId ?? '') ?? 'the native coin';
    return ensure(
      namesCoin(label, chainId),
      'INVALID_FILE',
      `${says}, but gives no token's address, so it would pay in ${coin}. Give the address, or if you mean the coin, call it "native".`,
    );
  }
  // On BNB Chain, for one, ETH is a token.
  ensure(
    !namesCoin(label, chainId ?? '1'),
    'INVALID_FILE',
    `${says}, the native coin, but would pay in the token ${token}.`,
  );
  const earlier = known.get(token) ?? label;
  ensure(
    fitsSymbol(label, earlier) || fitsSymbol(earlier, label),
    'INVALID_FILE',
    `${says}, but would pay in the token ${token}, which the file also calls ${quote(excerpt(earlier))}.`,
  );
  known.set(token, earlier);
}
