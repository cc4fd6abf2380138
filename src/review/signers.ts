/** Routes and keys, with the names that the reader's own copies give them. */
import { escapeText, literal, quote } from '../base/text.js';
import type { Hex } from '../curve/bytes.js';
import { labelOf } from '../schemes/public-key.js';
import type { Facts } from './facts.js';
import { bookTitle, listed, markOf } from './words.js';

export function nameOfKey(id: Hex, facts?: Facts): string | undefined {
  const person = facts?.book?.people.find(({ keyId }) => keyId === id);
  if (person) return literal(person.name) + markOf(facts?.book);
  const keys = [...(facts?.routes?.values() ?? [])].flatMap((route) => route.keys);
  const key = keys.find((each) => each.id === id && each.name !== undefined);
  return key && escapeText(labelOf(key));
}

export function showKey(id: Hex, facts?: Facts): string {
  const name = nameOfKey(id, facts);
  return name ? `${id} (${name})` : id;
}

/** As in "clerk → 2 of bo, cy and di". A key with no name is given by its whole id. */
export function showSteps(
  steps: readonly { quorum: number | bigint; keys: readonly Hex[] }[],
  facts?: Facts,
): string {
  return steps
    .map(({ quorum, keys }) => {
      const names = listed(keys.map((key) => nameOfKey(key, facts) ?? key));
      return keys.length === 1 && Number(quorum) === 1 ? names : `${quorum} of ${names}`;
    })
    .join(' → ');
}

/** Whether the reader has a copy of a route, or a book beyond doubt that it approved or that names it. */
export function isKnownRoute(id: Hex, facts?: Facts): boolean {
  if (facts?.routes?.has(id)) return true;
  const book = facts?.book;
  return !!book && !markOf(book) && [book, ...book.routes].some(({ routeId }) => routeId === id);
}

export function showRoute(id: Hex, facts?: Facts): string {
  const steps = facts?.routes
    ?.get(id)
    ?.steps.map(({ quorum, keys }) => ({ quorum, keys: keys.map((key) => key.id) }));
  const book = facts?.book;
  const name = book?.routes.find(({ routeId }) => routeId === id)?.name;
  const inBook = book && (name ? `${quote(name)} in ${bookTitle(book)}` : !steps && 'new');
  const about = [inBook, steps && showSteps(steps, facts)].filter(Boolean).join(': ');
  return about ? `${id} (${about})` : id;
}
