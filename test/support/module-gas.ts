/** What it costs to pay from a Safe through the module, beside the same Safe's own `execTransaction`. */
import assert from 'node:assert/strict';
import { id, Wallet } from 'ethers';
import { ZERO_ADDRESS } from '../../src/curve/address.js';
import { transferCall, type SafeCall } from '../../src/requests/calls.js';
import { gasOf } from './chain.js';
import { range } from './quorum-forge.js';
import { routeOf } from './quorum.js';
import { approvalOf, payee, startModuleChain, type Signers } from './safe-rig.js';
import { deploySafe, executeAsOwners } from './safe.js';

export const [AMOUNT, MEMO] = [1_250_500_000n, 'Invoice 42'];
const DAY = 86_400;

/** A funded Safe, whose module is not there until `adding` has run. `byOwners` gives its transaction's gas. */
export async function startPayingSafe(rules?: Record<string, unknown>) {
  const chain = await startModuleChain(rules);
  const { wallet, ethers, token } = chain;
  const { chainId } = await ethers.provider.getNetwork();
  // The route needs four of its seven keys, so the Safe needs four of seven owners.
  const owners = [...range(6).map((n) => new Wallet(id(`owner ${n}`))), wallet];
  const addresses = owners.map(({ address }) => address);
  const safe = await deploySafe(wallet, addresses, { threshold: 4 });
  await wallet.sendTransaction({ to: safe.target, value: 10n ** 18n });
  await token.mint(safe.target, 10n ** 18n);

  const byOwners = async (call: SafeCall) =>
    Number((await executeAsOwners(safe, owners.slice(0, 4), call)).gasUsed);

  function approved(by: Signers, calls: SafeCall[], name: string) {
    const terms = { nonce: id(name).slice(0, 34), deadline: 2n ** 32n - 1n };
    const approval = approvalOf(by, { safe: safe.target, chainId, calls, memo: MEMO, ...terms });
    return [by.route.id, calls, MEMO, approval];
  }

  return { ...chain, ...(await chain.moduleFor(safe)), byOwners, approved };
}

/** Whole transactions, by the names of the benchmark's rows. */
export async function moduleGas(rules?: Record<string, unknown>) {
  const { ethers, rpc, registry, token, main, callTo, together, module, adding, byOwners, approved } =
    await startPayingSafe(rules);
  const rows = new Map<string, { module: number; safe?: number }>();
  // The chain began with them, one to a block.
  const blocks = await Promise.all(range(4).map((n) => ethers.provider.getBlock(n + 1)));
  rows.set('Deploy the four shared contracts', {
    module: blocks.reduce((sum, block) => sum + Number(block!.gasUsed), 0),
  });
  rows.set('Add the module', { module: await byOwners(adding) });

  for (const [name, asset, count] of [
    ['One payment in ETH', ZERO_ADDRESS, 1],
    ['One payment in a token', token.target, 1],
    ['Payroll of 100 in ETH', ZERO_ADDRESS, 100],
    ['Payroll of 100 in a token', token.target, 100],
  ] as const) {
    const payees = range(count).map((n) => payee(`${name} ${n}`));
    const calls = payees.map((to) => transferCall(asset, to, AMOUNT));
    const direct = () => byOwners(count === 1 ? calls[0]! : together(calls));
    // The first round creates the payees' balances, which costs the same either way.
    await direct();
    rows.set(name, {
      module: await gasOf(module.execute(...approved(main, calls, name))),
      safe: await direct(),
    });
    const last = payees[count - 1]!;
    const held = await (asset === ZERO_ADDRESS ? ethers.provider.getBalance(last) : token.balanceOf(last));
    assert.equal(held, 3n * AMOUNT, name);
  }

  // The lighter route has the main one's shape, so that its row differs only by its rules.
  const people = main.people.toReversed();
  const light = { ...main, people, route: routeOf(people, [1, 2], [2, 3], [1, 2]) };
  await registry.publishRoute(light.route);
  const acme = payee('Acme');
  const calls = [transferCall(token.target, acme, AMOUNT)];
  await byOwners(
    together([
      callTo(module, 'setDelay', DAY),
      callTo(module, 'setLimit', light.route.id, token.target, AMOUNT, 7 * DAY),
      callTo(module, 'setPayee', acme, true),
      callTo(module, 'setOnlyPayees', true),
      ...calls,
    ]),
  );
  // The first entry also opens the queue's own slot. The later ones are typical.
  await module.queue(...approved(main, calls, 'first'));
  const waiting = approved(main, calls, 'second');
  rows.set('Queue a payment in a token', { module: await gasOf(module.queue(...waiting)) });
  await rpc.request({ method: 'evm_increaseTime', params: [DAY] });
  rows.set('Execute it after the wait', { module: await gasOf(module.execute(...waiting)) });
  rows.set('A token to a listed payee', {
    module: await gasOf(module.execute(...approved(light, calls, 'listed'))),
  });
  assert.equal(await token.balanceOf(acme), 3n * AMOUNT);
  return rows;
}
