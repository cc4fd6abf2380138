import { restoreKey } from '../../files/phrase.js';
import { ensure } from '../../base/errors.js';
import type { Args, Command } from '../command.js';
import { load } from '../input.js';
import { KEY_FILES, saveKey } from '../key-files.js';
import { readSecretFile } from '../secrets.js';
import { ask } from '../terminal.js';

async function readPhrase(args: Args): Promise<string> {
  return (
    readSecretFile(args, 'phrase-file') ??
    ask('Recovery phrase, on one line: ', 'Give the phrase with --phrase-file.', true)
  );
}

export const restore: Command = {
  summary: 'Bring a key back from its recovery phrase, under a new password',
  options: {
    key: { value: 'file', help: "The key's public file, against which the phrase is checked" },
    params: { value: 'file', help: 'Without that file: the parameters' },
    controller: { value: 'address', help: 'Without that file: the controller' },
    'phrase-file': { value: 'file', help: 'Read the phrase from a file, instead of a prompt' },
    ...KEY_FILES,
  },
  example: 'oms restore --key clerk.pub.json --out clerk-restored',
  run(args) {
    args.oneOf('key', 'controller');
    ensure(args.oneOf('key', 'params'), 'INVALID_ARGUMENT', 'Give --key, or --params and --controller.');
    const known = args.flag('key') ? load('key', args.get('key')) : undefined;
    const params = known?.params ?? load('params', args.get('params'));
    const options = {
      controller: known?.controller ?? args.get('controller'),
      name: args.optional('name') ?? known?.name,
    };
    return saveKey(args, async () => {
      const pair = restoreKey(params, await readPhrase(args), options);
      ensure(
        !known || known.id === pair.certifiedKey.id,
        'INVALID_PHRASE',
        'The phrase belongs to another key.',
      );
      return pair;
    });
  },
};
