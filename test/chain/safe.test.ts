/** The SDK's Safe client, on the three real Safes. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  approvalState,
  cancelApproval,
  checkDomain,
  connectSafe,
  deployRegistry,
  describeApproval,
  executeApproval,
} from '../../src/chain/index.js';
import { decodePayments, encodeCalls } from '../../src/files/index.js';
import {
  createRoute,
  foldApprovals,
  requestAccountApproval,
  requestApproval,
  requestCancellation,
  requestContractApproval,
  standardParams,
  type Approval,
} from '../../src/index.js';
import { startChain } from '../support/chain.js';
import { approve, DIGEST, keysOf, office, params, refusal, signAll, ZERO } from '../support/fixtures.js';
import { PAYEE, PAYMENT } from '../support/payment.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { SAFE_VERSIONS, safeTransaction, type SafeVersion } from '../support/safe.js';
import { fundedSafe } from '../support/team.js';

const WEEK = 7 * 86_400;
const { wallet, stranger, third, ethers, rpc, deploy } = await startChain();
const registry = await deployRegistry(wallet);
const OTHER = `0x${'43'.repeat(20)}`;
let keys = 0;

/** A clerk, then the CFO or a deputy. `third` controls every key. */
async function stage(version?: SafeVersion) {
  const [clerk, cfo, deputy] = ['clerk', 'cfo', 'deputy'].map((name) =>
    standardKey(keys++, name, third.address),
  ) as any;
  const [route, light] = [routeOf([clerk, cfo, deputy], [1, 1], [1, 2]), routeOf([clerk], [1, 1])];
  for (const each of [route, light]) await registry.publishRoute(each);
  const funded = await fundedSafe(wallet, version);
  const safe = await connectSafe(ethers.provider, funded.safeAddress);
  const run = async (batch: any) => funded.runAsOwners(encodeCalls(await batch));
  await run(safe.owners.addModule(route));
  const pay = (amount: string, on = route) =>
    safe.requestPayments(on, [{ to: PAYEE, amount, token: funded.tokenAddress }]);
  return { ...funded, contract: funded.safe, safe, clerk, cfo, deputy, route, light, run, pay };
}

async function expectState(approval: Approval, state: string, reason = /./) {
  const found = await approvalState(ethers.provider, approval);
  assert.equal(found.state, state, found.reason);
  assert.match(found.reason, reason);
  return found;
}

const wait = async (seconds: number) => {
  await rpc.request({ method: 'evm_increaseTime', params: [seconds] });
  await rpc.request({ method: 'evm_mine', params: [] });
};

describe('a Safe with the module', () => {
  it("takes its own chain's prefix only, and pays no other token than a row names", async () => {
    const { safe, route, tokenAddress } = await stage();
    const [here, abroad] = [(address: string) => `eip155:31337:${address}`, `eth:${PAYEE}`];
    assert.equal((await connectSafe(ethers.provider, ` ${here(safe.address)} `)).address, safe.address);
    const pay = (csv: string) =>
      safe.requestPayments(route, decodePayments(`token_address,receiver,amount,currency\n${csv}`).payments);
    await pay(`${here(tokenAddress)},${here(PAYEE)},1,usdc`);
    await assert.rejects(
      pay(`${tokenAddress},${PAYEE},1,DAI`),
      refusal('INVALID_ARGUMENT', /^Row 2 says "DAI", but would pay in "USDC"/),
    );
    await assert.rejects(pay(`,${PAYEE},1,BNB`), refusal('INVALID_ARGUMENT', /says "BNB".*native coin/));
    for (const work of [
      () => connectSafe(ethers.provider, abroad),
      () => pay(`,${abroad},1,`),
      () => safe.requestPayments(route, [{ to: abroad, amount: '1' }]),
      () => safe.requestPayments(route, [{ to: OTHER, amount: '1', token: abroad }]),
      () => safe.requestCalls(route, [{ to: abroad, value: 0n, data: '0x' }]),
      () => safe.owners.setSubmitters({ add: [abroad] }),
    ])
      await assert.rejects(
        async () => work(),
        refusal('WRONG_CHAIN', /is for chain 1 \(Ethereum\), not for chain 31337/),
      );
  });

  for (const version of SAFE_VERSIONS) {
    it(`${version} pays a CSV, keeps a limit, replaces a leaver, and recovers from a lost step`, async () => {
      const { safe, token, tokenAddress, clerk, cfo, deputy, route, light, run, pay } = await stage(version);
      const csv = `Receiver;Amount;Token_Address\n${PAYEE};1.250,50;${tokenAddress}\n${OTHER};0,5;\n`;
      const payroll = await safe.requestPayments(route, decodePayments(csv).payments, { memo: 'March' });
      assert.equal((await expectState(payroll, 'pending', /clerk signs step 1/)).isRouteInForce, true);
      const before = await ethers.provider.getBalance(OTHER);
      const { hash } = await executeApproval(wallet, signAll(payroll, [clerk, deputy]));
      assert.deepEqual(
        [await token.balanceOf(PAYEE), (await ethers.provider.getBalance(OTHER)) - before],
        [1_250_500_000n, 5n * 10n ** 17n],
      );
      await expectState(payroll, 'executed', new RegExp(hash));

      await assert.rejects(pay('1', light), refusal('WRONG_ROUTE', /has no limit/));
      await run(safe.owners.setLimit(light, { token: tokenAddress, amount: '5000', period: 86_400 }));
      const [first, second] = [
        signAll(await pay('3000', light), [clerk]),
        signAll(await pay('3000', light), [clerk]),
      ];
      await executeApproval(wallet, first);
      const over = refusal('REVERTED', /3,000 USDC is over the route's limit, which has 2,000 USDC left/);
      await assert.rejects(pay('3000', light), over);
      await assert.rejects(executeApproval(wallet, second), over);
      await expectState(second, 'ready', /would fail.*limit/);
      await wait(86_400);
      await executeApproval(wallet, second);

      const successor = standardKey(keys++, 'successor');
      const [next, nextLight] = [
        routeOf([successor, cfo, deputy], [1, 1], [1, 2]),
        routeOf([successor], [1, 1]),
      ];
      await assert.rejects(safe.owners.replaceRoute(next), refusal('WRONG_ROUTE', /oms publish/));
      for (const each of [next, nextLight]) await registry.publishRoute(each);
      const stale = signAll(await pay('1'), [clerk, cfo]);
      const change = await safe.owners.replaceRoute(next);
      assert.deepEqual(
        [change.joining, change.leaving.map(({ id }) => id), change.stillOn],
        [keysOf([successor]), [clerk.certifiedKey.id], [light.id]],
      );
      await run(change);
      await run(safe.owners.replaceRoute(nextLight, light));
      await expectState(stale, 'dead', /void for good/);
      assert.deepEqual(
        (await safe.rules()).limits.map(({ routeId, spent }) => [routeId, spent]),
        [[nextLight.id, 3_000_000_000n]],
      );

      const doomed = signAll(await pay('1', next), [successor, cfo]);
      const controller = await deployRegistry(third);
      await controller.revokeKey(cfo.certifiedKey);
      await expectState(doomed, 'dead', /signed by cfo.*--restart/);
      await controller.revokeKey(deputy.certifiedKey);
      await assert.rejects(pay('1', next), refusal('WRONG_ROUTE', /needs replacing/));
      await run(safe.owners.setLimit(light, { amount: '1', period: WEEK }));
      await run(safe.owners.replaceRoute(light));
      await executeApproval(wallet, signAll(await pay('10000', light), [clerk]));
      assert.equal(await token.balanceOf(PAYEE), 17_250_500_000n);

      const last = signAll(await pay('1', light), [clerk]);
      await run(safe.owners.disableModule());
      await expectState(last, 'dead', /void for good/);
    });
  }

  it('refuses before anyone signs what would fail', async () => {
    const { safe, tokenAddress, token, route, light, run, pay } = await stage();
    const payTo = (to: string, extra = {}) =>
      safe.requestPayments(route, [{ to, amount: '1', token: tokenAddress, ...extra }]);
    const call = (to: string, data: string, on = route) => safe.requestCalls(on, [{ to, value: 0n, data }]);
    await run(safe.owners.setLimit(light, { amount: '1', period: WEEK }));
    const refusals = [
      [() => pay('100000.01'), 'INSUFFICIENT_FUNDS', /holds 100,000 USDC/],
      [() => payTo(PAYEE, { amount: '0.0000001', row: 7 }), /Row 7/],
      [() => payTo(PAYEE, { amount: '1,5' }), 'INVALID_ARGUMENT', /dot before/],
      [() => payTo(PAYEE, { token: OTHER }), 'INVALID_ARGUMENT', /no token/],
      ...[ZERO, tokenAddress, safe.address, safe.module].map((to) => [
        () => payTo(to),
        'INVALID_ARGUMENT',
        /no payee/,
      ]),
      [
        () => safe.requestPayments(route, Array(251).fill({ to: PAYEE, amount: '1' })),
        'LIMIT_EXCEEDED',
        /250/,
      ],
      [
        () => safe.requestCalls(route, [{ to: PAYEE, value: 1n, data: '0x' }], { memo: 'x'.repeat(1001) }),
        'LIMIT_EXCEEDED',
        /memo/,
      ],
      [() => call(safe.address, '0x'), 'INVALID_ARGUMENT', /Only the Safe's owners/],
      [() => call(OTHER, '0x12'), 'REVERTED', /no contract/],
      [
        () => call(tokenAddress, token.interface.encodeFunctionData('transfer', [PAYEE, 10n ** 12n])),
        'REVERTED',
        /call 1 failed: there are too few/,
      ],
      [
        () => call(tokenAddress, token.interface.encodeFunctionData('approve', [PAYEE, 1]), light),
        'REVERTED',
        /may only transfer/,
      ],
      [() => pay('1', light), 'REVERTED', /no limit for the token/],
      [() => safe.owners.addModule(route), 'INVALID_ARGUMENT', /already/],
      [() => safe.owners.setLimit(route, { amount: '1', period: WEEK }), 'INVALID_ARGUMENT', /main route/],
      [() => safe.owners.removeLimit(light, tokenAddress), 'INVALID_ARGUMENT', /no limit/],
      [() => safe.owners.replaceRoute(route), 'INVALID_ARGUMENT', /already/],
      [() => safe.owners.replaceRoute(createRoute(params, keysOf(office()))), 'WRONG_PARAMS', /standard/],
      [() => safe.owners.setSubmitters({ remove: [OTHER] }), 'INVALID_ARGUMENT', /not a named submitter/],
      [() => connectSafe(wallet, tokenAddress), 'NOT_A_SAFE', /no Safe/],
      [() => connectSafe(wallet, OTHER), 'NOT_A_SAFE', /no Safe/],
    ] as any[];
    for (const [attempt, code, message] of refusals)
      await assert.rejects(attempt(), message ? refusal(code, message) : code);
    const bare = await connectSafe(wallet, (await fundedSafe(wallet)).safeAddress);
    await assert.rejects(
      bare.owners.setSubmitters({ isOpen: true }),
      refusal('INVALID_ARGUMENT', /oms safe add/),
    );
    await assert.rejects(
      bare.requestPayments(route, [{ to: PAYEE, amount: '1' }]),
      refusal('WRONG_ROUTE', /oms safe add/),
    );
  });

  it('is executed only when finished, by a submitter, once, and on time', async () => {
    const { safe, clerk, cfo, run, pay } = await stage();
    const [request, late] = [await pay('1'), signAll(await pay('2'), [clerk, cfo])];
    const approval = signAll(request, [clerk, cfo]);
    await assert.rejects(executeApproval(wallet, request), refusal('INCOMPLETE_APPROVAL'));
    await assert.rejects(executeApproval(stranger, approval), refusal('NOT_ALLOWED', /oms safe submitters/));
    await run(safe.owners.setSubmitters({ add: [stranger.address] }));
    await assert.rejects(
      executeApproval(stranger, approval, { confirm: (gas) => assert.ok(gas < 0n, 'declined') }),
      /declined/,
    );
    await expectState(approval, 'ready');
    await executeApproval(stranger, approval);
    await assert.rejects(executeApproval(stranger, approval), refusal('NOT_EXECUTABLE', /was executed/));
    const twin = requestApproval(request.route, {
      ...request.typedData!,
      message: { ...request.typedData!.message, memo: 'x' },
    });
    await expectState(twin, 'dead', /another approval used its nonce/);
    await wait(WEEK + 60);
    await expectState(late, 'expired');
    await expectState(approval, 'executed');
    await assert.rejects(
      executeApproval(wallet, approve(request.route, DIGEST, [clerk, cfo])),
      refusal('INVALID_ARGUMENT', /oms calldata/),
    );
    const elsewhere = { ...late.typedData!, domain: { ...late.typedData!.domain, chainId: 1 } };
    await assert.rejects(
      approvalState(wallet, requestApproval(late.route, elsewhere)),
      refusal('WRONG_CHAIN'),
    );
  });

  it('tells whoever loses a race that it was paid, and takes no empty answer for an unused nonce', async () => {
    const { clerk, cfo, pay } = await stage();
    const approval = signAll(await pay('1'), [clerk, cfo]);
    const confirm = async () => void (await executeApproval(wallet, approval));
    await assert.rejects(
      executeApproval(wallet, approval, { confirm }),
      refusal('NOT_EXECUTABLE', /was executed in transaction/),
    );
    const mute = {
      request: (call: any) => (call.method === 'eth_call' ? Promise.resolve('0x') : rpc.request(call)),
    };
    await assert.rejects(approvalState(mute, approval), refusal('RPC_FAILED', /did not say whether/));
  });

  it("is not expired by this machine's clock alone", async (t) => {
    const approval = await (await stage()).pay('1');
    const now = Date.now();
    t.mock.method(Date, 'now', () => now + 1e11);
    await expectState(approval, 'pending');
  });

  it('is cancelled by a controller, by the owners, or by the route', async () => {
    const { safe, clerk, cfo, run, pay } = await stage();
    const approvals = [await pay('1'), await pay('2'), await pay('3')] as const;
    await assert.rejects(cancelApproval(stranger, approvals[0]), refusal('NOT_ALLOWED'));
    await cancelApproval(third, approvals[0]);
    await run(safe.owners.cancel(approvals[1]));
    await executeApproval(stranger, signAll(requestCancellation(approvals[2]), [clerk, cfo]));
    for (const approval of approvals) await expectState(approval, 'cancelled');
    await assert.rejects(cancelApproval(third, approvals[1]), refusal('NOT_EXECUTABLE', /nothing to cancel/));
  });

  it("is described from the reader's own sources", async () => {
    const { pay, tokenAddress } = await stage();
    const approval = await pay('1250.5');
    const addressBook = [{ address: PAYEE as any, name: 'Acme', chainId: '31337' }];
    const { headline, notes } = await describeApproval(approval, { provider: wallet, addressBook });
    assert.match(headline, /^Pay 1,250\.50 USDC to Acme \(0x42/);
    assert.ok(notes.join().includes(tokenAddress));
    assert.match(JSON.stringify(await describeApproval(approval)), /smallest units/);
  });
});

describe('a Treasury', () => {
  it('has its requests checked, executed one by one or as a hinted batch, and followed', async () => {
    const [main, recovery, spare] = [0, 1, 2].map(() => standardKey(keys++)) as any;
    const [route, recoveryRoute, spareRoute] = [main, recovery, spare].map((key) =>
      createRoute(standardParams, keysOf([key])),
    ) as any;
    for (const each of [route, recoveryRoute, spareRoute]) await registry.publishRoute(each);
    const treasury = await deploy('Treasury', registry.address, route.id, recoveryRoute.id);
    await wallet.sendTransaction({ to: treasury.target, value: 100n });
    const domain = { name: 'Treasury', version: '1', chainId: 31337, verifyingContract: treasury.target };
    const pay = (amount: number, changes = {}) =>
      signAll(
        requestContractApproval(route, {
          domain: { ...domain, ...changes },
          types: { Payment: PAYMENT },
          message: { token: ZERO, to: PAYEE, amount, memo: '' },
          deadline: 2n ** 40n,
        }),
        [main],
      );

    assert.equal(await checkDomain(wallet, pay(1)), true);
    await assert.rejects(
      checkDomain(wallet, pay(1, { version: '2' })),
      refusal('WRONG_DOMAIN', /version "1", and the request has "2"/),
    );
    await assert.rejects(
      checkDomain(wallet, pay(1, { verifyingContract: OTHER })),
      refusal('WRONG_DOMAIN', /no contract/),
    );
    await expectState(pay(1, { name: 'Tresury' }), 'dead', /name "Treasury"/);
    await assert.rejects(
      executeApproval(stranger, pay(101)),
      refusal('REVERTED', /too little of the native coin/),
    );
    await executeApproval(stranger, pay(1));
    const batch = foldApprovals(route, [pay(2), pay(3)]);
    const { hash } = await executeApproval(stranger, batch);
    await assert.rejects(executeApproval(stranger, batch), refusal('NOT_EXECUTABLE', new RegExp(hash)));
    const sent = treasury.interface.parseTransaction(await ethers.provider.getTransaction(hash));
    assert.deepEqual(
      [sent.args.batch.folded.length, await ethers.provider.getBalance(treasury.target)],
      [2 + 6 * 256, 94n],
    );

    const types = { RecoverRoute: [{ name: 'newRoute', type: 'bytes32' }] };
    const request = { domain, types, message: { newRoute: spareRoute.id }, deadline: 2n ** 40n };
    await expectState(requestContractApproval(route, request), 'dead', /another route/);
    await executeApproval(stranger, signAll(requestContractApproval(recoveryRoute, request), [recovery]));
    await expectState(pay(1), 'dead', /another route/);
  });

  it("is not the only contract whose domain is checked: a Safe's and an account's are too", async () => {
    const { contract, route } = await stage();
    const account = await deploy('OrderedAccount', registry.address, route.id);
    const transaction = await safeTransaction(contract, { to: PAYEE });
    const nested = (own: object, app = {}) =>
      requestAccountApproval(
        route,
        { chainId: 31337, verifyingContract: account.target, ...own },
        { ...transaction, domain: { ...transaction.domain, ...app } },
      );
    assert.equal(await checkDomain(wallet, nested({})), true);
    await assert.rejects(checkDomain(wallet, nested({ name: 'Other' })), refusal('WRONG_DOMAIN', /name/));
    await assert.rejects(
      checkDomain(wallet, nested({}, { name: 'Safe' })),
      refusal('WRONG_DOMAIN', /separator/),
    );
    assert.equal(await checkDomain(wallet, nested({}, { verifyingContract: registry.address })), false);
  });
});
