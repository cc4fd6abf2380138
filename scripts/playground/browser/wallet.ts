/** A wallet by EIP-1193 and EIP-6963 that is connected already, and never asks. The chain signs for it. */
import { CHAIN_PATH } from './cast.js';

type Listener = (value: unknown) => void;

const ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 96 96"><rect width="96" height="96" rx="20" fill="#fde68a"/><path d="M36 26v44l36-22z" fill="#422006"/></svg>';

const failure = (error: { code: number; message: string }) => Object.assign(new Error(error.message), error);

async function askChain(method: string, params: unknown): Promise<unknown> {
  const response = await fetch(CHAIN_PATH, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
  }).catch(() => undefined);
  if (!response?.ok) throw failure({ code: 4900, message: 'The playground is not running.' });
  const { result, error } = (await response.json()) as {
    result?: unknown;
    error?: Parameters<typeof failure>[0];
  };
  if (error) throw failure(error);
  return result;
}

/** @returns a function that sets its account. */
export function announceWallet(chainId: number): (address: string) => void {
  let account: string | undefined;
  const listeners = new Set<Listener>();
  const provider = {
    async request({ method, params = [] }: { method: string; params?: unknown[] }): Promise<unknown> {
      if (method === 'eth_accounts' || method === 'eth_requestAccounts') return [account];
      if (method !== 'wallet_switchEthereumChain') return askChain(method, params);
      if (Number((params[0] as { chainId?: string } | undefined)?.chainId) === chainId) return null;
      throw failure({ code: 4902, message: "This wallet has only the playground's chain." });
    },
    on(event: string, listener: Listener) {
      if (event === 'accountsChanged') listeners.add(listener);
      return provider;
    },
    removeListener(event: string, listener: Listener) {
      if (event === 'accountsChanged') listeners.delete(listener);
      return provider;
    },
  };

  const info = {
    uuid: crypto.randomUUID(),
    name: 'Playground wallet',
    icon: `data:image/svg+xml,${encodeURIComponent(ICON)}`,
    rdns: 'localhost.playground',
  };
  const detail = Object.freeze({ info, provider });
  const announce = () => dispatchEvent(new CustomEvent('eip6963:announceProvider', { detail }));
  addEventListener('eip6963:requestProvider', announce);
  announce();

  return (address) => {
    if (address === account) return;
    account = address;
    for (const listener of listeners) listener([address]);
  };
}
