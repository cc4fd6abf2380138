/** Where a review's names come from: the team's book, and the reader's own files. */
import type { Approval } from '../../approval/approval.js';
import type { Route } from '../../approval/route.js';
import type { AddressBook } from '../../files/address-book.js';
import { namesOn } from '../../files/address-book.js';
import { decodeFile } from '../../files/formats.js';
import { withBook } from '../../review/book.js';
import type { Facts } from '../../review/facts.js';
import { describeKey } from '../../review/review.js';
import { nameOfKey } from '../../review/signers.js';
import type { SourcesAtHand } from '../../review/sources.js';
import type { CertifiedKey } from '../../schemes/public-key.js';
import type { Sources } from './inputs.js';
import type { Survey } from './team.js';

const MAX_NAMED = 3;
/** A route cannot leave a worker, so the page holds the reader's copies as text. */
const decoded = new Map<string, Route>();

function routeIn(text: string): Route {
  const route = decoded.get(text) ?? decodeFile('route', text);
  decoded.set(text, route);
  return route;
}

/** The member has confirmed the account, so it has a name like any in their own address book. */
function withAccount(book: AddressBook, { account }: Survey): AddressBook {
  const isNamed = book.some(({ address }) => address === account?.address);
  return !account || isNamed ? book : [...book, { ...account, name: 'Team account' }];
}

export const atHand = (
  { addressBook = [], abis, knownRoutes = [] }: Sources,
  survey: Survey,
  cancels: readonly Approval[] = [],
) =>
  ({
    addressBook: withAccount(addressBook, survey),
    book: survey.book,
    routes: knownRoutes.map(routeIn),
    ...{ abis, cancels },
  }) satisfies SourcesAtHand;

/** For a screen that shows the team, and no one request. */
export function teamFacts(sources: Sources, survey: Survey): Facts {
  const [{ addressBook, routes, book }, chainId] = [atHand(sources, survey), survey.account?.chainId];
  const own = {
    names: namesOn(addressBook, chainId),
    routes: new Map(routes.map((each) => [each.id, each])),
  };
  return withBook(own, book, chainId);
}

/** As in "Sales or Ops", or "2 of Bo, Cy, Di and 4 more". */
export function showGroup(keys: readonly CertifiedKey[], needed: number, facts: Facts): string {
  const names = keys
    .slice(0, MAX_NAMED)
    .map((key) => (facts.book ? nameOfKey(key.id, facts) : describeKey(key).name) ?? 'an unnamed key');
  if (keys.length > MAX_NAMED) names.push(`${keys.length - MAX_NAMED} more`);
  const list = [names.slice(0, -1).join(', '), names.at(-1)].filter(Boolean);
  if (needed === keys.length) return list.join(' and ');
  return needed === 1 ? list.join(' or ') : `${needed} of ${list.join(' and ')}`;
}

export const showOrder = ({ steps }: Route, facts: Facts) =>
  steps.map(({ keys, quorum }) => showGroup(keys, quorum, facts)).join(' → ');
