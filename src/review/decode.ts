/** From a Safe's calls to actions. No call is dropped: one that is not understood is an action too. */
import { readAddress, ZERO_ADDRESS } from '../curve/address.js';
import { readBytes, toHex, type Hex } from '../curve/bytes.js';
import { type SafeCall } from '../requests/calls.js';
import { moduleAddressOf, type ModuleVersion } from '../requests/safe.js';
import type { Operation } from '../requests/safe-transaction.js';
import type { Action } from './actions.js';
import { readKnownCall, type Caller } from './known-calls.js';
import { isMultiSend, unpack } from './multi-send.js';

const MAX_NESTING = 4;
const MAX_PACKED_CALLS = 1000;

const callerOf = (safe: Hex): Caller => ({
  safe,
  modules: new Map(([1, 2] as const).map((version) => [moduleAddressOf(safe, version), version])),
});

function decodeCall(call: SafeCall, caller: Caller): Action {
  const to = readAddress(call.to, "A call's target");
  const data = toHex(readBytes(call.data, "A call's data"));
  const { value } = call;
  if (data === '0x') return { kind: 'pay', token: ZERO_ADDRESS, to, amount: value };
  // None of the known functions takes a value, and its sentence would leave that value out.
  const action = value === 0n ? readKnownCall(to, data, caller) : undefined;
  return action ?? { kind: 'unreadable', to, value, data };
}

/** Plain calls that the Safe makes on its owners' word. */
export function decodeOwnerCalls(safe: Hex, calls: readonly SafeCall[]): Action[] {
  const caller = callerOf(safe);
  return calls.map((call) => decodeCall(call, caller));
}

/** Calls that the Safe makes for one of its modules, which refuses three targets. */
export function decodeModuleCalls(safe: Hex, version: ModuleVersion, calls: readonly SafeCall[]): Action[] {
  const caller = callerOf(safe);
  const refused: Hex[] = [safe, moduleAddressOf(safe, version), ZERO_ADDRESS];
  return calls.map((call) => {
    const to = refused.find((address) => address === call.to);
    return to ? { kind: 'forbidden', to } : decodeCall(call, caller);
  });
}

/** Calls that an executor makes. It refuses two targets. */
export function decodeExecutorCalls(executor: Hex, calls: readonly SafeCall[]): Action[] {
  return calls.map((call) => {
    const to = [executor, ZERO_ADDRESS].find((address) => address === call.to);
    return to ? { kind: 'forbidden', to } : decodeCall(call, { safe: executor, modules: new Map() });
  });
}

/** A Safe's own transaction, with each MultiSend opened into its calls. */
export function decodeTransaction(safe: Hex, transaction: Operation): Action[] {
  const caller = callerOf(safe);
  let room = MAX_PACKED_CALLS;

  function decode(operation: Operation, depth: number): Action[] {
    const { to, data, isDelegate } = operation;
    if (!isDelegate) return [decodeCall(operation, caller)];
    // Other code may take the same data, and do something else with it.
    if (!isMultiSend(to)) return [{ kind: 'delegatecall', to }];
    const inner = depth < MAX_NESTING ? unpack(operation, safe, room) : undefined;
    // A delegatecall sends no value, whatever its field says.
    if (!inner) return [{ kind: 'unreadable', to, value: 0n, data }];
    room -= inner.length;
    return inner.flatMap((each) => decode(each, depth + 1));
  }

  return decode(transaction, 0);
}
