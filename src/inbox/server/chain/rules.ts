/** Changes of an account's rules, owners and modules, in the review's words where it has them. */
import { id } from 'ethers';
import { at } from '../../../base/arrays.js';
import type { Log } from '../../../chain/node/logs.js';
import type { Hex } from '../../../curve/bytes.js';
import { moduleVersionAt } from '../../../requests/safe.js';
import type { ModuleRule, RuleChange } from '../../../review/actions.js';
import type { Facts } from '../../../review/facts.js';
import { sentenceOf } from '../../../review/sentences.js';
import { showRoute } from '../../../review/signers.js';
import { showAddress } from '../../../review/words.js';
import { addressIn, factsOf, wordsOf, type Followed } from './events.js';

type Words = [Hex, Hex, Hex, Hex];
const isSet = (word: Hex) => BigInt(word) !== 0n;

const byTopic = <Read>(table: Record<string, Read>) =>
  new Map(Object.entries(table).map(([signature, read]) => [id(signature), read]));

const hook =
  (name: 'guard' | 'module guard' | 'fallback handler') =>
  ([address]: Words): RuleChange => ({ kind: 'setHook', hook: name, address: addressIn(address) });

const switched =
  (kind: 'enableModule' | 'disableModule') =>
  ([word]: Words, safe: Hex): RuleChange => {
    const module = addressIn(word);
    return { kind, module, version: moduleVersionAt(safe, module) };
  };

/** Of a Safe or an executor. */
const OF_ACCOUNT = byTopic<(words: Words, account: Hex, facts: Facts) => RuleChange | string>({
  'AddedOwner(address)': ([owner], _, facts) => `Add the owner ${showAddress(addressIn(owner), facts)}`,
  'RemovedOwner(address)': ([owner], _, facts) => `Remove the owner ${showAddress(addressIn(owner), facts)}`,
  'ChangedThreshold(uint256)': ([count]) => ({ kind: 'changeThreshold', threshold: BigInt(count) }),
  'EnabledModule(address)': switched('enableModule'),
  'DisabledModule(address)': switched('disableModule'),
  'ChangedGuard(address)': hook('guard'),
  'ChangedModuleGuard(address)': hook('module guard'),
  'ChangedFallbackHandler(address)': hook('fallback handler'),
  'ChangedMasterCopy(address)': ([code]) => `Replace the Safe's code with that at ${addressIn(code)}`,
  'RoutesSet(bytes32,bytes32)': ([route, recovery], _, facts) =>
    `Make ${showRoute(route, facts)} the main route, and ${showRoute(recovery, facts)} the recovery route`,
});

const OF_MODULE = byTopic<(words: Words) => ModuleRule | string>({
  'RouteSet(bytes32)': ([route]) => ({ kind: 'setRoute', route }),
  'LimitSet(bytes32,address,uint256,uint256)': ([route, token, amount, period]) => ({
    kind: 'setLimit',
    ...{ route, token: addressIn(token), amount: BigInt(amount), period: BigInt(period) },
  }),
  'LimitRemoved(bytes32,address)': ([route, token]) => ({
    kind: 'removeLimit',
    route,
    token: addressIn(token),
  }),
  'LimitMoved(bytes32,address,bytes32)': ([route, token, newRoute]) => ({
    kind: 'moveLimit',
    ...{ route, token: addressIn(token), newRoute },
  }),
  'SubmitterSet(address,bool)': ([who, flag]) => ({
    kind: 'setSubmitter',
    ...{ submitter: addressIn(who), isAllowed: isSet(flag) },
  }),
  'GuardianSet(address,bool)': ([who, flag]) => ({
    kind: 'setGuardian',
    ...{ guardian: addressIn(who), isAllowed: isSet(flag) },
  }),
  'PayeeSet(address,bool)': ([who, flag]) => ({
    kind: 'setPayee',
    payee: addressIn(who),
    isAllowed: isSet(flag),
  }),
  'OpenSet(bool)': ([flag]) => ({ kind: 'setOpen', isOpen: isSet(flag) }),
  'OnlyPayeesSet(bool)': ([flag]) => ({ kind: 'setOnlyPayees', onlyPayees: isSet(flag) }),
  'DelaySet(uint256)': ([delay]) => ({ kind: 'setDelay', delay: BigInt(delay) }),
  'SpentCarried(address)': ([from]) => `Carry over what was spent at the module ${addressIn(from)}`,
  'Paused(address)': () => ({ kind: 'pause' }),
  'Restarted(uint256)': () => ({ kind: 'restart' }),
  'Reset()': () => ({ kind: 'reset' }),
});

export const RULE_TOPICS = [...OF_ACCOUNT.keys(), ...OF_MODULE.keys()];

export async function describeRule(followed: Followed, log: Log): Promise<string> {
  const { address, chainId } = followed.account;
  const facts = await factsOf(followed);
  const [topic, module] = [at(log.topics, 0), log.address as Hex];
  const [words, version] = [wordsOf(log) as Words, moduleVersionAt(address, module)];
  function read() {
    try {
      if (!version) return OF_ACCOUNT.get(topic)?.(words, address, facts);
      const rule = OF_MODULE.get(topic)?.(words);
      return typeof rule === 'object' ? { ...rule, module, version } : rule;
    } catch {
      // A Safe can be made to log anything.
      return undefined;
    }
  }
  const action = read() ?? 'A change that could not be read';
  if (typeof action === 'string') return action;
  return sentenceOf(action, chainId, 'token' in action ? await factsOf(followed, [action.token]) : facts);
}
