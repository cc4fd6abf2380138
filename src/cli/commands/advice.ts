/** `oms decline` and `oms withdraw`, which differ only in who may say it. */
import type { Command } from '../command.js';
import { adviceLines, itemJson, openInbox } from '../inbox.js';

const advice = (verb: 'decline' | 'withdraw'): Command => ({
  operand: '<id>',
  options: { note: { value: 'text', help: 'Why, for the team to read' } },
  example: `oms ${verb} 0123456789abcdef0123456789abcdef --note Duplicate`,
  async run(args) {
    const item = await (await openInbox())[verb](args.file, args.optional('note'));
    return { json: itemJson(item), lines: adviceLines(item).map((line) => line.replace(/^Warning: /, '')) };
  },
});

export const decline = advice('decline');
export const withdraw = advice('withdraw');
