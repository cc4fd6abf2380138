/** What is in the package: its manual, its page, its server, and all that the release had. */
import assert from 'node:assert/strict';
import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, it } from 'node:test';
import { serve } from '../support/cli.js';
import { ROOT } from '../support/fixtures.js';
import { MACHINE_NODE, run, start, startAnvil, until } from '../support/processes.js';
import { newProject } from './project.js';

const { folder, path, write, sh, borrow, compile } = await newProject('module');
const [installed, oms] = [path('node_modules/ordered-multisig'), path('node_modules/.bin/oms')];
const read = (...parts: string[]) => readFileSync(join(...parts), 'utf8');

/** The targets of inline links, link definitions and HTML attributes. Code holds none. */
function linksIn(markdown: string): string[] {
  const prose = markdown.replace(/^```[^]*?^```/gm, '').replace(/`[^`\n]*`/g, '');
  const links = prose.matchAll(/(?:\]\(<?|^\[[^\]]+\]: +<?|\b(?:src|href)=")([^\s)">]+)/gm);
  return [...links].map((match) => match[1]!);
}

async function assertNotices(url: string) {
  const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())![1]!;
  assert.match(await (await fetch(new URL(script, url))).text(), /href:.\.\/licences\.txt/);
  const response = await fetch(new URL('licences.txt', url));
  assert.match(response.headers.get('content-type')!, /^text\/plain/);
  const notices = await response.text();
  // All but the first are in the worker only.
  for (const name of ['preact', 'ethers', '@noble/curves', '@noble/hashes', 'papaparse', 'aes-js']) {
    const [licence] = globSync(`${ROOT}node_modules/${name}/LICENSE*`);
    assert.ok(notices.includes(`== ${name} `) && notices.includes(read(licence!).trim()), name);
  }
  assert.match(notices, /== mcl-wasm \S+ ==\s+Copyright \(c\) 2015 MITSUNARI Shigeo/);
}

describe('the installed package', () => {
  it('has no link to a file that it lacks', () => {
    const links = globSync('**/*.md', { cwd: installed, exclude: ['node_modules/**'] }).flatMap((page) =>
      linksIn(read(installed, page))
        .filter((link) => !/^([a-z]+:|#)/.test(link))
        .map((link) => ({ page, link, target: join(installed, dirname(page), link.split('#')[0]!) })),
    );
    assert.ok(links.some(({ page }) => page === 'README.md'));
    const dead = links.filter(({ target }) => !target.startsWith(installed) || !existsSync(target));
    assert.deepEqual(
      dead.map(({ page, link }) => `${page}: ${link}`),
      [],
    );
  });

  it("serves the licences of the page's libraries with oms web", async (t) =>
    assertNotices(await serve(t, oms)));

  it("has the licences of the command's libraries beside it", () => {
    const notices = read(installed, 'dist/cli/licences.txt');
    for (const name of ['ethers', '@noble/curves', '@noble/hashes', 'papaparse', 'aes-js']) {
      const [licence] = globSync(`${ROOT}node_modules/${name}/LICENSE*`);
      assert.ok(notices.includes(`== ${name} `) && notices.includes(read(licence!).trim()), name);
    }
  });

  it('names the one command that oms serve needs, and serves after it', async (t) => {
    const args = [oms, 'serve', '--port', '0'];
    const { status, stderr } = await run(MACHINE_NODE, args, { cwd: folder });
    const commands = stderr.match(/npm install .*/g);
    assert.ok(status !== 0 && commands?.length === 1, stderr);
    await sh('sh', '-c', commands[0]);

    const { child, output } = start(MACHINE_NODE, args, { cwd: folder });
    t.after(() => child.kill());
    await until(() => child.exitCode !== null || /http:\S+\n/.test(output.stdout));
    assert.equal(child.exitCode, null, output.stderr);
    await assertNotices(/http:\S+/.exec(output.stdout)![0]);
  });

  it('compiles and runs a contract and a program that were written against the release', async (t) => {
    write('contracts/Warehouse.sol', read(ROOT, 'test/samples/release-0.1.0/Warehouse.sol'));
    write('main.ts', read(ROOT, 'test/samples/release-0.1.0/main.ts'));
    const solidity = { version: '0.8.39', path: `${ROOT}node_modules/solc/soljson.js` };
    write('hardhat.config.js', `export default ${JSON.stringify({ solidity })};`);
    borrow('hardhat');
    await Promise.all([
      sh(process.execPath, 'node_modules/hardhat/dist/src/cli.js', 'build'),
      compile('main.ts'),
    ]);
    const anvil = await startAnvil();
    t.after(anvil.stop);
    assert.match(await sh(MACHINE_NODE, 'main.js', anvil.url), /^shipped on/);
  });
});
