/** Writing files. Each appears whole or not at all, and nothing replaces a keystore. */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { equalBytes } from '@noble/curves/utils.js';
import { decodeText, MAX_FILE_SIZE } from '../files/decode-text.js';
import { encodeFile, isAnyKeystore, type FileKind, type FileValues } from '../files/formats.js';
import { PHRASE_LENGTH, phraseWords } from '../files/phrase-words.js';
import { ensure, unless } from '../base/errors.js';
import type { Args, Options } from './command.js';
import { aboutFile, readBounded } from './input.js';

export const FORCE: Options = {
  force: { help: 'Replace the output if it exists. A keystore is never replaced' },
};

const MAX_PHRASE_FILE = 2 ** 16;

function holdsSecret(content: Uint8Array): boolean {
  if (content.length > MAX_FILE_SIZE) return false;
  // A keystore that no longer parses may still be mended, so it is kept too.
  const text = unless('INVALID_FILE', () => decodeText(content)) ?? Buffer.from(content).toString('latin1');
  if (isAnyKeystore(text)) return true;
  const words = text.length <= MAX_PHRASE_FILE ? phraseWords(text) : [];
  return words.length === PHRASE_LENGTH && words.every((word) => word.length >= 2 && word.length <= 10);
}

/** A file that a command will write. Making one checks it, so that a command fails before its slow work. */
export class Output {
  readonly path: string;
  readonly #secret: boolean;
  /** The file to replace, with links resolved, as it was when the command began. */
  readonly #existing: { path: string; content: Uint8Array } | undefined;

  constructor(path: string, { replace = false, secret = false }) {
    this.path = path;
    this.#secret = secret;
    try {
      fs.accessSync(dirname(path), fs.constants.W_OK);
      if (!fs.lstatSync(path, { throwIfNoEntry: false })) return;
      ensure(fs.statSync(path).isFile(), 'FILE_ACCESS', 'this is not a regular file.');
      this.#existing = { path: fs.realpathSync(path), content: readBounded(path) };
      ensure(
        !secret && !holdsSecret(this.#existing.content),
        'FILE_ACCESS',
        `it already exists, and ${secret ? 'a secret file never replaces another' : 'a keystore or a recovery phrase is never overwritten'}. Choose another name.`,
      );
      ensure(replace, 'FILE_ACCESS', 'it already exists. Pass --force to replace it.');
    } catch (error) {
      throw aboutFile(path, error);
    }
  }

  /** `--out`, or else the command's own input, which is then updated in place. Call it before you read that input. */
  static of(args: Args, inputs: readonly string[] = args.operands): Output {
    const out = args.optional('out');
    ensure(
      out === undefined || !inputs.some((input) => resolve(input) === resolve(out)),
      'INVALID_ARGUMENT',
      '--out names one of the inputs, which would be lost.',
    );
    return new Output(out ?? args.file, { replace: out === undefined || args.flag('force') });
  }

  save(value: FileValues[FileKind]): void {
    this.write(encodeFile(value));
  }

  write(text: string): void {
    const target = this.#existing?.path ?? this.path;
    const draft = join(dirname(target), `.oms-${randomUUID()}.tmp`);
    try {
      // A replacement stays private until it has the access of the file that it replaces.
      const mode = this.#secret || this.#existing ? 0o600 : 0o666;
      fs.writeFileSync(draft, text, { flag: 'wx', mode, flush: true });
      if (this.#existing) {
        // A prompt can wait for hours, and the folder may be shared.
        ensure(
          equalBytes(readBounded(target), this.#existing.content),
          'FILE_ACCESS',
          'it changed while this command ran, so nothing was written. Run it again.',
        );
        copyAccess(target, draft);
        fs.renameSync(draft, target);
      } else {
        createFrom(draft, target);
      }
    } catch (error) {
      throw aboutFile(this.path, error);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  }
}

/** Signers who share a folder reach the file through its group, so the next one needs it kept. */
function copyAccess(from: string, to: string): void {
  const { uid, gid, mode } = fs.statSync(from);
  // Only root may give a file away, but any member may give it to a group. -1 leaves the owner as it is.
  for (const owner of [uid, -1]) {
    try {
      fs.chownSync(to, owner, gid);
      break;
    } catch {
      // Not allowed, or the file system has no owners. The signature is still worth saving.
    }
  }
  fs.chmodSync(to, mode);
}

/** Unlike a rename, a link fails if the target has appeared since it was checked. */
function createFrom(draft: string, target: string): void {
  try {
    fs.linkSync(draft, target);
  } catch (error) {
    if (fs.existsSync(target)) throw error;
    // A memory stick's file system may have no links.
    fs.renameSync(draft, target);
  }
}
