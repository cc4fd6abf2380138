/**
 * A route is a list of steps, each with its keys and a quorum. A plain route has one key a step.
 *
 *     routeId = keccak256(tag("route") ‖ keyId_1 ‖ … ‖ keyId_n)                      if it is plain
 *             = keccak256(tag("quorum-route") ‖ t_1 ‖ n_1 ‖ the ids of step 1 ‖ …)   if not
 *     m       = scalar(keccak256(tag("message") ‖ routeId ‖ digest))
 */
import { snapshot } from '../base/arrays.js';
import { ensure, ensureCount, ensureInstance, OrderedMultisigError } from '../base/errors.js';
import { word, type Hex } from '../curve/bytes.js';
import { hashToScalar, keccak, tag } from '../curve/hash.js';
import { checkList, MAX_SIGNERS } from '../schemes/list.js';
import type { AggregateKey } from '../schemes/ordered.js';
import type { Params } from '../schemes/params.js';
import type { CertifiedKey } from '../schemes/public-key.js';
import { KeySums } from './key-sums.js';
import { firstKeys, type Step } from './signer-set.js';

function readSteps(input: readonly (CertifiedKey | Step)[]): readonly Step[] {
  const items = snapshot(input, 'certified keys or steps');
  ensureCount(items.length, MAX_SIGNERS, 'A route', 'keys');
  const steps = items.map((item, i) => {
    const isStep = typeof item === 'object' && item !== null && 'keys' in item;
    const { quorum, keys } = isStep ? item : { quorum: 1, keys: [item] };
    const members = snapshot(keys, 'certified keys');
    ensureCount(members.length, MAX_SIGNERS, `Step ${i + 1}`, 'keys');
    ensure(
      Number.isInteger(quorum) && quorum >= 1 && quorum <= members.length,
      'INVALID_ARGUMENT',
      `The quorum of step ${i + 1} must be from 1 to ${members.length}, its number of keys.`,
    );
    return Object.freeze({ quorum, keys: members });
  });
  return Object.freeze(steps);
}

function noAggregateKey(): never {
  throw new OrderedMultisigError(
    'INVALID_ARGUMENT',
    'A route with quorums has no one aggregate key: it depends on who signs. Use verifySignature().',
  );
}

/** Who must approve, and in what order. Keep one and reuse it: it holds its finished checks. */
export class Route {
  readonly #sums: KeySums;
  /** The `routeId`, which commits to the parameters, each key, its controller, the order and the quorums. */
  readonly id: Hex;
  readonly params: Params;
  readonly steps: readonly Step[];
  /** The keys of all the steps, in order. On a route with quorums, not all of them sign. */
  readonly keys: readonly CertifiedKey[];
  /** Only a plain route has one. On a route with quorums, reading it throws. */
  declare readonly aggregateKey: AggregateKey;

  private constructor(params: Params, steps: readonly (CertifiedKey | Step)[]) {
    this.params = params;
    this.steps = readSteps(steps);
    this.keys = checkList(
      params,
      'approval',
      this.steps.flatMap((step) => step.keys),
    );
    const idsOf = (keys: readonly CertifiedKey[]) => keys.map((key) => key.id);
    this.id = this.isPlain
      ? keccak(tag('route'), ...idsOf(this.keys))
      : keccak(
          tag('quorum-route'),
          ...this.steps.flatMap(({ quorum, keys }) => [word(quorum), word(keys.length), ...idsOf(keys)]),
        );
    this.#sums = new KeySums(params, this.steps);
    Object.defineProperty(
      this,
      'aggregateKey',
      this.isPlain
        ? { value: this.#sums.of(firstKeys(this.keys.length)).aggregateKey, enumerable: true }
        : { get: noAggregateKey },
    );
    Object.freeze(this);
  }

  /** @internal */
  static create(params: Params, steps: readonly (CertifiedKey | Step)[]): Route {
    return new Route(params, steps);
  }

  /** @internal Whether every step has one key, so that a signature need not say who signed. */
  get isPlain(): boolean {
    return this.steps.length === this.keys.length;
  }

  /** @internal */
  get sums(): KeySums {
    return this.#sums;
  }
}

/**
 * Puts steps in their signing order. A step is one key, or a quorum of several. A route holds 1 to 256
 * distinct certified keys in all.
 *
 * @example
 * const route = createRoute(standardParams, [clerk, { quorum: 2, keys: managers }, cfo]);
 */
export function createRoute(params: Params, steps: readonly (CertifiedKey | Step)[]): Route {
  return Route.create(params, steps);
}

export function ensureRoute(route: Route): void {
  ensureInstance(route, Route, 'a route, from createRoute()');
}

export function keysNotIn(keys: readonly CertifiedKey[], others: readonly CertifiedKey[]): CertifiedKey[] {
  return keys.filter((key) => !others.some(({ id }) => id === key.id));
}

/** A half-made signature is valid for a shorter list or a smaller quorum, so the message names the whole route. */
export function messageFor(routeId: Hex, digest: Hex): bigint {
  return hashToScalar(tag('message'), routeId, digest);
}
