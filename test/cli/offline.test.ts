import assert from 'node:assert/strict';
import {
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { setup } from '../../src/index.js';
import { encodeFile } from '../../src/files/index.js';
import { Args, helpFor } from '../../src/cli/command.js';
import { TASKS } from '../../src/cli/commands/index.js';
import { omsIn } from '../support/cli.js';
import { ZERO } from '../support/fixtures.js';
import { SAMPLE_PASSWORD, sampleFolder, sampleJson, sampleText } from '../support/samples.js';

function desk(env: Record<string, string> = { OMS_PASSWORD: SAMPLE_PASSWORD }) {
  const oms = omsIn(sampleFolder(), env);
  const path = (name: string) => join(oms.cwd, name);
  return {
    ...oms,
    path,
    read: (name: string) => readFileSync(path(name), 'utf8'),
    write: (name: string, content: string | Buffer) => writeFileSync(path(name), content),
    snapshot: () => readdirSync(oms.cwd).map((name) => [name, readFileSync(path(name), 'hex')]),
  };
}

const signAsManager = 'sign approval.json --keystore manager.keystore.json';
const { routeId } = sampleJson('route.json');

describe('oms', () => {
  it('has help with an example, and --json, for every command', async () => {
    const oms = desk();
    assert.deepEqual(
      Object.keys((await oms.json('--help')).commands),
      Object.values(TASKS).flatMap((commands) => Object.keys(commands)),
    );
    for (const [name, { summary, load }] of Object.values(TASKS).flatMap((commands) =>
      Object.entries(commands),
    )) {
      const command = await load();
      assert.match(
        helpFor(name, summary, command).join('\n'),
        new RegExp(`--json[^]*Example:\\n  oms ${name}\\b`),
      );
      assert.doesNotThrow(
        () => new Args(name, command, command.example.split(' ').slice(1 + name.split(' ').length)),
      );
    }
    await oms.expect(0, 'ceremony verify --help', /Usage: oms ceremony verify <transcript>/);
    await oms.expect(0, '--json inspect params.json', /"kind": "params"/);
    await oms.expect(0, '--version', /^\d+\.\d+\.\d+\n$/);
  });

  it('exits 2 for bad usage, and repeats no value', async () => {
    const oms = desk();
    const mistakes: [string, RegExp][] = [
      ['hunter2', /oms --help/],
      ['ceremony', /start, contribute/],
      ['setup', /--out <file> is required/],
      ['setup --out --force', /--out needs a value/],
      ['setup --out a --force=hunter2', /takes no value/],
      ['setup --out a --out b', /given twice/],
      ['inspect', /<file> is missing/],
      ['inspect params.json hunter2', /too many/],
      ['inspect params.json --route route.json', /go with an approval/],
      [`${signAsManager} --password=hunter2`, /never taken as arguments/],
      [`${signAsManager} --yes --password-file hunter2`, /--password-file: no such file/],
      ['verify approval-finished.json', /whatever its sender chose/],
      ['request --route route.json --out a', /--typed-data, --digest or --file/],
      ['request --route route.json --out a --digest 0x00 --file params.json', /only one of/],
      [
        'request --route route.json --out a --typed-data payment.json --deadline 2090-02-31T12:00Z',
        /--deadline is/,
      ],
      ['request --route route.json --out a --typed-data payment.json --deadline 20901231', /--deadline is/],
      ['request --route route.json --out a --file params.json --deadline 7d', /goes with --typed-data/],
      ['request --route route.json --out a --typed-data payment.json --nonce 1', /goes with --deadline/],
    ];
    for (const [line, cause] of mistakes)
      assert.doesNotMatch((await oms.expect(2, line, cause)).text, /hunter2/);
    assert.deepEqual(await oms.json('inspect nothing.json', 2), {
      error: { code: 'FILE_ACCESS', message: 'nothing.json: no such file or directory.' },
    });
  });

  it('inspects every kind of file', async () => {
    const oms = desk({});
    const kinds = {
      'params.json': 'params',
      'ceremony.json': 'ceremony',
      'cfo.pub.json': 'key',
      'cfo.keystore.json': 'keystore',
      'route.json': 'route',
      'approval.json': 'approval',
      'batch.json': 'batch',
    };
    for (const [file, kind] of Object.entries(kinds))
      assert.equal((await oms.json(`inspect ${file}`)).kind, kind);
    await oms.expect(0, 'inspect approval-digest.json', /Warning: This is a bare digest/);
  });

  it('shows the fields, chain, contract, deadline and route before it signs', async () => {
    const oms = desk();
    const { stderr, stdout } = await oms.expect(0, `${signAsManager} --yes --json --raw`);
    const [clerk, manager] = sampleJson('route.json').keys;
    const shown = [
      'Pay 1.50 ETH to 0x70997970C51812dc3A010C7d01b50e0d17dc79C8',
      'amount    1500000000000000000',
      '"Invoice 42, café fit-out"',
      '11155111  (Sepolia)',
      '0x5FbDB2315678afecb367f032d93F642f64180aa3',
      '2100-01-01 00:00:00 UTC',
      `1 signed   ${clerk.keyId}  "clerk"`,
      `2 next     ${manager.keyId}`,
      "file's own",
    ];
    for (const text of shown) assert.ok(stderr.includes(text), text);
    assert.deepEqual(
      JSON.parse(stdout).steps.map((step: any) => step.state),
      ['signed', 'signed', 'next'],
    );
  });

  it('verifies only against the route that it is given', async () => {
    const oms = desk();
    await oms.expect(
      0,
      'route --params params.json manager.pub.json clerk.pub.json cfo.pub.json --out swapped.json',
    );
    assert.equal((await oms.json(`verify approval-finished.json --route-id ${routeId}`)).valid, true);
    await oms.expect(1, 'verify approval-finished.json --route swapped.json', /Wrong route/);
    await oms.expect(1, 'verify approval.json --route route.json', /manager \(2 of 3\) signs next/);
    await oms.expect(1, `${signAsManager} --route swapped.json --yes`, /Wrong route/);

    // A fresh proof makes the route's bytes differ from the trusted copy's, and its names must still give way.
    await oms.expect(0, 'restore --key clerk.pub.json --phrase-file clerk.phrase.txt --out again');
    oms.write(
      'renamed.json',
      oms
        .read('approval.json')
        .replace('"clerk"', '"the board"')
        .replace(sampleJson('clerk.pub.json').proof, JSON.parse(oms.read('again.pub.json')).proof),
    );
    assert.doesNotMatch(
      (await oms.expect(0, 'inspect renamed.json --route route.json', /"clerk"/)).text,
      /the board/,
    );
  });

  it('names each cause of failure, and leaves every file as it was', async () => {
    const oms = desk();
    oms.write('other.json', encodeFile(setup()));
    oms.write('newer.json', oms.read('route.json').replace('"version": 1', '"version": 3'));
    oms.write('raised.json', oms.read('approval.json').replace('1500000000000000000', '9500000000000000000'));
    oms.write('overstated.json', oms.read('approval.json').replace('"signed": 1', '"signed": 3'));
    oms.write('mangled.json', oms.read('clerk.keystore.json').slice(0, -9));
    oms.write(
      'short.json',
      JSON.stringify({
        ...sampleJson('ceremony.json'),
        contributions: sampleJson('ceremony.json').contributions.slice(1),
      }),
    );
    oms.write('huge.json', '');
    truncateSync(oms.path('huge.json'), 4 * 1024 * 1024 + 1);
    const before = oms.snapshot();

    await oms.expect(2, `${signAsManager} --yes`, /password is wrong/, { OMS_PASSWORD: 'guess' });
    await oms.expect(2, `keygen --params params.json --controller ${ZERO} --out new`, /must not be empty/, {
      OMS_PASSWORD: '',
    });
    await oms.expect(
      2,
      'sign approval.json --keystore cfo.keystore.json --yes',
      /manager \(2 of 3\) signs next, and cfo is 3/,
      { OMS_PASSWORD: 'never needed' },
    );
    const failures: [number, string, RegExp][] = [
      [2, signAsManager, /Pass --yes/],
      [
        2,
        'sign approval.json --keystore manager.pub.json --yes',
        /manager.pub.json: Expected a keystore, but this is a public key file/,
      ],
      [2, 'inspect newer.json', /version 3.*Upgrade/],
      [2, 'inspect huge.json', /4 MiB/],
      [2, 'inspect .', /is a folder/],
      [2, 'route --params other.json clerk.pub.json --out new.json', /clerk.*other parameters/],
      [1, 'sign raised.json --keystore manager.keystore.json --yes', /digest does not match its typed data/],
      [1, 'inspect overstated.json', /1 unproven[^]*Invalid/],
      [1, 'sign overstated.json --keystore manager.keystore.json --yes', /Error: Invalid/],
      [1, 'calldata overstated.json', /does not match/],
      [1, 'calldata approval.json', /not finished/],
      [1, 'ceremony contribute short.json', /Contribution 1 is refused/],
      [1, 'inspect short.json', /Contribution 1 is refused/],
      [1, `ceremony verify ceremony.json --receipt ${routeId}`, /is not in the transcript/],
      [2, 'setup --out params.json', /--force/],
      [2, 'setup --out missing/params.json', /no such file/],
      [2, 'setup --out . --force', /not a regular file/],
      [2, 'setup --out clerk.keystore.json --force', /never overwritten/],
      [2, 'setup --out clerk.phrase.txt --force', /never overwritten/],
      [2, 'ceremony finish ceremony.json --out ./ceremony.json --force', /one of the inputs/],
      [2, `keygen --params params.json --controller ${ZERO} --out ./`, /not a folder/],
      [2, 'setup --out mangled.json --force', /never overwritten/],
      [2, `keygen --params params.json --controller ${ZERO} --out clerk --force`, /never replaces/],
      [2, 'backup clerk.keystore.json', /only on a terminal/],
      [2, 'restore --key cfo.pub.json --phrase-file clerk.phrase.txt --out new', /another key/],
    ];
    for (const [status, line, cause] of failures) await oms.expect(status, line, cause);
    assert.deepEqual(oms.snapshot(), before);
  });

  it('replaces a file with --force, and signs through a link', async () => {
    const oms = desk();
    symlinkSync(oms.path('approval.json'), oms.path('link.json'));
    await oms.expect(0, 'sign link.json --keystore manager.keystore.json --yes');
    assert.ok(lstatSync(oms.path('link.json')).isSymbolicLink());
    assert.equal(JSON.parse(oms.read('approval.json')).signed, 2);
    await oms.expect(0, 'setup --out params.json --force');
    assert.notEqual(oms.read('params.json'), sampleText('params.json'));
  });

  it('backs a key up and restores it, with passwords from files as PowerShell writes them', async () => {
    const oms = desk({});
    await oms.expect(2, 'backup manager.keystore.json --out phrase.txt', /--password-file or OMS_PASSWORD/);
    oms.write('old.txt', Buffer.from(`\ufeff${SAMPLE_PASSWORD.normalize('NFD')}\r\n`, 'utf16le'));
    oms.write('new.txt', 'ñew pass\n');
    const { text } = await oms.expect(
      0,
      'backup manager.keystore.json --out phrase.txt --password-file old.txt --json',
    );
    assert.ok(!text.includes(oms.read('phrase.txt').slice(0, 20)));
    assert.equal(statSync(oms.path('phrase.txt')).mode & 0o777, 0o600);

    const { controller, keyId } = sampleJson('manager.pub.json');
    const restored = await oms.json(
      `restore --params params.json --controller ${controller} --phrase-file phrase.txt --password-file new.txt --out back`,
    );
    assert.equal(restored.keyId, keyId);
    await oms.expect(0, 'sign approval.json --keystore back.keystore.json --yes', /cfo \(3 of 3\)/, {
      OMS_PASSWORD: 'ñew pass',
    });
  });

  it('folds approvals, names the bad ones, and verifies the batch', async () => {
    const oms = desk();
    const fold = '--route route.json --out new.json';
    await oms.expect(
      1,
      `fold approval-finished.json approval-digest.json ${fold}`,
      /approval-digest.json is not finished/,
    );
    await oms.expect(2, `fold approval-finished.json approval.json ${fold}`, /approves the same thing/);
    await oms.expect(
      0,
      'verify batch.json --route route.json',
      /1 of 2[^]*Invoice 42[^]*2 of 2[^]*Invoice 43[^]*Approved/,
    );
    await oms.expect(1, `verify batch.json --route-id ${sampleJson('params.json').paramsId}`, /Wrong route/);
    await oms.expect(2, 'verify batch.json --route route.json --file payment.json', /not a batch/);
    await oms.expect(
      0,
      'calldata batch.json --as approval',
      /^\(\[\(42,4102444800\),\(43,4102444800\)\],0x[0-9a-f]{1024}\)\n$/,
    );
    const batch = sampleJson('batch.json');
    oms.write('swapped.json', JSON.stringify({ ...batch, requests: batch.requests.toReversed() }));
    await oms.expect(1, 'verify swapped.json --route route.json', /Invalid/);
  });

  it('gives the status of a batch with no chain, and says what that leaves unknown', async () => {
    const oms = desk();
    await oms.expect(
      0,
      'status batch.json',
      /^A batch of 2 approvals[^]*Invoice 42[^]*Invoice 43[^]*\nReady\. It has all its signatures\. No chain was asked/,
    );
    const batch = sampleJson('batch.json');
    oms.write('swapped.json', JSON.stringify({ ...batch, requests: batch.requests.toReversed() }));
    const { state, isFinal, reason } = await oms.json('status swapped.json', 1);
    assert.deepEqual([state, isFinal], ['dead', false]);
    assert.match(reason, /^This copy is damaged.*A good copy could still be executed.*No chain was asked/);
  });

  it('approves a document of any size, and notices another', async () => {
    const oms = desk();
    oms.write('lease.pdf', Buffer.alloc(5 * 1024 * 1024, 'x'));
    await oms.expect(
      0,
      'request --route route.json --file lease.pdf --out lease.json',
      /name +"lease.pdf"\n +size +5242880/,
    );
    await oms.expect(
      1,
      'sign lease.json --keystore clerk.keystore.json --file payment.json --yes',
      /not of the document/,
    );
    await oms.expect(1, `${signAsManager} --file lease.pdf --yes`, /not of the document/);
    await oms.expect(0, 'sign lease.json --keystore clerk.keystore.json --file lease.pdf --yes');
  });

  it('prints no control or bidirectional character, whatever a file or a path holds', async () => {
    const oms = desk();
    const hostile = 'a\u001b[2K\n\u202e\u009b"\\u{0}';
    oms.write(
      'hostile.json',
      oms.read('payment.json').replace('"Invoice 42, café fit-out"', JSON.stringify(hostile)),
    );
    oms.write('route.json', oms.read('route.json').replace('"clerk"', JSON.stringify(hostile)));
    const { text } = await oms.expect(0, [
      'request',
      '--route',
      'route.json',
      '--typed-data',
      'hostile.json',
      '--out',
      'b\u202e.json',
    ]);
    // In the memo, on the route, and as the one who signs next.
    assert.equal(text.split(String.raw`"a\u{1b}[2K\u{a}\u{202e}\u{9b}\"\\u{0}"`).length - 1, 3);
    const printed = [text, (await oms.expect(0, 'inspect route.json --json')).text, oms.read('b\u202e.json')];
    assert.doesNotMatch(printed.join().replaceAll('\n', ''), /[\p{Cc}\p{Cf}]/u);
  });
});
