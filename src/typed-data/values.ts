/** The values of EIP-712 typed data, brought to one spelling each. Nothing is coerced or dropped. */
import { readAddress } from '../curve/address.js';
import { readBytes, toHex } from '../curve/bytes.js';
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { hiddenFaultIn } from '../base/text.js';
import {
  MAX_DEPTH,
  readObject,
  refuse,
  refuseExtras,
  splitArray,
  type TypedField,
  type Types,
} from './types.js';

const MAX_VALUES = 10_000;
const MAX_PATH_TEXT = 2 ** 20;

/** Integers are decimal strings, addresses carry their checksum, and bytes are lower-case hex. */
export type TypedValue = string | boolean | readonly TypedValue[] | TypedStruct;

export interface TypedStruct {
  readonly [field: string]: TypedValue;
}

function toInteger(value: unknown, path: string): bigint {
  if (typeof value === 'bigint') return value;
  if (typeof value === 'number') {
    if (!Number.isSafeInteger(value)) refuse(path, 'is not a whole number below 2^53: write it as a string');
    return BigInt(value);
  }
  const match = typeof value === 'string' ? /^(-?)(\d{1,100}|0x[0-9a-f]{1,100})$/i.exec(value) : null;
  if (!match?.[2]) refuse(path, 'must be a whole number, in decimal or hex');
  return match[1] ? -BigInt(match[2]) : BigInt(match[2]);
}

function readInteger(value: unknown, type: string, path: string): string {
  const integer = toInteger(value, path);
  const bits = Number(type.replace(/\D+/, ''));
  const wrapped = type.startsWith('u') ? BigInt.asUintN(bits, integer) : BigInt.asIntN(bits, integer);
  if (wrapped !== integer) refuse(path, `does not fit ${type}`);
  return integer.toString();
}

function readAtom(value: unknown, type: string, path: string): string | boolean {
  if (type === 'bool') {
    // ethers would sign the string "false" as true.
    return typeof value === 'boolean' ? value : refuse(path, 'must be true or false');
  }
  if (type === 'string') {
    return typeof value === 'string' && value.isWellFormed()
      ? value
      : refuse(path, 'must be well-formed text');
  }
  const hidden = typeof value === 'string' ? hiddenFaultIn(value) : '';
  if (hidden) refuse(path, `is no ${type}.${hidden.slice(0, -1)}`);
  if (type.includes('int')) return readInteger(value, type, path);
  const what = `In the typed data, ${path}`;
  try {
    if (type === 'address') return readAddress(value, what);
    // Wallets hash a blank as no bytes. Other text that is not hex, they read in different ways.
    if (type === 'bytes' && value === '') return '0x';
    return toHex(readBytes(value, what, type === 'bytes' ? undefined : Number(type.slice(5))));
  } catch (error) {
    throw new OrderedMultisigError('INVALID_TYPED_DATA', (error as Error).message);
  }
}

/** Reads a struct. Each value is hashed, and shown under its full path, so both have a limit. */
export function readStructValue(
  input: unknown,
  rootFields: readonly TypedField[],
  types: Types,
  rootPath: string,
): TypedStruct {
  let [values, pathText] = [0, 0];

  function readValue(value: unknown, type: string, path: string, depth: number): TypedValue {
    pathText += path.length;
    ensure(depth <= MAX_DEPTH, 'LIMIT_EXCEEDED', `The typed data is more than ${MAX_DEPTH} levels deep.`);
    ensure(
      ++values <= MAX_VALUES && pathText <= MAX_PATH_TEXT,
      'LIMIT_EXCEEDED',
      `The typed data is too long to review: over ${MAX_VALUES} values, or over 1 MiB of labels.`,
    );
    const array = splitArray(type);
    if (array) {
      if (!Array.isArray(value)) refuse(path, 'must be an array');
      if (array.length !== undefined && value.length !== array.length)
        refuse(path, `must hold ${array.length} items, not ${value.length}`);
      return Object.freeze(
        Array.from(value, (item, i) => readValue(item, array.element, `${path}[${i}]`, depth + 1)),
      );
    }
    const fields = Object.hasOwn(types, type) ? types[type] : undefined;
    return fields ? readFields(value, fields, path, depth + 1) : readAtom(value, type, path);
  }

  function readFields(
    value: unknown,
    fields: readonly TypedField[],
    path: string,
    depth: number,
  ): TypedStruct {
    const object = readObject(value, path);
    refuseExtras(
      object,
      fields.map((field) => field.name),
      path,
      'is not covered by the types, so it would not be signed',
    );
    const entries = fields.map(({ name, type }) => {
      if (!Object.hasOwn(object, name)) refuse(`${path}.${name}`, 'is missing');
      return [name, readValue(object[name], type, `${path}.${name}`, depth)] as const;
    });
    return Object.freeze(Object.fromEntries(entries));
  }

  return readFields(input, rootFields, rootPath, 1);
}
