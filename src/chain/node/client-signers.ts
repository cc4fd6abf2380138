/** The accounts of EIP-1193 providers and viem clients, as ethers signers. They sign transactions only. */
import {
  getAddress,
  JsonRpcSigner,
  Transaction,
  VoidSigner,
  ZeroAddress,
  type JsonRpcApiProvider,
  type TransactionLike,
  type TransactionRequest,
  type TransactionResponse,
} from 'ethers';
import { ensure } from '../../base/errors.js';

export interface ViemAccount {
  readonly type: string;
  readonly address: string;
  readonly signTransaction?: (transaction: object) => Promise<string>;
}

/** viem's names for the types of transaction, by their numbers. */
const TYPES = ['legacy', 'eip2930', 'eip1559'];

/** An account that viem signs for in this process. It only signs, so a hash is known before it is sent. */
export class LocalAccount extends VoidSigner {
  readonly #account: ViemAccount;

  constructor(provider: JsonRpcApiProvider, account: ViemAccount) {
    super(getAddress(account.address), provider);
    this.#account = account;
  }

  override async signTransaction(request: TransactionRequest): Promise<string> {
    ensure(
      this.#account.signTransaction,
      'INVALID_ARGUMENT',
      "The client's account cannot sign a transaction. For a smart account, pass its EIP-1193 provider.",
    );
    const transaction = Transaction.from(request as TransactionLike);
    const type = TYPES[transaction.inferType()];
    ensure(type, 'INVALID_ARGUMENT', 'Send blobs and delegations with viem itself.');
    const { chainId, nonce, gasLimit, to, data, value, accessList } = transaction;
    const { gasPrice, maxFeePerGas, maxPriorityFeePerGas } = transaction;
    return this.#account.signTransaction({
      ...{ type, chainId: Number(chainId), nonce, gas: gasLimit, to: to ?? undefined, data, value },
      ...(type === 'eip1559' ? { maxFeePerGas, maxPriorityFeePerGas } : { gasPrice }),
      ...(type !== 'legacy' && { accessList: accessList ?? [] }),
    });
  }
}

/** The first account of a wallet that sends for itself. It is asked for only to send, and then kept. */
export class FirstAccount extends VoidSigner {
  readonly #provider: JsonRpcApiProvider;
  #signer: JsonRpcSigner | undefined;

  constructor(provider: JsonRpcApiProvider) {
    // Only `getAddress` knows the address.
    super(ZeroAddress, provider);
    this.#provider = provider;
  }

  override async getAddress(): Promise<string> {
    return (await this.#open()).address;
  }

  /** Reading needs no account, and a wallet that is locked shows none. */
  override call(request: TransactionRequest): Promise<string> {
    return (this.#signer ?? this.#provider).call(request);
  }

  override async sendTransaction(request: TransactionRequest): Promise<TransactionResponse> {
    return (await this.#open()).sendTransaction(request);
  }

  /** As on `JsonRpcSigner`, by which `handOver` knows a wallet that takes `eth_sendTransaction`. */
  async sendUncheckedTransaction(request: TransactionRequest): Promise<string> {
    return (await this.#open()).sendUncheckedTransaction(request);
  }

  async #open(): Promise<JsonRpcSigner> {
    if (this.#signer) return this.#signer;
    const [address] = (await this.#provider.send('eth_accounts', [])) as string[];
    ensure(
      address,
      'INVALID_ARGUMENT',
      'The wallet shows no account. Connect it first, with eth_requestAccounts.',
    );
    return (this.#signer ??= new JsonRpcSigner(this.#provider, address));
  }
}
