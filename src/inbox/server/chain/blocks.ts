/** A chain's blocks and logs, as the follower needs them. */
import { toQuantity } from 'ethers';
import type { Connection } from '../../../chain/node/connection.js';
import { kindOf } from '../../../chain/node/errors.js';
import { SPANS, type Log } from '../../../chain/node/logs.js';
import { at } from '../../../base/arrays.js';
import type { Hex } from '../../../curve/bytes.js';

/** How deep a block is taken for final, on an endpoint that does not know the `finalized` tag. */
const DEPTH = 128;
/** Nodes take at most this many in one filter. */
const ADDRESSES_AT_ONCE = 1000;

export interface Block {
  readonly number: number;
  readonly hash: string;
  /** In Unix seconds. */
  readonly time: number;
}

/** The newest block, and the newest that no reorganisation can undo. */
export interface Tips {
  readonly head: Block;
  readonly final: Block;
}

export interface MinedLog extends Log {
  readonly transactionHash: Hex;
  readonly blockNumber: number;
  readonly index: number;
}

async function readBlock(connection: Connection, tag: number | 'latest' | 'finalized'): Promise<Block> {
  const params = [typeof tag === 'number' ? toQuantity(tag) : tag, false];
  const block = (await connection.rpc('eth_getBlockByNumber', params)) as Record<string, string> | null;
  if (!block?.hash) throw new Error('the block was not found');
  return { number: Number(block.number), hash: block.hash, time: Number(block.timestamp) };
}

export const blockAt = (connection: Connection, tag: number | 'latest') =>
  connection.ask(() => readBlock(connection, tag));

export async function readTips(connection: Connection): Promise<Tips> {
  // A node with no finalised block refuses the tag, or says that there is no such block. Waiting would not help.
  const final = await connection.ask(() =>
    connection
      .attempt(() => readBlock(connection, 'finalized'))
      .catch((error: unknown) => {
        if (!['refused', 'rolled-back', 'behind'].includes(kindOf(error) ?? '')) throw error;
      }),
  );
  const head = await blockAt(connection, 'latest');
  return { head, final: final ?? (await blockAt(connection, Math.max(0, head.number - DEPTH))) };
}

/** The logs of one range after another, each as long as the endpoint allows. None is ever passed over. */
export class LogReader {
  readonly #connection: Connection;
  readonly #addresses: readonly Hex[];
  readonly #topics: string[];
  #spans = [...SPANS, 1];

  constructor(connection: Connection, addresses: readonly Hex[], topics: string[]) {
    this.#connection = connection;
    this.#addresses = addresses;
    this.#topics = topics;
  }

  /** @returns the logs from `first` to `end`, which is at most `last`. */
  async read(first: number, last: number): Promise<{ logs: MinedLog[]; end: Block }> {
    for (;;) {
      const span = Math.min(at(this.#spans, 0), last - first + 1);
      // Asked first, so that a reorganisation in between leaves a hash that is no longer on the chain.
      const end = await blockAt(this.#connection, first + span - 1);
      try {
        return { logs: await this.#logs(first, end.number), end };
      } catch (error) {
        if (span === 1) throw error;
        this.#spans = this.#spans.filter((each) => each < span);
      }
    }
  }

  async #logs(fromBlock: number, toBlock: number): Promise<MinedLog[]> {
    const logs: MinedLog[][] = [];
    for (let start = 0; start < this.#addresses.length; start += ADDRESSES_AT_ONCE) {
      const address = this.#addresses.slice(start, start + ADDRESSES_AT_ONCE);
      const filter = { address, topics: [this.#topics], fromBlock, toBlock };
      const found = await this.#connection.attempt(() => this.#connection.provider.getLogs(filter));
      logs.push(found as unknown as MinedLog[]);
    }
    return logs.flat();
  }
}
