/** One request can stand in an inbox several times. Sending it again must not wash off what was said of it. */
import type { AttemptNote } from '../protocol.js';
import type { InboxItem } from './items.js';

/** The withdrawal of another attempt, unless whoever withdrew that one then sent this one. */
export function standingWithdrawal({
  otherAttempts = [],
  requester,
  createdAt,
}: InboxItem): AttemptNote | undefined {
  return otherAttempts.find(
    ({ kind, member, at }) => kind === 'withdrawn' && !(member === requester && at <= createdAt),
  );
}
