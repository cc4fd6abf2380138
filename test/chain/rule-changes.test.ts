/** The owners' wait, guardians, payees and restart, on real Safes. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { deployRegistry, executeApproval, pauseSafe } from '../../src/chain/index.js';
import { callSafe } from '../../src/chain/safe/owner-batch.js';
import type { Hex, Route } from '../../src/index.js';
import { startChain } from '../support/chain.js';
import { refusal, signAll, ZERO } from '../support/fixtures.js';
import { DAILY, ownedSafe, text } from '../support/owners.js';
import { PAYEE } from '../support/payment.js';
import { routeOf, standardKey } from '../support/quorum.js';

const { wallet, stranger, third } = await startChain();
const registry = await deployRegistry(wallet);
const [cfo, clerk, deputy] = [standardKey(1, 'cfo'), standardKey(2, 'clerk'), standardKey(3, 'deputy')];
const [main, light, spare] = [routeOf([cfo], [1, 1]), routeOf([clerk], [1, 1]), routeOf([deputy], [1, 1])];
for (const route of [main, light, spare]) await registry.publishRoute(route);
const DAY = 86_400;

async function stage() {
  const staged = await ownedSafe(wallet, [main, light, spare]);
  await staged.run(staged.owners.setLimit(light, DAILY));
  const pay = (route: Route, to: string = PAYEE) =>
    staged.safe.requestPayments(route, [{ to, amount: '0.1' }]);
  return { ...staged, pay };
}

describe("the owners' rules", () => {
  it('make the main route wait, and say what the wait does not bind', async () => {
    const { owners, run, pay } = await stage();
    const signed = signAll(await pay(main), [cfo]);
    const { name, powers } = await run(owners.setDelay(DAY));
    assert.match(
      name,
      /^Set the wait: .* wait a day .*does not bind a lighter route, or an allowance granted earlier\.$/,
    );
    assert.match(text(powers.oldApprovals), /must wait the new time/);
    await assert.rejects(executeApproval(wallet, signed), /queue/);
    await executeApproval(wallet, signAll(await pay(light), [clerk]));
    const ending = await run(owners.setDelay(0));
    assert.deepEqual(ending.powers.warnings, ['The wait falls from a day to nothing.']);
    assert.match(text(ending.powers.oldApprovals), /can be executed sooner/);
    await executeApproval(wallet, signed);
  });

  it('hold lighter routes to the payees, and say that held-back approvals return', async () => {
    const { safe, owners, run, pay } = await stage();
    const signed = signAll(await pay(light, third.address), [clerk]);
    assert.match((await run(owners.setPayees({ onlyPayees: true }))).name, /may pay nobody/);
    await assert.rejects(pay(light), refusal('REVERTED'));
    const { name, calls } = await run(owners.setPayees({ add: [PAYEE, PAYEE, stranger.address] }));
    assert.deepEqual([calls.length, name.includes(PAYEE)], [2, true]);
    await run(owners.setPayees({ remove: [stranger.address] }));
    assert.deepEqual((await safe.rules()).payees, [PAYEE]);
    await pay(light);
    await assert.rejects(executeApproval(wallet, signed), refusal('REVERTED'));
    const { powers } = await run(owners.setPayees({ onlyPayees: false }));
    assert.match(text(powers.warnings), /able to pay anyone[^]*Old approvals may work again/);
    await executeApproval(wallet, signed);
  });

  it('end a pause, and remove whoever is at fault in the same file', async () => {
    const { safe, owners, run, pay } = await stage();
    await run(owners.setGuardians({ add: [stranger.address] }));
    const old = signAll(await pay(light), [clerk]);
    await pauseSafe(stranger, safe.address);
    const bare = (await owners.restart()).powers;
    assert.match(text(bare.before), /^The module is paused[^]*could, after a restart, move/);
    assert.match(text(bare.warnings), /a stolen one can sign anew/);

    const { powers, leaving } = await run(
      owners.restart({ route: spare, removeGuardians: [stranger.address] }),
    );
    assert.deepEqual([powers.warnings, leaving.map(({ id }) => id)], [[], [cfo.certifiedKey.id]]);
    assert.match(text(powers.oldApprovals), /^Every outstanding approval, queued or not, is void for good/);
    await assert.rejects(executeApproval(wallet, old), /void for good/);
    await assert.rejects(pay(main), refusal('WRONG_ROUTE'));
    await assert.rejects(pauseSafe(stranger, safe.address), refusal('NOT_ALLOWED'));
    await executeApproval(wallet, signAll(await pay(spare), [deputy]));

    await run(owners.restart({ route: main, old: light }));
    assert.equal((await safe.rules()).limits[0]!.routeId, main.id);
    await run(owners.restart({ removeRoutes: [main, main.id] }));
    assert.deepEqual((await safe.rules()).limits, []);
  });

  it('are refused with their cause', async () => {
    const { owners } = await stage();
    for (const [attempt, code, message] of [
      [() => owners.setDelay(30 * DAY + 1), 'LIMIT_EXCEEDED', /30 days/],
      [() => owners.setDelay(-1), 'INVALID_ARGUMENT', /whole number/],
      [() => owners.setDelay(1.5), 'INVALID_ARGUMENT', /whole number/],
      [() => owners.setGuardians({}), 'INVALID_ARGUMENT', /Say whom/],
      [() => owners.setGuardians({ remove: [wallet.address] }), 'INVALID_ARGUMENT', /not a named guardian/],
      [() => owners.setPayees({}), 'INVALID_ARGUMENT', /Say whom/],
      [() => owners.setPayees({ add: [ZERO] }), 'INVALID_ARGUMENT', /empty address/],
      [() => owners.setPayees({ add: [PAYEE], remove: [PAYEE] }), 'INVALID_ARGUMENT', /both added/],
      [() => owners.setPayees({ onlyPayees: 'yes' as never }), 'INVALID_ARGUMENT', /true or false/],
      [() => owners.restart({ old: light }), 'INVALID_ARGUMENT', /without a new one/],
      [() => owners.restart({ removeRoutes: [main] }), 'INVALID_ARGUMENT', /main route cannot/],
      [() => owners.restart({ removeRoutes: [spare] }), 'WRONG_ROUTE', /not one of/],
      [() => owners.restart({ route: light, removeRoutes: [light] }), 'INVALID_ARGUMENT', /both removed/],
    ] as const)
      await assert.rejects(attempt(), refusal(code, message));
  });

  it('come with a warning of another module, and of a Safe that needs every owner', async () => {
    const { safe, contract, owners, runCalls } = await stage();
    const addOwner = (owner: string, threshold: number) => ({
      to: safe.address,
      value: 0n,
      data: contract.interface.encodeFunctionData('addOwnerWithThreshold', [owner, threshold]),
    });
    await runCalls(addOwner(stranger.address, 1));
    assert.deepEqual((await owners.setDelay(DAY)).powers.warnings, []);
    await runCalls(callSafe(safe.address, 'enableModule', PAYEE as Hex), addOwner(third.address, 3));
    assert.match(
      (await owners.setDelay(DAY)).name,
      new RegExp(
        `Warning: The Safe has another module, ${PAYEE}.*Warning: .*pause every route and then refuse the restart`,
      ),
    );
  });
});
