/** What we cannot confirm, we do not call done. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AbiCoder, concat, encodeBytes32String, getCreateAddress, toBeHex, zeroPadBytes } from 'ethers';
import { readTokens } from '../../src/chain/calls/tokens.js';
import {
  approvalState,
  cancelApproval,
  connectSafe,
  deployRegistry,
  executeApproval,
} from '../../src/chain/index.js';
import { Connection } from '../../src/chain/node/connection.js';
import { encodeCalls } from '../../src/files/index.js';
import {
  foldApprovals,
  requestAccountApproval,
  requestCancellation,
  requestContractApproval,
  resumeApproval,
  type Approval,
  type Batch,
} from '../../src/index.js';
import { stateLabel, stateWithoutChain } from '../../src/review/state.js';
import { startChain } from '../support/chain.js';
import { refusal, signAll, ZERO } from '../support/fixtures.js';
import { PAYEE, PAYMENT } from '../support/payment.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { deploySafe, executeAsOwners, SAFE_VERSIONS, safeTransaction } from '../support/safe.js';
import { fundedSafe } from '../support/team.js';

const { wallet, stranger, third, ethers, rpc, deploy } = await startChain();
const registry = await deployRegistry(wallet);
const [clerk, rescuer] = [standardKey(1, 'clerk', third.address), standardKey(2)];
const [route, recovery] = [routeOf([clerk], [1, 1]), routeOf([rescuer], [1, 1])];
for (const each of [route, recovery]) await registry.publishRoute(each);
const treasury = await deploy('Treasury', registry.address, route.id, recovery.id);
await wallet.sendTransaction({ to: treasury.target, value: 1000n });
const funded = await fundedSafe(wallet);
const safe = await connectSafe(wallet, funded.safeAddress);
await funded.runAsOwners(encodeCalls(await safe.owners.addModule(route)));

// `hardhat_mine` skips blocks, and keeps no state for them.
async function mine(blocks: number) {
  for (let i = 0; i < blocks; i++) await rpc.request({ method: 'evm_mine', params: [] });
}

function payment({ at = treasury.target, deadline = 2n ** 40n, ...message }: any = {}) {
  const domain = { name: 'Treasury', version: '1', chainId: 31337, verifyingContract: at };
  const fields = { token: ZERO, to: PAYEE, amount: 1, memo: '', ...message };
  return signAll(
    requestContractApproval(route, { domain, types: { Payment: PAYMENT }, message: fields, deadline }),
    [clerk],
  );
}

async function expectState(
  signed: Approval | Batch,
  state: string,
  isFinal: boolean,
  reason = /./,
  runner: any = wallet,
) {
  const found = await approvalState(runner, signed);
  assert.deepEqual([found.state, found.isFinal], [state, isFinal], found.reason);
  assert.match(found.reason, reason);
  return found;
}

/** An endpoint that gives logs for `range` blocks at a time, and keeps the state of `depth` blocks. */
function endpoint({ range = Infinity, depth = Infinity }) {
  const seen = { requests: 0 };
  async function request(call: any) {
    const { method, params } = call;
    seen.requests++;
    if (method === 'eth_getLogs' && params[0].toBlock - params[0].fromBlock >= range)
      throw Object.assign(new Error('the range is too wide'), { code: -32602 });
    if (method === 'eth_call' && params[1] < (await ethers.provider.getBlockNumber()) - depth)
      throw Object.assign(new Error('missing trie node'), { code: -32000 });
    return rpc.request(call);
  }
  return { request, seen };
}

describe('a cancellation', () => {
  it('is refused while the contract is not deployed, where the approval is not dead and does pay later', async () => {
    const at = getCreateAddress({ from: stranger.address, nonce: await stranger.getNonce() });
    const approval = payment({ at, amount: 0 });
    await assert.rejects(
      cancelApproval(third, approval),
      refusal('NOT_EXECUTABLE', /no contract.*will work once/),
    );
    const cancellation = signAll(requestCancellation(approval), [clerk]);
    await assert.rejects(executeApproval(wallet, cancellation), refusal('NOT_EXECUTABLE', /no contract/));
    assert.match((await expectState(approval, 'ready', false)).obstacle!, /not on this chain yet/);
    await ethers.deployContract('Treasury', [registry.address, route.id, recovery.id], stranger);
    await executeApproval(wallet, approval);
  });

  it('needs the event, so a fallback is not taken for one', async () => {
    const ship = (at: any) =>
      requestContractApproval(route, {
        domain: { name: 'Warehouse', version: '1', chainId: 31337, verifyingContract: at.target },
        types: { Ship: [] },
        message: {},
        deadline: 2n ** 40n,
      });
    const [mute, silent] = [
      await deploy('AnsweringToken', '0x'),
      await deploy('SilentConsumer', registry.address),
    ];
    await assert.rejects(cancelApproval(third, ship(mute)), refusal('NOT_EXECUTABLE', /nothing was sent/));
    assert.equal(await mute.calls(), 0n);
    const unrecorded = refusal('NOT_EXECUTABLE', /did not record the approval as cancelled.*still works/);
    await assert.rejects(cancelApproval(third, ship(silent)), unrecorded);
    await assert.rejects(
      executeApproval(wallet, signAll(requestCancellation(ship(silent)), [clerk])),
      unrecorded,
    );
  });

  it('says that the payment was made when it loses the race', async () => {
    const approval = payment();
    const overtaken = {
      async request(call: any) {
        if (call.method === 'eth_accounts') return [third.address];
        if (call.method !== 'eth_sendTransaction') return rpc.request(call);
        await executeApproval(wallet, approval);
        // This node throws for a transaction that it has mined, if that failed.
        return rpc.request(call).catch((error: any) => error.transactionHash);
      },
    };
    const paid = /the payment was made.*executed in transaction/;
    await assert.rejects(cancelApproval(overtaken, approval), refusal('NOT_EXECUTABLE', paid));
    await expectState(requestCancellation(approval), 'dead', true, paid);
  });
});

describe('a state', () => {
  it('is not final for a damaged copy, whatever that claims', async () => {
    const good = payment();
    const altered = (changes: object) =>
      resumeApproval(
        route,
        { ...good.typedData!, message: { ...good.typedData!.message, ...changes } },
        { signed: 1, signature: good.signature },
      );
    const found = await expectState(altered({ deadline: 1 }), 'dead', false, /damaged.*good copy/);
    assert.equal(stateLabel(found), 'Blocked for now');
    await executeApproval(wallet, good);
    await expectState(altered({ amount: 2 }), 'dead', false, /damaged.*another approval used its nonce/);
    await expectState(
      resumeApproval(route, good.typedData!, { signed: 1, signature: payment().signature }),
      'executed',
      true,
    );
  });

  it('is final past the deadline only if the contract says that the nonce is unused', async () => {
    const late = payment({ deadline: 1 });
    await expectState(late, 'expired', true);
    assert.equal(stateWithoutChain(late, 2).isFinal, false);
    const domain = { ...late.typedData!.domain, name: 'Token', verifyingContract: funded.tokenAddress };
    await expectState(
      resumeApproval(route, { ...late.typedData!, domain }, { signed: 0 }),
      'expired',
      false,
      /Only its user/,
    );
  });

  it('is final after a revocation only if the route cannot do without the key', async () => {
    const pair = [3, 4].map((n) => standardKey(n, undefined, third.address));
    const either = routeOf(pair, [1, 2]);
    await registry.publishRoute(either);
    const own = await deploy('Treasury', registry.address, either.id, recovery.id);
    const approval = signAll(resumeApproval(either, payment({ at: own.target }).typedData!, { signed: 0 }), [
      pair[0]!,
    ]);
    const batch = foldApprovals(either, [approval]);
    const controller = await deployRegistry(third);
    await controller.revokeKey(pair[0]!.certifiedKey);
    for (const signed of [approval, batch]) await expectState(signed, 'dead', false, /revoked/);
    await controller.revokeKey(pair[1]!.certifiedKey);
    for (const signed of [approval, batch]) await expectState(signed, 'dead', true, /cannot do without/);
  });

  it('gives every member of a batch, the paid first', async () => {
    const members = [payment({ deadline: 1 }), payment(), payment(), payment()];
    const batch = foldApprovals(route, members);
    await cancelApproval(third, members[1]!);
    await expectState(batch, 'expired', false, /Approval 1.*one by one/);
    await executeApproval(wallet, members[3]!);
    const found = await expectState(batch, 'dead', false, /1 of its 4 approvals has been executed/);
    assert.equal(stateLabel(found), 'Partly paid');
    assert.deepEqual(
      found.members!.map(({ index, state, isFinal }) => `${index} ${state} ${isFinal}`),
      ['3 executed true', '0 expired true', '1 cancelled true', '2 ready false'],
    );
    await assert.rejects(
      executeApproval(wallet, batch),
      refusal('NOT_EXECUTABLE', /Approval 4: It was executed/),
    );
  });

  it('is found where logs are capped, or old state is forgotten, and is `spent` only where both fail', async () => {
    const [paid, cancelled] = [payment(), payment()];
    const { hash } = await executeApproval(wallet, paid);
    await cancelApproval(third, cancelled);
    await mine(300);
    await expectState(cancelled, 'cancelled', true, /./, endpoint({ range: 5, depth: 128 }));
    await mine(400);
    const capped = endpoint({ range: 5 });
    await expectState(paid, 'executed', true, new RegExp(hash), capped);
    assert.ok(capped.seen.requests < 60, `${capped.seen.requests} requests`);
    await expectState(cancelled, 'cancelled', true, /./, endpoint({ range: 10 }));
    await expectState(cancelled, 'spent', true, /cannot show which/, endpoint({ range: 5, depth: 128 }));
  });

  for (const version of SAFE_VERSIONS) {
    it(`of a SafeTx follows the nonce of Safe ${version}`, async () => {
      const own = await deploySafe(wallet, [wallet.address], { version });
      const request = async (to: string, changes = {}) => {
        const transaction = await safeTransaction(own, { to });
        const account = { chainId: 31337, verifyingContract: PAYEE };
        return signAll(
          requestAccountApproval(route, account, {
            ...transaction,
            message: { ...transaction.message, ...changes },
          }),
          [clerk],
        );
      };
      const [first, rival, later] = [
        await request(PAYEE),
        await request(third.address),
        await request(PAYEE, { nonce: 2 }),
      ];
      await expectState(first, 'ready', false);
      await expectState(later, 'ready', false, /first run 2 earlier transactions/);
      const { hash } = await executeAsOwners(own, [wallet], { to: PAYEE });
      await mine(20);
      await executeAsOwners(own, [wallet], { to: PAYEE });
      for (const runner of [wallet, endpoint({ range: 5 })]) {
        await expectState(first, 'executed', true, new RegExp(hash), runner);
        await expectState(rival, 'dead', true, /another transaction with its nonce/, runner);
      }
      // The oldest state that is left is that of a later transaction's block, which shows nothing of this one.
      await expectState(first, 'executed', true, /./, endpoint({ range: 5, depth: 0 }));
      await expectState(rival, 'spent', true, /replaced/, endpoint({ depth: 0 }));
    });
  }
});

describe('executing', () => {
  it('gives a callee that catches failures the gas that it used in the rehearsal', async () => {
    const callee = await deploy('CatchingCallee');
    const data = callee.interface.encodeFunctionData('attempt', [150]);
    const approval = signAll(await safe.requestCalls(route, [{ to: callee.target, value: 0n, data }]), [
      clerk,
    ]);
    // Like most nodes, this one estimates the least gas that does not revert.
    const frugal = {
      request: async (call: any) => (call.method === 'eth_estimateGas' ? '0xf4240' : rpc.request(call)),
    };
    await executeApproval(frugal, approval);
    assert.equal(await callee.total(), 150n);
  });

  it('names the cause of a failed transfer, from a Safe and from a Treasury', async () => {
    const token = await deploy('TerseToken');
    for (const holder of [safe.address, treasury.target]) {
      await token.configure(holder, 10, false, false);
      await token.configure(PAYEE, 0, false, false);
      const row = { to: PAYEE, amount: '4', token: token.target };
      const approval =
        holder === safe.address
          ? signAll(await safe.requestPayments(route, [row, row]), [clerk])
          : foldApprovals(route, [payment(row), payment(row)]);
      const fails = (cause: RegExp) =>
        assert.rejects(executeApproval(wallet, approval), refusal('REVERTED', cause));
      await token.configure(holder, 7, false, false);
      await fails(/call 2 failed: there are too few.*takes 8 TERSE, and the balance is 7 TERSE/);
      await token.configure(holder, 10, false, true);
      await fails(/call 1 failed: the token 0x\w+ is paused/);
      await token.configure(PAYEE, 0, true, false);
      await fails(/issuer has blocked 0x42/);
    }
    const refuses = refusal('REVERTED', /the payee 0x\w+ is a contract that refuses the native coin\.$/);
    await assert.rejects(safe.requestPayments(route, [{ to: registry.address, amount: '1' }]), refuses);
    await assert.rejects(executeApproval(wallet, payment({ to: registry.address })), refuses);
  });
});

it("reads a token's reply that is padded past 32 bytes", async () => {
  const text = AbiCoder.defaultAbiCoder().encode(['string'], ['CRV']);
  for (const symbol of [text, encodeBytes32String('CRV')]) {
    const reply = (data: string) => (data === '0x313ce567' ? toBeHex(18, 32) : symbol);
    const padded = {
      request: async (call: any) =>
        call.method === 'eth_call'
          ? zeroPadBytes(concat([reply(call.params[0].data)]), 4096)
          : rpc.request(call),
    };
    const tokens = await readTokens(new Connection(padded), [PAYEE as any]);
    assert.deepEqual([...tokens.values()], [{ symbol: 'CRV', decimals: 18 }]);
  }
});
