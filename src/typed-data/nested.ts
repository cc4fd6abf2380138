/** ERC-7739's `TypedDataSign`: an app's struct, wrapped together with the domain of the account that signs it. */
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { ensure } from '../base/errors.js';
import { PERSONAL, withoutPrefix } from './personal.js';
import { DOMAIN_FIELDS, encoderFor, type TypedData } from './typed-data.js';
import { refuse } from './types.js';
import type { TypedStruct } from './values.js';

export const NESTED = 'TypedDataSign';

// The signature ends in the description's length, as a uint16.
const MAX_DESCRIPTION = 0xffff;

/** The app's own struct, if this is typed data that ERC-7739 has wrapped. */
export function contentsOf({
  primaryType,
  types,
  message,
}: TypedData): { type: string; message: TypedStruct } | undefined {
  const first = primaryType === NESTED ? types[NESTED]?.[0] : undefined;
  if (first?.name !== 'contents' || !Object.hasOwn(types, first.type)) return undefined;
  return { type: first.type, message: message.contents as TypedStruct };
}

/** The account that signs, if this is ERC-7739's wrapper. The typed data's own domain is then the app's. */
export function accountOf({
  primaryType,
  types,
  message,
}: TypedData): Required<TypedData['domain']> | undefined {
  const [first, ...rest] = (primaryType === NESTED && types[NESTED]) || [];
  if (first?.name !== 'contents' || JSON.stringify(rest) !== JSON.stringify(DOMAIN_FIELDS)) return undefined;
  return message as Required<TypedData['domain']>;
}

/** The app's own struct, whether or not ERC-7739 has wrapped it. */
export function appStructOf(data: TypedData): { type: string; message: TypedStruct } {
  return (accountOf(data) && contentsOf(data)) ?? { type: data.primaryType, message: data.message };
}

/** An account builds its type string from this name, so it refuses one that could break out of it. */
export function ensureContentsName(name: string): void {
  if (/[ ,()\0]/.test(name))
    refuse(`types.${name}`, 'has a space or a zero byte in its name, which an ERC-7739 account refuses');
}

/** ERC-7739's explicit mode: the types in EIP-712's order, then the name. It suits any nesting. */
export function describeContents({ types }: TypedData, name: string): Uint8Array {
  ensureContentsName(name);
  const encodedType = encoderFor(types).encodeType(NESTED);
  const description = utf8ToBytes(encodedType.slice(encodedType.indexOf(')') + 1) + name);
  ensure(
    description.length <= MAX_DESCRIPTION,
    'LIMIT_EXCEEDED',
    `The types take ${description.length} bytes to describe, and an ERC-7739 signature holds ${MAX_DESCRIPTION}.`,
  );
  return description;
}

/** Refuses a request that an account would take for something else, or that no account could accept. */
export function ensureFitForAccount(typedData: TypedData | undefined): void {
  if (!typedData) return;
  // An account may sign for another account, so a personal message may be wrapped too.
  const { type, message } = contentsOf(typedData) ?? appStructOf(typedData);
  if (type === PERSONAL && 'prefixed' in message && !withoutPrefix(message.prefixed))
    refuse('prefixed', 'is not an EIP-191 personal message, so it could be a payment');
  if (!accountOf(typedData)) return;
  if (!contentsOf(typedData)) refuse('message.contents', 'must be a struct for ERC-7739');
  describeContents(typedData, type);
}
