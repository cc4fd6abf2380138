/**
 * A thread that runs checks. Loading a long route takes seconds, and a loaded route cannot leave its thread. So
 * between two keys, a load gives way to every job that is much smaller.
 */
import { parentPort, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { speedUpRoutes } from '../../approval/mcl-keys.js';
import type { Route } from '../../approval/route.js';
import { OrderedMultisigError, type ErrorCode } from '../../base/errors.js';
import { decodeFile } from '../../files/formats.js';
import { CHECKS, type Checks } from './checks.js';

export interface Job {
  readonly id: number;
  readonly check: keyof Checks;
  readonly input: { readonly file: string };
}

export type Answer = { readonly id: number } & (
  { readonly result: unknown } | { readonly code: ErrorCode | undefined; readonly message: string }
);

const KEPT_ROUTES = 64;

await speedUpRoutes();

const port = parentPort as MessagePort;
const queue: Job[] = [];
/** By the whole text, so that one team's names for its keys never reach another. Most recently used last. */
const routes = new Map<string, Route>();

function load(file: string): Route {
  // Each nested load is under half the size, so they cannot nest deeply.
  const route =
    routes.get(file) ?? decodeFile('route', file, { onProgress: () => runBelow(file.length / 2) });
  routes.delete(file);
  routes.set(file, route);
  if (routes.size > KEPT_ROUTES) routes.delete(routes.keys().next().value as string);
  return route;
}

function answer({ id, check, input }: Job): Answer {
  try {
    return { id, result: CHECKS[check](input as never, load) };
  } catch (error) {
    return error instanceof OrderedMultisigError
      ? { id, code: error.code, message: error.message }
      : { id, code: undefined, message: String((error as Error).stack) };
  }
}

/** Runs, in order, the jobs that have arrived and have less than this much text to load. */
function runBelow(size: number): void {
  for (let next; (next = receiveMessageOnPort(port));) queue.push(next.message as Job);
  for (const job of [...queue]) {
    const { file } = job.input;
    const place = queue.indexOf(job);
    if (place < 0 || (file.length >= size && !routes.has(file))) continue;
    queue.splice(place, 1);
    port.postMessage(answer(job));
  }
}

port.on('message', (job: Job) => {
  queue.push(job);
  while (queue.length > 0) runBelow(Infinity);
});
