/** A team under the standard parameters: any clerk, then two of three managers, then the CFO or a deputy. */
import { readFileSync } from 'node:fs';
import { messageFor } from '../../src/approval/route.js';
import { word } from '../../src/curve/bytes.js';
import { Fr } from '../../src/curve/scalars.js';
import {
  createRoute,
  SecretKey,
  standardParams,
  type Hex,
  type KeyPair,
  type Route,
} from '../../src/index.js';
import { addMessage, weigh, type Pair } from '../../src/schemes/equation.js';
import { keyPairOf } from '../../src/schemes/secret-key.js';
import { keysOf, ROOT, ZERO } from './fixtures.js';
import { secretOf } from './forge.js';

export const additions = JSON.parse(readFileSync(`${ROOT}test/vectors/protocol-v1-additions.json`, 'utf8'));

export const standardKey = (n: number, name?: string, controller = ZERO) =>
  keyPairOf(SecretKey.derive({ params: standardParams, purpose: 'approval', controller }, 2, word(n)), name);

export function chosenStandardKey(pairs: readonly Pair[], controller = ZERO): KeyPair {
  const scope = { params: standardParams, purpose: 'approval', controller };
  return keyPairOf(new (SecretKey as any)(scope, { seed: new Uint8Array(32), pairs }));
}

/** Cuts the signers into steps, each given as `[quorum, size]`. */
export function routeOf(signers: readonly KeyPair[], ...shape: (readonly [number, number])[]): Route {
  const keys = keysOf(signers);
  return createRoute(
    keys[0]!.params,
    shape.map(([quorum, size]) => ({ quorum, keys: keys.splice(0, size) })),
  );
}

export function company(controller = ZERO, from = 1) {
  const names = ['clerk', 'assistant', 'sales', 'ops', 'legal', 'cfo', 'deputy'] as const;
  const people = names.map((name, i) => standardKey(from + i, name, controller));
  const byName = Object.fromEntries(names.map((name, i) => [name, people[i]!]));
  return {
    ...(byName as Record<(typeof names)[number], KeyPair>),
    people,
    route: routeOf(people, [1, 2], [2, 3], [1, 2]),
  };
}

/** The signature of any set of the route's keys, whatever the quorums say. `people` are in the route's order. */
export function signAs(route: Route, people: readonly KeyPair[], digest: string, set: bigint) {
  const m = messageFor(route.id, digest as Hex);
  const steps = route.steps.flatMap(({ keys }, i) => keys.map(() => BigInt(i + 1)));
  const weights = steps.flatMap((step, j) => ((set >> BigInt(j)) & 1n ? [m, step] : [0n, 0n]));
  const secret = weigh(people.slice(0, steps.length).flatMap(secretOf), weights);
  return addMessage(route.params.start, [secret], [Fr.ONE]).naming(route.isPlain ? undefined : set);
}
