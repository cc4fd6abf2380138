/** Spans and moments, as options give them. */
import { ensure } from '../base/errors.js';

const UNITS: Record<string, number> = { m: 60, h: 3600, d: 86_400, w: 604_800 };

/** Seconds, or NaN. */
function spanOf(text: string): number {
  const [, count, unit = ''] = /^(\d{1,5})([mhdw])$/.exec(text) ?? [];
  return Number(count) * (UNITS[unit] ?? NaN);
}

/** Unix seconds, or NaN. */
function momentOf(text: string, now: number): number {
  if (/^\d+$/.test(text)) return Number(text);
  // A time with no zone would mean another moment on each machine, and Date takes 31 February for March.
  const [, date, day] = /^(\d{4}-\d\d-(\d\d))T\d\d:\d\d(:\d\d)?(Z|[+-]\d\d:\d\d)$/.exec(text) ?? [];
  if (!date) return now + spanOf(text);
  return new Date(date).getUTCDate() === Number(day) ? Date.parse(text) / 1000 : NaN;
}

export function readDeadline(text: string, now = Math.floor(Date.now() / 1000)): number {
  const seconds = momentOf(text, now);
  ensure(
    seconds > now,
    'INVALID_ARGUMENT',
    '--deadline is in the future: a span such as 7d, a time such as 2030-01-31T12:00Z, or Unix seconds.',
  );
  return seconds;
}

export function readPeriod(text: string): number {
  const seconds = spanOf(text);
  ensure(seconds > 0, 'INVALID_ARGUMENT', '--period is a span, such as 24h, 1w or 30d.');
  return seconds;
}
