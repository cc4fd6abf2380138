/** The reader's own names for addresses, from Safe's CSV export. */
import { ensure } from '../base/errors.js';
import type { Hex } from '../curve/bytes.js';
import { readAddressCell, readRows, readTable } from './csv.js';
import type { FileContent } from './decode-text.js';

const MAX_ENTRIES = 10_000;

/** An entry with no `chainId` holds on every chain. A name is the user's text: escape it to show it. */
export type AddressBook = readonly { address: Hex; name: string; chainId: string | undefined }[];

function readChainId(cell: string | undefined): string | undefined {
  if (!cell) return undefined;
  ensure(/^[1-9]\d{0,77}$/.test(cell), 'INVALID_FILE', 'The chainId must be a whole number, such as 1.');
  return cell;
}

/** Reads `address,name,chainId`. Two names for one address on one chain are refused. */
export function decodeAddressBook(content: FileContent): AddressBook {
  const table = readTable(content, {
    title: 'an address book',
    columns: { address: ['address'], name: ['name'], chainId: ['chainid'] },
    required: ['address', 'name'],
    maxRows: MAX_ENTRIES,
  });
  const seen = new Map<Hex, { row: number; name: string; chainId: string | undefined }[]>();
  return readRows(table, (cells, { number }) => {
    const address = readAddressCell(cells.address, 'The address');
    const name = cells.name?.normalize('NFC');
    ensure(name, 'INVALID_FILE', 'The name is missing.');
    const chainId = readChainId(cells.chainId);
    const earlier = seen.get(address) ?? [];
    const rival = earlier.find(
      (each) => each.name !== name && (!chainId || !each.chainId || each.chainId === chainId),
    );
    ensure(
      !rival,
      'INVALID_FILE',
      `Row ${rival?.row} has another name for ${address} on that chain. Keep one.`,
    );
    earlier.push({ row: number, name, chainId });
    seen.set(address, earlier);
    return { address, name, chainId };
  });
}

/**
 * The names that hold on a chain. With no chain, only those that hold on all: on another chain, the
 * same address may be someone else's.
 */
export function namesOn(book: AddressBook, chainId: string | undefined): Map<Hex, string> {
  const names = new Map<Hex, string>();
  for (const { address, name, chainId: on } of book) {
    if (on !== undefined && on !== chainId) continue;
    ensure(
      (names.get(address) ?? name) === name,
      'INVALID_ARGUMENT',
      `The address book has two names for ${address}.`,
    );
    names.set(address, name);
  }
  return names;
}
