/** The logs of an account that the inbox reads. Whoever sends a transaction chooses some of their bytes. */
import { AbiCoder, getAddress, getBytes, id } from 'ethers';
import { isTemporary, type Connection } from '../../../chain/node/connection.js';
import { kindOf } from '../../../chain/node/errors.js';
import { readTokens } from '../../../chain/calls/tokens.js';
import type { Log } from '../../../chain/node/logs.js';
import type { Hex } from '../../../curve/bytes.js';
import { transferIn, type Calls } from '../../../requests/calls.js';
import { moduleAddressOf } from '../../../requests/safe.js';
import type { TeamAccount } from '../../../requests/team-account.js';
import { withBook } from '../../../review/book.js';
import type { Book, Facts, Token } from '../../../review/facts.js';
import { readOwnerCalls } from '../../../review/reading.js';
import { MAX_TOKENS } from '../../../review/sources.js';

export const QUEUED = id('Queued(bytes32,uint256,bytes32,(address,uint256,bytes)[],string,uint256)');
export const USED = id('ApprovalUsed(bytes32,uint256,bytes32)');
export const CANCELLED = id('ApprovalCancelled(bytes32,uint256)');
export const CALLS = '(address,uint256,bytes)[]';

/** One team's account, on a chain that is being read. */
export interface Followed {
  readonly team: string;
  readonly account: TeamAccount;
  readonly connection: Connection;
  /** The book in force, if there is one and it can be read. */
  readonly book: () => Promise<Book | undefined>;
}

/** The account and, in case it is a Safe, its two modules. */
export const contractsOf = ({ address }: TeamAccount): Hex[] => [
  address,
  moduleAddressOf(address, 1),
  moduleAddressOf(address, 2),
];

export const addressIn = (word: Hex) => getAddress(`0x${word.slice(-40)}`) as Hex;

/** The arguments of an event whose types are all static, and whose indexed ones come first. */
export const wordsOf = ({ topics, data }: Log) =>
  [...topics.slice(1), ...(data.slice(2).match(/.{64}/g) ?? []).map((word) => `0x${word}`)] as Hex[];

/** A memo is read as bytes, since it need not be UTF-8. */
export const memoIn = (bytes: string) => new TextDecoder().decode(getBytes(bytes));

/** @param before The types that stand before the calls and the memo. */
export function decodeCalls(data: string, before: readonly string[] = []): Calls | undefined {
  try {
    const values = AbiCoder.defaultAbiCoder().decode([...before, CALLS, 'bytes'], data);
    const [calls, memo] = [...values].slice(before.length) as [[string, bigint, string][], string];
    return { calls: [...calls].map(([to, value, data]) => ({ to, value, data })), memo: memoIn(memo) };
  } catch {
    return undefined;
  }
}

/** For what an alert can do without. A failure that may pass is tried again, with its block. */
export function unlessRefused(error: unknown): undefined {
  if (isTemporary(kindOf(error))) throw error;
  return undefined;
}

export async function tokensAt(connection: Connection, tokens: readonly Hex[]): Promise<Map<Hex, Token>> {
  const some = [...new Set(tokens)].slice(0, MAX_TOKENS);
  return (await readTokens(connection, some).catch(unlessRefused)) ?? new Map();
}

/** What an alert knows: the book's names, and what these tokens say of themselves. */
export async function factsOf(
  { account, connection, book }: Followed,
  tokens: readonly Hex[] = [],
): Promise<Facts> {
  return withBook({ tokens: await tokensAt(connection, tokens) }, await book(), account.chainId);
}

const MAX_LINES = 10;

function firstOf(lines: readonly string[]): string[] {
  const more = lines.length - MAX_LINES;
  return [...lines.slice(0, MAX_LINES), ...(more > 0 ? [`And ${more} more.`] : [])];
}

/** Calls in the review's words. They need no route, and so no curve arithmetic. */
export async function describeCalls(followed: Followed, made?: Calls): Promise<string[]> {
  const unread = ['Calls that could not be read. They could do anything that the account can.'];
  if (!made) return unread;
  const paid = made.calls.map((call) => transferIn(call)?.token ?? (call.to as Hex));
  const [{ address, chainId }, facts] = [followed.account, await factsOf(followed, paid)];
  try {
    const { headline, items, warnings } = readOwnerCalls(address, chainId, made.calls, facts);
    return [
      headline,
      ...firstOf(items),
      ...firstOf(warnings).map((warning) => `Warning: ${warning}`),
      ...(made.memo
        ? [`Its memo, which anyone could have written: ${JSON.stringify(made.memo.slice(0, 200))}`]
        : []),
    ];
  } catch {
    return unread;
  }
}
