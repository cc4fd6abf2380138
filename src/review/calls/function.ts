/** A function that every review can read: its fragment, and the action that its arguments stand for. */
import { FunctionFragment } from 'ethers/abi';
import type { Hex } from '../../curve/bytes.js';
import type { SafeCall } from '../../requests/calls.js';
import type { ModuleVersion } from '../../requests/safe.js';
import type { Action, Inner, Relay } from '../actions.js';

export interface Caller {
  /** Whom the contract that is called sees as its caller. */
  readonly sender: Hex;
  /** The addresses of its two modules, if it is the Safe that the request is for. */
  readonly modules?: ReadonlyMap<Hex, ModuleVersion>;
}

export interface Scope extends Caller {
  readonly to: Hex;
  readonly value: bigint;
  /** Reads the calls that this one carries. With no relay, they keep its sender. */
  readonly open: (calls: readonly SafeCall[], relay?: Relay) => Inner;
}

interface Scalars extends Record<`uint${number}`, bigint>, Record<`bytes${number | ''}`, Hex> {
  address: Hex;
  bool: boolean;
  string: string;
  '(uint256,bytes32[])': readonly [bigint, readonly Hex[]];
}
export type AbiType = keyof Scalars | `${keyof Scalars}[]`;
type Value<T> = T extends `${infer Item}[]` ? readonly Value<Item>[] : Scalars[T & keyof Scalars];
export type Values<T extends readonly AbiType[]> = { [K in keyof T]: Value<T[K]> };

export interface KnownFunction {
  readonly fragment: FunctionFragment;
  readonly toAction: (values: readonly unknown[], scope: Scope) => Action | undefined;
}

export function known<const T extends readonly AbiType[]>(
  name: string,
  types: T,
  toAction: (values: Values<T>, scope: Scope) => Action | undefined,
): KnownFunction {
  const fragment = FunctionFragment.from(`${name}(${types.join()})`);
  return { fragment, toAction: (values, scope) => toAction(values as Values<T>, scope) };
}
