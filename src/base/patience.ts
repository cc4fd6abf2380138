/** Waiting between attempts. */

// An ethers provider repeats its last answer, even a failure, for 250 ms.
const FIRST_PAUSE_MS = 300;
const LONGEST_PAUSE_MS = 8_000;

export const sleep = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));

/** Doubles each time. The jitter keeps clients that were refused together from returning together. */
export function backOff(attempt: number): number {
  return Math.min(FIRST_PAUSE_MS * 2 ** attempt, LONGEST_PAUSE_MS) * (1 + Math.random() / 4);
}

/** `Retry-After` is a number of seconds, or a date. This gives milliseconds. */
export function readRetryAfter(value: string | null | undefined): number | undefined {
  if (!value) return undefined;
  const delay = /^\d+$/.test(value) ? 1000 * Number(value) : Date.parse(value) - Date.now();
  return delay >= 0 ? delay : undefined;
}
