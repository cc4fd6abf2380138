/** The reader's own names for addresses, from Safe's CSV export. */
import { chainCalled, ensureForChain, showChain } from '../base/chains.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { excerpt, hiddenFaultIn, quote } from '../base/text.js';
import type { Hex } from '../curve/bytes.js';
import { readAddressCell, readRows, readTable } from './csv.js';
import { inFile, type FileContent } from './decode-text.js';

const MAX_ENTRIES = 10_000;

/** An entry with no `chainId` holds on every chain. A name is the user's text: escape it to show it. */
export type AddressBook = readonly { address: Hex; name: string; chainId: string | undefined }[];

function readChainId(cell: string | undefined): string | undefined {
  if (!cell) return undefined;
  // A spreadsheet may have given it decimals.
  const chainId = chainCalled(cell.replace(/[.,]00?$/, ''));
  ensure(chainId, 'INVALID_FILE', `The chainId must be a whole number, such as 1.${hiddenFaultIn(cell)}`);
  return chainId;
}

/** Reads `address,name,chainId`. Two names for one address are refused only on the chain where both hold. */
export function decodeAddressBook(content: FileContent): AddressBook {
  const table = readTable(content, {
    title: 'an address book',
    columns: { address: ['address'], name: ['name'], chainId: ['chainid'] },
    required: ['address', 'name'],
    maxRows: MAX_ENTRIES,
  });
  const book = readRows(table, (cells) => {
    const { address, chainId: prefixed } = readAddressCell(cells.address, 'The address');
    const name = cells.name?.normalize('NFC');
    ensure(name, 'INVALID_FILE', 'The name is missing.');
    const chainId = readChainId(cells.chainId) ?? prefixed;
    ensureForChain('The address', prefixed, chainId);
    return { address, name, chainId };
  });
  // Those that hold on every chain can be checked at once.
  inFile(() => namesOn(book, undefined));
  return book;
}

/**
 * The names that hold on a chain. With no chain, only those that hold on all: on another chain, the
 * same address may be someone else's.
 */
export function namesOn(book: AddressBook, chainId: string | undefined): Map<Hex, string> {
  const names = new Map<Hex, string>();
  for (const { address, name, chainId: on } of book) {
    if (on !== undefined && on !== chainId) continue;
    const other = names.get(address) ?? name;
    if (other !== name)
      throw new OrderedMultisigError(
        'INVALID_ARGUMENT',
        `The address book has two names for ${address}${chainId ? ` on ${showChain(chainId)}` : ''}: ${quote(excerpt(other))} and ${quote(excerpt(name))}. Keep one.`,
      );
    names.set(address, name);
  }
  return names;
}
