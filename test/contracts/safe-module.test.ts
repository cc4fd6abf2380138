import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { concat, dataLength, dataSlice, id, MaxUint256, toBeHex, ZeroHash } from 'ethers';
import { MAX_CALLS, MAX_MEMO_LENGTH, transferCall, type SafeCall } from '../../src/requests/calls.js';
import { moduleAddressOf } from '../../src/requests/safe.js';
import { gasOf, revert, TRANSACTION_CAP } from '../support/chain.js';
import { ZERO } from '../support/fixtures.js';
import {
  ACME,
  chain,
  eth,
  FUNDS,
  GAS,
  held,
  light,
  MEMO,
  nextBlockAt,
  other,
  refused,
  revoke,
  startSafe,
  successor,
  tokens,
  undoEachTest,
  WEEK,
} from '../support/funded-safe.js';
import { range } from '../support/quorum-forge.js';
import { approvalOf, deployFromSafe, payee } from '../support/safe-rig.js';
import { deploySafe, executeAsOwners, SAFE_VERSIONS, type SafeVersion } from '../support/safe.js';

const { wallet, stranger, ethers, rpc, registry, main, implementation, token, callTo, deploy } = chain;
const safes = new Map<SafeVersion, Awaited<ReturnType<typeof startSafe>>>();
for (const version of SAFE_VERSIONS) safes.set(version, await startSafe(version));
undoEachTest();

for (const [version, { safe, module, request, asOwners, rule, signed, submit, pay, tryRule }] of safes) {
  describe(`the module, on Safe ${version}`, () => {
    it('lets no route call what is attached to the Safe', async () => {
      const slots = ['fallback_manager.handler', 'guard_manager.guard', 'module_manager.module_guard'];
      const attempt = () => pay(main, eth(1n), tokens(1n), tokens(1n));
      for (const slot of slots.map((name) => id(`${name}.address`))) {
        const before = await ethers.provider.getStorage(safe.target, slot);
        await rpc.request({
          method: 'hardhat_setStorageAt',
          params: [safe.target, slot, toBeHex(token.target, 32)],
        });
        await refused(pay(main, tokens(1n)), 'ForbiddenTarget', 0n, token.target);
        await rpc.request({ method: 'hardhat_setStorageAt', params: [safe.target, slot, before] });
      }
      await attempt();
      await asOwners(callTo(safe, 'enableModule', token.target));
      await refused(attempt(), 'ForbiddenTarget', 1n, token.target);
    });

    it('tells of each change of rules, and names a limit that is not there', async () => {
      const changes = [
        ['setLimit', 'LimitSet', other.route.id, ZERO, 5n, 60n],
        ['moveLimit', 'LimitMoved', other.route.id, ZERO, successor.route.id],
        ['removeLimit', 'LimitRemoved', successor.route.id, ZERO],
        ['removeLimit', 'LimitRemoved', light.route.id, ZERO],
        ['removeLimit', 'LimitRemoved', light.route.id, token.target],
        ['setSubmitter', 'SubmitterSet', ACME, true],
        ['setOpen', 'OpenSet', true],
        ['setRoute', 'RouteSet', other.route.id],
        ['setDelay', 'DelaySet', 60n],
        ['setGuardian', 'GuardianSet', ACME, true],
        ['setPayee', 'PayeeSet', ACME, true],
        ['setOnlyPayees', 'OnlyPayeesSet', true],
      ] as const;
      for (const [method, event, ...args] of changes) {
        const { logs } = await rule(method, ...args);
        const parsed = module.interface.parseLog(logs.find((log: any) => log.address === module.target));
        assert.deepEqual([parsed.name, ...parsed.args], [event, ...args]);
      }
      await refused(tryRule('removeLimit', light.route.id, ZERO), 'NoLimit');
    });

    it('makes the calls that the SDK requested, once', async () => {
      const calls = [eth(5n), tokens(7n)];
      const approval = approvalOf(main, { ...request, calls, nonce: 9 });
      const { logs } = await (await submit([main.route.id, calls, MEMO, approval])).wait();
      assert.deepEqual(await held(), [5n, 7n]);
      assert.deepEqual(
        [...logs.find((log: any) => log.eventName === 'Executed').args],
        [main.route.id, 9n, MEMO],
      );
      await refused(submit([main.route.id, calls, MEMO, approval]), 'NonceAlreadyUsed');
    });

    it('makes all or none, and a failure spends no approval', async () => {
      const args = signed(main, [eth(5n), tokens(FUNDS + 1n)]);
      const reason = token.interface.encodeErrorResult('ERC20InsufficientBalance', [
        safe.target,
        FUNDS,
        FUNDS + 1n,
      ]);
      await refused(submit(args), 'CallFailed', 1n, reason);
      await refused(pay(main, tokens(1n), eth(FUNDS + 1n)), 'CallFailed', 1n, '0x');
      assert.deepEqual(await held(), [0n, 0n]);
      await token.mint(safe.target, 1);
      await submit(args);
      assert.deepEqual(await held(), [5n, FUNDS + 1n]);
    });

    it('stops a light route at its limit until the next period, and carries nothing over', async () => {
      const end = (await module.limits())[1].periodStart + BigInt(WEEK);
      await pay(light, tokens(60n));
      const args = signed(light, [tokens(41n)]);
      await nextBlockAt(end - 1n);
      await refused(submit(args), 'LimitExceeded', token.target, 41n, 40n, end);
      await nextBlockAt(end);
      await submit(args);
      await nextBlockAt(end + BigInt(2.5 * WEEK));
      await pay(light, tokens(100n), eth(100n));
      await refused(pay(light, tokens(1n)), 'LimitExceeded', token.target, 1n, 0n, end + BigInt(3 * WEEK));
      assert.deepEqual(await held(), [100n, 201n]);
    });

    it('replaces a route, whose unspent approvals then stop', async () => {
      const [old, early] = [signed(main, [eth(1n)]), signed(successor, [eth(2n)])];
      await refused(submit(early), 'NoLimit');
      await rule('setRoute', successor.route.id);
      await refused(submit(old), 'WrongEpoch', 0n, 1n);
      await refused(pay(main, eth(1n)), 'NoLimit');
      await submit(early);
      assert.deepEqual(await held(), [2n, 0n]);
    });

    it('recovers from a lost step', async () => {
      await revoke(5);
      await refused(pay(main, eth(1n)), 'NotApproved');
      const withDeputy = { ...main, set: 0b1001101n };
      await pay(withDeputy, eth(2n));
      await revoke(6);
      await refused(pay(withDeputy, eth(4n)), 'NotApproved');
      await refused(tryRule('setRoute', main.route.id), 'InactiveRoute');
      await rule('setRoute', successor.route.id);
      await pay(successor, eth(8n));
      assert.deepEqual(await held(), [10n, 0n]);
    });

    it('is switched off by the owners, who keep the funds', async () => {
      await asOwners(callTo(safe, 'disableModule', toBeHex(1, 20), module.target));
      for (const by of [main, light]) await refused(pay(by, eth(1n)), 'Error', 'GS104');
      await asOwners(eth(3n));
      assert.deepEqual(await held(), [3n, 0n]);
    });

    it("takes submissions from the owners, from those they name, or from anyone once it's open", async () => {
      const attempt = () => submit(signed(main, [eth(1n)]), stranger);
      await refused(attempt(), 'NotASubmitter', stranger.address);
      for (const [method, ...who] of [['setSubmitter', stranger.address], ['setOpen']]) {
        await rule(method!, ...who, true);
        assert.deepEqual([...(await module.submitters())], who);
        assert.equal(await module.maySubmit(ACME), method === 'setOpen');
        await attempt();
        await rule(method!, ...who, false);
        await refused(attempt(), 'NotASubmitter');
      }
      await asOwners(callTo(module, 'execute', ...signed(main, [eth(1n)])));
      await asOwners(callTo(safe, 'swapOwner', toBeHex(1, 20), wallet.address, stranger.address));
      await attempt();
      await refused(pay(main, eth(1n)), 'NotASubmitter');
      assert.deepEqual(await held(), [4n, 0n]);
    });

    it('refuses re-entry, even with a good approval from a submitter', async () => {
      await rule('setOpen', true);
      const inner = signed(main, [eth(1n)]);
      const caller = await deploy('CallingPayee', module.target, callTo(module, 'execute', ...inner).data);
      await pay(light, eth(1n, caller.target));
      assert.equal(module.interface.parseError(await caller.answer())?.name, 'Reentered');
      // One after the other in a transaction is no re-entry.
      const both = [inner, signed(main, [eth(2n)])].map((args) => callTo(module, 'execute', ...args));
      await asOwners(chain.together(both));
      assert.deepEqual(await held(), [3n, 0n]);
    });

    it('believes a token that answers true or nothing, and no other', async () => {
      const [yes, no] = [toBeHex(1, 32), ZeroHash];
      for (const answer of ['0x', yes, concat([yes, no])]) {
        const odd = await deploy('AnsweringToken', answer);
        await pay(main, transferCall(odd.target, ACME, 1n));
        assert.equal(await odd.calls(), 1n);
      }
      for (const answer of [no, toBeHex(2, 32), '0x01', yes.slice(0, -2)]) {
        const odd = await deploy('AnsweringToken', answer);
        await refused(pay(main, transferCall(odd.target, ACME, 1n)), 'TokenRefused', 0n, odd.target);
      }
      await refused(pay(main, transferCall(ACME, ACME, 1n)), 'NoCode', 0n, ACME);
    });
  });
}

describe('the module, on any Safe', () => {
  const { safe, module, request, rule, signed, submit, pay, tryRule, limits } = safes.get('1.5.0')!;
  const lightId = light.route.id;

  it('is created once, by anyone, where the SDK says, and does nothing without a route', async () => {
    const bare = await deploySafe(wallet, [wallet.address]);
    const address = moduleAddressOf(bare.target);
    for (const through of [implementation, module])
      assert.equal(await through.createFor.staticCall(bare.target), address);
    for (const events of [1, 0])
      assert.equal(
        (await (await module.connect(stranger).createFor(bare.target)).wait()).logs.length,
        events,
      );
    const clone = implementation.attach(address);
    assert.equal(await clone.safe(), bare.target);
    const args = signed(main, [eth(0n)], { safe: bare.target, domain: { verifyingContract: address } });
    await refused(clone.execute(...args), 'NoLimit');
    await refused(clone.execute(ZeroHash, ...args.slice(1)), 'NotApproved');
  });

  it('takes rules only from its Safe, and the implementation takes nothing', async () => {
    for (const [method, ...args] of [
      ['setRoute', other.route.id],
      ['setLimit', lightId, ZERO, 1, 1],
      ['removeLimit', lightId, ZERO],
      ['moveLimit', lightId, ZERO, other.route.id],
      ['setSubmitter', ACME, true],
      ['setOpen', true],
      ['cancel', lightId, 1],
      ['setDelay', 1],
      ['setGuardian', ACME, true],
      ['setPayee', ACME, true],
      ['setOnlyPayees', true],
      ['carrySpent', module.target],
      ['restart'],
      ['reset'],
    ] as const) {
      await refused(module[method](...args, GAS), 'NotTheSafe', wallet.address);
      await refused(implementation[method](...args, GAS), 'NotAClone');
    }
    await refused(implementation.execute(...signed(main, [eth(1n)])), 'NotAClone');
    await refused(implementation.queue(...signed(main, [eth(1n)])), 'NotAClone');
    await refused(implementation.pause(), 'NotAClone');
    await refused(implementation.veto(lightId, 1), 'NotAClone');
    await refused(implementation.rehearse(ZeroHash, [eth(1n)]), 'NotAClone');
  });

  it('refuses calls to the Safe, the module and zero, and an empty list', async () => {
    for (const call of [
      callTo(safe, 'addOwnerWithThreshold', ACME, 1),
      callTo(module, 'setOpen', true),
      eth(1n, ZERO),
    ])
      await refused(pay(main, eth(1n), call), 'ForbiddenTarget', 1n, call.to);
    for (const by of [main, other]) await refused(pay(by), 'NoCalls');
  });

  it('refuses data for a precompile, which has no code, and lets ETH go there as to any address', async () => {
    const [recover, sha256, identity] = [1, 2, 4].map((n) => toBeHex(n, 20));
    for (const to of [recover!, sha256!, identity!]) {
      for (const value of [0n, 1n])
        await refused(pay(main, { to, value, data: tokens(1n).data }), 'NoCode', 0n, to);
      await pay(main, eth(1n, to));
    }
    // This one echoes what a token would answer.
    await refused(pay(main, { to: identity!, value: 1n, data: toBeHex(1, 32) }), 'NoCode', 0n, identity);
    await refused(pay(main, eth(1n, recover), eth(1n, ZERO)), 'ForbiddenTarget', 1n, ZERO);
  });

  it('makes the signed calls however they are encoded, or none', async () => {
    const words = (...values: (string | bigint | number)[]) =>
      concat(values.map((value) => toBeHex(BigInt.asUintN(256, BigInt(value)), 32)));
    // The calls move to the end of the calldata, where `before` precedes their count and `after` follows it.
    function send(by: typeof main, before: string, after: string) {
      const { to, data } = callTo(module, 'execute', ...signed(by, [eth(3n), eth(3n)]));
      const offset = words(dataLength(data) - 4 + dataLength(before));
      const moved = concat([dataSlice(data, 0, 36), offset, dataSlice(data, 68), before, words(2), after]);
      return wallet.sendTransaction({ to, data: moved, ...GAS });
    }
    const call = words(ACME, 3, 96, 0);
    for (const by of [main, light]) {
      await send(by, '0x', concat([words(64, 64), call]));
      await send(by, call, words(-160, -160));
      await send(by, words(0), words(64, 64, ACME, 3, -128));
      const dirty = words(BigInt(ACME) | (1n << 160n), 3, 96, 0);
      await assert.rejects(send(by, '0x', concat([words(64, 192), call, dirty])), /without a reason/);
      await refused(send(by, '0x', concat([words(64, 192), call, words(ACME, 4, 96, 0)])), 'NotApproved');
    }
    // Past the end, the length of the data reads as zero. Only a lighter route's checks mind that.
    const truncated = words(64, 64, ACME, 3, 96);
    await send(main, '0x', truncated);
    await assert.rejects(send(light, '0x', truncated), /without a reason/);
    assert.deepEqual(await held(), [7n * 6n, 0n]);
  });

  it('binds each call, their order, the memo, the quorums and the deadline', async () => {
    const [a, b] = [eth(1n), tokens(1n)];
    const [routeId, calls, , approval] = signed(main, [a, b]);
    for (const altered of [[a], [b, a], [eth(2n), b], [eth(1n, payee(0)), b], [a, tokens(2n)]])
      await refused(submit([routeId, altered, MEMO, approval]), 'NotApproved');
    await refused(submit([routeId, calls, 'Invoice 43', approval]), 'NotApproved');
    await refused(pay({ ...main, set: 0b0100101n }, a), 'NotApproved');
    await refused(submit(signed(main, calls, { deadline: 1 })), 'ApprovalExpired');
  });

  it("reads a false answer only where it means failure, and makes the main route's other calls", async () => {
    const odd = (await deploy('AnsweringToken', ZeroHash)).target;
    const approve = callTo(token, 'approve', ACME, MaxUint256);
    for (const call of [approve, callTo(token, 'transferFrom', ACME, ACME, 1)])
      await refused(pay(main, { ...call, to: odd }), 'TokenRefused');
    await pay(main, approve, { ...callTo(token, 'mint', ACME, 1), to: odd });
    assert.equal(await token.allowance(safe.target, ACME), MaxUint256);
  });

  it('lists each named submitter once, so that one removal is enough', async () => {
    const [a, b] = [payee('a'), payee('b')];
    for (const who of [a, a, b]) await rule('setSubmitter', who, true);
    for (const who of [ACME, a]) await rule('setSubmitter', who, false);
    assert.deepEqual([...(await module.submitters())], [b]);
  });

  it("lets the owners cancel one route's nonce", async () => {
    await rule('cancel', main.route.id, 7);
    await refused(submit(signed(main, [eth(1n)], { nonce: 7 })), 'NonceAlreadyUsed');
    await submit(signed(light, [eth(1n)], { nonce: 7 }));
    await refused(tryRule('cancel', lightId, 7), 'NonceAlreadyUsed');
  });

  it('keeps what was spent in this period when a limit changes', async () => {
    await pay(light, eth(60n));
    await rule('setLimit', lightId, ZERO, 50, WEEK);
    await refused(pay(light, eth(1n)), 'LimitExceeded');
    await rule('setLimit', lightId, ZERO, 70, 2 * WEEK);
    await pay(light, eth(10n));
    assert.deepEqual((await limits())[0], [lightId, ZERO, 70n, 70n]);
    // A longer period does not bring back what was spent in one that has ended.
    await nextBlockAt((await module.limits())[0].periodStart + BigInt(2 * WEEK));
    await rule('setLimit', lightId, ZERO, 70, 4 * WEEK);
    assert.deepEqual((await limits())[0], [lightId, ZERO, 70n, 0n]);
  });

  it('moves a limit with what was spent, and removes one', async () => {
    await pay(light, tokens(60n));
    await rule('moveLimit', lightId, token.target, other.route.id);
    await refused(pay(light, tokens(1n)), 'NoLimit');
    await refused(pay(other, tokens(41n)), 'LimitExceeded');
    await pay(other, tokens(40n));
    await rule('removeLimit', lightId, ZERO);
    await refused(pay(light, eth(1n)), 'NoLimit');
    assert.deepEqual(await limits(), [[other.route.id, token.target, 100n, 100n]]);
  });

  it('never lets the main route hold a limit, which would outlast its replacement', async () => {
    await refused(tryRule('setLimit', main.route.id, ZERO, 1, WEEK), 'IsMainRoute');
    await refused(tryRule('moveLimit', lightId, ZERO, main.route.id), 'IsMainRoute');
    await rule('setLimit', other.route.id, ACME, 1, WEEK);
    await refused(tryRule('setRoute', other.route.id), 'LimitExists', other.route.id, ACME);
    await rule('removeLimit', other.route.id, ACME);
    await rule('setRoute', other.route.id);
    assert.equal(await module.route(), other.route.id);
  });

  it('refuses a limit that is malformed, missing, doubled, for a dead route or one too many', async () => {
    await refused(tryRule('setLimit', lightId, ZERO, 1, 0), 'InvalidPeriod');
    await refused(tryRule('removeLimit', lightId, ACME), 'NoLimit');
    await refused(tryRule('moveLimit', lightId, ACME, other.route.id), 'NoLimit');
    await rule('setLimit', other.route.id, ZERO, 1, WEEK);
    await refused(tryRule('moveLimit', lightId, ZERO, other.route.id), 'LimitExists');
    await assert.rejects(tryRule('setRoute', id('typo')), revert(registry.contract, 'UnknownRoute'));
    await revoke(1);
    await refused(tryRule('setLimit', successor.route.id, ZERO, 1, WEEK), 'InactiveRoute');
    const more = range(29).map((n) => callTo(module, 'setLimit', lightId, payee(n), 1, WEEK));
    await executeAsOwners(safe, [wallet], chain.together(more));
    await refused(tryRule('setLimit', lightId, ACME, 1, WEEK), 'TooManyLimits');
    await rule('setLimit', lightId, ZERO, 1, WEEK);
  });

  it('simulates for anyone, and changes nothing even in a transaction', async () => {
    const [open, calls, before] = [module.connect(stranger), [eth(1n), tokens(100n)], await limits()];
    const outcome = async (routeId: string, list: SafeCall[]) =>
      module.interface.parseError(await open.simulate.staticCall(routeId, list))?.name;
    for (const routeId of [main.route.id, lightId]) {
      assert.equal(await outcome(routeId, calls), 'Rehearsed');
      assert.deepEqual((await (await open.simulate(routeId, calls, GAS)).wait()).logs, []);
      await refused(open.rehearse(routeId, calls, GAS), 'Rehearsed');
    }
    assert.equal(await outcome(lightId, [tokens(101n)]), 'LimitExceeded');
    assert.equal(await outcome(main.route.id, [eth(FUNDS + 1n)]), 'CallFailed');
    assert.deepEqual([await held(), await limits()], [[0n, 0n], before]);
  });

  it('lets a light route do nothing else', async () => {
    const transfer = tokens(1n);
    for (const call of [
      callTo(token, 'approve', ACME, 1),
      callTo(token, 'transferFrom', safe.target, ACME, 1),
      { ...transfer, value: 1n },
      { ...transfer, data: concat([transfer.data, '0x00']) },
      { ...transfer, data: transfer.data.slice(0, -2) },
      { ...eth(1n), data: '0x00' },
    ])
      await refused(pay(light, transfer, call), 'NotATransfer', 1n);
    await refused(pay(light, transferCall(ACME, ACME, 0n)), 'NoLimit', light.route.id, ACME);
    await refused(pay(other, eth(0n)), 'NoLimit', other.route.id, ZERO);
    await refused(pay(light, tokens(50n), tokens(51n)), 'LimitExceeded');
    await refused(pay(light, tokens(2n ** 128n)), 'LimitExceeded');
    // Zero stands for ETH in a limit, and must not pass for a token.
    await refused(pay(light, { ...transfer, to: ZERO }), 'ForbiddenTarget', 0n, ZERO);
  });

  it('refuses a replay from another Safe, chain or route', async () => {
    const calls = [eth(1n)];
    const neighbour = [...safes.values()].find((rig) => rig.safe !== safe)!;
    for (const args of [
      neighbour.signed(main, calls),
      signed(main, calls, { safe: neighbour.safe.target }),
      signed(main, calls, { domain: { verifyingContract: neighbour.module.target } }),
      signed(main, calls, { domain: { chainId: 1 } }),
      [main.route.id, ...signed(light, calls).slice(1)],
    ])
      await refused(submit(args), 'NotApproved', main.route.id);
    await rule('setLimit', other.route.id, ZERO, 100, WEEK);
    await refused(submit([other.route.id, ...signed(light, calls).slice(1)]), 'NotApproved');
  });

  it('fits the most calls under the cap, to new payees, with the longest memo', async (t) => {
    // This is the dearest Safe: it looks for a module guard, and logs every call.
    const singleton = await deployFromSafe(wallet, 'SafeL2');
    const slot = toBeHex(singleton.target as string, 32);
    await rpc.request({ method: 'hardhat_setStorageAt', params: [safe.target, '0x0', slot] });
    const memo = '€'.repeat(MAX_MEMO_LENGTH);
    const amount = 1_234_567_891_234_567n;
    for (const transfer of [eth, tokens]) {
      const calls = range(MAX_CALLS).map((n) => transfer(amount, payee(n)));
      const approval = approvalOf(main, { ...request, calls, memo });
      const sent = module.execute(main.route.id, calls, memo, approval, { gasLimit: TRANSACTION_CAP });
      t.diagnostic(`${transfer.name}: ${await gasOf(sent)}`);
    }
    assert.deepEqual(await held(payee(MAX_CALLS - 1)), [amount, amount]);
  });
});
