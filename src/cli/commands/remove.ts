import { escapeText } from '../../base/text.js';
import { readRequest } from '../../review/reading.js';
import { columns, type Command } from '../command.js';
import { openInbox } from '../inbox.js';
import { chainOptions, openChain } from '../network.js';
import { RPC } from '../options.js';
import { confirm, YES } from '../terminal.js';

const STATUS = { active: 'not revoked', revoked: 'revoked', unknown: 'not in the registry' };

const section = (title: string, rows: readonly (readonly [string, string])[]) =>
  rows.length > 0 ? [title, ...columns(rows)] : [];

export const remove: Command = {
  operand: '<member>',
  options: {
    key: { value: 'id', repeatable: true, help: 'A key of theirs, in place of those that they have shared' },
    ...RPC,
    ...YES,
  },
  example: 'oms remove clerk',
  async run(args) {
    const [name, inbox] = [args.file, await openInbox()];
    const member = (await inbox.members()).find((each) => each.name === escapeText(name.normalize()));
    // First, so that no trouble with the chain leaves the link working.
    if (inbox.isAdmin && member && member.link !== 'revoked') {
      await confirm(args, `Revoke the link of ${member.name}?`);
      await inbox.revoke(name);
    }
    const hasChain = args.flag('rpc') || process.env.OMS_RPC_URL;
    const removal = await inbox.checkRemoval(name, {
      ...chainOptions(args),
      provider: hasChain ? await openChain(args, [inbox.account?.chainId]) : undefined,
      keyIds: args.flag('key') ? args.all('key') : undefined,
    });
    const { keys, routes, items, invited, remaining, isFinished } = removal;
    const mayServeElsewhere = keys.some(({ status }) => status !== 'revoked');
    return {
      json: { ...removal, items: items.map(({ id }) => id) },
      failed: !isFinished,
      lines: [
        ...section(
          'Their keys',
          keys.map(({ keyId, status }) => [keyId, status ? STATUS[status] : 'not checked']),
        ),
        ...section(
          'Routes that hold one',
          routes.map((route) => [
            route.routeId,
            `${route.name ? JSON.stringify(route.name) : 'unnamed'}${route.isAppointed ? ', appointed by the account' : ''}`,
          ]),
        ),
        ...section(
          'Open approvals on those routes, or that they asked for',
          items.map(({ id, approval }) => [id, readRequest(approval).headline]),
        ),
        ...invited.map((other) => `Warning: They made the link of ${other}, and may have kept a copy.`),
        ...(isFinished && mayServeElsewhere
          ? ['Warning: A key that is not revoked still signs for any other contract that has its route.']
          : []),
        isFinished ? `${name} is removed, and the chain agrees.` : `The removal of ${name} is unfinished:`,
        ...remaining.map((line) => `  ${line}`),
      ],
    };
  },
};
