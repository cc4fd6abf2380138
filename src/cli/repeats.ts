/** Whether the team's inbox has another request for the same payment. */
import type { Approval } from '../approval/approval.js';
import type { Inbox } from '../inbox/client/inbox.js';
import type { InboxItem } from '../inbox/client/items.js';
import type { Facts } from '../review/facts.js';
import { paymentsIn, repeatedPayments } from '../review/repeats.js';
import { listedFew } from '../review/words.js';
import { goOnWithout } from './team.js';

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

/** A withdrawn request counts if it has all its signatures, as it could still be executed. */
export async function repeatWarnings(
  inbox: Inbox | undefined,
  approval: Approval,
  facts: Facts | undefined,
): Promise<string[]> {
  if (!inbox || paymentsIn(approval).length === 0) return [];
  const found = await openOrRecent(inbox).catch(
    goOnWithout('The inbox was not searched for the same payment.'),
  );
  if (!found) return [];
  const warnings = found.items.flatMap(({ id, approval: other, withdrawal, requester, createdAt }) => {
    // Attempts at one request share a nonce, so only one of them can pay.
    const isHarmless = other.digest === approval.digest || (withdrawal && other.next);
    const repeated = isHarmless ? [] : repeatedPayments(approval, other, facts);
    if (repeated.length === 0) return [];
    return `This may pay twice: ${id}, from ${requester} on ${createdAt.slice(0, 10)}, also pays ${listedFew(repeated)}.`;
  });
  return found.isWhole
    ? warnings
    : [...warnings, 'The inbox has too many requests to search them all for this payment.'];
}
