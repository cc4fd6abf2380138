/** Amounts as people write them, read exactly. No step goes through a floating-point number. */
import { MaxUint256 } from 'ethers/constants';
import { IN_TERMINAL } from '../base/audience.js';
import { ensure } from '../base/errors.js';
import { hiddenFaultIn } from '../base/text.js';

export type DecimalMark = '.' | ',';

const MARKS: readonly DecimalMark[] = ['.', ','];
const MAX_LENGTH = 400;
const GROUPED = /^[1-9]\d{0,2}([., '])\d{3}(\1\d{3})*$/;
const INDIAN = /^[1-9]\d?(,\d\d)+,\d{3}$/;
const SCIENTIFIC = /^(\d+)(?:([.,])(\d+))?e([+-]?\d{1,2})$/i;

/** What people put into amounts, each with its fix. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/^$/, 'is missing.'],
  [/^[-−–(]|[-−]$/, 'is negative. Write what is to be paid, above zero.'],
  [/\p{Sc}|^\p{L}+\.? ?\d|\d ?\p{L}+$/u, 'has a currency sign or a unit. Write only the number, in tokens.'],
];

const tidy = (text: string) =>
  text
    .trim()
    .replace(/^\+/, '')
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replace(/[’ʼ]/g, "'");

/** These digits, with the point this many places from their right, and no needless zero. */
function canonical(digits: string, decimals: number): string {
  if (decimals <= 0) return String(BigInt(digits + '0'.repeat(-decimals)));
  const padded = digits.padStart(decimals + 1, '0');
  const fraction = padded.slice(-decimals).replace(/0+$/, '');
  return `${BigInt(padded.slice(0, -decimals))}${fraction && `.${fraction}`}`;
}

/** The canonical form of the text, if it is a number with this decimal mark. */
function readWith(text: string, mark: DecimalMark): string | undefined {
  if (text.length > MAX_LENGTH || !/\d/.test(text)) return undefined;
  const [, lead, point = mark, rest = '', exponent] = SCIENTIFIC.exec(text) ?? [];
  if (lead) return point === mark ? canonical(lead + rest, rest.length - Number(exponent)) : undefined;
  const [whole = '', fraction = '', ...more] = text.split(mark);
  if (more.length > 0 || !/^\d*$/.test(fraction)) return undefined;
  if (!/^\d*$/.test(whole) && !GROUPED.test(whole) && !INDIAN.test(whole)) return undefined;
  // "5." is a whole number to a spreadsheet, but "5," is what is left of one that was cut at its comma.
  if (text.endsWith(',')) return undefined;
  return canonical(whole.replace(/\D/g, '') + fraction, fraction.length);
}

/** Each number that the text could be, in canonical form. */
export function readingsOf(text: string, marks = MARKS): string[] {
  return marks.flatMap((mark) => readWith(tidy(text), mark) ?? []);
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
  ensure(
    /^[\d., ']+$/.test(written) || SCIENTIFIC.test(written),
    'INVALID_ARGUMENT',
    `${what} is not a number.${hiddenFaultIn(written.replaceAll(' ', ''))} Write it like 1250.50.`,
  );

  const [amount, other = amount] = readingsOf(written, decimalMark ? [decimalMark] : MARKS);
  ensure(
    amount !== undefined,
    'INVALID_ARGUMENT',
    `${what}, "${written}", has a misplaced separator${decimalMark ? ` for the decimal mark "${decimalMark}"` : ''}. Write it like 1250${decimalMark ?? '.'}50.`,
  );
  ensure(
    amount === other,
    'INVALID_ARGUMENT',
    IN_TERMINAL
      ? `${what}, "${written}", is ambiguous: it is ${amount} with --decimal-mark "." and ${other} with --decimal-mark ",".`
      : `${what}, "${written}", is ambiguous: it is ${amount} if the decimal mark is "." and ${other} if it is ",". Choose a "Decimal mark".`,
  );
  ensure(amount !== '0', 'INVALID_ARGUMENT', `${what} is zero. Write an amount above zero, or leave it out.`);
  return amount;
}

/** A spreadsheet that saves 123456789 as 1.23E+08 has rounded it. One that saves 1E+3 most likely has not. */
export const mayBeRounded = (text: string) => (SCIENTIFIC.exec(tidy(text))?.[3]?.length ?? 0) >= 2;

/** @param amounts As `readAmount` gives them. */
export function sumOf(amounts: readonly string[]): string {
  const parts = amounts.map((amount) => amount.split('.'));
  const decimals = Math.max(0, ...parts.map(([, fraction = '']) => fraction.length));
  const units = parts.map(([whole, fraction = '']) => BigInt(whole + fraction.padEnd(decimals, '0')));
  return canonical(String(units.reduce((sum, each) => sum + each, 0n)), decimals);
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
    `${what} is too large: in the token's smallest units, it does not fit in 256 bits.`,
  );
  return units;
}
