/** Turns whatever a node, a wallet or ethers throws into an error that names the cause. */
import { Interface, isError } from 'ethers';
import { IN_TERMINAL } from '../../base/audience.js';
import { OrderedMultisigError, type ErrorCode } from '../../base/errors.js';
import { excerpt } from '../../base/text.js';
import { readFailure, type Failure, type FailureKind } from './failure.js';
import { OrderedRegistry__factory } from '../generated/factories/contracts/OrderedRegistry__factory.js';

const registryInterface = new Interface(OrderedRegistry__factory.abi);

const EXPLANATIONS: Record<string, (first: string, second: string) => string> = {
  EIP2537Unavailable: () =>
    'This chain lacks the BLS12-381 precompiles of EIP-2537, which the registry needs.',
  InsufficientGas: () => 'The call was given too little gas.',
  StoreFailed: () => 'The call was given too little gas to store its data.',
  InvalidParams: () => 'The parameters are not well formed.',
  InvalidProof: (key) => `The proof of possession of key ${key} does not hold.`,
  InvalidKeyLength: (length) => `A public key is 512 bytes long, not ${length}.`,
  InvalidSignerCount: (count) => `A route holds 1 to 256 keys, not ${count}.`,
  RepeatedKey: (index) => `Key ${Number(index) + 1} repeats an earlier key.`,
  InvalidQuorum: (index) => `The quorum of step ${Number(index) + 1} does not fit its keys.`,
  CancellingKeys: () => 'These keys cancel each other out.',
  UnknownKey: (key) => `Key ${key} is not in this registry.`,
  RevokedKey: (key) => `Key ${key} has been revoked.`,
  NotController: (key, caller) =>
    IN_TERMINAL
      ? `Only its controller may revoke key ${key}, and that is not ${caller}.`
      : `${caller} is not the address that may revoke key ${key}.`,
  UnknownRoute: (route) =>
    IN_TERMINAL
      ? `Route ${route} has not been published to this registry.`
      : `Route ${route} has not been registered on this network.`,
  InactiveRoute: (route) => `Route ${route} holds a revoked key that it cannot do without.`,
};

/** The registry reverted. */
export class RegistryError extends OrderedMultisigError {
  override name = 'RegistryError';
  /** The Solidity error's name, such as `RevokedKey`. */
  readonly reason: string;
  /** Its arguments, as text. */
  readonly args: readonly string[];

  constructor(reason: string, args: readonly string[] = [], options?: { cause?: unknown }) {
    const message = EXPLANATIONS[reason]?.(args[0] ?? '', args[1] ?? '');
    super(
      reason === 'EIP2537Unavailable' ? 'EIP2537_UNAVAILABLE' : 'REVERTED',
      message ?? `The registry reverted with ${reason}(${excerpt(args.join(', '))}).`,
      options,
    );
    this.reason = reason;
    this.args = args;
  }
}

/** A failure of the endpoint or the wallet, or a revert that the registry's errors do not explain. */
export class ChainError extends OrderedMultisigError {
  readonly failure: Failure;

  constructor(failure: Failure, message?: string) {
    const [code, standard] = describe(failure);
    // It has no cause, because ethers' errors hold the endpoint's address, and so its key.
    super(code, message ?? standard);
    this.failure = failure;
  }
}

function describe({ kind, reason }: Failure): [ErrorCode, string] {
  if (kind === 'funds')
    return ['INSUFFICIENT_FUNDS', 'The sending wallet has too little ETH to pay for gas.'];
  if (kind === 'declined') return ['CANCELLED', 'It was declined in the wallet.'];
  if (kind === 'revert' || kind === 'out-of-gas') return ['REVERTED', `The call failed: ${reason}.`];
  return ['RPC_FAILED', `The request to the chain failed: ${reason}.`];
}

export function kindOf(error: unknown): FailureKind | undefined {
  if (error instanceof RegistryError) return 'revert';
  return error instanceof ChainError ? error.failure.kind : undefined;
}

function registryErrorIn(revertData: string): RegistryError | undefined {
  try {
    const revert = registryInterface.parseError(revertData);
    return revert ? new RegistryError(revert.name, revert.args.map(String)) : undefined;
  } catch {
    return undefined;
  }
}

/** @param endpoint The address that was asked, so that none of it is repeated. */
export function explain(error: unknown, endpoint?: string): OrderedMultisigError {
  if (error instanceof OrderedMultisigError) return error;
  const failure = readFailure(error, endpoint);
  // The result is not what the function returns. Some nodes report a revert as an empty one.
  if (isError(error, 'BAD_DATA') && failure.reason.includes('could not decode result'))
    return new ChainError({ ...failure, kind: 'revert' });
  return (failure.revertData && registryErrorIn(failure.revertData)) || new ChainError(failure);
}

/** The answer, or `undefined` for a revert. It is for calls with one way to revert, as a node may not say which. */
export async function unlessReverted<T>(answer: Promise<T>): Promise<T | undefined> {
  try {
    return await answer;
  } catch (error) {
    if (kindOf(error) === 'revert') return undefined;
    throw error;
  }
}
