import {
  isError,
  type ContractRunner,
  type Signer,
  type TransactionReceipt,
  type TransactionRequest,
} from 'ethers';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { explain, onChain } from './errors.js';

const PATIENCE_MS = 10 * 60_000;

/** Sends one wallet's transactions one after another, and waits for each to be mined. */
export class Sender {
  readonly #runner: ContractRunner;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(runner: ContractRunner) {
    this.#runner = runner;
  }

  send(request: TransactionRequest, extraGas = 0n): Promise<TransactionReceipt> {
    const sent = this.#queue.then(() => onChain(() => this.#send(request, extraGas)));
    this.#queue = sent.catch(() => undefined);
    return sent;
  }

  async #send(request: TransactionRequest, extraGas: bigint): Promise<TransactionReceipt> {
    const signer = this.#runner as Signer;
    ensure(
      typeof signer.getAddress === 'function',
      'INVALID_ARGUMENT',
      'This needs a wallet: the registry was connected with a provider only.',
    );
    const gasLimit = (await signer.estimateGas(request)) + extraGas;
    const response = await signer.sendTransaction({ ...request, gasLimit });
    const receipt = await response.wait(1, PATIENCE_MS).catch((error: unknown) => {
      // The user sped the transaction up in their wallet. It is still the same call.
      if (isError(error, 'TRANSACTION_REPLACED') && !error.cancelled) return error.receipt;
      const { code, message } = explain(error);
      // Without the hash, the caller could only pay again to find out.
      throw new OrderedMultisigError(
        code,
        `Transaction ${response.hash} was sent: look it up before you try again. ${message}`,
      );
    });
    ensure(receipt?.status === 1, 'REVERTED', `Transaction ${response.hash} failed.`);
    await outlastCache(signer);
    return receipt;
  }
}

/**
 * An ethers provider repeats its last answer for 250 ms. On a chain that mines at once, the next call
 * would get the nonce, or the state, from before the transaction.
 */
async function outlastCache({ provider }: Signer): Promise<void> {
  if (provider && '_perform' in provider) await new Promise((resolve) => setTimeout(resolve, 260));
}
