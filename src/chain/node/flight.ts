/**
 * A transaction that may be on its way, and the search for what became of it. This takes the place of
 * ethers' `wait`, which polls in the background, where one failure of a node ends the process.
 */
import type { TransactionReceipt, TransactionResponse } from 'ethers';
import { OrderedMultisigError } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import type { Connection } from './connection.js';

/** A call, or with no `to` a deployment. */
export interface Call {
  readonly to?: string;
  readonly data: string;
}

/** A call that is ready to go. */
export interface Prepared {
  readonly call: Call;
  readonly from: string;
  readonly gasLimit: bigint;
  readonly nonce: number;
  /** A block as of which that nonce was unused. */
  readonly block: number;
}

export class Flight {
  readonly #connection: Connection;
  readonly #prepared: Prepared;
  #searched: number;
  #hash: string | undefined;

  constructor(connection: Connection, prepared: Prepared) {
    this.#connection = connection;
    this.#prepared = prepared;
    this.#searched = prepared.block;
  }

  announce(hash: string): void {
    if (hash !== this.#hash) this.#connection.options.onTransaction?.(hash as Hex);
    this.#hash = hash;
  }

  /**
   * Looks once. A wallet may have sped the transaction up: that has another hash, and is still this call.
   *
   * @param nonce The transaction's own, if it is known.
   * @returns `displaced` if another call used the nonce, so that this one can never be mined.
   */
  async look(nonce: number | undefined): Promise<TransactionReceipt | 'displaced' | undefined> {
    const receipt = await this.#receipt();
    const user = receipt || nonce === undefined ? undefined : await this.#userOf(nonce);
    if (!user) return receipt;
    if (user.hash !== this.#hash && !this.#isThisCall(user)) return 'displaced';
    this.announce(user.hash);
    return this.#receipt();
  }

  /** The error for a transaction whose fate is open. Without the hash, one could only pay again to find out. */
  unresolved(error: unknown): OrderedMultisigError {
    const { message } = this.#connection.explain(error);
    const advice = this.#hash
      ? `Transaction ${this.#hash} was sent, and may yet be mined: look it up`
      : 'The wallet may have sent the transaction: look at its history';
    return new OrderedMultisigError('RPC_FAILED', `${advice} before you try again. ${message}`);
  }

  replaced(): OrderedMultisigError {
    return new OrderedMultisigError(
      'CANCELLED',
      `Transaction ${this.#hash} will never be mined: another from the same wallet took its place.`,
    );
  }

  async #receipt(): Promise<TransactionReceipt | undefined> {
    const hash = this.#hash;
    const { provider } = this.#connection;
    return (hash && (await this.#connection.ask(() => provider.getTransactionReceipt(hash)))) || undefined;
  }

  /** A missing receipt proves nothing, as the node may be behind. The block that spent the nonce does. */
  async #userOf(nonce: number): Promise<TransactionResponse | undefined> {
    const connection = this.#connection;
    const { provider } = connection;
    const { from } = this.#prepared;
    const [count, head] = await connection.read(
      async ({ blockTag }) => [await provider.getTransactionCount(from, blockTag), blockTag] as const,
    );
    if (count <= nonce) this.#searched = Math.max(this.#searched, head);
    for (; this.#searched < head; this.#searched++) {
      const block = await connection.ask(() => provider.getBlock(this.#searched + 1, true));
      const user = block?.prefetchedTransactions.find((each) => each.from === from && each.nonce === nonce);
      if (!block || user) return user;
    }
    return undefined;
  }

  #isThisCall({ to, data, value }: TransactionResponse): boolean {
    const { call } = this.#prepared;
    return to?.toLowerCase() === call.to?.toLowerCase() && data === call.data && value === 0n;
  }
}
