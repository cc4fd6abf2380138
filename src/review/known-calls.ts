/** The functions that a review can read, by selector. Each is read only in its one canonical encoding. */
import { getAddress } from 'ethers/address';
import { id } from 'ethers/hash';
import { sharedAddresses } from '../base/shared.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import type { Action } from './actions.js';

const PERMIT2 = '0x000000000022D473030F116dDEE9F6B43aC78BA3';

/** The Safe that makes the calls, and the address of its module. */
export interface Caller {
  readonly safe: Hex;
  readonly module: Hex;
}

type Target = 'token' | 'permit2' | 'safe' | 'module' | 'factory';
type Scope = Caller & { readonly to: Hex };

const BITS = { address: 160, bool: 1, bytes32: 256, uint48: 48, uint128: 128, uint160: 160, uint256: 256 };
type AbiType = keyof typeof BITS;
type Value<T> = T extends 'address' | 'bytes32' ? Hex : T extends 'bool' ? boolean : bigint;
type Values<T extends readonly AbiType[]> = { [K in keyof T]: Value<T[K]> };

function readWord(digits: string, type: AbiType): Value<AbiType> | undefined {
  const integer = BigInt(`0x${digits}`);
  // Some contracts drop bits that do not fit, and some revert.
  if (integer >> BigInt(BITS[type]) !== 0n) return undefined;
  if (type === 'address') return getAddress(`0x${digits.slice(24)}`) as Hex;
  if (type === 'bytes32') return `0x${digits}`;
  return type === 'bool' ? integer === 1n : integer;
}

function known<const T extends readonly AbiType[]>(
  name: string,
  types: T,
  toAction: (values: Values<T>, scope: Scope) => Action | undefined,
) {
  const read = (words: string, scope: Scope) => {
    if (words.length !== 64 * types.length) return undefined;
    const values = types.map((type, i) => readWord(words.slice(64 * i, 64 * (i + 1)), type));
    return values.includes(undefined) ? undefined : toAction(values as Values<T>, scope);
  };
  return [id(`${name}(${types.join()})`).slice(0, 10), read] as const;
}

const allowance = (name: string, kind: 'allow' | 'allowMore') =>
  known(name, ['address', 'uint256'], ([spender, amount], { to }) => ({ kind, token: to, spender, amount }));

const hookSetter = (name: string, hook: 'guard' | 'module guard' | 'fallback handler') =>
  known(name, ['address'], ([address]) => ({ kind: 'setHook', hook, address }));

const FUNCTIONS: Record<Target, ReturnType<typeof known>[]> = {
  token: [
    known('transfer', ['address', 'uint256'], ([to, amount], { to: token }) => ({
      kind: 'pay',
      token,
      to,
      amount,
    })),
    known('transferFrom', ['address', 'address', 'uint256'], ([from, to, amount], { to: token, safe }) =>
      from === safe ? { kind: 'pay', token, to, amount } : { kind: 'move', token, from, to, amount },
    ),
    allowance('approve', 'allow'),
    allowance('increaseAllowance', 'allowMore'),
    known('setApprovalForAll', ['address', 'bool'], ([spender, isAllowed], { to: token }) => ({
      kind: 'allowAll',
      token,
      spender,
      isAllowed,
    })),
  ],
  permit2: [
    known('approve', ['address', 'address', 'uint160', 'uint48'], ([token, spender, amount, expiry]) =>
      token === ZERO_ADDRESS ? undefined : { kind: 'allowByPermit2', token, spender, amount, expiry },
    ),
  ],
  safe: [
    known('addOwnerWithThreshold', ['address', 'uint256'], ([owner, threshold]) => ({
      kind: 'addOwner',
      owner,
      threshold,
    })),
    known('removeOwner', ['address', 'address', 'uint256'], ([, owner, threshold]) => ({
      kind: 'removeOwner',
      owner,
      threshold,
    })),
    known('swapOwner', ['address', 'address', 'address'], ([, owner, newOwner]) => ({
      kind: 'swapOwner',
      owner,
      newOwner,
    })),
    known('changeThreshold', ['uint256'], ([threshold]) => ({ kind: 'changeThreshold', threshold })),
    known('enableModule', ['address'], ([module], scope) => ({
      kind: 'enableModule',
      module,
      isOurs: module === scope.module,
    })),
    known('disableModule', ['address', 'address'], ([, module], scope) => ({
      kind: 'disableModule',
      module,
      isOurs: module === scope.module,
    })),
    hookSetter('setGuard', 'guard'),
    hookSetter('setModuleGuard', 'module guard'),
    hookSetter('setFallbackHandler', 'fallback handler'),
  ],
  module: [
    known('setRoute', ['bytes32'], ([route]) => ({ kind: 'setRoute', route })),
    known('setLimit', ['bytes32', 'address', 'uint128', 'uint48'], ([route, token, amount, period]) => ({
      kind: 'setLimit',
      route,
      token,
      amount,
      period,
    })),
    known('removeLimit', ['bytes32', 'address'], ([route, token]) => ({ kind: 'removeLimit', route, token })),
    known('moveLimit', ['bytes32', 'address', 'bytes32'], ([route, token, newRoute]) => ({
      kind: 'moveLimit',
      route,
      token,
      newRoute,
    })),
    known('setSubmitter', ['address', 'bool'], ([submitter, isAllowed]) => ({
      kind: 'setSubmitter',
      submitter,
      isAllowed,
    })),
    known('setOpen', ['bool'], ([isOpen]) => ({ kind: 'setOpen', isOpen })),
    known('cancel', ['bytes32', 'uint256'], ([route, nonce]) => ({ kind: 'cancel', route, nonce })),
  ],
  factory: [known('createFor', ['address'], ([safe]) => ({ kind: 'createModule', safe }))],
};

/** A selector means something only at the right address: `setRoute` elsewhere could do anything. */
function targetOf({ to, safe, module }: Scope): Target | undefined {
  if (to === safe) return 'safe';
  if (to === module) return 'module';
  if (to === sharedAddresses.safeModule) return 'factory';
  if (to === PERMIT2) return 'permit2';
  // As a token, the zero address would pass for the native coin.
  return to === ZERO_ADDRESS ? undefined : 'token';
}

/** @param data In lower case. */
export function readKnownCall(to: Hex, data: string, caller: Caller): Action | undefined {
  const scope = { ...caller, to };
  const target = targetOf(scope);
  const entry = target && FUNCTIONS[target].find(([selector]) => data.startsWith(selector));
  return entry?.[1](data.slice(10), scope);
}
