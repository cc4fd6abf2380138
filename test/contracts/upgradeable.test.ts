/** `OrderedApprovalsUpgradeable`, in the manual's own example. test/package runs it with `OrderedTesting`. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import * as upgrades from '@openzeppelin/upgrades-core';
import { concat, Contract, ContractFactory, id, keccak256, toBeHex, ZeroAddress } from 'ethers';
import { approvalState, cancelApproval, deployRegistry } from '../../src/chain/index.js';
import {
  contractApproval,
  contractBatch,
  foldApprovals,
  requestCancellation,
  requestContractApproval,
  type Approval,
} from '../../src/index.js';
import { revert, startChain } from '../support/chain.js';
import { codeBlocks } from '../support/docs.js';
import { signAll } from '../support/fixtures.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { locate, runSolc } from '../support/solc.js';

const FOLDER = 'test/support/upgrades';
const SOLC = '0.8.39';
const read = (path: string) => readFileSync(locate(path), 'utf8');
const input: any = {
  language: 'Solidity',
  sources: {
    [`${FOLDER}/PoolV2.sol`]: { content: codeBlocks('docs/integration.md', 'solidity')[0] },
    [`${FOLDER}/Versions.sol`]: { content: read(`${FOLDER}/Versions.sol`) },
  },
  settings: {
    evmVersion: 'cancun',
    outputSelection: { '*': { '': ['ast'], '*': ['storageLayout', 'abi', 'evm.bytecode'] } },
  },
};
// The validation reads the imported sources too.
const output = runSolc(input, (path) => (input.sources[path] = { content: read(path) }).content);
assert.deepEqual(output.errors?.map((error: any) => error.formattedMessage) ?? [], []);
const compiled: Record<string, any> = Object.assign({}, ...Object.values(output.contracts));

describe("OpenZeppelin's validation", () => {
  // As its plugins run it: a second compilation lays out the namespaces.
  const namespaced = runSolc(upgrades.makeNamespacedInput(input, output, SOLC));
  const data = upgrades.validate(
    output,
    upgrades.solcInputOutputDecoder(input, output),
    SOLC,
    input,
    namespaced,
  );
  const options = upgrades.withValidationDefaults({ kind: 'uups' });
  const versionOf = (name: string) => upgrades.getContractVersion(data, name);
  const layoutOf = (name: string) => upgrades.getStorageLayout(data, versionOf(name));
  const errorsOf = (name: string): any[] => upgrades.getErrors(data, versionOf(name), options);
  const compare = (from: string, to: string) =>
    upgrades.getStorageUpgradeReport(layoutOf(from), layoutOf(to), options);

  it('passes the example, and each upgrade, wherever the base is listed', () => {
    assert.deepEqual(errorsOf('PoolV2'), []);
    for (const [from, to] of [
      ['Pool', 'PoolV2'],
      ['PoolV2', 'PoolV3'],
      ['Pool', 'ForgetfulPool'],
    ] as const)
      assert.ok(compare(from, to).ok, compare(from, to).explain());
  });

  it('sees the namespace, and so an upgrade that drops it', () => {
    assert.match(compare('ForgetfulPool', 'Pool').explain(), /Deleted namespace `erc7201:ordered-multisig/);
  });

  it('flags an initializer that leaves the base out', () => {
    assert.deepEqual(
      errorsOf('ForgetfulPool').map(({ kind, parentContracts }) => [kind, parentContracts]),
      [['missing-initializer-call', ['OrderedApprovalsUpgradeable']]],
    );
  });

  it('flags the plain base, and the storage that it moves', () => {
    const kinds = errorsOf('PlainPool').flatMap(({ kind, src }) =>
      src.includes('/OrderedApprovals.sol') ? [kind] : [],
    );
    assert.deepEqual(kinds.sort(), ['constructor', 'state-variable-immutable']);
    assert.match(compare('Pool', 'PlainPool').explain(), /Inserted `_usedNonces`/);
  });
});

const { wallet, stranger, third, ethers } = await startChain();
const cfo = standardKey(1, 'cfo', third.address);
const route = routeOf([cfo], [1, 1]);
const registry = await deployRegistry(wallet);
await registry.publishRoute(route);

const deploy = (name: string, ...args: unknown[]): Promise<any> =>
  ContractFactory.fromSolidity(compiled[name], wallet).deploy(...args);
const [v1, v2, v3] = [await deploy('Pool'), await deploy('PoolV2'), await deploy('PoolV3')];
const plain = await deploy('PlainPool', registry.address, route.id);
const ADD_APPROVALS = v2.interface.encodeFunctionData('addApprovals', [registry.address, route.id]);

/** A proxy in use, after an upgrade. */
async function poolAt(next: Contract, call = '0x'): Promise<any> {
  const { target } = await deploy(
    'ERC1967Proxy',
    v1.target,
    v1.interface.encodeFunctionData('initialize', [5]),
  );
  const pool: any = new Contract(target, v3.interface, wallet);
  await pool.upgradeToAndCall(next.target, call);
  return pool;
}

const stateOf = async (pool: any) => [
  await pool.owner(),
  await pool.fee(),
  await pool.shares(wallet.address),
];
const request = (
  pool: Contract,
  fee: number,
  nonce: number,
  deadline = 2n ** 40n,
  name = 'Pool',
  version = '1',
) =>
  requestContractApproval(route, {
    domain: { name, version, chainId: 31337, verifyingContract: pool.target as string },
    types: { SetFee: [{ name: 'fee', type: 'uint256' }] },
    ...{ message: { fee }, nonce, deadline },
  });
const approve = (...args: Parameters<typeof request>) => signAll(request(...args), [cfo]);

describe('adding approvals to a live proxy', () => {
  it('moves its state with the plain base, and locks it', async () => {
    const pool = await poolAt(plain);
    assert.deepEqual(await stateOf(pool), [ZeroAddress, 0n, 0n]);
    await assert.rejects(pool.upgradeToAndCall(v1.target, '0x'), revert(pool, 'NotOwner'));
  });

  it('keeps its state with the upgradeable base, and its spent nonces through the next upgrade', async () => {
    const pool = await poolAt(v2, ADD_APPROVALS);
    assert.deepEqual(await stateOf(pool), [wallet.address, 5n, 1000n]);
    const [used, waiting] = [approve(pool, 30, 1), approve(pool, 40, 2)].map(contractApproval);
    await pool.setFee(30, used);

    await pool.upgradeToAndCall(v3.target, '0x');
    assert.deepEqual(await stateOf(pool), [wallet.address, 30n, 1000n]);
    await assert.rejects(pool.setFee(30, used), revert(pool, 'NonceAlreadyUsed', route.id, 1n));
    await pool.setFee(40, waiting);
    assert.equal(await pool.fee(), 40n);
  });

  it("keeps the base's state where ERC-7201 says", async () => {
    const pool = await poolAt(v2, ADD_APPROVALS);
    await pool.setFee(30, contractApproval(approve(pool, 30, 256 + 3)));
    const word = (value: bigint | string) => toBeHex(value, 32);
    const root =
      BigInt(keccak256(word(BigInt(id('ordered-multisig.storage.OrderedApprovals')) - 1n))) & ~0xffn;
    const bits = keccak256(concat([word(1n), keccak256(concat([route.id, word(root + 1n)]))]));
    assert.equal(await ethers.provider.getStorage(pool.target, root), word(registry.address));
    assert.equal(await ethers.provider.getStorage(pool.target, bits), word(1n << 3n));
  });

  it('accepts nothing before the initializer, which runs once and takes only a contract', async () => {
    const pool = await poolAt(v3);
    // The domain has no name yet.
    const approval = approve(pool, 30, 1, undefined, '', '');
    const cancellation = signAll(requestCancellation(approval), [cfo]);
    for (const attempt of [
      () => pool.setFee(30, contractApproval(approval)),
      () => pool.setFees([30], contractBatch(foldApprovals(route, [approval]))),
      () => pool.cancelByApproval(route.id, contractApproval(cancellation)),
      () => pool.connect(third).cancelApproval(route.id, 1, cfo.certifiedKey.id),
    ])
      await assert.rejects(attempt, { data: '0x' });
    assert.equal((await approvalState(wallet, approve(pool, 30, 1))).state, 'dead');

    await assert.rejects(pool.addApprovals(stranger.address, route.id), revert(pool, 'InvalidRegistry'));
    await pool.addApprovals(registry.address, route.id);
    await assert.rejects(
      pool.addApprovals(registry.address, route.id),
      revert(pool, 'InvalidInitialization'),
    );
    const forgetful = await deploy('ForgetfulPool');
    await assert.rejects(forgetful.setRegistry(registry.address), revert(forgetful, 'NotInitializing'));
  });
});

it('the two bases have one ABI', () => {
  const isOwn = ({ type, name }: any) =>
    type === 'constructor' ||
    ['addApprovals', 'InactiveRoute', 'InvalidShortString', 'StringTooLong'].includes(name);
  const [upgradeable, expected] = ['PoolV3', 'PlainPool'].map((name) =>
    compiled[name].abi.filter((entry: any) => !isOwn(entry)),
  );
  assert.deepEqual(upgradeable, expected);
});

for (const [base, pool] of Object.entries({ plain, upgradeable: await poolAt(v3, ADD_APPROVALS) })) {
  describe(`the ${base} base`, () => {
    const state = async (approval: Approval) => (await approvalState(wallet, approval)).state;

    it('takes an approval once, for what was signed, until its deadline', async () => {
      const [approval, late] = [approve(pool, 30, 1), approve(pool, 30, 2, 1000n)];
      assert.deepEqual([await state(approval), await state(late)], ['ready', 'expired']);
      await assert.rejects(
        pool.setFee(31, contractApproval(approval)),
        revert(pool, 'NotApproved', route.id),
      );
      await assert.rejects(pool.setFee(30, contractApproval(late)), revert(pool, 'ApprovalExpired', 1000n));
      await pool.connect(stranger).setFee(30, contractApproval(approval));
      assert.deepEqual([await pool.fee(), await state(approval)], [30n, 'executed']);
      await assert.rejects(pool.setFee(30, contractApproval(approval)), revert(pool, 'NonceAlreadyUsed'));
    });

    it('takes a batch, whole or not at all', async () => {
      const approvals = [approve(pool, 10, 3), approve(pool, 20, 4)];
      const batch = contractBatch(foldApprovals(route, approvals));
      await assert.rejects(pool.setFees([10], batch), revert(pool, 'BatchLengthMismatch', 1n, 2n));
      await assert.rejects(pool.setFees([10, 21], batch), revert(pool, 'NotApproved'));
      await pool.setFees([10, 20], batch);
      for (const approval of approvals) assert.equal(await state(approval), 'executed');
      await assert.rejects(pool.setFees([10, 20], batch), revert(pool, 'NonceAlreadyUsed'));
    });

    it("cancels for a key's controller, and for the route", async () => {
      const [byKey, byRoute] = [approve(pool, 1, 5), approve(pool, 1, 6)];
      await assert.rejects(
        pool.cancelApproval(route.id, 5, cfo.certifiedKey.id),
        revert(pool, 'NotRouteController'),
      );
      await cancelApproval(third, byKey);

      const cancel = (approval: Approval) => pool.cancelByApproval(route.id, contractApproval(approval));
      const late = signAll(requestCancellation(request(pool, 1, 6, 1000n)), [cfo]);
      await assert.rejects(cancel(byRoute), revert(pool, 'NotApproved'));
      await assert.rejects(cancel(late), revert(pool, 'ApprovalExpired'));
      await cancel(signAll(requestCancellation(byRoute), [cfo]));
      for (const approval of [byKey, byRoute]) {
        assert.equal(await state(approval), 'cancelled');
        await assert.rejects(pool.setFee(1, contractApproval(approval)), revert(pool, 'NonceAlreadyUsed'));
      }
    });
  });
}
