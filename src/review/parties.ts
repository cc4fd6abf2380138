/** Whether the payees and the tokens of a plan are what they seem. */
import { EXECUTOR_IMPLEMENTATION, sharedAddresses } from '../base/shared.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { PERMIT2 } from '../requests/permit.js';
import { moduleVersionAt } from '../requests/safe.js';
import type { Action } from './actions.js';
import { addressesIn } from './calls/arguments.js';
import type { Facts } from './facts.js';
import { everyAction } from './nesting.js';
import type { Plan } from './plan.js';
import { hasTwin, isAlike, isDisguised } from './symbols.js';
import { warn, type Warning } from './warning.js';
import { coinOf, decimalsOf, nameOf, showAddress, sourceOf, symbolOf, tokenInBook } from './words.js';

/** Hex digits shared at the two ends, in all. By chance, that is one pair of addresses in two million. */
const ALIKE_DIGITS = 6;
const DEAD_ENDS: readonly string[] = [...Object.values(sharedAddresses), EXECUTOR_IMPLEMENTATION, PERMIT2];

export const payeeOf = (action: Action) =>
  action.kind === 'pay' || action.kind === 'move' || action.kind === 'sendItems' ? action.to : undefined;

/** The contract whose code is trusted to move or allow no more than the sentence says. */
function tokenCalledBy(action: Action): Hex | undefined {
  const isCalled = payeeOf(action) !== undefined || 'spender' in action;
  return isCalled && 'token' in action && action.token !== ZERO_ADDRESS ? action.token : undefined;
}

/** @param tokens All that the request uses, which even a reader with no node knows to be tokens. */
export function payeeWarnings(
  action: Action,
  plan: Plan,
  tokens: ReadonlySet<Hex>,
  facts?: Facts,
): Warning[] {
  const payee = payeeOf(action);
  if (!payee) return [];
  const pays = (whom: string) => warn('loss', `pays ${whom}.`);
  if (payee === ZERO_ADDRESS) return pays('the empty address, 0x00…00, from which nothing comes back');
  if (payee === tokenCalledBy(action)) return pays("the token's own contract, where tokens are usually lost");
  const who = showAddress(payee, facts);
  if (tokens.has(payee) || facts?.payees?.get(payee)?.isToken)
    return pays(`${who}, which is itself a token. What is sent to a token is usually lost`);
  if (
    DEAD_ENDS.includes(payee) ||
    (plan.holder === 'Safe' && plan.address && moduleVersionAt(plan.address, payee))
  )
    return pays(`${who}, a contract that cannot pay anything out`);
  if (facts?.payees && !facts.payees.has(payee))
    return pays(`${who}, which was not looked up, as there are too many payees`);
  return [];
}

export function looksLike(a: string, b: string): boolean {
  // Setting this bit puts a hex letter in lower case, and leaves a digit as it is.
  const agree = (i: number) => (a.charCodeAt(i) | 0x20) === (b.charCodeAt(i) | 0x20);
  let [head, tail] = [0, 0];
  while (head < ALIKE_DIGITS && agree(2 + head)) head++;
  while (tail < ALIKE_DIGITS && agree(41 - tail)) tail++;
  return a !== b && head + tail >= ALIKE_DIGITS;
}

/** Whoever receives money or power by the action. */
export function receiverOf(action: Action): Hex | undefined {
  if ('spender' in action) return action.spender;
  if ('receiver' in action) return action.receiver;
  if ('newOwner' in action) return action.newOwner;
  if ('submitter' in action) return action.submitter;
  if ('guardian' in action) return action.guardian;
  if ('payee' in action) return action.payee;
  return action.kind === 'addOwner' ? action.owner : payeeOf(action);
}

/** People compare the ends of an address, so a thief grinds one whose ends match. */
function lookalike(address: Hex | undefined, plan: Plan, facts?: Facts): string | undefined {
  if (!address || address === ZERO_ADDRESS || nameOf(address, facts)) return undefined;
  for (const known of facts?.names?.keys() ?? []) {
    if (looksLike(address, known))
      return `looks like ${nameOf(known, facts)} in ${sourceOf(known, facts)}, but is not: that is ${known}`;
  }
  return plan.address && looksLike(address, plan.address)
    ? `looks like the ${plan.holder}'s own address, but is not`
    : undefined;
}

export function addressesOf(action: Action): (Hex | undefined)[] {
  if (action.kind === 'named') return [action.to, ...addressesIn(action.args)];
  return [receiverOf(action), 'words' in action ? action.contract : undefined];
}

export function lookalikeWarnings(action: Action, plan: Plan, facts?: Facts): Warning[] {
  return [...new Set(addressesOf(action))].flatMap((address) => {
    const likeness = lookalike(address, plan, facts);
    return likeness ? warn('loss', `names ${address}, which ${likeness}.`) : [];
  });
}

/** @param isCollection Whether it is only ever called as a collection of NFTs. */
function doubtOf(token: Hex, isCollection: boolean, plan: Plan, facts?: Facts): string | undefined {
  const likeness = lookalike(token, plan, facts);
  // With no answer from a node, the amounts are in raw units beside the whole address, and claim nothing.
  if (likeness || !facts?.tokens?.size) return likeness;
  const said = facts.tokens.get(token);
  if (!said) return 'was not looked up, as there are too many tokens';
  const listed = tokenInBook(token, facts);
  if (listed && listed.decimals !== said.decimals)
    return `has ${listed.decimals} decimals in the team's book, by which its amounts are shown, but gives your node ${said.decimals ?? 'none'}`;
  // Its symbol is not shown, and `sendItems` has its own verdict on decimals.
  if (isCollection) return undefined;
  if (!decimalsOf(token, plan.chainId, facts) && said.decimals !== 0)
    return 'gives your node no decimals. It may be an NFT, or no token at all, and the call could do something else';
  if (isDisguised(said.symbol)) return 'has a symbol with look-alike or invisible letters';

  const symbol = symbolOf(token, facts);
  if (symbol === undefined || nameOf(token, facts)) return undefined;
  const namesake = [...(facts.names ?? [])].find(([, name]) => isAlike(symbol, name));
  if (namesake)
    return `calls itself ${symbol}, but in ${sourceOf(namesake[0], facts)} that is ${namesake[0]}`;
  return hasTwin(symbol, coinOf(plan.chainId), facts)
    ? `calls itself ${symbol}, and so does the native coin or another token here. It may be a fake`
    : undefined;
}

/** Once for each token, however many calls use it. */
export function tokenWarnings(plan: Plan, facts?: Facts): Warning[] {
  const actions = everyAction(plan);
  const fungible = new Set(actions.filter(({ kind }) => kind !== 'sendItems').map(tokenCalledBy));
  return [...new Set(actions.map(tokenCalledBy))].flatMap((token) => {
    const doubt = token && doubtOf(token, !fungible.has(token), plan, facts);
    return doubt ? warn('loss', `The token ${token} ${doubt}.`) : [];
  });
}
