import assert from 'node:assert/strict';
import { beforeEach, describe, it } from 'node:test';
import { concat, Contract, MaxUint256, toBeHex, ZeroHash } from 'ethers';
import { implementationOf, moduleAddressOf } from '../../src/requests/safe.js';
import { ZERO } from '../support/fixtures.js';
import {
  ACME,
  bareSafe,
  chain,
  DAY,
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
import { payee, type Signers } from '../support/safe-rig.js';
import { releasedContract } from '../support/samples.js';

const { wallet, stranger, third, ethers, rpc, main, implementation, token, callTo, together, deploy } = chain;
const { safe, module, adding, asOwners, rule, tryRule, signed, submit, pay, limits } = await startSafe();
const bare = await bareSafe();
const [mainId, lightId, THIEF] = [main.route.id, light.route.id, payee('thief')];
undoEachTest();

const SENTINEL = toBeHex(1, 20);
const switchOff = () => asOwners(callTo(safe, 'disableModule', SENTINEL, module.target));
const switchOn = () => asOwners(callTo(safe, 'enableModule', module.target));
const queue = (args: readonly unknown[], from = wallet) => module.connect(from).queue(...args, GAS);
const now = async () => BigInt((await ethers.provider.getBlock('latest'))!.timestamp);
const pass = async (seconds: bigint) =>
  rpc.request({ method: 'evm_mine', params: [Number((await now()) + seconds)] });
const epochs = () => Promise.all([main, light, other].map(({ route }) => module.epochOf(route.id)));
const listed = async (start = 0n, count = MaxUint256) =>
  [...(await module.queued(start, count))].map((entry: any) => entry.digest);
const eventsOf = ({ logs }: any) =>
  logs
    .filter((log: any) => log.address === module.target)
    .map((log: any) => module.interface.parseLog(log))
    .map(({ name, args }: any) => [name, ...args.toArray(true)]);

/** Signs a payment of ETH, and queues it. */
async function queued(amount: bigint, terms = {}) {
  const args = signed(main, [eth(amount)], terms);
  await queue(args);
  return args;
}

describe('epochs', () => {
  const rises: [string, unknown[], bigint[]][] = [
    ['restart', [], [1n, 1n, 1n]],
    ['reset', [], [1n, 1n, 1n]],
    ['setRoute', [other.route.id], [1n, 0n, 0n]],
    ['removeLimit', [lightId, ZERO], [0n, 1n, 0n]],
    ['moveLimit', [lightId, ZERO, other.route.id], [0n, 1n, 0n]],
  ];
  for (const [method, args, expected] of rises) {
    it(`rise with ${method}, for those who lose by it`, async () => {
      await rule(method, ...args);
      assert.deepEqual(await epochs(), expected);
    });
  }

  it('stay when no route loses a power, and add restarts to losses', async () => {
    await rule('setRoute', mainId);
    await rule('setLimit', lightId, ZERO, 1, WEEK);
    await rule('setDelay', DAY);
    await rule('setOnlyPayees', true);
    await module.pause();
    assert.deepEqual(await epochs(), [0n, 0n, 0n]);
    await rule('removeLimit', lightId, ZERO);
    await rule('restart');
    await rule('reset');
    assert.deepEqual(await epochs(), [2n, 3n, 2n]);
  });

  it('keep an approval void when its route gets the power back', async () => {
    const [byMain, byLight] = [signed(main, [eth(1n)]), signed(light, [tokens(1n)])];
    for (const { route } of [other, main]) await rule('setRoute', route.id);
    await rule('removeLimit', lightId, ZERO);
    await rule('setLimit', lightId, ZERO, 100, WEEK);
    for (const args of [byMain, byLight]) await refused(submit(args), 'WrongEpoch', 0n, 1n);
    for (const by of [main, light]) await pay(by, eth(2n));
    assert.deepEqual(await held(), [4n, 0n]);
  });

  it('are signed, and hold an approval for a later one back only until it comes', async () => {
    const [old, early] = [signed(main, [eth(1n)]), signed(main, [eth(2n)], { epoch: 1n })];
    await refused(submit(early), 'WrongEpoch', 1n, 0n);
    await rule('restart');
    await refused(submit(old.with(3, { ...old[3], nonce: old.nonce | (1n << 192n) })), 'NotApproved');
    await submit(early);
    assert.deepEqual(await held(), [2n, 0n]);
  });

  it('void what was signed before the module was switched off, if it was restarted or added anew', async () => {
    const [a, b] = [signed(main, [eth(1n)]), signed(main, [eth(2n)])];
    await switchOff();
    await switchOn();
    // The module cannot see that it was off.
    await submit(a);
    await switchOff();
    await rule('restart');
    await switchOn();
    await refused(submit(b), 'WrongEpoch', 0n, 1n);
    const c = signed(main, [eth(4n)], { epoch: 1n });
    await switchOff();
    await asOwners(adding);
    await refused(submit(c), 'WrongEpoch', 1n, 2n);
  });
});

describe('the gas floor', () => {
  it('stops a submitter from starving a callee that catches failures', async () => {
    const callee = await deploy('CatchingCallee');
    const [calls, scant] = [[callTo(callee, 'attempt', 40)], { gasLimit: 900_000 }];
    const [unguarded, guarded] = [signed(main, calls), signed(main, calls, { gas: 1_200_000n })];
    await module.execute(...unguarded, scant);
    assert.deepEqual([await module.isNonceUsed(mainId, unguarded.nonce), await callee.total()], [true, 0n]);
    await refused(module.execute(...guarded, scant), 'TooLittleGas', 1_200_000n);
    // It is what is left after the signature is checked that counts.
    await refused(module.execute(...guarded, { gasLimit: 1_350_000 }), 'TooLittleGas');
    await module.execute(...guarded, { gasLimit: 1_500_000 });
    assert.equal(await callee.total(), 40n);
  });

  it('is signed, binds a lighter route too, and takes no bit from the epoch or the serial', async () => {
    const most = 2n ** 64n - 1n;
    const args = signed(light, [eth(1n)], { gas: most });
    await refused(submit(args), 'TooLittleGas', most);
    await refused(
      submit(args.with(3, { ...args[3], nonce: BigInt.asUintN(128, args.nonce) })),
      'NotApproved',
    );
    await rule('restart');
    await submit(signed(light, [eth(1n)], { nonce: (1n << 192n) | (2n ** 128n - 1n) }));
  });
});

describe('the delay', () => {
  beforeEach(() => rule('setDelay', DAY));

  it('is at most 30 days, and at zero nothing is queued', async () => {
    for (const delay of [30n * DAY + 1n, 2n ** 32n])
      await refused(tryRule('setDelay', delay), 'DelayTooLong', delay);
    await rule('setDelay', 30n * DAY);
    assert.equal(await module.delay(), 30n * DAY);
    await rule('setDelay', 0);
    await refused(queued(1n), 'NothingToWaitFor');
    await pay(main, eth(1n));
  });

  it('holds that very approval until the last second of its wait', async () => {
    const args = signed(main, [eth(1n)]);
    await refused(submit(args), 'NotQueued', args.digest);
    await queue(args);
    const readyAt = (await now()) + DAY;
    await nextBlockAt(readyAt - 1n);
    await refused(submit(args), 'StillWaiting', readyAt);
    assert.deepEqual(await held(), [0n, 0n]);
    await nextBlockAt(readyAt);
    await submit(args);
    await refused(submit(args), 'NonceAlreadyUsed');
    assert.deepEqual(await held(), [1n, 0n]);
  });

  it('lets no other approval use the wait of its nonce', async () => {
    const { nonce } = await queued(1n);
    await pass(DAY);
    await refused(submit(signed(main, [eth(FUNDS, THIEF)], { nonce })), 'NotQueued');
    await refused(submit(signed(main, [eth(1n)], { nonce, deadline: MaxUint256 })), 'NotQueued');
  });

  it('is the one in force at execution', async () => {
    const [a, b] = [await queued(1n), await queued(2n)];
    const since = await now();
    await pass(DAY);
    await rule('setDelay', 2n * DAY);
    await refused(submit(b), 'StillWaiting', since + 2n * DAY);
    await rule('setDelay', 60);
    await submit(b);
    await rule('setDelay', 0);
    await submit(a);
  });

  it("passes to a new main route, which cannot use the old one's wait for the same digest", async () => {
    const old = await queued(1n);
    await pass(DAY);
    await rule('setRoute', other.route.id);
    const same = signed(other, [eth(1n)], { nonce: old.nonce });
    assert.equal(same.digest, old.digest);
    await refused(submit(same), 'NotQueued', old.digest);
    await queue(same);
    await refused(submit(same), 'StillWaiting');
    await pass(DAY);
    await refused(submit(old), 'WrongEpoch');
    await submit(same);
  });

  it('holds an allowance too, but neither one granted earlier nor a lighter route', async () => {
    const grant = signed(main, [callTo(token, 'approve', stranger.address, 5)]);
    await refused(submit(grant), 'NotQueued');
    await queue(grant);
    await pass(DAY);
    await submit(grant);
    await queued(1n);
    await token.connect(stranger).transferFrom(safe.target, ACME, 5);
    await pay(light, eth(100n));
    await refused(pay(light, eth(1n)), 'LimitExceeded');
    assert.deepEqual(await held(), [100n, 5n]);
  });

  it('ends in every check being made again, so a revocation during it kills the approval', async () => {
    const [args, brief] = [await queued(1n), await queued(2n, { deadline: (await now()) + DAY + 60n })];
    await pass(2n * DAY);
    await refused(submit(brief), 'ApprovalExpired');
    await refused(submit(args, stranger), 'NotASubmitter');
    await module.execute.staticCall(...args);
    await revoke(5);
    await refused(submit(args), 'NotApproved', mainId);
  });

  it('is left out of a rehearsal', async () => {
    const outcome = await module.simulate.staticCall(mainId, [eth(1n)]);
    assert.equal(module.interface.parseError(outcome).name, 'Rehearsed');
  });
});

describe('the queue', () => {
  beforeEach(() => rule('setDelay', DAY));

  it('emits the whole request, lists it with its block, and spends nothing', async () => {
    const calls = [eth(5n), tokens(7n)];
    const args = signed(main, calls, { deadline: MaxUint256 });
    const receipt = await (await queue(args)).wait();
    const [{ nonce, digest }, time] = [args, await now()];
    const tuples = calls.map(({ to, value, data }) => [to, value, data]);
    assert.deepEqual(eventsOf(receipt), [['Queued', mainId, nonce, digest, tuples, MEMO, MaxUint256]]);
    assert.deepEqual((await module.queued(0, 1)).toArray(true), [
      [mainId, nonce, digest, time, BigInt(receipt.blockNumber), 2n ** 64n - 1n],
    ]);
    assert.deepEqual(
      [await module.queuedAt(mainId, digest), await module.queuedAt(lightId, digest)],
      [time, 0n],
    );
    assert.deepEqual([await module.isNonceUsed(mainId, nonce), await held()], [false, [0n, 0n]]);
  });

  it('takes an approval once, so that its time cannot be pushed back', async () => {
    const args = await queued(1n);
    const since = await now();
    await pass(DAY);
    await refused(queue(args), 'AlreadyQueued', since);
    await submit(args);
  });

  it('starts no clock without a valid signature', async () => {
    const args = signed(main, [eth(1n)]);
    await refused(queue(args.with(3, { ...args[3], signature: '0x' })), 'NotApproved', mainId);
    await refused(queue(args.with(1, [eth(2n)])), 'NotApproved');
    await refused(queue(signed({ ...main, set: 0b0100101n }, [eth(1n)])), 'NotApproved');
    await revoke(5);
    await refused(queue(args), 'NotApproved');
  });

  it('checks the submitter, the route, the epoch, the nonce, the calls and that the module is on', async () => {
    const args = signed(main, [eth(1n)]);
    await refused(queue(args, stranger), 'NotASubmitter', stranger.address);
    for (const by of [light, other]) await refused(queue(signed(by, [eth(1n)])), 'NothingToWaitFor');
    await refused(queued(1n, { epoch: 1n }), 'WrongEpoch', 1n, 0n);
    await rule('cancel', mainId, 2n ** 100n);
    await refused(queued(1n, { nonce: 2n ** 100n }), 'NonceAlreadyUsed');
    await refused(queue(signed(main, [])), 'NoCalls');
    await switchOff();
    await refused(queue(args), 'NotEnabled');
    await rule('setSubmitter', stranger.address, true);
    await switchOn();
    await queue(args, stranger);
  });

  it('refuses a deadline that ends before the wait does, to the second', async () => {
    const time = (await now()) + 100n;
    const [tooSoon, args] = [time + DAY - 1n, time + 1n + DAY].map((deadline) =>
      signed(main, [eth(1n)], { deadline }),
    );
    await nextBlockAt(time);
    await refused(queue(tooSoon!), 'DeadlineTooSoon', time + DAY - 1n, time + DAY);
    await nextBlockAt(time + 1n);
    await queue(args!);
    await nextBlockAt(time + 1n + DAY);
    await submit(args!);
  });

  it('lists by pages what is neither spent, expired nor void', async () => {
    const deadline = (await now()) + 2n * DAY;
    const [a, paid, vetoed, brief, e] = [
      await queued(1n),
      await queued(2n),
      await queued(3n),
      await queued(4n, { deadline }),
      await queued(5n),
    ];
    await module.veto(mainId, vetoed.nonce);
    await pass(DAY);
    await submit(paid);
    await pass(deadline - (await now()));
    assert.deepEqual(await listed(), [a.digest, brief.digest, e.digest]);
    await pass(1n);
    assert.deepEqual(
      [
        await listed(0n, 4n),
        await listed(1n, 3n),
        await listed(1n),
        await listed(0n, 0n),
        await listed(MaxUint256),
      ],
      [[a.digest], [], [e.digest], [], []],
    );
    await rule('setRoute', other.route.id);
    assert.deepEqual([await listed(), await module.queueLength()], [[], 5n]);
    await rule('restart');
    assert.equal(await module.queueLength(), 0n);
  });
});

describe('guardians', () => {
  const asGuardian = module.connect(third);
  beforeEach(() => rule('setGuardian', third.address, true));

  it('are the owners and those whom they name, and no submitter', async () => {
    await rule('setOpen', true);
    await rule('setSubmitter', stranger.address, true);
    await rule('setGuardian', third.address, true);
    assert.deepEqual([...(await module.guardians())], [third.address]);
    await rule('setGuardian', third.address, false);
    for (const who of [stranger, third]) {
      await refused(module.connect(who).pause(GAS), 'NotAGuardian', who.address);
      await refused(module.connect(who).veto(mainId, 1, GAS), 'NotAGuardian', who.address);
    }
    // One owner is enough, whatever the threshold.
    await asOwners(callTo(safe, 'addOwnerWithThreshold', stranger.address, 2));
    await module.connect(stranger).veto(mainId, 1);
    await module.connect(stranger).pause();
    assert.equal(await module.isGuardian(safe.target), true);
  });

  it('can do nothing but veto and pause', async () => {
    await refused(submit(signed(main, [eth(1n)]), third), 'NotASubmitter');
    await asGuardian.pause();
    for (const from of [asGuardian, module]) await refused(from.restart(GAS), 'NotTheSafe');
    await refused(asGuardian.setGuardian(ACME, true, GAS), 'NotTheSafe');
  });

  it("veto one route's nonce, queued or not, and learn if it is too late", async () => {
    await rule('setDelay', DAY);
    const [waiting, spared, unqueued] = [await queued(1n), await queued(2n), signed(light, [eth(4n)])];
    assert.deepEqual(eventsOf(await (await asGuardian.veto(mainId, waiting.nonce)).wait()), [
      ['ApprovalCancelled', mainId, waiting.nonce],
      ['Vetoed', mainId, waiting.nonce, third.address],
    ]);
    for (const { nonce } of [unqueued, spared]) await asGuardian.veto(lightId, nonce);
    await pass(DAY);
    for (const args of [waiting, unqueued]) await refused(submit(args), 'NonceAlreadyUsed');
    await submit(spared);
    await refused(asGuardian.veto(mainId, spared.nonce, GAS), 'NonceAlreadyUsed');
    assert.deepEqual(await held(), [2n, 0n]);
  });

  it('veto only in the present epoch, so a restart ends what a rogue has done', async () => {
    await refused(asGuardian.veto(mainId, 1n << 192n, GAS), 'WrongEpoch', 1n, 0n);
    await asGuardian.veto(mainId, 0);
    await rule('restart');
    await refused(asGuardian.veto(mainId, 1, GAS), 'WrongEpoch', 0n, 1n);
    await submit(signed(main, [eth(1n)], { nonce: 1n << 192n }));
  });

  it('pause all queueing and executing, but not the Safe, its rules or a veto', async () => {
    await rule('setDelay', DAY);
    const ripe = await queued(1n);
    await pass(DAY);
    assert.deepEqual(eventsOf(await (await asGuardian.pause()).wait()), [['Paused', third.address]]);
    await refused(submit(ripe), 'ModulePaused');
    await refused(queued(2n), 'ModulePaused');
    await refused(pay(light, eth(1n)), 'ModulePaused');
    await refused(module.rehearse(mainId, [eth(1n)], GAS), 'ModulePaused');
    await asGuardian.veto(mainId, ripe.nonce);
    await asOwners(eth(8n));

    // Nothing but a restart ends it.
    await rule('setGuardian', third.address, false);
    await rule('setDelay', 0);
    await rule('setRoute', other.route.id);
    await switchOff();
    await switchOn();
    await pass(365n * DAY);
    await refused(pay(other, eth(1n)), 'ModulePaused');
    assert.deepEqual(await held(), [8n, 0n]);
  });
});

describe('a restart', () => {
  it('ends a pause, voids a wait that ran out during it, and keeps the rules', async () => {
    await rule('setDelay', DAY);
    await pay(light, tokens(60n));
    const [waiting, unsent, before] = [await queued(1n), signed(light, [eth(2n)]), await limits()];
    await module.pause();
    await pass(DAY);
    assert.deepEqual(eventsOf(await rule('restart')), [['Restarted', 1n]]);
    for (const args of [waiting, unsent]) await refused(submit(args), 'WrongEpoch', 0n, 1n);
    assert.deepEqual([await module.isPaused(), await module.delay(), await limits()], [false, DAY, before]);
    await pay(light, eth(4n));
    assert.deepEqual(await held(), [4n, 60n]);
  });

  it('frees a stolen route, unless the same transaction replaces it', async () => {
    await rule('setDelay', DAY);
    const theft = (epoch: bigint) => signed(main, [eth(FUNDS, THIEF)], { epoch });
    await module.pause();
    await rule('restart');
    await queue(theft(1n));
    await module.pause();
    await asOwners(together([callTo(module, 'setRoute', successor.route.id), callTo(module, 'restart')]));
    await pass(DAY);
    await refused(queue(theft(3n)), 'NothingToWaitFor');
    await refused(submit(theft(3n)), 'NoLimit');
  });
});

describe('payees', () => {
  it('bind a lighter route while the list is on, and an empty list allows nobody', async () => {
    await rule('setOnlyPayees', true);
    for (const transfer of [eth, tokens]) await refused(pay(light, transfer(1n)), 'NotAPayee', 0n, ACME);
    // A token on the list lets nobody be paid in it.
    for (const who of [ACME, token.target]) await rule('setPayee', who, true);
    await pay(light, eth(1n), tokens(1n));
    for (const transfer of [eth, tokens])
      await refused(pay(light, transfer(1n), transfer(1n, THIEF)), 'NotAPayee', 1n, THIEF);
    await rule('setPayee', ACME, false);
    await refused(pay(light, eth(1n)), 'NotAPayee');
    await pay(main, eth(2n));
    await rule('setOnlyPayees', false);
    await pay(light, eth(4n));
    assert.deepEqual(await held(), [7n, 1n]);
  });

  it('are each listed once, so that one removal is enough', async () => {
    const [a, b] = [payee('a'), payee('b')];
    for (const who of [a, a, b]) await rule('setPayee', who, true);
    for (const who of [ACME, a]) await rule('setPayee', who, false);
    assert.deepEqual([...(await module.payees())], [b]);
  });

  it("cannot be disguised by bits above the payee's address", async () => {
    await rule('setOnlyPayees', true);
    await rule('setPayee', ACME, true);
    const lax = await deploy('AnsweringToken', '0x');
    await rule('setLimit', lightId, lax.target, 100, WEEK);
    const clean = { ...tokens(1n), to: lax.target };
    await pay(light, clean);
    await assert.rejects(
      pay(light, { ...clean, data: clean.data.replace('cbb00', 'cbb01') }),
      /without a reason/,
    );
  });

  it('get no transfer of nothing from a lighter route, as they may from the main one', async () => {
    for (const nothing of [eth(0n), tokens(0n)]) {
      await refused(pay(light, eth(1n), nothing), 'NothingMoved', 1n);
      await pay(main, nothing);
    }
  });
});

describe('a reset', () => {
  const rulesOf = async (of: any) => {
    const lists = ['limits', 'submitters', 'guardians', 'payees'].map(
      async (name) => (await of[name]()).length,
    );
    return Promise.all([
      ...['route', 'delay', 'isOpen', 'onlyPayees', 'isPaused'].map((name) => of[name]()),
      ...lists,
    ]);
  };
  const NONE = [ZeroHash, 0n, false, false, false, 0, 0, 0, 0];

  it('clears every rule and the queue, and restarts', async () => {
    for (const list of ['setSubmitter', 'setGuardian', 'setPayee']) await rule(list, stranger.address, true);
    for (const flag of ['setOpen', 'setOnlyPayees']) await rule(flag, true);
    await rule('setDelay', DAY);
    await queued(1n);
    await module.pause();
    assert.deepEqual(await rulesOf(module), [mainId, DAY, true, true, true, 2, 1, 1, 1]);
    assert.deepEqual(eventsOf(await rule('reset')), [['Restarted', 1n], ['Reset']]);
    assert.deepEqual([await rulesOf(module), await module.queueLength()], [NONE, 0n]);
    for (const asked of ['maySubmit', 'isGuardian'])
      assert.equal(await module[asked](stranger.address), false);
    for (const by of [main, light]) await refused(pay(by, eth(1n)), 'NoLimit');
    await rule('setLimit', lightId, ZERO, 100, WEEK);
    await rule('setOnlyPayees', true);
    await refused(pay(light, eth(1n, stranger.address)), 'NotAPayee');
  });

  it('costs the same however long the lists are', async () => {
    const cost = () => ethers.provider.estimateGas({ ...callTo(module, 'reset'), from: safe.target });
    const before = await cost();
    const more = range(25).flatMap((n) => [
      ...['setSubmitter', 'setGuardian', 'setPayee'].map((list) => callTo(module, list, payee(n), true)),
      callTo(module, 'setLimit', lightId, payee(n), 1, WEEK),
    ]);
    await asOwners(together(more));
    assert.deepEqual((await rulesOf(module)).slice(-4), [27, 25, 25, 25]);
    assert.equal(await cost(), before);
  });

  it('leaves the epoch at 0 until there has been a route or a limit', async () => {
    await implementation.createFor(bare.safe.target);
    await bare.rule('setDelay', DAY);
    await bare.module.pause();
    await bare.rule('reset');
    assert.deepEqual([await rulesOf(bare.module), await bare.module.epochOf(mainId)], [NONE, 0n]);
    await bare.rule('setLimit', lightId, ZERO, 1, WEEK);
    await bare.rule('reset');
    assert.equal(await bare.module.epochOf(mainId), 1n);
  });

  it("clears what the first module's route planted before the second was switched on", async () => {
    const { byFirst } = await withFirstModule();
    await byFirst(
      main,
      callTo(implementation, 'createFor', bare.safe.target),
      callTo(bare.module, 'setLimit', other.route.id, ZERO, FUNDS, 1),
      callTo(bare.module, 'setOpen', true),
      ...['setSubmitter', 'setGuardian', 'setPayee'].map((list) => callTo(bare.module, list, THIEF, true)),
    );
    assert.deepEqual(await rulesOf(bare.module), [ZeroHash, 0n, true, false, false, 1, 1, 1, 1]);
    assert.equal(await bare.module.wasEnabled(), false);
    await refused(bare.pay(other, eth(FUNDS, THIEF)), 'Error', 'GS104');

    await bare.asOwners(bare.adding);
    assert.deepEqual(await rulesOf(bare.module), NONE.with(0, mainId));
    await refused(bare.pay(other, eth(FUNDS, THIEF)), 'NoLimit');
    // Now that it is a module, the first refuses to call it.
    await refused(byFirst(main, callTo(bare.module, 'setOpen', true)), 'ForbiddenTarget');
  });
});

/** Gives the bare Safe the released module, where `light` may move 100 of ETH and of the token in a week. */
async function withFirstModule() {
  const { abi } = releasedContract('OrderedSafeModule-1');
  const first: any = new Contract(moduleAddressOf(bare.safe.target, 1), abi, wallet);
  await bare.asOwners(
    together([
      callTo(first.attach(implementationOf(1)), 'createFor', bare.safe.target),
      callTo(bare.safe, 'enableModule', first.target),
      callTo(first, 'setRoute', mainId),
      ...[ZERO, token.target].map((asset) => callTo(first, 'setLimit', lightId, asset, 100, WEEK)),
    ]),
  );
  const byFirst = (by: Signers, ...calls: ReturnType<typeof eth>[]) =>
    first.execute(...bare.signed(by, calls, { domain: { verifyingContract: first.target } }), GAS);
  return { first, byFirst };
}

describe('wasEnabled', () => {
  const uses = {
    'a change of rules': () => bare.rule('setOpen', false),
    'an execution': () => bare.pay(light, eth(1n)),
    queueing: () => bare.module.queue(...bare.signed(main, [eth(1n)])),
  };
  for (const [name, use] of Object.entries(uses)) {
    it(`is set by ${name} only while the module is on, and stays`, async () => {
      await implementation.createFor(bare.safe.target);
      await bare.rule('setRoute', mainId);
      await bare.rule('setDelay', DAY);
      await bare.rule('setLimit', lightId, ZERO, 100, WEEK);
      await use().catch(() => undefined);
      await bare.module.simulate(mainId, [eth(1n)], GAS);
      await bare.asOwners(callTo(bare.safe, 'enableModule', bare.module.target));
      assert.equal(await bare.module.wasEnabled(), false);
      await use();
      await bare.asOwners(callTo(bare.safe, 'disableModule', SENTINEL, bare.module.target));
      await bare.rule('reset');
      assert.equal(await bare.module.wasEnabled(), true);
    });
  }
});

describe('carrySpent', () => {
  it("takes over the first module's spending and its period, for the same route and token", async () => {
    const { first, byFirst } = await withFirstModule();
    await byFirst(light, eth(60n), tokens(30n));
    await pass(DAY);
    await bare.asOwners(bare.adding);
    await bare.rule('setLimit', lightId, ZERO, 80, WEEK);
    await bare.rule('setLimit', other.route.id, token.target, 80, WEEK);
    await bare.rule('carrySpent', first.target);
    assert.deepEqual(await bare.limits(), [
      [lightId, ZERO, 80n, 60n],
      [other.route.id, token.target, 80n, 0n],
    ]);
    const end = (await first.limits())[0].periodStart + BigInt(WEEK);
    await refused(bare.pay(light, eth(21n)), 'LimitExceeded', ZERO, 21n, 20n, end);
    await nextBlockAt(end);
    await bare.pay(light, eth(80n));
  });

  it('takes over its own from before a reset, and frees nothing that was spent since', async () => {
    await pay(light, eth(60n), tokens(10n));
    await rule('reset');
    for (const asset of [ZERO, token.target]) await rule('setLimit', lightId, asset, 100, WEEK);
    await pay(light, tokens(30n));
    assert.deepEqual(eventsOf(await rule('carrySpent', module.target)), [['SpentCarried', module.target]]);
    assert.deepEqual(await limits(), [
      [lightId, ZERO, 100n, 60n],
      [lightId, token.target, 100n, 30n],
    ]);
  });

  it('carries nothing from a period that has ended', async () => {
    await pay(light, eth(60n));
    await rule('reset');
    await pass(BigInt(WEEK));
    await rule('setLimit', lightId, ZERO, 100, WEEK);
    await rule('carrySpent', module.target);
    assert.deepEqual(await limits(), [[lightId, ZERO, 100n, 0n]]);
  });

  it('leaves a limit with another period alone, as an older start could end its period early', async () => {
    await pay(light, eth(60n), tokens(60n));
    await pass(2n * DAY);
    await rule('reset');
    await rule('setLimit', lightId, ZERO, 100, DAY);
    await rule('setLimit', lightId, token.target, 100, 4 * WEEK);
    await pay(light, eth(30n));
    const before = (await module.limits()).toArray(true);
    await rule('carrySpent', module.target);
    assert.deepEqual((await module.limits()).toArray(true), before);
  });

  it('refuses a period that has not begun, which would jam the list', async () => {
    const limit = [lightId, ZERO, WEEK, (await now()) + DAY, 100, 0];
    const answer = module.interface.encodeFunctionResult('limits', [[limit]]);
    // This code returns whatever follows its own 14 bytes.
    await rpc.request({
      method: 'hardhat_setCode',
      params: [THIEF, concat(['0x600e380380600e6000396000f300', answer])],
    });
    await refused(tryRule('carrySpent', THIEF), 'InvalidPeriod');
  });
});
