/** What stands beside a headline: who pays, the memo, and which contract each symbol means. */
import { briefChain } from '../base/chains.js';
import { literal, quote } from '../base/text.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import { MAX_MEMO_LENGTH } from '../requests/calls.js';
import { executorNotes } from './executors.js';
import type { Facts } from './facts.js';
import { everyAction } from './nesting.js';
import type { Plan } from './plan.js';
import { decimalsOf, nameOf, showAddress, sourceOf, symbolOf, tokenInBook, whyUnasked } from './words.js';

/** Each token once, in the order of first use. The native coin is none. */
export function tokensOf(plans: readonly Plan[]): Hex[] {
  const uses = plans.flatMap((plan) => [...everyAction(plan), ...(plan.refund ? [plan.refund] : [])]);
  const tokens = new Set(uses.flatMap((use) => ('token' in use ? [use.token] : [])));
  return [...tokens].filter((token) => token !== ZERO_ADDRESS);
}

export const holderNote = ({ holder, address, chainId }: Plan, facts?: Facts) =>
  `From the ${holder} ${address ? showAddress(address, facts) : 'that signs'}, on ${briefChain(chainId)}.`;

export function tokenNotes(plan: Plan, facts?: Facts): string[] {
  return tokensOf([plan]).map((token) => {
    const [symbol, name] = [symbolOf(token, facts), nameOf(token, facts)];
    const listed = tokenInBook(token, facts)?.symbol;
    if (listed) return `The token ${token} is ${literal(listed)} in the team's book.`;
    const subject = `The token ${token}${name ? `, ${name} in ${sourceOf(token, facts)},` : ''}`;
    if (!facts?.tokens?.has(token))
      return `${subject} was not looked up${whyUnasked(facts)}. Its amounts are in its smallest units.`;
    const says = `${subject} ${symbol ? `calls itself ${symbol}` : 'gives no plain symbol'}.`;
    if (decimalsOf(token, plan.chainId, facts) !== undefined) return says;
    return `${says} It gives no decimals, so its amounts are in its smallest units, or are the numbers of NFTs.`;
  });
}

export const abiNotes = (plan: Plan, facts?: Facts): string[] =>
  everyAction(plan).some(({ kind }) => kind === 'named')
    ? [
        `The names of functions and arguments come from your own ABI${facts?.book ? " or the team's book" : ''}. Nothing shows that a contract does what a name says.`,
      ]
    : [];

/** A memo longer than the SDK would write is cut, so that it cannot push the rest out of sight. */
function memoNote(memo: string): string {
  const label = memo.length > MAX_MEMO_LENGTH ? "The start of the sender's memo" : "The sender's memo";
  return `${label}: ${quote(memo.slice(0, MAX_MEMO_LENGTH))}`;
}

export function notesOf(plan: Plan, facts?: Facts): string[] {
  const { memo, safeNonce } = plan;
  return [
    holderNote(plan, facts),
    ...(safeNonce === undefined ? [] : [`It is the Safe's own transaction, with nonce ${safeNonce}.`]),
    ...(memo ? [memoNote(memo)] : []),
    ...abiNotes(plan, facts),
    ...executorNotes(plan, facts),
    ...tokenNotes(plan, facts),
  ];
}
