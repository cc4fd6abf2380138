import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { concat, ContractFactory, id, TypedDataEncoder } from 'ethers';
import { revert, startRegistry } from '../support/chain.js';
import { DIGEST, fixedKey, params, ZERO } from '../support/fixtures.js';
import { PAYEE, PAYMENT } from '../support/payment.js';
import { bareFold, bareRoute, publishBare, range, registerAll, signedBy } from '../support/quorum-forge.js';
import { releasedContract } from '../support/samples.js';

const { contract, deploy, wallet, stranger, ethers } = await startRegistry();
const keys = range(6).map((n) => fixedKey(n, { controller: wallet.address }));
const keyId = (j: number) => keys[j]!.certifiedKey.id;
const route = await publishBare(
  contract,
  bareRoute([1, keys.slice(0, 2)], [1, [keys[2]!]], [2, keys.slice(3, 5)]),
);
const recovery = await publishBare(contract, bareRoute([1, [keys[5]!]]));
const [SIGNERS, DEPUTY, TOO_FEW] = [
  [0, 2, 3, 4],
  [1, 2, 3, 4],
  [0, 2, 3],
];
const deadline = 2n ** 40n;
const TERMS = [
  { name: 'nonce', type: 'uint256' },
  { name: 'deadline', type: 'uint256' },
];
const payment = { token: ZERO, to: PAYEE, amount: 1000n, memo: 'Invoice 42' };

async function startTreasury(...args: unknown[]) {
  const treasury = await deploy('Treasury', ...args);
  await wallet.sendTransaction({ to: treasury.target, value: 10n ** 9n });
  const domain = { name: 'Treasury', version: '1', chainId: 31337, verifyingContract: treasury.target };
  return {
    treasury,
    paying: (nonce: number) =>
      TypedDataEncoder.hash(domain, { Payment: [...PAYMENT, ...TERMS] }, { ...payment, nonce, deadline }),
    cancelling: (nonce: number, until = deadline) =>
      TypedDataEncoder.hash(domain, { Cancellation: TERMS }, { nonce, deadline: until }),
  };
}
const { treasury, paying, cancelling } = await startTreasury(contract.target, route.id, recovery.id);
const approval = (nonce: number, digest: string, signers = SIGNERS, on = route) => ({
  nonce,
  deadline,
  signature: signedBy(on, digest, signers),
});

describe('Treasury, on a quorum route', () => {
  it('pays once on any complete set, and not on fewer', async () => {
    await assert.rejects(
      treasury.pay(payment, approval(0, paying(0), TOO_FEW)),
      revert(treasury, 'NotApproved', route.id),
    );
    await treasury.pay(payment, approval(0, paying(0)));
    await assert.rejects(
      treasury.pay(payment, approval(0, paying(0), DEPUTY)),
      revert(treasury, 'NonceAlreadyUsed'),
    );
    await treasury.pay(payment, approval(1, paying(1), DEPUTY));
    assert.equal(await ethers.provider.getBalance(PAYEE), 2000n);
  });

  it('pays batches, with and without hints', async () => {
    const before = await ethers.provider.getBalance(PAYEE);
    for (const [form, nonces] of [
      ['folded', [2, 3]],
      ['hinted', [4, 5]],
    ] as const) {
      const pay = (signers: number[]) =>
        treasury.payBatch([payment, payment], {
          terms: nonces.map((nonce) => ({ nonce, deadline })),
          folded: bareFold(route, nonces.map(paying), signers)[form],
        });
      await assert.rejects(pay(TOO_FEW), revert(treasury, 'NotApproved'));
      await pay(DEPUTY);
    }
    assert.equal(await ethers.provider.getBalance(PAYEE), before + 4000n);
  });
});

describe('cancelling', () => {
  const refused = revert(treasury, 'NotRouteController');

  it('alone is for a key whose step needs all of its keys', async () => {
    for (const j of [0, 1, 5]) await assert.rejects(treasury.cancelApproval(route.id, 10, keyId(j)), refused);
    for (const j of [2, 3, 4]) {
      await assert.rejects(treasury.connect(stranger).cancelApproval(route.id, 10 + j, keyId(j)), refused);
      await treasury.cancelApproval(route.id, 10 + j, keyId(j));
      assert.equal(await treasury.isNonceUsed(route.id, 10 + j), true);
    }
  });

  it("by the route's approval spends the nonce, and is not a use", async () => {
    assert.equal(
      await treasury.approvalDigest(id('Cancellation(uint256 nonce,uint256 deadline)'), '0x', 20, deadline),
      cancelling(20),
    );
    for (const bad of [
      approval(20, cancelling(20), TOO_FEW),
      approval(20, cancelling(21)),
      approval(20, paying(20)),
      approval(20, cancelling(20), [0], recovery),
    ])
      await assert.rejects(
        treasury.cancelByApproval(route.id, bad),
        revert(treasury, 'NotApproved', route.id),
      );
    await assert.rejects(
      treasury.cancelByApproval(route.id, { ...approval(20, cancelling(20, 1n)), deadline: 1 }),
      revert(treasury, 'ApprovalExpired', 1n),
    );

    // Another route cancels only its own nonce.
    await treasury.cancelByApproval(recovery.id, approval(20, cancelling(20), [0], recovery));
    assert.equal(await treasury.isNonceUsed(route.id, 20), false);

    const cancel = () =>
      treasury.connect(stranger).cancelByApproval(route.id, approval(20, cancelling(20), DEPUTY));
    const { logs } = await (await cancel()).wait();
    assert.deepEqual(
      logs.map((log: any) => [log.eventName, ...log.args]),
      [['ApprovalCancelled', route.id, 20n]],
    );
    await assert.rejects(cancel(), revert(treasury, 'NonceAlreadyUsed'));
    await assert.rejects(
      treasury.pay(payment, approval(20, paying(20))),
      revert(treasury, 'NonceAlreadyUsed'),
    );
  });

  it('works against the first registry, which has no getSteps and reads hints as false', async () => {
    const { abi, bytecode } = releasedContract('OrderedRegistry-1');
    const first: any = await new ContractFactory(abi, bytecode, wallet).deploy(params.toHex('evm'));
    const plain = bareRoute([1, [keys[0]!]], [1, [keys[1]!]]);
    await registerAll(first, [keys[0]!, keys[1]!, keys[5]!]);
    for (const { steps } of [plain, recovery]) await first.createRoute(steps.flatMap((step) => step.keyIds));
    const { treasury, cancelling } = await startTreasury(first.target, plain.id, recovery.id);

    await assert.rejects(treasury.cancelApproval(plain.id, 1, keyId(5)), refused);
    await treasury.cancelApproval(plain.id, 1, keyId(1));
    await treasury.cancelByApproval(plain.id, approval(2, cancelling(2), [0, 1], plain));
    for (const nonce of [1, 2]) assert.equal(await treasury.isNonceUsed(plain.id, nonce), true);
    const { folded, hinted } = bareFold(plain, [DIGEST], [0, 1]);
    assert.equal(await first.verifyBatch(plain.id, [DIGEST], folded), true);
    assert.equal(await first.verifyBatch(plain.id, [DIGEST], hinted), false);

    // Whatever its ABI has, this registry's has too.
    const kept = new Set(contract.interface.format());
    assert.deepEqual(
      first.interface.format().filter((entry: string) => !kept.has(entry)),
      [],
    );
  });
});

describe('the accounts, on a quorum route', () => {
  it('sign for any complete set, and go on when a spare key is revoked', async () => {
    const checker = await deploy('TestSignatureChecker');
    const account = await deploy('OrderedAccount', contract.target, route.id);
    const signer = concat([(await deploy('OrderedVerifier', contract.target)).target, route.id]);
    // ERC-7739 nests a personal message's hash under the account's domain.
    const hash = id('');
    const domain = {
      name: 'OrderedAccount',
      version: '1',
      chainId: 31337,
      verifyingContract: account.target,
    };
    const digest = TypedDataEncoder.hash(
      domain,
      { PersonalSign: [{ name: 'prefixed', type: 'bytes' }] },
      { prefixed: '0x' },
    );
    const verdicts = async (signers: number[]) => [
      await checker.isValid(account.target, hash, signedBy(route, digest, signers)),
      await checker.isValid(signer, DIGEST, signedBy(route, DIGEST, signers)),
    ];
    assert.deepEqual(await verdicts(SIGNERS), [true, true]);
    assert.deepEqual(await verdicts(TOO_FEW), [false, false]);

    await contract.revokeKey(keyId(0));
    assert.deepEqual(await verdicts(SIGNERS), [false, false]);
    assert.deepEqual(await verdicts(DEPUTY), [true, true]);
    await deploy('OrderedAccount', contract.target, route.id);
    // The step's last key gains no veto.
    await assert.rejects(
      treasury.cancelApproval(route.id, 30, keyId(1)),
      revert(treasury, 'NotRouteController'),
    );

    await contract.revokeKey(keyId(1));
    await assert.rejects(
      deploy('OrderedAccount', contract.target, route.id),
      revert(contract, 'InactiveRoute'),
    );
  });
});
