import type { Approval } from '../approval/approval.js';
import type { Inbox } from '../inbox/client/inbox.js';
import type { InboxItem } from '../inbox/client/items.js';
import { repeatsIn } from '../inbox/client/repeats.js';
import type { Facts } from '../review/facts.js';
import { goOnWithout } from './team.js';

const describe = ({ id, requester, createdAt }: InboxItem, payments: string) =>
  `This may pay twice: ${id}, from ${requester} on ${createdAt.slice(0, 10)}, also pays ${payments}.`;

/** An inbox that cannot be searched does not stop a command. */
export async function repeatWarnings(
  inbox: Inbox | undefined,
  approval: Approval,
  facts: Facts | undefined,
): Promise<string[]> {
  if (!inbox) return [];
  const found = await repeatsIn(inbox, approval, facts, describe).catch(
    goOnWithout('The inbox was not searched for the same payment.'),
  );
  return found ?? [];
}
