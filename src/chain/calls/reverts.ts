/** Why a contract refused, in words. */
import { Interface, type ErrorDescription } from 'ethers';
import { OrderedMultisigError } from '../../base/errors.js';
import { excerpt, quote } from '../../base/text.js';
import type { Hex } from '../../curve/bytes.js';
import type { SafeCall } from '../../requests/calls.js';
import { showAmount, showTime } from '../../review/words.js';
import type { Connection } from '../node/connection.js';
import { ChainError, kindOf } from '../node/errors.js';
import { Treasury__factory } from '../generated/factories/contracts/examples/Treasury__factory.js';
import { OrderedSafeModule__factory } from '../generated/factories/contracts/safe/OrderedSafeModule__factory.js';
import { readTokens } from './tokens.js';
import { whyTransfersFail } from './transfer-faults.js';

const KNOWN = new Interface([
  ...[...OrderedSafeModule__factory.abi, ...Treasury__factory.abi].filter(({ type }) => type === 'error'),
  // OpenZeppelin's, which most callees use.
  'error ERC20InsufficientBalance(address sender, uint256 balance, uint256 needed)',
  'error ERC20InsufficientAllowance(address spender, uint256 allowance, uint256 needed)',
  'error ERC20InvalidReceiver(address receiver)',
  'error EnforcedPause()',
  'error OwnableUnauthorizedAccount(address account)',
  'error AccessControlUnauthorizedAccount(address account, bytes32 role)',
  'error TimelockInsufficientDelay(uint256 delay, uint256 minDelay)',
  'error TimelockUnexpectedOperationState(bytes32 operationId, bytes32 expectedStates)',
]);

/** The calls that were tried, and who made them. */
export interface Attempt {
  readonly holder: Hex;
  readonly calls: readonly SafeCall[];
}

export function parseRevert(data: string): ErrorDescription | undefined {
  try {
    return KNOWN.parseError(data) ?? undefined;
  } catch {
    return undefined;
  }
}

const callAt = (index: string) => `call ${Number(index) + 1}`;

const PANICS: Record<string, string> = {
  1: "one of the contract's own assertions failed",
  17: 'a number overflowed or fell below zero, as when a balance is too small',
  18: 'the contract divided by zero',
  50: 'an index was out of range',
};

type Reasons = Record<string, (first: string, second: string) => string>;

/** The refusals of our own contracts. */
const OURS: Reasons = {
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
  NothingMoved: (index) => `${callAt(index)} moves nothing, which a route with a limit may not do`,
  NotAPayee: (index, payee) => `${callAt(index)} pays ${payee}, who is not on the Safe's list of payees`,
  ModulePaused: () => "everything is paused, until the Safe's owners restart",
  NotEnabled: () => 'the Safe has approvals switched off',
  NotAGuardian: (caller) => `${caller} is neither an owner of the Safe nor a named guardian`,
  WrongEpoch: (signed, present) => `it is for epoch ${signed} of its route, which is in epoch ${present}`,
  TooLittleGas: (needed) => `its calls ask for ${needed} gas, and the transaction has too little`,
  NotQueued: () => 'it must be queued, and wait',
  StillWaiting: (readyAt) => `it must wait until ${showTime(BigInt(readyAt))}`,
  DeadlineTooSoon: () => 'its deadline comes before its wait would end',
  SameRoute: () => 'the main route and the recovery route would be the same',
  Reentered: () => 'one of the calls came back into the contract that was making it',
};

/** With what a callee may have said, which could have another cause behind it. */
const REASONS: Reasons = {
  ...OURS,
  ERC20InsufficientBalance: () => 'there are too few of the tokens to pay with',
  InsufficientBalance: () => 'there is too little of the native coin to pay with',
  ERC20InsufficientAllowance: () => 'the allowance is too small',
  ERC20InvalidReceiver: (to) => `the token takes no transfer to ${to}`,
  SafeERC20FailedOperation: (token) => `the token ${token} refused the transfer`,
  FailedCall: () => 'a call failed, and gave no reason',
  EnforcedPause: () => 'the contract is paused',
  OwnableUnauthorizedAccount: (account) => `${account} is not the contract's owner`,
  AccessControlUnauthorizedAccount: (account, role) => `${account} lacks the role ${role}`,
  TimelockInsufficientDelay: (_, least) => `the timelock's delay is at least ${least} seconds`,
  // The states are bits, and the lowest is that of an operation which the timelock has never seen.
  TimelockUnexpectedOperationState: (_, expected) =>
    BigInt(expected) === 1n
      ? 'the timelock has had this operation before, so it needs another salt'
      : 'the timelock has no such operation open, or its wait is not over',
  Panic: (code) => PANICS[code] ?? `the contract met an error in its own code (panic ${code})`,
  Error: (text) => quote(excerpt(text)),
};

function plainReason(data: string): string {
  const revert = parseRevert(data);
  if (!revert)
    return data === '0x'
      ? 'the contract gave no reason'
      : `the contract gave an error of its own that we cannot read, ${excerpt(data)}`;
  const args = revert.args.map(String);
  return (
    REASONS[revert.name]?.(args[0] ?? '', args[1] ?? '') ?? `${revert.name}(${excerpt(args.join(', '))})`
  );
}

async function overLimit(connection: Connection, { args }: ErrorDescription): Promise<string> {
  const [token, amount, remaining, resetsAt] = args as unknown as [Hex, bigint, bigint, bigint];
  const [chainId, tokens] = [String(await connection.chainId()), await readTokens(connection, [token])];
  const show = (units: bigint) => showAmount(units, token, chainId, { tokens });
  return `a transfer of ${show(amount)} is over the route's limit, which has ${show(remaining)} left for it until ${showTime(resetsAt)}`;
}

/** As in "call 3 failed: …". What a token or a payee reverts with says little, so the chain is asked for the cause. */
export async function reasonFor(connection: Connection, data: string, attempt?: Attempt): Promise<string> {
  const revert = parseRevert(data);
  if (revert?.name === 'LimitExceeded') return overLimit(connection, revert);
  const isIndexed = revert?.name === 'CallFailed' || revert?.name === 'TokenRefused';
  if (!attempt || (!isIndexed && revert && revert.name in OURS)) return plainReason(data);

  const index = isIndexed ? Number(revert.args[0]) : undefined;
  const fault = await whyTransfersFail(connection, attempt.holder, attempt.calls, index);
  if (!fault) return plainReason(data);
  const inner = revert?.name === 'CallFailed' ? parseRevert(revert.args[1] as string) : revert;
  const said = inner?.name === 'Error' ? `. It says ${quote(excerpt(inner.args[0] as string))}` : '';
  return `${isIndexed || attempt.calls.length > 1 ? `${callAt(String(fault.index))} failed: ` : ''}${fault.cause}${said}`;
}

/** The same, for one of the calls that was run on its own. */
export const whyCallFails = (connection: Connection, attempt: Attempt, index: number, data: string) =>
  reasonFor(connection, KNOWN.encodeErrorResult('CallFailed', [index, data]), attempt);

/** Puts a contract's refusal into words. A node that strips its data leaves only what the chain can be asked. */
export async function inWords<T>(connection: Connection, work: Promise<T>, attempt?: Attempt): Promise<T> {
  try {
    return await work;
  } catch (error) {
    const data = error instanceof ChainError ? error.failure.revertData : undefined;
    if (data === undefined && !(attempt && kindOf(error) === 'revert')) throw error;
    throw new OrderedMultisigError(
      'REVERTED',
      `It would fail: ${await reasonFor(connection, data ?? '0x', attempt)}.`,
    );
  }
}
