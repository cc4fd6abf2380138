/** What a cancellation in an inbox cancels. */
import type { Approval } from '../../approval/approval.js';
import { cancels, isCancellation } from '../../review/cancelled.js';
import type { Inbox } from './inbox.js';

/** Each item is verified as it is listed. One that is older than this is not found, and the review says so. */
const MAX_PAGES = 5;

/** The inbox's approvals that have the route, contract and nonce of any cancellation among these. One search serves a whole list. */
export async function findCancelled(inbox: Inbox, ...requests: readonly Approval[]): Promise<Approval[]> {
  if (!requests.some(isCancellation)) return [];
  const isCancelled = (approval: Approval) => requests.some((request) => cancels(request, approval));
  const found: Approval[] = [];
  let cursor: string | undefined;
  for (let page = 0; page < MAX_PAGES && (page === 0 || cursor); page++) {
    const { items, next } = await inbox.list({ view: 'all', cursor });
    found.push(...items.map(({ approval }) => approval).filter(isCancelled));
    cursor = next;
  }
  return found;
}
