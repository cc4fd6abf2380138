/** Whether the inbox can store a change, and what the operator is told when a request fails. */
import { OrderedMultisigError } from '../../base/errors.js';
import { DatabaseFault } from './faults.js';
import type { Database } from './schema.js';
import type { Log } from './services.js';

/** Anyone may ask for the health, so one write answers all who ask within this time. */
const FRESH_MS = 1_000;
/** The probe's small write may pass where a member's did not, so theirs counts for this long. */
const REMEMBERED_MS = 30_000;
const LINES_A_MINUTE = 10;

/** A log for what others can cause at will. The next line that it takes says how many it left out. */
export function bounded(log: Log): Log {
  let [since, lines, skipped] = [-Infinity, 0, 0];
  return (line) => {
    if (Math.abs(Date.now() - since) >= 60_000) [since, lines] = [Date.now(), 0];
    if (++lines > LINES_A_MINUTE) return void skipped++;
    log(skipped ? `${line} (${skipped} more lines of this kind were left out.)` : line);
    skipped = 0;
  };
}

const wordsFor = (error: Error) => (error instanceof OrderedMultisigError ? error.message : error.stack);
const isWithin = (ms: number, at: number) => Math.abs(Date.now() - at) < ms;

export class Health {
  readonly #db: Database;
  readonly #log: Log;
  readonly #logFailure: Log;
  #probe: Promise<boolean> | undefined;
  /** Undefined while a probe runs. */
  #probedAt: number | undefined;
  #fault: { message: string; at: number } | undefined;
  #said: string | undefined;

  constructor(db: Database, log: Log) {
    this.#db = db;
    this.#log = log;
    this.#logFailure = bounded(log);
  }

  /** Takes note of a request that failed through no fault of its sender. */
  failed(error: Error): void {
    this.#logFailure(`A request failed: ${wordsFor(error)}`);
    if (error instanceof DatabaseFault && (error.kind === 'full' || error.kind === 'forbidden'))
      this.#fault = { message: error.message, at: Date.now() };
  }

  isWell(): Promise<boolean> {
    if (this.#probedAt !== undefined && !isWithin(FRESH_MS, this.#probedAt)) this.#probe = undefined;
    return (this.#probe ??= this.#check());
  }

  /** Logs a change of health, and nothing while it stays the same. */
  async #check(): Promise<boolean> {
    this.#probedAt = undefined;
    const at = Date.now();
    const trouble = await this.#db
      .insertInto('health')
      .values({ id: 1, at })
      .onConflict((conflict) => conflict.column('id').doUpdateSet({ at }))
      .execute()
      .then(
        () => (this.#fault && isWithin(REMEMBERED_MS, this.#fault.at) ? this.#fault.message : undefined),
        (error: Error) => error.message,
      );
    if (trouble !== this.#said) this.#log(trouble ? `Unhealthy: ${trouble}` : 'Healthy again.');
    this.#said = trouble;
    this.#probedAt = Date.now();
    return trouble === undefined;
  }
}
