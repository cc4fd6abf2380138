import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { id } from 'ethers';
import { encodeFile } from '../../src/files/index.js';
import { batchGasWarning, requestApproval, requestContractApproval } from '../../src/index.js';
import { BUILT_CLI } from '../support/cli.js';
import { refusal, ROOT, signAll } from '../support/fixtures.js';
import { startPayroll } from '../support/payroll.js';
import { run, tempDir } from '../support/processes.js';

const { request, fits, main, domain } = await startPayroll();
const countIn = (warning?: string) => Number(/about (\d+) of/.exec(warning ?? '')?.[1]);

describe('a batch under the cap on a transaction', () => {
  it("holds the manual's number of payments, and not ten more; the warning comes in time", async () => {
    const rows = [
      ...readFileSync(`${ROOT}docs/performance.md`, 'utf8').matchAll(
        /^\| (Known|New) +\| (Consecutive|Random) +\| +([\d,]+) \| +(\d+) \| +(\d+) \|$/gm,
      ),
    ];
    assert.equal(rows.length, 6);
    for (const [row, payees, nonces, memo, ...limits] of rows) {
      for (const [column, limit] of limits.map(Number).entries()) {
        const newPayees = payees === 'New';
        const requests = await request(limit + 10, {
          token: column === 1,
          newPayees,
          randomNonces: nonces === 'Random',
          memoBytes: Number(memo!.replace(',', '')),
        });
        assert.equal(await fits(requests.slice(0, limit)), true, row);
        assert.equal(await fits(requests), false, row);
        const count = countIn(batchGasWarning(requests));
        assert.ok(newPayees ? Math.abs(count - limit) < 10 : count < limit, `${row} ${count}`);
        assert.equal(batchGasWarning(requests.slice(0, count)), undefined);
        if (count > limit) assert.equal(await fits(requests.slice(0, count)), true, row);
      }
    }
  });

  it("is judged by its nonces alone when it is not a Treasury's", () => {
    const types = { Ship: [{ name: 'order', type: 'uint256' }] };
    const many = <T>(make: (n: number) => T) => Array.from({ length: 512 }, (_, n) => make(n));
    const ship = (nonce: number | string) =>
      requestContractApproval(main.route, { domain, types, message: { order: 1 }, deadline: 1, nonce });
    assert.match(batchGasWarning(many((n) => ship(id(`${n}`))))!, /about 434 of these 512 .* own work/);
    assert.equal(batchGasWarning(many(ship)), undefined);
    assert.equal(batchGasWarning(many((n) => requestApproval(main.route, id(`${n}`)))), undefined);
    assert.throws(() => batchGasWarning([{}] as any), refusal('INVALID_ARGUMENT'));
  });

  it('is warned of by oms fold, which still writes it', async () => {
    const cwd = tempDir();
    const requests = await request(8, {
      token: false,
      newPayees: true,
      randomNonces: true,
      memoBytes: 90_000,
    });
    writeFileSync(join(cwd, 'route.json'), encodeFile(main.route));
    const paths = requests.map((approval, n) => {
      writeFileSync(join(cwd, `${n}.json`), encodeFile(signAll(approval, main.signers)));
      return `${n}.json`;
    });
    const args = [BUILT_CLI, 'fold', ...paths, '--route', 'route.json', '--out', 'batch.json', '--json'];
    const { status, stdout, stderr } = await run(process.execPath, args, { cwd });
    assert.equal(status, 0, stderr);
    assert.match(stderr, /^Warning: Only about 6 of these 8 approvals fit/);
    assert.equal(JSON.parse(stdout).warnings.length, 1);
  });
});
