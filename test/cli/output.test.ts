import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { Args } from '../../src/cli/command.js';
import { keygen } from '../../src/cli/commands/keygen.js';
import { saveKey } from '../../src/cli/key-files.js';
import { Output } from '../../src/cli/output.js';
import { fixedKey, refusal, ZERO } from '../support/fixtures.js';
import { tempDir } from '../support/processes.js';

const systemError = (errno: number) => Object.assign(new Error(), { errno });

describe('writing a file', () => {
  it('keeps the old one whole when the disk fills up midway', (t) => {
    const folder = tempDir();
    const path = join(folder, 'approval.json');
    fs.writeFileSync(path, 'old');
    const write = fs.writeFileSync;
    t.mock.method(fs, 'writeFileSync', (target: string, text: string) => {
      write(target, text.slice(0, 1));
      throw systemError(-28);
    });
    assert.throws(() => new Output(path, { replace: true }).write('new'), refusal('FILE_ACCESS', /no space/));
    assert.deepEqual([fs.readdirSync(folder), fs.readFileSync(path, 'utf8')], [['approval.json'], 'old']);
  });

  it('spares a file that changed while the command ran', () => {
    const path = join(tempDir(), 'approval.json');
    fs.writeFileSync(path, 'old');
    const output = new Output(path, { replace: true });
    fs.writeFileSync(path, 'theirs');
    assert.throws(() => output.write('ours'), refusal('FILE_ACCESS', /changed while/));
    assert.equal(fs.readFileSync(path, 'utf8'), 'theirs');
  });

  it('keeps the owner, group and mode, or as much of them as it may', (t) => {
    const path = join(tempDir(), 'approval.json');
    fs.writeFileSync(path, 'old');
    fs.chmodSync(path, 0o660);
    const isRoot = process.getuid!() === 0;
    const gid = isRoot ? 4242 : process.getgroups!().at(-1)!;
    const uid = isRoot ? 4243 : process.getuid!();
    fs.chownSync(path, uid, gid);
    const rewrite = (text: string) => {
      new Output(path, { replace: true }).write(text);
      const stats = fs.statSync(path);
      return [stats.uid, stats.gid, stats.mode & 0o777, fs.readFileSync(path, 'utf8')];
    };
    assert.deepEqual(rewrite('one'), [uid, gid, 0o660, 'one']);

    const chown = fs.chownSync;
    const { mock } = t.mock.method(fs, 'chownSync', (target: string, owner: number, group: number) =>
      owner === -1 ? chown(target, owner, group) : assert.fail(systemError(-1)),
    );
    assert.deepEqual(rewrite('two'), [process.getuid!(), gid, 0o660, 'two']);
    mock.mockImplementation(() => assert.fail(systemError(-1)));
    assert.deepEqual(rewrite('three').slice(2), [0o660, 'three']);
  });

  it('works on a file system without links', (t) => {
    const path = join(tempDir(), 'route.json');
    t.mock.method(fs, 'linkSync', () => assert.fail(systemError(-1)));
    new Output(path, {}).write('text');
    assert.equal(fs.readFileSync(path, 'utf8'), 'text');
  });

  it('spares a file that appeared meanwhile, and then leaves no half of a key behind', async () => {
    const folder = tempDir();
    process.env.OMS_PASSWORD = 'pass';
    const args = new Args('keygen', keygen, [
      '--params',
      'unused',
      '--controller',
      ZERO,
      '--out',
      join(folder, 'clerk'),
    ]);
    const racing = () => (fs.writeFileSync(join(folder, 'clerk.pub.json'), 'theirs'), fixedKey(1));
    await assert.rejects(saveKey(args, racing), refusal('FILE_ACCESS', /already exists/));
    assert.deepEqual(
      [fs.readdirSync(folder), fs.readFileSync(join(folder, 'clerk.pub.json'), 'utf8')],
      [['clerk.pub.json'], 'theirs'],
    );
  });
});
