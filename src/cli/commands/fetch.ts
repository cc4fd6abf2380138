import { ensure } from '../../base/errors.js';
import { escapeText } from '../../base/text.js';
import type { Inbox } from '../../inbox/client/inbox.js';
import { APPROVAL_ID } from '../../inbox/protocol.js';
import type { Args, Command, Result } from '../command.js';
import { changeLines, itemJson, itemLines, labelLines, openInbox } from '../inbox.js';
import { FORCE, Output } from '../output.js';
import { summaryOf } from '../reader.js';
import { showKey, showRoute, wrote } from '../show.js';

async function fetchApproval(inbox: Inbox, id: string, output: Output, args: Args): Promise<Result> {
  const item = await inbox.get(id);
  output.save(item.approval);
  return {
    json: { kind: 'approval', ...itemJson(item) },
    lines: [
      ...(await labelLines(inbox, item.approval.route)),
      ...itemLines(item),
      await summaryOf(args, item.approval),
    ],
  };
}

async function fetchKeyOrRoute(inbox: Inbox, wanted: string, output: Output, from?: string): Promise<Result> {
  const matches = (id: string, name: string | null) =>
    id === wanted.toLowerCase() || name === escapeText(wanted);
  const keys = (await inbox.keys()).filter(({ key, member }) => matches(key.id, member));
  const routes = (await inbox.routes()).filter(({ routeId, name }) => matches(routeId, name));
  ensure(
    keys.length + routes.length < 2,
    'INVALID_ARGUMENT',
    'Several keys or routes go by that name. Give an id from oms inbox --view team.',
  );
  if (keys[0]) {
    ensure(from === undefined, 'INVALID_ARGUMENT', '--from goes with a route.');
    output.save(keys[0].key);
    const { json, lines } = showKey(keys[0].key);
    return {
      json: { kind: 'key', ...json, hasLeft: keys[0].hasLeft },
      lines: [
        ...lines,
        ...(keys[0].hasLeft
          ? [`Warning: The link of ${keys[0].member} is revoked. Put this key on no new route.`]
          : []),
        'Compare the id with its owner, by another channel than the inbox.',
      ],
    };
  }
  ensure(routes[0], 'NOT_FOUND', 'The inbox has no such approval, key or route. See oms inbox --view team.');
  const { route: known, routeChange } = await inbox.route(routes[0].routeId);
  const route =
    from === undefined
      ? known
      : (await inbox.labels(known)).find(({ member }) => member === escapeText(from))?.route;
  ensure(route, 'NOT_FOUND', "That member has given this route's keys no names of their own.");
  output.save(route);
  const { json, lines } = showRoute(route);
  return {
    json: { kind: 'route', ...json, routeChange: routeChange?.summary },
    lines: [...lines, ...(await labelLines(inbox, route)), ...changeLines(routeChange)],
  };
}

export const fetch: Command = {
  operand: "<id, or a member's or route's name>",
  options: {
    out: { value: 'file', help: 'Where to write it', required: true },
    from: { value: 'member', help: 'For a route: with the names that this member gave its keys' },
    ...FORCE,
  },
  example: 'oms fetch clerk --out clerk.pub.json',
  async run(args) {
    const output = Output.of(args, []);
    const [isApproval, from] = [APPROVAL_ID.test(args.file), args.optional('from')];
    ensure(!isApproval || from === undefined, 'INVALID_ARGUMENT', '--from goes with a route.');
    const inbox = await openInbox();
    const found = isApproval
      ? fetchApproval(inbox, args.file, output, args)
      : fetchKeyOrRoute(inbox, args.file, output, from);
    return wrote(await found, output.path);
  },
};
