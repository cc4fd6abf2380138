import { ensure } from '../base/errors.js';
import type { Pair } from './equation.js';

export interface Secret {
  readonly seed: Uint8Array;
  readonly pairs: readonly Pair[];
}

/** Holds secrets beside their keys and not on them, where no logger or serialiser can reach. */
export class Vault<Key extends object> {
  readonly #secrets = new WeakMap<Key, Secret>();

  keep(key: Key, secret: Secret): void {
    this.#secrets.set(key, secret);
  }

  open(key: Key): Secret {
    const secret = this.#secrets.get(key);
    ensure(secret, 'INVALID_ARGUMENT', 'Expected a secret key of this scheme that has not been destroyed.');
    return secret;
  }

  /** Wipes the seed. JavaScript cannot wipe a bigint, so the pairs are left to the collector. */
  drop(key: Key): void {
    this.#secrets.get(key)?.seed.fill(0);
    this.#secrets.delete(key);
  }
}
