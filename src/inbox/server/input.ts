/** What a request brings: its body, its text and its paging. */
import type { IncomingMessage } from 'node:http';
import { ensure, OrderedMultisigError } from '../../base/errors.js';
import { decodeText } from '../../files/decode-text.js';
import { LIMITS, VIEWS, type View } from '../protocol.js';

function ensureBodySize(size: number): void {
  ensure(size <= LIMITS.body, 'LIMIT_EXCEEDED', 'The body is larger than the limit of 1 MiB.');
}

export async function readBody(request: IncomingMessage): Promise<string> {
  ensureBodySize(Number(request.headers['content-length'] ?? 0));
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    // The connection must outlive a refusal, to carry it.
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      ensureBodySize((size += chunk.length));
      chunks.push(chunk);
    }
  } catch (error) {
    if (error instanceof OrderedMultisigError) throw error;
    throw new OrderedMultisigError('INVALID_ARGUMENT', 'The body was cut short.');
  }
  return decodeText(Buffer.concat(chunks));
}

export function readText(value: unknown, what: string, max: number = LIMITS.body): string {
  ensure(typeof value === 'string', 'INVALID_ARGUMENT', `${what} must be text.`);
  // A character may take two units of `length`.
  const fits = value.length <= max || (value.length <= 2 * max && [...value].length <= max);
  ensure(fits, 'LIMIT_EXCEEDED', `${what} is longer than the limit of ${max} characters.`);
  return value;
}

/** Names are compared, so each has one spelling. */
export function readName(value: unknown, what: string): string {
  const name = readText(value, what, LIMITS.name).normalize();
  ensure(
    name !== '' && name === name.trim() && !/[\p{Cc}\p{Cs}]/u.test(name),
    'INVALID_ARGUMENT',
    `${what} must not be empty, start or end with a space, or hold a control character.`,
  );
  return name;
}

export function readAttempt(value: unknown): number {
  ensure(
    typeof value === 'number' && Number.isInteger(value) && value >= 0,
    'INVALID_ARGUMENT',
    'The attempt must be a whole number, from 0.',
  );
  ensure(value < LIMITS.attempts, 'LIMIT_EXCEEDED', `A request is started at most ${LIMITS.attempts} times.`);
  return value;
}

export function readView(value = 'open'): View {
  const view = VIEWS.find((each) => each === value);
  ensure(view, 'INVALID_ARGUMENT', `The view is one of: ${VIEWS.join(', ')}.`);
  return view;
}

export interface Paging {
  readonly limit: number;
  /** Only what has a lower `seq`. */
  readonly before: number;
}

export function readPaging({ limit = `${LIMITS.usualPage}`, cursor }: Record<string, string>): Paging {
  ensure(
    /^[1-9]\d*$/.test(limit) && Number(limit) <= LIMITS.page,
    'INVALID_ARGUMENT',
    `The limit must be from 1 to ${LIMITS.page}.`,
  );
  ensure(
    cursor === undefined || /^\d{1,15}$/.test(cursor),
    'INVALID_ARGUMENT',
    'The cursor must be the "next" of an earlier page.',
  );
  return { limit: Number(limit), before: Number(cursor ?? Number.MAX_SAFE_INTEGER) };
}

/** Cuts rows, newest first, to a page. Fetch one more than the limit, to show whether another follows. */
export function pageOf<Row extends { seq: number }>(rows: readonly Row[], limit: number) {
  const items = rows.slice(0, limit);
  return { items, next: rows.length > limit ? `${items.at(-1)?.seq}` : null };
}
