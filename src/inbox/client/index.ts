/** `ordered-multisig/inbox`: the client of `oms serve`, for Node and browsers. */
export { connectInbox, type Inbox } from './inbox.js';
export type { TeamAccount } from '../../requests/team-account.js';
export type { InboxItem } from './items.js';
export type { PinStore } from './pins.js';
