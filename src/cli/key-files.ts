/** The two files of a key, which `keygen` and `restore` both write. */
import { rmSync } from 'node:fs';
import { lockKey } from '../files/keystore.js';
import { ensure } from '../base/errors.js';
import type { KeyPair } from '../schemes/secret-key.js';
import type { Args, Options, Result } from './command.js';
import { FORCE, Output } from './output.js';
import { PASSWORD, readPassword } from './secrets.js';
import { showKey } from './show.js';
import { progress } from './terminal.js';

export const KEY_FILES: Options = {
  name: { value: 'text', help: 'A label for people. Nothing signs or checks it' },
  out: { value: 'prefix', help: 'Write <prefix>.keystore.json and <prefix>.pub.json', required: true },
  ...PASSWORD,
  ...FORCE,
};

export async function saveKey(args: Args, make: () => KeyPair | Promise<KeyPair>): Promise<Result> {
  ensure(
    !/[/\\]$/.test(args.get('out')),
    'INVALID_ARGUMENT',
    '--out is the start of two file names, such as keys/clerk, and not a folder.',
  );
  const keystoreFile = new Output(`${args.get('out')}.keystore.json`, { secret: true });
  const publicFile = new Output(`${args.get('out')}.pub.json`, { replace: args.flag('force') });
  const pair = await make();
  try {
    keystoreFile.save(await lockKey(pair, await readPassword(args, true), progress('Encrypting')));
  } finally {
    pair.secretKey.destroy();
  }
  try {
    publicFile.save(pair.certifiedKey);
  } catch (error) {
    rmSync(keystoreFile.path);
    throw error;
  }
  const { json, lines } = showKey(pair.certifiedKey);
  return {
    json: { ...json, keystore: keystoreFile.path, publicFile: publicFile.path },
    lines: [
      ...lines,
      '',
      `Keep ${keystoreFile.path} to yourself, and back it up with: oms backup`,
      `Share ${publicFile.path}.`,
    ],
  };
}
