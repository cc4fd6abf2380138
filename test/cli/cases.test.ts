import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { casePath, caseText } from '../support/cases.js';
import { omsIn } from '../support/cli.js';
import { tempDir } from '../support/processes.js';
import { sampleJson, sampleText } from '../support/samples.js';

const oms = omsIn(tempDir());
const write = (name: string, text: string) => writeFileSync(join(oms.cwd, name), text);
write('route.json', sampleText('route.json'));
const request = (file: string, ...rest: string[]) => [
  'request',
  '--route',
  'route.json',
  '--typed-data',
  file,
  ...rest,
];

describe('oms, given what users bring', () => {
  it('leaves out an unsigned field, and names it', async () => {
    await oms.expect(
      0,
      request(casePath('extra-field.json'), '--out', 'order.json'),
      /Digest 0xbddf6eba\w+\nWarning: message\.totalOriginalConsiderationItems is left out/,
    );
    assert.doesNotMatch(readFileSync(join(oms.cwd, 'order.json'), 'utf8'), /totalOriginal/);
  });

  it("does not swap a message's nonce for its own", async () => {
    const { domain } = sampleJson('payment.json');
    write('nonce.json', JSON.stringify({ domain, types: { T: [] }, message: { nonce: 7 } }));
    await oms.expect(
      2,
      request('nonce.json', '--deadline', '7d', '--out', 'a.json'),
      /message\.nonce clashes/,
    );
  });

  it('never overwrites a numbered phrase', async () => {
    write('phrase.txt', caseText('numbered-phrase.txt'));
    await oms.expect(2, 'setup --out phrase.txt --force', /never overwritten/);
  });

  it('has no help for an unknown command', async () => {
    await oms.expect(2, 'sing --help', /one of the commands/);
    await oms.expect(2, 'help ceremony begin', /start, contribute/);
    await oms.expect(0, 'ceremony --help', /ceremony start/);
    await oms.expect(0, '--help sign', /Usage: oms sign/);
  });
});
