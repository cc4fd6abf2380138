import { recoveryPhrase } from '../../files/phrase.js';
import { ensure } from '../../base/errors.js';
import type { Command } from '../command.js';
import { load } from '../input.js';
import { Output } from '../output.js';
import { PASSWORD, withSecretKey } from '../secrets.js';
import { showKey, wrote } from '../show.js';

export const backup: Command = {
  operand: '<keystore>',
  options: {
    out: { value: 'file', help: 'Write the phrase to a new file that only you can read' },
    ...PASSWORD,
  },
  example: 'oms backup clerk.keystore.json',
  async run(args) {
    const path = args.optional('out');
    ensure(
      path !== undefined || (process.stdout.isTTY && !args.flag('json')),
      'INVALID_ARGUMENT',
      'The phrase is shown only on a terminal and never as JSON, so that it cannot land in a log. Pass --out <file>.',
    );
    const output = path === undefined ? undefined : new Output(path, { secret: true });
    const keystore = load('keystore', args.file);
    const phrase = await withSecretKey(args, keystore, recoveryPhrase);

    const { json, lines } = showKey(keystore.certifiedKey);
    const advice = [
      ...lines,
      '',
      'Whoever has the phrase has the key. To restore it you also need the controller and the parameters.',
    ];
    if (!output) return { json, lines: [...advice, '', phrase] };
    output.write(`${phrase}\n`);
    return wrote({ json, lines: advice }, output.path);
  },
};
