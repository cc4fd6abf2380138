/** Spans and moments, as options give them. An error repeats only what was understood of the text. */
import { ensure } from '../base/errors.js';
import { print } from './terminal.js';

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?)$/i, 1],
  [/^(m|mins?|minutes?)$/i, 60],
  [/^(h|hrs?|hours?)$/i, 3600],
  [/^(d|days?)$/i, 86_400],
  [/^(w|wks?|weeks?)$/i, 604_800],
];
const PART = /(\d{1,9}(?:\.\d{1,2})?) ?([a-z]+) */giy;
const MOMENT = /^(\d{4}-\d\d-(\d\d))(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.\d+)? ?(Z|UTC|[+-]\d\d:\d\d)?)?$/i;

/** Months and years differ in length, so whoever means one must choose the days. */
function daysFor(count: number, unit: string): number | undefined {
  if (unit === 'M' || /^(mos?|mons?|mths?|months?)$/i.test(unit)) return count * 30;
  return /^(y|yrs?|years?)$/i.test(unit) ? count * 365 : undefined;
}

/** Whole seconds, or NaN. */
function spanOf(text: string, option: string): number {
  const parts = [...text.matchAll(PART)];
  if (!text || parts.map(([part]) => part).join('') !== text) return NaN;
  let hundredths = 0;
  for (const [, count, unit = ''] of parts) {
    const days = daysFor(Number(count), unit);
    ensure(
      days === undefined,
      'INVALID_ARGUMENT',
      `${option} takes no months or years, whose lengths vary. Type it in days, such as ${Math.round(days ?? 0)}d.`,
    );
    hundredths += Math.round(Number(count) * 100) * (UNITS.find(([name]) => name.test(unit))?.[1] ?? NaN);
  }
  if (/^[1-9]\d* ?m$/.test(text))
    print(process.stderr, [`Note: In ${option}, m means minutes, not months. For a month, type 30d.`]);
  return hundredths % 100 === 0 ? hundredths / 100 : NaN;
}

/**
 * Seconds, from a span such as `1d`, `36 hours`, `1h30m` or `0`.
 *
 * @param option As in "--period".
 */
export function readSpan(text: string, option: string): number {
  const seconds = text.trim() === '0' ? 0 : spanOf(text.trim(), option);
  ensure(seconds >= 0, 'INVALID_ARGUMENT', `${option} is a span with its unit, such as 24h, 1w or 30d.`);
  return seconds;
}

export function readPeriod(text: string): number {
  const seconds = readSpan(text, '--period');
  ensure(seconds > 0, 'INVALID_ARGUMENT', '--period is a span above zero, such as 24h, 1w or 30d.');
  return seconds;
}

/** Unix seconds, or NaN. */
function momentOf(text: string, now: number): number {
  if (/^\d+$/.test(text)) return Number(text);
  const [, date, day, time, zone] = MOMENT.exec(text) ?? [];
  if (!date) return now + spanOf(text, '--deadline');
  // Date takes 31 February for March.
  ensure(
    new Date(date).getUTCDate() === Number(day),
    'INVALID_ARGUMENT',
    '--deadline is on a day that does not exist.',
  );
  // With no zone, it would mean another moment on each machine.
  ensure(
    zone,
    'INVALID_ARGUMENT',
    time
      ? `--deadline is missing its time zone. For UTC, type ${date}T${time}Z.`
      : `--deadline is missing its time. For the end of that day in UTC, type ${date}T23:59Z.`,
  );
  return Date.parse(`${date}T${time}${/\d/.test(zone) ? zone : 'Z'}`) / 1000;
}

export function readDeadline(text: string, now = Math.floor(Date.now() / 1000)): number {
  const seconds = momentOf(text.trim(), now);
  ensure(
    seconds > now,
    'INVALID_ARGUMENT',
    '--deadline is in the future: a span such as 7d, a time such as 2030-01-31T12:00Z, or Unix seconds.',
  );
  return seconds;
}
