/** One sentence for each action. */
import { excerpt } from '../base/text.js';
import { ZERO_ADDRESS } from '../curve/address.js';
import type { Hex } from '../curve/bytes.js';
import type { Action, Allowance, ItemTransfer, ModuleRule, RuleChange } from './actions.js';
import { lineOf } from './calls/arguments.js';
import { whatItCancels } from './cancelled.js';
import type { Facts } from './facts.js';
import { showKey, showRoute, showSteps } from './signers.js';
import { counted, showAddress, showAmount, showCount, showPeriod, showTime, showToken } from './words.js';

function allowanceSentence(action: Allowance, chainId: string, facts?: Facts): string {
  const { kind, token, amount, expiry } = action;
  const [spender, name] = [showAddress(action.spender, facts), showToken(token, chainId, facts)];
  const isLargest = amount === 2n ** (kind === 'allowByPermit2' ? 160n : 256n) - 1n;
  const sum = showAmount(amount, token, chainId, facts);
  const bound = isLargest ? `any amount of ${name}` : `up to ${sum}`;
  if (kind === 'allowMore') return `Let ${spender} spend a further ${sum}`;
  if (kind === 'allowOnce') return `Let ${spender} take ${bound} once, through Permit2`;
  // Zero is no exception: to an NFT, `approve` with zero hands over the item of that number.
  const sentence = `Let ${spender} spend ${bound}`;
  if (expiry === undefined) return sentence;
  return `${sentence} through Permit2 (expires: ${expiry === 0n ? 'after that block' : showTime(expiry)})`;
}

const OWN_MODULES = { 1: "this Safe's first OrderedSafeModule,", 2: "this Safe's OrderedSafeModule," };

function ruleSentence(action: RuleChange, facts?: Facts): string {
  const who = (address: Hex) => showAddress(address, facts);
  const route = (id: Hex) => showRoute(id, facts);
  switch (action.kind) {
    case 'addOwner':
      return `Add ${who(action.owner)} as an owner, and set the threshold to ${showCount(action.threshold)}`;
    case 'removeOwner':
      return `Remove the owner ${who(action.owner)}, and set the threshold to ${showCount(action.threshold)}`;
    case 'swapOwner':
      return `Replace the owner ${who(action.owner)} with ${who(action.newOwner)}`;
    case 'changeThreshold':
      return `Set the owners' threshold to ${showCount(action.threshold)}`;
    case 'enableModule':
      return action.version
        ? `Switch on ${OWN_MODULES[action.version]} ${who(action.module)}`
        : `Give the module ${who(action.module)} full control of the Safe`;
    case 'disableModule':
      return `Switch off ${action.version ? OWN_MODULES[action.version] : 'the module'} ${who(action.module)}`;
    case 'setHook':
      return action.address === ZERO_ADDRESS
        ? `Remove the Safe's ${action.hook}`
        : `Make ${who(action.address)} the Safe's ${action.hook}`;
    case 'createModule':
      return `Deploy the OrderedSafeModule of the Safe ${who(action.safe)}`;
    case 'replaceRoute':
      return `Replace the main route with ${route(action.route)}`;
    case 'recoverRoute':
      return `Replace the main route with ${route(action.route)}, by recovery`;
    case 'replaceRecoveryRoute':
      return `Replace the recovery route with ${route(action.route)}`;
  }
}

function moduleSentence(action: ModuleRule, chainId: string, facts?: Facts): string {
  const who = (address: Hex) => showAddress(address, facts);
  const route = (id: Hex) => showRoute(id, facts);
  switch (action.kind) {
    case 'setRoute':
      return `Make ${route(action.route)} the main route`;
    case 'setLimit':
      return `Let route ${route(action.route)} pay up to ${showAmount(action.amount, action.token, chainId, facts)} in ${showPeriod(action.period)}`;
    case 'removeLimit':
      return `Stop route ${route(action.route)} from paying ${showToken(action.token, chainId, facts)}`;
    case 'moveLimit':
      return `Hand the limit for ${showToken(action.token, chainId, facts)} from route ${route(action.route)} to route ${route(action.newRoute)}`;
    case 'setSubmitter':
      return action.isAllowed
        ? `Let ${who(action.submitter)} submit approvals`
        : `Take ${who(action.submitter)} off the named submitters`;
    case 'setOpen':
      return `Let ${action.isOpen ? 'anyone' : 'only owners and named submitters'} submit approvals`;
    case 'setDelay':
      return action.delay === 0n
        ? "Let the main route's approvals be executed with no wait"
        : `Make the main route's approvals wait ${showPeriod(action.delay)}`;
    case 'setGuardian':
      return action.isAllowed
        ? `Make ${who(action.guardian)} a guardian`
        : `Take ${who(action.guardian)} off the named guardians`;
    case 'setPayee':
      return action.isAllowed
        ? `Put ${who(action.payee)} on the list of payees`
        : `Take ${who(action.payee)} off the list of payees`;
    case 'setOnlyPayees':
      return `Let lighter routes pay ${action.onlyPayees ? 'only the listed payees' : 'anyone'}`;
    case 'carrySpent': {
      const where = action.fromVersion
        ? { 1: 'in the first module', 2: 'before the rules were cleared' }[action.fromVersion]
        : `at ${who(action.from)}`;
      return `Count against each limit what was spent of it ${where}`;
    }
    case 'pause':
      return 'Pause the module';
    case 'restart':
      return 'Restart the module, which voids every outstanding approval';
    case 'reset':
      return "Clear all the module's rules, and void every outstanding approval";
  }
}

export const showItem = ({ id, count }: ItemTransfer['items'][number]) =>
  `${count === undefined ? '' : `${showCount(count)} of `}NFT #${id}`;

export function sentenceOf(action: Action, chainId: string, facts?: Facts): string {
  const who = (address: Hex) => showAddress(address, facts);
  const route = (id: Hex) => showRoute(id, facts);
  const sum = (amount: bigint, token: Hex) => showAmount(amount, token, chainId, facts);
  const sent = 'value' in action && action.value ? `, and send it ${sum(action.value, ZERO_ADDRESS)}` : '';
  switch (action.kind) {
    case 'pay':
      return `Pay ${sum(action.amount, action.token)} to ${who(action.to)}`;
    case 'move':
      return `Move ${sum(action.amount, action.token)} from ${who(action.from)} to ${who(action.to)}`;
    case 'sendItems': {
      const { token, from, to, items, isOwn } = action;
      const what = items.length > 1 ? `${showCount(items.length)} kinds of NFT` : items.map(showItem).join();
      return `Send ${what} of ${who(token)}${isOwn ? '' : ` from ${who(from)}`} to ${who(to)}`;
    }
    case 'allow':
    case 'allowMore':
    case 'allowByPermit2':
    case 'allowOnce':
      return allowanceSentence(action, chainId, facts);
    case 'allowAll':
      return action.isAllowed
        ? `Let ${who(action.spender)} take every item of ${showToken(action.token, chainId, facts)}`
        : `Stop ${who(action.spender)} from taking every item of ${showToken(action.token, chainId, facts)}`;
    case 'cancel':
      return `Cancel the approval of route ${route(action.route)} with nonce ${action.nonce}${whatItCancels({ ...action, chainId }, facts)}`;
    case 'registerKey':
      return `Register the key ${showKey(action.key, facts)}, which ${action.controller === ZERO_ADDRESS ? 'nobody' : who(action.controller)} may revoke`;
    case 'revokeKey':
      return `Revoke the key ${showKey(action.key, facts)}`;
    case 'publishRoute':
      return `Register the route ${showSteps(action.steps, facts)}`;
    case 'refreshRoute':
      return `Refresh the registry's record of route ${route(action.route)}`;
    case 'administer':
    case 'upgrade':
    case 'relay': {
      const [first, second] = action.inner?.actions ?? [];
      const lone = first && !second ? `: ${sentenceOf(first, chainId, facts)}` : '';
      return action.words(facts).sentence + sent + lone;
    }
    case 'named':
      return `Call ${excerpt(action.name)}(${lineOf(action.args, facts) ?? '…'}) on ${who(action.to)}${sent}`;
    case 'unopened':
      return `Make ${counted(action.count, 'call that was', 'calls that were')} not read`;
    case 'unreadable': {
      const { to, data } = action;
      const size = counted(data.length / 2 - 1, 'byte');
      return `Make a call that cannot be read to ${who(to)} (${size}, starting ${data.slice(0, 10)})${sent}`;
    }
    case 'delegatecall':
      return `Give the code at ${who(action.to)} full control of the Safe, by delegatecall`;
    case 'forbidden':
      return `Make a call to ${who(action.to)}, which will be refused`;
    case 'enableModule':
    case 'disableModule':
      return ruleSentence(action, facts);
    default:
      if (!('module' in action)) return ruleSentence(action, facts);
      // After an upgrade, a change to the first module would pass for one to the rules in force.
      return moduleSentence(action, chainId, facts) + (action.version === 1 ? ', in the first module' : '');
  }
}
