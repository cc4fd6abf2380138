/** The `types` half of EIP-712 typed data: checked, and cut down to what the primary type uses. */
import { ensure, OrderedMultisigError } from '../base/errors.js';
import { excerpt, quote } from '../base/text.js';

export interface TypedField {
  readonly name: string;
  readonly type: string;
}

export type Types = Readonly<Record<string, readonly TypedField[]>>;

export const MAX_DEPTH = 64;
// ethers walks every path through the struct types, and a few dozen types can make billions.
const MAX_TYPE_PATHS = 1024;
// And it hashes each struct's definition again inside that of every struct above it.
const MAX_TYPE_TEXT = 2 ** 20;

const MAX_NAME = 128;
// A type string is `Name(type field,type field)Other(…)`. A name may hold whatever cannot shift its parts.
const FIELD_NAME = /^[^(),]+$/;
const STRUCT_NAME = /^[^(),[\]]+$/;
const FIELD_TYPE = /^[^(),[\] ]+(\[([1-9]\d*)?\])*$/;
const ATOMIC = /^(address|bool|string|bytes|bytes([1-9]\d?)|u?int([1-9]\d{0,2})?)$/;

export function refuse(path: string, fault: string): never {
  throw new OrderedMultisigError('INVALID_TYPED_DATA', `In the typed data, ${excerpt(path)} ${fault}.`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function readObject(value: unknown, path: string): Record<string, unknown> {
  return isRecord(value) ? value : refuse(path, 'must be an object');
}

/** Any name but a Solidity identifier is quoted, so that it cannot pose as a path, a value or another name. */
export function showName(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
}

/** Refuses what would be shown, or relied on, without being signed. */
export function refuseExtras(object: object, allowed: readonly string[], path: string, fault: string): void {
  const known = new Set(allowed);
  const extra = Object.keys(object).find((key) => !known.has(key));
  if (extra !== undefined) refuse(path ? `${path}.${extra}` : extra, fault);
}

/** Takes the outermost array off a type: `uint8[2][]` is any number of `uint8[2]`. */
export function splitArray(type: string): { element: string; length: number | undefined } | undefined {
  if (!type.endsWith(']')) return undefined;
  const open = type.lastIndexOf('[');
  const size = type.slice(open + 1, -1);
  return { element: type.slice(0, open), length: size === '' ? undefined : Number(size) };
}

export const baseOf = (type: string) => type.replace(/\[.*/s, '');

function isAtomic(type: string): boolean {
  const match = ATOMIC.exec(type);
  if (!match) return false;
  const [, , bytes = '1', bits = '256'] = match;
  return Number(bytes) <= 32 && Number(bits) <= 256 && Number(bits) % 8 === 0;
}

function readName(name: unknown, pattern: RegExp, path: string): string {
  if (typeof name !== 'string' || name === '' || name.length > MAX_NAME || !name.isWellFormed())
    refuse(path, `must be a name of 1 to ${MAX_NAME} characters`);
  if (!pattern.test(name))
    refuse(path, 'has a comma or a bracket, which would make the type string ambiguous');
  // ethers keeps names as the keys of plain objects.
  if (name === '__proto__') refuse(path, 'cannot be __proto__');
  return name;
}

function readField(value: unknown, path: string): TypedField {
  const field = readObject(value, path);
  refuseExtras(field, ['name', 'type'], path, 'is not part of EIP-712');
  const { type } = field;
  if (typeof type !== 'string' || type.length > 256 || !FIELD_TYPE.test(type))
    refuse(`${path}.type`, 'is not a type');
  // ethers and Solidity both read `uint` as `uint256`.
  return Object.freeze({
    name: readName(field.name, FIELD_NAME, `${path}.name`),
    type: type.replace(/^(u?int)(?=\[|$)/, '$1256'),
  });
}

export function readStruct(value: unknown, name: string): readonly TypedField[] {
  const path = `types.${name}`;
  if (ATOMIC.test(readName(name, STRUCT_NAME, path)) || /^(u?int|bytes)\d+$/.test(name))
    refuse(path, 'has the name of a built-in type');
  if (!Array.isArray(value)) refuse(path, 'must be an array of fields');
  const fields = value.map((field, i) => readField(field, `${path}[${i}]`));
  const names = new Set<string>();
  for (const field of fields) {
    if (names.size === names.add(field.name).size) refuse(`${path}.${field.name}`, 'is declared twice');
  }
  return Object.freeze(fields);
}

/** ethers leaves the primary type out: it is the one that no other type uses. */
function inferPrimaryType(structs: ReadonlyMap<string, readonly TypedField[]>): string {
  const used = new Set([...structs.values()].flat().map((field) => baseOf(field.type)));
  const [root, ...others] = [...structs.keys()].filter((name) => !used.has(name));
  if (root === undefined || others.length > 0)
    refuse('primaryType', 'is missing, and the types do not imply one');
  return root;
}

/** Reads the struct types, other than `EIP712Domain`. Types that the message cannot reach are left out. */
export function readTypes(
  input: Record<string, unknown>,
  given: unknown,
): { types: Types; primaryType: string } {
  const names = Object.keys(input).filter((name) => name !== 'EIP712Domain');
  if (given === 'EIP712Domain' || (given === undefined && names.length === 0))
    refuse('the domain', 'is all that there is to sign, so it approves nothing');
  const structs = new Map(names.map((name) => [name, readStruct(input[name], name)]));
  const primaryType =
    given === undefined ? inferPrimaryType(structs) : readName(given, STRUCT_NAME, 'primaryType');
  if (!structs.has(primaryType)) refuse('primaryType', `is ${primaryType}, which the types do not define`);

  const reached = new Map<string, readonly TypedField[]>();
  let [paths, text] = [0, 0];
  const visit = (name: string, trail: readonly string[]): void => {
    if (trail.includes(name)) refuse(`types.${name}`, 'contains itself');
    ensure(
      ++paths <= MAX_TYPE_PATHS && trail.length < MAX_DEPTH,
      'LIMIT_EXCEEDED',
      `The types of the typed data nest more than ${MAX_DEPTH} deep, or in more than ${MAX_TYPE_PATHS} ways.`,
    );
    const fields = structs.get(name) ?? refuse(`types.${trail.at(-1)}`, `uses the unknown type ${name}`);
    for (const field of fields) text += (field.name.length + field.type.length + 2) * (trail.length + 1);
    ensure(
      text <= MAX_TYPE_TEXT,
      'LIMIT_EXCEEDED',
      'The types of the typed data are too large: over 1 MiB when written out.',
    );
    reached.set(name, fields);
    for (const base of new Set(fields.map((field) => baseOf(field.type)))) {
      if (!isAtomic(base)) visit(base, [...trail, name]);
    }
  };
  visit(primaryType, []);
  return { types: Object.freeze(Object.fromEntries(reached)), primaryType };
}
