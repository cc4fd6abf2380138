/** What the inbox's jobs share. */
import { connectInbox, type Inbox } from '../../inbox/client/inbox.js';
import type { RouteChange } from '../../inbox/client/pins.js';
import { describeKey } from '../../review/review.js';
import type { Host } from './inputs.js';

export interface Access {
  readonly link: string;
}

export function openInbox({ link }: Access, host: Host, timeout = 20_000): Promise<Inbox> {
  host.progress('Asking the inbox').onProgress?.(0, 1);
  return connectInbox(link, { pins: host.pins, timeout });
}

export function describeChange(change: RouteChange | undefined) {
  return (
    change && {
      summary: change.summary,
      joining: change.joining.map(describeKey),
      leaving: change.leaving.map(describeKey),
    }
  );
}
