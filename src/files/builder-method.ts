/** A call's data, from the method and the form fields that Safe's Transaction Builder saves. */
import { FunctionFragment, Interface, type ParamType } from 'ethers/abi';
import { about, ensure, OrderedMultisigError, unless } from '../base/errors.js';
import { excerpt, hiddenFaultIn } from '../base/text.js';
import { readAddressOn } from '../curve/address.js';
import { readBytes } from '../curve/bytes.js';
import { isRecord, parseJson } from './json.js';

/** A whole number, as a JSON number or as decimal or hex text. `BigInt` alone would take "" for zero. */
export function readInteger(value: unknown, what: string): bigint {
  const written = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
  const text = written.replace(/^(["'])(.*)\1$/, '$2').trim();
  // The Builder takes 1e18 for hex, which is 7,704.
  ensure(
    !/^[\d.]+e[+-]?\d+$/i.test(text),
    'INVALID_FILE',
    `${what} has an exponent, which tools read in different ways. Write every digit.`,
  );
  ensure(
    /^([+-]?\d{1,78}|0x[\da-f]{1,64})$/i.test(text),
    'INVALID_FILE',
    `${what} must be a whole number.${hiddenFaultIn(text)}`,
  );
  return BigInt(text);
}

/** Hex, which may have stray spaces around it. Blank is empty. */
export function readHex(value: unknown, what: string, length?: number): Uint8Array {
  if (typeof value !== 'string') return readBytes(value, what, length);
  const fault = hiddenFaultIn(value.trim());
  ensure(!fault, 'INVALID_FILE', `${what} must be hex.${fault}`);
  return readBytes(value.trim() || '0x', what, length);
}

/** @param isJson Whether the value is from a list in JSON, where a wallet takes the text "false" for true. */
export function readValue(type: ParamType, value: unknown, isJson: boolean, chainId: bigint): unknown {
  if (type.isArray() || type.isTuple()) {
    const length = type.isTuple() ? type.components.length : type.arrayLength;
    ensure(
      Array.isArray(value) && (length === -1 || value.length === length),
      'INVALID_FILE',
      `It must be a list${length === -1 ? '' : ` of ${length}`} in square brackets.`,
    );
    return value.map((item, i) =>
      readValue((type.components?.[i] ?? type.arrayChildren) as ParamType, item, isJson, chainId),
    );
  }
  if (type.type === 'string') {
    ensure(typeof value === 'string', 'INVALID_FILE', 'It must be text.');
    return value;
  }
  const bare = typeof value === 'string' ? value.trim() : value;
  if (type.type === 'address') return readAddressOn(chainId, bare, 'It');
  if (type.type.startsWith('bytes')) return readHex(bare, 'It', Number(type.type.slice(5)) || undefined);
  if (type.type === 'bool') {
    if (typeof bare === 'boolean') return bare;
    ensure(
      typeof bare === 'string' && (isJson ? /^(true|1)$/i : /^(true|false|1|0)$/i).test(bare),
      'INVALID_FILE',
      'It must be true or false, with no quotes inside a tuple.',
    );
    return /^(true|1)$/i.test(bare);
  }
  const integer = typeof bare === 'bigint' ? bare : readInteger(bare, 'It');
  const bits = Number(/\d+/.exec(type.type)?.[0]);
  const kept = type.type.startsWith('u') ? BigInt.asUintN(bits, integer) : BigInt.asIntN(bits, integer);
  ensure(kept === integer, 'INVALID_FILE', `It does not fit in ${type.type}.`);
  return integer;
}

/** A field is text. Tuples and lists of strings are JSON in it; in other lists, quotes are optional. */
function readField(type: ParamType, field: unknown, chainId: bigint): unknown {
  ensure(field !== undefined, 'INVALID_FILE', 'It has no value.');
  // The Builder saves a field that was left alone as null.
  const value = field ?? '';
  if (typeof value !== 'string' || !(type.isArray() || type.isTuple()))
    return readValue(type, value, false, chainId);
  const isJson = /^(tuple|string)/.test(type.type);
  const text = isJson ? value : value.replace(/(["']?)([^[\],\s"']+)\1/g, '"$2"');
  const list = unless('INVALID_FILE', () => parseJson(text));
  ensure(
    list !== undefined,
    'INVALID_FILE',
    'It must be a list in square brackets. In a tuple, text and numbers from 2^53 up go in double quotes.',
  );
  return readValue(type, list, isJson, chainId);
}

/** Turns ethers' refusal, which may quote the whole file, into ours. */
function withEthers<T>(work: () => T): T {
  try {
    return work();
  } catch {
    throw new OrderedMultisigError(
      'INVALID_FILE',
      'Its contractMethod is not a function that can be encoded.',
    );
  }
}

/** `undefined` for `receive` and `fallback`, which the Builder lists as methods but does not encode. */
export function readMethod(method: unknown): FunctionFragment | undefined {
  ensure(isRecord(method), 'INVALID_FILE', 'Its contractMethod must be a JSON object.');
  const { name, inputs } = method;
  if (name === 'receive' || name === 'fallback') return undefined;
  return withEthers(() => FunctionFragment.from({ type: 'function', name, inputs }));
}

export function encodeMethod(method: FunctionFragment, fields: unknown, chainId: bigint): string {
  const values = method.inputs.map((input, index) => {
    const key = input.name || String(index);
    const field = isRecord(fields) && Object.hasOwn(fields, key) ? fields[key] : undefined;
    return about(`Input ${excerpt(key)}`, () => readField(input, field, chainId));
  });
  return withEthers(() => new Interface([method]).encodeFunctionData(method, values));
}
