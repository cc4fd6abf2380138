import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { ROOT } from './support/fixtures.js';
import { run as runProcess, tempDir } from './support/processes.js';

const run = (script: string) =>
  execFileSync(process.execPath, ['--import', 'tsx', script], { cwd: ROOT, encoding: 'utf8' });

describe('npx hardhat test', () => {
  it('runs TypeScript tests, and fails when one does', async () => {
    const cwd = tempDir();
    const hardhatTest = (body: string) => {
      writeFileSync(
        join(cwd, 'one.test.ts'),
        `import { it } from 'node:test'; it('one', () => { ${body} });`,
      );
      return runProcess('npx', ['hardhat', 'test', '--no-compile', join(cwd, 'one.test.ts')], { cwd: ROOT });
    };
    const [good, bad] = [await hardhatTest(''), await hardhatTest('throw new Error();')];
    assert.deepEqual([good.status, bad.status], [0, 1]);
    assert.match(good.stdout, /pass 1/);
  });
});

describe('the runnable examples', () => {
  it('the demo accepts the right order and refuses the rest', () => {
    const output = run('scripts/demo.ts');
    assert.match(
      output,
      /the deputy sign[^]*accepted and paid.*now holds 9.0 ETH[^]*still holds 9.0 ETH[^]*leaves 8.0 ETH/,
    );
    assert.match(output, /refused +a transfer disguised.*\n.*not an EIP-191 personal message/);
    for (const attempt of ['replay', 'swapped order', 'missing signer', 'changed amount', 'revoked key']) {
      assert.match(output, new RegExp(`refused +${attempt}`));
    }
  });

  it('the routers expose each detour', () => {
    assert.deepEqual(run('scripts/example-routers.ts').match(/on path|DETOUR/g), [
      'on path',
      'on path',
      'DETOUR',
      'DETOUR',
    ]);
  });
});
