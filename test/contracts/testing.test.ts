/** `OrderedTesting.t.sol` holds the helper to the registry. This holds it to the SDK, and compiles it without via-IR. */
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { ContractFactory, toBeHex } from 'ethers';
import { connectRegistry } from '../../src/chain/index.js';
import {
  checkApproval,
  contractBatch,
  foldApprovals,
  requestContractApproval,
  resumeApproval,
  Signature,
  standardParams,
} from '../../src/index.js';
import { startChain } from '../support/chain.js';
import { compile } from '../support/solc.js';

it("the SDK accepts the Solidity test helper's keys, routes and approvals, and folds them to the same bytes", async () => {
  const file = 'test/support/TestingProbe.sol';
  const { contracts, errors = [] } = compile([file], false);
  assert.deepEqual(
    errors.map((error: any) => error.formattedMessage),
    [],
  );
  const { wallet } = await startChain();
  const probe: any = await ContractFactory.fromSolidity(contracts[file].TestingProbe, wallet).deploy();
  await probe.makeRoutes();
  const registry = await connectRegistry(wallet, await probe.registry(), standardParams);

  for (const { id, quorums, first, part } of [
    { id: await probe.plain(), quorums: [1, 1], first: 0b11, part: 0b01 },
    { id: await probe.quorum(), quorums: [1, 2], first: 0b01101, part: 0b10010 },
  ]) {
    // Loading checks each key's proof, and works out the route's id.
    const route = await registry.loadRoute(id);
    assert.deepEqual(
      route.steps.map((step) => step.quorum),
      quorums,
    );

    async function approve(order: number, signers: number, terms?: { nonce: bigint; deadline: bigint }) {
      const { nonce, deadline, signature } = await probe.approve.staticCall(id, order, signers);
      if (terms) assert.deepEqual([nonce, deadline], [terms.nonce, terms.deadline]);
      const { typedData } = requestContractApproval(route, {
        domain: { name: 'Probe', version: '1', chainId: 31337, verifyingContract: probe.target },
        types: { Ship: [{ name: 'order', type: 'uint256' }] },
        message: { order },
        nonce,
        deadline,
      });
      // Only a mined call uses its nonce up.
      await probe.approve(id, order, signers);
      const signed = signers.toString(2).replaceAll('0', '').length;
      return resumeApproval(route, typedData!, { signed, signature: Signature.fromBytes(signature, 'evm') });
    }

    const batch = await probe.approveAll.staticCall(id, [toBeHex(1, 32), toBeHex(2, 32)]);
    const approvals = [await approve(1, first, batch.terms[0]), await approve(2, first, batch.terms[1])];
    for (const approval of approvals) assert.equal(checkApproval(route, approval), 'approved');
    assert.equal(contractBatch(foldApprovals(route, approvals)).folded, batch.folded);
    assert.equal(checkApproval(route, await approve(3, part)), 'pending');
  }
});
