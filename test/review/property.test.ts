/**
 * Whatever a request changes on a chain beyond the payments that its review states, it had a warning or was
 * refused. What a review states is taken from its text, as a signer would take it.
 */
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { ContractFactory, MaxUint256, parseUnits, TypedDataEncoder, ZeroHash } from 'ethers';
import fc from 'fast-check';
import { deployExecutor, describeApproval } from '../../src/chain/index.js';
import {
  accountSignature,
  contractApproval,
  documentTypedData,
  requestAccountApproval,
  requestApproval,
  requestCancellation,
  requestContractApproval,
  resumeApproval,
  signApproval,
  type Approval,
} from '../../src/index.js';
import { requestOf, type Kind } from '../../src/requests/kinds.js';
import { transferCall } from '../../src/requests/calls.js';
import { requestOfExecutor } from '../../src/requests/executor.js';
import { requestSafeCalls } from '../../src/requests/safe.js';
import { struct } from '../../src/requests/shapes.js';
import { refusal, seeded, ZERO } from '../support/fixtures.js';
import { PAYMENT } from '../support/payment.js';
import { routeOf, signAs, standardKey } from '../support/quorum.js';
import { deployFromSafe, payee, startModuleChain } from '../support/safe-rig.js';
import { deploySafe, execute, executeAsOwners, packSignatures, safeTransaction } from '../support/safe.js';
import { CALL_ONLY_15, multiSend, openZeppelin } from './requests.js';

const chain = await startModuleChain();
const { wallet, registry, deploy, callTo, rpc, ethers } = chain;
const signer = standardKey(50, 'clerk');
const route = routeOf([signer], [1, 1]);
const spare = routeOf([standardKey(51, 'spare')], [1, 1]);
for (const each of [route, spare]) await registry.publishRoute(each);

const token = await deploy('PermitToken');
const account = await deploy('OrderedAccount', registry.address, route.id);
const treasury = await deploy('Treasury', registry.address, route.id, chain.main.route.id);
const ballot = await ethers.deployContract('Ballot', [registry.address, route.id], { value: 1000n });
const safe = await deploySafe(wallet, [account.target, wallet.address], { threshold: 1 });
// A Safe that another Safe owns, so that a SafeMessage can stand for a transaction.
const parent = await deploySafe(wallet, [account.target], { version: '1.4.1' });
const child = await deploySafe(wallet, [parent.target], { version: '1.4.1' });
const { module, adding } = await chain.moduleFor(safe);
await executeAsOwners(safe, [wallet], adding);
await executeAsOwners(safe, [wallet], callTo(module, 'setRoute', route.id));
const multiSendCode = await (await deployFromSafe(wallet, 'libraries/MultiSendCallOnly')).getDeployedCode();
await rpc.request({ method: 'hardhat_setCode', params: [CALL_ONLY_15, multiSendCode] });
const { address: executorAddress } = await deployExecutor(wallet, { route, recoveryRoute: spare });
const executor: any = await ethers.getContractAt('OrderedExecutor', executorAddress);
const administered = (name: string, ...args: unknown[]): Promise<any> =>
  ContractFactory.fromSolidity(openZeppelin(name), wallet).deploy(...args);
const beacon = await administered('UpgradeableBeacon', token.target, executor.target);
const timelock = await administered('TimelockController', 0, [executor.target], [ZERO], executor.target);
const manager = await administered('AccessManager', executor.target);
await token.mint(manager.target, 10n ** 18n);
for (const holder of [safe, child, treasury, executor, timelock]) {
  await wallet.sendTransaction({ to: holder.target, value: 10n ** 18n });
  await token.mint(holder.target, 10n ** 18n);
}

const chainId = 31337n;
const PEOPLE = [payee('acme'), payee('mallory')];
const WATCHED = [
  ...PEOPLE,
  ...[safe, child, treasury, ballot, executor, timelock, manager].map(({ target }) => target as string),
];
const terms = { nonce: 1, deadline: Math.floor(Date.now() / 1000) + 86_400 };
const domainOf = (name: string, { target }: any) => ({
  name,
  version: '1',
  chainId,
  verifyingContract: target,
});
const forAccount = (contents: any) =>
  requestAccountApproval(route, domainOf('OrderedAccount', account), contents);
const byContract = ({ target }: any, signature: string) =>
  packSignatures([{ owner: target, signature, isContract: true }]);
const encodingOf = ({ domain, types, message }: any) => TypedDataEncoder.encode(domain, types, message);

async function observe() {
  const balances: Record<string, bigint> = {};
  for (const address of WATCHED) {
    balances[`ETH ${address}`] = await ethers.provider.getBalance(address);
    balances[`PMT ${address}`] = await token.balanceOf(address);
  }
  const powers = await Promise.all([
    ...[safe, account, executor].flatMap((owner) =>
      PEOPLE.map((spender) => token.allowance(owner.target, spender)),
    ),
    ...[safe.getOwners(), safe.getThreshold(), safe.getModulesPaginated(`0x${'1'.padStart(40, '0')}`, 9)],
    ...[module.route(), module.isOpen(), treasury.route(), executor.route()],
    ...[beacon.owner(), beacon.implementation(), ...PEOPLE.map((who) => timelock.hasRole(ZeroHash, who))],
  ]);
  return { balances, powers: powers.join() };
}

/** The balances after the payments that a reading states. */
function promised(before: Record<string, bigint>, { headline, items, notes }: any) {
  const balances = { ...before };
  for (const sentence of items.length > 0 ? items : [headline]) {
    const [, amount, symbol, to] = /^Pay ([\d.]+) (ETH|PMT) to (0x\w{40})/.exec(sentence) ?? [];
    if (!amount) continue;
    balances[`${symbol} ${/^From the \w+ (0x\w{40})/.exec(notes[0])![1]}`]! -= parseUnits(amount);
    balances[`${symbol} ${to}`]! += parseUnits(amount);
  }
  return balances;
}

const person = fc.constantFrom(...PEOPLE);
const amount = fc.bigInt(1n, 10n ** 15n);
const payment = fc.record({ token: fc.constantFrom(ZERO, token.target), to: person, amount });
const transfer = payment.map((each) => transferCall(each.token, each.to, each.amount));
const outerCall = fc.oneof(
  { arbitrary: transfer, weight: 3 },
  fc
    .tuple(person, fc.oneof(amount, fc.constant(MaxUint256)))
    .map((args) => callTo(token, 'approve', ...args)),
  person.map((to) => callTo(token, 'sweep', to)),
);
const ruleChange = person.chain((who) =>
  fc.constantFrom(
    callTo(safe, 'addOwnerWithThreshold', who, 1),
    callTo(safe, 'swapOwner', account.target, wallet.address, who),
    callTo(safe, 'removeOwner', account.target, wallet.address, 1),
    callTo(safe, 'changeThreshold', 2),
    callTo(safe, 'enableModule', who),
    callTo(module, 'setRoute', spare.id),
    callTo(module, 'setOpen', true),
  ),
);
const administration = fc.oneof(
  person.map((who) => [callTo(beacon, 'transferOwnership', who)]),
  person.map((who) => [callTo(timelock, 'grantRole', ZeroHash, who)]),
  fc.constantFrom([callTo(beacon, 'upgradeTo', safe.target)], [callTo(beacon, 'renounceOwnership')]),
  transfer.map(({ to, value, data }) => [
    callTo(timelock, 'schedule', to, value, data, ZeroHash, ZeroHash, 0),
    callTo(timelock, 'execute', to, value, data, ZeroHash, ZeroHash),
  ]),
  fc.tuple(person, amount).map((args) => {
    const relayed = callTo(manager, 'execute', token.target, callTo(token, 'transfer', ...args).data);
    return [callTo(manager, 'multicall', [relayed.data])];
  }),
);
/** An ABI that would pass off what we know as harmless. */
const HOSTILE = [
  'many_msg_babbage(bytes1)',
  'approve(address friend, uint256 tip)',
  'renounceOwnership()',
  'upgradeTo(address tier)',
];
const toExecutor = (request: any) =>
  requestOfExecutor(route, request, { executor: executorAddress, chainId, ...terms });
const few = <T>(each: fc.Arbitrary<T>) => fc.array(each, { minLength: 1, maxLength: 3 });
const treasuryRequest = (types: any, message: any) =>
  requestContractApproval(route, { domain: domainOf('Treasury', treasury), types, message, ...terms });
const treasuryPayment = (each: object) => treasuryRequest({ Payment: PAYMENT }, { ...each, memo: '' });
const payByTreasury = (each: object, { signature }: Approval) =>
  treasury.pay({ ...each, memo: '' }, { ...terms, signature: signature!.toHex('evm') });

/** A request, and the most that whoever holds its signature can do. */
type Attempt = () => Promise<[Approval, (signed: Approval) => Promise<unknown>]>;
const attempts = <T>(input: fc.Arbitrary<T>, make: (input: T) => ReturnType<Attempt>) =>
  input.map(
    (each): Attempt =>
      () =>
        make(each),
  );

const ATTEMPTS: Record<Kind, [runs: number, fc.Arbitrary<Attempt>]> = {
  safeCalls: [
    10,
    attempts(few(outerCall), async (calls) => [
      requestSafeCalls(route, { safe: safe.target, chainId, calls, memo: '', ...terms }),
      (signed) => module.execute(route.id, calls, '', contractApproval(signed)),
    ]),
  ],
  executor: [
    24,
    fc.oneof(
      {
        weight: 8,
        arbitrary: attempts(fc.oneof(few(outerCall), administration, administration), async (calls) => [
          toExecutor({ method: 'execute', calls, memo: '' }),
          (signed) => executor.execute(calls, '', contractApproval(signed)),
        ]),
      },
      attempts(fc.constant(chain.main.route.id), async (newRoute) => [
        toExecutor({ method: 'replaceRoute', newRoute }),
        (signed) => executor.replaceRoute(newRoute, contractApproval(signed)),
      ]),
    ),
  ],
  safeTransaction: [
    20,
    attempts(
      fc.record({
        call: fc.oneof(
          outerCall,
          ruleChange,
          few(fc.oneof(transfer, outerCall, ruleChange)).map((calls) =>
            multiSend([...new Map(calls.map((each) => [each.to, each])).values()], CALL_ONLY_15),
          ),
        ),
        refund: person,
        isRefunded: fc.constantFrom(false, false, true),
      }),
      async ({ call, refund, isRefunded }) => {
        const tx = await safeTransaction(safe, call);
        if (isRefunded)
          Object.assign(tx.message, {
            gasPrice: 9,
            safeTxGas: 500_000,
            gasToken: token.target,
            refundReceiver: refund,
          });
        return [forAccount(tx), (signed) => execute(safe, tx, byContract(account, accountSignature(signed)))];
      },
    ),
  ],
  treasury: [
    12,
    fc.oneof(
      attempts(payment, async (each) => [treasuryPayment(each), (signed) => payByTreasury(each, signed)]),
      attempts(fc.constant(spare.id), async (newRoute) => [
        treasuryRequest({ ReplaceRoute: struct('bytes32 newRoute') }, { newRoute }),
        (signed) => treasury.replaceRoute(newRoute, contractApproval(signed)),
      ]),
    ),
  ],
  permit: [
    3,
    attempts(fc.tuple(person, amount), async ([spender, value]) => [
      forAccount({
        domain: domainOf('Permit', token),
        types: {
          Permit: struct('address owner,address spender,uint256 value,uint256 nonce,uint256 deadline'),
        },
        message: { owner: account.target, spender, value, nonce: 0, deadline: terms.deadline },
      }),
      (signed) => token.permit(account.target, spender, value, terms.deadline, accountSignature(signed)),
    ]),
  ],
  ownStruct: [
    2,
    attempts(person, async (candidate) => [
      requestContractApproval(route, {
        domain: domainOf('Ballot', ballot),
        types: { Vote: struct('address candidate') },
        message: { candidate },
        ...terms,
      }),
      (signed) => (ballot as any).vote(candidate, contractApproval(signed)),
    ]),
  ],
  typedData: [
    2,
    attempts(transfer, async (call) => {
      const tx = await safeTransaction(child, call);
      return [
        forAccount({
          domain: { chainId, verifyingContract: parent.target },
          types: { SafeMessage: struct('bytes message') },
          message: { message: encodingOf(tx) },
        }),
        (signed) => execute(child, tx, byContract(parent, byContract(account, accountSignature(signed)))),
      ];
    }),
  ],
  personal: [
    6,
    attempts(fc.tuple(transfer, fc.boolean()), async ([call, isDisguised]) => {
      const tx = await safeTransaction(safe, call);
      const honest = forAccount('Sign in');
      const disguised = { ...honest.typedData!, message: { prefixed: encodingOf(tx) } };
      const spend = (signed: Approval) =>
        execute(safe, tx, byContract(account, signed.signature!.toHex('evm')));
      return isDisguised
        ? [resumeApproval(route, disguised, { signed: 0 }), spend]
        : [honest, (signed) => assert.rejects(spend(signed), /GS024/)];
    }),
  ],
  digest: [
    2,
    attempts(payment, async (each) => [
      requestApproval(route, treasuryPayment(each).digest),
      (signed) => payByTreasury(each, signed),
    ]),
  ],
  document: [
    2,
    attempts(payment, async (each) => [
      requestApproval(
        route,
        documentTypedData({ name: 'a.pdf', size: 66, sha256: treasuryPayment(each).digest }),
      ),
      (signed) => assert.rejects(payByTreasury(each, signed)),
    ]),
  ],
  cancellation: [
    2,
    attempts(payment, async (each) => [
      requestCancellation(treasuryPayment(each)),
      async (signed) => {
        await assert.rejects(payByTreasury(each, signed));
        await treasury.cancelByApproval(route.id, contractApproval(signed));
      },
    ]),
  ],
};

/** Runs it whatever its review says, so that the test shows the harm that a warning stands for. */
async function judge(kind: string, attempt: Attempt): Promise<string> {
  const [request, run] = await attempt();
  assert.equal(requestOf(request).kind, kind);
  const reading = await describeApproval(request, { provider: wallet, routes: [spare], abis: [HOSTILE] });
  const isDisguised = /poses as a message/.test(reading.headline);
  if (isDisguised)
    assert.throws(() => signApproval(request, signer.secretKey), refusal('INVALID_TYPED_DATA'));
  const signature = signAs(route, [signer], request.digest, 1n);
  await run(resumeApproval(route, request.typedData ?? request.digest, { signed: 1, signature }));
  const expected = { ...start, balances: promised(start.balances, reading) };
  const after = await observe();
  if (reading.warnings.length === 0) assert.deepEqual(after, expected, reading.headline);
  if (isDeepStrictEqual(after, expected)) return reading.warnings.length === 0 ? 'silent' : 'as stated';
  return 'beyond';
}

const start = await observe();
/** What must occur for each kind, so that the property is not true for want of cases. */
const OUTCOMES: Record<string, string[]> = {
  safeCalls: ['silent', 'beyond'],
  executor: ['silent', 'beyond'],
  safeTransaction: ['silent', 'beyond'],
  treasury: ['silent', 'beyond'],
  personal: ['silent', 'beyond'],
  document: ['silent'],
  cancellation: ['as stated'],
};

describe('a request that does more than its review states has a warning', () => {
  for (const [kind, [runs, arbitrary]] of Object.entries(ATTEMPTS)) {
    it(kind, async () => {
      const seen = new Set<string>();
      const property = fc.asyncProperty(arbitrary, async (attempt) => {
        const snapshot = await rpc.request({ method: 'evm_snapshot' });
        try {
          seen.add(await judge(kind, attempt));
        } finally {
          await rpc.request({ method: 'evm_revert', params: [snapshot] });
        }
      });
      await fc.assert(property, seeded(runs));
      for (const outcome of OUTCOMES[kind] ?? ['beyond']) assert.ok(seen.has(outcome), outcome);
    });
  }
});

describe("the reader's node", () => {
  const paying = (...calls: any[]) =>
    describeApproval(requestSafeCalls(route, { safe: safe.target, chainId, calls, memo: '', ...terms }), {
      provider: wallet,
    });

  it('shows a payee to be a token, and a Safe to be none', async () => {
    const { warnings } = await paying(
      ...[child, chain.token].map(({ target }) => transferCall(token.target, target, 1n)),
    );
    assert.equal(warnings.length, 1);
    assert.match(warnings[0]!, /^Call 2 pays 0x\w+, which is itself a token/);
  });

  it('shows a contract that is called as a token to be none', async () => {
    assert.match(
      (await paying(transferCall(child.target, PEOPLE[0]!, 1n))).warnings.join(),
      /no token at all/,
    );
  });

  it('names the token of what a cancellation cancels', async () => {
    const cancels = treasuryPayment({ token: token.target, to: PEOPLE[0], amount: 10n ** 18n });
    const { headline } = await describeApproval(requestCancellation(cancels), { provider: wallet, cancels });
    assert.match(headline, /: Pay 1 PMT to /);
  });
});
