/**
 * What calls would do, by `eth_simulateV1`. They are run once for their logs. A token may log one amount and
 * credit another, so the balances in question are then read before and after them: three requests in all.
 */
import { isHexString, toBeHex, toQuantity, ZeroHash } from 'ethers';
import { at } from '../../base/arrays.js';
import { ensure } from '../../base/errors.js';
import { escapeText } from '../../base/text.js';
import { ZERO_ADDRESS } from '../../curve/address.js';
import type { Hex } from '../../curve/bytes.js';
import { isRecord } from '../../files/json.js';
import { transferIn } from '../../requests/calls.js';
import type { BalanceChange, Outcome } from '../../review/outcome.js';
import type { Connection } from '../node/connection.js';
import { kindOf } from '../node/errors.js';
import { readLogs, type EventLog, type Movement } from './events.js';
import { whyCallFails, type Attempt } from './reverts.js';
import { balanceOf } from './tokens.js';

/** Enough for 250 payments, each in a token of its own. */
const MAX_BALANCES = 512;
const BALANCE_GAS = toQuantity(500_000);
const BALANCE_OF = '0x70a08231';
const NONSENSE = 'the simulation made no sense';

interface Result {
  readonly isOk: boolean;
  readonly isOutOfGas: boolean;
  /** What the call returned, or reverted with. */
  readonly data: string;
  readonly logs: readonly EventLog[];
}

type Run = (calls: readonly object[]) => Promise<Result[]>;

function logFrom(log: unknown): EventLog {
  const { address, topics, data } = isRecord(log) ? log : ({} as Record<string, unknown>);
  const hasTopics = Array.isArray(topics) && topics.every((topic) => isHexString(topic, 32));
  ensure(isHexString(address, 20) && hasTopics && isHexString(data, true), 'RPC_FAILED', NONSENSE);
  return { address: address.toLowerCase(), topics: topics.map((topic) => topic.toLowerCase()), data };
}

function resultFrom(call: unknown): Result {
  ensure(isRecord(call) && (call.status === '0x0' || call.status === '0x1'), 'RPC_FAILED', NONSENSE);
  const [isOk, error] = [call.status === '0x1', isRecord(call.error) ? call.error : {}];
  const [data, logs] = [isHexString(error.data) ? error.data : call.returnData, isOk ? call.logs : []];
  ensure(isHexString(data, true) && Array.isArray(logs), 'RPC_FAILED', NONSENSE);
  return { isOk, isOutOfGas: /^out ?of ?gas/i.test(String(error.message)), data, logs: logs.map(logFrom) };
}

/** Every run starts from one block, at one time, so that their balances can be compared. None is retried. */
async function runnerOn(connection: Connection): Promise<Run> {
  const { number, timestamp } = await connection.read(async ({ blockTag }) => {
    const block = await connection.provider.getBlock(blockTag);
    if (!block) throw new Error(`block ${blockTag} was not found`);
    return block;
  });
  const blockOverrides = { time: toQuantity(Math.max(timestamp + 1, Math.floor(Date.now() / 1000))) };
  return async (calls) => {
    const params = [
      { blockStateCalls: [{ blockOverrides, calls }], traceTransfers: true },
      toQuantity(number),
    ];
    const blocks = await connection.attempt(async () => connection.rpc('eth_simulateV1', params));
    const results: unknown = Array.isArray(blocks) && isRecord(blocks[0]) && blocks[0].calls;
    ensure(Array.isArray(results) && results.length === calls.length, 'RPC_FAILED', NONSENSE);
    return results.map(resultFrom);
  };
}

/** Those of the holder come first, then its payees'. Every account that a payment or a log names is among them. */
function loggedChanges({ holder, calls }: Attempt, movements: readonly Movement[]): BalanceChange[] {
  const changes = new Map<string, BalanceChange>();
  const add = (token: Hex, account: Hex, amount: bigint) => {
    const change = (changes.get(token + account)?.change ?? 0n) + amount;
    changes.set(token + account, { token, account, change });
  };
  const payments = calls.flatMap((call) => transferIn(call) ?? []);
  for (const { token } of [...payments, ...movements]) add(token, holder, 0n);
  for (const { token, to } of payments) add(token, to, 0n);
  for (const { token, from, to, amount } of movements) {
    add(token, from, -amount);
    add(token, to, amount);
  }
  return [...changes.values()].filter(({ account }) => account !== ZERO_ADDRESS);
}

/** A question that logs something has changed something, and its answer is no balance. */
const balanceIn = (result?: Result) =>
  result?.isOk && result.logs.length === 0 && result.data.length >= 66
    ? BigInt(result.data.slice(0, 66))
    : undefined;

/** The native coin needs no measuring, as its logs are the node's own. */
async function measure(run: Run, calls: readonly object[], logged: readonly BalanceChange[]) {
  const ofTokens = logged.filter(({ token }) => token !== ZERO_ADDRESS);
  const questions = ofTokens.slice(0, MAX_BALANCES).map(({ token, account }) => ({
    from: ZERO_ADDRESS,
    to: token,
    gas: BALANCE_GAS,
    input: BALANCE_OF + toBeHex(account, 32).slice(2),
  }));
  // Were a failure here to end the check, a token could hide what the logs have shown.
  const [before = [], after = []] =
    questions.length > 0
      ? await Promise.all([run(questions), run([...calls, ...questions])]).catch(() => [])
      : [];
  const isRepeated = after.slice(0, calls.length).every(({ isOk }) => isOk);
  const measured = new Map<BalanceChange, bigint>();
  for (const [i, entry] of ofTokens.entries()) {
    const [was, is] = [balanceIn(before[i]), balanceIn(after[calls.length + i])];
    if (isRepeated && was !== undefined && is !== undefined) measured.set(entry, is - was);
  }
  return {
    balances: logged.map((entry) => ({ ...entry, change: measured.get(entry) ?? entry.change })),
    isMeasured: measured.size === ofTokens.length,
  };
}

/** A node refuses the whole simulation if a call sends more of the native coin than its sender has. */
async function lacksCoin(connection: Connection, { holder, calls }: Attempt): Promise<boolean> {
  const needed = calls.reduce((sum, { value }) => sum + value, 0n);
  return ((await balanceOf(connection, ZERO_ADDRESS, holder)) ?? needed) < needed;
}

/** Throws if the endpoint gives no simulation that can be believed. */
export async function simulate(connection: Connection, attempt: Attempt): Promise<Outcome> {
  const { holder } = attempt;
  const calls = attempt.calls.map(({ to, value, data }) => {
    return { from: holder, to, value: toQuantity(value), input: data };
  });
  const run = await runnerOn(connection);
  const results = await run(calls).catch(async (error: unknown) => {
    if (kindOf(error) !== 'funds' || !(await lacksCoin(connection, attempt))) throw error;
  });
  if (!results) return { failure: 'there is too little of the native coin to pay with' };

  for (const [index, call] of attempt.calls.entries()) {
    const { isOk, isOutOfGas, data } = at(results, index);
    if (isOutOfGas) return { unchecked: 'the calls take more gas than the simulation allows' };
    if (!isOk) return { failure: escapeText(await whyCallFails(connection, attempt, index, data)) };
    if (data === ZeroHash && call.data !== '0x' && transferIn(call))
      return { failure: `the token ${call.to} refused call ${index + 1}` };
  }

  const found = readLogs(results.flatMap(({ logs }) => logs));
  const movements = found.filter((each) => each.kind === 'movement');
  const sendsCoin = attempt.calls.some(({ to, value }) => value > 0n && to !== holder);
  // An endpoint that ignores `traceTransfers` would show a payment as one that never arrives.
  ensure(!sendsCoin || movements.some(({ token }) => token === ZERO_ADDRESS), 'RPC_FAILED', NONSENSE);
  return {
    ...(await measure(run, calls, loggedChanges(attempt, movements))),
    effects: found.filter((each) => each.kind !== 'movement'),
  };
}
