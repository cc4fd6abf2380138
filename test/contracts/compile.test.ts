import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, it } from 'node:test';
import { artifacts } from 'hardhat';
import { ROOT } from '../support/fixtures.js';
import { compile, contractFiles } from '../support/solc.js';

// The harness makes the compiler generate code for library functions that no contract calls.
const FILES = [...contractFiles(), 'test/harness/CryptoHarness.sol', 'test/support/Combined.sol'];

const complaintsIn = ({ errors = [] }: any): string[] => errors.map((error: any) => error.formattedMessage);

/** What the compiler said of each file that has a contract, when Hardhat last built it through via-IR. */
async function readBuild(): Promise<Map<string, string[]>> {
  const [builds, said] = [new Map<string, any>(), new Map<string, string[]>()];
  for (const name of await artifacts.getAllFullyQualifiedNames()) {
    const { sourceName, inputSourceName, buildInfoId } = await artifacts.readArtifact(name);
    if (!builds.has(buildInfoId!)) {
      const path = await artifacts.getBuildInfoOutputPath(buildInfoId!);
      builds.set(buildInfoId!, JSON.parse(readFileSync(path!, 'utf8')).output);
    }
    const errors = builds
      .get(buildInfoId!)
      .errors?.filter(
        ({ sourceLocation }: any) => !sourceLocation || sourceLocation.file === inputSourceName,
      );
    said.set(sourceName, complaintsIn({ errors }));
  }
  return said;
}

describe('the contracts', () => {
  it('compile without warnings without via-IR', () => {
    const output = compile(FILES, false);
    assert.deepEqual(complaintsIn(output), []);
    assert.ok(
      output.contracts['contracts/OrderedRegistry.sol'].OrderedRegistry.evm.bytecode.object.length > 0,
    );
  });

  it('compile without warnings with via-IR', async () => {
    // It is slow, so what the build has compiled is not compiled again.
    const built = await readBuild();
    const rest = FILES.filter((file) => !built.has(file));
    assert.deepEqual(
      [...FILES.flatMap((file) => built.get(file) ?? []), ...complaintsIn(compile(rest, true))],
      [],
    );
    assert.ok((await artifacts.readArtifact('OrderedRegistry')).bytecode.length > 2);
  });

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
