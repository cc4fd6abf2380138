/** What would happen, from Anvil's `eth_simulateV1`. */
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { after, describe, it } from 'node:test';
import { ContractFactory, getAddress, id, Interface, parseEther, toBeHex, ZeroHash } from 'ethers';
import { artifacts } from 'hardhat';
import { connectRegistry, deployExecutor, describeApproval, executeApproval } from '../../src/chain/index.js';
import { readingLines } from '../../src/cli/show.js';
import { foldApprovals, requestApproval, requestContractApproval, type Hex } from '../../src/index.js';
import { transferCall } from '../../src/requests/calls.js';
import { requestSafeCalls } from '../../src/requests/safe.js';
import { ACME, BOB, call, multiSend, MULTI_SEND, OTHER, safeTx, terms } from '../review/requests.js';
import { signAll, ZERO } from '../support/fixtures.js';
import { PAYMENT } from '../support/payment.js';
import { startAnvil } from '../support/processes.js';
import { routeOf, standardKey } from '../support/quorum.js';
import { deploySafe } from '../support/safe.js';

const { provider, wallet, stop } = await startAnvil();
after(stop);
async function deploy(name: string, ...args: unknown[]): Promise<any> {
  const { abi, bytecode } = await artifacts.readArtifact(name);
  return (await new ContractFactory(abi, bytecode, wallet).deploy(...args)).waitForDeployment();
}
const keys = [standardKey(1, 'cfo'), standardKey(2, 'board')];
const [route, recoveryRoute] = keys.map((key) => routeOf([key], [1, 1])) as any;
const executor = await deployExecutor(wallet, { route, recoveryRoute });
const safe = await deploySafe(wallet, [wallet.address]);
const SAFE: Hex = safe.target;
const [dollar, herald] = [await deploy('TestDollar'), await deploy('Herald')];
const [USDC, HERALD]: Hex[] = [dollar.target, herald.target] as [Hex, Hex];
for (const holder of [SAFE, executor.address]) {
  await provider.send('anvil_setBalance', [holder, toBeHex(parseEther('10'))]);
  await (await dollar.mint(holder, 1_000_000_000)).wait();
}

const addressBook = [{ address: ACME, name: 'Acme', chainId: '31337' }];
const acme = 'Acme (0x3333…3333)';
const fromSafe = (...calls: any[]) =>
  requestSafeCalls(route, { safe: SAFE, chainId: 31337n, calls, memo: '', ...terms });
const asOwner = (fields: object) =>
  requestApproval(route, safeTx({ nonce: 0, ...fields }, { chainId: 31337, verifyingContract: SAFE }));
const read = (signed: any, through: any = provider) =>
  describeApproval(signed, { provider: through, addressBook });
const [usdc, eth] = [transferCall(USDC!, ACME, 100_000_000n), transferCall(ZERO, ACME, parseEther('1'))];
const unsaid = (sentence: string) => `${sentence}, which the request does not say.`;
const ofSimulation = ({ warnings }: any) =>
  warnings.filter((text: string) => /the request (does not )?say/.test(text));

/** A call that makes the herald log this event. */
function say(event: string, ...args: unknown[]) {
  const events = new Interface([`event ${event}`]);
  const { topics, data } = events.encodeEventLog(events.fragments[0] as any, args);
  return call(HERALD!, 'say(bytes32[],bytes)', topics, data);
}
const TRANSFER = 'Transfer(address indexed, address indexed, uint256)';

/** Anvil, with its simulations changed on their way back. */
function altered(change: (blocks: any, count: number) => unknown) {
  const endpoint = {
    count: 0,
    async request({ method, params }: any) {
      const count = method === 'eth_simulateV1' && ++endpoint.count;
      const result = await provider.send(method, params);
      return count ? change(result, count) : result;
    },
  };
  return endpoint;
}

describe('what would happen', () => {
  it('has no warning for plain payments, even to a payee that passes them on', async () => {
    const reading = await read(fromSafe(usdc, eth));
    assert.deepEqual(reading.warnings, []);
    assert.deepEqual(readingLines(reading).slice(-5), [
      'What would happen',
      '  100 USDC would leave the Safe',
      '  1 ETH would leave the Safe',
      `  100 USDC would arrive at ${acme}`,
      `  1 ETH would arrive at ${acme}`,
    ]);
    assert.match(reading.notes.at(-1)!, /can behave otherwise later/);
    const forwarded = await read(fromSafe({ ...eth, to: (await deploy('Forwarder', BOB)).target }));
    assert.deepEqual([forwarded.effects!.at(-1), forwarded.warnings], [`1 ETH would arrive at ${BOB}`, []]);
  });

  it('measures a payroll of 250 in three requests', async () => {
    const payees = Array.from({ length: 250 }, (_, i) => getAddress(id(`${i}`).slice(0, 42)) as Hex);
    const endpoint = altered((blocks) => blocks);
    const reading = await read(
      fromSafe(...payees.map((to) => transferCall(USDC!, to, 1_000_000n))),
      endpoint,
    );
    assert.deepEqual(reading.effects, [
      '250 USDC would leave the Safe',
      'The stated amounts would arrive in full, at 250 accounts',
    ]);
    assert.deepEqual([reading.warnings, endpoint.count], [[], 3]);
    assert.doesNotMatch(reading.notes.join(), /could not be read/);
  });

  it("shows a token's fee, however the token logs it", async () => {
    for (const style of [0, 1, 2]) {
      const token = await deploy('FeeToken', style, SAFE);
      const { effects, warnings } = await read(fromSafe(transferCall(token.target, ACME, 100n)));
      assert.deepEqual(effects!.slice(0, 2), [
        '100 FEE would leave the Safe',
        `98 FEE would arrive at ${acme}`,
      ]);
      assert.deepEqual(warnings, [`Only 98 FEE would arrive at ${acme}, where the request says 100 FEE.`]);
    }
  });

  it('warns of what an unread call takes or mints, and removes no warning', async () => {
    const token = await deploy('PermitToken');
    await (await token.mint(SAFE, parseEther('5'))).wait();
    const approval = fromSafe(
      call(token.target, 'sweep(address)', BOB),
      call(USDC!, 'mint(address,uint256)', BOB, 1e6),
    );
    const { warnings } = await read(approval);
    assert.deepEqual(ofSimulation({ warnings }), [
      unsaid(`5 PMT (token ${token.target}) would leave the Safe`),
      unsaid(`1 USDC (token ${USDC}) would arrive at ${BOB}`),
    ]);
    const offline = (await describeApproval(approval)).warnings;
    assert.deepEqual(
      warnings.filter((text) => offline.includes(text)),
      offline,
    );
  });

  it('reads each event as being about the contract that logs it', async () => {
    const [a, u] = ['address indexed', 'uint256 indexed'];
    const [token, role] = [`token ${HERALD}`, id('MINTER')];
    const cases: [any, ...string[]][] = [
      [say(`Transfer(${a},${a},${u})`, SAFE, BOB, 7), `Item 7 of ${token} would leave the Safe for ${BOB}`],
      [
        say(`TransferSingle(${a},${a},${a},uint256,uint256)`, BOB, ZERO, SAFE, 7, 3),
        `3 of item 7 of ${token} would be made for the Safe`,
      ],
      [
        say(`TransferBatch(${a},${a},${a},uint256[],uint256[])`, BOB, SAFE, ZERO, [8], [2]),
        `2 of item 8 of ${token} would leave the Safe and be destroyed`,
      ],
      [
        say(`Approval(${a},${a},uint256)`, SAFE, BOB, 2n ** 256n - 1n),
        `The allowance from the Safe to ${BOB} would be set to any amount of ${token}`,
      ],
      [
        say(`Approval(${a},${a},${u})`, SAFE, BOB, 7),
        `Item 7 of ${token} could be taken from the Safe by ${BOB}`,
      ],
      [
        say(`ApprovalForAll(${a},${a},bool)`, SAFE, BOB, true),
        `Every item of ${token} could be taken from the Safe by ${BOB}`,
      ],
      [say(`OwnershipTransferred(${a},${a})`, SAFE, ZERO), `Ownership of ${HERALD} would pass to nobody`],
      [
        say(`RoleGranted(bytes32 indexed,${a},${a})`, role, BOB, SAFE),
        `Role ${role} at ${HERALD} would be given to ${BOB}`,
      ],
      [say(`Upgraded(${a})`, BOB), `The code of ${HERALD} would be replaced with that at ${BOB}`],
      [say('AdminChanged(address,address)', SAFE, BOB), `The admin of ${HERALD} would become ${BOB}`],
      // Only Permit2 speaks for another token, and an event with a field missing is none that we know.
      [say(`Approval(${a},${a},${a},uint160,uint48)`, SAFE, USDC, BOB, 1, 1)],
      [call(HERALD!, 'say(bytes32[],bytes)', [id('Upgraded(address)')], '0x')],
    ];
    const reading = await read(fromSafe(...cases.map(([each]) => each)));
    assert.deepEqual(
      reading.effects,
      cases.flatMap(([, ...lines]) => lines),
    );
    const warnings = ofSimulation(reading);
    assert.equal(warnings[0], unsaid(`Ownership of ${HERALD} would pass to nobody`));
    assert.deepEqual(warnings.slice(8), [unsaid('It would have 2 more effects')]);
  });

  it('takes a call to explain its own effects, and no others', async () => {
    const [a, u] = ['address indexed', 'uint256 indexed'];
    const role = id('MINTER');
    const owner = (to: string) => say(`OwnershipTransferred(${a},${a})`, SAFE, to);
    const granted = (which: string) => say(`RoleGranted(bytes32 indexed,${a},${a})`, which, BOB, SAFE);
    const item = (number: number) => say(`Transfer(${a},${a},${u})`, SAFE, BOB, number);
    const items = (count: number) =>
      say(`TransferSingle(${a},${a},${a},uint256,uint256)`, SAFE, SAFE, BOB, 7, count);
    const allowed = (from: string, to: string, amount: number) =>
      say(`Approval(${a},${a},uint256)`, from, to, amount);
    const operator = (isAllowed: boolean) => say(`ApprovalForAll(${a},${a},bool)`, SAFE, BOB, isAllowed);
    const [at, handOver] = [HERALD!, call(HERALD!, 'transferOwnership(address)', BOB)];
    const relayed = [at, 0, handOver.data, ZeroHash, ZeroHash];
    const cases = [
      [handOver, owner(BOB), owner(OTHER)],
      [call(at, 'renounceOwnership()'), owner(ZERO), owner(BOB)],
      [call(at, 'acceptOwnership()'), owner(SAFE), owner(BOB)],
      [call(at, 'grantRole(bytes32,address)', role, BOB), granted(role), granted(ZeroHash)],
      [
        call(at, 'upgradeToAndCall(address,bytes)', BOB, '0x'),
        say(`Upgraded(${a})`, BOB),
        say(`Upgraded(${a})`, OTHER),
      ],
      [call(at, 'safeTransferFrom(address,address,uint256)', SAFE, BOB, 7), item(7), item(8)],
      [call(at, 'transferFrom(address,address,uint256)', SAFE, BOB, 7), item(7), item(8)],
      [
        call(at, 'safeTransferFrom(address,address,uint256,uint256,bytes)', SAFE, BOB, 7, 2, '0x'),
        items(2),
        items(3),
      ],
      [
        call(at, 'transferFrom(address,address,uint256)', BOB, ACME, 0),
        allowed(BOB, SAFE, 1),
        allowed(OTHER, SAFE, 1),
      ],
      [call(at, 'approve(address,uint256)', BOB, 5), allowed(SAFE, BOB, 5), allowed(SAFE, BOB, 6)],
      [call(at, 'setApprovalForAll(address,bool)', BOB, false), operator(false), operator(true)],
      [call(OTHER, 'execute(address,uint256,bytes,bytes32,bytes32)', ...relayed), owner(BOB), owner(OTHER)],
      [
        call(OTHER, 'schedule(address,uint256,bytes,bytes32,bytes32,uint256)', ...relayed, 60),
        undefined,
        owner(BOB),
      ],
      [call(OTHER, 'transferOwnership(address)', BOB), undefined, owner(BOB)],
    ];
    for (const [asked, ...logged] of cases) {
      // The herald logs in the place of the call that is asked for.
      const counts = logged.map(async (instead) => {
        if (!instead) return 0;
        const calls = [{ to: instead.to, input: instead.data }];
        const [blocks, approval] = [
          await provider.send('eth_simulateV1', [{ blockStateCalls: [{ calls }] }]),
          fromSafe(asked),
        ];
        const reading = await read(
          approval,
          altered(() => blocks),
        );
        return reading.effects!.filter((effect) => reading.warnings.includes(unsaid(effect))).length;
      });
      assert.deepEqual(await Promise.all(counts), [0, 1], asked!.data);
    }
  });

  it('falls back on logs, and says so, where balances cannot be read', async () => {
    const { effects, notes } = await read(fromSafe(say(TRANSFER, SAFE, BOB, 5)));
    assert.equal(effects![0], `5 of the smallest units of token ${HERALD} would leave the Safe`);
    assert.match(notes.at(-1)!, /Some balances could not be read/);
    const spoil = (change: (calls: any[]) => unknown) =>
      altered((blocks, count) => (count === 3 && change(blocks[0].calls), blocks));
    const log = { address: USDC, topics: [], data: '0x' };
    for (const endpoint of [
      altered((blocks, count) => (count > 1 ? null : blocks)),
      spoil((calls) => (calls[0].status = '0x0')),
      spoil((calls) => calls[1].logs.push(log)),
    ]) {
      const reading = await read(fromSafe(usdc), endpoint);
      assert.deepEqual(
        [reading.effects![0], reading.notes.at(-1)],
        ['100 USDC would leave the Safe', notes.at(-1)],
      );
    }
  });

  it('counts the native coin once under EIP-7708', async () => {
    const both = altered((blocks) => {
      const { logs } = blocks[0].calls[0];
      logs.push({ ...logs[0], address: `0x${'f'.repeat(39)}e` });
      return blocks;
    });
    assert.deepEqual((await read(fromSafe(eth), both)).effects, [
      '1 ETH would leave the Safe',
      `1 ETH would arrive at ${acme}`,
    ]);
  });

  it('says that a call would fail', async () => {
    const frozen = await deploy('TestToken');
    await (await frozen.freeze(true)).wait();
    for (const [failing, reason] of [
      [transferCall(USDC!, ACME, 10n ** 10n), /call 2 failed: there are too few of the tokens/],
      [{ ...eth, value: parseEther('11') }, /too little of the native coin/],
      [transferCall(frozen.target, ACME, 1n), /refused call 2/],
    ] as const) {
      const { effects, warnings } = await read(fromSafe(eth, failing));
      assert.deepEqual([effects, warnings.length], [undefined, 1]);
      assert.match(warnings[0]!, reason);
    }
  });

  it('has a note, and asks once, where the endpoint will not simulate or answers nonsense', async () => {
    const refuse = (code: number, message: string) => () => Promise.reject({ code, message });
    const withCall = (fields: object) => (blocks: any) => [{ calls: [{ ...blocks[0].calls[0], ...fields }] }];
    for (const change of [
      refuse(-32601, 'the method does not exist'),
      refuse(429, 'too many requests'),
      refuse(-38014, 'insufficient funds'),
      () => null,
      () => [{ calls: [] }],
      withCall({ status: 'fine' }),
      withCall({ returnData: 7 }),
      withCall({ logs: [] }),
      withCall({ logs: [null] }),
      withCall({ status: '0x0', error: { code: -32015, message: 'out of gas' } }),
    ]) {
      const endpoint = altered(change);
      const { effects, notes, warnings } = await read(fromSafe(eth), endpoint);
      assert.deepEqual([effects, warnings, endpoint.count], [undefined, [], 1]);
      assert.match(notes.at(-1)!, /^Effects were not checked, as /);
    }
    assert.equal(
      (await describeApproval(fromSafe(eth))).notes.at(-1),
      'Effects were not checked, as there is no RPC.',
    );
  });

  it("opens a SafeTx's MultiSend, and leaves other delegatecalls and refused calls unchecked", async () => {
    const { deployedBytecode } = createRequire(import.meta.url)(
      'safe-1.4.1/build/artifacts/contracts/libraries/MultiSendCallOnly.sol/MultiSendCallOnly.json',
    );
    await provider.send('anvil_setCode', [MULTI_SEND, deployedBytecode]);
    const calls = [
      call(SAFE, 'addOwnerWithThreshold(address,uint256)', BOB, 1),
      call(USDC!, 'approve(address,uint256)', BOB, 1e6),
    ];
    const reading = await read(asOwner({ ...multiSend(calls), gasPrice: 1 }));
    assert.deepEqual(reading.effects, [
      `The owners of the Safe would gain ${BOB}`,
      `The allowance from the Safe to ${BOB} would be set to 1 USDC`,
    ]);
    assert.deepEqual(
      [ofSimulation(reading), reading.notes.at(-1)],
      [[], 'The simulation leaves out the gas refund.'],
    );
    assert.match(
      (await read(asOwner(multiSend([usdc], OTHER)))).notes.at(-1)!,
      /not checked, as it is not a list of plain calls/,
    );
    const { typedData } = fromSafe(eth) as any;
    const refused = requestApproval(route, {
      ...typedData,
      message: { ...typedData.message, calls: [calls[0]] },
    });
    assert.match((await read(refused)).notes.at(-1)!, /not checked, as one of its calls will be refused/);
  });

  it("sums a Treasury's batch, and does not show an approval as happening twice", async () => {
    const registry = (await connectRegistry(wallet)).address;
    const treasury = await deploy('Treasury', registry, route.id, recoveryRoute.id);
    await (await dollar.mint(treasury.target, 9_000_000)).wait();
    const payment = (amount: number, verifyingContract = treasury.target) => {
      const domain = { name: 'Treasury', version: '1', chainId: 31337, verifyingContract };
      const message = { token: USDC, to: ACME, amount, memo: '' };
      const request = { domain, types: { Payment: PAYMENT }, message, deadline: terms.deadline };
      return signAll(requestContractApproval(route, request), [keys[0]!]);
    };
    const payments = [payment(1e6), payment(2e6)];
    const batch = foldApprovals(route, payments);
    const { effects, warnings } = await read(batch);
    assert.deepEqual(
      [effects, warnings],
      [['3 USDC would leave the Treasury', `3 USDC would arrive at ${acme}`], []],
    );
    assert.match(
      (await read(foldApprovals(route, [payment(1), payment(1, BOB)]))).notes.at(-1)!,
      /from one account/,
    );

    const own = signAll(await executor.requestCalls(route, [usdc]), [keys[0]!]);
    assert.equal((await read(own)).effects![0], '100 USDC would leave the executor');
    for (const approval of [own, payments[1]!]) await executeApproval(wallet, approval);
    for (const used of [own, batch]) {
      const reading = await read(used);
      assert.equal(reading.effects, undefined);
      assert.match(reading.notes.at(-1)!, /not checked, as it has been used/);
    }
  });
});
