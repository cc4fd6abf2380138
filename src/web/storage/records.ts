/** What the page stores, each thing with its format and version. */
import { ensure } from '../../base/errors.js';

type Kind = 'link' | 'browser-key' | 'settings';

/** The folder that served the page. */
export const pageAddress = () => new URL('.', location.href).href;

/** @param address That of the inbox which the record is about. */
export const nameOf = (kind: Kind, whose?: string, address = pageAddress()) =>
  [`ordered-multisig/${kind}`, address, ...(whose ? [whose] : [])].join(' ');

export const writeRecord = (kind: Kind, fields: object) =>
  JSON.stringify({ format: `ordered-multisig/${kind}`, version: 1, ...fields });

function parse(text: string): Record<string, unknown> | null {
  try {
    return JSON.parse(text) as Record<string, unknown> | null;
  } catch {
    return null;
  }
}

/** @param field The text that such a record cannot be without. */
export function readRecord(kind: Kind, text: string, field?: string): Record<string, unknown> {
  const record = parse(text);
  const damaged = 'What this browser remembers is damaged.';
  ensure(record?.format === `ordered-multisig/${kind}`, 'INVALID_FILE', damaged);
  ensure(record.version === 1, 'UNSUPPORTED_VERSION', 'What this browser remembers is from a newer release.');
  ensure(!field || typeof record[field] === 'string', 'INVALID_FILE', damaged);
  return record;
}

/** Runs work on the browser's storage, which may be full or switched off. Gives the reason if it fails. */
export function failureOf(work: () => void): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    return error instanceof DOMException
      ? `This browser does not let the page store anything (${error.name}).`
      : (error as Error).message;
  }
}
