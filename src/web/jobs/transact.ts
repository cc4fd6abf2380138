/** All that the page sends from a wallet. Each returns only once the chain has recorded it. */
import type { JsonRpcSigner } from 'ethers';
import { ensure } from '../../base/errors.js';
import { cancelApproval } from '../../chain/lifecycle/cancel.js';
import { executeApproval } from '../../chain/lifecycle/execute.js';
import { queueApproval } from '../../chain/lifecycle/queue.js';
import { deployRegistry } from '../../chain/registry/open.js';
import { pauseSafe } from '../../chain/safe/guardian.js';
import { reviewSigned } from '../../review/review.js';
import { openWallet, reasonOf } from './chain.js';
import type { Host, Reader, Subject } from './inputs.js';
import { acceptedRoute } from './routes.js';
import { approvalIn, openSubject } from './subject.js';
import { noChain, openTeam } from './team.js';

export type Deed =
  | { readonly kind: 'queue' | 'execute' | 'cancel'; readonly subject: Subject }
  | { readonly kind: 'veto'; readonly digest: string }
  | { readonly kind: 'pause'; readonly safe: string }
  | { readonly kind: 'register'; readonly routeId: string };

export interface Outcome {
  /** Absent if there was nothing to send. */
  readonly hash: string | undefined;
  readonly caveat?: string | undefined;
}

async function send(deed: Deed, { sources }: Reader, wallet: JsonRpcSigner, host: Host): Promise<Outcome> {
  // There is no `PATIENCE`: a block may take minutes.
  const options = {
    onTransaction(hash: string) {
      host.announce(hash);
      host.progress('Waiting for the network');
    },
  };
  const prompt = () => void host.progress('Confirm it in your wallet');
  if (deed.kind === 'pause') {
    prompt();
    return { hash: (await pauseSafe(wallet, deed.safe, options))?.hash };
  }
  if (deed.kind === 'register') {
    const route = await acceptedRoute({ sources, routeId: deed.routeId }, host);
    const registering = host.progress('Confirm each step in your wallet');
    return { hash: (await (await deployRegistry(wallet)).publishRoute(route, registering)).at(-1)?.hash };
  }
  if (deed.kind === 'veto') {
    const { standing, problem } = await (await openTeam(sources, host)).survey();
    ensure(standing, 'RPC_FAILED', problem ?? noChain(sources));
    const entry = standing.queue.find(({ digest }) => digest === deed.digest);
    ensure(entry, 'NOT_FOUND', 'It is no longer waiting: it has been executed or stopped.');
    prompt();
    return { hash: (await cancelApproval(wallet, entry, options)).hash };
  }

  const opened = await openSubject({ sources, subject: deed.subject }, host);
  const { signed, trust, item, team } = opened;
  if (deed.kind === 'cancel') {
    prompt();
    return { hash: (await cancelApproval(wallet, approvalIn(opened), options)).hash };
  }
  const { status, summary } = reviewSigned(signed, trust);
  ensure(status === 'approved', 'NOT_EXECUTABLE', summary);
  ensure(
    !item?.withdrawal,
    'CANCELLED',
    `${item?.withdrawal?.member} has withdrawn it, so nothing was sent.`,
  );
  if (deed.kind === 'queue')
    return {
      hash: (await queueApproval(wallet, approvalIn(opened), { ...options, confirm: prompt })).transaction,
    };
  const { hash } = await executeApproval(wallet, signed, { ...options, confirm: prompt });
  const told = item && team?.inbox.markExecuted(item.id, hash);
  const caveat = await told?.then(
    () => undefined,
    (error: unknown) => `The inbox was not told of it. ${reasonOf(error)}`,
  );
  return { hash, caveat };
}

export async function transact(input: Reader & { deed: Deed; chainId: string }, host: Host) {
  const wallet = await openWallet(input.chainId, host);
  host.progress('Checking that it would work');
  return send(input.deed, input, wallet, host);
}
