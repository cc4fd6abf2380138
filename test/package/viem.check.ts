/** The package with viem, and in a bundler. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { decodeFile, encodeFile } from '../../src/files/index.js';
import { createRoute, keygen, requestApproval, standardParams, verifyApproval } from '../../src/index.js';
import { codeBlocks } from '../support/docs.js';
import { payment, ROOT } from '../support/fixtures.js';
import { MACHINE_NODE, startAnvil } from '../support/processes.js';
import { newProject } from './project.js';

// test/browser runs it.
const GUIDE = codeBlocks('docs/front-end.md', 'ts').join('\n');
const project = await newProject('module');
project.borrow('viem');

describe('a viem project', () => {
  it("infers its types from the ABIs, fits the guide's, and runs against Anvil", async (t) => {
    project.write('main.ts', readFileSync(`${ROOT}test/package/consumer/viem.ts`, 'utf8'));
    project.write('guide.ts', GUIDE);
    await project.compile('main.ts', 'guide.ts');
    const anvil = await startAnvil();
    t.after(anvil.stop);
    assert.equal(await project.sh(MACHINE_NODE, 'main.js', anvil.url), 'paid\n');
  });
});

/** An app's production build, as one file. */
async function bundle(name: string, source: string) {
  project.write(`${name}.ts`, source);
  const { output }: any = await build({
    root: project.folder,
    configFile: false,
    logLevel: 'warn',
    build: {
      write: false,
      rolldownOptions: {
        input: project.path(`${name}.ts`),
        preserveEntrySignatures: 'strict',
        output: { codeSplitting: false },
      },
    },
  });
  assert.equal(output.length, 1);
  const [{ code, moduleIds }] = output;
  project.write(`${name}.bundle.js`, code);
  const exports = await import(pathToFileURL(project.path(`${name}.bundle.js`)).href);
  return { exports, moduleIds: moduleIds as string[], size: gzipSync(code).length };
}

describe('a bundle', () => {
  it('of the ABIs and addresses holds no library', async () => {
    const { exports, moduleIds } = await bundle('abis', "export * from 'ordered-multisig/abis';");
    const json = readFileSync(project.path('node_modules/ordered-multisig/dist/abi/Treasury.json'), 'utf8');
    assert.deepEqual(exports.treasuryAbi, JSON.parse(json));
    assert.deepEqual(
      moduleIds.filter((id) => /node_modules\/(?!ordered-multisig\/dist\/)/.test(id)),
      [],
    );
  });

  it("of the front end's guide asks for nothing of Node's", async (t) => {
    const { exports, moduleIds, size } = await bundle('front-end', GUIDE);
    assert.deepEqual(Object.keys(exports).sort(), ['connect', 'request', 'send', 'show', 'sign']);
    // Vite puts a stub in the place of each module of Node's.
    assert.deepEqual(
      moduleIds.filter((id) => /^node:|browser-external/.test(id)),
      [],
    );
    t.diagnostic(`${size} bytes`);
  });

  it('of signApproval alone is under 50 kB gzipped', async (t) => {
    const { size } = await bundle('alone', "export { signApproval } from 'ordered-multisig';");
    t.diagnostic(`${size} bytes`);
    assert.ok(size < 50_000, `${size}`);
  });

  it('that reads, signs and writes an approval is under 50 kB gzipped', async (t) => {
    const { exports, size } = await bundle('signer', codeBlocks('docs/toolchains.md', 'ts')[1]!);
    const { certifiedKey, secretKey } = keygen(standardParams, { controller: `0x${'11'.repeat(20)}` });
    const route = createRoute(standardParams, [certifiedKey]);
    const file = exports.sign(encodeFile(requestApproval(route, payment)), secretKey.toBytes());
    assert.equal(verifyApproval(route, decodeFile('approval', file)), true);
    t.diagnostic(`${size} bytes`);
    assert.ok(size < 50_000, `${size}`);
  });
});
