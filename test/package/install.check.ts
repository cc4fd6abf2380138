/** Installs the package outside the checkout, as a user would. */
import assert from 'node:assert/strict';
import { copyFileSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { fromCeremonyToPayment } from '../walkthroughs/flow.js';
import { serve } from '../support/cli.js';
import { codeBlocks } from '../support/docs.js';
import { ROOT } from '../support/fixtures.js';
import { MACHINE_NODE, startAnvil, tempDir } from '../support/processes.js';
import { succeed, tarball } from './tarball.js';

const sources = {
  'npm pack': tarball,
  'a git URL': async () => `git+${pathToFileURL(ROOT)}`,
};

for (const [name, source] of Object.entries(sources)) {
  describe(`the package, installed from ${name}`, () => {
    const app = tempDir();
    const installed = (path: string) => join(app, 'node_modules', path);

    it('installs without Hardhat, and with no test code but the Solidity helper', async () => {
      writeFileSync(
        join(app, 'package.json'),
        JSON.stringify({ name: 'consumer', version: '1.0.0', type: 'module' }),
      );
      copyFileSync(`${ROOT}.npmrc`, join(app, '.npmrc'));
      await succeed(app, 'npm', 'install', '--prefer-offline', '--no-audit', await source());
      assert.ok(!existsSync(installed('hardhat')) && !existsSync(installed('@nomicfoundation')));
      const files = readdirSync(installed('ordered-multisig'), { recursive: true })
        .map(String)
        .filter((file) => !file.startsWith('node_modules'));
      // Ignoring case altogether would find "teSt" in RouteSteps.
      assert.deepEqual(
        files.filter((file) => /[Hh]arness|[Tt]est(?!net)|TEST|[Hh]ardhat/.test(file)).sort(),
        [join('contracts', 'testing'), join('contracts', 'testing', 'OrderedTesting.sol')],
      );
    });

    it("lets a Hardhat project compile the manual's contract", async () => {
      mkdirSync(join(app, 'contracts'));
      writeFileSync(
        join(app, 'contracts/Warehouse.sol'),
        codeBlocks('docs/add-approvals.md', 'solidity')[0]!,
      );
      const solidity = { version: '0.8.39', path: `${ROOT}node_modules/solc/soljson.js` };
      writeFileSync(join(app, 'hardhat.config.js'), `export default ${JSON.stringify({ solidity })};`);
      symlinkSync(`${ROOT}node_modules/hardhat`, installed('hardhat'));
      await succeed(app, process.execPath, installed('hardhat/dist/src/cli.js'), 'build');
    });

    it('type-checks under NodeNext, declarations included', async () => {
      copyFileSync(`${ROOT}test/package/consumer/main.ts`, join(app, 'main.ts'));
      const compilerOptions = {
        module: 'NodeNext',
        target: 'ES2022',
        strict: true,
        skipLibCheck: false,
        types: ['node'],
        typeRoots: [`${ROOT}node_modules/@types`],
      };
      writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['main.ts'] }));
      await succeed(app, process.execPath, `${ROOT}node_modules/typescript/bin/tsc`);
    });

    it("does the main job against Anvil, on the machine's own Node", async (t) => {
      const anvil = await startAnvil();
      t.after(anvil.stop);
      const output = await succeed(app, MACHINE_NODE, 'main.js', anvil.url);
      assert.match(output, /^shipped on/);
      t.diagnostic(output.trim());
    });

    it('serves the approval page', async (t) => {
      const url = await serve(t, installed('.bin/oms'));
      const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())![1]!;
      assert.equal((await fetch(new URL(script, url))).status, 200);
    });

    it("runs oms from a ceremony to a payment, on the machine's own Node", (t) =>
      fromCeremonyToPayment(t, installed('.bin/oms')));
  });
}
