/** Follows the guide to adding approvals from the tarball, in Foundry and then in Hardhat 3, with the guide's own files. */
import assert from 'node:assert/strict';
import { copyFileSync, cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { before, describe, it, type TestContext } from 'node:test';
import { codeBlocks } from '../support/docs.js';
import { ROOT } from '../support/fixtures.js';
import { cleanEnv, foundryBinary, run, startAnvil, tempDir } from '../support/processes.js';
import { succeed, tarball } from './tarball.js';

const block = (language: string, index = 0) => codeBlocks('docs/add-approvals.md', language)[index]!;
const WAREHOUSE = block('solidity');
const MISTYPED = WAREHOUSE.replace('Ship(uint256 order,', 'Ship(uint128 order,');

describe('the guide to adding approvals, from the tarball', () => {
  const app = tempDir();
  const save = (path: string, text: string) => writeFileSync(join(app, path), text);
  const env = cleanEnv({ NO_COLOR: '1', SOLC_PACKAGE: `${ROOT}node_modules/solc` });

  /** Runs a tool's tests on this contract, and gives all that it printed. */
  async function test(contract: string, passes: boolean, ...[command, ...args]: string[]) {
    save('contracts/Warehouse.sol', contract);
    const { status, stdout, stderr } = await run(command!, args, { cwd: app, env });
    assert.equal(status, passes ? 0 : 1, stdout + stderr);
    return stdout + stderr;
  }

  async function ship(t: TestContext, artifact: string) {
    const { url, stop } = await startAnvil();
    t.after(stop);
    const tsx = `${ROOT}node_modules/.bin/tsx`;
    assert.equal(await succeed(app, tsx, 'ship.ts', artifact, url), 'Order 42 shipped: true\n');
  }

  before(async () => {
    const packed = await tarball();
    copyFileSync(packed, join(app, basename(packed)));
    copyFileSync(`${ROOT}.npmrc`, join(app, '.npmrc'));
    await succeed(app, 'sh', '-ec', block('sh'));
    cpSync(`${ROOT}test/package/foundry`, app, { recursive: true });
    mkdirSync(join(app, 'contracts'));
    save('test/Warehouse.t.sol', block('solidity', 1));
    save('ship.ts', block('ts'));
  });

  it('needs no upgradeable contracts', () => {
    assert.equal(existsSync(join(app, 'node_modules/@openzeppelin/contracts-upgradeable')), false);
  });

  describe('in Foundry', () => {
    const forge = [foundryBinary('forge'), 'test', '--offline', '--fuzz-seed', '1'];
    before(() => save('foundry.toml', `${block('toml')}solc = "./solc.js"\n`));

    it('passes its tests, fuzzed ones included, and ships an order', async (t) => {
      const output = await test(WAREHOUSE, true, ...forge);
      assert.match(output, /\[PASS\] testFuzz_ShipsAnApprovedOrder\(uint256\) \(runs: 256,/);
      assert.match(output, /5 tests passed, 0 failed/);
      assert.doesNotMatch(output, /warning/i);
      await ship(t, 'out/Warehouse.sol/Warehouse.json');
    });

    it('fails a contract that has another type string', async () => {
      assert.match(
        await test(MISTYPED, false, ...forge),
        /\[FAIL: NotApproved.*testFuzz_ShipsAnApprovedOrder/,
      );
    });

    it('passes them with via-IR', async () => {
      assert.match(await test(WAREHOUSE, true, ...forge, '--via-ir'), /5 tests passed, 0 failed/);
    });
  });

  describe('in Hardhat 3', () => {
    const hardhat = [process.execPath, join(app, 'node_modules/hardhat/dist/src/cli.js'), 'test'];
    before(() => {
      rmSync(join(app, 'cache'), { recursive: true, force: true });
      symlinkSync(`${ROOT}node_modules/hardhat`, join(app, 'node_modules/hardhat'));
      // The compiler that Hardhat would download.
      const path = JSON.stringify(`${ROOT}node_modules/solc/soljson.js`);
      save('hardhat.config.js', block('js').replace('version:', `path: ${path}, version:`));
    });

    it('passes the same tests, and ships an order', async (t) => {
      assert.match(await test(WAREHOUSE, true, ...hardhat), /\b5 passing/);
      await ship(t, 'artifacts/contracts/Warehouse.sol/Warehouse.json');
    });

    it('fails a contract that has another type string', async () => {
      assert.match(await test(MISTYPED, false, ...hardhat), /testFuzz_ShipsAnApprovedOrder[^]*NotApproved/);
    });
  });
});
