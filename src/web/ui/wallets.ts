/** The browser's wallets (EIP-6963), and the one that the person has chosen. */
import { createStore } from 'mipd';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { WalletReply, WalletRequest } from '../jobs/messages.js';

interface Provider {
  request(request: WalletRequest): Promise<unknown>;
  on?(event: 'accountsChanged', listener: () => void): void;
  removeListener?(event: 'accountsChanged', listener: () => void): void;
}

export interface Wallet {
  readonly id: string;
  readonly name: string;
  readonly icon?: string;
  readonly provider: Provider;
}

const store = createStore();
const listeners = new Set<() => void>();
const tell = () => listeners.forEach((listener) => listener());
store.subscribe(tell);
// An older wallet on a phone may arrive after the page.
addEventListener('ethereum#initialized', tell);
let chosenId: string | undefined;

/** An older wallet does not announce itself. */
function wallets(): Wallet[] {
  const announced = store.getProviders().map(({ info, provider }) => ({
    ...{ id: info.uuid, name: info.name, provider },
    // Any other address would tell its host that the page is open.
    ...(String(info.icon).startsWith('data:image/') && { icon: info.icon }),
  }));
  const { ethereum } = window as { ethereum?: Provider };
  return announced.length === 0 && ethereum
    ? [{ id: '', name: 'your wallet', provider: ethereum }]
    : announced;
}

/** Among several, none is used until the person has chosen. */
export function chosenWallet(): Wallet | undefined {
  const all = wallets();
  return all.length === 1 ? all[0] : all.find(({ id }) => id === chosenId);
}

export async function askWallet(request: WalletRequest): Promise<WalletReply> {
  const wallet = chosenWallet();
  if (!wallet) return { error: { code: 4900, message: 'No wallet is chosen' } };
  try {
    return { result: await wallet.provider.request(request) };
  } catch (error) {
    const { code, message, data } = Object(error) as Record<string, unknown>;
    return { error: { code, message, data } };
  } finally {
    if (request.method === 'eth_requestAccounts') tell();
  }
}

/** `account` is in lower case. It is known only once the wallet has been connected, and is read with no prompt. */
export function useWallets() {
  const [round, setRound] = useState(0);
  const [known, setKnown] = useState<{ provider: Provider; account: string | undefined }>();
  const wallet = chosenWallet();
  const provider = wallet?.provider;
  useLayoutEffect(() => {
    const again = () => setRound((old) => old + 1);
    listeners.add(again);
    provider?.on?.('accountsChanged', again);
    provider?.request({ method: 'eth_accounts' }).then(
      (accounts) => setKnown({ provider, account: (accounts as string[] | undefined)?.[0]?.toLowerCase() }),
      () => undefined,
    );
    return () => {
      listeners.delete(again);
      provider?.removeListener?.('accountsChanged', again);
    };
  }, [provider, round]);
  return {
    all: wallets(),
    wallet,
    account: known?.provider === provider ? known?.account : undefined,
    choose: (id: string): void => {
      chosenId = id;
      tell();
    },
  };
}
