/**
 * EIP-712 typed data. ethers does the hashing. This module sees to it that everything in the data is
 * covered by the hash, and means one thing: what a signer is shown is then what it signs.
 */
import { TypedDataEncoder } from 'ethers/hash';
import type { BytesLike, Hex } from '../curve/bytes.js';
import {
  readObject,
  readStruct,
  readTypes,
  refuse,
  refuseExtras,
  type TypedField,
  type Types,
} from './types.js';
import { readStructValue, type TypedStruct } from './values.js';

export interface DomainInput {
  readonly name?: string | null;
  readonly version?: string | null;
  readonly chainId?: bigint | number | string | null;
  readonly verifyingContract?: string | null;
  readonly salt?: BytesLike | null;
}

/** Typed data as wallets or ethers write it: `EIP712Domain` and `primaryType` are optional. */
export interface TypedDataInput {
  readonly domain: DomainInput;
  readonly types: Types;
  readonly primaryType?: string;
  readonly message: Readonly<Record<string, unknown>>;
}

/** Typed data that has been checked and frozen. It is plain JSON, without `EIP712Domain`. */
export interface TypedData {
  readonly domain: {
    readonly name?: string;
    readonly version?: string;
    readonly chainId?: string;
    readonly verifyingContract?: string;
    readonly salt?: string;
  };
  readonly types: Types;
  readonly primaryType: string;
  readonly message: TypedStruct;
}

export const DOMAIN_FIELDS: readonly TypedField[] = [
  { name: 'name', type: 'string' },
  { name: 'version', type: 'string' },
  { name: 'chainId', type: 'uint256' },
  { name: 'verifyingContract', type: 'address' },
  { name: 'salt', type: 'bytes32' },
];

export function readDomain(input: unknown, declared?: unknown): TypedData['domain'] {
  // ethers writes null for a field that a domain does not have.
  const present = Object.entries(readObject(input, 'domain')).filter(([, value]) => value != null);
  const domain = Object.fromEntries(present);
  if (declared === undefined) {
    return readStructValue(
      domain,
      DOMAIN_FIELDS.filter(({ name }) => name in domain),
      {},
      'domain',
    );
  }
  const fields = readStruct(declared, 'EIP712Domain');
  const standard = DOMAIN_FIELDS.filter(({ name }) => fields.some((field) => field.name === name));
  // A wallet would hash the fields as declared, and ethers as in the EIP.
  if (JSON.stringify(fields) !== JSON.stringify(standard)) {
    refuse(
      'types.EIP712Domain',
      "must list only EIP-712's domain fields, with their types and in their order",
    );
  }
  return readStructValue(domain, fields, {}, 'domain');
}

export function readTypedData(input: unknown): TypedData {
  const data = readObject(input, 'the top level');
  refuseExtras(
    data,
    ['domain', 'types', 'primaryType', 'message'],
    '',
    'is not one of domain, types, primaryType and message',
  );
  const declared = readObject(data.types, 'types');
  const domain = readDomain(data.domain, declared.EIP712Domain);
  const { types, primaryType } = readTypes(declared, data.primaryType);
  const message = readStructValue(data.message, types[primaryType] ?? [], types, 'message');
  return Object.freeze({ domain, types, primaryType, message });
}

/** @internal */
export function encoderFor(types: Types): TypedDataEncoder {
  return TypedDataEncoder.from(types as Record<string, TypedField[]>);
}

export function hashTypedData({ domain, types, message }: TypedData): Hex {
  return TypedDataEncoder.hash(domain, types as Record<string, TypedField[]>, message) as Hex;
}
