/** From a Safe's calls to actions. No call is dropped: one that is not understood is an action too. */
import { readAddress, ZERO_ADDRESS } from '../curve/address.js';
import { readBytes, toHex, type Hex } from '../curve/bytes.js';
import { type SafeCall } from '../requests/calls.js';
import { moduleAddressOf, type ModuleVersion } from '../requests/safe.js';
import type { Operation } from '../requests/safe-transaction.js';
import type { Action } from './actions.js';
import type { Caller, Scope } from './calls/function.js';
import { readCall } from './calls/known.js';
import { isMultiSend, openTransaction } from './multi-send.js';

const MAX_NESTING = 4;
const MAX_INNER_CALLS = 1000;

/** A payment inside another call is not the holder's own, or is so only on that contract's word. */
function asInner(action: Action, sender: Hex): Action {
  if (action.kind === 'sendItems') return { ...action, isOwn: false };
  if (action.kind !== 'pay') return action;
  const { token, to, amount } = action;
  return { kind: 'move', token, from: sender, to, amount, isInner: true };
}

/** It decodes the calls of one request, which share a bound on the calls inside them. */
function decoderFor(holder: Caller): (call: SafeCall) => Action {
  let room = MAX_INNER_CALLS;

  function decode(call: SafeCall, caller: Caller, depth: number): Action {
    const to = readAddress(call.to, "A call's target");
    const data = toHex(readBytes(call.data, "A call's data"));
    const { value } = call;
    if (data === '0x') return { kind: 'pay', token: ZERO_ADDRESS, to, amount: value };
    const open: Scope['open'] = (calls, relay) => {
      const next = relay ? { sender: relay.address } : caller;
      const opened = calls.slice(0, depth < MAX_NESTING ? room : 0);
      room -= opened.length;
      const actions = opened.map((each) => asInner(decode(each, next, depth + 1), next.sender));
      const count = calls.length - opened.length;
      return { relay, actions: count > 0 ? [...actions, { kind: 'unopened', count }] : actions };
    };
    return readCall(data, { ...caller, to, value, open });
  }

  return (call) => decode(call, holder, 0);
}

const decoderForSafe = (safe: Hex) =>
  decoderFor({
    sender: safe,
    modules: new Map(([1, 2] as const).map((version) => [moduleAddressOf(safe, version), version])),
  });

/** Plain calls that the Safe makes on its owners' word. */
export function decodeOwnerCalls(safe: Hex, calls: readonly SafeCall[]): Action[] {
  return calls.map(decoderForSafe(safe));
}

/** Calls that the Safe makes for one of its modules, which refuses three targets. */
export function decodeModuleCalls(safe: Hex, version: ModuleVersion, calls: readonly SafeCall[]): Action[] {
  const decodeCall = decoderForSafe(safe);
  const refused: Hex[] = [safe, moduleAddressOf(safe, version), ZERO_ADDRESS];
  return calls.map((call) => {
    const to = refused.find((address) => address === call.to);
    return to ? { kind: 'forbidden', to } : decodeCall(call);
  });
}

/** Calls that an executor makes. It refuses two targets. */
export function decodeExecutorCalls(executor: Hex, calls: readonly SafeCall[]): Action[] {
  const decodeCall = decoderFor({ sender: executor });
  return calls.map((call) => {
    const to = [executor, ZERO_ADDRESS].find((address) => address === call.to);
    return to ? { kind: 'forbidden', to } : decodeCall(call);
  });
}

/** A Safe's own transaction, with each MultiSend opened into its calls. */
export function decodeTransaction(safe: Hex, transaction: Operation): Action[] {
  const decodeCall = decoderForSafe(safe);
  return openTransaction(safe, transaction).map((operation) => {
    const { to, data, isDelegate } = operation;
    if (!isDelegate) return decodeCall(operation);
    // A delegatecall sends no value, whatever its field says.
    return isMultiSend(to) ? { kind: 'unreadable', to, value: 0n, data } : { kind: 'delegatecall', to };
  });
}
