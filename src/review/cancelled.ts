/** A cancellation names only a nonce. What that stops, only an approval in the reader's hands can say. */
import type { Approval } from '../approval/approval.js';
import { requestOf } from '../requests/kinds.js';
import type { Facts, Slot } from './facts.js';
import { UNDERSTOOD, warn, type Warning } from './warning.js';

/** The nonce that an approval would spend, if it has one. */
export function slotOf(approval: Approval): Slot | undefined {
  const request = requestOf(approval);
  if (!('nonce' in request)) return undefined;
  const { chainId, contract, nonce } = request;
  return { chainId, contract, route: approval.route.id, nonce };
}

const isSameSlot = (a: Slot, b: Slot) =>
  a.chainId === b.chainId && a.contract === b.contract && a.route === b.route && a.nonce === b.nonce;

export const isCancellation = (approval: Approval) => requestOf(approval).kind === 'cancellation';

export function cancels(cancellation: Approval, approval: Approval): boolean {
  const [a, b] = [slotOf(cancellation), slotOf(approval)];
  return isCancellation(cancellation) && !isCancellation(approval) && !!a && !!b && isSameSlot(a, b);
}

const headlinesAt = (slot: Slot, facts?: Facts) =>
  (facts?.approvals ?? []).filter((each) => isSameSlot(each, slot)).map(({ headline }) => headline);

/** The end of a cancellation's sentence. Where approvals share the nonce, none may stand for the others. */
export function whatItCancels(slot: Slot, facts?: Facts): string {
  const headlines = headlinesAt(slot, facts);
  return headlines.length === 1 ? `: ${headlines[0]}` : '';
}

/** Its text goes on from a subject, such as "This". */
export function cancellationVerdict(slot: Slot, facts?: Facts): readonly Warning[] {
  const headlines = headlinesAt(slot, facts);
  if (headlines.length === 1) return UNDERSTOOD;
  if (headlines.length > 1)
    return headlines.flatMap((headline) =>
      warn('power', `cancels ${headlines.length} approvals that share a nonce. One is: ${headline}.`),
    );
  return warn(
    'power',
    'names only a nonce, so it does not show what it cancels. Ask for that approval, and compare.',
  );
}
