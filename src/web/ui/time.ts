/** Times as a person says them, in this device's zone. */
import { useLayoutEffect, useState } from 'preact/hooks';

const DAY_MS = 86_400_000;
const dayOf = (date: Date) => new Date(date).setHours(0, 0, 0, 0);

/** As in "today", or "3 Dec". */
export function showDay(time: string): string {
  const [date, now] = [new Date(time), new Date()];
  if (Number.isNaN(date.getTime())) return 'at an unknown time';
  const ago = Math.round((dayOf(now) - dayOf(date)) / DAY_MS);
  const year = date.getFullYear() === now.getFullYear() ? undefined : 'numeric';
  return (
    ['today', 'yesterday'][ago] ??
    date.toLocaleDateString(undefined, { day: 'numeric', month: 'short', year })
  );
}

export function showMoment(time: string | number): string {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return 'never, in effect';
  return date.toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

/** The seconds until a Unix time, counted down. `lead` is how far the chain's clock runs ahead. */
export function useSecondsUntil(time: number | undefined, lead = 0): number {
  const [, setTick] = useState(0);
  const left = Math.max(0, Math.floor((time ?? 0) - Date.now() / 1000 - lead));
  useLayoutEffect(() => {
    const timer = left > 0 ? setTimeout(() => setTick((old) => old + 1), 1000) : undefined;
    return () => clearTimeout(timer);
  });
  return left;
}
