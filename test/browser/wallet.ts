/** A wallet that announces itself (EIP-6963), also after a reload, and relays to a node. A test steers it through the object that it gets. */
import type { JsonRpcProvider } from 'ethers';
import type { Page } from 'playwright-core';

let count = 0;

/** @param name With `window.ethereum`, it is a wallet of the older kind, which is only there. */
export async function injectWallet(page: Page, node: JsonRpcProvider, account: string, name = 'Test wallet') {
  const wallet = {
    /** Whether it gives its account with no prompt. */
    isConnected: false,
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
    if (method === 'eth_requestAccounts') wallet.isConnected = true;
    if (/^eth_(requestA|a)ccounts$/.test(method))
      return { result: wallet.isConnected ? [account.toLowerCase()] : [] };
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

  const relay = `relay${++count}`;
  const script = `{
    const provider = {
      async request({ method, params }) {
        const { result, error } = await ${relay}(method, params ?? []);
        if (error) throw error;
        return result;
      },
    };
    const icon = 'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg"><circle cx="10" cy="10" r="9" fill="orange"/></svg>';
    const detail = { info: { uuid: '${relay}', name: ${JSON.stringify(name)}, icon, rdns: 'test.${relay}' }, provider };
    const announce = () => dispatchEvent(new CustomEvent('eip6963:announceProvider', { detail }));
    if (detail.info.name === 'window.ethereum') window.ethereum = provider;
    else {
      addEventListener('eip6963:requestProvider', announce);
      announce();
    }
  }`;
  await page.exposeFunction(relay, answer);
  await page.addInitScript(script);
  await page.evaluate(script);
  return wallet;
}
