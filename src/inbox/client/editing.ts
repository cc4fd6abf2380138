/** From changes to a team's book to the request for its next edition. */
import { requestApproval, type Approval } from '../../approval/approval.js';
import type { Route } from '../../approval/route.js';
import { ensure } from '../../base/errors.js';
import { excerpt, quote } from '../../base/text.js';
import { readTokens } from '../../chain/calls/tokens.js';
import type { Connection } from '../../chain/node/connection.js';
import type { Hex } from '../../curve/bytes.js';
import {
  bookTypedData,
  foldName,
  isName,
  namingsOf,
  NO_ENTRIES,
  type Entries,
  type Naming,
} from '../../requests/book.js';
import { editionIn } from '../../requests/kinds.js';
import type { TeamAccount } from '../../requests/team-account.js';
import type { Book } from '../../review/facts.js';
import type { Inbox } from './inbox.js';

function without(entries: Entries, isGone: (naming: Naming) => boolean): Entries {
  const gone = new Set(namingsOf(entries).flatMap((naming) => (isGone(naming) ? naming.id : [])));
  return {
    people: entries.people.filter(({ keyId }) => !gone.has(keyId)),
    routes: entries.routes.filter(({ routeId }) => !gone.has(routeId)),
    payees: entries.payees.filter(({ address }) => !gone.has(address)),
    tokens: entries.tokens.filter(({ address }) => !gone.has(address)),
    contracts: entries.contracts.filter(({ address }) => !gone.has(address)),
  };
}

/** An added entry takes the place of any with its id, or with its kind and name. A person keeps their other keys. */
export function merged(base: Entries, more: Partial<Entries>): Entries {
  const added = { ...NO_ENTRIES, ...more };
  const slotOf = ({ kind, name, id }: Naming) => (kind === 'person' ? id : `${kind} ${foldName(name)}`);
  const taken = new Set(namingsOf(added).flatMap((naming) => [naming.id, slotOf(naming)]));
  const kept = without(base, (naming) => taken.has(naming.id) || taken.has(slotOf(naming)));
  return {
    people: [...kept.people, ...added.people],
    routes: [...kept.routes, ...added.routes],
    payees: [...kept.payees, ...added.payees],
    tokens: [...kept.tokens, ...added.tokens],
    contracts: [...kept.contracts, ...added.contracts],
  };
}

export function removing(base: Entries, text: string): Entries {
  const matches = ({ name, id }: Naming) => [name, id].map(foldName).includes(foldName(text.trim()));
  ensure(
    namingsOf(base).some(matches),
    'INVALID_ARGUMENT',
    `The book has no ${quote(excerpt(text))} to remove.`,
  );
  return without(base, matches);
}

/** Any member can share anything, so what is shared only adds, and changes no entry. A leaver's key is left out. */
export async function sharedBeside(base: Entries, inbox: Inbox): Promise<Partial<Entries>> {
  const ids = new Set(namingsOf(base).map(({ id }) => id));
  const names = new Set(base.routes.map(({ name }) => foldName(name)));
  return {
    people: (await inbox.keys()).flatMap(({ member, key, hasLeft, formerMember }) =>
      !hasLeft && !formerMember && isName(member) && !ids.has(key.id) ? { name: member, keyId: key.id } : [],
    ),
    routes: (await inbox.routes()).flatMap(({ name, routeId }) => {
      if (!name || !isName(name) || ids.has(routeId) || names.has(foldName(name))) return [];
      names.add(foldName(name));
      return { name, routeId };
    }),
  };
}

/** Safe's address book does not tell a payee from a token or a contract, so those keep their entries. */
export function importedBeside(base: Entries, names: ReadonlyMap<Hex, string>): Partial<Entries> {
  const kept = new Set([...base.tokens, ...base.contracts].map(({ address }) => address));
  return {
    payees: [...names].flatMap(([address, name]) =>
      kept.has(address) ? [] : { address, name: name.replace(/\s+/g, ' ') },
    ),
  };
}

export async function tokensAt(
  connection: Connection,
  addresses: readonly Hex[],
): Promise<Entries['tokens']> {
  return [...(await readTokens(connection, addresses))].map(([address, { symbol, decimals }]) => {
    ensure(
      symbol && decimals !== undefined,
      'INVALID_ARGUMENT',
      `${address} gives no symbol and decimals on this chain, so it is no ERC-20 token.`,
    );
    return { symbol, address, decimals };
  });
}

/** Numbers count for each route. */
export function requestEdition(
  route: Route,
  account: TeamAccount,
  book: Book | undefined,
  entries: Entries,
): Approval {
  const number = book?.routeId === route.id ? book.number + 1 : 1;
  return requestApproval(route, bookTypedData({ ...entries, account, number }));
}

/** The ids of the open editions that would be in conflict with this one, if both were signed. */
export async function rivalsOf(edition: Approval, inbox: Inbox): Promise<string[]> {
  const { items } = await inbox.list({ view: 'open' });
  const isRival = (other: Approval) =>
    other.route.id === edition.route.id &&
    other.digest !== edition.digest &&
    editionIn(other)?.number === editionIn(edition)?.number;
  return items.flatMap(({ id, approval }) => (isRival(approval) ? id : []));
}
