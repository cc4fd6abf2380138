import type { AlertRecord } from '../../inbox/protocol.js';
import type { Command } from '../command.js';
import { openInbox } from '../inbox.js';

const UNDELIVERED: Partial<Record<AlertRecord['delivery'], string>> = {
  pending: 'Warning: the webhook has not taken this alert yet.',
  failed: 'Warning: this alert could not be delivered to the webhook.',
};

export const alerts: Command = {
  options: { cursor: { value: 'text', help: 'Go on from an earlier page' } },
  example: 'oms alerts',
  async run(args) {
    const inbox = await openInbox();
    const { items, next } = await inbox.alerts({ cursor: args.optional('cursor') });
    return {
      json: { items, next },
      lines: [
        `The alerts of ${inbox.team}${items.length > 0 ? ', newest first, in the words of the inbox:' : ': none.'}`,
        ...items.flatMap(({ at, lines, commands, delivery }) => [
          '',
          at,
          ...[...lines, ...commands, UNDELIVERED[delivery] ?? []].flat().map((line) => `  ${line}`),
        ]),
        ...(next ? ['', `There are older ones: add --cursor ${JSON.stringify(next)}`] : []),
      ],
    };
  },
};
