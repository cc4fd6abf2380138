/** What the commands for a Safe share. */
import { Connection } from '../chain/node/connection.js';
import { Safe } from '../chain/safe/safe.js';
import type { OwnerBatch } from '../chain/safe/owner-batch.js';
import { readTokens } from '../chain/calls/tokens.js';
import { readAddressOn, ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { namesOn, type AddressBook } from '../files/address-book.js';
import { readAmount, type DecimalMark } from '../files/amounts.js';
import { encodeCalls } from '../files/transaction-builder.js';
import { withBook } from '../review/book.js';
import { decodeOwnerCalls } from '../review/decode.js';
import type { Facts } from '../review/facts.js';
import { powerLines } from '../review/power-changes.js';
import { readOwnerCalls } from '../review/reading.js';
import type { Args, Options, Result } from './command.js';
import { load } from './input.js';
import { chainOptions, openChain } from './network.js';
import { RPC } from './options.js';
import { FORCE, type Output } from './output.js';
import { ADDRESS_BOOK, bookFor, KNOWN_ROUTES, loadAddressBook } from './reader.js';
import { readingLines, wrote } from './show.js';

export const SAFE: Options = { safe: { value: 'address', help: "The Safe's address", required: true } };

export const NAMES: Options = { ...KNOWN_ROUTES, ...ADDRESS_BOOK };

export const FOR_OWNERS: Options = {
  out: { value: 'file', help: 'Where to write the Transaction Builder file', required: true },
  ...FORCE,
  ...RPC,
  ...NAMES,
};

export const TOKEN: Options = {
  token: { value: 'address', help: 'The ERC-20 token. The native coin unless given' },
};

/** @param addressOf Looks a name up. */
export function readToken(args: Args, chainId: bigint, addressOf = (text: string) => text): Hex {
  const token = args.optional('token') ?? 'native';
  return token.trim().toLowerCase() === 'native'
    ? ZERO_ADDRESS
    : readAddressOn(chainId, addressOf(token), '--token');
}

/** On a command line a dot is the decimal mark, so 1.125 needs no second option. It is also the smaller reading. */
export function readTypedAmount(text: string, decimalMark?: DecimalMark): string {
  return readAmount(text, '--amount', decimalMark ?? (text.includes(',') ? undefined : '.'));
}

/** A route may also be named by its id, where there need be no file of it. */
export const isRouteId = (text: string) => /^0x[\da-f]{64}$/i.test(text);

/** The route files that a command was given, which are the reader's own. */
export const routeFiles = (args: Args) => [
  ...['route', 'old', 'known-route'].flatMap((option) => args.all(option)),
  ...args.all('remove-route').filter((text) => !isRouteId(text)),
];

/** @param spareBook It gives the names only if the reader has no address book, against which look-alikes are found. */
export async function openSafe(args: Args, address = args.get('safe'), spareBook: AddressBook = []) {
  const routes = routeFiles(args).map((path) => load('route', path));
  const ownBook = loadAddressBook(args);
  const addressBook = ownBook.length > 0 ? ownBook : spareBook;
  const provider = await openChain(args);
  const connection = new Connection(provider, chainOptions(args));
  const chainId = String(await connection.chainId());
  const book = await bookFor(args, {
    chainId,
    address: readAddressOn(chainId, address, "The Safe's address"),
  });
  const safe = await Safe.open(connection, address, { routes, addressBook, book });
  const named = withBook({ names: namesOn(addressBook, chainId) }, book, chainId);
  const factsOf = async (tokens: readonly Hex[]): Promise<Facts> => ({
    ...named,
    routes: new Map(routes.map((route) => [route.id, route])),
    tokens: await readTokens(connection, tokens),
  });
  const factsFor = async ({ calls }: OwnerBatch): Promise<Facts> => {
    const actions = decodeOwnerCalls(safe.address, calls);
    const facts = await factsOf(actions.flatMap((action) => ('token' in action ? action.token : [])));
    if (!actions.some(({ kind }) => kind === 'setDelay')) return facts;
    return { ...facts, delays: new Map([[safe.address, (await safe.rules()).delay]]) };
  };
  return { safe, provider, connection, factsOf, factsFor };
}

/** Writes the file, and says what it does and what to do with it. */
export function saveForOwners(
  output: Output,
  batch: OwnerBatch,
  facts: Facts,
  more: Result = { json: {}, lines: [] },
): Result {
  output.write(encodeCalls(batch));
  const reading = readOwnerCalls(batch.safe, String(batch.chainId), batch.calls, facts);
  const { json, lines } = wrote(
    {
      json: { safe: batch.safe, chainId: String(batch.chainId), reading, powers: batch.powers, ...more.json },
      lines: [...readingLines(reading), ...more.lines, ...powerLines(batch.powers), ''],
    },
    output.path,
  );
  return {
    json,
    lines: [
      ...lines,
      "Nothing has changed yet: an owner opens it in the Safe's Transaction Builder, and the owners run it.",
      "Safe's app shows the other owners only raw calls, so send them the text above. It is also the file's description.",
    ],
  };
}
