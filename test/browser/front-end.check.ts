/** The guide to a dApp's own front end, bundled, on another origin than its inbox's. */
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { it } from 'node:test';
import { ContractFactory } from 'ethers';
import { build } from 'vite';
import { deployRegistry } from '../../src/chain/index.js';
import { encodeFile, lockKey } from '../../src/files/index.js';
import { connectInbox } from '../../src/inbox/client/index.js';
import { codeBlocks, compileWarehouse } from '../support/docs.js';
import { ROOT } from '../support/fixtures.js';
import { startInbox, type Scope } from '../support/inbox.js';
import { startAnvil, tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { openAt } from './driver.js';

/** Serves a page that has the guide's functions, and viem's clients, in `app`. */
async function serveApp(t: Scope): Promise<string> {
  // Inside the checkout, so that the package's own name resolves.
  const folder = `${ROOT}cache/docs`;
  mkdirSync(folder, { recursive: true });
  const clients = "export { createPublicClient, createWalletClient, http } from 'viem';";
  writeFileSync(`${folder}/front-end.ts`, [...codeBlocks('docs/front-end.md', 'ts'), clients].join('\n'));
  const [{ output }]: any = await build({
    root: folder,
    configFile: false,
    logLevel: 'warn',
    build: { write: false, lib: { entry: 'front-end.ts', name: 'app', formats: ['iife'] } },
  });
  const server = createServer(({ url }, response) => {
    response.setHeader('content-type', `text/${url === '/app.js' ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(
      url === '/app.js' ? output[0].code : '<!doctype html><pre></pre><script src="/app.js"></script>',
    );
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

it("a dApp's page requests, shows, signs and sends an order", async (t) => {
  const { url: rpc, wallet, stop } = await startAnvil();
  t.after(stop);
  const cfo = standardKey(1, 'cfo');
  const route = routeOf([cfo], [1, 1]);
  const registry = await deployRegistry(wallet);
  await registry.publishRoute(route);
  const factory = ContractFactory.fromSolidity(compileWarehouse(), wallet);
  const warehouse: any = await factory.deploy(registry.address, route.id, route.id);
  await warehouse.waitForDeployment();
  const server = await startInbox(t);
  const [clerkLink, cfoLink] = [await server.invite('shop', 'clerk'), await server.invite('shop', 'cfo')];
  await (await connectInbox(cfoLink)).shareKey(cfo.certifiedKey);

  const { page } = await openAt(t, tempDir(), await serveApp(t), server.url, rpc);
  const transaction = await page.evaluate(
    async (given) => {
      const { app, document } = globalThis as any;
      const transport = app.http(given.rpc);
      const client = app.createPublicClient({ transport });
      const clerk = await app.connect(given.clerkLink, given.route);
      await app.request(clerk.inbox, clerk.route, client, given.warehouse, 42n);

      const { inbox } = await app.connect(given.cfoLink, given.route);
      const [item] = (await inbox.list()).items;
      await app.show(item, client, document.querySelector('pre'));
      const signed = await app.sign(inbox, item, new Blob([given.keystore]), 'pass');
      return (await app.send(inbox, signed, app.createWalletClient({ transport }))).transaction;
    },
    {
      ...{ rpc, clerkLink, cfoLink, warehouse: warehouse.target },
      route: encodeFile(route),
      keystore: encodeFile(await lockKey(cfo, 'pass')),
    },
  );

  const shown = await page.locator('pre').innerText();
  assert.match(
    shown,
    /^Approve typed data of the type "Ship"\nWhat this does is up to the app[^]*"order": "42"/,
  );
  assert.ok(shown.includes(warehouse.target));
  assert.equal(await warehouse.shipped(42), true);
  assert.equal((await wallet.provider!.getTransactionReceipt(transaction))?.to, warehouse.target);
});
