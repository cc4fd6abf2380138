/** What the files for a Safe's owners say, held against what a real Safe then does. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { connectSafe, deployRegistry, executeApproval } from '../../src/chain/index.js';
import { encodeCalls } from '../../src/files/index.js';
import { standardParams, type Hex } from '../../src/index.js';
import { requestSafeCalls } from '../../src/requests/safe.js';
import { startChain } from '../support/chain.js';
import { refusal, signAll } from '../support/fixtures.js';
import { DAILY, ownedSafe, text } from '../support/owners.js';
import { PAYEE } from '../support/payment.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { executeAsOwners } from '../support/safe.js';

const { wallet, third, ethers, rpc } = await startChain();
const registry = await deployRegistry(wallet);
const [clerk, cfo, deputy] = [
  standardKey(1, 'clerk'),
  standardKey(2, 'cfo', third.address),
  standardKey(3, 'deputy'),
];
const [main, light, spare] = [
  routeOf([clerk, cfo, deputy], [1, 1], [1, 2]),
  routeOf([clerk], [1, 1]),
  routeOf([deputy], [1, 1]),
];
for (const route of [main, light, spare]) await registry.publishRoute(route);

async function stage(module: 1 | 2 | 'none' = 2) {
  const staged = await ownedSafe(wallet, [main, light, spare], { module });
  const { address: safe, chainId } = staged.safe;
  const request = {
    safe,
    chainId,
    moduleVersion: module === 1 ? 1 : 2,
    memo: '',
    deadline: 2n ** 40n,
  } as const;
  const payment = (route = light) =>
    requestSafeCalls(route, { ...request, calls: [{ to: PAYEE, value: 1n, data: '0x' }] });
  return { ...staged, payment };
}

describe("a file for a Safe's owners", () => {
  it('makes plain that a route for small payments becomes the main one', async () => {
    const { owners, run, tokenAddress } = await stage();
    const first = await run(owners.setLimit(light, { ...DAILY, amount: '5000', token: tokenAddress }));
    assert.match(text(first.powers.oldApprovals), /"clerk" alone .* only if they were signed in advance/);
    assert.deepEqual(first.powers.warnings, []);

    const { powers, name, description } = await run(owners.replaceRoute(light));
    const rest = [
      'There is no wait: a finished approval can be executed at once.',
      'Any one of the owners can cancel an approval, or pause the module.',
      'Only the owners may submit a finished approval.',
      '1 of 1 owner can move everything, and change these rules.',
    ];
    assert.deepEqual(powers.before, [
      `"clerk", then any 1 of "cfo" and "deputy", can move everything that the Safe holds. That is the main route, ${main.id}.`,
      `"clerk" alone can move up to 5,000 USDC in a day (token ${tokenAddress}). That is route ${light.id}.`,
      ...rest,
    ]);
    assert.deepEqual(powers.after, [
      `"clerk" alone can move everything that the Safe holds. That is the main route, ${light.id}.`,
      ...rest,
    ]);
    assert.match(
      text(powers.warnings),
      /"clerk" alone will have no limit[^]*take 1 signature, where it took 2/,
    );
    assert.match(name, /^Replace a route: "clerk" alone can move everything.*Warning: /);
    for (const line of Object.values(powers).flat()) assert.ok(description.includes(line), line);
  });

  it('says that a voided approval never comes back, and it does not', async () => {
    const { safe, owners, run } = await stage();
    await run(owners.setLimit(light, DAILY));
    for (const [stop, restore] of [
      [() => owners.removeLimit(light), () => owners.setLimit(light, DAILY)],
      [() => owners.replaceRoute(spare, light), () => owners.replaceRoute(light, spare)],
      [() => owners.disableModule(), () => owners.addModule(main)],
    ] as const) {
      const old = signAll(await safe.requestPayments(light, [{ to: PAYEE, amount: '0.1' }]), [clerk]);
      assert.match(text((await run(stop())).powers.oldApprovals), /void for good/);
      assert.doesNotMatch((await run(restore())).description, /would work again,|may work again|return if/);
      await assert.rejects(executeApproval(wallet, old), /void for good/);
    }
    const raised = await owners.setLimit(light, { ...DAILY, amount: '2' });
    assert.match(text(raised.powers.warnings), /Old approvals may work again/);
    assert.match(
      text((await owners.replaceRoute(spare)).powers.oldApprovals),
      new RegExp(`${main.id} are all void`),
    );
  });

  it("says which of the first module's old approvals return, and they do", async () => {
    const { owners, run, payment } = await stage(1);
    const again = (id: Hex) => new RegExp(`${id} would work again[^]*cannot list approvals.*oms cancel`);
    assert.match(
      text((await run(owners.setLimit(light, DAILY))).powers.oldApprovals),
      /never had this route/,
    );
    const cases = [
      [() => owners.removeLimit(light), () => owners.setLimit(light, DAILY)],
      [() => owners.replaceRoute(spare, light), () => owners.replaceRoute(light, spare)],
    ] as const;
    for (const [stop, revive] of cases) {
      const old = signAll(payment(), [clerk]);
      assert.match(text((await run(stop())).powers.oldApprovals), new RegExp(`${light.id} stop working`));
      await assert.rejects(executeApproval(wallet, old));
      const { powers } = await run(revive());
      assert.match(text(powers.oldApprovals), again(light.id));
      assert.match(text(powers.warnings), /Old approvals may work again/);
      await executeApproval(wallet, old);
    }

    const said = async (limit: object) =>
      text((await owners.setLimit(light, { ...DAILY, ...limit })).powers.oldApprovals);
    assert.match(await said({ amount: '2' }), again(light.id));
    assert.match(await said({ period: 3600 }), again(light.id));
    assert.match(await said({ amount: '0.5' }), /None would work again/);
    assert.match(text((await run(owners.replaceRoute(spare))).powers.oldApprovals), again(spare.id));
    assert.match(text((await owners.replaceRoute(main)).powers.oldApprovals), again(main.id));
    const { powers } = await run(owners.setSubmitters({ add: [PAYEE] }));
    assert.match(
      text([...powers.after, ...powers.oldApprovals]),
      new RegExp(`owners and ${PAYEE} may[^]*More people`),
    );
  });

  it('remembers a route whose only limit was moved to it', async () => {
    const { owners, run } = await stage(1);
    await run(owners.setLimit(light, DAILY));
    await run(owners.replaceRoute(spare, light));
    await run(owners.removeLimit(spare));
    const { powers } = await owners.replaceRoute(spare);
    assert.match(text(powers.oldApprovals), new RegExp(`${spare.id} would work again`));
  });

  it('assumes the worst of an endpoint that refuses old logs, or drops them', async () => {
    const { safeAddress } = await stage(1);
    const refuse = () =>
      Promise.reject(Object.assign(new Error('range is over 10 blocks'), { code: -32600 }));
    for (const logs of [refuse, () => Promise.resolve([])]) {
      const request = (call: any) => (call.method === 'eth_getLogs' ? logs() : rpc.request(call));
      const { powers } = await (await connectSafe({ request }, safeAddress)).owners.setLimit(light, DAILY);
      assert.match(text(powers.oldApprovals), new RegExp(`${light.id} would work.*assume that it did`));
      assert.match(text(powers.warnings), /Old approvals may work again/);
    }
  });

  it("takes names from the reader's files alone", async () => {
    const { safeAddress, payment } = await stage();
    const addressBook = [{ address: third.address as Hex, name: 'Finance', chainId: undefined }];
    const { owners } = await connectSafe(ethers.provider, safeAddress, { addressBook });
    const { description } = await owners.cancelApproval(payment(main));
    assert.doesNotMatch(description, /clerk|cfo|deputy/);
    assert.ok(description.includes(`key ${cfo.certifiedKey.id} (controlled by Finance)`));

    const twin = standardKey(4, 'cfo');
    const route = routeOf([twin], [1, 1]);
    await registry.publishRoute(route);
    const { powers } = await owners.replaceRoute(route, main);
    assert.ok(powers.after[0]!.startsWith(`"cfo" (key ${twin.certifiedKey.id}) alone`));
  });

  it('changes every rule, and cancels, while the module is off', async () => {
    const { safe, owners, run, payment } = await stage();
    await run(owners.setLimit(light, DAILY));
    await run(owners.disableModule());
    await assert.rejects(owners.disableModule(), refusal('INVALID_ARGUMENT', /switched on/));
    const old = signAll(payment(), [clerk]);
    await run(owners.removeLimit(light));
    await run(owners.setLimit(spare, DAILY));
    await run(owners.replaceRoute(light));
    await run(owners.setSubmitters({ isOpen: true }));
    const { powers, calls } = await run(owners.cancelApproval(old));
    assert.match(
      text(powers.after),
      /^The module is off.*\n"clerk" alone could, if the module were on, move everything/,
    );
    assert.equal(calls.length, 1);
    const { isEnabled, routeId, limits, isOpen } = await safe.rules();
    assert.deepEqual(
      [isEnabled, routeId, limits.map((limit) => limit.routeId), isOpen],
      [false, light.id, [spare.id], true],
    );
    await run(owners.addModule(light));
    await assert.rejects(executeApproval(wallet, old), /cancelled/i);
  });

  it('never calls a clone that is not there, even one that the Safe has switched on', async () => {
    const { safe, contract, owners, run, payment, runAsOwners } = await stage('none');
    const data = contract.interface.encodeFunctionData('enableModule', [safe.module]);
    await executeAsOwners(contract, [wallet], { to: safe.address, data });
    for (const attempt of [
      () => owners.replaceRoute(main),
      () => owners.setLimit(light, DAILY),
      () => owners.removeLimit(light),
      () => owners.setSubmitters({ isOpen: true }),
    ])
      await assert.rejects(attempt(), refusal('INVALID_ARGUMENT', /oms safe add/));
    const old = signAll(payment(), [clerk]);
    const adding = await owners.addModule(light);
    await runAsOwners(encodeCalls(owners.cancel(old)));
    await run(Promise.resolve(adding));
    await assert.rejects(executeApproval(wallet, old), /cancelled/i);
  });

  it('revokes a key that the Safe controls, and says which routes stop', async () => {
    const { safeAddress, owners, run, runAsOwners } = await stage();
    const [held, fresh] = [
      standardKey(5, 'held', safeAddress),
      standardKey(6, 'fresh', safeAddress).certifiedKey,
    ];
    const [alone, either] = [routeOf([held], [1, 1]), routeOf([held, clerk], [1, 2])];
    for (const route of [alone, either]) {
      await registry.publishRoute(route);
      await runAsOwners(encodeCalls(await owners.setLimit(route, DAILY)));
    }
    const own = await deployRegistry(wallet, standardParams);
    const elsewhere = await run(owners.revokeKey(held.certifiedKey, { registry: own.address }));
    assert.match(text(elsewhere.powers.oldApprovals), /stops none of this Safe's routes/);
    assert.deepEqual(
      [await own.keyStatus(held.certifiedKey), await registry.routeStatus(alone)],
      ['revoked', 'active'],
    );

    const { powers, calls } = await run(owners.revokeKey(held.certifiedKey));
    assert.deepEqual(powers.warnings, [
      `This stops route ${alone.id} for good. Replace it with oms safe replace.`,
    ]);
    assert.match(
      text(powers.after),
      /\(revoked\) alone can move nothing[^]*\(revoked\) and "clerk" can move up to 1 ETH/,
    );
    assert.deepEqual(
      [calls.length, await registry.routeStatus(alone), await registry.routeStatus(either)],
      [1, 'revoked', 'active'],
    );

    await run(owners.revokeKey(fresh));
    assert.equal(await registry.keyStatus(fresh), 'revoked');
    await assert.rejects(owners.revokeKey(fresh), refusal('INVALID_ARGUMENT', /already revoked/));
    await assert.rejects(
      owners.revokeKey(cfo.certifiedKey),
      refusal('INVALID_ARGUMENT', /Only its controller/),
    );
  });
});
