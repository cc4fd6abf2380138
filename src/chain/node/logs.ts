/** Finding the log of something that happened once, on endpoints that cap their logs or forget old state. */
import { toQuantity } from 'ethers';
import type { Hex } from '../../curve/bytes.js';
import type { Connection } from './connection.js';
import { kindOf } from './errors.js';
import type { FailureKind } from './failure.js';

/** Endpoints that refuse the whole chain each have a largest range of their own. */
export const SPANS = [100_000, 10_000, 2_000, 500, 10, 5];
const MAX_QUERIES = 100;

export interface Log {
  readonly address: string;
  readonly topics: readonly string[];
  readonly data: string;
  readonly transactionHash: string;
}

/** Each topic is one value, or any of several. They are in lower case. */
export interface Filter {
  readonly address: Hex;
  readonly topics: (string | string[])[];
}

export interface Search {
  readonly filter: Filter;
  /** Whether it had happened by the end of a block. */
  hadHappened(at: { blockTag: number }): Promise<boolean>;
  /** Picks it out, where the filter alone does not. */
  readonly isIt?: (log: Log) => boolean;
}

export const matches = ({ address, topics }: Filter, log: Log) =>
  log.address.toLowerCase() === address.toLowerCase() &&
  topics.every((wanted, i) => [wanted].flat().includes(log.topics[i] ?? ''));

const isHiccup = (kind: FailureKind) => kind === 'busy' || kind === 'lost';
const isBehind = (kind: FailureKind) => kind === 'behind';

/** The answer, or nothing if the endpoint will not give it. */
async function ifGiven<T>(
  connection: Connection,
  work: () => Promise<T>,
  mayPass: (kind: FailureKind) => boolean,
): Promise<T | undefined> {
  try {
    return await connection.retry(() => connection.attempt(work), mayPass);
  } catch (error) {
    if (kindOf(error) === undefined) throw error;
    return undefined;
  }
}

export function logsIn(
  connection: Connection,
  filter: Filter,
  fromBlock: number,
  toBlock: number,
): Promise<Log[] | undefined> {
  // Endpoints refuse a range with the same codes as a rate, so only the shortest is worth repeating.
  const isShortest = toBlock - fromBlock < Math.min(...SPANS);
  const query = () => connection.provider.getLogs({ ...filter, fromBlock, toBlock });
  return ifGiven(connection, query, (kind) => isBehind(kind) || (isShortest && isHiccup(kind)));
}

/** An endpoint that gives no logs at all may still give receipts. */
export async function logsOfBlock(connection: Connection, filter: Filter, block: number): Promise<Log[]> {
  const logs = await logsIn(connection, filter, block, block);
  if (logs) return logs;
  const query = async () => connection.rpc('eth_getBlockReceipts', [toQuantity(block)]);
  const receipts = (await ifGiven(connection, query, isHiccup)) as { logs: Log[] }[] | null | undefined;
  return (receipts ?? []).flatMap((receipt) => receipt.logs).filter((log) => matches(filter, log));
}

/** Bisects for the first block that shows it. That is its own block, unless the state before is forgotten. */
async function firstBlock(connection: Connection, search: Search, head: number) {
  let [before, block, isExact] = [-1, head, false];
  while (block - before > 1) {
    const blockTag = Math.floor((before + block) / 2);
    const answer = await ifGiven(connection, () => search.hadHappened({ blockTag }), isHiccup);
    if (answer) block = blockTag;
    else [before, isExact] = [blockTag, answer === false];
  }
  return { block, isExact };
}

/**
 * @returns the log; or `absent` if the very block was found, and has only others that match the filter;
 *   or nothing if the endpoint allows too little.
 */
export async function findLog(connection: Connection, search: Search): Promise<Log | 'absent' | undefined> {
  const { filter, isIt = () => true } = search;
  const head = await connection.read(({ blockTag }) => Promise.resolve(blockTag));
  const all = await logsIn(connection, filter, 0, head);
  if (all?.some(isIt)) return all.find(isIt);

  const { block, isExact } = await firstBlock(connection, search, head);
  const inBlock = await logsOfBlock(connection, filter, block);
  if (inBlock.some(isIt)) return inBlock.find(isIt);
  if (isExact) return inBlock.length > 0 ? 'absent' : undefined;

  const spans = all ? [] : [...SPANS];
  for (let queries = 0, toBlock = block - 1; queries < MAX_QUERIES && toBlock >= 0 && spans[0]; queries++) {
    const fromBlock = Math.max(0, toBlock - spans[0] + 1);
    const logs = await logsIn(connection, filter, fromBlock, toBlock);
    if (logs?.some(isIt)) return logs.find(isIt);
    if (logs) toBlock = fromBlock - 1;
    else spans.shift();
  }
  return undefined;
}
