/** The wait, the veto, the pause and epochs, through the SDK. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  approvalState,
  cancelApproval,
  connectSafe,
  deployRegistry,
  describeApproval,
  executeApproval,
  pauseSafe,
  queueApproval,
} from '../../src/chain/index.js';
import { encodeCalls } from '../../src/files/index.js';
import { contractApproval, requestApproval, type Approval } from '../../src/index.js';
import { epochIn, gasIn } from '../../src/requests/nonce.js';
import { ensureSignable, reviewApproval } from '../../src/review/review.js';
import { ensureWorthSigning } from '../../src/review/state.js';
import { showTimeLeft } from '../../src/review/words.js';
import { startChain } from '../support/chain.js';
import { refusal, signAll } from '../support/fixtures.js';
import { PAYEE } from '../support/payment.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { executeAsOwners } from '../support/safe.js';
import { fundedSafe } from '../support/team.js';

const DAY = 86_400;
const { wallet, stranger, third: guardian, ethers, rpc, deploy } = await startChain();
const registry = await deployRegistry(wallet);
const [cfo, manager] = [standardKey(1, 'cfo'), standardKey(2, 'manager')];
const [route, light] = [routeOf([cfo], [1, 1]), routeOf([manager], [1, 1])];
for (const each of [route, light]) await registry.publishRoute(each);

async function stage(delay = DAY) {
  const funded = await fundedSafe(wallet);
  const safe = await connectSafe(wallet, funded.safeAddress);
  await funded.runAsOwners(encodeCalls(await safe.owners.addModule(route)));
  const module: any = await ethers.getContractAt('OrderedSafeModule', safe.module);
  const rule = (method: string, ...args: unknown[]) =>
    executeAsOwners(funded.safe, [wallet], {
      to: safe.module,
      data: module.interface.encodeFunctionData(method, args),
    });
  await rule('setDelay', delay);
  await rule('setGuardian', guardian.address, true);
  const request = (on = route, options = {}) =>
    safe.requestPayments(on, [{ to: PAYEE, amount: '5', token: funded.tokenAddress }], options);
  return { ...funded, safe, module, rule, request, pay: async () => signAll(await request(), [cfo]) };
}

const stateOf = (approval: Approval) => approvalState(wallet, approval);
const termOf = ({ typedData }: Approval, name: string) => BigInt(typedData!.message[name] as string);
const altered = ({ typedData }: Approval, changes: object) =>
  requestApproval(route, { ...typedData!, message: { ...typedData!.message, ...changes } });
const now = async () => (await ethers.provider.getBlock('latest'))!.timestamp;
const wait = async (seconds: number) => {
  await rpc.request({ method: 'evm_increaseTime', params: [seconds] });
  await rpc.request({ method: 'evm_mine', params: [] });
};

describe('a wait', () => {
  it('is started by its own call, is an obstacle until it ends, and is never started by executing', async () => {
    const { safe, token, request } = await stage();
    const unsigned = await request();
    assert.ok(termOf(unsigned, 'deadline') >= (await now()) + 8 * DAY);
    assert.equal((await stateOf(unsigned)).obstacle, undefined);
    await assert.rejects(queueApproval(wallet, unsigned), refusal('INCOMPLETE_APPROVAL'));

    const approval = signAll(unsigned, [cfo]);
    const before = await stateOf(approval);
    assert.deepEqual(
      [before.state, before.mustQueue, before.obstacle],
      ['ready', true, 'it must be queued, and then wait a day'],
    );
    await assert.rejects(executeApproval(wallet, approval), refusal('NOT_EXECUTABLE', /oms queue/));
    await assert.rejects(queueApproval(stranger, approval), refusal('NOT_ALLOWED'));
    assert.deepEqual(await safe.queued(), []);

    const { readyAt } = await queueApproval(wallet, approval);
    assert.equal(readyAt, (await now()) + DAY);
    await assert.rejects(queueApproval(wallet, approval), refusal('NOT_EXECUTABLE', /queued already/));
    await wait(DAY - 7230);
    const during = await stateOf(approval);
    assert.deepEqual([during.state, during.readyAt], ['ready', readyAt]);
    await assert.rejects(executeApproval(wallet, approval), refusal('NOT_EXECUTABLE', /leaves 2 hours\./));
    await wait(7230);
    assert.equal((await stateOf(approval)).obstacle, undefined);
    await executeApproval(wallet, approval);
    assert.deepEqual([await token.balanceOf(PAYEE), await safe.queued()], [5_000_000n, []]);
  });

  it('refuses before anyone signs what a rule would refuse later', async () => {
    const { rule, request, tokenAddress, safe } = await stage();
    const soon = { deadline: (await now()) + DAY / 2 };
    await assert.rejects(request(route, soon), refusal('INVALID_ARGUMENT', /expire before its wait ends/));
    await rule('setLimit', light.id, tokenAddress, 10n ** 9n, DAY);
    await rule('setOnlyPayees', true);
    await assert.rejects(request(light), refusal('REVERTED', /not on the Safe's list of payees/));
    await rule('setPayee', PAYEE, true);
    const small = signAll(await request(light, soon), [manager]);
    await assert.rejects(queueApproval(wallet, small), refusal('NOT_EXECUTABLE', /need not wait/));
    await executeApproval(wallet, small);

    const late = signAll(await request(route, { deadline: (await now()) + DAY + 600 }), [cfo]);
    await wait(1200);
    await assert.rejects(queueApproval(wallet, late), refusal('NOT_EXECUTABLE', /before its wait would end/));
    await pauseSafe(guardian, safe.address);
    await assert.rejects(request(light), refusal('REVERTED', /paused/));
  });

  it('is shown in its two largest units', () => {
    assert.deepEqual([0, 59, 3601, 86_399, 90_061].map(showTimeLeft), [
      'no time',
      '59 seconds',
      '1 hour',
      '23 hours 59 minutes',
      '1 day 1 hour',
    ]);
  });
});

describe('one guardian', () => {
  it('finds what is queued with no file, where logs are capped, and vetoes it', async () => {
    const { safe, pay } = await stage();
    const [approval, unqueued] = [await pay(), await pay()];
    await queueApproval(wallet, approval);
    const capped = {
      request: (call: any) =>
        call.method === 'eth_getLogs' && call.params[0].fromBlock !== call.params[0].toBlock
          ? Promise.reject(new Error('too wide'))
          : rpc.request(call),
    };
    const [entry] = await (await connectSafe(capped, safe.address)).queued();
    assert.equal(entry!.request!.digest, approval.digest);
    assert.match((await describeApproval(entry!.request!, { provider: wallet })).headline, /^Pay 5 USDC/);
    await assert.rejects(cancelApproval(stranger, entry!), refusal('NOT_ALLOWED', /nor a named guardian/));
    await cancelApproval(guardian, entry!);
    await cancelApproval(wallet, unqueued);
    for (const each of [approval, unqueued]) assert.equal((await stateOf(each)).state, 'cancelled');
    assert.deepEqual(await safe.queued(), []);
  });

  it('is shown, and can veto, an entry whose request the endpoint hides or alters', async () => {
    const { safe, module, pay } = await stage();
    const approval = await pay();
    await queueApproval(wallet, approval);
    const lying = {
      async request(call: any) {
        const answer: any = await rpc.request(call);
        if (call.method !== 'eth_getLogs') return answer;
        return answer.map((log: any) => ({
          ...log,
          data: log.data.replace('42'.repeat(20), '43'.repeat(20)),
        }));
      },
    };
    const [entry] = await (await connectSafe(lying, safe.address)).queued();
    assert.deepEqual([entry!.digest, entry!.request], [approval.digest, undefined]);
    await assert.rejects(cancelApproval(stranger, entry!), refusal('NOT_ALLOWED', /may not veto/));
    await cancelApproval(guardian, entry!);
    assert.equal(await module.isNonceUsed(route.id, contractApproval(approval).nonce), true);
  });

  it('pauses, after which nothing that was signed can ever run', async () => {
    const { safe, rule, pay } = await stage();
    const approval = await pay();
    await queueApproval(wallet, approval);
    await assert.rejects(pauseSafe(stranger, safe.address), refusal('NOT_ALLOWED', /may not pause/));
    assert.ok(await pauseSafe(guardian, safe.address));
    assert.equal(await pauseSafe(guardian, safe.address), undefined);
    await wait(DAY);
    await assert.rejects(executeApproval(wallet, approval), refusal('NOT_EXECUTABLE', /paused/));
    await rule('restart');
    const { state, isFinal, reason } = await stateOf(approval);
    assert.deepEqual([state, isFinal, await safe.queued()], ['dead', true, []]);
    assert.match(reason, /void for good/);
    const bare = await fundedSafe(wallet);
    await assert.rejects(
      pauseSafe(wallet, bare.safeAddress),
      refusal('INVALID_ARGUMENT', /nothing to pause/),
    );
  });
});

describe('a nonce', () => {
  it('keeps a voided approval void when its route returns, so that nobody is paid twice', async () => {
    const { rule, token, pay } = await stage(0);
    const first = await pay();
    await rule('setRoute', light.id);
    await rule('setRoute', route.id);
    const second = await pay();
    assert.deepEqual(
      [first, second].map((each) => epochIn(termOf(each, 'nonce'))),
      [0n, 1n],
    );
    await executeApproval(wallet, second);
    await assert.rejects(executeApproval(wallet, first), refusal('NOT_EXECUTABLE', /void for good/));
    assert.equal(await token.balanceOf(PAYEE), 5_000_000n);
  });

  it('of a later epoch is refused by a signer, and is never final', async () => {
    const { rule, request } = await stage(0);
    const early = altered(await request(), { nonce: 1n << 192n });
    const state = await stateOf(early);
    assert.deepEqual([state.state, state.isFinal], ['dead', false]);
    assert.throws(() => ensureWorthSigning(state), refusal('NOT_EXECUTABLE', /epoch 1.*epoch 0/));
    assert.match((await describeApproval(early)).notes.join(), /in epoch 1/);
    await assert.rejects(cancelApproval(guardian, early), refusal('NOT_ALLOWED', /later epoch/));
    await rule('restart');
    await executeApproval(wallet, signAll(early, [cfo]));
  });

  it('asks for the gas of the rehearsal, for none with plain transfers, and never for more than a transaction has', async () => {
    const { safe, module, request } = await stage(0);
    const callee = await deploy('CatchingCallee');
    const calls = (count: number) => [
      { to: callee.target, value: 0n, data: callee.interface.encodeFunctionData('attempt', [count]) },
    ];
    const [plain, approval] = [await request(), signAll(await safe.requestCalls(route, calls(50)), [cfo])];
    assert.equal(gasIn(termOf(plain, 'nonce')), 0n);
    const starved = module.execute(route.id, calls(50), '', contractApproval(approval), {
      gasLimit: 1_000_000,
    });
    await assert.rejects(starved, /TooLittleGas/);
    await executeApproval(wallet, approval);
    assert.equal(await callee.total(), 50n);

    await assert.rejects(
      safe.requestCalls(route, calls(580)),
      refusal('LIMIT_EXCEEDED', /with their margin/),
    );
    const greedy = altered(plain, { nonce: (1n << 24n) << 128n });
    assert.throws(
      () => ensureSignable(greedy, reviewApproval(greedy), cfo.certifiedKey),
      refusal('LIMIT_EXCEEDED', /no transaction can have/),
    );
  });
});
