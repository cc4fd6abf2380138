/** Amounts as people write them, read exactly. No step goes through a floating-point number. */
import { MaxUint256 } from 'ethers/constants';
import { ensure } from '../base/errors.js';

export type DecimalMark = '.' | ',';

const MARKS: readonly DecimalMark[] = ['.', ','];
const MAX_LENGTH = 400;
const GROUPED = /^[1-9]\d{0,2}([., '])\d{3}(\1\d{3})*$/;
const INDIAN = /^[1-9]\d?(,\d\d)+,\d{3}$/;

/** What people put into amounts, each with its fix. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/^$/, 'is missing.'],
  [/^[-−–(]|[-−]$/, 'is negative. Write what is to be paid, above zero.'],
  [
    /^[\d.,]+e[+-]?\d+$/i,
    'is in scientific notation, so a spreadsheet may have rounded it. Format the cell as text, and type every digit.',
  ],
  [/\p{Sc}|^\p{L}+\.? ?\d|\d ?\p{L}+$/u, 'has a currency sign or a unit. Write only the number, in tokens.'],
  [/[^\d., ']/, 'is not a number. Write it like 1250.50.'],
];

const tidy = (text: string) =>
  text
    .trim()
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replace(/[’ʼ]/g, "'");

/** The canonical form of the text, if it is a number with this decimal mark. */
function readWith(text: string, mark: DecimalMark): string | undefined {
  const [whole = '', fraction, ...more] = text.split(mark);
  if (text.length > MAX_LENGTH || more.length > 0) return undefined;
  if (fraction !== undefined && !/^\d+$/.test(fraction)) return undefined;
  if (!/^\d*$/.test(whole) && !GROUPED.test(whole) && !INDIAN.test(whole)) return undefined;
  const decimals = fraction?.replace(/0+$/, '');
  return `${BigInt(whole.replace(/\D/g, ''))}${decimals ? `.${decimals}` : ''}`;
}

export function ensureDecimalMark(mark: unknown): void {
  ensure(
    mark === undefined || MARKS.includes(mark as DecimalMark),
    'INVALID_ARGUMENT',
    'The decimal mark must be "." or ",".',
  );
}

/**
 * A positive amount in canonical form, such as "1250.5".
 *
 * @param decimalMark Settles "1,250" and "1.250". An amount that needs the other mark is then refused.
 */
export function readAmount(text: string, what: string, decimalMark?: DecimalMark): string {
  ensureDecimalMark(decimalMark);
  ensure(typeof text === 'string', 'INVALID_ARGUMENT', `${what} must be text.`);
  ensure(text.length <= MAX_LENGTH, 'LIMIT_EXCEEDED', `${what} is longer than ${MAX_LENGTH} characters.`);
  const written = tidy(text);
  const habit = HABITS.find(([pattern]) => pattern.test(written));
  ensure(!habit, 'INVALID_ARGUMENT', `${what} ${habit?.[1]}`);

  const [amount, other = amount] = (decimalMark ? [decimalMark] : MARKS).flatMap(
    (mark) => readWith(written, mark) ?? [],
  );
  ensure(
    amount !== undefined,
    'INVALID_ARGUMENT',
    `${what}, "${written}", has a misplaced separator${decimalMark ? ` for the decimal mark "${decimalMark}"` : ''}. Write it like 1250${decimalMark ?? '.'}50.`,
  );
  ensure(
    amount === other,
    'INVALID_ARGUMENT',
    `${what}, "${written}", is ambiguous: it is ${amount} with --decimal-mark "." and ${other} with --decimal-mark ",".`,
  );
  ensure(amount !== '0', 'INVALID_ARGUMENT', `${what} is zero. Write an amount above zero, or leave it out.`);
  return amount;
}

/** The decimal mark that some of these amounts show beyond doubt, if none speaks against it. */
export function decimalMarkShownBy(texts: readonly string[]): DecimalMark | undefined {
  const numbers = texts.map(tidy).filter((text) => MARKS.some((mark) => readWith(text, mark)));
  const [mark, other] = MARKS.filter((each) => numbers.every((text) => readWith(text, each)));
  if (!mark || other) return undefined;
  const opposite = mark === '.' ? ',' : '.';
  return numbers.some((text) => text.includes(mark) && !readWith(text, opposite)) ? mark : undefined;
}

/** @param amount As `readAmount` gives it. */
export function toUnits(amount: string, decimals: number, what: string): bigint {
  ensure(
    Number.isInteger(decimals) && decimals >= 0 && decimals <= 255,
    'INVALID_ARGUMENT',
    "A token's decimals must be a whole number from 0 to 255.",
  );
  ensure(
    typeof amount === 'string' && amount.length <= MAX_LENGTH && /^\d+(\.\d+)?$/.test(amount),
    'INVALID_ARGUMENT',
    `${what} must be a plain decimal, such as 1250.5.`,
  );
  const [whole = '', written = ''] = amount.split('.');
  const fraction = written.replace(/0+$/, '');
  ensure(
    fraction.length <= decimals,
    'INVALID_ARGUMENT',
    `${what}, ${amount}, has more decimals than the token's ${decimals}. Round it yourself.`,
  );
  const units = BigInt(whole + fraction.padEnd(decimals, '0'));
  ensure(
    units <= MaxUint256,
    'LIMIT_EXCEEDED',
    `${what} is too large: its raw units do not fit in 256 bits.`,
  );
  return units;
}
