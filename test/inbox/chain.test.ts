/** An inbox that follows its team's account, through an endpoint that gives five blocks' logs at a time. */
import assert from 'node:assert/strict';
import { after, describe, it, type TestContext } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { toQuantity, ZeroHash, zeroPadValue } from 'ethers';
import Papa from 'papaparse';
import { approvalState, describeApproval } from '../../src/chain/index.js';
import { ZERO_ADDRESS } from '../../src/curve/address.js';
import { encodeFile } from '../../src/files/index.js';
import { connectInbox, type Inbox } from '../../src/inbox/client/index.js';
import { USED } from '../../src/inbox/server/chain/events.js';
import { setAccount } from '../../src/inbox/server/teams.js';
import { requestApproval, resumeApproval, type Hex, type Subject } from '../../src/index.js';
import { bookTypedData } from '../../src/requests/book.js';
import type { SafeCall } from '../../src/requests/calls.js';
import { implementationOf, moduleAddressOf, safeTypedData } from '../../src/requests/safe.js';
import { howToStop } from '../../src/review/stopping.js';
import { startExecutor } from '../support/funded-executor.js';
import {
  ACME,
  bareSafe,
  chain,
  DAY,
  eth,
  GAS,
  light,
  MEMO,
  other,
  tokens,
  undoEachTest,
} from '../support/funded-safe.js';
import { freshStorage, startInbox } from '../support/inbox.js';
import { API_KEY } from '../support/proxy.js';
import { signAs } from '../support/quorum.js';
import { deployFromSafe } from '../support/safe-rig.js';
import { execute, safeTransaction } from '../support/safe.js';
import { emptyChain, requestsToFollow, startEndpoint, startFollower } from './endpoint.js';
import { digestOf, memberAt, startReceiver } from './members.js';

const { rpc, token, callTo, stranger } = chain;
const rig = await bareSafe();
await rig.asOwners(rig.adding);
await token.mint(rig.safe.target, 10n ** 24n);
await rig.rule('setRoute', light.route.id);
const epoch = await rig.module.epochOf(light.route.id);
const account = { chainId: '31337', address: rig.safe.target as Hex };
const [symbol, unit] = [await token.symbol(), 10n ** (await token.decimals())];

const ask = (method: string, ...params: unknown[]): Promise<any> => rpc.request({ method, params });
const node = { final: 0, isDown: false };
const finalise = async () => void (node.final = Number(await ask('eth_blockNumber')));
const url = await startEndpoint({ after }, (method, params) => {
  if (node.isDown) throw new Error('the service is closed');
  if (method === 'eth_getLogs' && params[0].toBlock - params[0].fromBlock >= 5)
    throw new Error('range too large');
  return ask(method, ...params.map((each) => (each === 'finalized' ? toQuantity(node.final) : each)));
});
const endpoints = [{ url }];

/** Its own follower takes one look, when there is no team yet. The tests move another by hand. */
const server = await startInbox({ after }, { endpoints, limits: { followMs: 3_600_000 } });
const { db, follow } = await startFollower({ after }, server.storage, url);
let teams = 0;

async function newTeam(t: TestContext, address = account.address) {
  const team = `team ${++teams}`;
  const link = await server.invite(team, 'ann', { ...account, address });
  t.after(() => db.updateTable('teams').set({ account: null }).where('name', '=', team).execute());
  await finalise().then(follow);
  return { inbox: await connectInbox(link), ann: memberAt(link) };
}

function approve(subject: Subject, { route, people, set } = light) {
  const { digest } = requestApproval(route, subject);
  const signature = signAs(route, people, digest, set);
  return resumeApproval(route, subject, { signed: 1, signature });
}

function payment(calls: SafeCall[], terms = {}, module: Hex = rig.module.target) {
  const args = rig.signed(light, calls, { epoch, domain: { verifyingContract: module }, ...terms });
  const { nonce, deadline } = args[3];
  const message = { safe: account.address, calls, memo: MEMO, nonce, deadline };
  return { args, approval: approve(safeTypedData(31337n, module, message)) };
}

const openIn = async (inbox: Inbox) => (await inbox.list({ view: 'open' })).items.map(({ id }) => id);
const alertsIn = async (inbox: Inbox) =>
  (await inbox.alerts()).items.map(({ lines }) => lines.join('\n')).reverse();
const ledgerOf = async (inbox: Inbox) =>
  Papa.parse<Record<string, string>>((await inbox.ledger()).trim(), { header: true }).data;
async function until(isSo: () => unknown) {
  for (let i = 0; !(await isSo()); i++) await sleep(20).then(() => assert.ok(i < 3000, `${isSo}`));
}

describe('an inbox that follows a chain', () => {
  undoEachTest();

  it("tells the webhook of a stolen route's queueing, with two copies, an outage and a reorganisation", async (t) => {
    await rig.rule('setDelay', DAY);
    const queue = async (whole: bigint) => {
      const { args } = payment([tokens(whole * unit)]);
      await rig.module.queue(...args, GAS);
      return args.digest;
    };
    const digests = [await queue(1n)];
    await finalise();
    const { received, webhook } = await startReceiver(t);
    const options = { endpoints, webhook, metricsToken: 'm'.repeat(32), limits: { followMs: 50 } };
    const first = await startInbox(t, options);
    const second = await startInbox(t, { ...options, storage: first.storage });
    const link = await first.invite('acme', 'ann', account);
    await until(() => received.length === 1);

    node.isDown = true;
    await ask('hardhat_mine', '0x8');
    digests.push(await queue(2n));
    await ask('hardhat_mine', '0x8');
    await until(() => first.logs.length > 0 && second.logs.length > 0);
    const fork = await ask('evm_snapshot');
    digests.push(await queue(3n));
    node.isDown = false;
    await until(() => received.length === 3);

    // Another queueing takes the place of a block that has been read.
    await ask('evm_revert', fork);
    digests.push(await queue(250n));
    await until(() => received.length === 4);
    await finalise();
    const { db } = await startFollower(t, first.storage, url);
    await until(
      async () => (await db.selectFrom('cursors').selectAll().executeTakeFirst())?.settled === node.final,
    );

    assert.deepEqual(received.map(({ json }) => json.data.digest).sort(), digests.toSorted());
    const { type, text, data } = received[3]!.json;
    assert.equal(type, 'alert.queued');
    assert.equal(data.lines[0], 'An approval was queued. The inbox never carried it.');
    const { headline } = await describeApproval(payment([tokens(250n * unit)]).approval, { provider: rpc });
    assert.equal(data.lines[1], headline);
    assert.match(text, / left: it can be executed from /);
    assert.ok(text.includes(`oms cancel ${digests[3]} --safe ${account.address}`));
    assert.ok(text.includes(`oms safe pause --safe ${account.address}`));
    assert.ok(data.url.endsWith(`/#/stop/${digests[3]}`) && text.endsWith(`\n${data.url}`));
    assert.doesNotMatch(data.lines.join(), /oms |--/);
    const inbox = await connectInbox(link);
    assert.deepEqual((await inbox.alerts()).items[0]!.commands, howToStop(account.address, digests[3]));
    await until(
      async () =>
        `${(await inbox.alerts()).items.map(({ delivery }) => delivery)}` === `${Array(4).fill('delivered')}`,
    );
    assert.doesNotMatch([...first.logs, ...second.logs].join(), new RegExp(`${API_KEY}|127\\.0\\.0\\.1`));
    const metrics = await fetch(`${first.url}metrics`, {
      headers: { authorization: `Bearer ${options.metricsToken}` },
    });
    assert.match(await metrics.text(), /^oms_chain_lag_seconds\{chain="31337"\} \d/m);
    await Promise.all([first.stop(), second.stop()]);
  });

  it("closes an item when its end is final, and not on a member's word", async (t) => {
    const { inbox } = await newTeam(t);
    const { args, approval } = payment([tokens(5n * unit + unit / 4n), eth(10n ** 15n)]);
    const { id } = await inbox.send(approval);
    assert.equal((await inbox.markExecuted(id, digestOf(1))).transaction, undefined);
    const fork = await ask('evm_snapshot');
    await rig.submit(args);
    await follow();
    assert.match((await inbox.get(id)).chain!.reason, /^It was executed .* not final yet/);
    assert.deepEqual([await openIn(inbox), await ledgerOf(inbox)], [[id], []]);

    await ask('evm_revert', fork);
    await ask('hardhat_mine', '0x2');
    await follow();
    assert.equal((await inbox.get(id)).chain, undefined);

    const { hash } = await rig.submit(args);
    const book = bookTypedData({ account, number: 1, payees: [{ name: '=Acme', address: ACME }] });
    const edition = await inbox.send(approve(book));
    await finalise().then(follow);
    const { chain, transaction } = await inbox.get(id);
    assert.deepEqual(
      [chain?.state, chain?.isFinal, transaction, await openIn(inbox)],
      ['executed', true, hash, []],
    );
    assert.deepEqual(
      (await inbox.alerts()).items.map(({ type, id, delivery }) => [type, id, delivery]),
      [['alert.edition', edition.id, 'none']],
    );
    const rows = await ledgerOf(inbox);
    assert.deepEqual(
      rows.map((row) => [
        row.payee,
        row.payee_name,
        row.amount,
        row.token,
        row.memo,
        row.transaction,
        row.note,
      ]),
      [
        ['5.25', symbol],
        ['0.001', 'ETH'],
      ].map((paid) => [`'${ACME}`, "'=Acme", ...paid, MEMO, `'${hash}`, '']),
    );
    assert.match(rows[0]!.date!, /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/);
    assert.ok(rows[0]!.signers!.includes(light.route.keys[0]!.id));
  });

  it('closes what was spent before it came, vetoed, expired or void, and marks what is paused', async (t) => {
    const now = BigInt((await ask('eth_getBlockByNumber', 'latest', false)).timestamp);
    const items = [
      payment([eth(1n)]),
      payment([eth(2n)]),
      payment([eth(3n)], { deadline: now + DAY }),
      payment([eth(4n)]),
    ];
    await rig.submit(items[0]!.args);
    const { inbox } = await newTeam(t);
    const ids: string[] = [];
    for (const { approval } of items) ids.push((await inbox.send(approval)).id);
    const states = () => Promise.all(ids.map(async (id) => (await inbox.get(id)).chain?.state));
    await follow();
    await rig.module.veto(light.route.id, items[1]!.args.nonce);
    await ask('evm_increaseTime', 2 * Number(DAY));
    await rig.module.pause();
    await finalise().then(follow);
    assert.deepEqual(
      [await states(), await openIn(inbox)],
      [['executed', 'cancelled', 'expired', 'blocked'], [ids[3]]],
    );
    await rig.rule('restart');
    await follow();
    assert.deepEqual(await openIn(inbox), [ids[3]]);
    await finalise().then(follow);
    assert.deepEqual([(await states())[3], await openIn(inbox)], ['dead', []]);
    assert.deepEqual(
      (await inbox.alerts()).items.map(({ type }) => type),
      ['alert.rules', 'alert.rules'],
    );
    assert.equal((await ledgerOf(inbox)).length, 1);
  });

  it('alerts on an execution that was declined, withdrawn or unfinished, and on a new owner', async (t) => {
    const { inbox } = await newTeam(t);
    const items = [1n, 2n, 3n].map((amount) => payment([eth(amount)]));
    await inbox.decline((await inbox.send(items[0]!.approval)).id);
    await inbox.withdraw((await inbox.send(items[1]!.approval)).id);
    await inbox.send(requestApproval(light.route, items[2]!.approval.typedData!));
    for (const { args } of items) await rig.submit(args);
    await rig.asOwners(callTo(rig.safe, 'addOwnerWithThreshold', stranger.address, 1));
    await follow();
    await finalise().then(follow);
    const alerts = await alertsIn(inbox);
    assert.equal(alerts.length, 4);
    for (const [i, words] of [
      /"ann" had declined it/,
      /withdrawn/,
      /not have all its signatures/,
      RegExp(`Add the owner ${stranger.address}`),
    ].entries())
      assert.match(alerts[i]!, words);
  });

  it('follows an executor, and enters what the inbox never carried in the ledger', async (t) => {
    const { executor, run } = await startExecutor();
    const { inbox } = await newTeam(t, executor.target);
    await token.mint(executor.target, 7n * unit);
    await run(tokens(7n * unit), eth(10n ** 17n));
    await finalise().then(follow);
    assert.match(`${await alertsIn(inbox)}`, /never carried it\.\nMake 2 payments[^]*recovery route/);
    assert.deepEqual(
      (await ledgerOf(inbox)).map(({ amount, memo, signers }) => [amount, memo, signers]),
      [
        ['7', MEMO, 'Not known'],
        ['0.1', MEMO, 'Not known'],
      ],
    );
    await inbox.shareRoute(light.route);
    const [row] = await ledgerOf(inbox);
    assert.ok(row!.signers!.endsWith(` (${light.route.keys[0]!.id})`));
    assert.match(row!.note!, /^Not signed in the inbox.* are ann's labels\.$/);
  });

  it('reads who signed from the input, and names them from the book', async (t) => {
    const { main } = chain;
    const { inbox } = await newTeam(t);
    const ids = main.route.keys.map(({ id }) => id);
    await rig.rule('setLimit', main.route.id, ZERO_ADDRESS, 100, DAY);
    await inbox.shareRoute(main.route);
    await inbox.send(
      approve(bookTypedData({ account, number: 1, people: [{ name: 'Ann', keyId: ids[0]! }] })),
    );
    await rig.pay(main, eth(1n));
    await finalise().then(follow);
    assert.deepEqual(
      (await ledgerOf(inbox)).map(({ signers }) => signers),
      [[`Ann (${ids[0]})`, ...[2, 3, 5].map((j) => `not in the book (${ids[j]})`)].join(', ')],
    );
  });

  it("words notices and alerts with the book of the route in force, and with no other's", async (t) => {
    const { received, webhook } = await startReceiver(t);
    const own = await startInbox(t, { endpoints, webhook, limits: { followMs: 50 } });
    await finalise();
    const inbox = await connectInbox(await own.invite('acme', 'ann', account));
    const edition = (number: number, name: string) =>
      bookTypedData({
        ...{ account, number, payees: [{ name, address: ACME }] },
        people: [{ name: 'Clerk', keyId: light.route.keys[0]!.id }],
      });
    await inbox.send(approve(edition(1, 'Acme')));
    await inbox.send(approve(edition(2, 'Thief'), other));
    const { args, approval } = payment([eth(10n ** 15n)]);
    const { id } = await inbox.send(requestApproval(light.route, approval.typedData!));
    const told = async (type: string) => {
      const find = () => received.find(({ json }) => json.type === type && json.data.id === id)?.json;
      await until(find);
      return find().text.replaceAll('\u200b', '');
    };
    const paying = `Pay 0.001 ETH to Acme (${ACME.slice(0, 6)}…${ACME.slice(-4)})`;
    const ending = `\nApproval ${id}, from ann\n${own.url}#/requests/${id}`;
    assert.equal(await told('approval.turn'), `acme: your turn, Clerk.\n${paying}${ending}`);
    await inbox.decline(id);
    assert.ok((await told('approval.declined')).includes(paying));
    await rig.submit(args);
    const alert = await told('alert.executed');
    assert.ok(alert.includes(paying) && alert.endsWith(ending), alert);

    await inbox.send(requestApproval(other.route, digestOf(1)));
    const stranger = `your turn, the new key ${other.route.keys[0]!.id}.`;
    await until(() => received.some(({ json }) => json.text.includes(stranger)));
    node.isDown = true;
    await inbox.withdraw(id).finally(() => (node.isDown = false));
    assert.ok((await told('approval.withdrawn')).includes(ACME));
    await rig.rule('setRoute', chain.main.route.id);
    await inbox.send(requestApproval(other.route, digestOf(2)));
    const unnamed = `your turn, key ${other.route.keys[0]!.id}.`;
    await until(() => received.some(({ json }) => json.text.includes(unnamed)));
    await own.stop();
  });

  it("alerts once on what the Safe's owners or another module do, and enters their payments", async (t) => {
    await rig.rule('setSubmitter', account.address, true);
    const { inbox } = await newTeam(t);
    const asModule = ({ to, value, data }: SafeCall) =>
      rig.safe.connect(stranger).execTransactionFromModule(to, value, data, 0, GAS);
    await rig.asOwners(callTo(rig.safe, 'enableModule', stranger.address));
    await rig.asOwners(eth(10n ** 15n));
    await asModule(tokens(2n * unit));
    // Unknown code runs as the Safe, and executes an approval between two payments of its own.
    const { args } = payment([tokens(4n * unit)]);
    await rig.asOwners(
      chain.together([tokens(3n * unit), callTo(rig.module, 'execute', ...args), tokens(5n * unit)]),
    );
    await rig.asOwners(chain.together([callTo(rig.module, 'setOpen', true)]));
    // A transaction that fails still pays for its gas, at any price that the owners choose.
    const { domain, types, message } = await safeTransaction(rig.safe, eth(10n ** 30n));
    const failing = { ...message, gasPrice: 1, safeTxGas: 50_000, refundReceiver: ACME };
    await execute(rig.safe, { message: failing }, await chain.wallet.signTypedData(domain, types, failing));
    const loud = await deployFromSafe(chain.wallet, 'SafeL2');
    await ask('hardhat_setStorageAt', account.address, '0x0', zeroPadValue(loud.target as string, 32));
    await asModule(eth(6n * 10n ** 15n));
    await follow();
    await finalise().then(follow);

    const [owners, module] = ["The Safe's owners", `The module ${stranger.address}`];
    const rows = await ledgerOf(inbox);
    const [refund] = rows.splice(-2, 1);
    assert.deepEqual([refund!.payee, refund!.token, refund!.signers], [`'${ACME}`, 'ETH', owners]);
    assert.deepEqual(
      rows.map(({ amount, token, signers, note }) => [amount, token, signers, /paid more/.test(note!)]),
      [
        ['0.001', 'ETH', owners, false],
        ['2', symbol, module, true],
        ['4', symbol, 'Not known', true],
        ['3', symbol, owners, true],
        ['5', symbol, owners, true],
        ['', '', owners, true],
        ['0.006', 'ETH', module, false],
      ],
    );
    const alerts = await alertsIn(inbox);
    const expected = [
      /^The rules .*\n.*module.*$/,
      /^The Safe's owners .*\nPay 0.001 ETH .*\nSafe /,
      /^Another module, .*\nPay 2 [^]*disable the module/,
      /never carried it\.\nPay 4 /,
      /^The Safe's owners .*\nMake 2 payments[^]*could not be read/,
      /^The rules [^]*could not be read/,
      /^The Safe's owners .*\nPay 0\.0+\d+ ETH/,
      /^Another module, .*\nPay 0.006 ETH/,
    ];
    assert.equal(alerts.length, expected.length, alerts.join('\n\n'));
    for (const [i, words] of expected.entries()) assert.match(alerts[i]!, words);
  });

  it('follows the first module, and marks its items while it is off', async (t) => {
    const first = rig.module.attach(moduleAddressOf(account.address, 1));
    const { inbox } = await newTeam(t);
    const { args, approval } = payment([eth(1n)], { epoch: 0n }, first.target);
    const { id } = await inbox.send(approval);
    await follow();
    assert.equal((await inbox.get(id)).chain?.state, 'blocked');
    await rig.asOwners(
      chain.together([
        callTo(first.attach(implementationOf(1)), 'createFor', account.address),
        callTo(rig.safe, 'enableModule', first.target),
        callTo(first, 'setRoute', light.route.id),
      ]),
    );
    await follow();
    assert.equal((await inbox.get(id)).chain, undefined);
    await first.execute(...args, GAS);
    await finalise().then(follow);
    assert.deepEqual([(await inbox.get(id)).chain?.state, (await alertsIn(inbox)).length], ['executed', 1]);
  });

  it("relays the SDK's reads, and nothing else", async (t) => {
    const { inbox, ann } = await newTeam(t);
    const { approval } = payment([tokens(unit)]);
    assert.equal((await approvalState(inbox.relay, approval)).state, 'ready');
    const tooMuch = payment([eth(10n ** 20n)]).approval;
    assert.deepEqual(await approvalState(inbox.relay, tooMuch), await approvalState(rpc, tooMuch));
    for (const body of [
      { method: 'eth_sendRawTransaction', params: ['0x'] },
      { method: 'eth_getLogs', params: [{}] },
      { method: 'eth_getBlockByNumber', params: ['latest', true] },
    ])
      await ann.refused(403, 'NOT_ALLOWED', 'relay', body);
    assert.deepEqual(
      await ann.ok('relay', {
        method: 'eth_getLogs',
        params: [{ address: ACME, fromBlock: '0x0', toBlock: '0x9' }],
      }),
      {
        error: { code: -32000, message: "the inbox's network provider refused the request" },
      },
    );
    for (const elsewhere of [undefined, { ...account, chainId: '1' }]) {
      const stranger = memberAt(await server.invite(`team ${++teams}`, 'bo', elsewhere));
      await stranger.refused(404, 'NOT_FOUND', 'relay', { method: 'eth_chainId' });
      await stranger.refused(404, 'NOT_FOUND', 'ledger.csv');
      assert.deepEqual((await stranger.ok('alerts')).items, []);
    }
  });

  it('takes neither a zero hash nor a second one, where it cannot check', async (t) => {
    const { inbox, ann } = await newTeam(t);
    await ann.ok('routes', { file: encodeFile(light.route) });
    const { id } = await inbox.send(approve(digestOf(9)));
    await inbox.markExecuted(id, ZeroHash);
    assert.deepEqual(await openIn(inbox), [id]);
    await inbox.markExecuted(id, digestOf(1));
    assert.equal((await inbox.markExecuted(id, digestOf(2))).transaction, digestOf(1));
  });

  it('refuses an endpoint that is on another chain', (t) =>
    assert.rejects(
      startEndpoint(t, emptyChain()).then((url) => startInbox(t, { endpoints: [{ url, chainId: '1' }] })),
      {
        code: 'WRONG_CHAIN',
      },
    ));

  it("holds up no account for another's trouble, and passes over none of its logs", async (t) => {
    let [head, isRefusing] = [100, true];
    const empty = emptyChain(() => head);
    const log = {
      ...{
        address: ACME,
        topics: [USED, digestOf(1), digestOf(2)],
        data: digestOf(3),
        transactionHash: digestOf(4),
      },
      ...{ blockHash: digestOf(101), blockNumber: '0x65', logIndex: '0x0', transactionIndex: '0x0' },
    };
    const url = await startEndpoint(t, (method, params) => {
      if (params[0] === log.blockNumber && isRefusing) throw new Error('no');
      if (method === 'eth_getLogs' && head > 100) return [log];
      return method === 'eth_getTransactionReceipt' ? null : empty(method, params);
    });
    const logs: string[] = [];
    const { db, follow } = await startFollower(t, await freshStorage(), url, (line) => logs.push(line));
    for (const [team, address] of Object.entries({ a: ACME, b: account.address }))
      await setAccount(db, { team, name: 'ann' }, { ...account, address });
    const seen = async () =>
      (await db.selectFrom('cursors').selectAll().orderBy('team').execute()).map(({ seen }) => seen);
    await follow();
    head = 102;
    await follow().then(follow);
    assert.deepEqual([await seen(), logs.length], [[100, 102], 1]);
    isRefusing = false;
    await follow();
    assert.deepEqual(await seen(), [102, 102]);
    assert.match(
      (await db.selectFrom('alerts').selectAll().executeTakeFirstOrThrow()).content,
      /could not be read/,
    );
  });

  it('relays no huge answer, and only so many', async (t) => {
    const empty = emptyChain();
    const url = await startEndpoint(t, (method, params) =>
      params?.[0] === 'huge' ? 'f'.repeat(4 * 2 ** 20) : empty(method, params),
    );
    const limits = { relays: { burst: 2, perSecond: 0.001 } };
    const ann = memberAt(
      await (await startInbox(t, { endpoints: [{ url }], limits })).invite('a', 'ann', account),
    );
    await ann.refused(413, 'LIMIT_EXCEEDED', 'relay', { method: 'eth_getCode', params: ['huge'] });
    await ann.ok('relay', { method: 'eth_chainId' });
    await ann.refused(429, 'RATE_LIMITED', 'relay', { method: 'eth_chainId' });
  });

  it('takes a block for final at a depth of 128, where the endpoint does not say', async (t) => {
    const empty = emptyChain(() => 1000);
    for (const words of ['invalid block tag', 'invalid argument 0', 'finalized block not found', null]) {
      const url = await startEndpoint(t, (method, params) => {
        if (params?.[0] !== 'finalized') return empty(method, params);
        if (words) throw new Error(words);
        return null;
      });
      const { db, follow } = await startFollower(t, await freshStorage(), url);
      await setAccount(db, { team: 'a', name: 'ann' }, account);
      await follow();
      assert.deepEqual(await db.selectFrom('cursors').select('settled').execute(), [{ settled: 872 }]);
    }
  });

  it('follows 100 accounts with at most twice the requests of one', async (t) => {
    const [many, one] = [await requestsToFollow(t, 100), await requestsToFollow(t, 1)];
    t.diagnostic(`${many} requests, and ${one}`);
    assert.ok(one > 0 && many <= 2 * one);
  });
});
