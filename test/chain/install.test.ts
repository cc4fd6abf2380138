/** Adding, upgrading and switching off, on real Safes. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parseEther } from 'ethers';
import {
  approvalState,
  connectSafe,
  deployRegistry,
  describeApproval,
  executeApproval,
  pauseSafe,
} from '../../src/chain/index.js';
import { creation } from '../../src/chain/safe/install.js';
import { callModule, callSafe } from '../../src/chain/safe/owner-batch.js';
import { encodeCalls } from '../../src/files/index.js';
import type { Approval, Hex, Route } from '../../src/index.js';
import { requestSafeCalls } from '../../src/requests/safe.js';
import { readOwnerCalls } from '../../src/review/reading.js';
import { startChain, TRANSACTION_CAP } from '../support/chain.js';
import { refusal, signAll, ZERO } from '../support/fixtures.js';
import { DAILY, ownedSafe, text } from '../support/owners.js';
import { PAYEE } from '../support/payment.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { payee } from '../support/safe-rig.js';
import { SAFE_VERSIONS } from '../support/safe.js';

const { wallet, stranger, third, ethers } = await startChain();
const registry = await deployRegistry(wallet);
const [cfo, clerk, thief] = [standardKey(1, 'cfo'), standardKey(2, 'clerk'), standardKey(3, 'thief')];
const [main, light, planted] = [routeOf([cfo], [1, 1]), routeOf([clerk], [1, 1]), routeOf([thief], [1, 1])];
for (const route of [main, light, planted]) await registry.publishRoute(route);
const DAY = 86_400;

async function stage(options?: Parameters<typeof ownedSafe>[2], routes: Route[] = [main, light]) {
  const staged = await ownedSafe(wallet, routes, options);
  const pay = (route: Route, amount = '0.25') => staged.safe.requestPayments(route, [{ to: PAYEE, amount }]);
  return { ...staged, pay };
}
const stateOf = (approval: Approval) => approvalState(ethers.provider, approval);
const many = (count: number, name: string) => Array.from({ length: count }, (_, i) => payee(`${name} ${i}`));

describe('an upgrade', () => {
  for (const version of SAFE_VERSIONS) {
    it(`of a Safe ${version} keeps its rules, and what is spent until the file runs`, async () => {
      const { safe, owners, run, pay, contract, first, second } = await stage({ module: 1, version });
      await run(owners.setLimit(light, DAILY));
      await run(owners.setSubmitters({ add: [stranger.address], isOpen: true }));
      await executeApproval(wallet, signAll(await pay(light), [clerk]));
      const old = signAll(await pay(main), [cfo]);
      const batch = await owners.upgradeModule({ delay: DAY });
      await executeApproval(wallet, signAll(await pay(light, '0.5'), [clerk]));
      const before = await safe.rules();
      await run(batch);

      assert.deepEqual(await safe.rules(), { ...before, module: second, moduleVersion: 2, delay: DAY });
      assert.equal(before.limits[0]!.spent, parseEther('0.75'));
      assert.equal(await contract.isModuleEnabled(first), false);
      await assert.rejects(pay(light, '0.3'), refusal('REVERTED', /0\.25 ETH left/));
      assert.match((await stateOf(old)).reason, /void: it is for the first module/);
      assert.match(text(batch.powers.oldApprovals), /^No approval for the first module works afterwards/);
      assert.deepEqual(batch.powers.warnings, []);
      const { items, warnings } = readOwnerCalls(safe.address, '31337', batch.calls);
      assert.equal(
        items.map((item) => item.split(' ')[0]).join(),
        'Switch,Deploy,Clear,Switch,Let,Count,Let,Let,Make,Make',
      );
      assert.doesNotMatch(text(warnings), /cannot be read|does not clear|drops the wait/);
    });
  }

  it("clears what the first module's route planted, even after the file was written", async () => {
    const { safe, owners, run, second } = await stage({ module: 1 });
    const batch = await owners.upgradeModule();
    const planting = await safe.requestCalls(main, [
      creation(safe.address, 2),
      callModule(second, 'setLimit', planted.id, ZERO, 1000, 1),
      callModule(second, 'setGuardian', stranger.address, true),
    ]);
    const { items, warnings } = await describeApproval(planting);
    assert.match(text([...items, ...warnings]), /a guardian[^]*calls the Safe's other OrderedSafeModule/);
    await executeApproval(wallet, signAll(planting, [cfo]));
    assert.deepEqual((await owners.upgradeModule()).calls, batch.calls);
    await run(batch);
    const { limits, guardians, routeId } = await safe.rules();
    assert.deepEqual([limits, guardians, routeId], [[], [], main.id]);
  });

  it('leaves out a route that can approve nothing, and says so', async () => {
    const key = standardKey(4, 'leaver', wallet.address);
    const [dead, deadLight] = [routeOf([key], [1, 1]), routeOf([key, clerk], [2, 2])];
    for (const route of [dead, deadLight]) await registry.publishRoute(route);
    const { safe, owners, run, runCalls, second } = await stage({ module: 1 }, [dead, deadLight]);
    await run(owners.setLimit(deadLight, DAILY));
    await registry.revokeKey(key.certifiedKey);
    const { powers } = await run(owners.upgradeModule());
    assert.match(
      text(powers.warnings),
      new RegExp(`main route ${dead.id} is left out[^]*limits of route ${deadLight.id} are left out`),
    );
    // Switched off by hand, it is still known as the module that was in force.
    await runCalls(callSafe(safe.address, 'disableModule', `0x${'1'.padStart(40, '0')}`, second));
    assert.equal((await safe.rules()).module, second);
  });

  it('is what a Safe on the first module is sent to, and is refused to any other', async () => {
    const { owners, run } = await stage({ module: 1 });
    for (const attempt of [
      () => owners.setDelay(DAY),
      () => owners.setGuardians({ add: [PAYEE] }),
      () => owners.setPayees({ onlyPayees: true }),
      () => owners.restart(),
    ])
      await assert.rejects(attempt(), refusal('UNSUPPORTED_VERSION', /lacks .*oms safe upgrade/));
    await assert.rejects(owners.addModule(main), refusal('INVALID_ARGUMENT', /oms safe upgrade/));
    await assert.rejects(owners.upgradeModule({ delay: 31 * DAY }), refusal('LIMIT_EXCEEDED'));
    await run(owners.setLimit(light, DAILY));
    await run(owners.disableModule());
    await assert.rejects(owners.upgradeModule(), refusal('INVALID_ARGUMENT', /oms safe add/));
    const { powers } = await run(owners.addModule(main));
    assert.match(
      text([...powers.after, ...powers.warnings]),
      /up to 1 ETH[^]*There is no wait[^]*switched off/,
    );
    await assert.rejects(owners.upgradeModule(), refusal('INVALID_ARGUMENT', /second module already/));
  });
});

describe('a Safe with both modules on', () => {
  it("is warned, and an upgrade keeps the second's rules", async () => {
    const { safe, owners, run, runCalls, first } = await stage({ module: 1 });
    await run(owners.upgradeModule({ delay: DAY }));
    await runCalls(callSafe(safe.address, 'enableModule', first));
    assert.match(
      text((await owners.setDelay(DAY)).powers.warnings),
      /first module.* is on too.*oms safe upgrade/,
    );
    const { powers } = await run(owners.upgradeModule());
    assert.match(text(powers.warnings), /^Both modules are on[^\n]*check each one/);
    const { delay, otherModules } = await safe.rules();
    assert.deepEqual([delay, otherModules], [DAY, []]);
  });

  it("is upgraded with the first's rules if the second has none", async () => {
    const { safe, owners, run, runCalls, second } = await stage({ module: 1 });
    await runCalls(callSafe(safe.address, 'enableModule', second));
    await run(owners.upgradeModule());
    const { routeId, otherModules } = await safe.rules();
    assert.deepEqual([routeId, otherModules], [main.id, []]);
  });

  it('switches both off, and no other', async () => {
    const { safe, owners, run, runCalls, first } = await stage();
    await runCalls(
      ...[first, third.address as Hex].map((module) => callSafe(safe.address, 'enableModule', module)),
    );
    await run(owners.disableModule());
    const { isEnabled, otherModules } = await safe.rules();
    assert.deepEqual([isEnabled, otherModules], [false, [third.address]]);
  });
});

describe('switching off', () => {
  it('voids every approval, even if the module is switched on by hand', async () => {
    const { safe, owners, run, runCalls, pay, second } = await stage();
    const old = signAll(await pay(main), [cfo]);
    assert.match(text((await run(owners.disableModule())).powers.oldApprovals), /void for good/);
    await runCalls(callSafe(safe.address, 'enableModule', second));
    await assert.rejects(executeApproval(wallet, old), /void for good/);
  });

  it('keeps every rule for the next time, with what was spent, and asks for a check', async () => {
    const { safe, owners, run, pay } = await stage();
    await run(owners.setLimit(light, DAILY));
    await run(owners.setGuardians({ add: [stranger.address] }));
    await executeApproval(wallet, signAll(await pay(light), [clerk]));
    await pauseSafe(stranger, safe.address);
    await run(owners.disableModule());
    await run(owners.setDelay(DAY));
    await run(owners.setPayees({ add: [PAYEE], onlyPayees: true }));
    const before = await safe.rules();
    const { powers } = await run(owners.addModule(main));
    assert.deepEqual(await safe.rules(), { ...before, isEnabled: true });
    assert.deepEqual([before.limits[0]!.spent, before.isPaused], [parseEther('0.25'), false]);
    assert.match(text(powers.warnings), /switched off\. Any other module/);
  });

  it('leaves room to set 200 payees and 32 limits again, and names a list that does not fit', async () => {
    const { safe, owners, run, runCalls, runAsOwners, second } = await stage();
    await run(owners.setPayees({ add: many(200, 'payee'), onlyPayees: true }));
    await assert.rejects(owners.setPayees({ add: [PAYEE] }), refusal('LIMIT_EXCEEDED', /at most 200 payees/));
    await assert.rejects(
      owners.setPayees({ add: many(101, 'new'), remove: many(101, 'payee') }),
      refusal('LIMIT_EXCEEDED', /room for 200 changes/),
    );
    await runCalls(
      ...many(32, 'token').map((token) => callModule(second, 'setLimit', light.id, token, 1, DAY)),
    );
    await runAsOwners(encodeCalls(await owners.disableModule()));
    const { gasUsed } = await runAsOwners(encodeCalls(await owners.addModule(main)));
    assert.ok(gasUsed < TRANSACTION_CAP);
    const { payees, limits } = await safe.rules();
    assert.deepEqual([payees.length, limits.length], [200, 32]);

    await runCalls(...many(20, 'guardian').map((each) => callModule(second, 'setGuardian', each, true)));
    await runAsOwners(encodeCalls(await owners.disableModule()));
    const { powers } = await owners.addModule(main);
    assert.match(text([...powers.after, ...powers.warnings]), /may pay nobody[^]*200 payees are left out/);
  });
});

describe('a clone that was never on', () => {
  it('takes no rule, since adding it would clear that', async () => {
    const { safe, owners, runCalls } = await stage({ module: 'none' });
    await runCalls(creation(safe.address, 2));
    await assert.rejects(owners.setDelay(DAY), refusal('INVALID_ARGUMENT', /oms safe add/));
    assert.deepEqual((await owners.addModule(main)).powers.warnings, []);
  });

  it('is deployed to cancel an approval that is for it, whichever module is in force', async () => {
    for (const [module, moduleVersion] of [
      [1, 2],
      [2, 1],
    ] as const) {
      const { safe, run, first, second } = await stage({ module });
      const calls = [{ to: PAYEE, value: 1n, data: '0x' }];
      const request = { safe: safe.address, chainId: safe.chainId, memo: '', deadline: 2n ** 40n, calls };
      const approval = requestSafeCalls(main, { ...request, moduleVersion });
      const { description } = await run(safe.owners.cancelApproval(approval));
      assert.ok(
        description.startsWith(`For the ordered-multisig module at ${module === 1 ? second : first}`),
      );
      assert.equal((await stateOf(approval)).state, 'cancelled');
      const { owners } = await connectSafe(wallet, safe.address);
      assert.equal((await owners.cancelApproval(approval)).calls.length, 1);
      const elsewhere = requestSafeCalls(main, {
        ...request,
        safe: PAYEE,
        calls: [{ ...calls[0]!, to: first }],
      });
      assert.throws(() => owners.cancel(elsewhere), refusal('INVALID_ARGUMENT', /not for this Safe/));
    }
  });
});
