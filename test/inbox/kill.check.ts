/** Copies on one PostgreSQL database that are killed, or told to stop, in the middle of their work. For `test:postgres`. */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import pg from 'pg';
import { LINK_MARK } from '../../src/inbox/protocol.js';
import { invite } from '../../src/inbox/server/members.js';
import { BUILT_CLI } from '../support/cli.js';
import { freshStorage, withDatabase } from '../support/inbox.js';
import { cleanEnv, MACHINE_NODE, start, until } from '../support/processes.js';
import {
  ANN,
  approvalOf,
  BO,
  CY,
  digestOf,
  keyFile,
  memberAt,
  signedBy,
  startReceiver,
  teamAt,
  type Member,
} from './members.js';

const APPROVALS = 50;
const SETS = [ANN, ANN | BO, ANN | BO | CY];
/** A copy is killed after so many more acknowledgements, and then so many milliseconds. */
const MOMENTS = fc.sample(fc.tuple(fc.integer({ min: 5, max: 20 }), fc.nat(40)), {
  seed: 2537,
  numRuns: 40,
  unbiased: true,
});

it('loses no acknowledged signature and no notification when a copy is killed', async (t) => {
  const storage = await freshStorage();
  assert.ok('url' in storage, 'Run this with npm run test:postgres.');
  // It is slow, so that copies die while sending. It has a notice only if it got to answer.
  const taken = new Set<number>();
  const { received, webhook } = await startReceiver(t, (response, count) =>
    setTimeout(() => response.destroyed || (taken.add(count - 1), response.end()), 300),
  );
  const env = cleanEnv({
    OMS_DATABASE_URL: storage.url,
    OMS_WEBHOOK_URL: webhook.url,
    OMS_WEBHOOK_SECRET: webhook.secret,
  });
  async function startCopy() {
    t.signal.throwIfAborted();
    const copy = start(MACHINE_NODE, [BUILT_CLI, 'serve', '--port', '0'], { env });
    t.after(() => copy.child.kill('SIGKILL'));
    return { ...copy, url: (await until(() => /(http:\S+)\n/.exec(copy.output.stdout)))[1]! };
  }
  const copies = await Promise.all([startCopy(), startCopy()]);
  const { ann, bo, cy } = await teamAt({
    invite: async (team, name) =>
      copies[0].url + LINK_MARK + (await withDatabase(storage, (db) => invite(db, { team, name }))),
  });
  const work = Array.from({ length: APPROVALS }, (_, i) => ({
    first: approvalOf(i + 1),
    claims: SETS.map((set) => signedBy(digestOf(i + 1), set)),
  }));

  let [acknowledged, broken, kills, turn] = [0, 0, 0, 0];
  /** Tries the copies in turn until one answers. */
  async function send(member: Member, path: string, body?: unknown): Promise<any> {
    for (; ; await sleep(50, undefined, { signal: t.signal })) {
      const { url, child } = copies[turn++ % 2]!;
      if (child.killed) continue;
      try {
        return await memberAt(member.link, url).ok(path, body);
      } catch (error) {
        if (!child.killed || error instanceof assert.AssertionError) throw error;
        broken++;
      }
    }
  }

  let isDone = false;
  const signing = Promise.all(
    work.map(async ({ first, claims }) => {
      const { id } = await send(ann, 'approvals', first);
      for (const [i, member] of [ann, bo, cy].entries()) {
        await send(member, `approvals/${id}/signatures`, claims[i]);
        acknowledged++;
        // Checked now, as the next signature would make good the loss of this one.
        assert.equal((await send(member, `approvals/${id}`)).signature, claims[i]!.signature);
      }
      return id as string;
    }),
  ).finally(() => (isDone = true));
  async function keepKilling() {
    for (const [count, delay] of MOMENTS) {
      const goal = acknowledged + count;
      while (!isDone && acknowledged < goal) await sleep(1);
      if (isDone) return;
      await sleep(delay);
      const victim = kills++ % 2;
      copies[victim]!.child.kill('SIGKILL');
      copies[victim] = await startCopy();
    }
  }
  const [ids] = await Promise.all([signing, keepKilling()]);
  assert.ok(kills >= 2 && broken > 0, 'Requests must have been cut off.');

  await withDatabase(storage, async (db) => {
    await until(async () => (await db.selectFrom('outbox').select('id').execute()).length === 0);
    const signed = await db.selectFrom('events').select('seq').where('kind', '=', 'signed').execute();
    assert.equal(signed.length, APPROVALS * SETS.length);
  });
  // A notice may come twice, but then under one id.
  const notices = new Map(
    [...taken]
      .map((i) => received[i]!)
      .map(({ headers, json: { type, data } }) => [
        headers['webhook-id'],
        `${data.id} ${type} ${data.step ?? ''}`,
      ]),
  );
  assert.equal(new Set(notices.values()).size, notices.size);
  // A turn that has passed before its notice is sent is not announced.
  assert.deepEqual(
    [...notices.values()].filter((what) => !/turn [12]$/.test(what)).sort(),
    ids.map((id) => `${id} approval.ready `).sort(),
  );
  t.diagnostic(`${kills} kills cut off ${broken} requests and ${received.length - taken.size} deliveries.`);
});

it("ends on SIGTERM while a team's row is locked", async (t) => {
  const storage = await freshStorage();
  assert.ok('url' in storage, 'Run this with npm run test:postgres.');
  const secret = await withDatabase(storage, (db) => invite(db, { team: 'a', name: 'ann' }));
  const env = cleanEnv({ OMS_DATABASE_URL: storage.url });
  const { child, output, done } = start(MACHINE_NODE, [BUILT_CLI, 'serve', '--port', '0'], { env });
  const url = (await until(() => /(http:\S+)\n/.exec(output.stdout)))[1]!;
  const holder = new pg.Client(storage.url);
  await holder.connect();
  t.after(() => holder.end());
  await holder.query('begin; update teams set seq = seq');

  const writing = memberAt(url + LINK_MARK + secret).call('keys', { file: keyFile(0) });
  const blocked = 'select from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))';
  await until(async () => (await holder.query(blocked)).rowCount);
  child.kill('SIGTERM');
  assert.equal((await writing).status, 503);
  const { status, stderr } = await done;
  assert.equal(status, 0);
  assert.match(stderr, /Stopping on SIGTERM\.[^]* Stopped\.\n$/);
  await holder.query('rollback');
  assert.equal((await holder.query('select from keys')).rowCount, 0);
});
