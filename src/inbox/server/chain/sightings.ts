/** What follows from an account's logs. Seeing one again changes nothing. */
import { moduleAt } from '../../../chain/safe/module.js';
import type { Hex } from '../../../curve/bytes.js';
import { moduleAddressOf } from '../../../requests/safe.js';
import { howToStop, showWait } from '../../../review/stopping.js';
import { change } from '../change.js';
import type { Services } from '../services.js';
import { raise, theChain, wasRaised, type Alert } from './alerts.js';
import { blockAt, LogReader, type MinedLog } from './blocks.js';
import {
  CANCELLED,
  decodeCalls,
  describeCalls,
  QUEUED,
  unlessRefused,
  USED,
  type Followed,
} from './events.js';
import { attemptsAt, seeExecution, seeOutsider, UNREAD, whyUnexpected } from './executions.js';
import { makerOf, SAFE_TOPICS } from './receipts.js';
import { describeRule, RULE_TOPICS } from './rules.js';

export const TOPICS = [QUEUED, USED, CANCELLED, ...SAFE_TOPICS, ...RULE_TOPICS];

const WHAT_TO_DO = 'Any one owner or guardian can stop it. If a route is stolen, pause everything.';

async function raiseOnce(
  services: Services,
  team: string,
  alert: Omit<Alert, 'lines'>,
  describe: () => Promise<string[]>,
): Promise<void> {
  if (await wasRaised(services.db, team, alert)) return;
  const lines = await describe();
  await change(services.db, theChain(team), (current) => raise(services, current, { ...alert, lines }));
}

async function seeQueueing(services: Services, followed: Followed, log: MinedLog): Promise<void> {
  const { team, account, connection } = followed;
  const [, routeId, , digest] = log.topics as Hex[];
  if (!routeId || !digest) return;
  const transaction = log.transactionHash;
  const alert = { type: 'alert.queued', occasion: `${transaction} ${digest}`, transaction, digest } as const;
  const attempts = await attemptsAt(services.db, team, routeId, digest);
  const commands = howToStop(account.address, digest);
  await raiseOnce(services, team, { ...alert, commands, item: attempts.at(-1) }, async () => {
    const { time } = await blockAt(connection, log.blockNumber);
    const module = moduleAt(connection, log.address as Hex);
    const delay = await connection.read((at) => module.delay(at)).catch(unlessRefused);
    const surprise = await whyUnexpected(services.db, attempts, time);
    return [
      `An approval was queued. ${surprise ?? 'The inbox has it, with all its signatures.'}`,
      ...(await describeCalls(followed, decodeCalls(log.data))),
      delay === undefined
        ? 'How long it must wait could not be read.'
        : showWait(time + Number(delay), await connection.now()),
      WHAT_TO_DO,
    ];
  });
}

/** Takes an entry that was in the queue before its account was followed. The endpoint may have forgotten its log. */
export async function seeWaiting(
  services: Services,
  followed: Followed,
  digest: Hex,
  block: number,
): Promise<void> {
  const { team, account, connection } = followed;
  const reader = new LogReader(connection, [moduleAddressOf(account.address)], [QUEUED]);
  const found = await reader.read(block, block).catch(unlessRefused);
  const log = found?.logs.find(({ topics }) => topics[3] === digest);
  if (log) return seeQueueing(services, followed, log);
  const commands = howToStop(account.address, digest);
  await raiseOnce(services, team, { type: 'alert.queued', occasion: digest, digest, commands }, async () => [
    `An approval is in the queue, since block ${block}.`,
    ...(await describeCalls(followed)),
    WHAT_TO_DO,
  ]);
}

/** @param logs Those of whole blocks, so that all the changes in a transaction make one alert. */
export async function seeLogs(
  services: Services,
  followed: Followed,
  logs: readonly MinedLog[],
  isFinal: boolean,
): Promise<void> {
  for (const transaction of new Set(logs.map(({ transactionHash }) => transactionHash))) {
    const own = logs.filter(({ transactionHash }) => transactionHash === transaction);
    for (const log of own)
      if (log.topics[0] === QUEUED) await seeQueueing(services, followed, log);
      else if (log.topics[0] === USED) await seeExecution(services, followed, log, { isFinal });
    const changes = own.filter(({ topics }) => RULE_TOPICS.includes(topics[0] ?? ''));
    const options = { isFinal, changesRules: changes.length > 0 };
    let isUnread = false;
    for (const maker of new Set(own.flatMap((log) => makerOf(followed.account, log) ?? []))) {
      const ends = own.filter((log) => makerOf(followed.account, log) === maker);
      if (await seeOutsider(services, followed, maker, ends, options)) isUnread = true;
    }
    if (changes.length === 0) continue;
    const alert = { type: 'alert.rules', occasion: transaction, transaction } as const;
    await raiseOnce(services, followed.team, alert, async () => {
      const lines = [`The rules of ${followed.account.address} have changed, in transaction ${transaction}.`];
      for (const log of changes) lines.push(await describeRule(followed, log));
      return isUnread ? [...lines, UNREAD] : lines;
    });
  }
}
