/** What is read with no ABI: OpenZeppelin's administration, the calls inside it, and NFTs. */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { id, Interface, MaxUint256, ZeroHash } from 'ethers';
import { functionsIn } from '../../src/files/abi.js';
import { readRequest } from '../../src/review/reading.js';
import { executorsIn, payeesIn, tokensIn } from '../../src/review/sources.js';
import { DIGEST, ZERO } from '../support/fixtures.js';
import {
  ACME,
  address,
  BOB,
  call,
  facts,
  openZeppelin,
  OTHER,
  pay,
  SAFE,
  USDC,
  viaModule,
} from './requests.js';

const [POOL, LOCK] = [address(6), address(7)];
const ETH = 10n ** 18n;
const TWIN = `0x3333${'0'.repeat(32)}3333`;
const read = (calls: any, more = {}) => readRequest(viaModule([calls].flat()), { ...facts, ...more });
const of =
  (contract: string, to: string) =>
  (name: string, ...args: unknown[]) => ({
    to,
    value: 0n,
    data: new Interface(openZeppelin(contract).abi).encodeFunctionData(name, args),
  });
const [timelock, manager] = [of('TimelockController', LOCK), of('AccessManager', LOCK)];
const schedule = ({ to, value, data }: any) =>
  timelock('schedule', to, value, data, ZeroHash, DIGEST, 172_800);
const columns = (calls: any[]) => ['to', 'value', 'data'].map((key) => calls.map((each) => each[key]));
const runBatch = (calls: any[]) => timelock('executeBatch', ...columns(calls), ZeroHash, ZeroHash);
const multicall = (to: string, calls: any[]) =>
  of('Multicall', to)(
    'multicall',
    calls.map(({ data }) => data),
  );
const handOver = (to: string) => call(POOL, 'transferOwnership(address)', to);

describe("OpenZeppelin's administration", () => {
  it('is read and warned of, in every function that changes anything', () => {
    const sampleOf = (type: any): unknown =>
      type.isArray()
        ? [sampleOf(type.arrayChildren)]
        : ({
            address: BOB,
            bool: true,
            string: 'a',
            bytes: handOver(BOB).data,
            bytes4: '0x12345678',
            bytes32: DIGEST,
          }[type.type as string] ?? 0);
    const contracts =
      'Ownable2Step AccessControlDefaultAdminRules AccessManager AccessManaged TimelockController UUPSUpgradeable ProxyAdmin UpgradeableBeacon Multicall';
    let count = 0;
    for (const contract of contracts.split(' '))
      new Interface(openZeppelin(contract).abi).forEachFunction(({ name, inputs, constant }) => {
        // Only other contracts call these.
        if (constant || /^(onERC|consumeScheduledOp)/.test(name)) return;
        const { headline, warnings } = read(of(contract, POOL)(name, ...inputs.map(sampleOf)));
        assert.doesNotMatch(headline, /cannot be read/, `${contract}.${name}`);
        assert.ok(headline.includes(POOL) && warnings.length > 0, headline);
        count++;
      });
    assert.equal(count, 44);
  });

  it('says who gets which power, and catches their look-alikes', () => {
    const acme = 'Acme (0x3333…3333)';
    for (const [signature, args, sentence] of [
      ['transferOwnership(address)', [ACME], `Transfer the ownership of ${POOL} to ${acme}`],
      ['grantRole(bytes32,address)', [id('MINTER_ROLE'), ACME], `Grant MINTER_ROLE on ${POOL} to ${acme}`],
      ['grantRole(bytes32,address)', [ZeroHash, ACME], `Grant DEFAULT_ADMIN_ROLE on ${POOL} to ${acme}`],
      [
        'grantRole(uint64,address,uint32)',
        [7, ACME, 3600],
        `Grant role 7 on ${POOL} to ${acme}, whose calls wait an hour`,
      ],
      [
        'beginDefaultAdminTransfer(address)',
        [ACME],
        `Begin to transfer DEFAULT_ADMIN_ROLE on ${POOL} to ${acme}`,
      ],
      ['setAuthority(address)', [ACME], `Make ${acme} the access manager of ${POOL}`],
      [
        'updateAuthority(address,address)',
        [BOB, ACME],
        `Make ${acme} the access manager of ${BOB} (now under ${POOL})`,
      ],
      ['upgradeTo(address)', [ACME], `Upgrade ${POOL} to the code at ${acme}`],
      ['upgradeToAndCall(address,bytes)', [ACME, '0x'], `Upgrade ${POOL} to the code at ${acme}`],
      [
        'upgrade(address,address)',
        [BOB, ACME],
        `Upgrade ${BOB} to the code at ${acme}, through the proxy admin ${POOL}`,
      ],
      ['changeAdmin(address)', [ACME], `Make ${acme} the admin of the proxy ${POOL}`],
      [
        'changeProxyAdmin(address,address)',
        [BOB, ACME],
        `Make ${acme} the admin of the proxy ${BOB} (now under ${POOL})`,
      ],
    ] as const) {
      const { headline, warnings } = read(call(POOL, signature, ...args));
      assert.equal(headline, sentence);
      assert.ok(warnings.length === 1 && warnings[0]!.includes(acme), signature);
      const forged = call(POOL, signature, ...args.map((each) => (each === ACME ? TWIN : each)));
      assert.match(read(forged).warnings.join(), /looks like Acme/, signature);
    }
    assert.match(read(call(TWIN, 'pause()')).warnings.join(), /looks like Acme/);
    assert.equal(read(call(POOL, 'unpause()')).headline, `Unpause ${POOL}`);
    assert.match(read(handOver(ZERO)).warnings.join(), /no owner for good/);
    assert.match(read(timelock('grantRole', id('EXECUTOR_ROLE'), ZERO)).warnings.join(), /to mean anyone/);
  });

  it("names a role from the reader's ABI only if the name has that hash", () => {
    const functions = functionsIn([['function FEE_ROLE() view returns (bytes32)']]);
    const headlineOf = (role: string) => read(timelock('revokeRole', role, BOB), { functions }).headline;
    assert.equal(headlineOf(id('FEE_ROLE')), `Revoke FEE_ROLE on ${LOCK} from ${BOB}`);
    assert.equal(headlineOf(DIGEST), `Revoke role ${DIGEST} on ${LOCK} from ${BOB}`);
  });

  it('shows the routes of an executor that is given ownership, also by a timelock', () => {
    const executors = new Map([[BOB, { routeId: DIGEST, recoveryRouteId: ZeroHash }]]);
    for (const each of [handOver(BOB), schedule(handOver(BOB))]) {
      assert.deepEqual(executorsIn(viaModule([each])), [BOB]);
      assert.match(
        read(each, { executors }).warnings.join(),
        /has a recovery route that you gave no copy of/,
      );
    }
  });

  it('says and totals a value, or is not read', () => {
    const upgrade = { ...call(POOL, 'upgradeToAndCall(address,bytes)', BOB, '0x'), value: ETH };
    assert.equal(read(upgrade).headline, `Upgrade ${POOL} to the code at ${BOB}, and send it 1 ETH`);
    assert.deepEqual(read([upgrade, upgrade]).totals, ['2 ETH with 2 upgrades']);
    for (const each of [handOver(BOB), schedule(pay), call(POOL, 'upgradeTo(address)', BOB)])
      assert.match(read({ ...each, value: ETH }).headline, /cannot be read.*and send it 1 ETH$/);
    assert.match(
      read({ ...multicall(POOL, [handOver(BOB)]), value: ETH }).warnings.join(),
      /any of its inner calls may spend/,
    );
  });
});

describe('a call inside a call', () => {
  it('is read, and judged as the call of the contract that makes it', () => {
    const { headline, warnings } = read(schedule(call(USDC, 'approve(address,uint256)', BOB, MaxUint256)));
    assert.equal(
      headline,
      `Schedule 1 call in the timelock ${LOCK}, to run after 2 days: Let ${BOB} spend any amount of USDC`,
    );
    assert.match(warnings[0]!, /^Inner call 1 is an unlimited allowance: .* all of the timelock's holding/);
    assert.match(read(schedule(timelock('updateDelay', 0))).headline, /: Set the least wait of the timelock/);
    const initialise = call(LOCK, 'upgradeAndCall(address,address,bytes)', POOL, BOB, '0x8129fc1c');
    assert.match(read(initialise).warnings[1]!, /^Inner call 1 cannot be read.* that the proxy admin can/);
  });

  it("is never worded or counted as the holder's payment", () => {
    for (const [each, payer] of [
      [schedule(pay), LOCK],
      [runBatch([pay]), LOCK],
      [manager('execute', USDC, pay.data), LOCK],
      [manager('schedule', USDC, pay.data, 0), LOCK],
      [call(USDC, 'upgradeToAndCall(address,bytes)', BOB, pay.data), SAFE],
      [multicall(USDC, [pay]), SAFE],
    ] as const) {
      const { items, totals, warnings } = read([pay, each]);
      assert.ok(items[1]!.endsWith(`: Move 1,250.50 USDC from ${payer} to Acme (0x3333…3333)`), items[1]);
      assert.deepEqual(totals, ['1,250.50 USDC in 1 payment']);
      assert.ok(warnings.includes(`Call 2.1 spends what belongs to ${payer}. It is in no total.`));
      assert.deepEqual([tokensIn(viaModule([each])), payeesIn(viaModule([each]))], [[USDC], [ACME]]);
    }
  });

  it('is listed under its number, if there are several', () => {
    const { headline, details } = read(
      runBatch([
        { to: BOB, value: ETH, data: '0x' },
        multicall(POOL, [handOver(BOB), call(POOL, 'pause()')]),
      ]),
    );
    assert.equal(headline, `Have the timelock ${LOCK} run 2 calls`);
    assert.deepEqual(details, [
      `Inner call 1: Move 1 ETH from ${LOCK} to ${BOB}`,
      `Inner call 2: Make 2 calls to ${POOL} by multicall`,
      `Inner call 2.1: Transfer the ownership of ${POOL} to ${BOB}`,
      `Inner call 2.2: Pause ${POOL}`,
    ]);
  });

  it('is warned of past the fourth level, and past the thousandth of a request', () => {
    const harmless = call(POOL, 'setApprovalForAll(address,bool)', BOB, false);
    const nested = (depth: number): any => (depth === 0 ? harmless : multicall(POOL, [nested(depth - 1)]));
    const warningsOf = (calls: any) => readRequest(viaModule([calls].flat())).warnings;
    assert.deepEqual(warningsOf(nested(4)), []);
    assert.match(warningsOf(nested(5)).join(), /^Inner call 1.1.1.1.1 stands for 1 call, nested too deeply/);
    const many = (count: number) => multicall(POOL, Array(count).fill(call(POOL, 'pause()')));
    assert.match(warningsOf([many(600), many(403)])[0]!, /^Call 2.401 stands for 3 calls/);
  });

  it('is not read from lists that are empty or differ in length', () => {
    for (const each of [
      timelock('executeBatch', [USDC], [0], [pay.data, pay.data], ZeroHash, ZeroHash),
      runBatch([]),
      multicall(POOL, []),
      multicall(POOL, [{ data: '0x' }]),
      of('IERC1155', OTHER)('safeBatchTransferFrom', SAFE, BOB, [1], [1, 2], '0x'),
    ])
      assert.match(read(each).headline, /^Make a call that cannot be read/);
  });
});

describe('a transfer of NFTs', () => {
  const tokens = new Map([...facts.tokens, [OTHER, { symbol: 'ART', decimals: undefined }]] as any);
  const send = (from: string, to: string, token: string = OTHER) =>
    of('IERC721', token)('safeTransferFrom(address,address,uint256)', from, to, 7);
  const erc1155 = of('IERC1155', OTHER);

  it("of the holder's own has no warning", () => {
    for (const [each, what, details] of [
      [send(SAFE, BOB), 'NFT #7'],
      [of('IERC721', OTHER)('safeTransferFrom(address,address,uint256,bytes)', SAFE, BOB, 7, '0x'), 'NFT #7'],
      [erc1155('safeTransferFrom', SAFE, BOB, 7, 1200, '0x'), '1,200 of NFT #7'],
      [
        erc1155('safeBatchTransferFrom', SAFE, BOB, [7, 8], [1, 2], '0x'),
        '2 kinds of NFT',
        ['The NFTs:', '  1 of NFT #7', '  2 of NFT #8'],
      ],
    ] as const) {
      const reading = read(each, { tokens });
      assert.deepEqual(
        [reading.headline, reading.details, reading.warnings],
        [`Send ${what} of ${OTHER} to ${BOB}`, details, []],
      );
    }
  });

  it('has one for data, another owner, a doubtful receiver or a doubtful collection', () => {
    for (const [each, warning] of [
      [erc1155('safeTransferFrom', SAFE, BOB, 7, 1, '0x01'), /bytes that cannot be read/],
      [send(ACME, BOB), /sends what belongs to Acme/],
      [schedule(send(LOCK, BOB)), /Inner call 1 sends what belongs to 0x7777/],
      [send(SAFE, TWIN), /looks like Acme/],
      [send(SAFE, ZERO), /the empty address/],
      [send(SAFE, BOB, USDC), /a token with decimals/],
      [send(SAFE, BOB, TWIN), /The token 0x3333\w+ looks like Acme/],
      [[send(SAFE, BOB), { ...pay, to: OTHER }], /gives your node no decimals/],
    ] as const)
      assert.match(read(each, { tokens }).warnings.join(), warning);
  });
});

it("warns of a plain payment too, when it is made with a timelock's money", () => {
  assert.match(read(schedule(pay)).warnings.join(), /lets .* use its own money and powers later/);
  assert.match(read(runBatch([pay])).warnings.join(), /has .* use its own money and powers\. Check/);
});
