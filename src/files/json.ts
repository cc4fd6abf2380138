/**
 * JSON, less what two readers could take in two ways. `JSON.parse` keeps the last of two equal keys
 * and rounds numbers, both in silence, so a pass over the tokens refuses those first.
 */
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { excerpt } from '../base/text.js';
import { isRecord, MAX_DEPTH } from '../typed-data/types.js';
import { decodeText, type FileContent } from './decode-text.js';
import { explainInvalidJson } from './json-faults.js';

export { isRecord };

/** An open object, with its keys so far, or an open array. `at` is the current key or index. */
interface Frame {
  readonly keys: Set<string> | undefined;
  at: string | number;
}

function pathOf(frames: readonly Frame[]): string {
  const path = frames.map(({ at }) => (typeof at === 'number' ? `[${at}]` : `.${at}`)).join('');
  return excerpt(path.replace(/^\./, '')) || 'the top level';
}

const significantDigits = (text: string) => /[1-9](\d*[1-9])?/.exec(text)?.[0];

/** Whether a double holds just this whole number: `1e18` and `1.0`, but not `1e23` or `1.0000000000000000001`. */
function isExactInteger(literal: string): boolean {
  const value = Number(literal);
  const mantissa = literal.replace(/e.*/i, '').replace('.', '');
  return (
    Number.isInteger(value) && significantDigits(mantissa) === significantDigits(BigInt(value).toString())
  );
}

const isLarge = (value: unknown): value is number =>
  typeof value === 'number' && !Number.isSafeInteger(value);

/** Strings, numbers and punctuation. It need be right only for valid JSON, and linear for any text. */
function* tokensOf(text: string): Generator<string> {
  const next = /["{}[\],:]|-?\d[\d.eE+-]*/g;
  for (let match = next.exec(text); match; match = next.exec(text)) {
    if (match[0] === '"') {
      let end = next.lastIndex;
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      next.lastIndex = end + 1;
    }
    yield text.slice(match.index, next.lastIndex);
  }
}

export function ensureShallow(text: string): void {
  let depth = 0;
  for (const token of tokensOf(text)) {
    if (token === '}' || token === ']') depth--;
    if (token === '{' || token === '[')
      ensure(
        ++depth <= MAX_DEPTH,
        'LIMIT_EXCEEDED',
        `The file is nested more than ${MAX_DEPTH} levels deep.`,
      );
  }
}

function ensureUnambiguous(text: string, bigints: boolean): void {
  const frames: Frame[] = [];
  const refuse = (fault: string) => new OrderedMultisigError('INVALID_FILE', fault);
  let previous = '';
  for (const token of tokensOf(text)) {
    const frame = frames.at(-1);
    if (token === '{') frames.push({ keys: new Set(), at: '' });
    else if (token === '[') frames.push({ keys: undefined, at: 0 });
    else if (token === '}' || token === ']') frames.pop();
    else if (token === ',' && typeof frame?.at === 'number') frame.at++;
    else if (token === ':' && frame?.keys) {
      frame.at = JSON.parse(previous) as string;
      if (frame.keys.has(frame.at))
        throw refuse(`${pathOf(frames)} is a duplicate key, so its value is ambiguous.`);
      frame.keys.add(frame.at);
    } else if (/^-?\d/.test(token) && (!isExactInteger(token) || (!bigints && isLarge(Number(token))))) {
      throw refuse(
        `The number at ${pathOf(frames)} is not a whole number below 2^53, so JSON may round it. Write a large one as a string.`,
      );
    }
    previous = token;
  }
}

/** @param options.bigints Take a number from 2^53 up, as a bigint, if no reader would round it. */
export function parseJson(content: FileContent, { bigints = false } = {}): unknown {
  const text = decodeText(content);
  ensureShallow(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new OrderedMultisigError('INVALID_FILE', explainInvalidJson(text));
  }
  ensureUnambiguous(text, bigints);
  return bigints ? JSON.parse(text, (_key, item: unknown) => (isLarge(item) ? BigInt(item) : item)) : value;
}

/** An object with exactly these fields. One that ends in `?` may be absent. */
export function readRecord<Name extends string>(
  value: unknown,
  what: string,
  names: readonly Name[],
): Record<Name extends `${infer Bare}?` ? Bare : Name, unknown> {
  ensure(isRecord(value), 'INVALID_FILE', `${what} must be a JSON object.`);
  const known = names.map((name) => name.replace('?', ''));
  const extra = Object.keys(value).find((key) => !known.includes(key));
  ensure(extra === undefined, 'INVALID_FILE', `${what} has the unknown field "${excerpt(extra ?? '')}".`);
  const missing = names.find((name) => !name.endsWith('?') && !Object.hasOwn(value, name));
  ensure(missing === undefined, 'INVALID_FILE', `${what} lacks the field "${missing}".`);
  return value;
}

export function readList(value: unknown, what: string): unknown[] {
  ensure(Array.isArray(value), 'INVALID_FILE', `${what} must be a JSON array.`);
  return value;
}
