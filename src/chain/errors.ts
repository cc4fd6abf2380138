/** Turns whatever a node, a wallet or ethers throws into an error that names the cause. */
import { Interface, isError, isHexString } from 'ethers';
import { OrderedMultisigError } from '../base/errors.js';
import { excerpt } from '../base/text.js';
import { OrderedRegistry__factory } from './generated/factories/contracts/OrderedRegistry__factory.js';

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
  CancellingKeys: () => 'These keys cancel each other out.',
  UnknownKey: (key) => `Key ${key} is not in this registry.`,
  RevokedKey: (key) => `Key ${key} has been revoked.`,
  NotController: (key, caller) => `Only its controller may revoke key ${key}, and that is not ${caller}.`,
  UnknownRoute: (route) => `Route ${route} has not been published to this registry.`,
  InactiveRoute: (route) => `Route ${route} holds a revoked key.`,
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

/** An error and those inside it. Every provider wraps a node's answer in its own way. */
function layersOf(error: unknown, depth = 0): Record<string, unknown>[] {
  if (typeof error !== 'object' || error === null || depth > 5) return [];
  const layer = error as Record<string, unknown>;
  return [layer, ...['error', 'info', 'data', 'cause'].flatMap((key) => layersOf(layer[key], depth + 1))];
}

function decodeRevert(error: unknown): RegistryError | undefined {
  for (const { data } of layersOf(error)) {
    try {
      const revert = isHexString(data) ? registryInterface.parseError(data) : null;
      if (revert) return new RegistryError(revert.name, revert.args.map(String), { cause: error });
    } catch {
      // Not revert data after all.
    }
  }
  return undefined;
}

/** The node's own words where there are any. ethers' long message can hold the endpoint's API key. */
function describe(error: unknown): string {
  const texts = layersOf(error).map((layer) => layer.shortMessage ?? layer.message ?? layer.code);
  const text = texts.filter((item): item is string => typeof item === 'string' && item !== '').at(-1);
  return excerpt(text ?? 'no reason was given');
}

export function explain(error: unknown): OrderedMultisigError {
  if (error instanceof OrderedMultisigError) return error;
  const revert = decodeRevert(error);
  if (revert) return revert;
  const reason = describe(error);
  if (
    isError(error, 'INSUFFICIENT_FUNDS') ||
    /insufficient funds|enough funds|required exceeds allowance:? \(?0\b/i.test(reason)
  ) {
    return new OrderedMultisigError(
      'INSUFFICIENT_FUNDS',
      'The sending wallet has too little ETH to pay for gas.',
    );
  }
  // ethers files every failed eth_call under CALL_EXCEPTION, rate limits included.
  if (/revert|out ?of ?gas|invalid ?(fe)?opcode/i.test(reason)) {
    return new OrderedMultisigError('REVERTED', `The call failed: ${reason}.`, { cause: error });
  }
  return new OrderedMultisigError('RPC_FAILED', `The request to the chain failed: ${reason}.`);
}

/** Runs work that talks to a chain, and lets only the SDK's own errors out. */
export async function onChain<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw explain(error);
  }
}

/** The result, or `undefined` if the registry does not know the id. */
export async function unlessUnknown<T>(work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await onChain(work);
  } catch (error) {
    if (error instanceof RegistryError && ['UnknownKey', 'UnknownRoute'].includes(error.reason))
      return undefined;
    throw error;
  }
}
