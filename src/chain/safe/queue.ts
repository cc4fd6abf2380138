/** The wait of a Safe's main route: where one approval stands in it, and all that is in it. */
import { resumeApproval, type Approval } from '../../approval/approval.js';
import type { Route } from '../../approval/route.js';
import type { Hex } from '../../curve/bytes.js';
import { safeTypedData } from '../../requests/safe.js';
import { showPeriod, showTime, showTimeLeft } from '../../review/words.js';
import { standardParams } from '../../schemes/params.js';
import type { QueuedEvent } from '../generated/contracts/safe/OrderedSafeModule.js';
import type { Connection } from '../node/connection.js';
import { logsOfBlock } from '../node/logs.js';
import { openRegistry } from '../registry/open.js';
import { moduleAt, type ModuleRules } from './module.js';

const PAGE = 200n;
// A forger can fill the queue. Every entry is listed, but only so many requests are fetched.
const MAX_READ = 100;

/** An approval whose wait has begun, and that can still be executed. Times are Unix seconds. */
export interface QueuedApproval {
  /** The Safe's module. */
  readonly module: Hex;
  readonly routeId: Hex;
  readonly nonce: bigint;
  readonly digest: Hex;
  readonly block: number;
  readonly queuedAt: number;
  /** When its wait ends, under the delay that is in force. */
  readonly readyAt: number;
  /** What it would do, without its signature. It is absent if the endpoint did not give it, or it is too large to open. */
  readonly request: Approval | undefined;
}

export interface Wait {
  readonly mustQueue?: boolean;
  readonly readyAt?: number;
  /** Why it cannot be executed yet, as a clause. */
  readonly obstacle?: string | undefined;
}

/** Only a block's time ends a wait. */
async function whyWaiting(connection: Connection, readyAt: number): Promise<string | undefined> {
  if ((await connection.blockTime()) >= readyAt) return undefined;
  const left = readyAt - (await connection.now());
  const until = `it must wait in the queue until ${showTime(BigInt(readyAt))}`;
  return left > 0
    ? `${until}, which leaves ${showTimeLeft(left)}`
    : `${until}, which no block has reached yet`;
}

export async function waitOf(
  connection: Connection,
  rules: ModuleRules,
  { route, digest }: Approval,
): Promise<Wait> {
  if (rules.delay === 0 || route.id !== rules.routeId) return {};
  const queuedAt = await connection.read((at) =>
    moduleAt(connection, rules.module).queuedAt(route.id, digest, at),
  );
  if (queuedAt === 0n)
    return {
      mustQueue: true,
      obstacle: `it must be queued, and then wait ${showPeriod(BigInt(rules.delay))}`,
    };
  const readyAt = Number(queuedAt) + rules.delay;
  return { readyAt, obstacle: await whyWaiting(connection, readyAt) };
}

/** The request in the entry's event, if it hashes to the entry's digest. */
async function requestOf(
  connection: Connection,
  safe: Hex,
  route: Route,
  entry: Omit<QueuedApproval, 'request'>,
): Promise<Approval | undefined> {
  const { module, nonce, digest, block } = entry;
  const events = moduleAt(connection, module).interface;
  const topics = events.encodeFilterTopics('Queued', [route.id, nonce, digest]) as string[];
  const [log] = await logsOfBlock(connection, { address: module, topics }, block);
  if (!log) return undefined;
  const { calls, memo, deadline } = events.decodeEventLog(
    'Queued',
    log.data,
    log.topics,
  ) as unknown as QueuedEvent.OutputObject;
  const message = {
    safe,
    calls: [...calls].map(([to, value, data]) => ({ to, value, data })),
    memo,
    nonce,
    deadline,
  };
  const request = resumeApproval(route, safeTypedData(await connection.chainId(), module, message), {
    signed: 0,
  });
  return request.digest === digest ? request : undefined;
}

/** Whoever queues chooses the bytes, and must not be able to hide an entry by making it unreadable. */
const unreadable = () => undefined;

/** Oldest first. The list needs only calls, and each request one block's logs. */
export async function readQueue(
  connection: Connection,
  safe: Hex,
  rules: ModuleRules,
): Promise<QueuedApproval[]> {
  // Only a restart ends a pause, and that voids the queue.
  if (rules.moduleVersion === 1 || !rules.routeId || rules.isPaused) return [];
  const module = moduleAt(connection, rules.module);
  const length = await connection.read((at) => module.queueLength(at));
  const queue: QueuedApproval[] = [];
  let route: Route | undefined;
  for (let start = 0n; start < length; start += PAGE) {
    for (const each of await connection.read((at) => module.queued(start, PAGE, at))) {
      const queuedAt = Number(each.queuedAt);
      const entry = {
        module: rules.module,
        routeId: each.routeId as Hex,
        nonce: each.nonce,
        digest: each.digest as Hex,
        block: Number(each.blockNumber),
        queuedAt,
        readyAt: queuedAt + rules.delay,
      };
      // Any other route's entries are void.
      route ??= await (await openRegistry(connection, undefined, standardParams)).loadRoute(entry.routeId);
      const request =
        queue.length < MAX_READ
          ? await requestOf(connection, safe, route, entry).catch(unreadable)
          : undefined;
      queue.push({ ...entry, request });
    }
  }
  return queue;
}
