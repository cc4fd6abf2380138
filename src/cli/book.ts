/** The team's book for a command: from the store, the inbox and `--book`, each verified in the same way. */
import type { Approval } from '../approval/approval.js';
import type { Route } from '../approval/route.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { excerpt, quote } from '../base/text.js';
import { openBook } from '../chain/lifecycle/book.js';
import type { Hex } from '../curve/bytes.js';
import { addressNamed } from '../requests/book.js';
import { editionIn } from '../requests/kinds.js';
import type { TeamAccount } from '../requests/team-account.js';
import type { Book } from '../review/facts.js';
import { oncePerRun, type Args } from './command.js';
import { pinFiles } from './inbox.js';
import { load } from './input.js';
import { chainOptions, openChain } from './network.js';
import { ownEndpoint, unaskedOptions } from './options.js';
import { goOnWithout, relayOf, teamOf } from './team.js';

const editionFiles = oncePerRun((args): Approval[] => args.all('book').map((path) => load('approval', path)));
const booksOf = oncePerRun(() => new Map<string, Promise<Book | undefined>>());

/** For a command that starts something, and shows for which account: the link's, or else that of `--book`. */
export async function defaultAccount(args: Args): Promise<TeamAccount | undefined> {
  const [file] = editionFiles(args);
  const edition = file && editionIn(file);
  ensure(
    !file || edition,
    'WRONG_FILE_KIND',
    '--book takes an edition of the book, and this is another approval.',
  );
  return (await teamOf(args))?.account ?? edition?.account;
}

async function take(args: Args, account: TeamAccount, mayBeStale: boolean): Promise<Book | undefined> {
  const [editions, store, inbox] = [editionFiles(args), pinFiles(), (await teamOf(args))?.inbox];
  const options = mayBeStale ? unaskedOptions(args, chainOptions(args)) : chainOptions(args);
  try {
    const provider = ownEndpoint(args) ? await openChain(args, [account.chainId], options) : undefined;
    const canAsk = provider ?? (await relayOf(args));
    return await openBook(account, { ...options, provider, inbox: canAsk && inbox, editions, store });
  } catch (error) {
    if (!mayBeStale || editions.length > 0) throw error;
    const stored = await openBook(account, { store });
    goOnWithout("The team's book could not be brought up to date.")(error);
    return stored;
  }
}

/**
 * @param subject The account that the command is about. With no link, `--book` must be that account's: anyone
 *   can make an account, and a book for it.
 */
export async function loadBook(args: Args, subject: TeamAccount | undefined, mayBeStale = true) {
  const account = (await teamOf(args))?.account ?? subject;
  ensure(
    account || !args.flag('book'),
    'INVALID_ARGUMENT',
    "--book goes with a request of the book's own account, or with a link in OMS_LINK that names the account.",
  );
  if (!account) return undefined;
  const books = booksOf(args);
  const book = books.get(account.address) ?? take(args, account, mayBeStale);
  books.set(account.address, book);
  return book;
}

/** The address of a name in the book. Text that is written as an address is left as it is. */
export function addressFor(
  book: Book | undefined,
  text: string,
  what: '--to' | '--token' | 'The target',
): string {
  if (!book || /0x[\da-f]{4}/i.test(text)) return text;
  const kinds = {
    '--to': ['payee', 'contract'],
    '--token': ['token'],
    'The target': ['contract', 'token', 'payee'],
  }[what];
  const entry = addressNamed(book, text, kinds);
  ensure(
    entry,
    'INVALID_ARGUMENT',
    `${what} is no address, and the team's book has no ${kinds[0]} named ${quote(excerpt(text))}${book.editions.length > 1 ? ' on which its conflicting editions agree' : ''}. See: oms book`,
  );
  return entry;
}

/** A route by its id, from wherever there is a copy. The id commits to its keys, and not to their labels. */
export async function findRoute(args: Args, id: Hex, book: Book | undefined): Promise<Route | undefined> {
  const own = args.all('known-route').map((path) => load('route', path));
  const held = [...own, ...(book?.editions ?? []).map(({ route }) => route)].find((route) => route.id === id);
  try {
    return held ?? (await (await teamOf(args))?.inbox?.route(id))?.route;
  } catch (error) {
    if (error instanceof OrderedMultisigError && error.code === 'NOT_FOUND') return undefined;
    throw error;
  }
}
