/**
 * Hands checks to worker threads, so that the thread which answers requests does no curve arithmetic. Members take
 * turns: each one's checks wait in a line of their own, and a thread is given only the first of each line.
 */
import { createHash } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { Worker } from 'node:worker_threads';
import { OrderedMultisigError } from '../../base/errors.js';
import type { Me } from '../protocol.js';
import type { Checks } from './checks.js';
import { keyOf, RateLimited, type Limits } from './limits.js';
import type { Answer, Job } from './worker.js';

const PROGRAM = new URL(`worker${extname(import.meta.url)}`, import.meta.url);
const THREADS = Math.min(4, availableParallelism());
/** How many places in the queue a job takes, if it may be seconds of work. */
const SLOW_PLACES = 16;
/** Reading or hashing more than this cannot give way part of the way, so it has a thread to itself. */
export const LONG_TEXT = 32 * 1024;
const LONG_SLOT = -1;

/** A team keeps to one thread, where its routes are loaded. */
const slotOf = (team: string) => createHash('sha256').update(team).digest().readUInt32BE() % THREADS;

interface Thread {
  readonly worker: Worker;
  readonly pending: Map<number, (answer: Answer) => void>;
}

export class Verifier {
  readonly #limits: Limits;
  readonly #threads = new Map<number, Thread>();
  /** The places in the queue that each member holds. */
  readonly #places = new Map<string, number>();
  /** The last check in each line. */
  readonly #lines = new Map<string, Promise<Answer>>();
  #allPlaces = 0;
  #isStopped = false;
  #lastId = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  async run<Check extends keyof Checks>(
    me: Me,
    check: Check,
    input: Parameters<Checks[Check]>[0],
  ): Promise<ReturnType<Checks[Check]>> {
    const isLong =
      check === 'json' ||
      (check === 'key' && input.file.length > LONG_TEXT) ||
      ('request' in input && JSON.stringify(input.request).length > LONG_TEXT);
    const isSlow = isLong || (check === 'route' && input.file.length > LONG_TEXT);
    const [member, places] = [keyOf(me), isSlow ? SLOW_PLACES : 1];
    const { queue, queuePerMember } = this.#limits;
    if (this.#allPlaces + places > queue || (this.#places.get(member) ?? 0) + places > queuePerMember)
      throw new RateLimited('Too much is waiting to be verified.', 1);
    const job: Job = { id: ++this.#lastId, check, input };
    const send = () => this.#send(isLong ? LONG_SLOT : slotOf(me.team), job);
    // A member's own signature does not wait for their long route.
    const line = `${member} ${isSlow}`;
    const answered = this.#lines.get(line)?.then(send) ?? send();
    this.#lines.set(line, answered);
    this.#hold(member, places);
    const answer = await answered;
    if (this.#lines.get(line) === answered) this.#lines.delete(line);
    this.#hold(member, -places);
    if ('result' in answer) return answer.result as ReturnType<Checks[Check]>;
    throw answer.code ? new OrderedMultisigError(answer.code, answer.message) : new Error(answer.message);
  }

  /** The places in the queue that are taken. */
  get waiting(): number {
    return this.#allPlaces;
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await Promise.all([...this.#threads.values()].map(({ worker }) => worker.terminate()));
  }

  /** It never rejects, or one failure would fail the rest of its line. */
  async #send(slot: number, job: Job): Promise<Answer> {
    try {
      if (this.#isStopped) throw new Error('The verifier has stopped.');
      const { worker, pending } = this.#threadIn(slot);
      worker.postMessage(job);
      const answer = await new Promise<Answer>((resolve) => pending.set(job.id, resolve));
      pending.delete(job.id);
      return answer;
    } catch (error) {
      return { id: job.id, code: undefined, message: (error as Error).message };
    }
  }

  #hold(member: string, places: number): void {
    this.#places.set(member, (this.#places.get(member) ?? 0) + places);
    this.#allPlaces += places;
  }

  /** A thread starts when it is first needed, and again if it has died. */
  #threadIn(slot: number): Thread {
    const running = this.#threads.get(slot);
    if (running) return running;
    const thread: Thread = { worker: new Worker(PROGRAM), pending: new Map() };
    let message = 'The verifying thread stopped.';
    thread.worker
      .on('message', (answer: Answer) => thread.pending.get(answer.id)?.(answer))
      .on('error', (error) => (message = `The verifying thread failed: ${error.message}`))
      .on('exit', () => {
        this.#threads.delete(slot);
        for (const [id, resolve] of thread.pending) resolve({ id, code: undefined, message });
      });
    this.#threads.set(slot, thread);
    return thread;
  }
}
