/** The inbox on SQLite, over HTTP on loopback. The two sides of a ratio take turns, so that noise hits both. */
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createVerifier } from '../../src/approval/mcl.js';
import { linkOf } from '../../src/inbox/protocol.js';
import { USUAL_LIMITS } from '../../src/inbox/server/limits.js';
import { invite } from '../../src/inbox/server/members.js';
import { checkApproval, resumeApproval, Signature } from '../../src/index.js';
import { requestsToFollow } from '../../test/inbox/endpoint.js';
import { ANN, BO, CY, digestOf, route, signedBy, startReceiver, teamAt } from '../../test/inbox/members.js';
import { payment } from '../../test/support/fixtures.js';
import { freshStorage, startInbox, withDatabase, type Scope } from '../../test/support/inbox.js';
import { until } from '../../test/support/processes.js';
import { median, reportRatios, type Ratio } from './time.js';

const ROUNDS = 61;
/** They warm the engine, and build the tables that a loaded route keeps. */
const WARM_UP = 10;
const TARGET = 1.5;
const COST_TARGET = 2.5;
/** Processor time is counted over whole batches, so that work between requests is in it. */
const [BATCHES, WARM_BATCHES, BATCH] = [5, 2, 20];

type Work = (round: number) => unknown;

async function compare(name: string, top: Work, bottom: Work): Promise<Ratio> {
  async function timed(work: Work, round: number) {
    const start = performance.now();
    assert.ok(await work(round));
    return performance.now() - start;
  }
  const pairs: number[][] = [];
  for (let i = 0; i < WARM_UP + ROUNDS; i++) pairs.push([await timed(top, i), await timed(bottom, i)]);
  return ratioOf(name, TARGET, pairs.slice(WARM_UP));
}

function ratioOf(name: string, target: number, pairs: number[][]): Ratio {
  const sides = [0, 1].map((side) => median(pairs.map((pair) => pair[side])).toFixed(1));
  return {
    name,
    target,
    ratio: median(pairs.map(([a, b]) => a / b)),
    sides: `${sides.join(' ÷ ')} ms`,
  };
}

/** From the request to its answer, with the commit of the signature, its history and its notification. */
async function accepting(scope: Scope): Promise<Ratio> {
  const { ann } = await teamAt(await startInbox(scope, { webhook: (await startReceiver(scope)).webhook }));
  const items: { id: string; digest: string; claim: ReturnType<typeof signedBy> }[] = [];
  for (let n = 1; n <= WARM_UP + ROUNDS; n++)
    items.push({ id: await ann.start(n), digest: digestOf(n), claim: signedBy(digestOf(n), ANN) });
  return compare(
    'Accepting a signature ÷ verifying it',
    async (i) => (await ann.ok(`approvals/${items[i].id}/signatures`, items[i].claim)).signed === 1,
    (i) => {
      const { digest, claim } = items[i];
      const approval = resumeApproval(route, digest, {
        signed: 1,
        signature: Signature.fromBytes(claim.signature!),
      });
      return checkApproval(route, approval) === 'pending';
    },
  );
}

/** Every thread of a server in a process of its own, until each signature's notice has been delivered. */
async function cost(scope: Scope): Promise<Ratio> {
  const [storage, { webhook, received }] = [await freshStorage(), await startReceiver(scope)];
  const server = fork(new URL('inbox-server.ts', import.meta.url));
  scope.after(() => server.kill());
  const ask = async (message: object) => (server.send(message), (await once(server, 'message'))[0]);
  const { url } = await ask({ storage, webhook });
  const { ann } = await teamAt({
    invite: (team, name) =>
      withDatabase(storage, async (db) => linkOf(url, await invite(db, { team, name }))),
  });
  const verifier = await createVerifier(route);
  const ownTime = () => Object.values(process.cpuUsage()).reduce((a, b) => a + b);
  const pairs: number[][] = [];
  for (let batch = 0; batch < WARM_BATCHES + BATCHES; batch++) {
    const items: { id: string; digest: string; claim: ReturnType<typeof signedBy> }[] = [];
    for (let n = batch * BATCH + 1; items.length < BATCH; n++)
      items.push({
        id: await ann.start(n),
        digest: digestOf(n),
        claim: signedBy(digestOf(n), ANN | BO | CY),
      });
    await until(() => received.length === (2 * batch + 1) * BATCH);
    const before = await ask({});
    for (const { id, claim } of items) await ann.ok(`approvals/${id}/signatures`, claim);
    await until(() => received.length === (2 * batch + 2) * BATCH);
    const after = await ask({});
    const start = ownTime();
    for (const { digest, claim } of items) assert.ok(verifier.verify(digest, claim.signature!));
    pairs.push([after.time - before.time, ownTime() - start].map((time) => time / 1000 / BATCH));
  }
  return ratioOf("A signature's processor time ÷ mcl's", COST_TARGET, pairs.slice(WARM_BATCHES));
}

/** One team's approvals, copies of one row under digests of their own. Every tenth is open and waits for the member who lists them. */
async function listerAmong(scope: Scope, count: number): Promise<Work> {
  const inbox = await startInbox(scope, { limits: { reads: { ...USUAL_LIMITS.reads, burst: Infinity } } });
  const { cy } = await teamAt(inbox);
  await cy.start(payment, ANN | BO);
  await withDatabase(inbox.storage, (database) =>
    database.transaction().execute(async (db) => {
      const row = await db.selectFrom('approvals').selectAll().executeTakeFirstOrThrow();
      const turns = await db.selectFrom('turns').selectAll().execute();
      for (let done = 0; done < count; done += 500) {
        const places = Array.from({ length: 500 }, (_, i) => row.seq + 1 + done + i);
        const rows = places.map((seq) => ({
          ...{ ...row, seq, id: seq.toString(16).padStart(32, '0'), digest: digestOf(seq) },
          is_open: seq % 10 === 0 ? (1 as const) : (0 as const),
        }));
        await db.insertInto('approvals').values(rows).execute();
        const open = rows.filter(({ is_open }) => is_open);
        await db
          .insertInto('turns')
          .values(open.flatMap(({ seq }) => turns.map((turn) => ({ ...turn, approval: seq }))))
          .execute();
      }
    }),
  );
  const isFull = async (view: string) => (await cy.ok(`approvals?view=${view}`)).items.length === 20;
  return async () => (await isFull('waiting')) && isFull('open');
}

async function following(scope: Scope): Promise<Ratio> {
  const [many, one] = [await requestsToFollow(scope, 100), await requestsToFollow(scope, 1)];
  return {
    name: 'Following 100 accounts ÷ following one',
    target: 2,
    ratio: many / one,
    sides: `${many} ÷ ${one} requests`,
  };
}

export async function inboxRatios(): Promise<Ratio[]> {
  const cleanups: (() => unknown)[] = [];
  const scope: Scope = { after: (cleanup) => cleanups.unshift(cleanup) };
  try {
    return [
      await accepting(scope),
      await cost(scope),
      await compare(
        'Listing among 100,000 approvals ÷ among 10,000',
        await listerAmong(scope, 100_000),
        await listerAmong(scope, 10_000),
      ),
      await following(scope),
    ];
  } finally {
    for (const cleanup of cleanups) await cleanup();
  }
}

export const inbox = async () => reportRatios('Inbox', await inboxRatios());
