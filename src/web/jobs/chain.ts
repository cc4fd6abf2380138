/** The jobs' dealings with a chain. */
import { getAddress, JsonRpcSigner, toQuantity, type BrowserProvider, type Eip1193Provider } from 'ethers';
import type { Approval } from '../../approval/approval.js';
import type { Batch } from '../../approval/batch.js';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { openRegistry } from '../../chain/registry/open.js';
import { Connection } from '../../chain/node/connection.js';
import { gatherFacts } from '../../chain/lifecycle/describe.js';
import { explain } from '../../chain/node/errors.js';
import { executeApproval } from '../../chain/lifecycle/execute.js';
import { httpTransport, openProvider } from '../../chain/node/rpc.js';
import { approvalState, stateForSigner } from '../../chain/lifecycle/state.js';
import { askRegistry } from '../../chain/registry/verdict.js';
import type { Hex } from '../../curve/bytes.js';
import { chainIdsOf } from '../../review/chains.js';
import type { Facts } from '../../review/facts.js';
import type { SourcesAtHand } from '../../review/sources.js';
import { ensureWorthSigning, type ApprovalState } from '../../review/state.js';
import type { Endpoint, Host } from './inputs.js';

type Signed = Approval | Batch;

// Someone is watching, and can press the button again.
export const PATIENCE = { timeout: 20_000 };

export function reach(
  endpoint: Endpoint,
  host: Host,
  chainIds: readonly (string | undefined)[] = [],
): Promise<BrowserProvider> {
  return openProvider(endpoint === 'wallet' ? host.wallet : httpTransport(endpoint.rpc), chainIds, PATIENCE);
}

export function connect(
  signed: Signed | undefined,
  endpoint: Endpoint,
  host: Host,
): Promise<BrowserProvider> {
  host.progress('Asking the chain').onProgress?.(0, 1);
  return reach(endpoint, host, signed && chainIdsOf(signed));
}

export async function checkRegistry(
  signed: Signed,
  endpoint: Endpoint,
  registry: string | undefined,
  host: Host,
) {
  const connection = new Connection(await connect(signed, endpoint, host), PATIENCE);
  return askRegistry(await openRegistry(connection, registry, signed.route.params), signed);
}

/** As much as the endpoint will say. What it gave before it failed still holds. */
export async function findOut(signed: Signed, endpoint: Endpoint, sources: SourcesAtHand, host: Host) {
  const found: { facts?: Facts; state?: ApprovalState; problem?: string } = {};
  try {
    const provider = await connect(signed, endpoint, host);
    found.facts = await gatherFacts(signed, { ...PATIENCE, provider, ...sources });
    found.state = await approvalState(provider, signed, PATIENCE);
  } catch (error) {
    if (!(error instanceof OrderedMultisigError)) throw error;
    found.problem = error.message;
  }
  return found;
}

/** The review may be hours old, so the chain is asked again. One that does not answer refuses nothing. */
export async function ensureUnspent(
  approval: Approval,
  endpoint: Endpoint | undefined,
  host: Host,
): Promise<void> {
  if (!endpoint || !chainIdsOf(approval).some(Boolean)) return;
  const state = await connect(approval, endpoint, host)
    .then((provider) => stateForSigner(provider, approval, PATIENCE))
    .catch((error: unknown) => {
      if (!(error instanceof OrderedMultisigError)) throw error;
    });
  ensureWorthSigning(state ?? undefined);
}

/** Asks the wallet for an account, and to switch if it is on another chain. */
export async function openWallet(chainId: string, host: Host): Promise<JsonRpcSigner> {
  const wanted = toQuantity(BigInt(chainId));
  async function ask(label: string, method: string, params: unknown[] = []): Promise<unknown> {
    host.progress(label).onProgress?.(0, 1);
    return host.wallet.request({ method, params }).catch((error: unknown) => {
      // This is MetaMask's code for a chain that has not been added.
      ensure(
        (error as { code?: unknown }).code !== 4902,
        'WRONG_CHAIN',
        `Your wallet does not know chain ${chainId}. Add it there.`,
      );
      throw explain(error);
    });
  }
  const [account] = (await ask('Choose an account in your wallet', 'eth_requestAccounts')) as string[];
  ensure(account, 'NOT_ALLOWED', 'The wallet gave no account.');
  if (BigInt((await ask('Asking your wallet', 'eth_chainId')) as string) !== BigInt(chainId))
    await ask(
      `Your wallet is on another chain. Let it switch to chain ${chainId}`,
      'wallet_switchEthereumChain',
      [{ chainId: wanted }],
    );

  // The user may switch again after the simulation, so the transaction names its chain.
  const transport: Eip1193Provider = {
    request: ({ method, params }) =>
      host.wallet.request({
        method,
        params: method === 'eth_sendTransaction' ? [{ ...(params as object[])[0], chainId: wanted }] : params,
      }),
  };
  return new JsonRpcSigner(await openProvider(transport, [chainId], PATIENCE), getAddress(account));
}

export async function executeByWallet(signed: Signed, host: Host): Promise<ApprovalState> {
  const say = (label: string) => host.progress(label).onProgress?.(0, 1);
  const [chainId] = chainIdsOf(signed);
  ensure(chainId, 'INVALID_ARGUMENT', 'It names no chain.');
  const wallet = await openWallet(chainId, host);
  say('Simulating');
  // It has no `PATIENCE`: a block may take minutes.
  const { hash } = await executeApproval(wallet, signed, {
    confirm: (gas) =>
      say(`The simulation passed, at ${gas.toLocaleString('en-US')} gas. Confirm it in your wallet`),
    onTransaction(sent) {
      host.announce(sent);
      say('Waiting for a block');
    },
  });
  return {
    state: 'executed',
    isFinal: true,
    reason: `It was executed in transaction ${hash}.`,
    transaction: hash as Hex,
  };
}
