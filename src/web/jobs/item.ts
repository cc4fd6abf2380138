/** What a member does to one request in the inbox. */
import { requestApproval, subjectOf } from '../../approval/approval.js';
import { ensure } from '../../base/errors.js';
import { approvalState } from '../../chain/lifecycle/state.js';
import { decodeFile } from '../../files/formats.js';
import { unlockKey } from '../../files/keystore.js';
import { requestCancellation } from '../../requests/contract.js';
import { ensureSignable, reviewApproval } from '../../review/review.js';
import { factsAtHand } from '../../review/sources.js';
import type { Sealed } from '../storage/key.js';
import { PATIENCE } from './chain.js';
import type { Host } from './inputs.js';
import { unseal } from './seal.js';
import { approvalIn, ensureUnspent, openSubject, type About } from './subject.js';
import { openInbox } from './team.js';

type OfItem = About<{ readonly id: string }>;
type Unlock = { readonly password: string } | { readonly sealed: Sealed; readonly secret: Uint8Array };

export const itemJobs = {
  /** The id commits to the route and the digest that were reviewed, so the inbox can give nothing else under it. */
  async signItem(
    input: OfItem & { keystore: string; unlock: Unlock; despiteWithdrawal: boolean },
    host: Host,
  ) {
    const { unlock, despiteWithdrawal } = input;
    const keystore = decodeFile('keystore', input.keystore);
    host.progress('Checking it once more');
    const [opened, inbox] = [await openSubject(input, host), await openInbox(input.sources, host)];
    const [approval, facts] = [approvalIn(opened), factsAtHand(opened.signed, opened.hand)];
    ensureSignable(approval, reviewApproval(approval, { facts }), keystore.certifiedKey);
    await ensureUnspent(opened);
    const key = await ('password' in unlock
      ? unlockKey(keystore, unlock.password, host.progress('Unlocking your key'))
      : unseal(unlock.sealed, keystore.certifiedKey, unlock.secret));
    try {
      host.progress('Signing');
      await inbox.sign(await inbox.get(input.subject.id), key, { despiteWithdrawal });
    } finally {
      key.destroy();
    }
  },

  async advise(
    { sources, subject, action, note }: OfItem & { action: 'decline' | 'withdraw'; note: string },
    host: Host,
  ) {
    await (await openInbox(sources, host))[action](subject.id, note);
  },

  async markExecuted({ sources, subject, transaction }: OfItem & { transaction: string }, host: Host) {
    await (await openInbox(sources, host)).markExecuted(subject.id, transaction);
  },

  async startAgain(input: OfItem, host: Host) {
    const opened = await openSubject(input, host);
    const fresh = requestApproval(opened.signed.route, subjectOf(approvalIn(opened)));
    if (opened.connect) {
      const { state, reason } = await approvalState(await opened.connect(), fresh, PATIENCE);
      // It must not urge a new request: a route that returns would pay this one too, as the reason warns.
      ensure(state === 'pending', 'NOT_EXECUTABLE', `Starting again would not help. ${reason}`);
    }
    return (await (await openInbox(input.sources, host)).send(fresh, { again: true })).id;
  },

  /** Asks its own route to cancel it, which needs no owner. */
  async askToCancel(input: OfItem, host: Host) {
    const cancellation = requestCancellation(approvalIn(await openSubject(input, host)));
    return (await (await openInbox(input.sources, host)).send(cancellation)).id;
  },
};
