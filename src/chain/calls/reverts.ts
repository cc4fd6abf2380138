/** Why the module or a Treasury refused, in words. */
import { Interface, type ErrorDescription } from 'ethers';
import { OrderedMultisigError } from '../../base/errors.js';
import { excerpt, quote } from '../../base/text.js';
import type { Hex } from '../../curve/bytes.js';
import { showAmount, showTime } from '../../review/words.js';
import type { Connection } from '../node/connection.js';
import { ChainError } from '../node/errors.js';
import { Treasury__factory } from '../generated/factories/contracts/examples/Treasury__factory.js';
import { OrderedSafeModule__factory } from '../generated/factories/contracts/safe/OrderedSafeModule__factory.js';
import { readTokens } from './tokens.js';

const KNOWN = new Interface([
  ...[...OrderedSafeModule__factory.abi, ...Treasury__factory.abi].filter(({ type }) => type === 'error'),
  'error ERC20InsufficientBalance(address sender, uint256 balance, uint256 needed)',
]);

export function parseRevert(data: string): ErrorDescription | undefined {
  try {
    return KNOWN.parseError(data) ?? undefined;
  } catch {
    return undefined;
  }
}

const callAt = (index: string) => `call ${Number(index) + 1}`;

const REASONS: Record<string, (first: string, second: string) => string> = {
  ApprovalExpired: () => 'its deadline has passed',
  NonceAlreadyUsed: () => 'it has been executed or cancelled',
  NotApproved: () => "the contract's registry does not accept the signature for this request",
  NotRouteController: (_, caller) => `${caller} controls no key that may cancel it`,
  NotASubmitter: (caller) => `${caller} is neither an owner of the Safe nor a named submitter`,
  ForbiddenTarget: (index, to) => `${callAt(index)} is to ${to}, which no route may call`,
  NoCode: (index, to) => `${callAt(index)} is to ${to}, where there is no contract`,
  TokenRefused: (index, token) => `the token ${token} refused ${callAt(index)}`,
  NotATransfer: (index) => `${callAt(index)} is no transfer, and a route with a limit may only transfer`,
  NoLimit: (_, token) => `the route is not the main one, and has no limit for the token ${token}`,
  CallFailed: (index, inner) => `${callAt(index)} failed: ${plainReason(inner)}`,
  Reentered: () => 'one of the calls came back into the module',
  ERC20InsufficientBalance: () => 'there are too few of the tokens to pay with',
  InsufficientBalance: () => 'there is too little of the native coin to pay with',
  Error: (text) => quote(excerpt(text)),
};

function plainReason(data: string): string {
  const revert = parseRevert(data);
  if (!revert)
    return data === '0x'
      ? 'no reason was given, as when funds or gas run out'
      : `it reverted with ${excerpt(data)}`;
  const args = revert.args.map(String);
  return (
    REASONS[revert.name]?.(args[0] ?? '', args[1] ?? '') ?? `${revert.name}(${excerpt(args.join(', '))})`
  );
}

/** As in "call 3 failed: …". It asks the chain about a token where an amount must be shown. */
export async function reasonFor(connection: Connection, data: string): Promise<string> {
  const revert = parseRevert(data);
  if (revert?.name !== 'LimitExceeded') return plainReason(data);
  const [token, amount, remaining, resetsAt] = revert.args as unknown as [Hex, bigint, bigint, bigint];
  const [chainId, tokens] = [String(await connection.chainId()), await readTokens(connection, [token])];
  const show = (units: bigint) => showAmount(units, token, chainId, { tokens });
  return `a transfer of ${show(amount)} is over the route's limit, which has ${show(remaining)} left for it until ${showTime(resetsAt)}`;
}

/** Puts a contract's refusal into words, where the node has passed it on. */
export async function inWords<T>(connection: Connection, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    const data = error instanceof ChainError ? error.failure.revertData : undefined;
    if (data === undefined) throw error;
    throw new OrderedMultisigError('REVERTED', `It would fail: ${await reasonFor(connection, data)}.`);
  }
}
