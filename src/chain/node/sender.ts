/** Sends a transaction, from its simulation to its receipt. */
import { toQuantity, type TransactionReceipt } from 'ethers';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { withMargin } from '../../base/gas-cap.js';
import { sleep } from '../../base/patience.js';
import { onlySigns, signAndBroadcast } from './broadcast.js';
import type { Connection } from './connection.js';
import { kindOf } from './errors.js';
import type { Call } from './flight.js';
import { handOver } from './hand-over.js';

const MAX_SIGNINGS = 5;

/** Sends one wallet's transactions one after another, and waits for each to be in a block. */
export class Sender {
  readonly #connection: Connection;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  address(): Promise<string> {
    return this.#connection.ask(() => this.#connection.signer.getAddress());
  }

  /**
   * Waits for the wallet's pending transactions. Call it before you decide what to send: one of them
   * may be the same call, from a run that was interrupted.
   */
  async settle(): Promise<void> {
    if (!this.#connection.hasWallet) return;
    const from = await this.address();
    const pending = await this.#pendingCount(from);
    await this.#connection.poll(
      this.#connection.miningTime,
      async () => ((await this.#minedCount(from)).count >= pending ? true : undefined),
      `An earlier transaction of the wallet ${from} is still pending, so nothing was sent.`,
    );
  }

  async estimate(call: Call): Promise<bigint> {
    return this.#estimate(call, await this.address());
  }

  /**
   * @param margin Gas to allow beyond the estimate.
   * @param floor What to take for the estimate, if the node's is less.
   */
  send(call: Call, margin = 0n, floor = 0n): Promise<TransactionReceipt> {
    const sent = this.#queue.then(() => this.#send(call, margin, floor));
    this.#queue = sent.catch(() => undefined);
    return sent;
  }

  async #send(call: Call, margin: bigint, floor: bigint): Promise<TransactionReceipt> {
    const connection = this.#connection;
    const from = await this.address();
    for (let signings = 0; signings < MAX_SIGNINGS; signings++) {
      const estimate = await this.#estimate(call, from);
      const gasLimit = withMargin(estimate, margin + (floor > estimate ? floor - estimate : 0n));
      const [pending, mined] = [await this.#pendingCount(from), await this.#minedCount(from)];
      const prepared = { call, from, gasLimit, nonce: Math.max(pending, mined.count), block: mined.block };
      const receipt = onlySigns(connection.signer)
        ? await signAndBroadcast(connection, prepared)
        : await handOver(connection, prepared, pending < mined.count);
      if (!receipt) continue;

      connection.advanceTo(receipt.blockNumber);
      ensure(receipt.status === 1, 'REVERTED', `Transaction ${receipt.hash} was mined, and failed.`);
      // An ethers provider repeats its last answer for 250 ms, and would give our caller a used nonce.
      if ('_perform' in connection.provider) await sleep(260);
      return receipt;
    }
    throw new OrderedMultisigError(
      'RPC_FAILED',
      `Something else keeps using the nonces of the wallet ${from}.`,
    );
  }

  #pendingCount(from: string): Promise<number> {
    return this.#connection.ask(() => this.#connection.provider.getTransactionCount(from, 'pending'));
  }

  #minedCount(from: string): Promise<{ count: number; block: number }> {
    return this.#connection.read(async ({ blockTag }) => {
      const count = await this.#connection.provider.getTransactionCount(from, blockTag);
      this.#connection.advanceTo(blockTag);
      return { count, block: blockTag };
    });
  }

  /** ethers estimates at "latest", where a node that is behind may find no contract yet, and ask for too little. */
  #estimate(call: Call, from: string): Promise<bigint> {
    const connection = this.#connection;
    const { signer } = connection;
    return connection.read(async ({ blockTag }) => {
      const exact = await connection
        .rpc('eth_estimateGas', [{ ...call, from }, toQuantity(blockTag)])
        ?.catch((error: unknown) => {
          if (kindOf(connection.explain(error)) !== 'refused') throw error;
        });
      if (typeof exact === 'string') return BigInt(exact);

      // This node takes no block for an estimate. Calls at that block show whether its answer is stale.
      await signer.call({ ...call, blockTag });
      try {
        const gasLimit = await signer.estimateGas(call);
        await signer.call({ ...call, gasLimit, blockTag });
        return gasLimit;
      } catch (error) {
        const kind = kindOf(connection.explain(error));
        throw kind === 'revert' || kind === 'out-of-gas'
          ? new Error(`block ${blockTag} was not found`)
          : error;
      }
    });
  }
}
