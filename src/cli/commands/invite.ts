import { ensure } from '../../base/errors.js';
import { LINK_MARK } from '../../inbox/protocol.js';
import { readName } from '../../inbox/server/input.js';
import { ensureLibraries } from '../../inbox/server/libraries.js';
import type { Command } from '../command.js';
import { creating, DATA, existing, readStorage, whereIs } from '../hosting.js';

/** It ends in a slash, as the page and `api/` are found relative to it. */
function readAddress(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  ensure(
    url && /^https?:$/.test(url.protocol) && url.href === url.origin + url.pathname,
    'INVALID_ARGUMENT',
    '--url is where members reach the inbox, such as https://inbox.example.org/, with no user, query or fragment.',
  );
  ensure(
    url.protocol === 'https:' || ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname),
    'INVALID_ARGUMENT',
    '--url must start with https://, unless it is on this machine: over http:// anyone on the way could read the secret.',
  );
  return url.href.replace(/\/?$/, '/');
}

export const invite: Command = {
  options: {
    ...DATA,
    team: { value: 'name', required: true, help: 'The team. Its first member makes it' },
    name: { value: 'name', required: true, help: 'The member. Inviting a name again replaces its link' },
    url: { value: 'url', help: 'Where members reach the inbox. Required, unless you revoke' },
    revoke: { help: "End the member's link. Their keys and history stay" },
  },
  example: 'oms invite --data inbox-data --team finance --name clerk --url https://inbox.example.org/',
  async run(args) {
    const member = { team: readName(args.get('team'), '--team'), name: readName(args.get('name'), '--name') };
    const address = args.flag('revoke') ? undefined : readAddress(args.get('url'));
    const storage = readStorage(args);
    ensureLibraries();
    const { openDatabase } = await import('../../inbox/server/database.js');
    const members = await import('../../inbox/server/members.js');
    const who = `${member.name} of ${member.team}`;
    const db = await openDatabase(storage, args.flag('revoke') ? existing(storage) : creating(storage));
    try {
      if (address === undefined) {
        await members.revoke(db, member);
        return { json: { ...member, revoked: true }, lines: [`The link of ${who} is revoked.`] };
      }
      const link = address + LINK_MARK + (await members.invite(db, member));
      return {
        json: { ...member, link },
        lines: [
          `The link of ${who}, for the inbox whose data is in ${whereIs(storage)}:`,
          '',
          `  ${link}`,
          '',
          'Send it privately. It is shown only once, and replaces any earlier link of theirs.',
        ],
      };
    } finally {
      await db.destroy();
    }
  },
};
