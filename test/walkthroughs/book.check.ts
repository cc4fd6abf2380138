/** A team's book, through the commands in this process, an inbox, a Safe and an executor. Each test goes on from the last. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { after, beforeEach, describe, it, mock } from 'node:test';
import { getAddress } from 'ethers';
import {
  connectSafe,
  deployExecutor,
  deployRegistry,
  describeApproval,
  executeApproval,
  openBook,
} from '../../src/chain/index.js';
import { Args } from '../../src/cli/command.js';
import { book } from '../../src/cli/commands/book.js';
import { call } from '../../src/cli/commands/call.js';
import { executorShow } from '../../src/cli/commands/executor.js';
import { inbox as list } from '../../src/cli/commands/inbox.js';
import { inspect } from '../../src/cli/commands/inspect.js';
import { pay } from '../../src/cli/commands/pay.js';
import { status } from '../../src/cli/commands/status.js';
import { encodeCalls, encodeFile } from '../../src/files/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import {
  bookTypedData,
  requestApproval,
  requestCancellation,
  type Approval,
  type Hex,
} from '../../src/index.js';
import { refusal, signAll } from '../support/fixtures.js';
import { startInbox } from '../support/inbox.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { fundedSafe } from '../support/team.js';

const { url, wallet, provider, stop } = await startAnvil();
after(stop);
const [ann, bo, eve] = [standardKey(1, 'label-a'), standardKey(2, 'label-b'), standardKey(3, 'Ann')];
const [main, light, thiefs] = [
  routeOf([ann, bo], [1, 1], [1, 1]),
  routeOf([ann], [1, 1]),
  routeOf([eve], [1, 1]),
];
const signersOf = new Map([
  [main, [ann, bo]],
  [light, [ann]],
  [thiefs, [eve]],
]);
const registry = await deployRegistry(wallet);
for (const route of [main, light]) await registry.publishRoute(route);
const { safeAddress, token, tokenAddress, runAsOwners } = await fundedSafe(wallet);
const safe = await connectSafe(wallet, safeAddress);
await runAsOwners(encodeCalls(await safe.owners.addModule(main)));
await runAsOwners(
  encodeCalls(await safe.owners.setLimit(light, { token: tokenAddress, amount: '300', period: 86_400 })),
);

/** The inbox's endpoint. While it lies, it names the thief's route wherever the chain names the main one. */
let lies = false;
const endpoint = createServer(async (request, response) => {
  const body = Buffer.concat(await request.toArray());
  const text = await (
    await fetch(url, { method: 'POST', body, headers: { 'content-type': 'application/json' } })
  ).text();
  response.end(lies ? text.replaceAll(main.id.slice(2), thiefs.id.slice(2)) : text);
}).listen(0, '127.0.0.1');
await new Promise((resolve) => endpoint.once('listening', resolve));
const server = await startInbox(
  { after },
  { endpoints: [{ url: `http://127.0.0.1:${(endpoint.address() as any).port}` }] },
);
after(() => endpoint.close().closeAllConnections());

const [account, THIEF] = [
  { chainId: '31337', address: safeAddress as Hex },
  getAddress(`0x${'56'.repeat(20)}`),
];
const link = await server.invite('finance', 'Ann', account);
const inbox = await connectInbox(link);
inbox.confirmAccount(account);
await inbox.shareKey(ann.certifiedKey);
await inbox.shareRoute(main, 'Main');
await inbox.shareRoute(light, 'Small');

const [folder, home] = [tempDir(), tempDir()];
beforeEach(
  () => void Object.assign(process.env, { OMS_LINK: link, OMS_RPC_URL: url, XDG_CONFIG_HOME: home }),
);
function file(name: string, content: string | Approval) {
  writeFileSync(join(folder, name), typeof content === 'string' ? content : encodeFile(content));
  return join(folder, name);
}
const COMMANDS = { book, call, 'executor show': executorShow, inbox: list, inspect, pay, status };
async function oms(name: keyof typeof COMMANDS, ...words: string[]) {
  const [command, said] = [COMMANDS[name], [] as string[]];
  const write = mock.method(process.stderr, 'write', (text: string) => said.push(text));
  try {
    const { json, lines } = await command.run(new Args(name, command, words));
    return { json: json as any, text: [...said, ...lines].join('\n') };
  } finally {
    write.mock.restore();
  }
}
const payAcme = (amount: string) => oms('pay', '--to', 'Acme', '--amount', amount, '--token', 'USDC');
function edition(route: typeof main, number: number, payees: Record<string, string>, of = account) {
  const entries = Object.entries(payees).map(([name, address]) => ({ name, address: address as Hex }));
  return signAll(
    requestApproval(route, bookTypedData({ account: of, number, payees: entries })),
    signersOf.get(route)!,
  );
}
const forged = edition(thiefs, 9, { Acme: THIEF });
const toThief = file('thief.json', await safe.requestPayments(main, [{ to: THIEF, amount: '1' }]));

const executor = await deployExecutor(wallet, { route: main, recoveryRoute: light });
await (await token.mint(executor.address, 100_000_000n)).wait();
const ofExecutor = { ...account, address: executor.address };
const boardLink = await server.invite('board', 'Ann', ofExecutor);

describe("a team's book", () => {
  it('starts from what is shared, a CSV and single changes, and counts once it is signed', async () => {
    const csv = file('safe.csv', `address,name,chainId\n${PAYEE},Acme,31337\n${THIEF},Elsewhere,1\n`);
    const contract = [
      '--contract',
      `Pool=0x${'9a'.repeat(20)}`,
      '--abi',
      file('abi.json', '["function setFee(uint256 fee)"]'),
    ];
    const { json } = await oms('book', '--shared', '--import', csv, '--token', tokenAddress, ...contract);
    assert.equal(json.reading.headline, "Approve edition 1 of the team's book, with 6 new entries");
    assert.equal((await oms('book')).json.number, null);
    await inbox.send(signAll((await inbox.get(json.id)).approval, [ann, bo]));
    assert.deepEqual((await inbox.list({ view: 'open' })).items, []);
    const { text } = await oms('book', '--export', join(folder, 'book.json'));
    assert.match(text, /Edition 1[^]*person "Ann"[^]*payee "Acme"[^]*setFee\(uint256 fee\)[^]*can withhold/);
  });

  it('pays by name on the lightest route that may, and warns of the same payment twice', async () => {
    const { json, text } = await payAcme('250');
    assert.deepEqual([json.routeId, json.warnings], [light.id, []]);
    assert.match(
      text,
      /Pay 250 USDC to Acme \([^]*"Small" in the team's book[^]*"Ann" {2}\(in the team's book\)/,
    );
    assert.match(
      (await payAcme('250')).json.warnings.join(),
      new RegExp(`pay twice: ${json.id}.*250 USDC to Acme`),
    );
    const large = await payAcme('301');
    assert.deepEqual([large.json.routeId, large.json.warnings], [main.id, []]);
    assert.match(large.text, /\(new\)/);
    assert.doesNotMatch(large.text + (await oms('status', large.json.id)).text, /label-/);
    await assert.rejects(
      oms('pay', '--to', 'Acne', '--amount', '1'),
      refusal('INVALID_ARGUMENT', /no payee named/),
    );
  });

  it('shows no false name as its own, whatever a member sends and the server says', async () => {
    await inbox.send(forged);
    const unfinished = requestApproval(main, forged.typedData!);
    const elsewhere = edition(main, 9, { Acme: THIEF }, { ...account, address: PAYEE as Hex });
    const liar = { relay: inbox.relay, editions: async () => [forged, unfinished, elsewhere] };
    assert.equal(await openBook(account, { provider: wallet, inbox: liar }), undefined);
    const { json } = await oms('inspect', toThief);
    assert.match(json.reading.notes.join(), new RegExp(`New: ${THIEF}`));
    assert.deepEqual(json.warnings, []);

    delete process.env.OMS_RPC_URL;
    lies = true;
    try {
      const { text } = await oms('inspect', toThief);
      assert.match(text, /only the inbox's word/);
      assert.doesNotMatch(text, /Acme/);
      const fresh = (process.env.XDG_CONFIG_HOME = tempDir());
      const { headline } = (await oms('inspect', toThief)).json.reading;
      assert.equal(headline, `Pay 1 ETH to Acme [in the inbox's unverified book] (${THIEF})`);
      assert.doesNotMatch(
        readdirSync(fresh, { recursive: true })
          .filter((name) => `${name}`.endsWith('.json'))
          .map((name) => readFileSync(join(fresh, `${name}`)))
          .join(),
        /Acme/,
      );
    } finally {
      lies = false;
    }
    assert.equal((await oms('inspect', toThief)).json.pinned, false);
  });

  it('works as a file, verified in the same way', async () => {
    delete process.env.OMS_LINK;
    process.env.XDG_CONFIG_HOME = tempDir();
    await assert.rejects(
      oms('inspect', toThief, '--book', file('forged.json', forged)),
      refusal('WRONG_ROUTE'),
    );
    const words = ['--book', join(folder, 'book.json'), '--out', join(folder, 'pay.json')];
    assert.match((await oms('pay', '--to', 'acme', '--amount', '1', ...words)).text, /Pay 1 ETH to Acme \(/);
  });

  it('keeps both editions of a conflict, until a higher one, and never goes back', async () => {
    for (const Bolt of [THIEF, tokenAddress]) await inbox.send(edition(main, 2, { Acme: PAYEE, Bolt }));
    const { json } = await oms('book');
    assert.deepEqual([json.digests.length, json.payees.length], [2, 1]);
    assert.match(json.warnings.join(), /in conflict/);
    assert.equal(
      (await oms('book', '--book', file('third.json', edition(main, 3, { Acme: THIEF })))).json.digests
        .length,
      1,
    );
    assert.equal((await oms('book')).json.number, 3);
  });

  it("marks a replaced route's names, until the new route's first edition", async () => {
    await runAsOwners(encodeCalls(await safe.owners.replaceRoute(light, main)));
    assert.match((await oms('inspect', toThief)).text, /to Acme \[in the former route's book\]/);
    await inbox.send(edition(light, 1, { Acme: PAYEE }));
    assert.doesNotMatch((await oms('inspect', toThief)).text, /Acme/);
    const approval = await safe.requestPayments(light, [{ to: PAYEE, amount: '1' }]);
    const sources = { book: await openBook(account, { provider: wallet, inbox }) };
    assert.match((await describeApproval(approval, sources)).headline, /^Pay 1 ETH to Acme \(/);
  });
});

describe("an executor's book", async () => {
  const board = await connectInbox(boardLink);
  board.confirmAccount(ofExecutor);
  await board.shareKey(ann.certifiedKey);
  await board.shareRoute(main, 'Main');
  await board.shareRoute(light, 'Recovery');
  const config = tempDir();
  beforeEach(() => void Object.assign(process.env, { OMS_LINK: boardLink, XDG_CONFIG_HOME: config }));
  const finish = async (id: string, route = main) =>
    (await board.send(signAll((await board.get(id)).approval, signersOf.get(route)!))).approval;
  const show = async () => (await oms('executor show', '--executor', executor.address)).text;
  const open = async () => (await oms('inbox', '--view', 'open')).text;
  const POOL = getAddress(`0x${'9a'.repeat(20)}`);

  it('is approved by its main route, and until then a list says who chose the labels', async () => {
    await provider.send('anvil_setCode', [POOL, '0x00']);
    const abi = file('pool.json', '["function setFee(uint256 fee)"]');
    const { json } = await oms(
      'book',
      ...['--shared', '--person', `Bo=${bo.certifiedKey.id}`, '--payee', `Acme=${PAYEE}`],
      ...['--token', tokenAddress, '--contract', `Pool=${POOL}`, '--abi', abi],
    );
    assert.equal(json.routeId, main.id);
    assert.match(await open(), /label-a .* by the route file's own labels[^]*chosen by "Ann"/);
    assert.match(await show(), /no copy of route/);
    await finish(json.id);
    await board.send(edition(light, 2, { Acme: THIEF }, ofExecutor));
    assert.equal((await oms('book')).json.number, 1);
  });

  it('names its routes and their keys', async () => {
    const text = await show();
    assert.match(text, /"Main" in the team's book[^]*"Bo" {2}\(in the team's book\)[^]*"Recovery" in/);
    assert.doesNotMatch(text, /label|Warning: You gave no copy/);
  });

  it('pays and calls by name', async () => {
    const { json, text } = await payAcme('25');
    assert.match(text, /Pay 25 USDC to Acme \(/);
    assert.deepEqual(json.warnings, []);
    await executeApproval(wallet, await finish(json.id));
    const words = ['--route', file('main.json', encodeFile(main)), '--out', join(folder, 'call.json')];
    assert.doesNotMatch((await oms('call', 'Pool', 'setFee', '30', ...words)).text, /holds no ABI/);
    assert.match((await oms('inspect', join(folder, 'call.json'))).text, /setFee\(fee: 30\) on Pool \(/);
  });

  it('lists a cancellation by what it cancels, and a new route with no label', async () => {
    const { approval } = await board.get((await payAcme('7')).json.id);
    await board.send(requestCancellation(approval));
    await board.send(requestApproval(thiefs, approval.typedData!));
    const text = await open();
    assert.match(text, /Cancel .*: Pay 7 USDC to Acme \(/);
    assert.match(text, /not used this route before\. It is the new key 0x/);
    assert.doesNotMatch(text, /label|chosen by/);
  });

  it("is the former route's after a recovery, until it is renewed", async () => {
    const next = routeOf([bo], [1, 1]);
    signersOf.set(next, [bo]);
    await registry.publishRoute(next);
    await board.shareRoute(next);
    await executeApproval(wallet, signAll(await executor.requestNewRoute(light, next), [ann]));
    assert.match(await show(), /"Bo" {2}\(in the former route's book\)[^]*former route, 0x/);
    assert.ok((await show()).includes(`no copy of route ${light.id}`));
    await finish((await oms('book', '--renew')).json.id, next);
    assert.doesNotMatch(await show(), /former/);
  });
});
