/** From a file's bytes to its text, however an editor or a shell saved it. Nothing is guessed. */
import { isBytes } from '@noble/curves/utils.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';

export const MAX_FILE_SIZE = 4 * 1024 * 1024;

/** A file's bytes, or its text. Bytes are better: they let a wrong encoding be noticed. */
export type FileContent = Uint8Array | string;

export function ensureFileSize(size: number): void {
  ensure(size <= MAX_FILE_SIZE, 'LIMIT_EXCEEDED', 'The file is larger than the limit of 4 MiB.');
}

/** Whichever reader found it, a fault in a file's value is a fault of the file. */
export function inFile<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const isFault = error instanceof OrderedMultisigError && error.code !== 'LIMIT_EXCEEDED';
    throw isFault ? new OrderedMultisigError('INVALID_FILE', error.message) : error;
  }
}

/** UTF-16 shows in a byte-order mark, or in the zero byte of an ASCII first character. */
function detectEncoding([first, second, third, fourth]: Uint8Array): string {
  const isUtf32 = (first === 0 && second === 0) || (third === 0 && fourth === 0);
  ensure(!isUtf32, 'INVALID_FILE', 'The file is binary or UTF-32. Save it as UTF-8 text.');
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

export function decodeText(content: FileContent): string {
  ensure(
    typeof content === 'string' || isBytes(content),
    'INVALID_ARGUMENT',
    "Expected a file's bytes or text.",
  );
  ensureFileSize(content.length);
  if (typeof content === 'string') return content.replace(/^\ufeff/, '');

  const encoding = detectEncoding(content);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(content);
  } catch {
    const lenient = new TextDecoder(encoding).decode(content);
    const line = lenient.slice(0, lenient.indexOf('\ufffd')).split('\n').length;
    throw new OrderedMultisigError(
      'INVALID_FILE',
      `Line ${line} is not valid ${encoding.toUpperCase()}. The file may be in a legacy code page such as Windows-1252: save it as UTF-8.`,
    );
  }
}
