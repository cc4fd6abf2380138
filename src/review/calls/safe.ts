/** The functions of a Safe, of its two modules, and of the shared module that deploys them. */
import type { ModuleRule } from '../actions.js';
import { known, type AbiType, type Scope, type Values } from './function.js';

const hookSetter = (name: string, hook: 'guard' | 'module guard' | 'fallback handler') =>
  known(name, ['address'], ([address]) => ({ kind: 'setHook', hook, address }));

/** A function of a module, whose action says which of the two is called. */
function rule<const T extends readonly AbiType[]>(
  name: string,
  types: T,
  toRule: (values: Values<T>, scope: Scope) => ModuleRule,
) {
  return known(name, types, (values, scope) => {
    const version = scope.modules?.get(scope.to);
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

export const OF_SAFE = [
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
    version: scope.modules?.get(module),
  })),
  known('disableModule', ['address', 'address'], ([, module], scope) => ({
    kind: 'disableModule',
    module,
    version: scope.modules?.get(module),
  })),
  hookSetter('setGuard', 'guard'),
  hookSetter('setModuleGuard', 'module guard'),
  hookSetter('setFallbackHandler', 'fallback handler'),
];

export const OF_BOTH_MODULES = [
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

export const OF_SECOND_MODULE = [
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
    fromVersion: modules?.get(from),
  })),
  ...(['pause', 'restart', 'reset'] as const).map((kind) => rule(kind, [], () => ({ kind }))),
  cancellation('veto'),
];

export const OF_FACTORY = [known('createFor', ['address'], ([safe]) => ({ kind: 'createModule', safe }))];
