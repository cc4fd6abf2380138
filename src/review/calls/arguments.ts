/** A call's arguments in words: on one line if they are short, and otherwise a row each. */
import type { ParamType } from 'ethers/abi';
import { excerpt, quote } from '../../base/text.js';
import type { Hex } from '../../curve/bytes.js';
import type { Facts } from '../facts.js';
import { magnitude } from '../fields.js';
import { counted, showAddress } from '../words.js';
import type { AbiValue } from './encoding.js';

const MAX_LINE = 200;
const MAX_ROWS = 500;
const MAX_TEXT = 1000;
const MAX_BYTES = 64;

export interface Argument {
  /** Empty if the ABI gives none, and for an item of a list. */
  readonly name: string;
  /** Such as `orders[0].to`. */
  readonly path: string;
  /** Such as `uint256`, `array` or `tuple`. */
  readonly type: string;
  readonly value: AbiValue;
  /** Those of an array or a tuple. */
  readonly members?: readonly Argument[];
}

function argumentOf(type: ParamType, value: AbiValue, name: string, path: string): Argument {
  const base = { name, path, type: type.baseType, value };
  const values = value as readonly AbiValue[];
  if (type.isTuple()) return { ...base, members: argumentsOf(type.components, values, `${path}.`) };
  if (!type.isArray()) return base;
  return {
    ...base,
    members: values.map((item, i) => argumentOf(type.arrayChildren, item, '', `${path}[${i}]`)),
  };
}

export function argumentsOf(
  types: readonly ParamType[],
  values: readonly AbiValue[],
  within = '',
): Argument[] {
  return types.map((type, i) => {
    const name = excerpt(type.name);
    return argumentOf(type, values[i] as AbiValue, name, within + (name || `#${i + 1}`));
  });
}

/** Each argument, followed by all that it holds. */
export const everyArgument = (args: readonly Argument[]): Argument[] =>
  args.flatMap((each) => [each, ...everyArgument(each.members ?? [])]);

export const addressesIn = (args: readonly Argument[]) =>
  everyArgument(args).flatMap(({ type, value }) => (type === 'address' ? [value as Hex] : []));

function showValue({ type, value, members }: Argument, facts?: Facts): string {
  if (members) return type === 'array' ? `[${showList(members, facts)}]` : `{${showList(members, facts)}}`;
  const text = (value as bigint | boolean | string).toString();
  if (type === 'address') return showAddress(text as Hex, facts);
  if (type === 'string') return quote(text.slice(0, MAX_TEXT)) + (text.length > MAX_TEXT ? '…' : '');
  const size = text.length / 2 - 1;
  if (type === 'bytes' && size > MAX_BYTES) return `${counted(size, 'byte')} starting ${text.slice(0, 10)}`;
  const scaled = magnitude(text);
  return scaled ? `${text} (${scaled})` : text;
}

const showList = (args: readonly Argument[], facts?: Facts) =>
  args.map((each) => (each.name && `${each.name}: `) + showValue(each, facts)).join(', ');

/** Such as `to: Acme (0x1234…5678), fees: [5, 30]`, if that fits on a line. */
export function lineOf(args: readonly Argument[], facts?: Facts): string | undefined {
  const line = showList(args, facts);
  return line.length <= MAX_LINE ? line : undefined;
}

function allRows(args: readonly Argument[], isArray: boolean, facts?: Facts): string[] {
  return args.flatMap((each, i) => {
    const label = isArray ? `[${i}]` : each.name || `#${i + 1}`;
    if (!each.members?.length) return `${label}: ${showValue(each, facts)}`;
    return [`${label}:`, ...allRows(each.members, each.type === 'array', facts).map((row) => `  ${row}`)];
  });
}

/** What a tuple or an array holds is indented under it. */
export function rowsOf(args: readonly Argument[], facts?: Facts): string[] {
  const rows = allRows(args, false, facts);
  const more = rows.length - MAX_ROWS;
  return more > 0 ? [...rows.slice(0, MAX_ROWS), `… and ${counted(more, 'more row')}`] : rows;
}

/** Whether the rows leave out more than long bytes, which have a warning of their own. */
export function isCut(args: readonly Argument[]): boolean {
  const all = everyArgument(args);
  return (
    all.length > MAX_ROWS ||
    all.some(({ type, value }) => type === 'string' && (value as string).length > MAX_TEXT)
  );
}
