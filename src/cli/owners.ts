/** What the commands for a Safe share. */
import { Connection } from '../chain/node/connection.js';
import { Safe } from '../chain/safe/safe.js';
import type { OwnerBatch } from '../chain/safe/owners.js';
import { readTokens } from '../chain/calls/tokens.js';
import { readAddressOn, ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { namesOn } from '../files/address-book.js';
import { readAmount, type DecimalMark } from '../files/amounts.js';
import { encodeCalls } from '../files/transaction-builder.js';
import type { Facts } from '../review/facts.js';
import { readOwnerCalls } from '../review/reading.js';
import type { Args, Options, Result } from './command.js';
import { chainOptions, openChain } from './network.js';
import { RPC } from './options.js';
import { FORCE, type Output } from './output.js';
import { ADDRESS_BOOK, loadAddressBook } from './reader.js';
import { readingLines, wrote } from './show.js';

export const SAFE: Options = { safe: { value: 'address', help: "The Safe's address", required: true } };

export const FOR_OWNERS: Options = {
  out: { value: 'file', help: 'Where to write the Transaction Builder file', required: true },
  ...FORCE,
  ...RPC,
  ...ADDRESS_BOOK,
};

export const TOKEN: Options = {
  token: { value: 'address', help: 'The ERC-20 token. The native coin unless given' },
};

export function readToken(args: Args, chainId: bigint): Hex {
  const token = args.optional('token') ?? 'native';
  return token.trim().toLowerCase() === 'native' ? ZERO_ADDRESS : readAddressOn(chainId, token, '--token');
}

/** On a command line a dot is the decimal mark, so 1.125 needs no second option. It is also the smaller reading. */
export function readTypedAmount(text: string, decimalMark?: DecimalMark): string {
  return readAmount(text, '--amount', decimalMark ?? (text.includes(',') ? undefined : '.'));
}

export async function openSafe(args: Args, address = args.get('safe')) {
  const provider = await openChain(args);
  const connection = new Connection(provider, chainOptions(args));
  const safe = await Safe.open(connection, address);
  const names = namesOn(loadAddressBook(args), String(safe.chainId));
  const factsOf = async (tokens: readonly Hex[]): Promise<Facts> => ({
    names,
    tokens: await readTokens(connection, tokens),
  });
  return { safe, provider, connection, factsOf };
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
      json: { safe: batch.safe, chainId: String(batch.chainId), reading, ...more.json },
      lines: [...readingLines(reading), ...more.lines],
    },
    output.path,
  );
  return {
    json,
    lines: [
      ...lines,
      "Nothing has changed yet: an owner opens it in the Safe's Transaction Builder, and the owners run it.",
    ],
  };
}
