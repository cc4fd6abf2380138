/** The options that `web`, `serve` and `invite` share. */
import { resolve } from 'node:path';
import { ensure } from '../base/errors.js';
import type { Storage } from '../inbox/server/database.js';
import type { Args, Options } from './command.js';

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
