/**
 * JSON, less what two readers could take in two ways. `JSON.parse` keeps the last of two equal keys
 * and rounds numbers, both in silence, so a pass over the tokens refuses those first.
 */
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { excerpt } from '../base/text.js';
import { MAX_DEPTH } from '../typed-data/types.js';
import { decodeText, type FileContent } from './decode-text.js';

/** An open object, with its keys so far, or an open array. `at` is the current key or index. */
interface Frame {
  readonly keys: Set<string> | undefined;
  at: string | number;
}

function pathOf(frames: readonly Frame[]): string {
  const path = frames.map(({ at }) => (typeof at === 'number' ? `[${at}]` : `.${at}`)).join('');
  return excerpt(path.replace(/^\./, '')) || 'the top level';
}

/** Whether a number's digits are exactly a safe integer: `1e3` and `1.0` are, `1.0000000000000000001` is not. */
function isExactInteger(literal: string): boolean {
  const [mantissa = '', exponent = '0'] = literal.toLowerCase().split('e');
  const [whole = '', fraction = ''] = mantissa.replace('-', '').split('.');
  const belowThePoint = (whole + fraction).slice(Math.max(0, whole.length + Number(exponent)));
  return Number.isSafeInteger(Number(literal)) && !/[1-9]/.test(belowThePoint);
}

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

function ensureUnambiguous(text: string): void {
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
    } else if (/^-?\d/.test(token) && !isExactInteger(token)) {
      throw refuse(
        `The number at ${pathOf(frames)} is not a whole number below 2^53, so JSON may round it. Write a large one as a string.`,
      );
    }
    previous = token;
  }
}

export function parseJson(content: FileContent): unknown {
  const text = decodeText(content);
  ensureShallow(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    // The engine's message quotes the text, and this may be a password file given by mistake.
    const position = /position (\d+)/.exec(String(error))?.[1];
    const where = position ? `, at line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new OrderedMultisigError(
      'INVALID_FILE',
      text.trim() ? `The file is not valid JSON${where}.` : 'The file is empty.',
    );
  }
  ensureUnambiguous(text);
  return value;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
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
