/** Runs the TypeScript and Solidity in the manual, and follows its links. Its commands run in walkthroughs/. */
import assert from 'node:assert/strict';
import { existsSync, globSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ContractFactory } from 'ethers';
import { createRoute, keygen, setup, standardParams } from 'ordered-multisig';
import { deployRegistry, sharedAddresses } from 'ordered-multisig/chain';
import { EXECUTOR_IMPLEMENTATION } from '../src/base/shared.js';
import { startChain } from './support/chain.js';
import { codeBlocks, compileWarehouse } from './support/docs.js';
import { payment, ROOT } from './support/fixtures.js';
import { startInbox } from './support/inbox.js';
import { PAYEE } from './support/payment.js';
import { compilePool, GUIDE } from './support/pool.js';
import { run, startAnvil, tempDir } from './support/processes.js';
import { deploySafe } from './support/safe.js';
import { fundedSafe } from './support/team.js';

const PAGES = ['README.md', 'SECURITY.md', ...globSync('docs/*.md', { cwd: ROOT })];

/** Runs a page's TypeScript as one module, with these names in scope. A line `a; // b` asserts that a is b. */
async function runPage(page: string, scope: Record<string, unknown>) {
  const source = codeBlocks(page, 'ts')
    .join('\n')
    .replace(/^(.+); \/\/ (true|false|\d+n?|'.*')$/gm, 'assert.equal($1, $2);');
  assert.match(source, /assert\.equal/);
  // Inside the checkout, so that the package's own name resolves.
  const file = join(ROOT, 'cache', 'docs', `${page.replace(/\W/g, '-')}.ts`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `const { assert, ${Object.keys(scope)} } = globalThis.docScope;\n${source}`);
  Object.assign(globalThis, { docScope: { assert, ...scope } });
  await import(pathToFileURL(file).href);
}

describe('the manual', () => {
  it("runs the README's and the SDK page's TypeScript", async () => {
    assert.deepEqual(PAGES.filter((page) => codeBlocks(page, 'ts').length > 0).sort(), [
      'README.md',
      'docs/accounts.md',
      'docs/add-approvals.md',
      // test/browser runs this one.
      'docs/front-end.md',
      'docs/inbox.md',
      'docs/integration.md',
      'docs/put-a-contract-under-a-route.md',
      'docs/safe-module.md',
      'docs/sdk.md',
      // test/package runs this one.
      'docs/toolchains.md',
    ]);
    const { wallet } = await startChain();
    await runPage('README.md', { wallet, typedData: payment });
    await runPage('docs/sdk.md', { wallet, typedData: payment, password: 'pass' });
  });

  it("ships an order with the guide's contract and script", async (t) => {
    const { url, stop } = await startAnvil();
    t.after(stop);
    const [script, artifact] = [join(ROOT, 'cache', 'docs', 'ship.ts'), join(tempDir(), 'Warehouse.json')];
    mkdirSync(dirname(script), { recursive: true });
    writeFileSync(script, codeBlocks('docs/add-approvals.md', 'ts')[0]!);
    writeFileSync(artifact, JSON.stringify(compileWarehouse()));
    const { stdout, stderr } = await run(process.execPath, [script, artifact, url]);
    assert.equal(stdout, 'Order 42 shipped: true\n', stderr);
  });

  it('runs the TypeScript of the pages on integration and accounts', async () => {
    const { wallet } = await startChain();
    const params = setup();
    const registry = await deployRegistry(wallet, params);
    async function publish(size: number) {
      const signers = Array.from({ length: size }, () => keygen(params, { controller: wallet.address }));
      const route = createRoute(
        params,
        signers.map((signer) => signer.certifiedKey),
      );
      await registry.publishRoute(route);
      return { route, signers };
    }
    const { route, signers } = await publish(2);
    const { route: recoveryRoute, signers: recoverySigners } = await publish(1);
    const { route: newRoute, signers: newSigners } = await publish(1);
    const safe = await deploySafe(wallet, [wallet.address], { version: '1.4.1' });
    await wallet.sendTransaction({ to: safe.target, value: 5000n });

    const warehouse = await ContractFactory.fromSolidity(compileWarehouse(), wallet).deploy(
      registry.address,
      route.id,
      recoveryRoute.id,
    );
    const scope = {
      ...{ wallet, registry, chainId: 31337 },
      ...{ route, signers, recoveryRoute, recoverySigners, newRoute, newSigners },
    };
    await runPage('docs/accounts.md', { ...scope, vote: payment, safeAddress: safe.target, payee: PAYEE });
    // It revokes a key of the route, so it comes last.
    await runPage('docs/integration.md', { ...scope, warehouse });
  });

  it('gives each shared address, once', () => {
    const text = PAGES.map((page) => readFileSync(ROOT + page, 'utf8')).join('');
    for (const address of [...Object.values(sharedAddresses), EXECUTOR_IMPLEMENTATION])
      assert.equal(text.split(address).length, 2, address);
  });

  it("runs the inbox client's TypeScript", async (t) => {
    const server = await startInbox(t);
    const signer = keygen(standardParams, { controller: PAYEE });
    await runPage('docs/inbox.md', {
      requesterLink: await server.invite('finance', 'clerk'),
      signerLink: await server.invite('finance', 'cfo'),
      signer,
      route: createRoute(standardParams, [signer.certifiedKey]),
      typedData: payment,
    });
  });

  it("runs the Safe module's TypeScript", async () => {
    const { wallet } = await startChain();
    const signers = [1, 2].map(() => keygen(standardParams, { controller: wallet.address }));
    const route = createRoute(
      standardParams,
      signers.map((signer) => signer.certifiedKey),
    );
    await (await deployRegistry(wallet)).publishRoute(route);
    const { safeAddress, runAsOwners } = await fundedSafe(wallet);
    await runPage('docs/safe-module.md', {
      wallet,
      route,
      signers,
      safeAddress,
      runAsOwners,
      payee: PAYEE,
    });
  });

  it("runs the executor's TypeScript", async () => {
    const { wallet } = await startChain();
    const keys = [1, 2].map(() => keygen(standardParams, { controller: wallet.address }));
    const [route, recoveryRoute] = keys.map((key) => createRoute(standardParams, [key.certifiedKey]));
    const { Pool } = compilePool();
    const pool = await ContractFactory.fromSolidity(Pool, wallet).deploy();
    await runPage(GUIDE, { wallet, route, recoveryRoute, signers: [keys[0]], pool, poolAbi: Pool.abi });
  });

  it('stays within 25,000 words, as `wc -w` counts them', () => {
    const texts = PAGES.filter((page) => page !== 'SECURITY.md').map((page) =>
      readFileSync(ROOT + page, 'utf8'),
    );
    const words = texts.join('').match(/\S+/g)!.length;
    assert.ok(words <= 25_000, `The README and docs/ have ${words} words.`);
  });

  it('has no broken link, and names only npm scripts that exist', () => {
    const { scripts } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
    const anchorsOf = (path: string) =>
      [...readFileSync(path, 'utf8').matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
        title!
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    for (const page of PAGES) {
      const text = readFileSync(ROOT + page, 'utf8');
      for (const [link, file, anchor] of text.matchAll(/(?:\]\(|src=")([\w./-]*)(?:#([\w-]+))?[)"]/g)) {
        const target = file ? join(ROOT, dirname(page), file) : ROOT + page;
        assert.ok(existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)), `${page}: ${link}`);
      }
      for (const [, name] of text.matchAll(/npm run ([\w:]+)/g))
        assert.ok(name! in scripts, `${page}: ${name}`);
    }
  });
});
