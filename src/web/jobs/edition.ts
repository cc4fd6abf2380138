/** The next edition of the team's book, from a member's changes. */
import { ensure } from '../../base/errors.js';
import { readAddressOn } from '../../curve/address.js';
import { decodeAbi } from '../../files/abi.js';
import { decodeAddressBook, namesOn } from '../../files/address-book.js';
import {
  importedBeside,
  merged,
  removing,
  requestEdition,
  rivalsOf,
  sharedBeside,
  tokensAt,
} from '../../inbox/client/editing.js';
import { NO_ENTRIES, type Entries } from '../../requests/book.js';
import { NO_ROUTE, readBack, type Connected } from './drafts.js';
import type { Host, Picked, Reader } from './inputs.js';
import { read } from './subject.js';
import { openTeam, type Team } from './team.js';

export type BookChange =
  | { readonly kind: 'payee'; readonly name: string; readonly address: string }
  | { readonly kind: 'contract'; readonly name: string; readonly address: string; readonly abi: Picked }
  | { readonly kind: 'token'; readonly address: string }
  | { readonly kind: 'import'; readonly file: Picked }
  | { readonly kind: 'remove'; readonly id: string }
  | { readonly kind: 'shared' };

async function changed(
  base: Entries,
  change: BookChange,
  team: Team,
  { connection, account: { chainId } }: Connected,
) {
  if (change.kind === 'remove') return removing(base, change.id);
  if (change.kind === 'shared') return merged(base, await sharedBeside(base, team.inbox));
  if (change.kind === 'import') {
    const names = read(change.file, (bytes) => namesOn(decodeAddressBook(bytes), chainId));
    ensure(names.size > 0, 'INVALID_FILE', "The file has no entry for your team's network.");
    return merged(base, importedBeside(base, names));
  }
  const address = readAddressOn(chainId, change.address, 'The address');
  if (change.kind === 'token') return merged(base, { tokens: await tokensAt(connection, [address]) });
  const name = change.name.normalize('NFC');
  if (change.kind === 'payee') return merged(base, { payees: [{ name, address }] });
  const abi = [...new Set(read(change.abi, decodeAbi).map((fragment) => fragment.format('full')))];
  return merged(base, { contracts: [{ name, address, abi }] });
}

export async function draftEdition(input: Reader & { changes: readonly BookChange[] }, host: Host) {
  const team = await openTeam(input.sources, host);
  const chain = await team.connect();
  const { account, standing, book } = chain;
  const route = standing.routes.find(({ id }) => id === standing.main);
  ensure(route, 'WRONG_ROUTE', NO_ROUTE);
  let entries = book ?? NO_ENTRIES;
  for (const change of input.changes) entries = await changed(entries, change, team, chain);
  const approval = requestEdition(route, account, book, merged(entries, {}));
  const hasRival = (await rivalsOf(approval, team.inbox)).length > 0;
  const rival = 'Another change to the book is still open. If both are approved, they are in conflict.';
  return { ...(await readBack(approval, input, team, chain, hasRival ? [rival] : [])), wait: undefined };
}
