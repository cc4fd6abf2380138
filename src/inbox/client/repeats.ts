/** Whether a team's inbox has another request for the same payment. */
import type { Approval } from '../../approval/approval.js';
import type { Facts } from '../../review/facts.js';
import { paymentsIn, repeatedPayments } from '../../review/repeats.js';
import { listedFew } from '../../review/words.js';
import type { Inbox } from './inbox.js';
import type { InboxItem } from './items.js';

const RECENT_MS = 30 * 86_400_000;
const MAX_PAGES = 10;

async function openOrRecent(inbox: Inbox): Promise<{ items: InboxItem[]; isWhole: boolean }> {
  const found = new Map<string, InboxItem>();
  let isWhole = true;
  for (const view of ['open', 'all'] as const) {
    const counts = ({ createdAt }: InboxItem) =>
      view === 'open' || Date.parse(createdAt) > Date.now() - RECENT_MS;
    let [cursor, pages]: [string | undefined, number] = [undefined, 0];
    do {
      const { items, next } = await inbox.list({ view, cursor });
      for (const item of items.filter(counts)) found.set(item.id, item);
      cursor = items.every(counts) ? next : undefined;
    } while (cursor && ++pages < MAX_PAGES);
    isWhole &&= !cursor;
  }
  return { items: [...found.values()], isWhole };
}

/** A withdrawn request could still be executed if it has all its signatures. One that the chain has ended cannot. */
const cannotPay = ({ approval, withdrawal, chain }: InboxItem) =>
  chain?.isFinal ? chain.state !== 'executed' && chain.state !== 'spent' : withdrawal && approval.next;

/** @param describe Words the warning, from the other request and the payments that both make. */
export async function repeatsIn(
  inbox: Inbox,
  approval: Approval,
  facts: Facts | undefined,
  describe: (other: InboxItem, payments: string) => string,
): Promise<string[]> {
  if (paymentsIn(approval).length === 0) return [];
  const { items, isWhole } = await openOrRecent(inbox);
  const warnings = items.flatMap((other) => {
    // Attempts at one request share a nonce, so only one of them can pay.
    const isHarmless = other.approval.digest === approval.digest || cannotPay(other);
    const repeated = isHarmless ? [] : repeatedPayments(approval, other.approval, facts);
    return repeated.length > 0 ? describe(other, listedFew(repeated)) : [];
  });
  return isWhole
    ? warnings
    : [...warnings, 'The inbox has too many requests to search them all for this payment.'];
}
