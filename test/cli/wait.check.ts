/** The commands that are used in a hurry. The guide to stopping a thief walks the rest. */
import assert from 'node:assert/strict';
import { after, it } from 'node:test';
import { connectSafe, deployRegistry, queueApproval } from '../../src/chain/index.js';
import { encodeCalls } from '../../src/files/index.js';
import { omsIn } from '../support/cli.js';
import { signAll } from '../support/fixtures.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { fundedSafe } from '../support/team.js';

const { url, wallet, stop } = await startAnvil();
after(stop);

it("cancels what is queued with only the Safe's address, and asks which if there are several", async () => {
  const cfo = standardKey(1);
  const route = routeOf([cfo], [1, 1]);
  await (await deployRegistry(wallet)).publishRoute(route);
  const { safeAddress, runAsOwners } = await fundedSafe(wallet);
  const safe = await connectSafe(wallet, safeAddress);
  await runAsOwners(encodeCalls(await safe.owners.addModule(route)));
  await runAsOwners(encodeCalls(await safe.owners.setDelay(3600)));
  for (const amount of ['1', '2'])
    await queueApproval(wallet, signAll(await safe.requestPayments(route, [{ to: PAYEE, amount }]), [cfo]));
  const [, second] = await safe.queued();

  const oms = omsIn(tempDir(), { OMS_RPC_URL: url, OMS_WALLET_KEY: wallet.privateKey });
  const cancel = `cancel --safe ${safeAddress} --yes`;
  await oms.expect(2, cancel, /Pay 1 ETH[^]*Pay 2 ETH[^]*Say which/);
  await oms.expect(0, `${cancel} ${second!.digest.slice(0, 10)}`, /It is cancelled[^]*Pay 2 ETH/);
  await oms.expect(0, cancel, /It is cancelled[^]*Pay 1 ETH/);
  assert.deepEqual(await safe.queued(), []);
});
