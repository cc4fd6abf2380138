/**
 * Limits of rate and time, which each copy keeps for itself. Rates are by member and never by address: behind a
 * proxy everyone has the same one, and a stranger could use up the members' share.
 */
import { OrderedMultisigError } from '../../base/errors.js';
import type { Me } from '../protocol.js';

export interface Rate {
  readonly burst: number;
  readonly perSecond: number;
}

export interface Quota {
  readonly bytes: number;
  /** How fast it is regained. */
  readonly bytesPerDay: number;
}

export interface Limits {
  /** What a member may store. Unlike the rest, all copies count it together. */
  readonly quota: Quota;
  readonly reads: Rate;
  readonly writes: Rate;
  readonly exports: Rate;
  readonly relays: Rate;
  /** Checks that are running or waiting. */
  readonly queue: number;
  readonly queuePerMember: number;
  /** For a request's headers to arrive, and for all of it. */
  readonly headersMs: number;
  readonly requestMs: number;
  /** For a connection on which nothing moves. */
  readonly idleMs: number;
  /** Between two looks at a chain. */
  readonly followMs: number;
  /** For requests to finish when the server stops. */
  readonly shutdownMs: number;
}

export const USUAL_LIMITS: Limits = {
  quota: { bytes: 16 * 2 ** 20, bytesPerDay: 2 ** 20 },
  reads: { burst: 300, perSecond: 10 },
  writes: { burst: 200, perSecond: 2 },
  exports: { burst: 5, perSecond: 0.1 },
  relays: { burst: 600, perSecond: 20 },
  queue: 512,
  queuePerMember: 64,
  headersMs: 10_000,
  requestMs: 30_000,
  idleMs: 120_000,
  followMs: 6_000,
  shutdownMs: 8_000,
};

export class RateLimited extends OrderedMultisigError {
  readonly seconds: number;

  constructor(cause: string, seconds: number) {
    super('RATE_LIMITED', `${cause} Try again in ${seconds} s.`);
    this.seconds = seconds;
  }
}

export const keyOf = ({ team, name }: Me) => JSON.stringify([team, name]);

/** A token bucket for each member. Only the operator makes members, so there cannot be too many. */
export function limiter({ burst, perSecond }: Rate, things: string): (me: Me) => void {
  const buckets = new Map<string, { tokens: number; at: number }>();
  return (me) => {
    const now = performance.now() / 1000;
    const last = buckets.get(keyOf(me)) ?? { tokens: burst, at: now };
    const tokens = Math.min(burst, last.tokens + (now - last.at) * perSecond);
    if (tokens < 1) throw new RateLimited(`Too many ${things}.`, Math.ceil((1 - tokens) / perSecond));
    buckets.set(keyOf(me), { tokens: tokens - 1, at: now });
  };
}
