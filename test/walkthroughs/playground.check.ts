/** The playground: its samples, its links in `oms`, its front, and what it leaves behind. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { startPlayground } from '../../scripts/playground/playground.js';
import { approvalState, connectSafe, executeApproval } from '../../src/chain/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { omsIn } from '../support/cli.js';
import { ROOT } from '../support/fixtures.js';
import { cleanEnv, start, tempDir, until } from '../support/processes.js';

const playground = await startPlayground();
after(playground.stop);
const { url, links, items, wallets } = playground;
const { provider } = wallets.Owner;
const clerk = await connectInbox(links.Clerk);

describe("the playground's samples", () => {
  it('give each signer something to sign', async () => {
    const turns = { Clerk: 'forClerk', Sales: 'forSalesOrOps', Ops: 'forSalesOrOps', CFO: 'forCfo' } as const;
    for (const [role, name] of Object.entries(turns)) {
      const waiting = await (await connectInbox(links[role as keyof typeof turns])).list();
      assert.ok(
        waiting.items.some(({ id }) => id === items[name]),
        role,
      );
    }
    assert.match((await clerk.get(items.declined)).declines[0]!.note, /new invoice/);
  });

  it('are paid, to be queued, queued, and ready to execute', async () => {
    const stateOf = async (id: string) => approvalState(provider, (await clerk.get(id)).approval);
    assert.equal((await stateOf(items.paid)).state, 'executed');
    assert.equal((await stateOf(items.toQueue)).mustQueue, true);
    assert.ok((await stateOf(items.queued)).readyAt);
    await executeApproval(wallets.Sales, (await clerk.get(items.toExecute)).approval);
    await until(async () => /Invoice 1041/.test(await clerk.ledger()));
  });

  it('raise alerts for the queued payment and the book, and no false alarm', async () => {
    const { items: alerts } = await clerk.alerts();
    assert.deepEqual(
      alerts.map(({ type }) => type),
      ['alert.queued', 'alert.edition'],
    );
    assert.doesNotMatch(alerts[0]!.lines.join(), /never carried/);
  });

  it('follow the rules, on a chain that keeps time by itself', async () => {
    const { owners, guardians, delay, limits } = await (await connectSafe(provider, playground.safe)).rules();
    assert.deepEqual(
      [owners, guardians, delay, limits.map(({ amount }) => amount)],
      [[wallets.Owner.address], [wallets.CFO.address], 120, [500_000_000n]],
    );
    const now = Date.now() / 1000;
    const { timestamp } = await until(async () => {
      const block = await provider.getBlock('latest');
      return block!.timestamp > now ? block : undefined;
    });
    assert.ok(timestamp < Date.now() / 1000 + 10);
  });

  it('can be read and signed with oms', async () => {
    const oms = omsIn(tempDir(), {
      OMS_LINK: links.CFO,
      OMS_PASSWORD: playground.password,
      OMS_RPC_URL: playground.chainUrl,
      XDG_CONFIG_HOME: tempDir(),
    });
    await oms.expect(0, 'inbox', /12,500 USDC to Acme Ltd/);
    await oms.expect(0, ['sign', items.forCfo, '--keystore', playground.keystores.CFO, '--yes']);
    assert.equal((await clerk.get(items.forCfo)).approval.signers.length, 3);
  });
});

describe("the playground's front", () => {
  const ask = (path: string, headers = {}) =>
    new Promise<IncomingMessage>((resolve) =>
      get(url + path, { headers }, (reply) => resolve(reply.resume())),
    );

  it("adds its script before the page's", async () => {
    assert.match(
      await (await fetch(url)).text(),
      /<script src="\/playground.js"><\/script><script type="module"/,
    );
    const { statusCode, headers } = await ask('playground.js');
    assert.deepEqual([statusCode, headers['cross-origin-resource-policy']], [200, 'same-origin']);
  });

  for (const headers of [
    { host: 'example.com' },
    { origin: 'http://localhost:1' },
    { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'script' },
    { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'script' },
  ])
    it(`refuses ${JSON.stringify(headers)}`, async () => {
      for (const path of ['', 'playground.js', 'playground/chain', 'api/health'])
        assert.equal((await ask(path, headers)).statusCode, 403, path);
    });

  it('opens from a link on another site', async () => {
    const { statusCode } = await ask('', { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' });
    assert.equal(statusCode, 200);
  });

  it('is no part of the package', () => {
    const { files } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
    assert.ok(!files.some((path: string) => path.startsWith('scripts')));
    const built = readdirSync(`${ROOT}dist`, { recursive: true, withFileTypes: true });
    for (const file of built.filter((each) => each.isFile())) {
      const path = join(file.parentPath, file.name);
      assert.ok(!/playground/i.test(readFileSync(path, 'utf8')), path);
    }
  });
});

describe("the playground's end", () => {
  function startMain() {
    const temporary = tempDir();
    const args = ['--import', './scripts/node-tests/typescript.js', 'scripts/playground/main.ts'];
    const main = start(process.execPath, args, { cwd: ROOT, env: cleanEnv({ TMPDIR: temporary }) });
    return { ...main, left: () => readdirSync(temporary) };
  }
  const isClosed = (address: string) =>
    fetch(address).then(
      () => false,
      () => true,
    );

  it('leaves nothing after stop', async () => {
    await playground.stop();
    assert.deepEqual([await isClosed(url), await isClosed(playground.chainUrl)], [true, true]);
    assert.throws(() => readdirSync(playground.folder), /ENOENT/);
  });

  it('leaves nothing after Ctrl-C', async () => {
    const { child, output, done, left } = startMain();
    await until(() => output.stdout.includes('Ctrl-C') || child.exitCode !== null);
    assert.equal(output.stdout.match(/^http:\/\/localhost:\d+\/#account=\S+#invite=\S+$/gm)?.length, 5);
    child.kill('SIGINT');
    assert.deepEqual([(await done).status, output.stderr, left()], [0, '', []]);
    await until(() => isClosed(/The chain: (\S+)/.exec(output.stdout)![1]!));
  });

  for (const signal of ['SIGTERM', 'SIGHUP'] as const)
    it(`leaves nothing after ${signal} during its start`, async () => {
      const { child, done, left } = startMain();
      await until(() => left().length > 0);
      child.kill(signal);
      await done;
      assert.deepEqual(left(), []);
    });
});
