/** Taking editions of a team's book. Whoever brings one, only the account's route in force can make it count. */
import type { Eip1193Provider } from 'ethers';
import { checkApproval, ensureApproval, type Approval } from '../../approval/approval.js';
import { IN_TERMINAL } from '../../base/audience.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import { BookRecord, type BookStore } from '../../files/book-record.js';
import type { Edition, Entries } from '../../requests/book.js';
import { editionIn } from '../../requests/kinds.js';
import { accountText, readAccount, type TeamAccount } from '../../requests/team-account.js';
import type { Book } from '../../review/facts.js';
import { Connection, type ChainOptions } from '../node/connection.js';
import { openProvider } from '../node/rpc.js';
import type { Runner } from '../node/runner.js';
import { routeInForce } from './in-force.js';

export interface BookSources extends ChainOptions {
  /** Your own endpoint. Nothing is stored without it. */
  readonly provider?: Runner | undefined;
  /** From `connectInbox`. With no `provider`, its relay is asked which route is in force. */
  readonly inbox?:
    { readonly relay: Eip1193Provider; editions(routeId: Hex): Promise<readonly Approval[]> } | undefined;
  /** Editions from files. One that cannot be taken is an error. */
  readonly editions?: readonly Approval[] | undefined;
  readonly store?: BookStore | undefined;
}

function whyNotTaken(approval: Approval, account: TeamAccount, routeId: Hex | undefined) {
  const edition = editionIn(approval);
  if (!edition) return new OrderedMultisigError('WRONG_FILE_KIND', 'This approval is no edition of a book.');
  if (accountText(edition.account) !== accountText(account))
    return new OrderedMultisigError(
      'INVALID_ARGUMENT',
      `This edition is for the account ${accountText(edition.account)}, and not for ${accountText(account)}.`,
    );
  if (approval.route.id !== routeId)
    return new OrderedMultisigError(
      'WRONG_ROUTE',
      `This edition is by the route ${approval.route.id}, which is not the account's current route.`,
    );
  const status = checkApproval(approval.route, approval);
  if (status === 'approved') return undefined;
  return status === 'pending'
    ? new OrderedMultisigError('INCOMPLETE_APPROVAL', 'This edition still needs signatures.')
    : new OrderedMultisigError('INVALID_SIGNATURE', "This edition's signature does not match it.");
}

function agreedBy(first: Edition, all: readonly Edition[]): Entries {
  const textsOf = ({ people, routes, payees, tokens, contracts }: Entries) =>
    new Set([people, routes, payees, tokens, contracts].flat().map((entry) => JSON.stringify(entry)));
  const texts = all.map(textsOf);
  const isAgreed = (entry: object) => texts.every((each) => each.has(JSON.stringify(entry)));
  return {
    people: first.people.filter(isAgreed),
    routes: first.routes.filter(isAgreed),
    payees: first.payees.filter(isAgreed),
    tokens: first.tokens.filter(isAgreed),
    contracts: first.contracts.filter(isAgreed),
  };
}

/** The book that one route's finished editions make. Only the highest number counts. */
function bookOf(approvals: readonly Approval[]): Book | undefined {
  const highest = Math.max(...approvals.map((approval) => editionIn(approval)?.number ?? 0));
  const editions = approvals.filter(
    (approval, i) =>
      editionIn(approval)?.number === highest &&
      approvals.findIndex(({ digest }) => digest === approval.digest) === i,
  );
  const contents = editions.flatMap((approval) => editionIn(approval) ?? []);
  const [first, routeId] = [contents[0], editions[0]?.route.id];
  if (!first || !routeId) return undefined;
  return { ...first, ...agreedBy(first, contents), routeId, editions, isFormer: false, isHearsay: false };
}

function storedBy(record: BookRecord, account: TeamAccount, routeId: Hex | undefined): Approval[] {
  const editions = routeId ? record.editionsBy(routeId) : [];
  ensure(
    editions.every((edition) => !whyNotTaken(edition, account, routeId)),
    'ALTERED_FILE',
    'The stored book holds an edition that its route did not approve.',
  );
  return editions;
}

function lastVerified(record: BookRecord, account: TeamAccount, inForce: Hex | undefined): Book | undefined {
  const book = bookOf(storedBy(record, account, record.lastRoute));
  return book && { ...book, isFormer: book.routeId !== inForce || book.routeId !== record.routeInForce };
}

/**
 * The team's book, for `describeApproval`. With neither a provider nor an inbox, it is the one in the store.
 * An inbox can withhold an edition that you have never seen.
 *
 * @param account One that you trust, such as `inbox.account`. Never take it from an edition.
 * @example
 * const book = await openBook(inbox.account, { provider, inbox, store: localStorage });
 */
export async function openBook(account: TeamAccount, sources: BookSources = {}): Promise<Book | undefined> {
  const own = readAccount(account?.chainId, account?.address);
  const { provider, inbox, editions = [], store } = sources;
  editions.forEach((edition) => ensureApproval(edition));
  const runner = provider ?? (inbox && (await openProvider(inbox.relay, [own.chainId], sources)));
  if (!runner) {
    const record = new BookRecord(own, store);
    const book = lastVerified(record, own, record.routeInForce);
    ensure(
      editions.every(({ digest }) => book?.editions.some((each) => each.digest === digest)),
      'INVALID_ARGUMENT',
      `An edition that you have not verified before needs ${IN_TERMINAL ? 'an RPC endpoint' : 'a connection to the network'}, to show that its route is the account's current one.`,
    );
    return book;
  }

  const inForce = await routeInForce(new Connection(runner, sources), own);
  const served = (inForce && (await inbox?.editions(inForce))) ?? [];
  for (const edition of editions) {
    const fault = whyNotTaken(edition, own, inForce);
    if (fault) throw fault;
  }
  const offered = [...editions, ...served.filter((edition) => !whyNotTaken(edition, own, inForce))];
  // Nothing is awaited from here on, so that another window's newer edition is not written over.
  const record = new BookRecord(own, store);
  const bookInForce = () => bookOf([...storedBy(record, own, inForce), ...offered]);
  if (provider) {
    const book = bookInForce();
    record.save(inForce, book?.editions ?? []);
    return book ?? lastVerified(record, own, inForce);
  }

  // The inbox can name any route as the one in force, so its word replaces no other route's verified book.
  const verified = lastVerified(record, own, inForce);
  const book = verified?.isFormer ? undefined : bookInForce();
  const isKnown = book?.editions.every((edition) =>
    verified?.editions.some(({ digest }) => digest === edition.digest),
  );
  return !book || isKnown ? verified : { ...book, isHearsay: true, lastVerified: verified };
}
