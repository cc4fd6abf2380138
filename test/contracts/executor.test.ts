/** `OrderedExecutor`, through its ABI and with real signatures. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { concat, getBytes, id, toBeHex, ZeroHash } from 'ethers';
import { deployExecutor } from '../../src/chain/index.js';
import type { Hex } from '../../src/index.js';
import { executorAddressOf } from '../../src/requests/executor.js';
import { revert, startChain } from '../support/chain.js';
import { ZERO } from '../support/fixtures.js';
import {
  approverOf,
  CHANGES,
  errorData,
  eventsOf,
  executorAt,
  implementation,
  main,
  METHODS,
  recovery,
  refused,
  startExecutor,
  type Method,
} from '../support/funded-executor.js';
import {
  ACME,
  chain,
  eth,
  FUNDS,
  GAS,
  held,
  MEMO,
  nextBlockAt,
  revoke,
  startSafe,
  successor,
  tokens,
  undoEachTest,
} from '../support/funded-safe.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { deployFromSafe, type Signers } from '../support/safe-rig.js';

const { wallet, stranger, ethers, rpc, registry, token, callTo, deploy } = chain;
const { executor, signed, submit, act, run, routes } = await startExecutor();
const twin = await startExecutor(1);
const safe = await startSafe();
const [mainId, recoveryId, nextId, UNKNOWN] = [
  main.route.id,
  recovery.route.id,
  successor.route.id,
  id('unknown'),
];
const treasury = await deploy('Treasury', registry.address, mainId, recoveryId);
undoEachTest();

/** The places of the routes' keys, for `revoke`. */
const [MAIN_KEY, RECOVERY_KEY, SUCCESSORS_KEY] = [2, 3, 4];
const subjectOf = (method: Method) => (method === 'execute' ? [eth(1n)] : nextId);
/** What the right route would sign for a function. */
const sound = (method: Method, options = {}) =>
  signed(approverOf(method), method, subjectOf(method), options);
const epochs = () => Promise.all([mainId, recoveryId, nextId].map((route) => executor.epochOf(route)));
const outcomeOf = async (calls: unknown[]) =>
  executor.interface.parseError(await executor.simulate.staticCall(calls));

for (const method of METHODS) {
  const by = approverOf(method);

  describe(`an approval for ${method}`, () => {
    it('works for anyone who submits it, once', async () => {
      const args = sound(method);
      const [used] = await eventsOf(executor, submit(method, args));
      assert.deepEqual(used, ['ApprovalUsed', by.route.id, args.nonce, args.digest]);
      const isStillInRole = method === 'execute' || method === 'recoverRoute';
      await refused(submit(method, args), isStillInRole ? 'NonceAlreadyUsed' : 'NotApproved');
    });

    it("is refused from the executor's other route, and from one that has no role", async () => {
      for (const wrong of [by === main ? recovery : main, successor])
        await refused(act(wrong, method, subjectOf(method)), 'NotApproved', by.route.id);
    });

    it('works for no other function, and with no other arguments or terms', async () => {
      for (const meant of METHODS.filter((each) => each !== method)) {
        const { approval } = signed(by, meant, subjectOf(meant));
        await refused(submit(method, sound(method).with(-1, approval)), 'NotApproved');
      }
      const args = sound(method);
      const altered = [
        args.with(0, method === 'execute' ? [eth(2n)] : chain.main.route.id),
        args.with(-1, { ...args.approval, nonce: args.nonce + 1n }),
        args.with(-1, { ...args.approval, deadline: args.approval.deadline + 1n }),
      ];
      for (const each of altered) await refused(submit(method, each), 'NotApproved');
    });

    it('works on no other executor of the same routes', async () => {
      const args = sound(method);
      await refused(twin.submit(method, args), 'NotApproved');
      await submit(method, args);
    });

    it('works until its deadline, and not a second longer', async () => {
      const deadline = BigInt((await ethers.provider.getBlock('latest'))!.timestamp + 100);
      await nextBlockAt(deadline);
      await refused(submit(method, sound(method, { deadline: deadline - 1n })), 'ApprovalExpired');
      await nextBlockAt(deadline + 1n);
      await submit(method, sound(method, { deadline: deadline + 1n }));
    });

    it("can be cancelled by its route or its key's controller, and by nobody else", async () => {
      const [first, second, kept] = [sound(method), sound(method), sound(method)];
      const cancel = (signers: Signers, routeId: string, { nonce }: { nonce: bigint }) =>
        submit('cancelByApproval', signed(signers, 'cancelByApproval', routeId, { nonce }));
      const keyId = by.people[0]!.certifiedKey.id;
      await cancel(by, by.route.id, first);
      await executor.connect(wallet).cancelApproval(by.route.id, second.nonce, keyId);
      for (const args of [first, second]) await refused(submit(method, args), 'NonceAlreadyUsed');

      const rival = by === main ? recovery : main;
      await refused(cancel(rival, by.route.id, kept), 'NotApproved');
      await cancel(rival, rival.route.id, kept);
      await refused(executor.cancelApproval(by.route.id, kept.nonce, keyId), 'NotRouteController');
      await submit(method, kept);
    });

    it('dies with a key that signed it', async () => {
      await revoke(by === main ? MAIN_KEY : RECOVERY_KEY);
      await refused(submit(method, sound(method)), 'NotApproved');
    });

    it('waits for its epoch, and never comes back from an earlier one', async () => {
      const [old, early] = [sound(method), sound(method, { epoch: 1n })];
      await refused(submit(method, early), 'WrongEpoch', 1n, 0n);
      const change = by === main ? 'replaceRoute' : 'replaceRecoveryRoute';
      await act(by, change, nextId);
      await act(successor, change, by.route.id);
      await refused(submit(method, old), 'WrongEpoch', 0n, 1n);
      await refused(
        submit(method, old.with(-1, { ...old.approval, nonce: old.nonce | (1n << 192n) })),
        'NotApproved',
      );
      await submit(method, early);
    });
  });
}

describe('a replay', () => {
  it('fails on another chain, where the executor has the same address and its first routes', async () => {
    const approvals = METHODS.map((method) => [method, sound(method)] as const);
    await act(recovery, 'recoverRoute', nextId);
    const far = await startChain({ chainId: 10 });
    await deployExecutor(far.wallet, { route: main.route, recoveryRoute: recovery.route });
    const there = executor.connect(far.stranger);
    assert.deepEqual([await there.route(), await there.recoveryRoute()], [mainId, recoveryId]);
    for (const [method, args] of approvals) await refused(there[method](...args, GAS), 'NotApproved');
    await there.execute(...signed(main, 'execute', [eth(0n)], { domain: { chainId: 10 } }), GAS);
  });

  it('fails between the executor and a Safe module that the same route pays from', async () => {
    const [forModule, forExecutor] = [safe.signed(main, [eth(1n)]), sound('execute')];
    await refused(submit('execute', forModule.slice(1)), 'NotApproved');
    await refused(safe.submit([mainId, ...forExecutor]), 'NotApproved');
    await safe.submit(forModule);
    await submit('execute', forExecutor);
    assert.deepEqual(await held(), [2n, 0n]);
  });

  for (const method of CHANGES) {
    it(`of ${method} fails between the executor and a Treasury, whose type is the same`, async () => {
      const forTreasury = sound(method, { domain: { name: 'Treasury', verifyingContract: treasury.target } });
      const forExecutor = sound(method);
      await refused(submit(method, forTreasury), 'NotApproved');
      await refused(treasury[method](...forExecutor, GAS), 'NotApproved');
      await treasury[method](...forTreasury, GAS);
      await submit(method, forExecutor);
    });
  }

  it('of a cancellation fails between any two of them', async () => {
    const targets = [
      ['OrderedExecutor', executor],
      ['OrderedExecutor', twin.executor],
      ['OrderedSafeModule', safe.module],
      ['Treasury', treasury],
    ];
    for (const [name, meant] of targets) {
      const args = signed(main, 'cancelByApproval', mainId, {
        domain: { name, verifyingContract: meant.target },
      });
      for (const [, target] of targets)
        if (target !== meant) await refused(target.cancelByApproval(...args, GAS), 'NotApproved');
      await meant.cancelByApproval(...args, GAS);
    }
  });
});

describe('the calls', () => {
  it('come from the executor, in order, and are logged with their memo', async () => {
    const args = signed(main, 'execute', [
      callTo(token, 'mint', executor.target, 5n),
      tokens(FUNDS + 5n),
      eth(3n),
    ]);
    assert.deepEqual((await eventsOf(executor, submit('execute', args)))[1], [
      'Executed',
      mainId,
      args.nonce,
      MEMO,
    ]);
    assert.deepEqual(await held(), [3n, FUNDS + 5n]);
    assert.deepEqual(await held(executor.target), [FUNDS - 3n, 0n]);
  });

  it('are signed with their memo and their order', async () => {
    const args = signed(main, 'execute', [eth(1n), tokens(1n)]);
    for (const altered of [
      args.with(1, 'Invoice 43'),
      args.with(0, [tokens(1n), eth(1n)]),
      args.with(0, [eth(1n)]),
    ])
      await refused(submit('execute', altered), 'NotApproved');
  });

  it('run all or none, and a failure leaves the approval to be tried again', async () => {
    const args = signed(main, 'execute', [tokens(1n), eth(FUNDS + 1n)]);
    await refused(submit('execute', args), 'CallFailed', 1n, '0x');
    assert.deepEqual(await held(), [0n, 0n]);
    await wallet.sendTransaction({ to: executor.target, value: 1n });
    await submit('execute', args);
    assert.deepEqual(await held(), [FUNDS + 1n, 1n]);
  });

  it('are refused if there are none, or one would go nowhere', async () => {
    await refused(run(), 'NoCalls');
    await refused(run(eth(1n), eth(1n, ZERO)), 'ForbiddenTarget', 1n, ZERO);
    for (const to of [ACME, toBeHex(4, 20) as Hex])
      await refused(run({ ...tokens(1n), to }), 'NoCode', 0n, to);
  });

  it('take true or silence from a token, and no other answer', async () => {
    const [yes, no] = [toBeHex(1, 32), ZeroHash];
    const moves = [
      tokens(1n),
      callTo(token, 'approve', ACME, 1n),
      callTo(token, 'transferFrom', wallet.address, ACME, 1n),
    ];
    for (const answer of ['0x', yes, concat([yes, no]), no, toBeHex(2, 32), '0x01']) {
      const odd = await deploy('AnsweringToken', answer);
      const calls = moves.map((call) => ({ ...call, to: odd.target }));
      if (answer === '0x' || answer.startsWith(yes)) await run(...calls);
      else for (const call of calls) await refused(run(call), 'TokenRefused', 0n, odd.target);
      // What another function answers is its own business.
      await run({ ...callTo(token, 'freeze', true), to: odd.target });
    }
  });

  it('get the gas that their nonce asks for, so a submitter cannot starve them', async () => {
    const callee = await deploy('CatchingCallee');
    const [calls, scant] = [[callTo(callee, 'attempt', 40)], { gasLimit: 900_000 }];
    const [unguarded, guarded] = [0n, 1_200_000n].map((gas) => signed(main, 'execute', calls, { gas }));
    await executor.execute(...unguarded!, scant);
    assert.deepEqual(
      [await executor.isNonceUsed(mainId, unguarded!.nonce), await callee.total()],
      [true, 0n],
    );
    // This is more than the floor, but not once the signature has been checked.
    await refused(executor.execute(...guarded!, { gasLimit: 1_300_000 }), 'TooLittleGas', 1_200_000n);
    await submit('execute', guarded!);
    assert.equal(await callee.total(), 40n);
  });

  it('are never delegatecalls: the code has none, and cannot destroy itself', async () => {
    const opcodesOf = async (address: string) => {
      const code = getBytes(await ethers.provider.getCode(address));
      const opcodes: number[] = [];
      // PUSH1 to PUSH32 are followed by data, and so is the first INVALID.
      for (let i = 0; i < code.length && code[i] !== 0xfe; i += code[i]! >> 5 === 3 ? code[i]! - 0x5e : 1)
        opcodes.push(code[i]!);
      return opcodes;
    };
    const [CALL, CALLCODE, DELEGATECALL, SELFDESTRUCT] = [0xf1, 0xf2, 0xf4, 0xff];
    const found = (opcodes: number[]) =>
      [CALL, CALLCODE, DELEGATECALL, SELFDESTRUCT].filter((op) => opcodes.includes(op));
    assert.deepEqual(found(await opcodesOf(implementation.target)), [CALL]);
    assert.deepEqual(found(await opcodesOf(executor.target)), [DELEGATECALL]);
  });
});

describe('what it holds', () => {
  it('takes ETH and refuses unknown calls, and the implementation takes no ETH', async () => {
    assert.deepEqual(await held(executor.target), [FUNDS, FUNDS]);
    await assert.rejects(wallet.sendTransaction({ to: executor.target, data: '0x12345678' }), /revert/);
    await refused(wallet.sendTransaction({ to: implementation.target, value: 1n }), 'NotAClone');
  });

  it('takes an ERC-721 token, also in the middle of its own calls, and passes it on', async () => {
    const nft: any = await deployFromSafe(wallet, 'test/ERC721Token');
    const move = 'safeTransferFrom(address,address,uint256)';
    for (const n of [1, 2]) await nft.mint(wallet.address, n);
    await nft[move](wallet.address, executor.target, 1);
    await nft.approve(executor.target, 2);
    await run(
      callTo(nft, move, wallet.address, executor.target, 2),
      callTo(nft, move, executor.target, ACME, 1),
    );
    assert.deepEqual([await nft.ownerOf(1), await nft.ownerOf(2)], [ACME, executor.target]);
  });

  it('takes ERC-1155 tokens, singly and in a batch, says so, and passes them on', async () => {
    const items: any = await deployFromSafe(wallet, 'test/ERC1155Token');
    await items.mint(executor.target, 1, 10, '0x');
    await run(
      callTo(items, 'mintBatch', executor.target, [1, 2], [5, 7], '0x'),
      callTo(items, 'safeTransferFrom', executor.target, ACME, 1, 4, '0x'),
    );
    const balances = await items.balanceOfBatch([executor.target, executor.target, ACME], [1, 2, 1]);
    assert.deepEqual([...balances], [11n, 7n, 4n]);
    assert.equal(await executor.supportsInterface('0x4e2312e0'), true);
  });
});

describe('coming back during the calls', () => {
  const payeeThat = (method: string, args: unknown[]) =>
    deploy('CallingPayee', executor.target, callTo(executor, method, ...args).data);

  for (const method of METHODS) {
    it(`into ${method} is refused, with an approval that works afterwards`, async () => {
      const inner = sound(method);
      const payee = await payeeThat(method, inner);
      await run(eth(1n, payee.target));
      assert.equal(await payee.answer(), errorData('Reentered'));
      await submit(method, inner);
    });
  }

  it('into a rehearsal is refused, and does not open the lock', async () => {
    const payees = [await payeeThat('rehearse', [[eth(1n)]]), await payeeThat('execute', sound('execute'))];
    await run(...payees.map(({ target }) => eth(1n, target)));
    for (const payee of payees) assert.equal(await payee.answer(), errorData('Reentered'));
  });

  it('is refused in a rehearsal too, which so foretells what execute would do', async () => {
    const back = signed(main, 'execute', [eth(1n)]);
    const viaTwin = twin.signed(main, 'execute', [callTo(executor, 'execute', ...back)]);
    const calls = [callTo(twin.executor, 'execute', ...viaTwin)];
    const reason = errorData('CallFailed', 0, errorData('Reentered'));
    assert.equal(await executor.simulate.staticCall(calls), errorData('CallFailed', 0, reason));
    await refused(run(...calls), 'CallFailed', 0n, reason);
  });

  it('is not confused with one approval after another in a transaction', async () => {
    await twin.run(
      callTo(executor, 'simulate', [eth(1n)]),
      ...[sound('execute'), sound('execute')].map((args) => callTo(executor, 'execute', ...args)),
    );
    assert.deepEqual(await held(), [2n, 0n]);
  });
});

describe('a rehearsal', () => {
  it('needs no approval, and keeps nothing even if it is sent', async () => {
    const calls = [eth(FUNDS), tokens(FUNDS)];
    const { name, args } = await outcomeOf(calls);
    assert.equal(name, 'Rehearsed');
    assert.ok(args.gasUsed > 50_000n, String(args.gasUsed));
    await executor.simulate(calls, GAS);
    await refused(executor.rehearse(calls, GAS), 'Rehearsed');
    assert.deepEqual(await held(executor.target), [FUNDS, FUNDS]);
  });

  it("gives execute's errors", async () => {
    assert.equal((await outcomeOf([])).name, 'NoCalls');
    assert.equal((await outcomeOf([eth(FUNDS + 1n)])).name, 'CallFailed');
    assert.equal((await outcomeOf([eth(0n, executor.target)])).name, 'ForbiddenTarget');
  });
});

describe('changing routes', () => {
  for (const method of CHANGES) {
    const isOfRecovery = method === 'replaceRecoveryRoute';
    const by = approverOf(method);

    it(`${method} changes one route, and only the loser's epoch`, async () => {
      const expected = isOfRecovery ? [mainId, nextId] : [nextId, recoveryId];
      assert.deepEqual((await eventsOf(executor, act(by, method, nextId)))[1], ['RoutesSet', ...expected]);
      assert.deepEqual(await routes(), expected);
      assert.deepEqual(await epochs(), isOfRecovery ? [0n, 1n, 0n] : [1n, 0n, 0n]);
      assert.deepEqual(await twin.routes(), [mainId, recoveryId]);
      await refused(
        act(isOfRecovery ? recovery : main, isOfRecovery ? method : 'replaceRoute', mainId),
        'WrongEpoch',
      );
      await (isOfRecovery
        ? act(successor, 'recoverRoute', recoveryId)
        : act(successor, 'execute', [eth(1n)]));
    });

    it(`${method} refuses the other role's route, an unknown one and a stopped one`, async () => {
      const taken = isOfRecovery ? mainId : recoveryId;
      await refused(act(by, method, taken), 'SameRoute', taken);
      await revoke(SUCCESSORS_KEY);
      for (const route of [UNKNOWN, ZeroHash])
        await assert.rejects(act(by, method, route), revert(registry.contract, 'UnknownRoute', route));
      await refused(act(by, method, nextId), 'InactiveRoute', nextId);
    });

    it(`${method} works once the other route has stopped`, async () => {
      await revoke(by === main ? RECOVERY_KEY : MAIN_KEY);
      await act(by, method, nextId);
      assert.ok((await routes()).includes(nextId));
    });
  }

  it('lets a route void all its approvals by naming itself', async () => {
    const old = sound('execute');
    await act(main, 'replaceRoute', mainId);
    await refused(submit('execute', old), 'WrongEpoch', 0n, 1n);
  });

  it("leaves the recovery route's other approvals valid after a recovery", async () => {
    const spare = signed(recovery, 'recoverRoute', mainId);
    await act(recovery, 'recoverRoute', nextId);
    await submit('recoverRoute', spare);
    assert.deepEqual(await routes(), [mainId, recoveryId]);
  });

  it('keeps what a route signed in one role from working in the other', async () => {
    const planted = signed(recovery, 'execute', [eth(1n)]);
    await act(recovery, 'replaceRecoveryRoute', nextId);
    await act(successor, 'recoverRoute', recoveryId);
    await refused(submit('execute', planted), 'WrongEpoch', 0n, 1n);
  });
});

describe('the main route, trying to be rid of the recovery route', () => {
  const attempts = () => [
    callTo(executor, 'replaceRecoveryRoute', ...signed(main, 'replaceRecoveryRoute', nextId)),
    callTo(executor, 'initialize', mainId, nextId),
    callTo(executor, 'cancelApproval', recoveryId, 0, recovery.people[0]!.certifiedKey.id),
  ];

  it('cannot have the executor call itself', async () => {
    for (const call of attempts()) await refused(run(call), 'ForbiddenTarget', 0n, executor.target);
  });

  it('gains nothing from a caller that is the executor', async () => {
    const errors = ['NotApproved', 'NotTheFactory', 'NotRouteController'];
    for (const [i, call] of attempts().entries())
      await refused(ethers.provider.call({ ...call, from: executor.target }), errors[i]!);
  });

  it('cannot have the implementation do it', async () => {
    const [, initialize] = attempts();
    const refusal = errorData('CallFailed', 0, errorData('NotTheFactory', implementation.target));
    await refused(run(callTo(implementation, 'rehearse', [initialize])), 'CallFailed', 0n, refusal);
    await refused(
      run(callTo(implementation, 'initialize', mainId, nextId)),
      'CallFailed',
      0n,
      errorData('NotTheFactory', executor.target),
    );
    await run(
      callTo(implementation, 'simulate', [initialize]),
      callTo(implementation, 'create', mainId, recoveryId, ZeroHash),
    );
    assert.deepEqual(await routes(), [mainId, recoveryId]);
  });

  it('succeeds, as is warned, if the executor controls a key of that route', async () => {
    const key = standardKey(20, undefined, executor.target);
    const exposed: Signers = { route: routeOf([key], [1, 1]), people: [key], set: 1n };
    await registry.publishRoute(exposed.route);
    await act(recovery, 'replaceRecoveryRoute', exposed.route.id);
    await run(callTo(registry.contract, 'revokeKey', key.certifiedKey.id));
    await refused(act(exposed, 'recoverRoute', nextId), 'NotApproved');
  });
});

describe('create', () => {
  const salt = id('salt') as Hex;
  const address = executorAddressOf(mainId, recoveryId, salt);

  for (const [name, factory] of [
    ['the implementation', implementation],
    ['a clone', executor],
  ]) {
    it(`on ${name} makes a genuine executor where its routes and salt put it, whoever is first`, async () => {
      assert.equal(await implementation.isExecutor(address), false);
      assert.equal(await factory.create.staticCall(mainId, recoveryId, salt), address);
      assert.deepEqual(await eventsOf(implementation, factory.create(mainId, recoveryId, salt)), [
        ['ExecutorCreated', address, mainId, recoveryId, salt],
      ]);
      const made = await executorAt(address);
      assert.deepEqual([await made.route(), await made.recoveryRoute()], [mainId, recoveryId]);
      assert.deepEqual(
        [await implementation.isExecutor(address), await executor.isExecutor(address)],
        [true, false],
      );
      assert.equal(await factory.connect(wallet).create.staticCall(mainId, recoveryId, salt), address);
    });
  }

  it('gives a stranger with another recovery route, or the routes swapped, another address', async () => {
    for (const pair of [
      [mainId, nextId],
      [nextId, recoveryId],
      [recoveryId, mainId],
    ])
      await implementation.create(...pair, salt);
    assert.equal(await ethers.provider.getCode(address), '0x');
  });

  it('changes nothing when repeated, even after the first routes were replaced or have stopped', async () => {
    await act(recovery, 'recoverRoute', nextId);
    await revoke(MAIN_KEY);
    assert.deepEqual((await (await implementation.create(mainId, recoveryId, ZeroHash)).wait()).logs, []);
    assert.deepEqual(await routes(), [nextId, recoveryId]);
  });

  it('is not blocked by ETH that was sent ahead', async () => {
    await wallet.sendTransaction({ to: address, value: 5n });
    await implementation.create(mainId, recoveryId, salt);
    await (
      await executorAt(address)
    ).execute(...signed(main, 'execute', [eth(5n)], { domain: { verifyingContract: address } }), GAS);
    assert.deepEqual(await held(), [5n, 0n]);
  });

  it('refuses one route for both roles, and an unknown or stopped route in either', async () => {
    await refused(implementation.create(mainId, mainId, salt), 'SameRoute', mainId);
    await revoke(SUCCESSORS_KEY);
    for (const pairWith of [(route: string) => [route, recoveryId], (route: string) => [mainId, route]]) {
      await refused(implementation.create(...pairWith(nextId), salt), 'InactiveRoute', nextId);
      await assert.rejects(
        implementation.create(...pairWith(UNKNOWN), salt),
        revert(registry.contract, 'UnknownRoute'),
      );
    }
  });

  it('alone gives first routes: not to the implementation, nor to a copy of a clone, nor twice', async () => {
    await rpc.request({
      method: 'hardhat_setCode',
      params: [ACME, await ethers.provider.getCode(executor.target)],
    });
    const copy = await executorAt(ACME);
    for (const target of [implementation, copy, executor])
      await refused(target.initialize(mainId, nextId), 'NotTheFactory', stranger.address);
    // A rehearsal is the one way to call as the implementation, and it is undone.
    await implementation.simulate([callTo(copy, 'initialize', mainId, nextId)], GAS);
    for (const target of [implementation, copy]) {
      assert.deepEqual(
        [await target.route(), await implementation.isExecutor(target.target)],
        [ZeroHash, false],
      );
      const args = signed(main, 'execute', [eth(0n, wallet.address)], {
        domain: { verifyingContract: target.target },
      });
      await refused(target.execute(...args, GAS), 'NotApproved', ZeroHash);
    }
  });
});
