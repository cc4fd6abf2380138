/** Questions to a node that may be busy, cut off, or a block behind. */
import { isError, type ContractRunner, type Provider, type Signer } from 'ethers';
import { briefChain } from '../../base/chains.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { backOff, sleep } from '../../base/patience.js';
import type { Hex } from '../../curve/bytes.js';
import { ChainError, explain, kindOf } from './errors.js';
import type { FailureKind } from './failure.js';
import { toEthers, type Runner } from './runner.js';

export interface ChainOptions {
  /**
   * How long to keep trying, in milliseconds. Unless it is given, a request is retried for two minutes,
   * and a transaction is awaited for ten.
   */
  readonly timeout?: number | undefined;
  /** Called with each transaction's hash as soon as it is known: before it is sent, if the wallet can sign alone. */
  readonly onTransaction?: ((hash: Hex) => void) | undefined;
}

const RETRY_MS = 120_000;
const MINING_MS = 600_000;
const ATTEMPT_MS = 30_000;

export const isTemporary = (kind: FailureKind | undefined) =>
  kind === 'busy' || kind === 'behind' || kind === 'lost' || kind === 'unreachable';

async function within<T>(ms: number, work: Promise<T>): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const silence = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error('the request timed out')), ms);
  });
  return Promise.race([work, silence]).finally(() => clearTimeout(timer));
}

export function ensureSameChain(chainId: bigint, expected: readonly (string | undefined)[]): void {
  const other = expected.find((id) => id !== undefined && BigInt(id) !== chainId);
  ensure(
    other === undefined,
    'WRONG_CHAIN',
    `The connection is to ${briefChain(chainId)}, but this is for ${briefChain(String(other))}.`,
  );
}

/** One caller's dealings with one endpoint. Only the SDK's own errors come out of it. */
export class Connection {
  readonly runner: ContractRunner;
  readonly provider: Provider;
  readonly options: ChainOptions;
  /** The block of our latest transaction. No read may be older. */
  #floor = 0;
  #hasAnswered = false;

  constructor(given: Runner, options: ChainOptions = {}) {
    const runner = toEthers(given);
    ensure(
      runner?.provider,
      'INVALID_ARGUMENT',
      'Expected an ethers provider or a wallet that is connected to one, an EIP-1193 provider, or a viem client.',
    );
    const { timeout = RETRY_MS } = options;
    ensure(
      typeof timeout === 'number' && timeout > 0,
      'INVALID_ARGUMENT',
      'A timeout is a positive number of milliseconds.',
    );
    this.runner = runner;
    this.provider = runner.provider;
    this.options = options;
  }

  get hasWallet(): boolean {
    return typeof (this.runner as Signer).getAddress === 'function';
  }

  get signer(): Signer {
    ensure(this.hasWallet, 'INVALID_ARGUMENT', 'This needs a wallet, and was given a provider only.');
    return this.runner as Signer;
  }

  get miningTime(): number {
    return this.options.timeout ?? MINING_MS;
  }

  get retryTime(): number {
    return this.options.timeout ?? RETRY_MS;
  }

  explain(error: unknown): OrderedMultisigError {
    const provider = this.provider as { _getConnection?: () => { url: string } };
    return explain(error, provider._getConnection?.().url);
  }

  /** Makes a request once, with no limit of time, since a person may be reading a wallet's prompt. */
  async prompt<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** Makes a request once. */
  async attempt<T>(work: () => Promise<T>): Promise<T> {
    const result = await this.prompt(() => within(Math.min(ATTEMPT_MS, this.retryTime), work()));
    this.#hasAnswered = true;
    return result;
  }

  /** Makes a request that is safe to repeat, and repeats it while the failure is one that may pass. */
  ask<T>(work: () => Promise<T>): Promise<T> {
    return this.retry(
      () => this.attempt(work),
      // An address that has never answered is more likely mistyped than down.
      (kind) => isTemporary(kind) && (kind !== 'unreachable' || this.#hasAnswered),
    );
  }

  async retry<T>(work: () => Promise<T>, mayPass: (kind: FailureKind) => boolean): Promise<T> {
    const deadline = Date.now() + this.retryTime;
    for (let attempt = 0; ; attempt++) {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof ChainError) || !mayPass(error.failure.kind)) throw error;
        const { retryAfter = 0 } = error.failure;
        const pause = Math.max(retryAfter, backOff(attempt));
        if (Date.now() + pause > deadline) {
          const advice =
            retryAfter > 0 ? `, and the server asks for ${Math.ceil(retryAfter / 1000)} s more` : '';
          throw new ChainError(
            error.failure,
            `${error.message} It gave up after attempt ${attempt + 1}${advice}.`,
          );
        }
        await sleep(pause);
      }
    }
  }

  /** Repeats a question until it has an answer. */
  async poll<T>(
    patience: number,
    probe: () => Promise<T | undefined>,
    complaint = `It was in no block after ${Math.ceil(patience / 1000)} s.`,
  ): Promise<T> {
    const deadline = Date.now() + patience;
    for (let round = 0; ; round++) {
      const answer = await probe();
      if (answer !== undefined) return answer;
      ensure(Date.now() < deadline, 'RPC_FAILED', complaint);
      await sleep(backOff(Math.min(round, 3)));
    }
  }

  /**
   * `ask`, at a block that is named by its number. One endpoint may be many nodes, and "latest" would let
   * one that is behind answer from before our own transaction. Given a number, it has to refuse.
   */
  read<T>(work: (at: { blockTag: number }) => Promise<T>): Promise<T> {
    return this.ask(async () => {
      const head = await this.#head();
      return work({ blockTag: Math.max(head, this.#floor) }).catch((error: unknown) => {
        // Some nodes answer a call at a block that they lack with nothing at all.
        if (head < this.#floor && isError(error, 'BAD_DATA'))
          throw new Error(`block ${this.#floor} was not found`);
        if (kindOf(this.explain(error)) !== 'rolled-back') throw error;
        this.#floor = 0;
        return work({ blockTag: head });
      });
    });
  }

  /** From now on, read no block before this one. */
  advanceTo(block: number): void {
    this.#floor = Math.max(this.#floor, block);
  }

  async chainId(): Promise<bigint> {
    return (await this.ask(() => this.provider.getNetwork())).chainId;
  }

  /** Throws unless this is the chain that each of them names. */
  async ensureChain(expected: readonly (string | undefined)[]): Promise<void> {
    ensureSameChain(await this.chainId(), expected);
  }

  /** The earliest Unix time that the next block could have. A development chain's clock may run ahead. */
  async now(): Promise<number> {
    return Math.max(await this.blockTime(), Math.floor(Date.now() / 1000));
  }

  /** The time of the newest block. No later read is from before it. */
  blockTime(): Promise<number> {
    return this.read(async ({ blockTag }) => {
      const block = await this.provider.getBlock(blockTag);
      if (!block) throw new Error(`block ${blockTag} was not found`);
      this.advanceTo(blockTag);
      return block.timestamp;
    });
  }

  codeAt(address: string): Promise<string> {
    return this.read(({ blockTag }) => this.provider.getCode(address, blockTag));
  }

  /** A bare JSON-RPC request, past ethers' cache. It is `undefined` if the provider takes none. */
  rpc(method: string, params: unknown[]): Promise<unknown> | undefined {
    const provider = this.provider as { send?: (method: string, params: unknown[]) => Promise<unknown> };
    return provider.send?.(method, params);
  }

  async #head(): Promise<number> {
    return Number(await (this.rpc('eth_blockNumber', []) ?? this.provider.getBlockNumber()));
  }
}
