import { ensure } from '../../base/errors.js';
import { INVITATION_DAYS, linkOf, type Me } from '../../inbox/protocol.js';
import { readName } from '../../inbox/server/input.js';
import { ensureLibraries } from '../../inbox/server/libraries.js';
import { readPublicUrl } from '../../inbox/server/links.js';
import type { TeamAccount } from '../../requests/team-account.js';
import type { Args, Command, Result } from '../command.js';
import { creating, DATA, existing, readStorage, whereIs } from '../hosting.js';
import { accountIn, openInbox, showAccount } from '../inbox.js';

const OPERATORS_OWN = ['team', 'data', 'url', 'account', 'chain-id', 'admin'];

const revoked = (member: Me): Result => ({
  json: { ...member, revoked: true },
  lines: [
    `The link of ${member.name} of ${member.team} is revoked.`,
    'Their key still signs on every route that holds it. oms remove lists those.',
  ],
});

const linkLines = (link: string, account: TeamAccount | undefined) => [
  '',
  `  ${link}`,
  '',
  'Send it privately. It is shown only once, and replaces any earlier link of theirs.',
  ...(account
    ? [
        `It names the account ${showAccount(account)}, and expires unless it is opened within ${INVITATION_DAYS} days.`,
      ]
    : []),
];

async function asAdmin(args: Args, name: string): Promise<Result> {
  const inbox = await openInbox();
  const member = { team: inbox.team, name };
  if (args.flag('revoke')) {
    await inbox.revoke(name);
    return revoked(member);
  }
  const { link } = await inbox.invite(name);
  const { account } = inbox;
  return {
    json: { ...member, link, account },
    lines: [`The link of ${name} of ${inbox.team}:`, ...linkLines(link, account)],
  };
}

export const invite: Command = {
  options: {
    ...DATA,
    team: {
      value: 'name',
      help: 'The team. Its first member makes it. An admin leaves it out, and sets OMS_LINK',
    },
    name: { value: 'name', required: true, help: 'The member. Inviting a name again replaces its link' },
    url: { value: 'url', help: 'Where members reach the inbox. Required, unless you revoke' },
    account: { value: 'address', help: "Set the team's Safe or executor. Later links carry it too" },
    'chain-id': { value: 'number', help: "The account's chain" },
    admin: { help: 'Let this link invite, revoke, and withdraw any request' },
    revoke: { help: "End the member's link. Their keys and history stay" },
  },
  example: 'oms invite --data inbox-data --team finance --name clerk --url https://inbox.example.org/',
  async run(args) {
    const name = readName(args.get('name'), '--name');
    if (process.env.OMS_LINK && !OPERATORS_OWN.some((option) => args.flag(option)))
      return asAdmin(args, name);
    ensure(
      args.flag('team'),
      'INVALID_ARGUMENT',
      '--team <name> is required. An admin sets OMS_LINK instead, and gives only --name, and --revoke to end a link.',
    );
    const member = { team: readName(args.get('team'), '--team'), name };
    const [given, isAdmin] = [accountIn(args), args.flag('admin')];
    args.oneOf('revoke', 'account');
    args.oneOf('revoke', 'admin');
    const address = args.flag('revoke') ? undefined : readPublicUrl(args.get('url'));
    const storage = readStorage(args);
    ensureLibraries();
    const { openDatabase } = await import('../../inbox/server/database.js');
    const members = await import('../../inbox/server/members.js');
    const teams = await import('../../inbox/server/teams.js');
    const db = await openDatabase(storage, args.flag('revoke') ? existing(storage) : creating(storage));
    try {
      if (address === undefined) {
        await members.revoke(db, member);
        return revoked(member);
      }
      const [before, wasAdmin] = [await teams.accountOf(db, member.team), await members.isAdmin(db, member)];
      if (given) await teams.setAccount(db, member, given);
      const account = given ?? before;
      const link = linkOf(address, await members.invite(db, member, { isAdmin }), account);
      const hasMoved = given && before && showAccount(given) !== showAccount(before);
      return {
        json: { ...member, link, account, ...(isAdmin && { isAdmin }) },
        lines: [
          `The link of ${name}${isAdmin ? ', an admin' : ''} of ${member.team}, for the inbox whose data is in ${whereIs(storage)}:`,
          ...linkLines(link, account),
          ...(wasAdmin && !isAdmin
            ? ['Warning: They are no longer an admin. To keep that, invite them with --admin.']
            : []),
          ...(hasMoved
            ? [`Warning: Earlier links still name ${showAccount(before)}. Invite each member again.`]
            : []),
        ],
      };
    } finally {
      await db.destroy();
    }
  },
};
