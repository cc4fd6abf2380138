/** A verdict on each kind of action. There is no default: only `UNDERSTOOD` lets one pass in silence. */
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import type { Refund } from '../requests/safe-transaction.js';
import type { Action, Administration, Allowance, ItemTransfer } from './actions.js';
import { namedVerdict, rivalWarnings } from './calls/named.js';
import { cancellationVerdict } from './cancelled.js';
import { executorWarnings } from './executors.js';
import type { Facts } from './facts.js';
import { everyCall } from './nesting.js';
import { lookalikeWarnings, payeeWarnings, tokenWarnings } from './parties.js';
import type { Plan } from './plan.js';
import { MAX_DELAY } from './rules.js';
import { showKey, showRoute } from './signers.js';
import { prefixed, UNDERSTOOD, warn, type Warning } from './warning.js';
import { counted, decimalsOf, showAddress, showAmount, showCount, showPeriod, showToken } from './words.js';

/** Each text goes on from a subject, such as "Call 2". */
type Verdict<A> = (action: A, plan: Plan, facts?: Facts) => readonly Warning[];

/** Any amount that large is more than there is, and tokens that count in 96 bits take their largest as endless. */
const isUnlimited = (amount: bigint) => amount >= 2n ** 128n - 1n || amount === 2n ** 96n - 1n;

const unlimited: Verdict<{ spender: Hex; token: Hex }> = ({ spender, token }, { holder, chainId }, facts) =>
  warn(
    'control',
    `is an unlimited allowance: ${showAddress(spender, facts)} could take all of the ${holder}'s holding of ${showToken(token, chainId, facts)}.`,
  );

const allowance: Verdict<Allowance> = (action, plan, facts) => {
  const { spender, token, amount } = action;
  if (isUnlimited(amount)) return unlimited(action, plan, facts);
  // Zero grants nothing, except to an NFT, which takes it for the number of an item.
  if (amount === 0n && decimalsOf(token, plan.chainId, facts)) return UNDERSTOOD;
  return warn(
    'power',
    `is an allowance: ${showAddress(spender, facts)} could take ${showAmount(amount, token, plan.chainId, facts)} later, with no further approval.`,
  );
};

function signersOf(route: Hex, facts?: Facts): string {
  const doubt = facts?.routes?.has(route) ? '' : ' Check who they are against your own copy of that route.';
  return `the signers of route ${showRoute(route, facts)}.${doubt}`;
}

const mainRoute: Verdict<{ route: Hex }> = ({ route }, { holder }, facts) =>
  warn('control', `hands all that the ${holder} holds to ${signersOf(route, facts)}`);

const HOUR = 3600n;

const limit: Verdict<Action & { kind: 'setLimit' }> = (
  { route, token, amount, period },
  { chainId },
  facts,
) => {
  const show = (units: bigint) => showAmount(units, token, chainId, facts);
  const grant = warn(
    'power',
    `hands ${show(amount)} in ${showPeriod(period)}, again and again, to ${signersOf(route, facts)}`,
  );
  // "1m" is a minute, and is often typed for a month. The module refuses a period of zero.
  if (period === 0n || period >= HOUR) return grant;
  const daily = show((amount * 24n * HOUR) / period);
  return [
    ...grant,
    ...warn('control', `has a period of under an hour, so its limit comes to about ${daily} a day.`),
  ];
};

const controls = (change: string) => warn('control', `changes who controls the Safe: ${change}.`);
const enough = (threshold: bigint) =>
  `any ${showCount(threshold)} of ${threshold === 1n ? 'the owners, alone,' : 'the owners'} could then take everything`;

const switchesSecond = ({ actions }: Plan, kind: 'enableModule' | 'disableModule') =>
  actions.some((each) => each.kind === kind && each.version === 2);

const enabling: Verdict<Action & { kind: 'enableModule' }> = (action, { actions }, facts) => {
  const module = showAddress(action.module, facts);
  if (!action.version) return controls(`${module} could take everything, without the owners`);
  const grant = controls(`the routes of its module, ${module}, can then pay without the owners`);
  if (action.version === 1)
    return [
      ...grant,
      ...warn(
        'control',
        'switches on the first module, which has no wait and no pause. Its old approvals work again.',
      ),
    ];
  if (actions.slice(0, actions.indexOf(action)).some(({ kind }) => kind === 'reset')) return grant;
  return [
    ...grant,
    ...warn(
      'control',
      'does not clear the module first. Rules that another module put there, and old approvals, would start to apply.',
    ),
  ];
};

const delay: Verdict<{ delay: bigint }> = ({ delay: seconds }, { address }, facts) => {
  if (seconds > MAX_DELAY)
    return warn('notice', 'is a wait of over 30 days. The module refuses that, so it will fail.');
  const now = address && facts?.delays?.get(address);
  if (seconds >= (now ?? MAX_DELAY)) return UNDERSTOOD;
  if (seconds === 0n)
    return warn('control', 'leaves no wait: the main route could move everything before anyone can stop it.');
  return warn(
    'power',
    now === undefined
      ? `shortens the wait if it is now over ${showPeriod(seconds)}, also for what is queued.`
      : `shortens the wait from ${showPeriod(BigInt(now))} to ${showPeriod(seconds)}, also for what is queued.`,
  );
};

/** One warning stands for all that a plan lists, so that an address book buries no other. */
const listing: Verdict<Action & { kind: 'setPayee' }> = (action, { actions }, facts) => {
  const added = actions.filter((each) => each.kind === 'setPayee' && each.isAllowed);
  if (action !== added[0]) return UNDERSTOOD;
  const more = added.length > 1 ? `, and later calls add ${counted(added.length - 1, 'more payee')}` : '';
  return warn('power', `lets lighter routes pay ${showAddress(action.payee, facts)}${more}.`);
};

const sendItems: Verdict<ItemTransfer> = ({ token, from, data, isOwn }, { chainId }, facts) => [
  ...(isOwn ? [] : warn('power', `sends what belongs to ${showAddress(from, facts)}.`)),
  ...(data === '0x'
    ? []
    : warn(
        'control',
        'hands its receiver bytes that cannot be read. They could tell it to do anything with what it gets.',
      )),
  ...(decimalsOf(token, chainId, facts)
    ? warn('loss', "is to a token with decimals, which may take the NFT's number for an amount.")
    : []),
];

const administration: Verdict<Administration> = ({ words }, _, facts) => words(facts).warnings;

const HOOKS = {
  guard: "can block every transaction of the Safe's owners, for good",
  'module guard': "can block every transaction of the Safe's modules",
  'fallback handler': 'can sign in the name of the Safe, and so give its tokens away',
};

const VERDICTS: { readonly [K in Action['kind']]: Verdict<Action & { kind: K }> } = {
  pay: ({ isPulled }) =>
    isPulled
      ? warn('power', 'uses transferFrom, as an NFT does. Its amount may be the number of an item.')
      : UNDERSTOOD,
  move: ({ from, isInner }, { holder }, facts) =>
    warn(
      'power',
      `spends what belongs to ${showAddress(from, facts)}${isInner ? '' : `, out of an allowance that the ${holder} was given`}. It is in no total.`,
    ),
  sendItems,

  allow: allowance,
  allowMore: allowance,
  allowByPermit2: allowance,
  allowOnce: allowance,
  allowAll: (action, plan, facts) => (action.isAllowed ? unlimited(action, plan, facts) : UNDERSTOOD),

  addOwner: ({ owner, threshold }, _, facts) =>
    controls(`${showAddress(owner, facts)} becomes an owner, and ${enough(threshold)}`),
  removeOwner: ({ owner, threshold }, _, facts) =>
    controls(`${showAddress(owner, facts)} is no longer an owner, and ${enough(threshold)}`),
  swapOwner: ({ owner, newOwner }, _, facts) =>
    controls(`${showAddress(newOwner, facts)} becomes an owner, in place of ${showAddress(owner, facts)}`),
  changeThreshold: ({ threshold }) => controls(enough(threshold)),
  enableModule: enabling,
  disableModule: ({ module }, _, facts) =>
    warn('power', `stops the module ${showAddress(module, facts)}, and all that relies on it.`),
  setHook: ({ hook, address }, _, facts) =>
    address === ZERO_ADDRESS
      ? warn('power', `removes the Safe's ${hook}, and whatever it checks.`)
      : controls(`as its ${hook}, ${showAddress(address, facts)} ${HOOKS[hook]}`),

  // A module can do nothing until it is switched on.
  createModule: () => UNDERSTOOD,
  setRoute: mainRoute,
  setLimit: limit,
  moveLimit: ({ token, newRoute }, { chainId }, facts) =>
    warn('power', `hands a limit for ${showToken(token, chainId, facts)} to ${signersOf(newRoute, facts)}`),
  removeLimit: () => UNDERSTOOD,
  setSubmitter: ({ submitter, isAllowed }, _, facts) =>
    isAllowed
      ? warn('power', `lets ${showAddress(submitter, facts)} execute any signed approval, without an owner.`)
      : UNDERSTOOD,
  setOpen: ({ isOpen }) =>
    isOpen
      ? warn('power', "lets anyone execute a signed approval, so a route's keys alone can pay.")
      : UNDERSTOOD,
  setDelay: delay,
  setGuardian: ({ guardian, isAllowed }, _, facts) =>
    warn(
      'power',
      isAllowed
        ? `lets ${showAddress(guardian, facts)} alone cancel any approval, and pause the module.`
        : `removes a safeguard: ${showAddress(guardian, facts)} can no longer cancel or pause, unless it is an owner.`,
    ),
  setPayee: listing,
  setOnlyPayees: ({ onlyPayees }) =>
    onlyPayees
      ? UNDERSTOOD
      : warn('power', 'switches the list of payees off, so lighter routes can pay anyone.'),
  carrySpent: ({ from, fromVersion }, _, facts) =>
    fromVersion
      ? UNDERSTOOD
      : warn(
          'power',
          `lets ${showAddress(from, facts)}, which is not this Safe's module, use up each limit or start it afresh.`,
        ),
  pause: () =>
    warn('power', 'stops every route until the owners restart, which voids every outstanding approval.'),
  restart: () => warn('power', 'ends any pause. What was signed before it can never be executed.'),
  // Only a module that is off can be switched on, and then no rule of it was in force.
  reset: (_, plan) =>
    switchesSecond(plan, 'enableModule') && !switchesSecond(plan, 'disableModule')
      ? UNDERSTOOD
      : warn(
          'control',
          'ends any pause, and drops the wait, the guardians and the list of payees, unless later calls set them again.',
        ),
  cancel: (action, { chainId }, facts) => cancellationVerdict({ ...action, chainId }, facts),

  replaceRoute: mainRoute,
  recoverRoute: mainRoute,
  replaceRecoveryRoute: ({ route }, _, facts) =>
    warn('control', `hands the power to replace the main route to ${signersOf(route, facts)}`),

  // Anyone may make these three calls, and they give nobody any power.
  registerKey: () => UNDERSTOOD,
  publishRoute: () => UNDERSTOOD,
  refreshRoute: () => UNDERSTOOD,
  revokeKey: ({ key }, _, facts) =>
    warn('power', `cannot be undone. Every route that needs the key ${showKey(key, facts)} stops working.`),

  administer: administration,
  upgrade: administration,
  relay: administration,
  named: (action, _, facts) => namedVerdict(action, facts),

  unreadable: (action, { holder }) => [
    ...warn(
      'control',
      `cannot be read. It could do anything that the ${holder} can: sign only if you know what its data means.`,
    ),
    ...rivalWarnings(action),
  ],
  unopened: ({ count }, { holder }) =>
    warn(
      'control',
      `stands for ${counted(count, 'call')}, nested too deeply or past too many others to be read. That could do anything that the ${holder} can.`,
    ),
  delegatecall: () =>
    warn(
      'control',
      "is a delegatecall to code that is not Safe's own MultiSend. Whatever its data says, it could take everything and replace the owners.",
    ),
  forbidden: (_, { holder }) =>
    warn(
      'notice',
      `is to ${holder === 'Safe' ? 'the Safe, the contract that holds its rules,' : 'the executor itself'} or the empty address. That is refused, so the whole approval will fail.`,
    ),
};

const refundWarnings: Verdict<Refund> = ({ token, receiver, price, baseGas }, { chainId }, facts) => {
  const who = receiver === ZERO_ADDRESS ? 'whoever sends it' : showAddress(receiver, facts);
  return warn(
    'control',
    `The Safe also pays a gas refund to ${who}, which is in no total: up to ${showAmount(price, token, chainId, facts)} for each unit of gas used, and for ${showCount(baseGas)} units more.`,
  );
};

/** @param tokens All that the request uses, or its whole batch. */
export function warningsOf(plan: Plan, tokens: ReadonlySet<Hex>, facts?: Facts): Warning[] {
  const { refund, holder, caveats = [] } = plan;
  const noun = holder === 'account' ? 'Item' : 'Call';
  return [
    ...everyCall(plan, noun).flatMap(({ action, label, relay }) =>
      prefixed(label, [
        ...(VERDICTS[action.kind] as Verdict<Action>)(
          action,
          relay ? { ...plan, holder: relay.name, address: relay.address } : plan,
          facts,
        ),
        ...payeeWarnings(action, plan, tokens, facts),
        ...lookalikeWarnings(action, plan, facts),
      ]),
    ),
    ...(refund ? refundWarnings(refund, plan, facts) : []),
    ...tokenWarnings(plan, facts),
    ...executorWarnings(plan, facts),
    ...caveats,
  ];
}
