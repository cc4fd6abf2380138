/** Which functions a review reads with no ABI, and at which addresses. */
import { sharedAddresses } from '../../base/shared.js';
import { ZERO_ADDRESS } from '../../curve/address.js';
import { PERMIT2 } from '../../requests/permit.js';
import type { Action } from '../actions.js';
import { ADMINISTRATION } from './administration.js';
import { decodeExactly, selectorOf } from './encoding.js';
import type { KnownFunction, Scope } from './function.js';
import { OF_REGISTRY } from './registry.js';
import { RELAYS } from './relays.js';
import { OF_BOTH_MODULES, OF_FACTORY, OF_SAFE, OF_SECOND_MODULE } from './safe.js';
import { OF_PERMIT2, OF_TOKENS } from './tokens.js';

const bySelector = (...functions: KnownFunction[]) =>
  new Map(functions.map((each) => [each.fragment.selector, each]));

const FUNCTIONS = {
  safe: bySelector(...OF_SAFE),
  module1: bySelector(...OF_BOTH_MODULES),
  module2: bySelector(...OF_SECOND_MODULE),
  factory: bySelector(...OF_FACTORY),
  registry: bySelector(...OF_REGISTRY),
  permit2: bySelector(...OF_PERMIT2),
  // As a token, the zero address would pass for the native coin.
  zero: bySelector(),
  other: bySelector(...OF_TOKENS, ...ADMINISTRATION, ...RELAYS),
};

/** A selector means something only at the right address: `setRoute` elsewhere could do anything. */
function targetOf({ to, sender, modules }: Scope): keyof typeof FUNCTIONS {
  if (modules && to === sender) return 'safe';
  const version = modules?.get(to);
  if (version) return `module${version}`;
  if (to === sharedAddresses.safeModule || to === sharedAddresses.safeModule2) return 'factory';
  if (to === sharedAddresses.registry) return 'registry';
  if (to === PERMIT2) return 'permit2';
  return to === ZERO_ADDRESS ? 'zero' : 'other';
}

/** The signature that we know a selector by, at any address. */
export const knownSignature = (selector: string) =>
  Object.values(FUNCTIONS)
    .find((functions) => functions.has(selector))
    ?.get(selector)
    ?.fragment.format();

/** @param data In lower case. */
export function readCall(data: string, scope: Scope): Action {
  const { to, value } = scope;
  const target = targetOf(scope);
  const entry = FUNCTIONS[target].get(selectorOf(data));
  const values = entry && decodeExactly(entry.fragment.inputs, data);
  const action = values && entry.toAction(values, scope);
  // The sentence of an action with no `value` would leave that value out.
  if (action && (value === 0n || 'value' in action)) return action;
  return { kind: 'unreadable', to, value, data, isForAbis: target === 'other' && !entry };
}
