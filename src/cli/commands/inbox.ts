import type { Approval } from '../../approval/approval.js';
import { ensure } from '../../base/errors.js';
import type { Hex } from '../../curve/bytes.js';
import { findCancelled } from '../../inbox/client/cancelled.js';
import type { Inbox } from '../../inbox/client/inbox.js';
import type { InboxItem } from '../../inbox/client/items.js';
import type { SharedKey } from '../../inbox/client/members.js';
import type { MemberRecord } from '../../inbox/protocol.js';
import { describeKey, reviewApproval } from '../../review/review.js';
import { columns, type Args, type Command, type Result } from '../command.js';
import { itemJson, itemLines, labelLines, noneIfUnknown, openInbox } from '../inbox.js';
import { RPC } from '../options.js';
import { ABIS, ADDRESS_BOOK, KNOWN_ROUTES, lookUp } from '../reader.js';
import { effectLines, signer } from '../show.js';
import { goOnWithout } from '../team.js';

function standingOf({ isAdmin, link, invitedBy }: MemberRecord): string {
  return `${isAdmin ? 'admin' : 'member'}, link ${link}${invitedBy ? `, made by ${invitedBy}` : ''}`;
}

function keyNote({ hasLeft, formerMember }: Omit<SharedKey, 'key'>): string {
  return (
    (hasLeft ? ' (has left: put it on no new route)' : '') +
    (formerMember ? ` (shared before by ${formerMember})` : '')
  );
}

async function showTeam(inbox: Inbox): Promise<Result> {
  const keys = (await inbox.keys()).map(({ key, ...whose }) => ({ ...whose, ...describeKey(key) }));
  const [routes, members] = [await inbox.routes(), await inbox.members().catch(noneIfUnknown)];
  return {
    json: { keys, routes, members },
    lines: [
      `The keys of ${inbox.team}. Compare each id with its owner before you put it on a route.`,
      ...columns(keys.map((key) => [key.member, signer(key) + keyNote(key)])),
      'Routes',
      ...columns(
        routes.map(({ routeId, name, member }) => [
          routeId,
          `${name ? `${JSON.stringify(name)}, ` : ''}from ${member}, who chose the names in it`,
        ]),
      ),
      'Members',
      ...columns(members.map((member) => [member.name, standingOf(member)])),
    ],
  };
}

/** What the rows of a list share, so that the inbox is asked for it once. */
interface Shared {
  readonly inbox: Inbox;
  /** What the list's cancellations cancel. */
  readonly held: readonly Approval[];
  /** Who chose each route's labels. */
  readonly labels: Map<Hex, string[]>;
}

async function whoLabelled({ inbox, labels }: Shared, { route }: Approval): Promise<string[]> {
  const lines =
    labels.get(route.id) ??
    (await labelLines(inbox, route).catch(goOnWithout("The inbox did not say who chose a route's names."))) ??
    [];
  labels.set(route.id, lines);
  return lines;
}

async function showItem(args: Args, item: InboxItem, shared: Shared): Promise<Result> {
  const { facts, state } = await lookUp(args, item.approval, shared);
  const hasLabels = !facts.book && (item.approval.next ?? item.routeChange);
  const labels = hasLabels ? await whoLabelled(shared, item.approval) : [];
  const { reading, status, summary, digest, routeId } = reviewApproval(item.approval, { facts });
  const said = item.chain
    ? [`The inbox says, from the chain: ${item.chain.reason}`]
    : item.transaction
      ? [`A member says that it was executed in ${item.transaction}.`]
      : [];
  const details = [
    ...reading.notes,
    ...effectLines(reading.effects),
    ...reading.warnings.map((warning) => `Warning: ${warning}`),
    state?.reason ?? summary,
    ...labels,
    ...said,
    ...itemLines(item, facts),
  ];
  return {
    json: {
      ...itemJson(item, facts),
      labels,
      chain: item.chain,
      status,
      state: state?.state,
      summary,
      reading,
      digest,
      routeId,
    },
    lines: [
      '',
      `${item.id}  from ${item.requester}, ${item.createdAt}`,
      ...[reading.headline, ...details].map((line) => `  ${line}`),
    ],
  };
}

export const inbox: Command = {
  options: {
    view: {
      value: 'name',
      help: 'waiting (for you; the default), open, all, or team for its keys, routes and members',
    },
    cursor: { value: 'text', help: 'Go on from an earlier page' },
    ...RPC,
    ...ADDRESS_BOOK,
    ...ABIS,
    ...KNOWN_ROUTES,
  },
  example: 'oms inbox --view open',
  async run(args) {
    const view = args.optional('view') ?? 'waiting';
    ensure(
      view === 'waiting' || view === 'open' || view === 'all' || view === 'team',
      'INVALID_ARGUMENT',
      '--view is waiting, open, all or team.',
    );
    const client = await openInbox();
    if (view === 'team') return showTeam(client);

    const { items, rejected, next } = await client.list({ view, cursor: args.optional('cursor') });
    const held = await findCancelled(client, ...items.map(({ approval }) => approval));
    const shared: Shared = { inbox: client, held, labels: new Map() };
    const shown: Result[] = [];
    for (const item of items) shown.push(await showItem(args, item, shared));
    const heading = {
      waiting: `Waiting for ${client.name}`,
      open: `Open in ${client.team}`,
      all: `All of ${client.team}`,
    }[view];
    const hint =
      view === 'waiting'
        ? ' If that is a surprise, share your public key with oms send, or see --view open.'
        : '';
    return {
      json: { items: shown.map(({ json }) => json), rejected, next },
      failed: rejected.length > 0,
      lines: [
        items.length > 0 ? `${heading}:` : `${heading}: nothing.${hint}`,
        ...shown.flatMap(({ lines }) => lines),
        ...rejected.map(({ id, reason }) => `Warning: ${id} is left out. ${reason}`),
        ...(next ? ['', `There are older ones: add --cursor ${JSON.stringify(next)}`] : []),
      ],
    };
  },
};
