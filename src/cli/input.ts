/** Reading files. An error says which file it is about. */
import { createHash } from 'node:crypto';
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { MAX_FILE_SIZE } from '../files/decode-text.js';
import { decodeFile, decodeOneOf, type FileKind, type FileValues } from '../files/formats.js';
import type { Route } from '../approval/route.js';
import { OrderedMultisigError } from '../base/errors.js';
import type { Params } from '../schemes/params.js';
import type { Args, Options } from './command.js';
import { progress } from './terminal.js';

/** Puts the path in front of a refusal or a file-system error. Anything else is a bug, and passes through. */
export function aboutFile(path: string, error: unknown): unknown {
  if (error instanceof OrderedMultisigError)
    return new OrderedMultisigError(error.code, `${path}: ${error.message}`);
  const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  if (reason === undefined) return error;
  return new OrderedMultisigError(
    'FILE_ACCESS',
    `${path}: ${reason.startsWith('illegal operation on a dir') ? 'this is a folder' : reason}.`,
  );
}

/** Reads one byte past the limit and no more, so that a huge file or an endless pipe is refused at once. */
export function readBounded(path: string): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    const buffer = Buffer.alloc(MAX_FILE_SIZE + 1);
    let size = 0;
    for (let read = 1; read > 0 && size < buffer.length; size += read) {
      read = readSync(descriptor, buffer, size, buffer.length - size, null);
    }
    return buffer.subarray(0, size);
  } finally {
    closeSync(descriptor);
  }
}

/** @param shownAs What to call the file, where its path could be a secret typed in the wrong place. */
export function readWith<T>(path: string, decode: (content: Uint8Array) => T, shownAs = path): T {
  try {
    return decode(readBounded(path));
  } catch (error) {
    throw aboutFile(shownAs, error);
  }
}

export function load<K extends FileKind>(kind: K, path: string, route?: Route): FileValues[K] {
  return readWith(path, (content) => decodeFile(kind, content, { route, ...progress('Checking keys') }));
}

export const PARAMS: Options = {
  params: { value: 'file', help: 'Parameters of your own, in place of the standard ones' },
};

/** The parameters in `--params`, if it was given. */
export function loadParams(args: Args): Params | undefined {
  return args.flag('params') ? load('params', args.get('params')) : undefined;
}

/** Either kind of file that carries a signature. */
export function loadSigned(path: string, route?: Route) {
  return readWith(path, (content) =>
    decodeOneOf(['approval', 'batch'], content, { route, ...progress('Checking keys') }),
  ).value;
}

/** A document is only hashed, so it may be of any size. */
export async function hashDocument(path: string): Promise<{ size: number; sha256: Uint8Array }> {
  const hash = createHash('sha256');
  let size = 0;
  try {
    for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
      hash.update(chunk);
      size += chunk.length;
    }
  } catch (error) {
    throw aboutFile(path, error);
  }
  return { size, sha256: hash.digest() };
}
