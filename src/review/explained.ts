/** Whether a request's own sentences already tell their reader of an effect. */
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import type { Action, Administration } from './actions.js';
import type { Effect, Power } from './outcome.js';

/** An action, and the account that takes it. */
export interface Step {
  readonly action: Action;
  readonly sender: Hex;
}

/** The actions that are taken at once, inner ones included. A call that is only scheduled explains nothing. */
export function stepsOf(actions: readonly Action[], sender: Hex): Step[] {
  return actions.flatMap((action) => {
    // Of the functions that carry calls, those that run them are payable.
    const inner = 'inner' in action && 'value' in action ? action.inner : undefined;
    return [{ action, sender }, ...stepsOf(inner?.actions ?? [], inner?.relay?.address ?? sender)];
  });
}

/** What a step's sentence says will move. */
export function statedBy({ action, sender: from }: Step) {
  if (action.kind === 'pay') return { ...action, from };
  if (action.kind === 'move') return action;
  if (!('value' in action) || !action.value) return undefined;
  return {
    token: ZERO_ADDRESS,
    from,
    to: 'to' in action ? action.to : action.contract,
    amount: action.value,
  };
}

function explainsGrant(step: Step, effect: Extract<Effect, { spender: Hex }>): boolean {
  const { action, sender } = step;
  if (!('token' in action) || action.token !== effect.token) return false;
  const isPulled = action.kind === 'move' || (action.kind === 'pay' && action.isPulled === true);
  // Many tokens log what is left of the allowance that `transferFrom` uses.
  if (isPulled)
    return effect.kind === 'allowance' && effect.spender === sender && effect.owner === statedBy(step)?.from;
  if (!('spender' in action) || action.spender !== effect.spender || effect.owner !== sender) return false;
  switch (effect.kind) {
    case 'allowance':
      return action.kind === 'allowMore' || (action.kind === 'allow' && effect.amount <= action.amount);
    case 'permit2Allowance':
      return action.kind === 'allowByPermit2' && effect.amount <= action.amount;
    case 'itemAllowance':
      return action.kind === 'allow' && effect.id === action.amount;
    case 'operator':
      return action.kind === 'allowAll' && effect.isAllowed === action.isAllowed;
  }
}

function explainsItem(
  step: Step,
  { token, from, to, id, count }: Extract<Effect, { kind: 'item' }>,
): boolean {
  const sent = step.action.kind === 'sendItems' ? step.action : statedBy(step);
  if (sent?.token !== token || sent.from !== from || sent.to !== to) return false;
  // An NFT's `transferFrom` reads as a token's, with its number for the amount.
  const items = 'items' in sent ? sent.items : [{ id: sent.amount, count: 1n }];
  return items.some((item) => item.id === id && (item.count ?? 1n) === count);
}

/** A change of power that a sentence states. With no account, it is whoever had that power. */
type Claim = readonly [power: Power, contract: unknown, account: unknown, role?: bigint];

function claimsOfAdministration({ name, contract, args = [] }: Administration, sender: Hex): Claim[] {
  const [first, second] = args;
  switch (name) {
    case 'transferOwnership':
      return (['owner', 'nextOwner'] as const).map((power) => [power, contract, first]);
    case 'acceptOwnership':
      return [['owner', contract, sender]];
    case 'renounceOwnership':
      return [['owner', contract, ZERO_ADDRESS]];
    case 'grantRole':
      return [['role', contract, second, BigInt(first as Hex | bigint)]];
    case 'revokeRole':
    case 'renounceRole':
      return [['lostRole', contract, second, BigInt(first as Hex | bigint)]];
    case 'acceptDefaultAdminTransfer':
      return [
        ['role', contract, sender, 0n],
        ['lostRole', contract, undefined, 0n],
      ];
    case 'changeAdmin':
      return [['admin', contract, first]];
    case 'changeProxyAdmin':
      return [['admin', first, second]];
    default:
      return [];
  }
}

function claimsOf({ action, sender }: Step): Claim[] {
  switch (action.kind) {
    case 'administer':
      return claimsOfAdministration(action, sender);
    case 'upgrade':
      return [['implementation', action.contract, action.receiver]];
    case 'addOwner':
      return [['safeOwner', sender, action.owner]];
    case 'removeOwner':
      return [['lostSafeOwner', sender, action.owner]];
    case 'swapOwner':
      return [
        ['lostSafeOwner', sender, action.owner],
        ['safeOwner', sender, action.newOwner],
      ];
    case 'enableModule':
      return [['safeModule', sender, action.module]];
    default:
      return [];
  }
}

export function explains(step: Step, effect: Effect): boolean {
  if (effect.kind === 'item') return explainsItem(step, effect);
  if (effect.kind !== 'power') return explainsGrant(step, effect);
  return claimsOf(step).some(
    ([power, contract, account = effect.account, role]) =>
      power === effect.power &&
      contract === effect.contract &&
      account === effect.account &&
      role === effect.role,
  );
}
