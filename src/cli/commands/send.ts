import { ensure } from '../../base/errors.js';
import { decodeOneOf } from '../../files/formats.js';
import { reviewApproval } from '../../review/review.js';
import type { Command } from '../command.js';
import { itemJson, itemLines, openInbox } from '../inbox.js';
import { readWith } from '../input.js';
import { teamFacts } from '../reader.js';
import { progress } from '../terminal.js';

export const send: Command = {
  operand: '<approval, public key or route>',
  options: {
    name: { value: 'text', help: 'For a route: what the team calls it' },
    again: { help: 'For an approval: start anew, beside the same one that is dead or withdrawn' },
  },
  example: 'oms send approval.json',
  async run(args) {
    const { kind, value } = readWith(args.file, (content) =>
      decodeOneOf(['approval', 'key', 'route'], content, progress('Checking keys')),
    );
    ensure(kind === 'route' || !args.flag('name'), 'INVALID_ARGUMENT', '--name goes with a route.');
    ensure(kind === 'approval' || !args.flag('again'), 'INVALID_ARGUMENT', '--again goes with an approval.');
    const inbox = await openInbox();
    if (kind !== 'approval') {
      await (kind === 'key' ? inbox.shareKey(value) : inbox.shareRoute(value, args.optional('name')));
      return { json: { kind, id: value.id }, lines: [`Shared the ${kind} ${value.id} with ${inbox.team}.`] };
    }
    const item = await inbox.send(value, { again: args.flag('again') });
    const facts = await teamFacts(args);
    return {
      json: { kind, ...itemJson(item, facts) },
      failed: item.withdrawal !== undefined,
      lines: [
        ...itemLines(item, facts),
        reviewApproval(item.approval, { facts }).summary,
        item.withdrawal
          ? `It stays withdrawn, under the id ${item.id}, and nobody is asked to sign. To start it anew, add --again.`
          : `Sent to ${inbox.team}, with the id ${item.id}`,
      ],
    };
  },
};
