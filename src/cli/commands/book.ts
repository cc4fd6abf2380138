import { ensure } from '../../base/errors.js';
import { routeInForce } from '../../chain/lifecycle/in-force.js';
import { Connection } from '../../chain/node/connection.js';
import { requestEdition, rivalsOf } from '../../inbox/client/editing.js';
import { namingsOf, NO_ENTRIES } from '../../requests/book.js';
import { editionIn } from '../../requests/kinds.js';
import { accountText, readAccount, type TeamAccount } from '../../requests/team-account.js';
import { conflictWarnings, doubtsOf } from '../../review/book.js';
import { entryLines } from '../../review/edition.js';
import type { Book } from '../../review/facts.js';
import { destinationOf, OUT_OR_INBOX, saveRequest } from '../account.js';
import { CHANGES, changedBy } from '../book-changes.js';
import { defaultAccount, findRoute, loadBook } from '../book.js';
import type { Args, Command, Result } from '../command.js';
import { showAccount } from '../inbox.js';
import { load } from '../input.js';
import { chainOptions, hasChain, openChain } from '../network.js';
import { BOOK, RPC } from '../options.js';
import { FORCE, Output } from '../output.js';
import { ABIS } from '../reader.js';
import { wrote } from '../show.js';
import { teamOf } from '../team.js';

const WITHHELD = "An inbox's operator can withhold a newer edition. Compare the number with a teammate's.";

async function accountOf(args: Args): Promise<TeamAccount> {
  const given = args.flag('account') ? readAccount(args.get('chain-id'), args.get('account')) : undefined;
  const account = (await teamOf(args))?.account ?? given ?? (await defaultAccount(args));
  ensure(
    account,
    'INVALID_ARGUMENT',
    'A book belongs to an account. Set OMS_LINK to a link that names one, or give --account and --chain-id, or --book.',
  );
  ensure(
    !given || accountText(given) === accountText(account),
    'INVALID_ARGUMENT',
    `Your link is for the account ${showAccount(account)}. Unset OMS_LINK to work on another.`,
  );
  return account;
}

/** @param isCurrent Whether a chain was asked. */
function show(account: TeamAccount, book: Book | undefined, isCurrent: boolean): Result {
  const unasked = isCurrent ? [] : ['No chain was asked, so no new edition could be verified: give --rpc.'];
  if (!book)
    return {
      json: { account, number: null, ...NO_ENTRIES, warnings: unasked },
      lines: [
        `You have no edition of the book of ${showAccount(account)}.`,
        ...(isCurrent ? ['Start one with --shared, --import or --payee.', WITHHELD] : unasked),
      ],
    };
  const { number, routeId, editions, isFormer, isHearsay, people, routes, payees, tokens, contracts } = book;
  const warnings = [...conflictWarnings(book).map(({ text }) => text), ...doubtsOf(book), ...unasked];
  const agreed = new Set(entryLines(book));
  const disputes = editions.flatMap((approval) => [
    `The edition ${approval.digest} also has:`,
    ...entryLines(editionIn(approval) ?? NO_ENTRIES).flatMap((line) => (agreed.has(line) ? [] : `  ${line}`)),
  ]);
  return {
    json: {
      ...{ account, number, routeId, digests: editions.map(({ digest }) => digest), isFormer, isHearsay },
      ...{ people, routes, payees, tokens, contracts, warnings },
    },
    lines: [
      `Edition ${number} of the book of ${showAccount(account)}`,
      `Approved by the route ${routeId}`,
      '',
      ...(namingsOf(book).length > 0 ? [...agreed] : ['It has no entries.']).map((line) => `  ${line}`),
      ...(editions.length > 1 ? disputes : []),
      '',
      ...warnings.map((warning) => `Warning: ${warning}`),
      WITHHELD,
    ],
  };
}

async function start(args: Args, account: TeamAccount): Promise<Result> {
  const destination = await destinationOf(args, ['route', 'book', 'import', 'abi']);
  const provider = await openChain(args, [account.chainId]);
  const connection = new Connection(provider, chainOptions(args));
  const [book, routeId] = [await loadBook(args, account, false), await routeInForce(connection, account)];
  ensure(
    routeId,
    'WRONG_ROUTE',
    `${showAccount(account)} has no route in force, so nobody can approve a book.`,
  );
  const route = args.flag('route') ? load('route', args.get('route')) : await findRoute(args, routeId, book);
  ensure(
    route?.id === routeId,
    'WRONG_ROUTE',
    `Only the main route, ${routeId}, approves the book. Give its file as --route.`,
  );

  const entries = await changedBy(args, book ?? NO_ENTRIES, connection, account.chainId);
  const approval = requestEdition(route, account, book, entries);
  const inbox = (await teamOf(args))?.inbox;
  const warnings = [
    ...(inbox ? await rivalsOf(approval, inbox) : []).map(
      (id) =>
        `${id} is another edition ${editionIn(approval)?.number}, and is still open. If both are signed, they are in conflict.`,
    ),
    ...(args.flag('shared')
      ? [
          "Whose the shared keys and routes are is only the inbox's word. Each signer should compare the ids with their owners.",
        ]
      : []),
  ];
  return saveRequest(args, destination, provider, approval, { warnings, isBorrowed: !args.flag('route') });
}

export const book: Command = {
  options: {
    ...CHANGES,
    ...ABIS,
    renew: { help: 'Start an edition with no change: for a new main route, or to end a conflict' },
    route: { value: 'file', help: 'The main route, if the team has not shared it' },
    ...OUT_OR_INBOX,
    export: { value: 'file', help: 'Write the present edition, for --book' },
    ...FORCE,
    account: { value: 'address', help: 'With no link: the Safe or executor, with --chain-id' },
    ...BOOK,
    ...RPC,
  },
  example: 'oms book --payee Acme=0x… --token 0x…',
  async run(args) {
    const account = await accountOf(args);
    if ([...Object.keys(CHANGES), 'renew'].some((option) => args.flag(option))) {
      ensure(
        !args.flag('export'),
        'INVALID_ARGUMENT',
        '--export goes with no change. A new edition takes --out.',
      );
      return start(args, account);
    }
    ensure(
      !['out', 'route', 'abi'].some((option) => args.flag(option)),
      'INVALID_ARGUMENT',
      '--out, --route and --abi go with a change, or with --renew.',
    );
    const book = await loadBook(args, account);
    const shown = show(account, book, await hasChain(args));
    if (!args.flag('export')) return shown;
    const [edition, rival] = book?.editions ?? [];
    ensure(edition && !rival, 'INVALID_ARGUMENT', 'There is no one edition to export. See: oms book');
    const output = new Output(args.get('export'), { replace: args.flag('force') });
    output.save(edition);
    return wrote(shown, output.path);
  },
};
