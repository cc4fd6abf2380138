/** The jobs on one approval in the inbox. */
import { requestApproval, subjectOf } from '../../approval/approval.js';
import { about, ensure } from '../../base/errors.js';
import { accountAt } from '../../chain/executor/account.js';
import { cancelApproval, ensureCancellable } from '../../chain/lifecycle/cancel.js';
import { gatherFacts } from '../../chain/lifecycle/describe.js';
import { Connection } from '../../chain/node/connection.js';
import { connectSafe, Safe } from '../../chain/safe/safe.js';
import { approvalState } from '../../chain/lifecycle/state.js';
import { readAmount, type DecimalMark } from '../../files/amounts.js';
import { decodeFile, encodeFile } from '../../files/formats.js';
import { unlockKey } from '../../files/keystore.js';
import { decodePayments } from '../../files/payments.js';
import { findCancelled } from '../../inbox/client/cancelled.js';
import { safeOf } from '../../requests/kinds.js';
import { chainIdsOf } from '../../review/chains.js';
import { safeWarnings } from '../../review/powers.js';
import { ensureSignable, reviewApproval } from '../../review/review.js';
import { connect, ensureUnspent, openWallet, PATIENCE } from './chain.js';
import type { Endpoint, Host, Picked, Sources } from './inputs.js';
import { routesIn } from './known-routes.js';
import { unseal } from './seal.js';
import type { Sealed } from '../storage/key.js';
import { openInbox, type Access } from './access.js';
import { forOwners } from './team.js';

type About = Access & { readonly id: string };
type Unlock = { readonly password: string } | { readonly sealed: Sealed; readonly secret: Uint8Array };

export interface Order extends Access, Sources {
  readonly endpoint: Endpoint;
  readonly safe: string;
  readonly routeId: string;
  readonly memo: string;
  readonly token: string | undefined;
  readonly what: { to: string; amount: string } | { csv: Picked; decimalMark: DecimalMark | undefined };
}

function paymentsOf({ what, token }: Order, chainId: bigint) {
  if ('csv' in what)
    return about(what.csv.name, () =>
      decodePayments(what.csv.bytes, { token, decimalMark: what.decimalMark, chainId }),
    );
  // A typed dot is the decimal mark, which is also the smaller reading.
  const amount = readAmount(what.amount, 'The amount', what.amount.includes(',') ? undefined : '.');
  return { payments: [{ to: what.to, amount, token }], warnings: [] };
}

export const itemJobs = {
  async preparePayment(input: Order, host: Host) {
    const { route } = await (await openInbox(input, host)).route(input.routeId);
    const provider = await connect(undefined, input.endpoint, host);
    const payer = await accountAt(new Connection(provider, PATIENCE), input.safe, "The Safe's address");
    const { payments, warnings } = paymentsOf(input, payer.chainId);
    const approval = await payer.requestPayments(route, payments, { memo: input.memo });
    const facts = await gatherFacts(approval, {
      ...PATIENCE,
      provider,
      addressBook: input.addressBook,
      routes: routesIn(input),
    });
    const review = reviewApproval(approval, { facts });
    const standing = payer instanceof Safe ? safeWarnings(payer.address, await payer.rules()) : [];
    const reading = { ...review.reading, warnings: [...warnings, ...review.warnings, ...standing] };
    return { file: encodeFile(approval), review: { ...review, reading } };
  },

  async send(input: Access & { file: string }, host: Host) {
    return (await (await openInbox(input, host)).send(decodeFile('approval', input.file))).id;
  },

  /** The id commits to the route and the digest that were reviewed, so the inbox can give nothing else under it. */
  async signItem(
    input: About &
      Pick<Sources, 'endpoint'> & { keystore: string; unlock: Unlock; despiteWithdrawal: boolean },
    host: Host,
  ) {
    const { unlock, despiteWithdrawal } = input;
    const keystore = decodeFile('keystore', input.keystore);
    const inbox = await openInbox(input, host);
    const item = await inbox.get(input.id);
    ensureSignable(item.approval, reviewApproval(item.approval), keystore.certifiedKey);
    await ensureUnspent(item.approval, input.endpoint, host);
    const key = await ('password' in unlock
      ? unlockKey(keystore, unlock.password, host.progress('Unlocking your key'))
      : unseal(unlock.sealed, keystore.certifiedKey, unlock.secret));
    host.progress('Signing').onProgress?.(0, 1);
    await inbox.sign(item, key, { despiteWithdrawal }).finally(() => key.destroy());
  },

  async advise(input: About & { action: 'decline' | 'withdraw'; note: string }, host: Host) {
    await (await openInbox(input, host))[input.action](input.id, input.note);
  },

  async markExecuted(input: About & { transaction: string }, host: Host) {
    await (await openInbox(input, host)).markExecuted(input.id, input.transaction);
  },

  async startAgain(input: Access & Sources & { file: string }, host: Host) {
    const earlier = decodeFile('approval', input.file);
    const fresh = requestApproval(earlier.route, subjectOf(earlier));
    if (input.endpoint && chainIdsOf(fresh)[0]) {
      const { state, reason } = await approvalState(
        await connect(fresh, input.endpoint, host),
        fresh,
        PATIENCE,
      );
      // It must not urge a new request: a route that returns would pay this one too, as the reason warns.
      ensure(state === 'pending', 'NOT_EXECUTABLE', `Starting again would not help. ${reason}`);
    }
    return (await (await openInbox(input, host)).send(fresh, { again: true })).id;
  },

  async cancelByWallet({ file }: { file: string }, host: Host) {
    const approval = decodeFile('approval', file);
    const [chainId] = chainIdsOf(approval);
    ensure(chainId, 'INVALID_ARGUMENT', 'It names no chain.');
    const wallet = await openWallet(chainId, host);
    host.progress('Confirm it in your wallet, and wait for a block').onProgress?.(0, 1);
    return (await cancelApproval(wallet, approval, { onTransaction: (hash) => host.announce(hash) })).hash;
  },

  async cancelByOwners(input: Sources & { file: string; endpoint: Endpoint }, host: Host) {
    const approval = decodeFile('approval', input.file);
    const address = safeOf(approval);
    ensure(address, 'INVALID_ARGUMENT', 'The approval is not for a Safe.');
    const provider = await connect(approval, input.endpoint, host);
    await ensureCancellable(provider, approval, PATIENCE);
    const { owners } = await connectSafe(provider, address, { ...PATIENCE, addressBook: input.addressBook });
    return forOwners(await owners.cancelApproval(approval), input);
  },

  /** The files of the team's approvals that a cancellation would stop. */
  async findCancelled(input: About, host: Host): Promise<Picked[]> {
    const inbox = await openInbox(input, host);
    const { approval } = await inbox.get(input.id);
    return (await findCancelled(inbox, approval)).map((each) => ({
      name: each.digest,
      bytes: new TextEncoder().encode(encodeFile(each)),
    }));
  },

  async history(input: Access, host: Host) {
    return (await openInbox(input, host)).history();
  },
};
