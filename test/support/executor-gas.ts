/** What a call through an executor costs, beside its parts and the same call from a Safe. */
import assert from 'node:assert/strict';
import { getBytes } from 'ethers';
import { deployExecutor } from '../../src/chain/index.js';
import { ZERO_ADDRESS } from '../../src/curve/address.js';
import { transferCall } from '../../src/requests/calls.js';
import { gasOf, measure } from './chain.js';
import { AMOUNT, MEMO, startPayingSafe } from './module-gas.js';
import { routeOf, signAs, standardKey } from './quorum.js';
import { payee } from './safe-rig.js';

/** What an executor may add to `verify` and the call's own execution. */
export const MOST_ADDED = 50_000;

/** Whole transactions under Osaka, by the names of the benchmark's rows. Only `own` is a part of one. */
export async function executorGas() {
  const { wallet, ethers, registry, token, main, callTo, module, adding, byOwners, approved } =
    await startPayingSafe();
  await byOwners(adding);
  const recoveryRoute = routeOf([standardKey(10)], [1, 1]);
  const client = await deployExecutor(wallet, { route: main.route, recoveryRoute });
  const executor: any = await ethers.getContractAt('OrderedExecutor', client.address);
  await wallet.sendTransaction({ to: client.address, value: 10n ** 18n });
  for (const holder of [client, wallet]) await token.mint(holder.address, 10n ** 18n);

  const acme = payee('Acme');
  const rows = [];
  for (const [name, call] of [
    ['`mint` on a token', callTo(token, 'mint', acme, AMOUNT)],
    ['A payment in a token', transferCall(token.target, acme, AMOUNT)],
    ['A payment in ETH', transferCall(ZERO_ADDRESS, acme, AMOUNT)],
  ] as const) {
    // The first round creates the payee's balance, which costs the same every way.
    await wallet.sendTransaction(call);
    const calldata = getBytes(call.data).reduce((sum, byte) => sum + (byte ? 16 : 4), 0);
    const own = Number((await (await wallet.sendTransaction(call)).wait())!.gasUsed) - 21_000 - calldata;

    const { digest, typedData } = await client.requestCalls(main.route, [call], { memo: MEMO });
    const { nonce, deadline } = typedData!.message;
    const signature = signAs(main.route, main.people, digest, main.set).toHex('evm');
    const through = await gasOf(executor.execute([call], MEMO, { nonce, deadline, signature }));
    const { total: verify } = await measure(registry.contract, 'verify', [main.route.id, digest, signature]);
    rows.push({
      name,
      own,
      executor: through,
      added: through - verify - own,
      sendsEth: call.value > 0n,
      module: await gasOf(module.execute(...approved(main, [call], name))),
      safe: await byOwners(call),
    });
  }
  assert.deepEqual(
    [await token.balanceOf(acme), await ethers.provider.getBalance(acme)],
    [10n * AMOUNT, 5n * AMOUNT],
  );
  return rows;
}
