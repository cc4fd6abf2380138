/** Executors on the chain of `funded-safe.ts`, whose approvals are hashed here, and signed past the SDK's own checks. */
import assert from 'node:assert/strict';
import { toBeHex, TypedDataEncoder, ZeroHash } from 'ethers';
import { EXECUTOR_IMPLEMENTATION } from '../../src/base/shared.js';
import { deployExecutor } from '../../src/chain/index.js';
import type { SafeCall } from '../../src/requests/calls.js';
import { struct } from '../../src/requests/shapes.js';
import { revert } from './chain.js';
import { chain, FUNDS, GAS, light, MEMO, other } from './funded-safe.js';
import { signAs } from './quorum.js';
import type { Signers } from './safe-rig.js';

const { wallet, stranger, ethers, token } = chain;

/** The first routes of every executor here. They share no key. */
export const [main, recovery] = [light, other];

export const CHANGES = ['replaceRoute', 'recoverRoute', 'replaceRecoveryRoute'] as const;
export const METHODS = ['execute', ...CHANGES] as const;
export type Method = (typeof METHODS)[number];
export const approverOf = (method: Method) =>
  method === 'execute' || method === 'replaceRoute' ? main : recovery;

const TERMS = 'uint256 nonce,uint256 deadline';
const TYPES = {
  execute: {
    ExecutorCalls: struct(`Call[] calls,string memo,${TERMS}`),
    Call: struct('address to,uint256 value,bytes data'),
  },
  replaceRoute: { ReplaceRoute: struct(`bytes32 newRoute,${TERMS}`) },
  recoverRoute: { RecoverRoute: struct(`bytes32 newRoute,${TERMS}`) },
  replaceRecoveryRoute: { ReplaceRecoveryRoute: struct(`bytes32 newRoute,${TERMS}`) },
  cancelByApproval: { Cancellation: struct(TERMS) },
};

/** Anyone may submit, so a stranger does. */
export const executorAt = (address: string): Promise<any> =>
  ethers.getContractAt('OrderedExecutor', address, stranger);
export const implementation = await executorAt(EXECUTOR_IMPLEMENTATION);

export const refused = (sent: Promise<unknown>, name: string, ...args: unknown[]) =>
  assert.rejects(sent, (error: any) =>
    revert(implementation, name, ...args)({ message: error.message, data: error.data?.data ?? error.data }),
  );
export const errorData = (name: string, ...args: unknown[]) =>
  implementation.interface.encodeErrorResult(name, args);

export async function eventsOf(contract: any, sent: Promise<any>) {
  const { logs } = await (await sent).wait();
  return logs
    .filter((log: any) => log.address === contract.target)
    .map((log: any) => contract.interface.parseLog(log))
    .map(({ name, args }: any) => [name, ...args]);
}

let serials = 0n;

export async function startExecutor(salt = 0) {
  const first = {
    route: main.route,
    recoveryRoute: recovery.route,
    salt: salt ? toBeHex(salt, 32) : ZeroHash,
  };
  const executor = await executorAt((await deployExecutor(wallet, first)).address);
  await wallet.sendTransaction({ to: executor.target, value: FUNDS });
  await token.mint(executor.target, FUNDS);

  /** A function's arguments. `subject` is its calls, or the route that it names. */
  function signed(by: Signers, method: keyof typeof TYPES, subject: SafeCall[] | string, options: any = {}) {
    const { epoch = 0n, gas = 0n, deadline = 2n ** 40n } = options;
    const nonce: bigint = options.nonce ?? (epoch << 192n) | (gas << 128n) | serials++;
    const digest = TypedDataEncoder.hash(
      {
        name: 'OrderedExecutor',
        version: '1',
        chainId: 31337,
        verifyingContract: executor.target,
        ...options.domain,
      },
      TYPES[method] as any,
      { calls: subject, memo: MEMO, newRoute: subject, nonce, deadline },
    );
    const approval = { nonce, deadline, signature: signAs(by.route, by.people, digest, by.set).toHex('evm') };
    const args: unknown[] = method === 'execute' ? [subject, MEMO, approval] : [subject, approval];
    return Object.assign(args, { approval, digest, nonce });
  }
  const submit = (method: keyof typeof TYPES, args: unknown[]) => executor[method](...args, GAS);

  /** Signs for the route's present epoch, and submits. */
  const act = async (by: Signers, method: Method, subject: SafeCall[] | string) =>
    submit(method, signed(by, method, subject, { epoch: await executor.epochOf(by.route.id) }));

  return {
    executor,
    signed,
    submit,
    act,
    run: (...calls: SafeCall[]) => act(main, 'execute', calls),
    routes: async () => [await executor.route(), await executor.recoveryRoute()],
  };
}
