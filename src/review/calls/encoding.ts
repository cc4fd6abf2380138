/**
 * A call's arguments, in their one canonical encoding. Some contracts drop stray bits and bytes, and some revert,
 * so no other is read.
 *
 * That encoding has no gap and no overlap, so it is read once from start to end, and an offset is only checked.
 * Ethers follows offsets, which lets a sender's data unfold to a thousand times its size.
 */
import type { ParamType } from 'ethers/abi';
import { getAddress } from 'ethers/address';
import { getBytes } from 'ethers/utils';

/** An address has its checksum, bytes are hex, and a tuple is a list. */
export type AbiValue = bigint | boolean | string | readonly AbiValue[];

/** In hex digits. */
const WORD = 64;
const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function check(isCanonical: boolean): void {
  if (!isCanonical) throw new TypeError('The encoding is not canonical.');
}

function isDynamic(type: ParamType): boolean {
  if (type.isArray()) return type.arrayLength === -1 || isDynamic(type.arrayChildren);
  return type.isTuple() ? type.components.some(isDynamic) : type.type === 'bytes' || type.type === 'string';
}

class Cursor {
  #at = 0;
  readonly #digits: string;

  constructor(digits: string) {
    this.#digits = digits;
  }

  get left(): number {
    return this.#digits.length - this.#at;
  }

  /** `length` bytes, and the zeros that fill their last word. */
  #bytes(length: number): string {
    const size = WORD * Math.ceil((2 * length) / WORD);
    check(size <= this.left);
    const padded = this.#digits.slice(this.#at, (this.#at += size));
    check(/^0*$/.test(padded.slice(2 * length)));
    return `0x${padded.slice(0, 2 * length)}`;
  }

  #integer(bits = 256, isSigned = false): bigint {
    const word = BigInt(this.#bytes(32));
    const value = isSigned ? BigInt.asIntN(bits, word) : BigInt.asUintN(bits, word);
    check(BigInt.asUintN(256, value) === word);
    return value;
  }

  #value(type: ParamType): AbiValue {
    if (type.isTuple()) return this.sequence(type.components);
    if (type.isArray()) {
      const count = type.arrayLength === -1 ? Number(this.#integer()) : type.arrayLength;
      check(count * WORD <= this.left);
      return this.sequence(Array.from({ length: count }, () => type.arrayChildren));
    }
    const name = type.type;
    const size = Number(/\d+/.exec(name)?.[0]);
    if (name === 'address') return getAddress(this.#integer(160).toString(16).padStart(40, '0'));
    if (name === 'bool') return this.#integer(1) === 1n;
    if (name === 'string') return UTF8.decode(getBytes(this.#bytes(Number(this.#integer()))));
    if (name.startsWith('bytes')) return this.#bytes(size || Number(this.#integer()));
    return this.#integer(size, name.startsWith('int'));
  }

  /** First each static value or an offset in its place, and then each dynamic value. */
  sequence(types: readonly ParamType[]): AbiValue[] {
    const start = this.#at;
    const heads = types.map((type) => (isDynamic(type) ? this.#integer() : this.#value(type)));
    return types.map((type, i) => {
      if (!isDynamic(type)) return heads[i] as AbiValue;
      check(heads[i] === BigInt((this.#at - start) / 2));
      return this.#value(type);
    });
  }
}

export const selectorOf = (data: string) => data.slice(0, 10);

/** @param data A whole call in lower case, whose selector is skipped. */
export function decodeExactly(types: readonly ParamType[], data: string): AbiValue[] | undefined {
  const cursor = new Cursor(data.slice(10));
  try {
    const values = cursor.sequence(types);
    return cursor.left === 0 ? values : undefined;
  } catch {
    return undefined;
  }
}
