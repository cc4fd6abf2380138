/** What would happen, in sentences, with a warning for whatever the request's own sentences do not explain. */
import type { Approval } from '../approval/approval.js';
import { IN_TERMINAL } from '../base/audience.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import { toHex, word, type Hex } from '../curve/bytes.js';
import { requestOf } from '../requests/kinds.js';
import { compareBalances, sizeOf, type Comparison } from './balances.js';
import { explains, stepsOf } from './explained.js';
import type { Facts } from './facts.js';
import { planOf, plansOf } from './meaning.js';
import { tokensOf } from './notes.js';
import type { Effect, Power, Success } from './outcome.js';
import type { Plan } from './plan.js';
import { warn, worstFirst, type Warning } from './warning.js';
import { counted, showAddress, showAmount, showCount, showToken, whyUnasked } from './words.js';

/** A contract can log without end, and must not push the rest of a review out of sight. */
const MAX_LINES = 20;
const MAX_WARNINGS = 8;
/** With more, those who receive what the request says are counted, as it lists them already. */
const MAX_PAYEES = 3;
const ROUTE_CHANGES: readonly string[] = ['replaceRoute', 'recoverRoute', 'replaceRecoveryRoute'];

export interface EffectsReading {
  readonly effects?: readonly string[];
  readonly notes: readonly string[];
  readonly warnings: readonly Warning[];
}

/** The words of one request. */
interface Voice {
  readonly who: (account: Hex) => string;
  readonly token: (token: Hex) => string;
  readonly sum: (amount: bigint, token: Hex) => string;
}

function voiceOf(plan: Plan, plans: readonly Plan[], facts?: Facts): Voice {
  const introduced = new Set([ZERO_ADDRESS, ...tokensOf(plans)]);
  // Any contract can call itself USDC, and the notes give the addresses only of the request's own tokens.
  const pinned = (text: string, token: Hex) =>
    introduced.has(token) || text.includes(token) ? text : `${text} (token ${token})`;
  return {
    who: (account) => (account === plan.address ? `the ${plan.holder}` : showAddress(account, facts)),
    token: (token) => pinned(showToken(token, plan.chainId, facts), token),
    sum: (amount, token) => pinned(showAmount(amount, token, plan.chainId, facts), token),
  };
}

/** Roles are hashes, or in an AccessManager small numbers. */
const showRole = (role = 0n) => (role < 2n ** 64n ? `${role}` : toHex(word(role)));

const POWERS: Record<Power, (contract: string, account: string, role: string) => string> = {
  owner: (contract, account) => `Ownership of ${contract} would pass to ${account}`,
  nextOwner: (contract, account) => `Ownership of ${contract} would be offered to ${account}`,
  admin: (contract, account) => `The admin of ${contract} would become ${account}`,
  implementation: (contract, account) => `The code of ${contract} would be replaced with that at ${account}`,
  beacon: (contract, account) => `The code of ${contract} would be chosen by the beacon ${account}`,
  role: (contract, account, role) => `Role ${role} at ${contract} would be given to ${account}`,
  lostRole: (contract, account, role) => `Role ${role} at ${contract} would be taken from ${account}`,
  safeOwner: (contract, account) => `The owners of ${contract} would gain ${account}`,
  lostSafeOwner: (contract, account) => `The owners of ${contract} would lose ${account}`,
  safeModule: (contract, account) => `Full control of ${contract} would go to the module ${account}`,
};

function effectSentence(effect: Effect, { who, token, sum }: Voice): string {
  if (effect.kind === 'power') {
    const account = effect.account === ZERO_ADDRESS ? 'nobody' : who(effect.account);
    return POWERS[effect.power](who(effect.contract), account, showRole(effect.role));
  }
  const name = token(effect.token);
  if (effect.kind === 'item') {
    const { id, count, from, to } = effect;
    const item = `${count === 1n ? 'Item' : `${showCount(count)} of item`} ${id} of ${name}`;
    if (from === ZERO_ADDRESS) return `${item} would be made for ${who(to)}`;
    return `${item} would leave ${who(from)}${to === ZERO_ADDRESS ? ' and be destroyed' : ` for ${who(to)}`}`;
  }
  const [spender, owner] = [who(effect.spender), who(effect.owner)];
  if (effect.kind === 'itemAllowance')
    return `Item ${effect.id} of ${name} could be taken from ${owner} by ${spender}`;
  if (effect.kind === 'operator')
    return `Every item of ${name} could ${effect.isAllowed ? '' : 'no longer '}be taken from ${owner} by ${spender}`;
  const isByPermit2 = effect.kind === 'permit2Allowance';
  const isLargest = effect.amount === 2n ** (isByPermit2 ? 160n : 256n) - 1n;
  const bound = isLargest ? `any amount of ${name}` : sum(effect.amount, effect.token);
  return `The allowance from ${owner} to ${spender}${isByPermit2 ? ', through Permit2,' : ''} would be set to ${bound}`;
}

const balanceSentence = ({ token, account, change, stated }: Comparison, { who, sum }: Voice) =>
  `${sum(sizeOf(change), token)} would ${(change || stated) < 0n ? 'leave' : 'arrive at'} ${who(account)}`;

const unsaid = (sentence: string) => `${sentence}, which the request does not say.`;

function balanceWarning(row: Comparison, holder: Hex, voice: Voice): Warning[] {
  const { token, account, change, stated } = row;
  const sentence = balanceSentence(row, voice);
  const rank = account === holder && change < stated ? 'control' : 'loss';
  if (stated === 0n || change * stated < 0n) return warn(rank, unsaid(sentence));
  const only = sizeOf(change) < sizeOf(stated) ? 'Only ' : '';
  return warn(rank, `${only}${sentence}, where the request says ${voice.sum(sizeOf(stated), token)}.`);
}

const effectRank = ({ kind }: Effect) => (kind === 'power' ? 'control' : kind === 'item' ? 'loss' : 'power');

function readSuccess(found: Success, plans: readonly Plan[], holder: Hex, voice: Voice): EffectsReading {
  const steps = plans.flatMap(({ actions }) => stepsOf(actions, holder));
  const isUnexplained = (effect: Effect) => !steps.some((step) => explains(step, effect));
  const items = found.effects.filter(({ kind }) => kind === 'item');
  const payments = steps.filter((step) => !items.some((item) => explains(step, item)));
  const rows = compareBalances(found.balances, payments, holder);

  const asStated = rows.filter(
    (row) => row.isExplained && row.account !== holder && row.change === row.stated,
  );
  const folded = new Set(asStated.length > MAX_PAYEES ? asStated : []);
  const ofBalances = (isOwn: boolean) =>
    rows
      .filter((row) => (row.account === holder) === isOwn && !folded.has(row))
      .map((row) => balanceSentence(row, voice));
  const accounts = counted(new Set([...folded].map(({ account }) => account)).size, 'account');
  const lines = [
    ...ofBalances(true),
    ...(folded.size > 0 ? [`The stated amounts would arrive in full, at ${accounts}`] : []),
    ...found.effects.map((effect) => effectSentence(effect, voice)),
    ...ofBalances(false),
  ];
  const warnings = [
    ...rows.filter((row) => !row.isExplained).flatMap((row) => balanceWarning(row, holder, voice)),
    ...found.effects
      .filter(isUnexplained)
      .flatMap((effect) => warn(effectRank(effect), unsaid(effectSentence(effect, voice)))),
  ];
  const more = lines.length - MAX_LINES;
  return {
    effects:
      lines.length > 0
        ? [...lines.slice(0, MAX_LINES), ...(more > 0 ? [`And ${counted(more, 'more change')}`] : [])]
        : ['No transfer, and no change of an allowance or of control, was seen'],
    notes: [
      `The effects are from a simulation${IN_TERMINAL ? ' on your RPC' : ''}. A contract can behave otherwise later.`,
      ...(found.isMeasured
        ? []
        : ["Some balances could not be read, so those amounts are the token's own word."]),
      ...(plans.some(({ refund }) => refund) ? ['The simulation leaves out the gas refund.'] : []),
    ],
    warnings: worstFew(warnings),
  };
}

function worstFew(warnings: readonly Warning[]): Warning[] {
  const distinct = new Map(warnings.map((warning) => [warning.text, warning]));
  const sorted = worstFirst([...distinct.values()]).flatMap((text) => distinct.get(text) ?? []);
  const next = sorted[MAX_WARNINGS];
  const rest = counted(sorted.length - MAX_WARNINGS, 'more effect');
  return next
    ? [...sorted.slice(0, MAX_WARNINGS), ...warn(next.rank, unsaid(`It would have ${rest}`))]
    : sorted;
}

/** Whether executing it runs code whose effects its own fields do not settle. */
export function runsCalls(approval: Approval): boolean {
  const plan = planOf(approval);
  if (!plan) return requestOf(approval).kind === 'ownStruct';
  return plan.holder !== 'account' && plan.actions.some(({ kind }) => !ROUTE_CHANGES.includes(kind));
}

const unchecked = (why: string) => ({ notes: [`Effects were not checked${why}.`], warnings: [] });

/** For one request, or for a batch's together. It only ever adds to a reading. */
export function readEffects(requests: readonly Approval[], facts?: Facts): EffectsReading {
  const { simulation } = facts ?? {};
  const isOfOthers = simulation && simulation.digests.join() !== requests.map(({ digest }) => digest).join();
  if (isOfOthers || !requests.some(runsCalls)) return { notes: [], warnings: [] };
  if (!simulation) return unchecked(whyUnasked(facts));
  if ('unchecked' in simulation) return unchecked(`, as ${simulation.unchecked}`);
  if ('failure' in simulation) {
    const text = `As things stand it would fail, so its effects are unknown: ${simulation.failure}.`;
    return { notes: [], warnings: warn('notice', text) };
  }
  const plans = plansOf(requests);
  const [plan] = plans;
  return plan?.address
    ? readSuccess(simulation, plans, plan.address, voiceOf(plan, plans, facts))
    : unchecked('');
}

/** The tokens that a simulation met, to be looked up. */
export const tokensMet = ({ balances, effects }: Success): Hex[] =>
  [...balances, ...effects].flatMap((each) => ('token' in each ? each.token : []));
