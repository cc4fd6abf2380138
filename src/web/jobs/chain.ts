/** The jobs' ways to a chain. */
import { getAddress, JsonRpcSigner, toQuantity, type BrowserProvider, type Eip1193Provider } from 'ethers';
import { briefChain } from '../../base/chains.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { explain } from '../../chain/node/errors.js';
import { httpTransport, openProvider } from '../../chain/node/rpc.js';
import type { Endpoint, Host } from './inputs.js';

// Someone is watching, and the page asks again.
export const PATIENCE = { timeout: 10_000 };

export const transportOf = (endpoint: Endpoint, host: Host): Eip1193Provider =>
  endpoint === 'wallet' ? host.wallet : httpTransport(endpoint.rpc);

export const reach = (
  transport: Eip1193Provider,
  chainIds: readonly (string | undefined)[],
): Promise<BrowserProvider> => openProvider(transport, chainIds, PATIENCE);

/** For `catch`: a refusal's message. Anything else is a bug, and is thrown on. */
export function reasonOf(error: unknown): string {
  if (error instanceof OrderedMultisigError) return error.message;
  throw error;
}

/** Asks the wallet for an account, and to switch if it is on another chain. */
export async function openWallet(chainId: string, host: Host): Promise<JsonRpcSigner> {
  const [wanted, network] = [toQuantity(BigInt(chainId)), briefChain(chainId)];
  async function ask(label: string, method: string, params: unknown[] = []): Promise<unknown> {
    host.progress(label);
    return host.wallet.request({ method, params }).catch((error: unknown) => {
      // This is MetaMask's code for a chain that has not been added.
      const isUnknown = (error as { code?: unknown }).code === 4902;
      ensure(!isUnknown, 'WRONG_CHAIN', `Your wallet does not know ${network}. Add it there.`);
      throw explain(error);
    });
  }
  const [account] = (await ask('Choose an account in your wallet', 'eth_requestAccounts')) as string[];
  ensure(account, 'NOT_ALLOWED', 'The wallet gave no account.');
  if (BigInt((await ask('Asking your wallet', 'eth_chainId')) as string) !== BigInt(chainId))
    await ask(`Let your wallet switch to ${network}`, 'wallet_switchEthereumChain', [{ chainId: wanted }]);

  // The user may switch again after the simulation, so the transaction names its chain.
  const transport: Eip1193Provider = {
    request: ({ method, params }) =>
      host.wallet.request({
        method,
        params: method === 'eth_sendTransaction' ? [{ ...(params as object[])[0], chainId: wanted }] : params,
      }),
  };
  return new JsonRpcSigner(await reach(transport, [chainId]), getAddress(account));
}
