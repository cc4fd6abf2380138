/** What is queued at a Safe, in the review's words. */
import type { Provider } from 'ethers';
import type { QueuedApproval } from '../chain/safe/queue.js';
import { readRequest, type Reading } from '../review/reading.js';
import { showWait } from '../review/stopping.js';
import { counted } from '../review/words.js';
import type { Args, Result } from './command.js';
import { factsFrom } from './reader.js';
import { readingLines } from './show.js';

const UNREAD: Reading = {
  headline: 'Calls that could not be read',
  items: [],
  totals: [],
  notes: [],
  warnings: ['It could do anything that the Safe can. Unless you know it by its digest, cancel it.'],
};

export async function readQueued(
  args: Args,
  provider: Provider,
  { request }: QueuedApproval,
): Promise<Reading> {
  return request ? readRequest(request, await factsFrom(provider, args, request)) : UNREAD;
}

/** @param now Unix time. */
export async function showQueue(
  args: Args,
  provider: Provider,
  queue: readonly QueuedApproval[],
  now: number,
): Promise<Result & { json: object[] }> {
  const [json, lines] = [[] as object[], [] as string[]];
  for (const entry of queue) {
    const { digest, routeId, nonce, block, queuedAt, readyAt } = entry;
    const [reading, secondsLeft] = [await readQueued(args, provider, entry), Math.max(0, readyAt - now)];
    json.push({ digest, routeId, nonce: String(nonce), block, queuedAt, readyAt, secondsLeft, reading });
    const wait = showWait(readyAt, now);
    lines.push(
      '',
      `Queued ${digest}`,
      ...[wait, ...readingLines(reading)].filter(Boolean).map((line) => `  ${line}`),
    );
  }
  return {
    json,
    lines: [
      queue.length > 0
        ? `${counted(queue.length, 'approval is', 'approvals are')} queued.`
        : 'Nothing is queued.',
      ...lines,
    ],
  };
}
