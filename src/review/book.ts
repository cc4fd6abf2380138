/** What the team's book adds to a review: its names, how far they can be trusted, and what it does not know. */
import type { Approval } from '../approval/approval.js';
import { Batch } from '../approval/batch.js';
import { labelWithId, turnIn, whoIsNext } from '../approval/turn.js';
import { IN_TERMINAL } from '../base/audience.js';
import { escapeText, literal, quote } from '../base/text.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { functionsIn } from '../files/abi.js';
import { namingsOf } from '../requests/book.js';
import type { CertifiedKey } from '../schemes/public-key.js';
import { isReadable } from './edition.js';
import type { Book, Facts } from './facts.js';
import { everyAction } from './nesting.js';
import { tokensOf } from './notes.js';
import { addressesOf } from './parties.js';
import type { Plan } from './plan.js';
import { nameOfKey } from './signers.js';
import { warn, type Warning } from './warning.js';
import { bookTitle, counted, listed, nameOf } from './words.js';

const MAX_NEW = 10;

/** The reader's own names come first. On another chain an address may be someone else's, so only keys and routes carry over. */
export function withBook(facts: Facts, given: Book | undefined, chainId: string | undefined): Facts {
  if (!given) return facts;
  const book =
    given.account.chainId === chainId ? given : { ...given, payees: [], tokens: [], contracts: [] };
  const added = namingsOf({ ...book, people: [], routes: [] }).filter(({ id }) => !facts.names?.has(id));
  // An ABI's names have no room for a mark, so only a book that is beyond doubt lends them.
  const contracts =
    book.isFormer || book.isHearsay ? [] : book.contracts.filter(({ abi }) => isReadable(abi));
  return {
    ...facts,
    book,
    bookFunctions: new Map(contracts.map(({ address, abi }) => [address, functionsIn([abi])])),
    names: new Map([...(facts.names ?? []), ...added.map(({ id, name }) => [id, name] as const)]),
    namedByBook: new Set(added.map(({ id }) => id)),
  };
}

export const conflictWarnings = ({ editions, number }: Book): Warning[] =>
  editions.length > 1
    ? warn(
        'notice',
        `The team's book is in conflict: ${editions.length} finished editions have the number ${number}. Only the entries on which they agree are used, until there is a higher one.`,
      )
    : [];

/** Why a book's names are marked, if they are. */
export const doubtsOf = ({ isFormer, isHearsay, routeId }: Book): string[] => [
  ...(isFormer
    ? [
        `The book's names are those of the former route, ${routeId}. No edition by the current route has been verified.`,
      ]
    : []),
  ...(isHearsay
    ? [
        `Only the inbox says that the current route approved this book. It was not stored: verify it with ${IN_TERMINAL ? 'an endpoint' : 'a network connection'} of your own.`,
      ]
    : []),
];

/** Where the book stands, and all in the request that is in neither it nor the reader's own files. */
export function bookNotes(requests: readonly Approval[], plans: readonly Plan[], facts?: Facts): string[] {
  const book = facts?.book;
  if (!book) return [];
  const addresses = [...plans.flatMap((plan) => everyAction(plan).flatMap(addressesOf)), ...tokensOf(plans)];
  const unknown = [...new Set(addresses)].filter(
    (address) =>
      address && ![ZERO_ADDRESS, book.account.address].includes(address) && !nameOf(address, facts),
  );
  const routes = [...new Set(requests.map(({ route }) => route.id))].flatMap((id) => {
    const name = book.routes.find(({ routeId }) => routeId === id)?.name;
    if (name) return `The route is ${quote(name)} in ${bookTitle(book)}.`;
    return id === book.routeId || facts.routes?.has(id) ? [] : `New: the route is not in ${bookTitle(book)}.`;
  });
  return [
    ...doubtsOf(book),
    ...routes,
    ...unknown
      .slice(0, MAX_NEW)
      .map((address) => `New: ${address} is in neither ${bookTitle(book)} nor your own files.`),
    ...(unknown.length > MAX_NEW
      ? [
          `New: ${counted(unknown.length - MAX_NEW, 'other address', 'other addresses')}, each shown with no name.`,
        ]
      : []),
  ];
}

/** With a book, a key has its name from there or from the reader's own routes. Its label is never shown. */
export function personOf(keyId: Hex, book: Book, facts: Facts): { name: string | undefined; source: string } {
  const name = book.people.find((person) => person.keyId === keyId)?.name;
  if (name) return { name: literal(name), source: `in ${bookTitle(book)}` };
  const own = [...(facts.routes?.values() ?? [])].flatMap(({ keys }) => keys);
  const label = own.find((key) => key.id === keyId && key.name)?.name;
  return label ? { name: literal(label), source: 'in your own file' } : { name: undefined, source: 'new' };
}

/** As in "Ann and the new key 0x…", for a reader who has a book. */
export const listPeople = (keys: readonly CertifiedKey[], facts: Facts) =>
  listed(keys.map(({ id }) => nameOfKey(id, facts) ?? `the new key ${id}`));

/** An escaped sentence that says by their labels who is next or has signed, with the book's names in their place. */
export function inBookNames(sentence: string, signed: Approval | Batch, facts?: Facts): string {
  if (!facts?.book) return sentence;
  const swaps = signed.signers.map((key): [string, string] => [labelWithId(key), listPeople([key], facts)]);
  if (!(signed instanceof Batch) && signed.next)
    swaps.push([whoIsNext(signed), turnIn(signed, listPeople(signed.eligible, facts))]);
  return swaps.reduce((text, [labels, names]) => text.replace(escapeText(labels), () => names), sentence);
}
