/** Opening a large route in Chromium, on this page and on the released one, which is built here from its commit. */
import { execSync } from 'node:child_process';
import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { encodeFile } from '../../src/files/index.js';
import { createRoute, requestApproval } from '../../src/index.js';
import { keysOf, params, payment, ROOT } from '../../test/support/fixtures.js';
import { onMachinePath, tempDir } from '../../test/support/processes.js';
import { against, report } from './page.js';
import { signersOf } from './signers.js';
import { median } from './time.js';

const [RELEASE, KEYS, ROUNDS, TARGET] = ['b00118d', 100, 5, 0.5];
const ORIGIN = 'http://localhost:1';

function buildReleased(folder: string): string {
  execSync(`git archive ${RELEASE} | tar -x -C "${folder}"`, { cwd: ROOT });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  cpSync(join(ROOT, 'src/chain/generated'), join(folder, 'src/chain/generated'), { recursive: true });
  execSync('vite build', { cwd: folder });
  return join(folder, 'dist/web');
}

export async function browser(): Promise<void> {
  const folder = tempDir();
  const [released, file] = [buildReleased(folder), join(folder, 'approval.json')];
  writeFileSync(file, encodeFile(requestApproval(createRoute(params, keysOf(signersOf(KEYS))), payment)));
  const app = await chromium.launch({
    executablePath: process.env.CHROMIUM_PATH ?? onMachinePath('chromium'),
  });

  async function open(built: string, pause: number): Promise<number> {
    const page = await app.newPage();
    await page.route(`${ORIGIN}/*`, (route) =>
      route.fulfill({ path: join(built, new URL(route.request().url()).pathname) }),
    );
    await page.goto(`${ORIGIN}/index.html`);
    const picker = page.getByLabel('Approval file', { exact: true });
    await picker.waitFor({ state: 'attached' });
    await page.waitForTimeout(pause);
    const start = performance.now();
    await picker.setInputFiles(file);
    // Playwright's own waiting looks less and less often.
    await page.evaluate(`new Promise((resolve) =>
      setInterval(() => document.querySelectorAll('.steps .state').length === ${KEYS} && resolve(), 10))`);
    const time = performance.now() - start;
    await page.close();
    return time;
  }
  const rows = [['Ratio', 'Measured', 'Target', 'Medians']];
  for (const [when, pause] of [
    ['a second after it loads', 1000],
    ['the moment that it loads', 0],
  ] as const) {
    const pairs: number[][] = [];
    while (pairs.length < ROUNDS)
      pairs.push([await open(join(ROOT, 'dist/web'), pause), await open(released, pause)]);
    const ratio = median(pairs.map(([ours, theirs]) => ours / theirs));
    const sides = [0, 1].map((side) => median(pairs.map((pair) => pair[side])).toFixed(0));
    rows.push([
      `Opening ${KEYS} keys ÷ on the earlier page, ${when}`,
      ratio.toFixed(2),
      against(ratio, TARGET),
      `${sides.join(' ÷ ')} ms`,
    ]);
  }
  const machine = `${cpus()[0].model.trim()}, ${cpus().length} cores, Chromium ${app.version()}`;
  await app.close();
  await report('Page', rows, `Measured on ${machine}.`);
}
