/** Who has signed, as a word: bit `j` is key `j`, counted from 0 through all the steps. */
import type { Signature } from '../schemes/equation.js';
import type { CertifiedKey } from '../schemes/public-key.js';

export type SignerSet = bigint;

/** `quorum` of these keys must sign, in any order among themselves. */
export interface Step {
  readonly quorum: number;
  readonly keys: readonly CertifiedKey[];
}

/** As much of a route as says who sits where. */
interface Seats {
  readonly steps: readonly Step[];
  readonly keys: readonly CertifiedKey[];
  readonly isPlain: boolean;
}

export const bitOf = (index: number): SignerSet => 1n << BigInt(index);
export const has = (set: SignerSet, index: number) => (set & bitOf(index)) !== 0n;
export const firstKeys = (count: number): SignerSet => bitOf(count) - 1n;
export const sizeOf = (set: SignerSet) => set.toString(2).replaceAll('0', '').length;

export function keysIn(route: Seats, set: SignerSet): readonly CertifiedKey[] {
  return Object.freeze(route.keys.filter((_, index) => has(set, index)));
}

/** The step that is being signed. */
export interface Turn {
  /** Its place, from 1, which is what its signers add. */
  readonly step: number;
  /** How many more of its keys must sign. */
  readonly needed: number;
  /** Those that have not. */
  readonly eligible: SignerSet;
}

/**
 * Where a set leaves a route. Any subset's signature satisfies the equation for that subset, so this
 * count is all that makes a quorum one.
 *
 * @returns `impossible` unless signing in order could have led to the set: every earlier step has
 *   exactly its quorum, and no later bit is set.
 */
export function turnOf(route: Seats, set: SignerSet): Turn | 'complete' | 'impossible' {
  let start = 0n;
  for (const [index, { quorum, keys }] of route.steps.entries()) {
    const members = firstKeys(keys.length) << start;
    const needed = quorum - sizeOf(set & members);
    start += BigInt(keys.length);
    if (needed < 0) return 'impossible';
    if (needed > 0)
      return set >> start === 0n ? { step: index + 1, needed, eligible: members & ~set } : 'impossible';
  }
  return set >> start === 0n ? 'complete' : 'impossible';
}

/**
 * The signers that a signature claims, if it has the form of its kind of route. A plain route's names
 * none, and stands for the first `count`.
 *
 * @internal
 */
export function claimedSet(
  route: Seats,
  { signers }: Pick<Signature, 'signers'>,
  count = route.keys.length,
): SignerSet | undefined {
  if (!route.isPlain) return signers;
  return signers === undefined ? firstKeys(count) : undefined;
}

/** @internal `claimedSet`, if it completes the route. */
export function completeSet(route: Seats, signature: Pick<Signature, 'signers'>): SignerSet | undefined {
  const set = claimedSet(route, signature);
  return set !== undefined && (route.isPlain || turnOf(route, set) === 'complete') ? set : undefined;
}
