/** A struct as rows, each under its full path. */
import { formatUnits } from 'ethers/utils';
import { quote } from '../base/text.js';
import { baseOf, showName, splitArray, type Types } from '../typed-data/types.js';
import type { TypedStruct, TypedValue } from '../typed-data/values.js';

export interface Field {
  readonly label: string;
  readonly value: string;
  /** The EIP-712 type, for a field of the message. */
  readonly type?: string;
  /** Our own gloss on the value. It is not signed. */
  readonly note?: string | undefined;
}

/** Nobody can count eighteen zeros. Round amounts are restated in the two scales that tokens mostly use. */
export function magnitude(digits: string): string | undefined {
  if (!/^\d{10,40}$/.test(digits) || !digits.endsWith('000000')) return undefined;
  const exponent = digits.length > 15 ? 18 : 6;
  return `${formatUnits(digits, exponent).replace(/\.0$/, '')} × 10^${exponent}`;
}

export function flatten(label: string, value: TypedValue, type: string, types: Types): Field[] {
  if (typeof value !== 'object') {
    const text = String(value);
    return [
      {
        label,
        type,
        value: type === 'string' ? quote(text) : text,
        note: /^uint/.test(type) ? magnitude(text) : undefined,
      },
    ];
  }
  const element = splitArray(type)?.element;
  const inner = element
    ? (value as TypedValue[]).flatMap((item, i) => flatten(`${label}[${i}]`, item, element, types))
    : (types[type] ?? []).flatMap(({ name, type: of }) =>
        flatten(
          label ? `${label}.${showName(name)}` : showName(name),
          (value as TypedStruct)[name] as TypedValue,
          of,
          types,
        ),
      );
  const shown = showName(baseOf(type)) + type.slice(baseOf(type).length);
  return inner.length > 0 ? inner : [{ label: label || shown, type: shown, value: '(empty)' }];
}
