import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { BUILT_CLI } from '../support/cli.js';
import { ZERO } from '../support/fixtures.js';
import { MACHINE_NODE, onMachinePath, start, until } from '../support/processes.js';
import { SAMPLE_PASSWORD, sampleFolder, sampleText } from '../support/samples.js';

/** Runs the command on a pseudo-terminal, and types each answer once its question has appeared. */
async function converse(line: string, answers: [question: string, answer: string][]) {
  const cwd = sampleFolder();
  const { child, output, done } = start(
    'script',
    ['-qec', `'${MACHINE_NODE}' '${BUILT_CLI}' ${line}`, '/dev/null'],
    { cwd, stdio: 'pipe' },
  );
  for (const [question, answer] of answers) {
    await until(() => output.stdout.includes(question));
    child.stdin!.write(answer);
  }
  return { cwd, ...(await done) };
}

const skip = (process.platform !== 'linux' || !onMachinePath('script')) && "it needs util-linux's script";

describe('oms, on a terminal', { skip }, () => {
  const sign = 'sign approval.json --keystore manager.keystore.json';

  it('shows, asks, hides the password and shows progress', async () => {
    const { status, stdout } = await converse(sign, [
      ['[y/N]', 'y\r'],
      ['Password: ', `${SAMPLE_PASSWORD}\r`],
    ]);
    assert.equal(status, 0, stdout);
    assert.match(
      stdout,
      /Digest[^]*Pay 1\.50 ETH.*\s+(Warning.*\s+)*.*\[y\/N\][^]*Password: [^]*Unlocking… \d+%[^]*Signed by manager/,
    );
    assert.ok(!stdout.includes('sample'));
  });

  it('signs nothing on Enter, "no" or Ctrl-C', async () => {
    for (const answer of ['\r', 'no\r', '\u0003']) {
      const { status, cwd } = await converse(sign, [['[y/N]', answer]]);
      assert.equal(status, 1);
      assert.equal(readFileSync(join(cwd, 'approval.json'), 'utf8'), sampleText('approval.json'));
    }
  });

  it('asks for a new password twice', async () => {
    const { status, stdout, cwd } = await converse(
      `keygen --params params.json --controller ${ZERO} --out new`,
      [
        ['New password: ', 'one\r'],
        ['Repeat it: ', 'two\r'],
      ],
    );
    assert.deepEqual([status, existsSync(join(cwd, 'new.keystore.json'))], [2, false]);
    assert.match(stdout, /differ/);
  });

  it('shows a recovery phrase, but never as JSON', async () => {
    const { stdout } = await converse('backup clerk.keystore.json', [['Password: ', `${SAMPLE_PASSWORD}\r`]]);
    assert.ok(stdout.includes(sampleText('clerk.phrase.txt').trim()));
    assert.equal((await converse('backup clerk.keystore.json --json', [])).status, 2);
  });
});
