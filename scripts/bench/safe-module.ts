/** Paying from a Safe through the module, beside the same Safe's own `execTransaction`. */
import assert from 'node:assert/strict';
import { id, Wallet } from 'ethers';
import { ZERO_ADDRESS } from '../../src/curve/address.js';
import { transferCall, type SafeCall } from '../../src/requests/safe.js';
import { gasOf } from '../../test/support/chain.js';
import { range } from '../../test/support/quorum-forge.js';
import { approvalOf, payee, startModuleChain } from '../../test/support/safe-rig.js';
import { deploySafe, executeAsOwners } from '../../test/support/safe.js';
import { gas, report } from './page.js';
import { rules } from './stage.js';

const AMOUNT = 1_250_500_000n;
const MEMO = 'Invoice 42';

async function measure(hardfork: string): Promise<[name: string, module: number, safe?: number][]> {
  const { wallet, ethers, token, main, together, moduleFor } = await startModuleChain(rules(hardfork));
  const { chainId } = await ethers.provider.getNetwork();
  // The route needs four of its seven keys, so the Safe needs four of seven owners.
  const owners = [...range(6).map((n) => new Wallet(id(`owner ${n}`))), wallet];
  const addresses = owners.map(({ address }) => address);
  const safe = await deploySafe(wallet, addresses, { threshold: 4 });
  await wallet.sendTransaction({ to: safe.target, value: 10n ** 18n });
  await token.mint(safe.target, 10n ** 18n);

  const byOwners = async (call: SafeCall) =>
    Number((await executeAsOwners(safe, owners.slice(0, 4), call)).gasUsed);
  const { module, adding } = await moduleFor(safe);
  const rows: Awaited<ReturnType<typeof measure>> = [['Add the module', await byOwners(adding)]];

  for (const [name, asset, count] of [
    ['One payment in ETH', ZERO_ADDRESS, 1],
    ['One payment in a token', token.target, 1],
    ['Payroll of 100 in ETH', ZERO_ADDRESS, 100],
    ['Payroll of 100 in a token', token.target, 100],
  ] as const) {
    const payees = range(count).map((n) => payee(`${name} ${n}`));
    const calls = payees.map((to) => transferCall(asset, to, AMOUNT));
    const direct = () => byOwners(count === 1 ? calls[0] : together(calls));
    // The first round creates the payees' balances, which costs the same either way.
    await direct();
    const terms = { nonce: id(name).slice(0, 34), deadline: 2n ** 32n - 1n };
    const approval = approvalOf(main, { safe: safe.target, chainId, calls, memo: MEMO, ...terms });
    rows.push([name, await gasOf(module.execute(main.route.id, calls, MEMO, approval)), await direct()]);
    const last = payees[count - 1];
    const held = await (asset === ZERO_ADDRESS ? ethers.provider.getBalance(last) : token.balanceOf(last));
    assert.equal(held, 3n * AMOUNT, name);
  }
  return rows;
}

export async function safeModule(): Promise<void> {
  const [osaka, amsterdam] = [await measure('osaka'), await measure('amsterdam')];
  const cells = ([, module, safe]: (typeof osaka)[number]) => [gas(module), safe ? gas(safe) : ''];
  await report(
    'Module',
    [
      ['Transaction', 'Module, Osaka', 'Safe alone, Osaka', 'Module, Amsterdam', 'Safe alone, Amsterdam'],
      ...osaka.map((row, i) => [row[0], ...cells(row), ...cells(amsterdam[i])]),
    ],
    "Amsterdam is Hardhat's model, as in [the price list](#the-price-list).",
  );
}
