/**
 * Typed data as apps write it often holds more than it signs, and wallets pass over the rest. This
 * takes the rest out and names it. It accepts nothing itself: `readTypedData` checks what is left.
 */
import { excerpt } from '../base/text.js';
import { DOMAIN_FIELDS, readTypedData, type TypedData } from './typed-data.js';
import {
  baseOf,
  isRecord,
  readObject,
  readStruct,
  readTypes,
  showName,
  splitArray,
  type TypedField,
  type Types,
} from './types.js';

/** Hears a sentence that is safe to print, and the path that it is about, such as `message.offer[].note`. */
export type Warn = (warning: string, path: string) => void;

const pathTo = (path: string, name: string) => `${path && `${path}.`}${showName(excerpt(name))}`;

function keepOnly(value: unknown, names: ReadonlySet<string>, path: string, warn: Warn): unknown {
  if (!isRecord(value)) return value;
  for (const name of Object.keys(value)) {
    if (names.has(name)) continue;
    const extra = pathTo(path, name);
    warn(`${extra} is left out: EIP-712 does not sign it.`, extra);
  }
  return Object.fromEntries(Object.entries(value).filter(([name]) => names.has(name)));
}

function tidyTypes(declared: Record<string, unknown>, warn: Warn): Record<string, unknown> {
  const names = new Set(['name', 'type']);
  const tidy = (fields: unknown, path: string) =>
    Array.isArray(fields) ? fields.map((field) => keepOnly(field, names, path, warn)) : fields;
  return Object.fromEntries(
    Object.entries(declared).map(([name, fields]) => [name, tidy(fields, `${pathTo('types', name)}[]`)]),
  );
}

function tidyMessage(message: unknown, primaryType: string, types: Types, warn: Warn): unknown {
  const structs = new Map(
    Object.entries(types).map(([name, fields]) => {
      const typeOf = new Map(fields.map((field) => [field.name, field.type]));
      return [name, { typeOf, names: new Set(typeOf.keys()) }];
    }),
  );
  function tidy(value: unknown, type: string, path: string): unknown {
    const element = splitArray(type)?.element;
    if (element) return Array.isArray(value) ? value.map((item) => tidy(item, element, `${path}[]`)) : value;
    const struct = structs.get(type);
    const kept = struct && keepOnly(value, struct.names, excerpt(path), warn);
    if (!struct || !isRecord(kept)) return value;
    return Object.fromEntries(
      Object.entries(kept).map(([name, item]) => [
        name,
        tidy(item, struct.typeOf.get(name) ?? '', pathTo(path, name)),
      ]),
    );
  }
  return tidy(message, primaryType, 'message');
}

/** ethers and Solidity read `uint` as `uint256`, but not every tool does. */
function warnOfAliases(written: Types, read: Types, warn: Warn): void {
  for (const [name, fields] of Object.entries(read)) {
    for (const [i, field] of fields.entries()) {
      const alias = baseOf(written[name]?.[i]?.type ?? field.type);
      if (alias === baseOf(field.type)) continue;
      const path = pathTo(pathTo('types', name), field.name);
      warn(
        `${path} has the type ${alias}, which is signed as ${alias}256. Some tools hash it as written, and get another digest.`,
        path,
      );
    }
  }
}

/** viem reads a name only as far as its first sign, and so leaves structs out of the type string. */
function warnOfOddStructs(types: Types, warn: Warn): void {
  const names = Object.keys(types);
  for (const name of names.length > 1 ? names.filter((each) => /\W/.test(each)) : []) {
    const path = pathTo('types', name);
    warn(`${path} has an unusual name among nested structs. Some tools get another digest for that.`, path);
  }
}

/** `readTypedData`, for parsed JSON. What the digest would not cover is left out, and named once. */
export function tidyTypedData(input: unknown, listener: Warn): TypedData {
  const warnings = new Map<string, string>();
  const warn: Warn = (warning, path) => void warnings.set(warning, path);

  const top = new Set(['domain', 'types', 'primaryType', 'message']);
  const data = readObject(keepOnly(input, top, '', warn), 'the top level');
  const declared = tidyTypes(readObject(data.types, 'types'), warn);
  const { types, primaryType } = readTypes(declared, data.primaryType);
  const domainFields: readonly TypedField[] =
    declared.EIP712Domain === undefined ? DOMAIN_FIELDS : readStruct(declared.EIP712Domain, 'EIP712Domain');
  // ethers writes null for a field that a domain does not have.
  const domain = Object.entries(readObject(data.domain, 'domain')).filter(([, value]) => value !== null);

  const typedData = readTypedData({
    domain: keepOnly(
      Object.fromEntries(domain),
      new Set(domainFields.map(({ name }) => name)),
      'domain',
      warn,
    ),
    types: declared,
    primaryType,
    message: tidyMessage(data.message, primaryType, types, warn),
  });
  warnOfOddStructs(types, warn);
  warnOfAliases(declared as Types, { ...types, EIP712Domain: domainFields }, warn);
  for (const [warning, path] of warnings) listener(warning, path);
  return typedData;
}
