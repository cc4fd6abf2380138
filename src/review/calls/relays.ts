/**
 * OpenZeppelin's functions that carry other calls: those of a timelock and an access manager, `multicall`, and
 * upgrades. An action has a `value` only if its function is payable.
 */
import type { Hex } from '../../curve/bytes.js';
import type { SafeCall } from '../../requests/calls.js';
import type { Administration, Relay } from '../actions.js';
import { UNDERSTOOD, warn } from '../warning.js';
import { counted, showAddress, showPeriod, showTime } from '../words.js';
import { known, type Scope } from './function.js';

const callsTo = (to: Hex, payloads: readonly Hex[]) => payloads.map((data) => ({ to, value: 0n, data }));

/** Lists that are empty or of different lengths make no batch. */
function zip(targets: readonly Hex[], values: readonly bigint[], payloads: readonly Hex[]) {
  if (targets.length === 0 || [values, payloads].some(({ length }) => length !== targets.length))
    return undefined;
  return targets.map((to, i) => ({ to, value: values[i] as bigint, data: payloads[i] as Hex }));
}

/** @param when For calls that are only scheduled: when they may run. */
function relayed(
  name: Relay['name'],
  calls: readonly SafeCall[],
  scope: Scope,
  when?: string,
): Administration {
  const count = counted(calls.length, 'call');
  return {
    kind: 'relay',
    contract: scope.to,
    inner: scope.open(calls, { name, address: scope.to }),
    ...(when ? {} : { value: scope.value }),
    words(facts) {
      const it = showAddress(scope.to, facts);
      const act = when
        ? `lets ${it} use its own money and powers later, with no further approval`
        : `has ${it} use its own money and powers`;
      return {
        sentence: when
          ? `Schedule ${count} in the ${name} ${it}, to run ${when}`
          : `Have the ${name} ${it} run ${count}`,
        warnings: warn('power', `${act}. Check that it is your ${name}.`),
      };
    },
  };
}

const after = (delay: bigint, predecessor: Hex) =>
  `after ${showPeriod(delay)}${BigInt(predecessor) === 0n ? '' : ` and after the operation ${predecessor}`}`;

const TIMELOCK = [
  known(
    'schedule',
    ['address', 'uint256', 'bytes', 'bytes32', 'bytes32', 'uint256'],
    ([to, value, data, predecessor, , delay], scope) =>
      relayed('timelock', [{ to, value, data }], scope, after(delay, predecessor)),
  ),
  known(
    'scheduleBatch',
    ['address[]', 'uint256[]', 'bytes[]', 'bytes32', 'bytes32', 'uint256'],
    ([targets, values, payloads, predecessor, , delay], scope) => {
      const calls = zip(targets, values, payloads);
      return calls && relayed('timelock', calls, scope, after(delay, predecessor));
    },
  ),
  known('execute', ['address', 'uint256', 'bytes', 'bytes32', 'bytes32'], ([to, value, data], scope) =>
    relayed('timelock', [{ to, value, data }], scope),
  ),
  known(
    'executeBatch',
    ['address[]', 'uint256[]', 'bytes[]', 'bytes32', 'bytes32'],
    ([targets, values, payloads], scope) => {
      const calls = zip(targets, values, payloads);
      return calls && relayed('timelock', calls, scope);
    },
  ),
];

const ACCESS_MANAGER = [
  known('schedule', ['address', 'bytes', 'uint48'], ([to, data, when], scope) =>
    relayed(
      'access manager',
      callsTo(to, [data]),
      scope,
      when === 0n ? 'as soon as it allows' : `from ${showTime(when)}`,
    ),
  ),
  // A manager passes on all that it is sent.
  known('execute', ['address', 'bytes'], ([to, data], scope) =>
    relayed('access manager', [{ to, value: scope.value, data }], scope),
  ),
];

/** The contract delegates each call to itself, so each keeps its sender, and sees the whole value. */
const MULTICALL = known('multicall', ['bytes[]'], ([payloads], { to, value, open }) => {
  if (payloads.length === 0 || payloads.includes('0x')) return undefined;
  return {
    kind: 'relay',
    contract: to,
    value,
    inner: open(callsTo(to, payloads)),
    words: (facts) => ({
      sentence: `Make ${counted(payloads.length, 'call')} to ${showAddress(to, facts)} by multicall`,
      warnings:
        value === 0n ? UNDERSTOOD : warn('loss', 'sends a value that any of its inner calls may spend.'),
    }),
  };
});

/** The new code runs `data` in the proxy's place, for whoever called the proxy: the sender, or a `ProxyAdmin`. */
function upgrade(proxy: Hex, code: Hex, data: Hex | undefined, scope: Scope): Administration {
  const admin = proxy === scope.to ? undefined : ({ name: 'proxy admin', address: scope.to } as const);
  const inner = data && data !== '0x' ? scope.open(callsTo(proxy, [data]), admin) : undefined;
  return {
    kind: 'upgrade',
    contract: proxy,
    receiver: code,
    inner,
    ...(data && { value: scope.value }),
    words(facts) {
      const [it, next] = [showAddress(proxy, facts), showAddress(code, facts)];
      const through = admin ? `, through the proxy admin ${showAddress(admin.address, facts)}` : '';
      const beacon = data === undefined && !admin ? ', or of every proxy that has it as its beacon' : '';
      return {
        sentence: `Upgrade ${it} to the code at ${next}${through}${inner ? ', and have that code run 1 call' : ''}`,
        warnings: warn(
          'control',
          `replaces the code of ${it}${beacon}. The code at ${next} could take all that is held there, and change who controls it.`,
        ),
      };
    },
  };
}

const UPGRADES = [
  known('upgradeTo', ['address'], ([code], scope) => upgrade(scope.to, code, undefined, scope)),
  known('upgradeToAndCall', ['address', 'bytes'], ([code, data], scope) =>
    upgrade(scope.to, code, data, scope),
  ),
  known('upgrade', ['address', 'address'], ([proxy, code], scope) => upgrade(proxy, code, undefined, scope)),
  known('upgradeAndCall', ['address', 'address', 'bytes'], ([proxy, code, data], scope) =>
    upgrade(proxy, code, data, scope),
  ),
];

export const RELAYS = [...TIMELOCK, ...ACCESS_MANAGER, MULTICALL, ...UPGRADES];
