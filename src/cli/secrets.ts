/** Where passwords and recovery phrases come from. Never from an argument. */
import { decodeText } from '../files/decode-text.js';
import { unlockKey, type Keystore } from '../files/keystore.js';
import { ensure } from '../base/errors.js';
import type { SecretKey } from '../schemes/secret-key.js';
import type { Args, Options } from './command.js';
import { readWith } from './input.js';
import { ask, progress } from './terminal.js';

export const PASSWORD: Options = {
  'password-file': {
    value: 'file',
    help: 'Read the password from a file, instead of OMS_PASSWORD or a prompt',
  },
};

/** The text of the file that an option names, without the line end that an editor adds. */
export function readSecretFile(args: Args, option: string): string | undefined {
  const path = args.optional(option);
  return path && readWith(path, decodeText, `--${option}`).replace(/(\r?\n|\r)+$/, '');
}

/** @param isNew Ask twice, since a mistyped new password would lose the key. */
export async function readPassword(args: Args, isNew = false): Promise<string> {
  const given = readSecretFile(args, 'password-file') ?? process.env.OMS_PASSWORD;
  if (given !== undefined) return given;
  const instead = 'Give the password with --password-file or OMS_PASSWORD.';
  const password = await ask(isNew ? 'New password: ' : 'Password: ', instead, true);
  ensure(
    !isNew || password === (await ask('Repeat it: ', instead, true)),
    'INVALID_ARGUMENT',
    'The two passwords differ.',
  );
  return password;
}

/** Lends the secret key to one piece of work, and then destroys it. */
export async function withSecretKey<T>(
  args: Args,
  keystore: Keystore,
  work: (key: SecretKey) => T | Promise<T>,
): Promise<T> {
  const key = await unlockKey(keystore, await readPassword(args), progress('Unlocking'));
  try {
    return await work(key);
  } finally {
    key.destroy();
  }
}
