import type { Endpoint } from './chain/endpoints.js';
import type { Database } from './schema.js';
import type { Verifier } from './verifier.js';

/** What answering a request needs. */
export interface Services {
  readonly db: Database;
  readonly verifier: Verifier;
  readonly endpoints: readonly Endpoint[];
  /** Whether there is a webhook. Without one, nothing is queued. */
  readonly notifies: boolean;
}

/** Takes a line for the operator. No line holds a secret or a URL. */
export type Log = (line: string) => void;
