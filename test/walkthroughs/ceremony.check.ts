import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { fromCeremonyToPayment } from './flow.js';

describe('oms, with parameters of its own', () => {
  it('goes from a ceremony to a Treasury payment, and on to a revocation', async (t) => {
    const { office, chain, provider, registry } = await fromCeremonyToPayment(t);
    await office.expect(0, 'fold approval.json --route route.json --out batch.json');
    await office.expect(0, `verify batch.json --route route.json ${chain}`, /registry accepts/);
    for (const file of ['approval.json', 'batch.json']) {
      const { calldata } = await office.json(`calldata ${file} --as verify`);
      assert.equal(BigInt(await provider.call({ to: registry, data: calldata })), 1n);
    }

    await office.expect(2, `revoke board.pub.json ${chain}`, /--yes/);
    await office.expect(0, `revoke board.pub.json ${chain} --yes`, /is revoked/);
    await office.expect(0, `refresh route.json ${chain}`, /flat price/);
    await office.expect(0, `revoke cfo.pub.json ${chain} --yes`);
    await office.expect(0, `revoke cfo.pub.json ${chain}`, /already revoked/);
    assert.doesNotMatch(
      (await office.expect(1, `verify approval.json --route route.json ${chain} --json`, /has been revoked/))
        .text,
      /approved/i,
    );
    await office.expect(2, `refresh route.json ${chain}`, /holds a revoked key/);
  });
});
