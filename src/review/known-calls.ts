/** The functions that a review can read, by selector. Each is read only in its one canonical encoding. */
import { AbiCoder, ParamType } from 'ethers/abi';
import { id } from 'ethers/hash';
import { sharedAddresses } from '../base/shared.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import { word, type Hex } from '../curve/bytes.js';
import { keccak, tag } from '../curve/hash.js';
import { PERMIT2 } from '../requests/permit.js';
import type { ModuleVersion } from '../requests/safe.js';
import { MAX_SIGNERS } from '../schemes/list.js';
import { standardParams } from '../schemes/params.js';
import type { Action, ModuleRule } from './actions.js';

/** The Safe that makes the calls, and the addresses of its two modules. */
export interface Caller {
  readonly safe: Hex;
  readonly modules: ReadonlyMap<Hex, ModuleVersion>;
}

type Target = 'token' | 'permit2' | 'safe' | `module${ModuleVersion}` | 'factory' | 'registry';
type Scope = Caller & { readonly to: Hex };

interface AbiValues extends Record<`uint${number}`, bigint> {
  address: Hex;
  bool: boolean;
  bytes: Hex;
  bytes32: Hex;
  'bytes32[]': readonly Hex[];
  '(uint256,bytes32[])[]': readonly (readonly [bigint, readonly Hex[]])[];
}
type AbiType = keyof AbiValues;
type Values<T extends readonly AbiType[]> = { [K in keyof T]: AbiValues[T[K]] };

/** Some contracts drop stray bits and bytes, and some revert. So the values must encode to the very same data. */
function decodeExactly(types: readonly ParamType[], data: string): unknown {
  const coder = AbiCoder.defaultAbiCoder();
  try {
    const values = coder.decode(types, data);
    return coder.encode(types, values) === data ? values : undefined;
  } catch {
    return undefined;
  }
}

function known<const T extends readonly AbiType[]>(
  name: string,
  types: T,
  toAction: (values: Values<T>, scope: Scope) => Action | undefined,
) {
  const parsed = types.map((type) => ParamType.from(type));
  const read = (data: string, scope: Scope) => {
    const values = decodeExactly(parsed, data) as Values<T> | undefined;
    return values && toAction(values, scope);
  };
  return [id(`${name}(${types.join()})`).slice(0, 10), read] as const;
}

const allowance = (name: string, kind: 'allow' | 'allowMore') =>
  known(name, ['address', 'uint256'], ([spender, amount], { to }) => ({ kind, token: to, spender, amount }));

const hookSetter = (name: string, hook: 'guard' | 'module guard' | 'fallback handler') =>
  known(name, ['address'], ([address]) => ({ kind: 'setHook', hook, address }));

function publishRoute(encoded: AbiValues['(uint256,bytes32[])[]']): Action | undefined {
  const steps = Array.from(encoded, ([quorum, keys]) => ({ quorum, keys: [...keys] }));
  const count = steps.flatMap(({ keys }) => keys).length;
  return count > 0 && count <= MAX_SIGNERS ? { kind: 'publishRoute', steps } : undefined;
}

/** A function of a module, whose action says which of the two is called. */
function rule<const T extends readonly AbiType[]>(
  name: string,
  types: T,
  toRule: (values: Values<T>, scope: Scope) => ModuleRule,
) {
  return known(name, types, (values, scope) => {
    const version = scope.modules.get(scope.to);
    return version && { ...toRule(values, scope), module: scope.to, version };
  });
}

const cancellation = (name: string) =>
  known(name, ['bytes32', 'uint256'], ([route, nonce], { to }) => ({
    kind: 'cancel',
    contract: to,
    route,
    nonce,
  }));

const OF_BOTH_MODULES = [
  rule('setRoute', ['bytes32'], ([route]) => ({ kind: 'setRoute', route })),
  rule('setLimit', ['bytes32', 'address', 'uint128', 'uint48'], ([route, token, amount, period]) => ({
    kind: 'setLimit',
    route,
    token,
    amount,
    period,
  })),
  rule('removeLimit', ['bytes32', 'address'], ([route, token]) => ({ kind: 'removeLimit', route, token })),
  rule('moveLimit', ['bytes32', 'address', 'bytes32'], ([route, token, newRoute]) => ({
    kind: 'moveLimit',
    route,
    token,
    newRoute,
  })),
  rule('setSubmitter', ['address', 'bool'], ([submitter, isAllowed]) => ({
    kind: 'setSubmitter',
    submitter,
    isAllowed,
  })),
  rule('setOpen', ['bool'], ([isOpen]) => ({ kind: 'setOpen', isOpen })),
  cancellation('cancel'),
];

const FUNCTIONS: Record<Target, ReturnType<typeof known>[]> = {
  token: [
    known('transfer', ['address', 'uint256'], ([to, amount], { to: token }) => ({
      kind: 'pay',
      token,
      to,
      amount,
    })),
    known('transferFrom', ['address', 'address', 'uint256'], ([from, to, amount], { to: token, safe }) =>
      from === safe
        ? { kind: 'pay', token, to, amount, isPulled: true }
        : { kind: 'move', token, from, to, amount },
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
      version: scope.modules.get(module),
    })),
    known('disableModule', ['address', 'address'], ([, module], scope) => ({
      kind: 'disableModule',
      module,
      version: scope.modules.get(module),
    })),
    hookSetter('setGuard', 'guard'),
    hookSetter('setModuleGuard', 'module guard'),
    hookSetter('setFallbackHandler', 'fallback handler'),
  ],
  module1: OF_BOTH_MODULES,
  module2: [
    ...OF_BOTH_MODULES,
    rule('setDelay', ['uint256'], ([delay]) => ({ kind: 'setDelay', delay })),
    rule('setGuardian', ['address', 'bool'], ([guardian, isAllowed]) => ({
      kind: 'setGuardian',
      guardian,
      isAllowed,
    })),
    rule('setPayee', ['address', 'bool'], ([payee, isAllowed]) => ({ kind: 'setPayee', payee, isAllowed })),
    rule('setOnlyPayees', ['bool'], ([onlyPayees]) => ({ kind: 'setOnlyPayees', onlyPayees })),
    rule('carrySpent', ['address'], ([from], { modules }) => ({
      kind: 'carrySpent',
      from,
      fromVersion: modules.get(from),
    })),
    ...(['pause', 'restart', 'reset'] as const).map((kind) => rule(kind, [], () => ({ kind }))),
    cancellation('veto'),
  ],
  factory: [known('createFor', ['address'], ([safe]) => ({ kind: 'createModule', safe }))],
  registry: [
    known('registerKey', ['bytes', 'address', 'bytes'], ([publicKey, controller]) => ({
      kind: 'registerKey',
      key: keccak(tag('key/approval'), standardParams.id, word(BigInt(controller)), publicKey),
      controller,
    })),
    known('revokeKey', ['bytes32'], ([key]) => ({ kind: 'revokeKey', key })),
    known('createRoute', ['bytes32[]'], ([keys]) => publishRoute(Array.from(keys, (key) => [1n, [key]]))),
    known('createQuorumRoute', ['(uint256,bytes32[])[]'], ([steps]) => publishRoute(steps)),
    known('refreshRoute', ['bytes32'], ([route]) => ({ kind: 'refreshRoute', route })),
  ],
};

/** A selector means something only at the right address: `setRoute` elsewhere could do anything. */
function targetOf({ to, safe, modules }: Scope): Target | undefined {
  if (to === safe) return 'safe';
  const version = modules.get(to);
  if (version) return `module${version}`;
  if (to === sharedAddresses.safeModule || to === sharedAddresses.safeModule2) return 'factory';
  if (to === sharedAddresses.registry) return 'registry';
  if (to === PERMIT2) return 'permit2';
  // As a token, the zero address would pass for the native coin.
  return to === ZERO_ADDRESS ? undefined : 'token';
}

/** @param data In lower case. */
export function readKnownCall(to: Hex, data: string, caller: Caller): Action | undefined {
  const scope = { ...caller, to };
  const target = targetOf(scope);
  const entry = target && FUNCTIONS[target].find(([selector]) => data.startsWith(selector));
  return entry?.[1](`0x${data.slice(10)}`, scope);
}
