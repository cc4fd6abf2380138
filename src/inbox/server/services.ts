import type { Endpoint } from './chain/endpoints.js';
import type { Quota } from './limits.js';
import type { Metrics } from './metrics.js';
import type { Database } from './schema.js';
import type { Verifier } from './verifier.js';

/** What answering a request needs. */
export interface Services {
  readonly db: Database;
  readonly verifier: Verifier;
  readonly endpoints: readonly Endpoint[];
  /** Whether a team has a webhook. Without one, nothing is queued. */
  readonly notifies: (team: string) => boolean;
  readonly metrics: Metrics;
  readonly quota: Quota;
}

/** Takes a line for the operator. No line holds a secret or a URL. */
export type Log = (line: string) => void;
