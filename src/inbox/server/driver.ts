/**
 * Kysely's driver, over either engine. Every statement runs in a transaction, its own if it has no other, so
 * that what an engine sets at the start of one holds for all of them.
 */
import type { CompiledQuery, DatabaseConnection, Dialect, Driver, QueryResult } from 'kysely';
import type { Explain } from './faults.js';

export interface Transaction {
  query<Row>(query: CompiledQuery): Promise<QueryResult<Row>>;
  /** If it fails, `rollback` follows. */
  commit(): Promise<void>;
  /** It never fails, as that would hide why it was needed. */
  rollback(): Promise<void>;
}

export interface Engine {
  readonly language: Omit<Dialect, 'createDriver'>;
  /** A query that gives a row if there is a table `schema_version`. */
  readonly findVersions: string;
  /** What keeps every other migration out of a transaction. */
  readonly lockSchema: readonly string[];
  /** @param patienceMs How long to wait for a lock. */
  begin(purpose: 'read' | 'write', patienceMs: number): Promise<Transaction>;
  close(): Promise<void>;
}

/** A lock for one process. Wait for it, and call what it gives to let the next in. */
export function mutex(): () => Promise<() => void> {
  let last = Promise.resolve();
  return () =>
    new Promise((enter) => {
      last = last.then(() => new Promise((leave) => enter(leave)));
    });
}

class Connection implements DatabaseConnection {
  readonly #begin: (purpose: 'read' | 'write') => Promise<Transaction>;
  readonly #explain: Explain;
  #transaction: Transaction | undefined;
  /** SQLite may roll back by itself on a failure, and what followed would then be committed alone. */
  #failure: { error: unknown } | undefined;

  constructor(begin: (purpose: 'read' | 'write') => Promise<Transaction>, explain: Explain) {
    this.#begin = begin;
    this.#explain = explain;
  }

  async #step<T>(work: () => Promise<T>): Promise<T> {
    try {
      if (!this.#failure) return await work();
    } catch (error) {
      this.#failure = { error: this.#explain(error) };
    }
    throw this.#failure.error;
  }

  async begin(purpose: 'read' | 'write'): Promise<void> {
    this.#failure = undefined;
    this.#transaction = await this.#step(() => this.#begin(purpose));
  }

  async commit(): Promise<void> {
    await this.#step(() => this.#transaction!.commit());
    this.#transaction = undefined;
  }

  async rollback(): Promise<void> {
    await this.#transaction?.rollback();
    this.#transaction = undefined;
  }

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const run = () => this.#step(() => this.#transaction!.query<Row>(query));
    if (this.#transaction) return run();
    await this.begin(query.query.kind === 'SelectQueryNode' ? 'read' : 'write');
    try {
      const result = await run();
      await this.commit();
      return result;
    } finally {
      await this.rollback();
    }
  }

  streamQuery(): never {
    throw new Error('A stream would hold its transaction open. Read a page at a time.');
  }
}

export function dialectOf(engine: Engine, explain: Explain, patienceMs: number): Dialect {
  const driver: Driver = {
    init: () => Promise.resolve(),
    acquireConnection: () =>
      Promise.resolve(new Connection((purpose) => engine.begin(purpose, patienceMs), explain)),
    beginTransaction: (connection: Connection, { accessMode }) =>
      connection.begin(accessMode === 'read only' ? 'read' : 'write'),
    commitTransaction: (connection: Connection) => connection.commit(),
    rollbackTransaction: (connection: Connection) => connection.rollback(),
    releaseConnection: () => Promise.resolve(),
    destroy: () => engine.close(),
  };
  return { ...engine.language, createDriver: () => driver };
}
