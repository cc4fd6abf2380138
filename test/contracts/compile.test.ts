import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, it } from 'node:test';
import { artifacts } from 'hardhat';
import { ROOT } from '../support/fixtures.js';
import { compile, contractFiles } from '../support/solc.js';

describe('the contracts', () => {
  for (const viaIR of [false, true]) {
    it(`compile without warnings ${viaIR ? 'with' : 'without'} via-IR`, () => {
      // The harness makes the compiler generate code for library functions that no contract calls.
      const output = compile(
        [...contractFiles(), 'test/harness/CryptoHarness.sol', 'test/support/Combined.sol'],
        viaIR,
      );
      assert.deepEqual(
        (output.errors ?? []).map((error: any) => error.formattedMessage),
        [],
      );
      assert.ok(
        output.contracts['contracts/OrderedRegistry.sol'].OrderedRegistry.evm.bytecode.object.length > 0,
      );
    });
  }

  it('leave the registry within the limit on code size', async () => {
    const { deployedBytecode } = await artifacts.readArtifact('OrderedRegistry');
    assert.ok((deployedBytecode.length - 2) / 2 <= 24_576);
  });

  it('import only down their layers', () => {
    const layers = [
      'contracts/utils',
      'contracts/crypto',
      'contracts',
      'contracts/integrations',
      'contracts/safe',
      'contracts/executor',
      'contracts/examples',
      'contracts/testing',
    ];
    for (const file of contractFiles()) {
      const folder = posix.dirname(file);
      assert.ok(layers.includes(folder), file);
      for (const [, target] of readFileSync(ROOT + file, 'utf8').matchAll(/from "(\.[^"]+)"/g)) {
        assert.ok(
          layers.indexOf(posix.dirname(posix.join(folder, target!))) <= layers.indexOf(folder),
          `${file} imports ${target}`,
        );
      }
    }
  });
});
