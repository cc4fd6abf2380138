/** The options that `web`, `serve` and `invite` share. */
import { resolve } from 'node:path';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import type { DatabaseOptions, Storage } from '../inbox/server/database.js';
import type { Args, Options } from './command.js';
import { print } from './terminal.js';

const USUAL_FOLDER = 'inbox-data';

export const portOption = (usual: number): Options => ({
  port: { value: 'number', help: `The port: ${usual} unless given, or 0 for any free one` },
});

export function readPort(args: Args, usual: number): number {
  const port = args.optional('port') ?? `${usual}`;
  ensure(
    /^\d+$/.test(port) && Number(port) <= 65_535,
    'INVALID_ARGUMENT',
    '--port must be a number from 0 to 65535.',
  );
  return Number(port);
}

export const DATA: Options = {
  data: {
    value: 'folder',
    help: `The SQLite file's folder: ${USUAL_FOLDER} unless given. Unused if OMS_DATABASE_URL names PostgreSQL`,
  },
};

export function readStorage(args: Args): Storage {
  const url = process.env.OMS_DATABASE_URL;
  return url ? { url } : { folder: resolve(args.optional('data') ?? USUAL_FOLDER) };
}

export const whereIs = (storage: Storage) =>
  'url' in storage ? 'the PostgreSQL database of OMS_DATABASE_URL' : storage.folder;

const hintFor = (storage: Storage) => `check ${'url' in storage ? 'OMS_DATABASE_URL' : '--data'}`;

/** For a command that may be the first. A mistyped place would otherwise pass for an inbox that lost its data. */
export const creating = (storage: Storage): DatabaseOptions => ({
  beforeCreating: () =>
    print(process.stderr, [
      `Creating a new, empty inbox in ${whereIs(storage)}. If you have one already, ${hintFor(storage)}.`,
    ]),
});

/** For a command that makes sense only on an inbox that is there. */
export const existing = (storage: Storage): DatabaseOptions => ({
  beforeCreating() {
    throw new OrderedMultisigError(
      'NOT_FOUND',
      `There is no inbox in ${whereIs(storage)}, so nothing was changed: ${hintFor(storage)}.`,
    );
  },
});
