/** What the chain client can be handed. viem is described by its shape, so that nothing depends on it. */
import { getAddress, JsonRpcSigner, type ContractRunner, type Signer } from 'ethers';
import { ClientProvider } from './client-provider.js';
import { FirstAccount, LocalAccount, type ViemAccount } from './client-signers.js';

/** An EIP-1193 provider, such as `window.ethereum`, or a viem client. */
export interface Client {
  // Every library types the argument in its own way.
  request(args: never): Promise<unknown>;
}

/** Something to read a chain with. If it has an account, it can also send. */
export type Runner = ContractRunner | Client;

/** Something to send with. */
export type SendingRunner = Signer | Client;

interface ViemClient extends Client {
  request(args: unknown, options?: { retryCount: number }): Promise<unknown>;
  readonly type: string;
  readonly transport: { readonly url?: string };
  readonly chain?: { readonly id: number };
  readonly account?: ViemAccount;
}

function isClient(runner: Runner): runner is Client {
  const { request, provider } = (runner ?? {}) as Partial<Client & ContractRunner>;
  // Some wallets have a `provider` of their own, which is not one of ethers'.
  return typeof request === 'function' && typeof provider?.getNetwork !== 'function';
}

const isViem = (client: Client): client is ViemClient => 'transport' in client && 'uid' in client;

function fromViem(client: ViemClient): ContractRunner {
  const provider = new ClientProvider(
    // Left to itself, viem repeats a failed request, and a wallet that is asked twice may pay twice.
    (args) => client.request(args, { retryCount: 0 }),
    { url: client.transport.url, chainId: client.chain?.id },
  );
  const { account } = client;
  // A public client must not come to spend from an account that its node happens to hold.
  if (!account) return client.type === 'walletClient' ? new FirstAccount(provider) : provider;
  return account.type === 'json-rpc'
    ? new JsonRpcSigner(provider, getAddress(account.address))
    : new LocalAccount(provider, account);
}

/** The same thing as ethers would have it. It asks the chain nothing. */
export function toEthers(runner: Runner): ContractRunner {
  if (!isClient(runner)) return runner;
  if (isViem(runner)) return fromViem(runner);
  return new FirstAccount(new ClientProvider((args) => runner.request(args as never)));
}
