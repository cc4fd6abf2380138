import { ensure } from '../../base/errors.js';
import { escapeText } from '../../base/text.js';
import type { Inbox } from '../../inbox/client/inbox.js';
import { explainChange } from '../../inbox/client/pins.js';
import { APPROVAL_ID } from '../../inbox/protocol.js';
import { reviewApproval } from '../../review/review.js';
import type { Args, Command, Result } from '../command.js';
import { changeLines, itemJson, itemLines, labelLines, openInbox } from '../inbox.js';
import { FORCE, Output } from '../output.js';
import { teamFacts } from '../reader.js';
import { showKey, showRoute, wrote } from '../show.js';

async function fetchApproval(inbox: Inbox, id: string, output: Output, args: Args): Promise<Result> {
  const item = await inbox.get(id);
  const facts = await teamFacts(args);
  output.save(item.approval);
  return {
    json: { kind: 'approval', ...itemJson(item, facts) },
    lines: [
      ...(facts.book ? [] : await labelLines(inbox, item.approval.route)),
      ...itemLines(item, facts),
      reviewApproval(item.approval, { facts }).summary,
    ],
  };
}

async function fetchKeyOrRoute(inbox: Inbox, wanted: string, output: Output, args: Args): Promise<Result> {
  const from = args.optional('from');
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
  // The file keeps its labels, so they are shown even to a reader with a book.
  const { json, lines } = showRoute(route);
  const facts = routeChange && (await teamFacts(args));
  return {
    json: { kind: 'route', ...json, routeChange: routeChange && explainChange(routeChange, facts) },
    lines: [...lines, ...(await labelLines(inbox, route)), ...changeLines(routeChange, facts)],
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
    const isApproval = APPROVAL_ID.test(args.file);
    ensure(!isApproval || !args.flag('from'), 'INVALID_ARGUMENT', '--from goes with a route.');
    const inbox = await openInbox();
    const found = isApproval
      ? fetchApproval(inbox, args.file, output, args)
      : fetchKeyOrRoute(inbox, args.file, output, args);
    return wrote(await found, output.path);
  },
};
