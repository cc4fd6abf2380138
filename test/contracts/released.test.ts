import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { ContractFactory, Interface, TypedDataEncoder } from 'ethers';
import { artifacts } from 'hardhat';
import { approvalState, cancelApproval, deployRegistry, executeApproval } from '../../src/chain/index.js';
import { accountSignature, requestAccountApproval, requestContractApproval } from '../../src/index.js';
import { startChain } from '../support/chain.js';
import { DIGEST, payment, signAll, ZERO } from '../support/fixtures.js';
import { PAYEE, PAYMENT } from '../support/payment.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { releasedContract } from '../support/samples.js';
import { compile } from '../support/solc.js';

describe("today's contracts", () => {
  for (const sample of [
    'OrderedRegistry-2',
    'OrderedVerifier-1',
    'OrderedSafeModule-1',
    'OrderedAccount-2',
    'Treasury-2',
  ]) {
    it(`hold all of the ABI of ${sample}`, async () => {
      const kept = new Interface((await artifacts.readArtifact(sample.split('-')[0]!)).abi).format();
      const released = new Interface(releasedContract(sample).abi).format();
      assert.deepEqual(
        released.filter((entry) => !kept.includes(entry)),
        [],
      );
    });
  }

  it("compile with Solidity that was written for the first module's files", () => {
    assert.deepEqual(compile(['test/support/SafeModuleUsers.sol'], false).errors, undefined);
  });
});

describe('the SDK, on contracts that were deployed from the release', async () => {
  const { wallet, ethers } = await startChain();
  const registry = await deployRegistry(wallet);
  const signers = [1, 2].map((n) => standardKey(n, undefined, wallet.address));
  const [route, recovery] = [routeOf(signers, [1, 1], [1, 1]), routeOf(signers, [1, 1])];
  for (const each of [route, recovery]) await registry.publishRoute(each);
  function deploy(sample: string, ...routeIds: string[]): Promise<any> {
    const { abi, bytecode } = releasedContract(sample);
    return new ContractFactory(abi, bytecode, wallet).deploy(registry.address, ...routeIds);
  }

  it('pays from a Treasury, cancels, and tells what became of each approval', async () => {
    const treasury = await deploy('Treasury-2', route.id, recovery.id);
    await wallet.sendTransaction({ to: treasury.target, value: 5000n });
    const domain = { name: 'Treasury', version: '1', chainId: 31337, verifyingContract: treasury.target };
    const approvals = [1000n, 2000n].map((amount) => {
      const message = { token: ZERO, to: PAYEE, amount, memo: 'Invoice 42' };
      return signAll(
        requestContractApproval(route, { domain, types: { Payment: PAYMENT }, message, deadline: 2n ** 40n }),
        signers,
      );
    });
    const states = () =>
      Promise.all(approvals.map(async (each) => (await approvalState(wallet, each)).state));
    assert.deepEqual(await states(), ['ready', 'ready']);
    await executeApproval(wallet, approvals[0]!);
    await cancelApproval(wallet, approvals[1]!);
    assert.deepEqual(await states(), ['executed', 'cancelled']);
    assert.equal(await ethers.provider.getBalance(PAYEE), 1000n);
  });

  it('signs for an account', async () => {
    const account = await deploy('OrderedAccount-2', route.id);
    const request = requestAccountApproval(
      route,
      { chainId: 31337, verifyingContract: account.target },
      payment,
    );
    const signature = accountSignature(signAll(request, signers));
    const hash = TypedDataEncoder.hash(payment.domain, payment.types, payment.message);
    assert.equal(await account.isValidSignature(hash, signature), '0x1626ba7e');
    assert.equal(await account.isValidSignature(DIGEST, signature), '0xffffffff');
  });
});
