/** An injected wallet that relays to a node. A test steers it through the object that it gets. */
import type { JsonRpcProvider } from 'ethers';
import type { Page } from 'playwright-core';

export async function injectWallet(page: Page, node: JsonRpcProvider, account: string) {
  const wallet = {
    /** The chain that it claims, until it is asked to switch to the node's. */
    otherChain: undefined as string | undefined,
    /** The methods whose next prompt the user declines. */
    declines: new Set<string>(),
    calls: [] as { method: string; params: any[] }[],
  };

  async function answer(method: string, params: any[]) {
    wallet.calls.push({ method, params });
    if (wallet.declines.delete(method))
      return { error: { code: 4001, message: 'User rejected the request.' } };
    if (method === 'eth_requestAccounts') return { result: [account.toLowerCase()] };
    if (method === 'eth_chainId' && wallet.otherChain) return { result: wallet.otherChain };
    if (method === 'wallet_switchEthereumChain') {
      if (params[0].chainId !== (await node.send('eth_chainId', [])))
        return { error: { code: 4902, message: 'Unrecognized chain ID.' } };
      wallet.otherChain = undefined;
      return { result: null };
    }
    // The node's own reply, so that a revert keeps its data.
    return (await node._send({ jsonrpc: '2.0', id: 1, method, params }))[0];
  }

  await page.exposeFunction('relay', answer);
  await page.evaluate(`window.ethereum = {
    async request({ method, params }) {
      const { result, error } = await relay(method, params ?? []);
      if (error) throw error;
      return result;
    },
  }`);
  return wallet;
}
