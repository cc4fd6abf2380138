/** The executor, through the SDK. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { dataLength, getCreate2Address, keccak256, toBeHex, ZeroHash } from 'ethers';
import { EXECUTOR_IMPLEMENTATION } from '../../src/base/shared.js';
import { implementationCode } from '../../src/chain/executor/deploy.js';
import {
  approvalState,
  cancelApproval,
  connectExecutor,
  connectRegistry,
  deployExecutor,
  describeApproval,
  executeApproval,
} from '../../src/chain/index.js';
import { FACTORY } from '../../src/chain/registry/deploy-shared.js';
import { createRoute, requestApproval, requestCancellation, type Approval } from '../../src/index.js';
import { startChain } from '../support/chain.js';
import { keysOf, office, params, refusal, signAll } from '../support/fixtures.js';
import { PAYEE } from '../support/payment.js';
import { routeOf, standardKey } from '../support/quorum.js';

const { wallet, stranger, third, ethers, rpc, deploy } = await startChain();
const [cfo, board, successor] = ['cfo', 'board', 'successor'].map((name, i) =>
  standardKey(i + 1, name, third.address),
) as any;
const [route, recoveryRoute, next] = [cfo, board, successor].map((key) => routeOf([key], [1, 1])) as any;
let salts = 0;
const fresh = () => deployExecutor(wallet, { route, recoveryRoute, salt: toBeHex(++salts, 32) });
const first = await deployExecutor(wallet, { route, recoveryRoute });
const registry = await connectRegistry(wallet);
await registry.publishRoute(next);
const token = await deploy('TestDollar');
const mint = async (amount: number) => [await token.mint.populateTransaction(PAYEE, amount)];

async function expectState(approval: Approval, state: string, isFinal: boolean, reason = /./) {
  const found = await approvalState(wallet, approval);
  assert.deepEqual([found.state, found.isFinal], [state, isFinal], found.reason);
  assert.match(found.reason, reason);
}

describe('an executor', () => {
  it('is made on a bare chain, once, where its sources and routes put it', async () => {
    assert.equal(
      getCreate2Address(FACTORY, ZeroHash, keccak256(implementationCode())),
      EXECUTOR_IMPLEMENTATION,
    );
    assert.ok(dataLength(await ethers.provider.getCode(EXECUTOR_IMPLEMENTATION)) <= 24_576);
    const sent = await wallet.getNonce();
    assert.equal((await deployExecutor(wallet, { route, recoveryRoute })).address, first.address);
    assert.equal(await wallet.getNonce(), sent);
    assert.deepEqual(await first.routes(), { routeId: route.id, recoveryRouteId: recoveryRoute.id });
    await assert.rejects(
      deployExecutor(wallet, { route, recoveryRoute: route }),
      refusal('INVALID_ARGUMENT', /must differ/),
    );
    await assert.rejects(
      deployExecutor(wallet, { route, recoveryRoute: createRoute(params, keysOf(office())) }),
      refusal('WRONG_PARAMS'),
    );
  });

  it('makes calls and payments for anyone who submits, once, unless they are cancelled', async () => {
    const executor = await fresh();
    const approval = signAll(await executor.requestCalls(route, await mint(7), { memo: 'Vote 12' }), [cfo]);
    await expectState(approval, 'ready', false);
    await executeApproval(stranger, approval);
    assert.equal(await token.balanceOf(PAYEE), 7n);
    await expectState(approval, 'executed', true);

    const pay = () => executor.requestPayments(route, [{ to: PAYEE, amount: '2', token: token.target }]);
    await assert.rejects(pay(), refusal('INSUFFICIENT_FUNDS', /the executor holds 0 USDC/));
    await token.mint(executor.address, 6_000_000);
    const [paid, byKey, byRoute] = [await pay(), await pay(), await pay()];
    await executeApproval(stranger, signAll(paid, [cfo]));
    await cancelApproval(third, byKey);
    await executeApproval(stranger, signAll(requestCancellation(byRoute), [cfo]));
    for (const each of [byKey, byRoute]) await expectState(each, 'cancelled', true);
    assert.equal(await token.balanceOf(PAYEE), 2_000_007n);
  });

  it('refuses before anyone signs what would fail', async () => {
    const own = routeOf([standardKey(9, undefined, first.address)], [1, 1]);
    await registry.publishRoute(own);
    const attempts = [
      [
        async () => first.requestCalls(recoveryRoute, await mint(1)),
        'WRONG_ROUTE',
        /only from its main route/,
      ],
      [() => first.requestCalls(route, [{ to: first.address }]), 'INVALID_ARGUMENT', /executor itself/],
      [() => first.requestCalls(route, [{ to: PAYEE, data: '0x12' }]), 'REVERTED', /no contract/],
      [() => first.requestNewRoute(next, next), 'WRONG_ROUTE', /Only the executor's/],
      [() => first.requestNewRoute(route, recoveryRoute), 'INVALID_ARGUMENT', /must differ/],
      [() => first.requestNewRoute(route, routeOf([standardKey(8)], [1, 1])), 'WRONG_ROUTE', /oms publish/],
      [() => first.requestNewRecoveryRoute(route, next), 'WRONG_ROUTE', /Only the recovery route/],
      [() => first.requestNewRecoveryRoute(recoveryRoute, own), 'INVALID_ARGUMENT', /could revoke that key/],
      [() => connectExecutor(wallet, token.target), 'NOT_AN_EXECUTOR', /no executor/],
    ] as const;
    for (const [attempt, code, message] of attempts) await assert.rejects(attempt(), refusal(code, message));
  });

  it("changes either route, and the old one's approvals never come back", async () => {
    const executor = await fresh();
    const stale = signAll(await executor.requestCalls(route, await mint(1)), [cfo]);
    await executeApproval(stranger, signAll(await executor.requestNewRoute(recoveryRoute, next), [board]));
    await executeApproval(stranger, signAll(await executor.requestNewRoute(next, route), [successor]));
    await expectState(stale, 'dead', true, /void for good/);
    await executeApproval(stranger, signAll(await executor.requestCalls(route, await mint(1)), [cfo]));
    await executeApproval(
      stranger,
      signAll(await executor.requestNewRecoveryRoute(recoveryRoute, next), [board]),
    );
    assert.deepEqual(await executor.routes(), { routeId: route.id, recoveryRouteId: next.id });
  });

  it('is reviewed with both its routes, as a payer and as a payee, and warns of one that the reader lacks', async () => {
    const theirs = await deployExecutor(stranger, { route, recoveryRoute: next });
    await wallet.sendTransaction({ to: first.address, value: 10n ** 18n });
    const payment = await first.requestPayments(route, [{ to: PAYEE, amount: '1' }]);
    const own = { provider: wallet, routes: [recoveryRoute] };
    const { headline, notes, warnings } = await describeApproval(payment, own);
    assert.deepEqual([headline, warnings], [`Pay 1 ETH to ${PAYEE}`, []]);
    assert.match(
      notes.join(),
      new RegExp(`main route ${route.id}.*recovery route is ${recoveryRoute.id} \\(board\\)`),
    );
    assert.match(
      (await describeApproval(payment, { provider: wallet })).warnings.join(),
      /recovery route that you gave no copy of/,
    );
    assert.match((await describeApproval(payment)).warnings.join(), /No chain was asked/);
    const gift = await first.requestPayments(route, [{ to: theirs.address, amount: '1' }]);
    assert.match(
      (await describeApproval(gift, own)).warnings.join(),
      new RegExp(`${theirs.address} has a recovery route .*${next.id}`),
    );
  });

  it('is not taken for genuine by its code and routes', async () => {
    const fake = `0x${'77'.repeat(20)}`;
    await rpc.request({
      method: 'hardhat_setCode',
      params: [fake, await ethers.provider.getCode(first.address)],
    });
    for (let slot = 0; slot < 8; slot++)
      await rpc.request({
        method: 'hardhat_setStorageAt',
        params: [fake, `0x${slot}`, await ethers.provider.getStorage(first.address, slot)],
      });
    assert.equal(
      await (await ethers.getContractAt('OrderedExecutor', fake)).getFunction('route')(),
      route.id,
    );
    await assert.rejects(connectExecutor(wallet, fake), refusal('NOT_AN_EXECUTOR'));
    const { typedData } = await first.requestCalls(route, await mint(1));
    const approval = requestApproval(route, {
      ...typedData!,
      domain: { ...typedData!.domain, verifyingContract: fake },
    });
    await expectState(approval, 'dead', false, /no genuine executor/);
    assert.match(
      (await describeApproval(approval, { provider: wallet })).warnings.join(),
      /no genuine executor/,
    );
  });
});
