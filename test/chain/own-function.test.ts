/** Sending a dApp's own struct to the function that the reader names. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { ContractFactory, ZeroHash } from 'ethers';
import { approvalState, deployRegistry, executeApproval } from '../../src/chain/index.js';
import { ownFunctionFor } from '../../src/chain/lifecycle/execute.js';
import { encodeFile } from '../../src/files/index.js';
import {
  foldApprovals,
  requestApproval,
  requestCancellation,
  requestContractApproval,
  type Approval,
} from '../../src/index.js';
import { struct } from '../../src/requests/shapes.js';
import { omsIn } from '../support/cli.js';
import { payment, refusal, signAll } from '../support/fixtures.js';
import { PAYEE } from '../support/payment.js';
import { startAnvil, tempDir } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { compile } from '../support/solc.js';

// Anvil, because its estimate is the least gas that does not revert.
const { url, provider, wallet, stop } = await startAnvil();
after(stop);
const cfo = standardKey(1, 'cfo');
const route = routeOf([cfo], [1, 1]);
const registry = await deployRegistry(wallet);
await registry.publishRoute(route);
const { Shop } = compile(['test/support/Shop.sol'], false).contracts['test/support/Shop.sol'];
const shop: any = await ContractFactory.fromSolidity(Shop, wallet).deploy(registry.address, route.id);
await shop.waitForDeployment();
const abis = [Shop];

const domain = { name: 'Shop', version: '1', chainId: 31337, verifyingContract: shop.target };
let nonce = 0;
function approve(fields: Record<string, string>, message: Record<string, unknown>, at = domain) {
  const types = Object.fromEntries(Object.entries(fields).map(([name, list]) => [name, struct(list)]));
  const terms = { nonce: ++nonce, deadline: 2n ** 40n };
  return signAll(requestContractApproval(route, { domain: at, types, message, ...terms }), [cfo]);
}
const shipment = (order = 42, at = domain) =>
  approve({ Ship: 'uint256 order,bool isGift' }, { order, isGift: order % 2 === 0 }, at);
const state = async (approval: Approval) => (await approvalState(provider, approval)).state;

describe("a dApp's own struct", () => {
  it('goes to a signature, and only once', async () => {
    const [approval, choice] = [shipment(), { function: 'ship(uint256,bool,SignedApproval)' }];
    await executeApproval(wallet, approval, choice);
    assert.equal(await state(approval), 'executed');
    await assert.rejects(
      executeApproval(wallet, approval, choice),
      refusal('NOT_EXECUTABLE', /was executed/),
    );
  });

  it('goes as a tuple, with its structs and arrays, to the one function that fits', async () => {
    const lines = [
      { sizes: [-3, 7], item: 'Bolt' },
      { item: 'Écrou', sizes: [0, 1] },
    ];
    const types = { Order: 'address buyer,Line[] lines', Line: 'string item,int16[2] sizes' };
    const approval = approve(types, { lines, buyer: PAYEE });
    await executeApproval(wallet, approval, { abis: [Shop, shop.interface] });
    assert.equal(await state(approval), 'executed');
  });

  for (const name of ['shipEach', 'shipAll']) {
    it(`goes in a batch to ${name}`, async () => {
      const approvals = [shipment(1), shipment(2)];
      await executeApproval(wallet, foldApprovals(route, approvals), { abis, function: name });
      for (const approval of approvals) assert.equal(await state(approval), 'executed');
    });
  }

  /** The node, with its first answer to `eth_simulateV1` replaced. */
  function answering(first: () => Promise<unknown>) {
    let asked = 0;
    const request = ({ method, params = [] }: { method: string; params?: any }) =>
      method === 'eth_simulateV1' && asked++ === 0 ? first() : provider.send(method, params);
    return { request, asked: () => asked };
  }
  const failing = (message: string) => () => Promise.reject(new Error(message));

  it('gives a callee whose failure is caught the gas that it needs, even if the node is busy at first', async () => {
    let estimate = 0n;
    const confirm = (gas: bigint) => void (estimate = gas);
    const node = answering(failing('Too many requests'));
    const { gasUsed } = await executeApproval(node, approve({ Restock: '' }, {}), { abis, confirm });
    assert.equal(await shop.stocked(100), true);
    assert.ok(estimate * 2n < gasUsed, 'the estimate alone would have starved it');
  });

  it('is sent with a margin through a node that cannot simulate', async () => {
    const nonsense = () => Promise.resolve([{ calls: [{ gasUsed: 'lots' }] }]);
    for (const node of [failing('Method not found'), failing('Method unavailable'), nonsense].map(
      answering,
    )) {
      const receipt = await executeApproval(node, shipment(), { abis, function: 'ship' });
      assert.ok((await provider.getTransaction(receipt.hash))!.gasLimit * 2n > receipt.gasUsed * 3n);
      assert.equal(node.asked(), 1);
    }
  });

  it('is not sent if its contract would refuse, and not called done unless that records it', async () => {
    const other = approve({ Return: 'uint256 order,bool isGift' }, { order: 1, isGift: true });
    await assert.rejects(
      executeApproval(wallet, other, { abis, function: 'ship' }),
      refusal('REVERTED', /does not accept the signature/),
    );
    await assert.rejects(
      executeApproval(wallet, shipment(), { abis, function: 'ignore' }),
      refusal('NOT_EXECUTABLE', /did not record the approval as executed/),
    );
  });

  it('goes from oms execute, which says where', async () => {
    const [folder, approval] = [tempDir(), shipment()];
    writeFileSync(join(folder, 'ship.json'), encodeFile(approval));
    writeFileSync(join(folder, 'Shop.json'), JSON.stringify(Shop));
    const oms = omsIn(folder, { OMS_RPC_URL: url, OMS_WALLET_KEY: wallet.privateKey });
    await oms.expect(
      0,
      'execute ship.json --abi Shop.json --function ship --yes',
      /It goes to the function ship\(uint256,bool,SignedApproval\)\./,
    );
    assert.equal(await state(approval), 'executed');
  });
});

describe('the choice of a function', () => {
  const approval = shipment();
  const SIGNED = '(uint256,uint256,bytes)';

  it('reads a signature as Solidity or cast writes it', () => {
    for (const given of [
      `ship(uint256,bool,${SIGNED})`,
      'function ship(uint order, bool isGift, OrderedApprovals.SignedApproval calldata approval) external',
    ])
      assert.equal(ownFunctionFor(approval, { function: given })?.name, 'ship(uint256,bool,SignedApproval)');
  });

  it("takes a struct that has a permit's fields", () => {
    const types = { Permit: 'address owner,address spender,uint256 value' };
    const permit = approve(types, { owner: PAYEE, spender: PAYEE, value: 1 });
    const name = 'allow(address,address,uint256,SignedApproval)';
    assert.equal(ownFunctionFor(permit, { function: name })?.name, name);
  });

  it('refuses what does not fit, and says how', () => {
    const batchWith = (other: Approval) => foldApprovals(route, [approval, other]);
    const cancellation = signAll(requestCancellation(shipment()), [cfo]);
    const newRoute = approve({ RecoverRoute: 'bytes32 newRoute' }, { newRoute: ZeroHash });
    const payable = [[`function ship(uint256,bool,${SIGNED}) payable`]];
    const cases: [any, any, RegExp][] = [
      [approval, {}, /Give its contract's ABI .* as in name\(uint256,bool,SignedApproval\)/],
      [approval, { abis }, /Several functions could take this Ship: ignore\(.*, ship\(/],
      [approval, { function: 'ship' }, /No ABI of yours has a function "ship"/],
      [approval, { function: 7 }, /given as text/],
      [approval, { function: 'ship(Sale,SignedApproval)' }, /is not a function's signature/],
      [approval, { function: 'event Ship(uint256)' }, /is not a function's signature/],
      [approval, { abis, function: 'shipAll' }, /its last argument is not a SignedApproval/],
      [
        approval,
        { function: 'ship(bool,uint256,SignedApproval)' },
        /it takes bool,uint256, where the signed fields are uint256,bool or \(uint256,bool\)\.$/,
      ],
      [approval, { function: 'ship(uint256,bool,SignedApproval) view' }, /only reads/],
      [approval, { abis: payable, function: 'ship(uint256,bool,SignedApproval)' }, /is payable/],
      [newRoute, { abis }, /No ABI of yours has a function that can be sent this RecoverRoute/],
      [cancellation, { function: 'restock(SignedApproval)' }, /is known, so leave it out/],
      [requestApproval(route, payment), { abis }, /nothing to send/],
      [batchWith(cancellation), { abis }, /all a dApp's own structs/],
      [batchWith(newRoute), { abis, function: 'shipAll' }, /of one type/],
      [
        batchWith(shipment(1, { ...domain, verifyingContract: PAYEE })),
        { abis, function: 'shipAll' },
        /one contract/,
      ],
    ];
    for (const [signed, choice, message] of cases)
      assert.throws(() => ownFunctionFor(signed, choice), refusal('INVALID_ARGUMENT', message), `${message}`);
  });
});
