/**
 * The aggregate key of any set of a route's signers, where key `j` is in step `s(j)`:
 *
 *     K1 = Σ V_j1     K2 = Σ s(j)·V_j2
 */
import { at } from '../base/arrays.js';
import { unless } from '../base/errors.js';
import type { G2 } from '../curve/points.js';
import { addHop, AggregateKey, NO_KEYS, type Sums } from '../schemes/ordered.js';
import type { Params } from '../schemes/params.js';
import { has, sizeOf, type SignerSet, type Step } from './signer-set.js';

// A kept set saves its additions, and a batch's pairing lines. A team's approvals come from a few sets.
// A stranger's could come from any, so the rest are dropped.
const KEPT_SETS = 32;

export interface SetKey {
  readonly aggregateKey: AggregateKey;
  /** `U + K2`. It is one object for good, so that its pairing lines are computed once. */
  readonly base: G2;
}

const plus = (a: Sums, b: Sums): Sums => ({ K1: a.K1.add(b.K1), K2: a.K2.add(b.K2) });
const minus = (a: Sums, b: Sums): Sums => ({ K1: a.K1.subtract(b.K1), K2: a.K2.subtract(b.K2) });

export class KeySums {
  readonly #params: Params;
  /** What each key adds. */
  readonly shares: readonly Sums[];
  /** The sums of no key, of the first, of the first two, and so on. */
  readonly #prefixes: Sums[] = [NO_KEYS];
  /** Most recently used last. */
  readonly #kept = new Map<SignerSet, SetKey>();

  constructor(params: Params, steps: readonly Step[]) {
    this.#params = params;
    this.shares = steps.flatMap(({ keys }, i) => keys.map((key) => addHop(NO_KEYS, key.publicKey, i + 1)));
    for (const share of this.shares) this.#prefixes.push(plus(at(this.#prefixes, -1), share));
  }

  /** Throws `CANCELLING_KEYS` if either sum is zero. The set must hold only the route's keys. */
  of(set: SignerSet): SetKey {
    const entry = this.#kept.get(set) ?? this.#compute(set);
    this.#kept.delete(set);
    this.#kept.set(set, entry);
    if (this.#kept.size > KEPT_SETS) this.#kept.delete(this.#kept.keys().next().value as SignerSet);
    return entry;
  }

  /** `of`, for a verifier, to which keys that cancel are only a false signature. */
  find(set: SignerSet | undefined): SetKey | undefined {
    return set === undefined ? undefined : unless('CANCELLING_KEYS', () => this.of(set));
  }

  /** Adds the signers, or takes the absent from a prefix, whichever is less work. */
  #compute(set: SignerSet): SetKey {
    const shares = this.shares.slice(0, set.toString(2).length);
    const sums =
      2 * sizeOf(set) <= shares.length
        ? shares.filter((_, j) => has(set, j)).reduce(plus, NO_KEYS)
        : shares.filter((_, j) => !has(set, j)).reduce(minus, at(this.#prefixes, shares.length));
    return { aggregateKey: new AggregateKey(sums), base: this.#params.U.add(sums.K2) };
  }
}
