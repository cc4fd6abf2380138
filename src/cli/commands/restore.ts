import { restoreKey } from '../../files/phrase.js';
import { ensure } from '../../base/errors.js';
import { readController } from '../../curve/address.js';
import { standardParams } from '../../schemes/params.js';
import type { Args, Command } from '../command.js';
import { load, loadParams } from '../input.js';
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
  options: {
    key: { value: 'file', help: "The key's public file, against which the phrase is checked" },
    controller: { value: 'address', help: 'Without that file: the controller' },
    params: { value: 'file', help: 'Without that file: the parameters, unless they are the standard ones' },
    'phrase-file': { value: 'file', help: 'Read the phrase from a file, instead of a prompt' },
    ...KEY_FILES,
  },
  example: 'oms restore --key clerk.pub.json --out clerk-restored',
  run(args) {
    args.oneOf('key', 'params');
    ensure(
      args.oneOf('key', 'controller'),
      'INVALID_ARGUMENT',
      'Give --key, or --controller and any --params.',
    );
    const known = args.flag('key') ? load('key', args.get('key')) : undefined;
    const params = known?.params ?? loadParams(args) ?? standardParams;
    const options = {
      controller: known?.controller ?? readController(args.get('controller')),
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
