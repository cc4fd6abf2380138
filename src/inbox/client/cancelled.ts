/** What a cancellation in an inbox cancels. */
import type { Approval } from '../../approval/approval.js';
import { cancels, isCancellation } from '../../review/cancelled.js';
import type { Inbox } from './inbox.js';

/** Each item is verified as it is listed. One that is older than this is not found, and the review says so. */
const MAX_PAGES = 5;

/** The inbox's approvals that have its route, contract and nonce. Any other request cancels none. */
export async function findCancelled(inbox: Inbox, cancellation: Approval): Promise<Approval[]> {
  if (!isCancellation(cancellation)) return [];
  const found: Approval[] = [];
  let cursor: string | undefined;
  for (let page = 0; page < MAX_PAGES && (page === 0 || cursor); page++) {
    const { items, next } = await inbox.list({ view: 'all', cursor });
    found.push(...items.map(({ approval }) => approval).filter((each) => cancels(cancellation, each)));
    cursor = next;
  }
  return found;
}
