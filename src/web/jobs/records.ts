/** What the inbox has recorded. A client can check none of it. */
import type { Host, Reader } from './inputs.js';
import { openInbox } from './team.js';

export const recordJobs = {
  async alerts({ sources, cursor }: Reader & { cursor: string | undefined }, host: Host) {
    const inbox = await openInbox(sources, host);
    return inbox.account ? inbox.alerts({ cursor }) : { items: [], next: undefined };
  },

  async exportCsv({ sources, kind }: Reader & { kind: 'ledger' | 'history' }, host: Host) {
    return (await openInbox(sources, host))[kind]();
  },
};
