/**
 * Calls that only the reader's ABIs can read. A selector fixes a function's name and types, but not the names of
 * its arguments, nor what the contract does. So an ABI gets only what we know nothing of.
 */
import { FunctionFragment, type ParamType } from 'ethers/abi';
import type { Action, NamedCall, Unreadable } from '../actions.js';
import type { Facts } from '../facts.js';
import { warn, type Warning } from '../warning.js';
import { listedFew, showAddress } from '../words.js';
import { addressesIn, argumentsOf, everyArgument, isCut } from './arguments.js';
import { decodeExactly, selectorOf } from './encoding.js';
import { knownSignature } from './known.js';

const POWER =
  /admin|allow|approv|authori|beacon|controller|delegat|exec|govern|grant|guard|handler|implementation|keeper|manager|minter|module|operator|owner|pauser|permi|role|route|signer|spender|upgrade|whitelist/i;
const HASH = /digest|hash|root/i;

/** Every name among these parameters, in order. `_amount` and `amount` are one name. */
const namesIn = (types: readonly ParamType[]): string[] =>
  types.flatMap((type) => [
    type.name.replaceAll('_', '').toLowerCase(),
    ...namesIn(type.isArray() ? [type.arrayChildren] : (type.components ?? [])),
  ]);

/**
 * The fragment that has every name that any of them gives, if there is one. Other names are a disagreement:
 * `(min, max)` and `(max, min)` read the same data in opposite ways.
 */
function fullest(fragments: readonly FunctionFragment[]): FunctionFragment | undefined {
  const namings = fragments.map(({ inputs }) => namesIn(inputs));
  const covers = (names: string[]) =>
    namings.every((other) => other.every((name, i) => !name || name === names[i]));
  return fragments[namings.findIndex(covers)];
}

const distinct = (fragments: readonly FunctionFragment[], show: (fragment: FunctionFragment) => string) => [
  ...new Set(fragments.map(show)),
];
const withNames = ({ name, inputs }: FunctionFragment) =>
  `${name}(${inputs.map((input) => input.format('full')).join(', ')})`;

function nameCall(call: Unreadable, facts: Facts): Action {
  const { to, value, data, isForAbis } = call;
  const selector = selectorOf(data);
  const fragments =
    (isForAbis && (facts.functions?.get(selector) ?? facts.bookFunctions?.get(to)?.get(selector))) || [];
  const signatures = distinct(fragments, (fragment) => fragment.format());
  if (signatures.length > 1) return { ...call, rivals: signatures };
  const [signature] = signatures;
  // Another name for `enableModule`, say, would hide what it does to someone's Safe.
  if (!signature || signature !== (knownSignature(selector) ?? signature)) return call;

  const agreed = fullest(fragments);
  const { name, inputs } = agreed ?? FunctionFragment.from(signature);
  const values = decodeExactly(inputs, data);
  if (!values) return call;
  const rivals = agreed ? undefined : distinct(fragments, withNames);
  return { kind: 'named', to, value, name, args: argumentsOf(inputs, values), rivals };
}

/** The same actions, with each call that the reader's ABIs, or else the book's ABI of its target, can read given its name. */
export function withNamedCalls(actions: readonly Action[], facts: Facts): Action[] {
  return actions.map((action) => {
    if (action.kind === 'unreadable') return nameCall(action, facts);
    if (!('inner' in action) || !action.inner) return action;
    return {
      ...action,
      inner: { ...action.inner, actions: withNamedCalls(action.inner.actions, facts) },
    };
  });
}

export const rivalWarnings = ({ rivals }: NamedCall | Unreadable): Warning[] =>
  rivals
    ? warn(
        'control',
        `has a selector on which your ABIs disagree: ${listedFew(rivals)}. Give only this contract's ABI.`,
      )
    : [];

function powerWarnings({ name, args }: NamedCall, facts?: Facts): Warning[] {
  const all = everyArgument(args);
  const isPowerful = POWER.test(name);
  const receivers = addressesIn(
    all.filter(({ type, path }) => type === 'address' && (isPowerful || POWER.test(path))),
  );
  // A role, a route and the like go by an id.
  if (receivers.length === 0 && !(isPowerful && all.some(({ type }) => type === 'bytes32'))) return [];
  const whom = listedFew([...new Set(receivers)].map((address) => showAddress(address, facts)));
  return warn(
    'power',
    `may hand over a power${whom && ` to ${whom}`}, going by its names. How much, only the contract's code can show.`,
  );
}

export function namedVerdict(call: NamedCall, facts?: Facts): Warning[] {
  const opaque = everyArgument(call.args)
    .filter(({ type, value, path }) =>
      type === 'bytes' ? value !== '0x' : type === 'bytes32' && HASH.test(`${call.name} ${path}`),
    )
    .map(({ path }) => path);
  return [
    ...rivalWarnings(call),
    ...(opaque.length > 0
      ? warn(
          'control',
          `carries bytes that cannot be read, in ${listedFew(opaque)}. They could stand for anything, another call included.`,
        )
      : []),
    ...(isCut(call.args)
      ? warn('control', 'is too long to be shown in full. What is left out could be anything.')
      : []),
    ...powerWarnings(call, facts),
  ];
}
