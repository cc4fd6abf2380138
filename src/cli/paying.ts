/** What `oms pay` works out for itself: the route, and whether the payment has been asked for before. */
import type { Approval } from '../approval/approval.js';
import type { Route } from '../approval/route.js';
import { OrderedMultisigError } from '../base/errors.js';
import type { Executor } from '../chain/executor/executor.js';
import { routeInForce } from '../chain/lifecycle/in-force.js';
import type { Connection } from '../chain/node/connection.js';
import { Safe } from '../chain/safe/safe.js';
import type { Inbox } from '../inbox/client/inbox.js';
import type { InboxItem } from '../inbox/client/items.js';
import type { Book, Facts } from '../review/facts.js';
import { repeatedPayments } from '../review/repeats.js';
import { listedFew } from '../review/words.js';
import { findRoute } from './book.js';
import type { Args } from './command.js';

const RECENT_MS = 30 * 86_400_000;
const MAX_PAGES = 10;

const signaturesOf = ({ steps }: Route) => steps.reduce((sum, { quorum }) => sum + quorum, 0);

/** Asks the account's routes in turn, from the one with the fewest signatures. On a tie the main route is last. */
export async function byLightestRoute(
  args: Args,
  { account, connection, book }: { account: Safe | Executor; connection: Connection; book: Book | undefined },
  request: (route: Route) => Promise<Approval>,
): Promise<Approval> {
  const main = await routeInForce(connection, { chainId: `${account.chainId}`, address: account.address });
  const limited = account instanceof Safe ? (await account.rules()).limits.map(({ routeId }) => routeId) : [];
  const routes: Route[] = [];
  for (const id of new Set(main ? [...limited, main] : [])) {
    const route = await findRoute(args, id, book);
    if (route) routes.push(route);
  }
  let refusal = new OrderedMultisigError(
    'INVALID_ARGUMENT',
    'No route that may pay this was found. Give one as --route, or share it with oms send.',
  );
  for (const route of routes.toSorted((a, b) => signaturesOf(a) - signaturesOf(b))) {
    try {
      return await request(route);
    } catch (error) {
      // A node that fails says nothing of a route.
      if (!(error instanceof OrderedMultisigError) || error.code === 'RPC_FAILED') throw error;
      if (route.id === main || !routes.some(({ id }) => id === main)) refusal = error;
    }
  }
  throw refusal;
}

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
export async function repeatWarnings(inbox: Inbox, approval: Approval, facts: Facts): Promise<string[]> {
  const { items, isWhole } = await openOrRecent(inbox);
  const warnings = items.flatMap(({ id, approval: other, withdrawal, requester, createdAt }) => {
    const repeated = withdrawal && other.next ? [] : repeatedPayments(approval, other, facts);
    if (repeated.length === 0) return [];
    return `This may pay twice: ${id}, from ${requester} on ${createdAt.slice(0, 10)}, also pays ${listedFew(repeated)}.`;
  });
  return isWhole
    ? warnings
    : [...warnings, 'The inbox has too many requests to search them all for this payment.'];
}
