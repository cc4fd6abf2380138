/**
 *     routeId = keccak256(tag("route") ‖ keyId_1 ‖ … ‖ keyId_n)
 *     m       = scalar(keccak256(tag("message") ‖ routeId ‖ digest))
 */
import { at } from '../base/arrays.js';
import type { Hex } from '../curve/bytes.js';
import { hashToScalar, keccak, tag } from '../curve/hash.js';
import type { G2 } from '../curve/points.js';
import { ensureInstance } from '../base/errors.js';
import { checkList } from '../schemes/list.js';
import { AggregateKey, prefixSums, type Sums } from '../schemes/ordered.js';
import type { Params } from '../schemes/params.js';
import type { CertifiedKey } from '../schemes/public-key.js';

/** Who must approve, and in what order. Keep one and reuse it: it holds its finished checks. */
export class Route {
  readonly #prefixes: readonly Sums[];
  readonly #base: G2;
  /** The `routeId`, which commits to the parameters, each key, its controller and the order. */
  readonly id: Hex;
  readonly params: Params;
  readonly keys: readonly CertifiedKey[];
  readonly aggregateKey: AggregateKey;

  private constructor(params: Params, keys: readonly CertifiedKey[]) {
    this.params = params;
    this.keys = checkList(params, 'approval', keys);
    this.id = keccak(tag('route'), ...this.keys.map((key) => key.id));
    this.#prefixes = prefixSums(this.keys);
    this.aggregateKey = new AggregateKey(at(this.#prefixes, -1));
    this.#base = params.U.add(this.aggregateKey.K2);
    // The table is built by the first verification, and makes m·K1 four times as fast for the rest.
    this.aggregateKey.K1.precompute(4);
    Object.freeze(this);
  }

  /** @internal */
  static create(params: Params, keys: readonly CertifiedKey[]): Route {
    return new Route(params, keys);
  }

  /** @internal `U + K2`. It is one object for good, so that its pairing lines are computed once. */
  get base(): G2 {
    return this.#base;
  }

  /** @internal The aggregate key of the first `count` signers. */
  prefixKey(count: number): AggregateKey {
    return count === this.keys.length ? this.aggregateKey : new AggregateKey(at(this.#prefixes, count - 1));
  }
}

/**
 * Puts 1 to 256 distinct certified keys in their signing order.
 *
 * @example
 * const route = createRoute(params, [clerk.certifiedKey, manager.certifiedKey, cfo.certifiedKey]);
 */
export function createRoute(params: Params, keys: readonly CertifiedKey[]): Route {
  return Route.create(params, keys);
}

export function ensureRoute(route: Route): void {
  ensureInstance(route, Route, 'a route, from createRoute()');
}

/** A half-made signature is valid for the shorter list, so the message names the whole route. */
export function messageFor(routeId: Hex, digest: Hex): bigint {
  return hashToScalar(tag('message'), routeId, digest);
}
