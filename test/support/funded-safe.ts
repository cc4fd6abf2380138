/** One chain for a file of the module's tests, with funded Safes whose approvals are signed past the SDK's own checks. */
import assert from 'node:assert/strict';
import { afterEach, beforeEach } from 'node:test';
import { TypedDataEncoder } from 'ethers';
import { transferCall, type SafeCall } from '../../src/requests/calls.js';
import { safeTypedData } from '../../src/requests/safe.js';
import { revert } from './chain.js';
import { ZERO } from './fixtures.js';
import { routeOf, signAs } from './quorum.js';
import { payee, startModuleChain, type Signers } from './safe-rig.js';
import { deploySafe, executeAsOwners, type SafeVersion } from './safe.js';

export const chain = await startModuleChain({ gasEstimationMode: 'topLevelSuccess' });
const { wallet, ethers, rpc, registry, main, implementation, token, callTo } = chain;

export const [DAY, WEEK, FUNDS, MEMO, ACME] = [86_400n, 604_800, 10n ** 18n, 'Invoice 42', payee('Acme')];
const [chainId, deadline] = [31337n, 2n ** 40n];
// A stated limit spares an estimate, which runs the transaction many times.
export const GAS = { gasLimit: 3_000_000 };

async function published(...places: number[]): Promise<Signers> {
  const people = places.map((j) => main.people[j]!);
  const route = routeOf(people, ...people.map(() => [1, 1] as const));
  await registry.publishRoute(route);
  return { route, people, set: 2n ** BigInt(people.length) - 1n };
}
export const [light, other, successor] = [await published(2), await published(3), await published(1, 4)];

export const eth = (amount: bigint, to: string = ACME) => transferCall(ZERO, to as typeof ACME, amount);
export const tokens = (amount: bigint, to = ACME) => transferCall(token.target, to, amount);
export const held = async (who = ACME) => [await ethers.provider.getBalance(who), await token.balanceOf(who)];
export const refused = (sent: Promise<unknown>, name: string, ...args: unknown[]) =>
  assert.rejects(sent, (error: any) =>
    // Hardhat nests the data of some reverts in a clone.
    revert(implementation, name, ...args)({ message: error.message, data: error.data?.data ?? error.data }),
  );
export const nextBlockAt = (time: bigint) =>
  rpc.request({ method: 'evm_setNextBlockTimestamp', params: [Number(time)] });
export const revoke = (j: number) => registry.contract.revokeKey(main.people[j]!.certifiedKey.id);

/** Each test then starts from the chain as it was set up. */
export function undoEachTest(): void {
  let snapshot: unknown;
  beforeEach(async () => void (snapshot = await rpc.request({ method: 'evm_snapshot' })));
  afterEach(() => rpc.request({ method: 'evm_revert', params: [snapshot] }));
}

let serials = 0n;

/** A funded Safe, and the ways to drive its module, which is not there until `adding` has run. */
export async function bareSafe(version: SafeVersion = '1.5.0') {
  const safe = await deploySafe(wallet, [wallet.address], { version });
  const { module, adding } = await chain.moduleFor(safe);
  await wallet.sendTransaction({ to: safe.target, value: FUNDS });
  await token.mint(safe.target, FUNDS);
  const asOwners = (call: SafeCall) => executeAsOwners(safe, [wallet], call);

  /** The arguments of `execute`, with their digest. `terms` replace fields of the message. */
  function signed(by: Signers, calls: SafeCall[], options: any = {}) {
    const { domain = {}, epoch = 0n, gas = 0n, ...terms } = options;
    const nonce = (epoch << 192n) | (gas << 128n) | serials++;
    const message = { safe: safe.target, calls, memo: MEMO, nonce, deadline, ...terms };
    const data = safeTypedData(chainId, module.target, message);
    const digest = TypedDataEncoder.hash({ ...data.domain, ...domain }, data.types as any, message);
    const signature = signAs(by.route, by.people, digest, by.set).toHex('evm');
    const approval = { nonce: message.nonce, deadline: message.deadline, signature };
    return Object.assign([by.route.id, calls, MEMO, approval] as const, { digest, nonce: message.nonce });
  }
  const submit = (args: readonly unknown[], from = wallet) => module.connect(from).execute(...args, GAS);
  return {
    safe,
    module,
    adding,
    request: { safe: safe.target, chainId, memo: MEMO, deadline },
    asOwners,
    rule: (method: string, ...args: unknown[]) => asOwners(callTo(module, method, ...args)),
    signed,
    submit,
    /** Signs for the route's present epoch, and submits. */
    pay: async (by: Signers, ...calls: SafeCall[]) =>
      submit(signed(by, calls, { epoch: await module.epochOf(by.route.id) })),
    /** A call as from the Safe, since the Safe itself may hide why one failed. */
    tryRule: (method: string, ...args: unknown[]) =>
      ethers.provider.call({ ...callTo(module, method, ...args), from: safe.target }),
    limits: async () =>
      (await module.limits()).map((limit: any) => [limit.routeId, limit.token, limit.amount, limit.spent]),
  };
}

/** A funded Safe with the module, where `light` may move 100 of ETH and of the token in a week. */
export async function startSafe(version?: SafeVersion) {
  const rig = await bareSafe(version);
  await rig.asOwners(rig.adding);
  for (const asset of [ZERO, token.target]) await rig.rule('setLimit', light.route.id, asset, 100, WEEK);
  return rig;
}
